//! Choosing the columns of an edge table that hold the ends.

use super::fields::is_fraction;
use super::header::column_named;
use super::rows::Row;
use crate::io::ReadOptions;
use crate::io::column_names::{named_ends, plain};
use crate::io::numbers::is_number;
use crate::io::text::{excerpt, excerpts};
use crate::message::{Message, flag, message};
use std::collections::HashSet;

pub(in crate::io) fn column_flags() -> Message {
    message!("{} and {}", flag("source-column"), flag("target-column"))
}

/// What a first column that only counts the rows is called.
const INDEX_NAMES: &[&str] = &["", "unnamed0", "index", "no", "nr", "row", "id", "edge", "edgeid", "lineid", "linkid"];

/// Columns compared with each other for shared labels.
const MAX_COMPARED: usize = 20;

#[derive(Clone, Copy)]
pub(super) enum Ends {
    Columns([usize; 2]),
    /// Cytoscape's edge table names each edge `A (relation) B`.
    Within(usize),
}

impl Ends {
    pub(super) fn contains(self, column: usize) -> bool {
        match self {
            Self::Columns(columns) => columns.contains(&column),
            Self::Within(name) => column == name,
        }
    }

    /// The rightmost of the columns.
    pub(super) fn last(self) -> usize {
        match self {
            Self::Columns([a, b]) => a.max(b),
            Self::Within(column) => column,
        }
    }
}

/// How sure a choice of ends is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Basis {
    /// The user or the header says so.
    Names,
    /// The two columns have labels in common.
    SharedLabels,
    Position,
}

/// `names` is empty without a header.
pub(super) fn choose(names: &[String], body: &[Row], options: &ReadOptions) -> Result<(Ends, Basis), Message> {
    let width = body.iter().map(|row| row.fields.len()).max().unwrap_or(0).max(names.len());
    let resolve = |given: &Option<String>| {
        given.as_deref().map(|given| {
            let by_number = || given.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < width);
            let unknown = || format!("there is no column {}; the {width} columns are numbered from 1", excerpt(given));
            column_named(names, given).or_else(by_number).ok_or_else(unknown)
        })
    };
    let given = [resolve(&options.source_column).transpose()?, resolve(&options.target_column).transpose()?];
    if let [Some(a), Some(b)] = given {
        let same = || message!("{} name the same column", column_flags());
        return if a == b { Err(same()) } else { Ok((Ends::Columns([a, b]), Basis::Names)) };
    }
    let named = named_ends(names).map(|ends| ends.columns);
    if let (None, [None, None], Some(column)) = (named, given, cytoscape_names(names, body)) {
        return Ok((Ends::Within(column), Basis::Names));
    }
    let (found, basis) = named.map_or_else(|| by_content(names, body, width), |columns| (columns, Basis::Names));
    let columns = match given {
        [Some(a), _] => [a, if found[1] == a { found[0] } else { found[1] }],
        [_, Some(b)] => [if found[0] == b { found[1] } else { found[0] }, b],
        _ => found,
    };
    let has_fractions = |&column: &usize| body.iter().any(|row| is_fraction(row.field(column)));
    if basis == Basis::Position && names.len() > 2 && columns.iter().any(has_fractions) {
        return Err(message!(
            "no two of {} look like the ends of an edge; name them with {}",
            excerpts(names),
            column_flags()
        ));
    }
    Ok((Ends::Columns(columns), basis))
}

/// The first two columns after any index, unless they share no label and two other columns of text do.
fn by_content(names: &[String], body: &[Row], width: usize) -> ([usize; 2], Basis) {
    let is_used = |&column: &usize| body.iter().any(|row| !row.field(column).is_empty());
    let mut used: Vec<usize> = (0..width.min(1000)).filter(is_used).take(MAX_COMPARED).collect();
    let labels = |column: usize| -> HashSet<&str> {
        body.iter().map(|row| row.field(column)).filter(|field| !field.is_empty()).collect()
    };
    let is_index = |column: usize| {
        let is_called_so = names.get(column).is_some_and(|name| INDEX_NAMES.contains(&plain(name).as_str()));
        is_called_so && (names[column].is_empty() || labels(column).len() == body.len())
    };
    if used.len() > 2 && is_index(used[0]) {
        used.remove(0);
    }
    let [first, second, ..] = used[..] else { return ([0, 1], Basis::Position) };
    let is_numeric = |column: usize| labels(column).iter().all(|label| is_number(label));
    if !labels(first).is_disjoint(&labels(second)) && (is_numeric(second) || !is_numeric(first)) {
        return ([first, second], Basis::SharedLabels);
    }
    let texts = used.iter().map(|&column| (column, labels(column)));
    let texts: Vec<_> = texts.filter(|(_, labels)| !labels.iter().all(|label| is_number(label))).collect();
    let pairs = texts.iter().enumerate().flat_map(|(index, a)| texts[index + 1..].iter().map(move |b| (a, b)));
    let scored = pairs.filter_map(|((a, a_labels), (b, b_labels))| {
        let shared = a_labels.intersection(b_labels).filter(|label| !is_number(label)).count();
        let mostly_differ = 2 * body.iter().filter(|row| row.field(*a) == row.field(*b)).count() < body.len();
        (mostly_differ && 5 * shared >= a_labels.len().min(b_labels.len())).then_some((shared, [*a, *b]))
    });
    let best = scored.min_by_key(|&(shared, _)| std::cmp::Reverse(shared));
    best.map_or(([first, second], Basis::Position), |(_, columns)| (columns, Basis::SharedLabels))
}

fn cytoscape_names(names: &[String], body: &[Row]) -> Option<usize> {
    let holds_edges = |&column: &usize| {
        2 * body.iter().filter(|row| within_name(row.field(column), "").is_some()).count() > body.len()
    };
    ["name", "shared name"].iter().filter_map(|name| column_named(names, name)).find(holds_edges)
}

/// The ends in `A (relation) B`. Knowing the `relation` settles labels that hold brackets themselves.
pub(super) fn within_name<'a>(name: &'a str, relation: &str) -> Option<(&'a str, &'a str)> {
    name.split_once(&format!(" ({relation}) ")).or_else(|| {
        let (before, target) = name.split_once(") ")?;
        Some((before.rsplit_once(" (")?.0, target))
    })
}
