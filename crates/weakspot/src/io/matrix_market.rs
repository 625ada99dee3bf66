//! Matrix Market coordinate files, as specified by NIST. Node `i` has the label `i`, from 1.

use super::Parsed;
use super::fields::is_comment;
use super::source::{Source, excerpt};
use crate::graph::canonical_number;
use crate::{Labels, Node, Result};

/// A declared size takes memory before any entry is read, so it is bounded.
const MAX_DECLARED_NODES: usize = 250_000_000;

/// Real files have one `%` or two, in either case.
pub(super) fn is_banner(line: &str) -> bool {
    let name = line.trim_ascii_start().strip_prefix('%').map(|rest| rest.trim_start_matches(['%', ' ']));
    name.and_then(|name| name.get(..12)).is_some_and(|name| name.eq_ignore_ascii_case("matrixmarket"))
}

pub(super) fn parse(source: &Source) -> Result<Parsed> {
    let (banner_line, banner) = source.lines().next().unwrap_or_default();
    let banner = banner.to_lowercase();
    let says = |word: &str| banner.split_ascii_whitespace().any(|found| found == word);
    if !says("coordinate") {
        return Err(source.error(banner_line, "only the coordinate form of Matrix Market is read"));
    }
    let (size_line, [rows, columns, promised]) = declared_size(source, says("pattern"))?;
    if rows != columns {
        return Err(source.error(size_line, format!("an adjacency matrix is square, but this is {rows} by {columns}")));
    }
    if rows > MAX_DECLARED_NODES {
        return Err(source.error(size_line, format!("{rows} nodes exceed the limit of {MAX_DECLARED_NODES}")));
    }

    let mut edges = Vec::with_capacity(promised.min(source.text.len() / 4));
    let (mut found, mut zeros) = (0, 0);
    for (number, line) in source.lines().filter(|&(number, line)| number > size_line && !is_comment(line)) {
        found += 1;
        if found > promised {
            return Err(source
                .error(number, format!("there are more entries than the {promised} promised on line {size_line}")));
        }
        if let Some(edge) = plain_entry(line, rows) {
            edges.push(edge);
            continue;
        }
        let mut words = line.split_ascii_whitespace();
        let mut end = || match words.next().and_then(|word| word.parse::<usize>().ok()) {
            Some(index) if (1..=rows).contains(&index) => Ok(index as Node - 1),
            Some(index) => Err(source.error(number, format!("node {index} is outside 1 to {rows}"))),
            None => Err(source.error(number, format!("expected two node numbers, found {}", excerpt(line)))),
        };
        let edge = (end()?, end()?);
        let mut is_zero = None;
        for word in words {
            let value: f64 =
                word.parse().map_err(|_| source.error(number, format!("{} is not a number", excerpt(word))))?;
            is_zero = Some(is_zero.unwrap_or(true) && value == 0.0);
        }
        zeros += usize::from(is_zero == Some(true));
        edges.push(edge);
    }
    if found < promised {
        return Err(source.error(size_line, format!("{promised} entries are promised, but {found} were found")));
    }
    let notes = [
        says("general").then(|| "the matrix is not declared symmetric; direction was ignored".to_owned()),
        (!says("pattern")).then(|| "the entries' values were ignored".to_owned()),
        (zeros > 0).then(|| format!("entries with the value 0, read as edges like the others: {zeros}")),
    ];
    Ok(Parsed { labels: Labels::numbered(rows), edges, notes: notes.into_iter().flatten().collect() })
}

/// The usual entry, two numbers in range with one space between, read faster than the general kind.
#[inline]
fn plain_entry(line: &str, rows: usize) -> Option<(Node, Node)> {
    let space = line.bytes().position(|byte| byte == b' ')?;
    let node = |word| canonical_number(word).filter(|index| (1..=rows).contains(index)).map(|index| index as Node - 1);
    Some((node(&line[..space])?, node(&line[space + 1..])?))
}

/// The size line and its three numbers. Network Repository puts it in a comment.
fn declared_size(source: &Source, is_pattern: bool) -> Result<(usize, [usize; 3])> {
    let three_numbers = |(number, line): (usize, &str)| {
        let words = line.trim_start_matches(['%', ' ']).split_ascii_whitespace();
        let numbers: Vec<usize> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
        Some((number, numbers.try_into().ok()?))
    };
    let Some((number, line)) = source.lines().find(|(_, line)| !is_comment(line)) else {
        return Err(source.error(None, "the file ends before the line that gives the matrix's size"));
    };
    let in_comment = || source.lines().take_while(|(_, line)| is_comment(line)).filter_map(three_numbers).last();
    three_numbers((number, line))
        .or_else(|| in_comment().filter(|_| is_pattern))
        .ok_or_else(|| source.error(number, format!("expected rows, columns and entries, found {}", excerpt(line))))
}
