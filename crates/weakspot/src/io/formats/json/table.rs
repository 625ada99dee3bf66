//! JSON that is a table: records, rows, columns, and every `orient` of pandas.

use super::value::{Object, Value, array, text};
use crate::io::column_names::named_ends;
use crate::io::source::{Source, Transcript};
use crate::io::text::{excerpt, excerpts};
use crate::io::{Format, Frame, ReadOptions};
use crate::{Error, Result};
use std::borrow::Cow;
use std::collections::HashMap;

/// Records with more different keys than this are no table.
const MAX_KEYS: usize = 10_000;

/// Keys that mark a graph.
const GRAPH_KEYS: [&str; 7] = ["nodes", "vertices", "links", "edges", "graph", "graphs", "elements"];

/// The transcript of a document that is an `object` or a list of `items`. `None` if it is no table.
pub(super) fn transcribe(
    source: &Source,
    object: Option<&Object>,
    items: Option<&[Value]>,
    options: &ReadOptions,
) -> Option<Result<Source>> {
    let (frame, note) = match (object, items) {
        (Some(object), _) => of_object(object, options)?,
        (_, Some(items)) if items.first()?.get().starts_with('[') => return rows(source, items),
        (_, items) => (records(items.filter(|items| items.len() > 1)?)?, None),
    };
    let table = frame.transcribe(&source.path, Some(Format::NodeLink));
    Some(table.map(|mut table| {
        table.notes.extend(note.map(Into::into));
        table
    }))
}

/// A value as a cell. A whole float loses its point, since pandas turns a column with a gap into floats.
fn cell(value: Value<'_>) -> Cow<'_, str> {
    let whole = value.get().strip_suffix(".0");
    whole.map_or_else(|| text(value).unwrap_or_default(), Cow::Borrowed)
}

fn is_object(value: Value) -> bool {
    value.get().starts_with('{')
}

fn keys<'o>(object: &'o Object) -> Vec<&'o str> {
    object.0.iter().map(|(name, _)| name.as_str()).collect()
}

/// Whether the user's names for the ends, or the usual ones, are among `names`.
fn names_ends(names: &[&str], options: &ReadOptions) -> bool {
    let mut given = [&options.source_column, &options.target_column].into_iter().flatten();
    match options.names_a_column() {
        true => given.all(|name| names.iter().any(|found| found.eq_ignore_ascii_case(name))),
        false => named_ends(names).is_some(),
    }
}

/// The place in `object` of its only list of records that have ends.
pub(super) fn only_list_of_edges(object: &Object, options: &ReadOptions) -> Option<usize> {
    let holds_edges = |&place: &usize| {
        let first = array(object.0[place].1).and_then(|items| Object::of(items.first()?));
        first.is_some_and(|record| names_ends(&keys(&record), options))
    };
    let mut found = (0..object.0.len()).filter(|&place| !GRAPH_KEYS.contains(&&*object.0[place].0)).filter(holds_edges);
    found.next().filter(|_| found.next().is_none())
}

/// The table that `object` is or holds, and a note on what else it holds.
fn of_object(object: &Object, options: &ReadOptions) -> Option<(Frame, Option<String>)> {
    if object.get(&GRAPH_KEYS).is_some() {
        return None;
    }
    match (object.get(&["data"]).and_then(array), object.get(&["columns"]).and_then(array)) {
        (Some(data), Some(names)) => return Some((split(&data, &names, object)?, None)),
        (Some(data), None) if !data.is_empty() => return Some((records(&data)?, None)),
        _ => {}
    }
    if let Some(place) = only_list_of_edges(object, options) {
        let (name, list) = &object.0[place];
        let others = excerpts(keys(object).into_iter().filter(|other| other != name));
        let note =
            format!("read the list {}{}{others}", excerpt(name), if others.is_empty() { "" } else { ", and not " });
        return Some((records(&array(list)?)?, Some(note)));
    }
    Some((nested(object, options).or_else(|| lists(object, options))?, None))
}

/// A list of objects, one for each row.
fn records(items: &[Value]) -> Option<Frame> {
    let (mut places, mut columns) = (HashMap::new(), Vec::<(String, Vec<Option<Value>>)>::new());
    let mut filled = 0;
    for (row, item) in items.iter().enumerate() {
        // Cytoscape's elements, and edges whose ends are whole nodes, are a graph.
        for (name, value) in Object::of(item).filter(|record| !record.0.iter().any(|(_, value)| is_object(value)))?.0 {
            let place = places.get(&name).copied().unwrap_or_else(|| {
                places.insert(name.clone(), columns.len());
                columns.push((name, Vec::new()));
                columns.len() - 1
            });
            columns[place].1.resize(row, None);
            columns[place].1.push(Some(value));
            filled += 1;
        }
        // A table that is nearly all gaps would take far more memory than its text.
        if columns.len() > MAX_KEYS || columns.len() * row > 100 * filled {
            return None;
        }
    }
    let mut frame = Frame::default();
    for (name, mut cells) in columns {
        cells.resize(items.len(), None);
        frame.add_column(&name, cells.into_iter().map(|value| value.map(cell).unwrap_or_default()));
    }
    Some(frame)
}

