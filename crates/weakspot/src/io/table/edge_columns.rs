//! The columns of an edge table beside its ends, as the ids and attributes of its links.

use super::edge_layout::Layout;
use super::fields::is_dictionary;
use super::rows::Row;
use crate::io::EdgeData;
use crate::io::column_names::plain;
use std::collections::HashSet;

/// What a column of ids is called, in order of preference.
const ID_NAMES: [&str; 6] = ["id", "edgeid", "linkid", "lineid", "branchid", "uid"];

/// Names that a column of ids may have, but so may a column of kinds, such as the line of a railway.
const WEAK_ID_NAMES: [&str; 6] = ["edge", "link", "line", "branch", "name", "suid"];

/// What each column of an edge table means for the links.
pub(super) struct EdgeColumns {
    /// Each column's attribute. It is empty for an end.
    names: Vec<String>,
    id: Option<usize>,
    has_header: bool,
}

impl EdgeColumns {
    /// Without a header, the column after the ends is `weight`, and the others are `column4` and so on.
    pub(super) fn of(layout: &Layout) -> Self {
        let has_header = !layout.names.is_empty();
        let width = layout.names.len().max(layout.ends.last() + 2);
        let name = |column: usize| match layout.names.get(column) {
            _ if layout.ends.contains(column) => String::new(),
            Some(name) if !name.is_empty() => name.clone(),
            _ if !has_header && column == layout.ends.last() + 1 => "weight".into(),
            _ => numbered(column),
        };
        let names: Vec<String> = (0..width).map(name).collect();
        let named = |wanted: &&str| names.iter().position(|name| plain(name) == *wanted);
        let is_distinct = |&column: &usize| {
            layout.body.iter().map(|row| row.field(column)).collect::<HashSet<_>>().len() == layout.body.len()
        };
        let id = ID_NAMES.iter().find_map(named).or_else(|| WEAK_ID_NAMES.iter().filter_map(named).find(is_distinct));
        Self { names, id, has_header }
    }

    /// Gives `edge` the values in `row`.
    pub(super) fn store(&self, row: &Row, edge: usize, data: &mut EdgeData) {
        self.id.inspect(|&column| data.set_id(edge, row.field(column)));
        for (column, field) in row.fields.iter().enumerate().filter(|(_, field)| !field.is_empty()) {
            match self.names.get(column) {
                Some(name) if name.is_empty() => {}
                _ if !self.has_header && field.starts_with(['#', '%']) => return,
                // A separator may also occur within the dictionary, so its text is taken from the whole row.
                _ if !self.has_header && is_dictionary(field) => {
                    let start = row.text.find(&**field);
                    return set_from_dictionary(data, edge, start.map_or(field, |start| &row.text[start..]));
                }
                Some(name) => data.set(edge, name, field),
                None => data.set(edge, &numbered(column), field),
            }
        }
    }
}

fn numbered(column: usize) -> String {
    format!("column{}", column + 1)
}

/// Gives `edge` the items of a dictionary as Python prints it, such as `{'weight': 2, 'kind': "y's"}`.
pub(super) fn set_from_dictionary(data: &mut EdgeData, edge: usize, text: &str) {
    let (mut depth, mut quote, mut is_escaped, mut start, mut key) = (0usize, None, false, 1, None);
    for (at, c) in text.char_indices() {
        match (quote, c) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| c != open),
            (None, '\'' | '"') => quote = Some(c),
            (None, '{' | '[' | '(') => depth += 1,
            (None, ':') if depth == 1 => key = text.get(std::mem::replace(&mut start, at + 1)..at),
            (None, ',' | '}') if depth == 1 => {
                if let Some((key, value)) = key.take().zip(text.get(std::mem::replace(&mut start, at + 1)..at)) {
                    match (bare(key), bare(value)) {
                        ("id", id) => data.set_id(edge, id),
                        (name, value) => data.set(edge, name, value),
                    }
                }
                if c == '}' {
                    return;
                }
            }
            (None, '}' | ']' | ')') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
}

/// A Python value without its quotes, or without the type that NumPy prints around a number.
fn bare(value: &str) -> &str {
    let value = value.trim();
    let within_type = value.strip_prefix("np.").and_then(|rest| rest.split_once('(')?.1.strip_suffix(')'));
    let value = within_type.unwrap_or(value);
    ['\'', '"'].iter().find_map(|&quote| value.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(value)
}
