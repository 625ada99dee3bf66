//! Finding the labels in a table about known nodes.

use crate::io::column_names::{is_total, plain};
use crate::io::numbers::{is_amount, is_number};
use crate::io::table::{HEADER_SEARCH_ROWS, MODES, Row, Table, commented_header, is_units, too_many_fields};
use crate::io::text::{excerpt, without_guard};
use crate::{Labels, Node};
use std::collections::HashMap;
use std::sync::OnceLock;
use unicode_normalization::UnicodeNormalization;

/// The names under which a table's column of labels is found, in order of preference.
pub(super) const COLUMN_NAMES: [&str; 8] = ["node", "label", "id", "name", "nodeid", "nodes", "vertex", "key"];

/// A function from a cell to its node, which sees through what saving and opening a table does to a label.
pub(super) fn finder(labels: &Labels) -> impl Fn(&str) -> Option<Node> + Send + '_ {
    let (exact, by_normal_form) = (labels.finder(), OnceLock::<HashMap<String, Node>>::new());
    let normal_form = |label: &str| label.replace("\r\n", "\n").replace('\r', "\n").nfc().collect::<String>();
    let is_unusual = |label: &str| !label.is_ascii() || label.contains(['\r', '\n']);
    let index = move || {
        let unusual = (0..).zip(labels.iter()).filter(|(_, label)| is_unusual(label));
        unusual.map(|(node, label)| (normal_form(&label), node)).collect()
    };
    move |cell| {
        let bare = without_guard(cell);
        let loosely =
            || is_unusual(cell).then(|| by_normal_form.get_or_init(index).get(&normal_form(bare)).copied())?;
        exact(cell).or_else(|| exact(bare)).or_else(loosely).or_else(|| exact(cell.trim()))
    }
}

/// Edits within which a label is offered in place of an unknown one. A short label allows one for three characters.
const MAX_EDITS: usize = 2;

/// Says that `label` is unknown, and which label is nearest if any is near. Takes `O(N)`.
pub(super) fn unknown(labels: &Labels, label: &str) -> String {
    let simplified = |text: &str| {
        let text = text.trim().trim_matches(['"', '\'']).to_lowercase();
        let text = text.strip_suffix(".0").unwrap_or(&text).trim_start_matches('0');
        text.nfkd().filter(|c| c.is_alphanumeric()).take(100).collect::<String>()
    };
    let wanted = simplified(label);
    // One number is no misspelling of another.
    let edits = if is_number(&wanted) { 0 } else { MAX_EDITS.min(wanted.len() / 3) };
    let distance = |other: &str| {
        let other = simplified(other);
        let has_prefix = MODES.iter().any(|mode| other.strip_prefix(&simplified(mode)) == Some(&wanted));
        let distance = (other.len().abs_diff(wanted.len()) <= edits).then(|| strsim::osa_distance(&other, &wanted));
        distance.filter(|&distance| distance <= edits).or(has_prefix.then_some(MAX_EDITS))
    };
    let near = labels
        .iter()
        .filter(|_| !wanted.is_empty())
        .filter_map(|other| Some((distance(&other)?, other)))
        .min_by_key(|(distance, _)| *distance);
    let hint = near.map_or_else(String::new, |(_, other)| format!("; did you mean {}?", excerpt(&other)));
    format!("{} is not a node of the network{hint}", excerpt(label))
}

/// Where a table's labels are.
pub(super) struct Located {
    /// The line on which to start reading rows.
    pub(super) first_line: usize,
    /// Empty without a header.
    pub(super) names: Vec<String>,
    /// The column of labels, if there is a header.
    pub(super) column: Option<usize>,
    pub(super) note: Option<String>,
}

/// Whether `row`, whose `label` is no node, sums the rows above it.
pub(super) fn is_total_row(row: &Row, label: &str) -> bool {
    let label = if label.is_empty() { row.filled().next().unwrap_or_default() } else { label };
    (is_total(label) || label.split_once(" (").is_some_and(|(word, _)| is_total(word))) && row.filled().any(is_amount)
}

pub(super) const TOTALS_SKIPPED: &str = "rows of totals, skipped";