/// A list of equally long lists, which has no names but may have a header.
fn rows(source: &Source, items: &[Value]) -> Option<Result<Source>> {
    let (mut transcript, mut width) = (Transcript::new(usize::MAX), None);
    for (row, item) in items.iter().enumerate() {
        let cells = array(item).filter(|cells| cells.len() > 1 && *width.get_or_insert(cells.len()) == cells.len())?;
        for (column, value) in cells.into_iter().enumerate() {
            if let Err(cause) = transcript.text(row, column, &(!is_object(value)).then(|| cell(value))?) {
                return Some(Err(Error::malformed(&source.path, None, cause)));
            }
        }
    }
    Some(Ok(Source::of_table(&source.path, transcript.text, Some(Format::NodeLink), false)))
}

/// The names, the index and the rows, each as a list.
fn split(data: &[Value], names: &[Value], object: &Object) -> Option<Frame> {
    let row = |row: &Value<'_>| {
        array(row)
            .filter(|cells| cells.len() == names.len())
            .map(|cells| cells.into_iter().map(|value| cell(value).into_owned()).collect())
    };
    let (rows, mut frame): (Vec<Vec<String>>, _) = (data.iter().map(row).collect::<Option<_>>()?, Frame::default());
    let index = object.get(&["index"]).and_then(array).unwrap_or_default();
    let is_square = index.iter().map(|label| label.get()).eq(names.iter().map(|name| name.get()));
    match index.iter().map(|label| array(label).filter(|levels| levels.len() == 2)).collect::<Option<Vec<_>>>() {
        _ if index.is_empty() => {}
        Some(pairs) if !is_square => {
            (0..2).for_each(|level| frame.add_index("", pairs.iter().map(|pair| cell(pair[level]))))
        }
        _ => frame.add_index("", index.into_iter().map(cell)),
    }
    for (column, name) in names.iter().enumerate() {
        frame.add_column(&cell(name), rows.iter().map(|row| &row[column]));
    }
    Some(frame)
}

/// The two levels of each key, if all are tuples such as `('a', 7)`, which is how pandas writes such an index.
fn pairs<'k>(keys: &[&'k str]) -> Option<Vec<[&'k str; 2]>> {
    let pair = |key: &&'k str| {
        let within = key.strip_prefix('(')?.strip_suffix(')')?;
        let (first, second) = within.split_once("', ").or_else(|| within.split_once(", "))?;
        Some([first, second].map(|level| level.trim_matches('\'')))
    };
    keys.iter().map(pair).collect()
}

/// An object of objects that all have the same keys: columns of rows, or rows of columns.
fn nested(object: &Object, options: &ReadOptions) -> Option<Frame> {
    let first = Object::of(object.0.first()?.1).filter(|first| !first.0.is_empty())?;
    let (outer, inner) = (keys(object), keys(&first));
    let is_alike = |part: &Object| keys(part) == inner && !part.0.iter().any(|(_, value)| is_object(value));
    let parts: Vec<Object> =
        object.0.iter().map(|(_, part)| Object::of(part).filter(is_alike)).collect::<Option<_>>()?;
    let is_numbered = |names: &[&str]| names.iter().all(|name| name.parse::<usize>().is_ok());
    let (outer_pairs, inner_pairs) = (pairs(&outer), pairs(&inner));
    let has_pairs = outer_pairs.is_some() != inner_pairs.is_some();
    let is_by_row = match (names_ends(&outer, options), names_ends(&inner, options)) {
        _ if has_pairs => outer_pairs.is_some(),
        // One node and its neighbours are no table.
        _ if outer.len() == 1 => return None,
        (true, _) => false,
        (false, has_ends) => has_ends || (is_numbered(&outer) && (!is_numbered(&inner) || outer.len() > inner.len())),
    };
    let (mut frame, (index, names)) = (Frame::default(), if is_by_row { (&outer, &inner) } else { (&inner, &outer) });
    match outer_pairs.or(inner_pairs).filter(|_| has_pairs) {
        Some(pairs) => (0..2).for_each(|level| frame.add_index("", pairs.iter().map(|pair| pair[level]))),
        None => frame.add_index("", index),
    }
    for (column, name) in names.iter().enumerate() {
        let at = |row: usize| if is_by_row { parts[row].0[column].1 } else { parts[column].0[row].1 };
        frame.add_column(name, (0..index.len()).map(|row| cell(at(row))));
    }
    Some(frame)
}

/// An object of equally long lists, which are columns if they are named so or make a matrix, and else neighbours.
fn lists(object: &Object, options: &ReadOptions) -> Option<Frame> {
    let (names, length) = (keys(object), array(object.0.first()?.1)?.len());
    let columns: Vec<_> =
        object.0.iter().map(|(_, list)| array(list).filter(|cells| cells.len() == length)).collect::<Option<_>>()?;
    let cells = || columns.iter().flatten().map(|value| cell(value));
    let is_sure = options.names_a_column() || named_ends(&names).is_some_and(|ends| ends.is_sure);
    let has_ends = names_ends(&names, options) && (is_sure || !cells().any(|cell| names.contains(&&*cell)));
    // No node has the same neighbour twice, nor as many neighbours as there are nodes.
    let is_matrix = length == names.len()
        && columns.iter().any(|cells| cells.iter().filter(|value| cell(value) == "0").count() > 1);
    let mut frame = Frame::default();
    (has_ends || is_matrix).then(|| {
        names
            .iter()
            .zip(&columns)
            .for_each(|(name, cells)| frame.add_column(name, cells.iter().map(|value| cell(value))));
        frame
    })
}
