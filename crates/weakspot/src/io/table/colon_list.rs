//! Adjacency lists in which a colon follows each node, as in `0: 1 2 3` or `Bonn: Aalen, Celle`.
//!
//! A first line of one or two numbers gives the size of the network.

use super::fields::Separator;
use super::header::titles;
use super::rows::{Row, Table};
use crate::Result;
use crate::graph::{Interner, canonical_number};
use crate::io::text::excerpt;
use crate::io::{EdgeData, Parsed, ReadOptions};
use std::collections::HashSet;

/// The rows below any title or line of sizes.
fn body<'t>(table: &'t Table) -> &'t [Row<'t>] {
    let is_sizes = |row: &Row| row.fields.len() <= 2 && row.filled().all(|field| canonical_number(field).is_some());
    let titles = table.top[..titles(&table.top)].iter().take_while(|row| !row.text.contains(':')).count();
    &table.top[titles.max(usize::from(table.top.first().is_some_and(is_sizes)))..]
}

/// The node and the text of its neighbours. A label may hold colons of its own, as `GO:0001` does.
fn halves(text: &str) -> Option<(&str, &str)> {
    let text = text.trim();
    let attached =
        || text.split_once(':').filter(|(head, rest)| canonical_number(head).is_some() && !rest.contains(':'));
    let at_end = || text.strip_suffix(':').map(|head| (head, ""));
    let (head, rest) = text.split_once(": ").or_else(|| text.split_once(":\t")).or_else(at_end).or_else(attached)?;
    let head = head.trim();
    (!head.is_empty() && !head.contains([',', ';', '\t', '|', '{', '"'])).then_some((head, rest.trim()))
}

pub(super) fn fits(table: &Table) -> bool {
    let Some(rows) = body(table).iter().map(|row| halves(row.text)).collect::<Option<Vec<_>>>() else { return false };
    let is_spaced = |row: &Row| row.text.split_ascii_whitespace().next().is_some_and(|word| word.ends_with(':'));
    // Without a blank after the colon it could be a time, and after several words part of a label or a remark.
    let refers_to_heads = || {
        let heads: HashSet<&str> = rows.iter().map(|&(head, _)| head).collect();
        let has_commas = rows.iter().any(|(_, rest)| rest.contains(','));
        let others = || rows.iter().flat_map(|(_, rest)| neighbours(rest, has_commas));
        let is_large = !table.is_whole && others().all(|other| canonical_number(other).is_some());
        heads.len() == rows.len()
            && (is_large || 2 * others().filter(|other| heads.contains(other)).count() > others().count())
    };
    !table.source.is_transcript && rows.len() > 1 && (body(table).iter().all(is_spaced) || refers_to_heads())
}

fn neighbours(text: &str, has_commas: bool) -> impl Iterator<Item = &str> {
    let within = |(open, close): (char, char)| text.strip_prefix(open)?.strip_suffix(close);
    let list = [('[', ']'), ('{', '}')].into_iter().find_map(within).unwrap_or(text);
    let is_separator = move |c: char| if has_commas { c == ',' } else { c.is_ascii_whitespace() || c == ';' };
    list.split(is_separator).map(|label| unquoted(label.trim())).filter(|label| !label.is_empty())
}

fn unquoted(label: &str) -> &str {
    ['\'', '"'].iter().find_map(|&quote| label.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(label)
}

pub(super) fn parse(table: &Table, options: &ReadOptions) -> Result<Parsed> {
    let (mut interner, mut edges, mut data) =
        (Interner::new(table.source.text.len() / 4), Vec::new(), EdgeData::new(options));
    let rows = body(table);
    let has_commas = rows.iter().any(|row| row.text.contains(','));
    let heads_have = |c: char| rows.iter().filter_map(|row| halves(row.text)).any(|(head, _)| head.contains(c));
    let stray: Vec<char> = [':', '(', '"'].into_iter().filter(|&c| !heads_have(c)).collect();
    let mut fields = Vec::new();
    table.rows_from(rows[0].line).each(|row| {
        let (head, rest) =
            halves(row.text).ok_or_else(|| format!("expected a node and a colon, found {}", excerpt(row.text)))?;
        let node = interner.node(unquoted(head));
        if !has_commas && rest.contains('"') {
            Separator::Blanks.split(rest, &mut fields)?;
            edges.extend(fields.iter().map(|other| (node, interner.node(other))));
            return Ok(());
        }
        for other in neighbours(rest, has_commas) {
            if other.contains(&stray[..]) {
                return Err(
                    format!("{} is not a plain label; this form of list cannot have weights", excerpt(other)).into()
                );
            }
            edges.push((node, interner.node(other)));
        }
        Ok(())
    })?;
    let mut notes = Vec::new();
    if let Some(first) = table.top.first().filter(|first| first.line < rows[0].line) {
        match canonical_number(first.field(0)).filter(|&promised| promised != interner.len()) {
            Some(promised) => {
                return Err(table
                    .source
                    .error(first.line, format!("{promised} nodes are promised, but {} were found", interner.len())));
            }
            None => notes.push(format!("the lines above line {} were skipped", rows[0].line).into()),
        }
    }
    data.drop_mirror_images(&mut edges, 0);
    Ok(Parsed::new(interner.finish(), edges, data, notes))
}