impl Located {
    /// The header is the last row above the first that names a node, if it looks like one. An unknown
    /// label must not pass for a header or a title, so those need some other sign.
    pub(super) fn find(table: &Table, find: &impl Fn(&str) -> Option<Node>) -> Self {
        let top = &table.top[..];
        let is_known = |cell: &str| find(cell).is_some();
        let has_usual_name = |row: &Row| {
            // A node may itself be called "node".
            let has_other_names = || !row.filled().any(is_number) && !row.filled().all(is_known);
            row.filled()
                .any(|name| COLUMN_NAMES.contains(&plain(name).as_str()) && (!is_known(name) || has_other_names()))
        };
        let is_whole_label = |row: &Row| is_known(row.text.trim());
        let names_a_node = |row: &Row| is_whole_label(row) || row.filled().any(is_known);
        // Split at its blanks, a title such as "Node failures" or a label such as "node 7" has a usual name too.
        let is_header = |&index: &usize| {
            let is_as_wide = |next: &Row| {
                next.fields.len() >= top[index].fields.len() || table.separator != crate::io::table::Separator::Blanks
            };
            has_usual_name(&top[index])
                && !is_whole_label(&top[index])
                && top.get(index + 1).is_none_or(|next| is_as_wide(next) && !has_usual_name(next))
        };
        let searched = top.len().min(HEADER_SEARCH_ROWS);
        let first_known = top[..searched].iter().position(|row| names_a_node(row) && !has_usual_name(row));
        if table.source.has_header && !top.is_empty() {
            return Self::under(&top[0], &top[1..], !has_usual_name(&top[0]), is_known);
        }
        let named = (0..first_known.unwrap_or(searched)).find(is_header);
        let by_contrast = || {
            let (above, body) = (first_known?.checked_sub(1)?, &top[first_known?..]);
            let is_over_numbers = |column: usize| {
                let name = top[above].field(column);
                !is_amount(name) && body.iter().all(|row| is_amount(row.field(column)))
            };
            let is_as_wide = top[above].fields.len() == body[0].fields.len();
            (is_as_wide && !body[0].follows_gap && (0..body[0].fields.len()).any(is_over_numbers)).then_some(above)
        };
        if let Some(index) = named.or_else(by_contrast) {
            return Self::under(&top[index], &top[index + 1..], index > 0 || named.is_none(), is_known);
        }
        let in_comment = commented_header(table).filter(|(_, names)| {
            let is_key = |name: &String| COLUMN_NAMES.contains(&plain(name).as_str()) || name == "index";
            table.separator != crate::io::table::Separator::Blanks && names.iter().any(is_key)
        });
        if let Some((line, names)) = in_comment {
            let is_indexed = names[0] == "index";
            let header = Row { line, fields: names.into_iter().map(Into::into).collect(), ..Row::default() };
            let located = Self::under(&header, top, false, is_known);
            return Self { column: if is_indexed { Some(0) } else { located.column }, ..located };
        }
        let body = top.iter().take(searched).skip(1).position(|row| row.follows_gap).map(|gap| gap + 1);
        let body = body.filter(|&body| !top[..body].iter().any(|row| is_whole_label(row) || is_known(row.field(0))));
        let first_line = body.map_or(1, |body| top[body - 1].line + 1);
        let note = body.map(|body| format!("the lines above line {} were skipped as a title", top[body].line));
        Self { first_line, names: Vec::new(), column: None, note }
    }

    /// The column with the most known labels, and of those the one with the most usual name.
    fn under(header: &Row, body: &[Row], is_a_guess: bool, is_known: impl Fn(&str) -> bool) -> Self {
        let mut names: Vec<String> = header.fields.iter().map(|name| name.trim().to_owned()).collect();
        // R's `write.table` gives no name to its column of row names.
        if body.iter().all(|row| row.fields.len() == names.len() + 1 && row.text.starts_with('"')) && !body.is_empty() {
            names.insert(0, String::new());
        }
        let preference = |&column: &usize| {
            let usual = COLUMN_NAMES.iter().position(|name| *name == plain(&names[column]));
            let known = body.iter().filter(|row| is_known(row.field(column))).count();
            let is_a_count = body.len() > 2
                && body.iter().zip(body.iter().skip(1)).all(|(row, next)| {
                    row.field(column)
                        .parse::<u64>()
                        .is_ok_and(|number| next.field(column).parse() == Ok(number.saturating_add(1)))
                });
            let is_aside = usual.is_none()
                && (is_a_count || (names[column].is_empty() && body.iter().all(|row| is_number(row.field(column)))));
            (known == 0, usual.is_none(), is_aside, 2 * known <= body.len(), usual)
        };
        let column = (0..names.len().min(1000)).min_by_key(preference).unwrap_or(0);
        let name = excerpt(names.get(column).map_or("", String::as_str));
        let note = is_a_guess.then(|| format!("line {} was read as a header, with the labels in {name}", header.line));
        match body {
            [first, rest @ ..] if !is_known(first.field(column)) && is_units(first, rest, &[column]) => {
                let units = format!("line {} was skipped as a row of units", first.line);
                let note = Some(note.map_or(units.clone(), |note| format!("{note}; {units}")));
                Self { first_line: first.line + 1, names, column: Some(column), note }
            }
            _ => Self { first_line: header.line + 1, names, column: Some(column), note },
        }
    }

    /// Refuses a row with more fields than the header, since an unquoted `1,200` would otherwise become 1.
    pub(super) fn check_width(&self, row: &Row) -> Result<(), String> {
        match self.names.len() {
            width @ 1.. if row.extent() > width && !row.field(width).starts_with('#') => {
                Err(too_many_fields(row, width))
            }
            _ => Ok(()),
        }
    }
}
