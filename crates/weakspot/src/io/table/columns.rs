//! Choosing the columns of an edge table that hold the ends.

use super::evidence::{Pair, Profile, Verdict, weigh};
use super::header::column_named;
use super::rows::Row;
use crate::io::ReadOptions;
use crate::io::column_names::{NamedEnds, all_named_ends, plain};
use crate::io::text::{excerpt, excerpts};
use crate::message::{Message, flag, message};

pub(in crate::io) fn column_flags() -> Message {
    message!("{} and {}", flag("source-column"), flag("target-column"))
}

/// What a first column that only counts the rows is called.
const INDEX_NAMES: &[&str] = &["", "unnamed0", "index", "no", "nr", "row", "id", "edge", "edgeid", "lineid", "linkid"];

/// Columns compared with each other for shared labels.
const MAX_COMPARED: usize = 20;

/// Columns searched for ones that are not empty.
const MAX_SEARCHED: usize = 1000;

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

/// The rows on which a choice of columns rests.
pub(super) struct Sample<'r> {
    /// The first rows of data.
    pub(super) body: &'r [Row<'r>],
    /// Rows from all over the rest, if there is any.
    pub(super) spread: Option<&'r [Row<'r>]>,
}

impl Sample<'_> {
    fn rows(&self) -> Vec<&Row<'_>> {
        self.body.iter().chain(self.spread.unwrap_or_default()).collect()
    }
}

/// `names` is empty without a header.
pub(super) fn choose(names: &[String], sample: &Sample, options: &ReadOptions) -> Result<(Ends, Basis), Message> {
    let width = sample.body.iter().map(|row| row.fields.len()).max().unwrap_or(0).max(names.len());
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
    let named = by_names(names, &sample.rows());
    if let (None, [None, None], Some(column)) = (named, given, cytoscape_names(names, sample.body)) {
        return Ok((Ends::Within(column), Basis::Names));
    }
    let is_open = given == [None, None] && !options.two_mode;
    let (found, basis) = match named.ok_or_else(|| by_content(names, sample, width)) {
        Ok(columns) => (columns, Basis::Names),
        Err(Verdict::Close(usual, rival)) if is_open => {
            let [usual, rival] = [usual, rival].map(|columns| reading(columns, names, sample.body));
            return Err(message!("two pairs of columns could be the ends: {}; or {}", usual, rival));
        }
        Err(Verdict::Implausible(columns, flaw)) if is_open => {
            let which = if names.is_empty() { "columns".into() } else { format!("of {}", excerpts(names)) };
            let advice = reading(columns, names, sample.body);
            return Err(message!("no two {which} look like the ends of an edge; the likeliest {flaw}: {}", advice));
        }
        Err(Verdict::Clear(columns, true)) if !options.two_mode || columns == [0, 1] => (columns, Basis::SharedLabels),
        Err(Verdict::Clear(columns, _) | Verdict::Close(columns, _) | Verdict::Implausible(columns, _)) => {
            (columns, Basis::Position)
        }
    };
    let columns = match given {
        [Some(a), _] => [a, if found[1] == a { found[0] } else { found[1] }],
        [_, Some(b)] => [if found[0] == b { found[1] } else { found[0] }, b],
        _ => found,
    };
    Ok((Ends::Columns(columns), basis))
}

/// The settings that choose `columns`, and the first edges that they give.
fn reading([a, b]: [usize; 2], names: &[String], body: &[Row]) -> Message {
    let edges: Vec<String> =
        body.iter().take(2).map(|row| format!("{} to {}", excerpt(row.field(a)), excerpt(row.field(b)))).collect();
    // A name takes precedence over a number, so a header of numbers needs its own names.
    let is_numbered = names.iter().any(|name| name.parse::<usize>().is_ok());
    let key = |column: usize| {
        names
            .get(column)
            .filter(|name| is_numbered && !name.is_empty())
            .map_or_else(|| (column + 1).to_string(), |name| excerpt(name))
    };
    let [source, target] =
        [("source", a), ("target", b)].map(|(end, column)| flag(&format!("{end}-column {}", key(column))));
    message!("{} {} reads {}", source, target, edges.join(", "))
}

/// The first pair that is named like ends and is plausible. Among names such as `A` and `B`, a pair with over
/// twice the labels is better, since the other then holds kinds of node.
fn by_names(names: &[String], rows: &[&Row]) -> Option<[usize; 2]> {
    let candidates = all_named_ends(names);
    let labels = |ends: &NamedEnds| {
        let [a, b] = ends.columns.map(|column| Profile::of(rows, column));
        Pair(&a, &b).flaw().is_none().then(|| a.num_labels() + b.num_labels())
    };
    let plausible = candidates.iter().take(MAX_COMPARED).filter_map(|ends| Some((ends, labels(ends)?)));
    let best = plausible
        .reduce(|best, next| if (!best.0.is_sure || best.1 == 0) && next.1 > 2 * best.1 { next } else { best });
    let is_certain = |ends: &&NamedEnds| ends.is_sure || names.len() == 2;
    best.map(|(ends, _)| ends).or(candidates.first().filter(is_certain)).map(|ends| ends.columns)
}

fn by_content(names: &[String], sample: &Sample, width: usize) -> Verdict {
    let rows = sample.rows();
    let is_used = |&column: &usize| rows.iter().any(|row| !row.field(column).is_empty());
    let used = (0..width.min(MAX_SEARCHED)).filter(is_used).take(MAX_COMPARED);
    let mut columns: Vec<Profile> = used.map(|column| Profile::of(&rows, column)).collect();
    // Two unnamed columns are an index of two levels, which are the likeliest ends.
    let has_two_levels =
        columns.len() > 1 && columns[..2].iter().all(|profile| names.get(profile.column).is_some_and(String::is_empty));
    let is_index = |profile: &Profile| {
        let is_called_so =
            |name: &String| INDEX_NAMES.contains(&plain(name).as_str()) && (name.is_empty() || profile.is_distinct());
        names.get(profile.column).is_some_and(is_called_so)
    };
    if columns.len() > 2 && is_index(&columns[0]) && !has_two_levels {
        columns.remove(0);
    }
    weigh(&columns, sample.body.len(), sample.spread.is_none())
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
