//! Telling a table's title and header from its data.

use super::rows::{Row, Table};
use super::separator::HEADER_SEARCH_ROWS;
use crate::Result;
use crate::io::ReadOptions;
use crate::io::column_names::{named_ends, plain};
use crate::io::numbers::{is_amount, is_number};
use crate::io::text::{excerpt, excerpts};
use std::collections::HashSet;

/// Words that mark a row as a header, if they occur nowhere else.
const HEADER_WORDS: &[&str] = &["source", "target", "from", "to", "weight", "type", "id", "name", "label", "relation"];

/// Where a table's data starts, and what its columns are called.
pub(super) struct Head {
    /// The position in the table's top rows of the first row of data.
    pub(super) body: usize,
    /// The header's line, and a name for each column of the data.
    pub(super) header: Option<(usize, Vec<String>)>,
    /// Whether rows above the header, or above the data, were passed over.
    pub(super) has_title: bool,
}

impl Head {
    pub(super) fn find(table: &Table, options: &ReadOptions) -> Result<Self> {
        let top = &table.top[..];
        let under = |index: usize| Self {
            body: index + 1,
            header: Some((top[index].line, aligned_names(&top[index], &top[index + 1..]))),
            has_title: index > 0,
        };
        let first = first_row(table, options.header);
        let bare = Self { body: first, header: None, has_title: first > 0 };
        if options.header == Some(false) || top.is_empty() {
            return Ok(bare);
        }
        if table.source.has_header {
            return Ok(under(0));
        }
        let given = [&options.source_column, &options.target_column].into_iter().flatten();
        let given: Vec<&String> = given.filter(|name| name.parse::<usize>().is_err()).collect();
        let has_all = |names: &[String]| given.iter().all(|name| column_named(names, name).is_some());
        let in_comment = commented_header(table).filter(|(_, names)| match given[..] {
            [] => names.len() > 2 && named_ends(names).is_some(),
            _ => has_all(names),
        });
        let named = match given[..] {
            [] => with_named_ends(top),
            _ => top.iter().take(HEADER_SEARCH_ROWS).position(|row| has_all(&aligned_names(row, &[]))),
        };
        match (named, in_comment) {
            (Some(index), _) => Ok(under(index)),
            (None, header @ Some(_)) => Ok(Self { body: 0, header, has_title: false }),
            _ if !given.is_empty() => {
                let names = aligned_names(&top[first], &[]);
                let missing = given.iter().find(|name| column_named(&names, name).is_none()).unwrap_or(&given[0]);
                let cause = format!("there is no column {}; the row has {}", excerpt(missing), excerpts(&names));
                Err(table.source.error(top[first].line, cause))
            }
            _ if options.header == Some(true) || is_unlike_the_rest(&top[first], &top[first + 1..]) => Ok(under(first)),
            _ => Ok(bare),
        }
    }
}

/// The column called `name`: exactly so, or else in any case and punctuation.
pub(super) fn column_named(names: &[String], name: &str) -> Option<usize> {
    let loosely = || names.iter().position(|found| !plain(name).is_empty() && plain(found) == plain(name));
    names.iter().position(|found| found == name).or_else(loosely)
}

/// The position of the first row that names the two ends, and is not just an edge between such labels.
pub(super) fn with_named_ends(top: &[Row]) -> Option<usize> {
    let first = titles(top);
    (0..top.len().min(HEADER_SEARCH_ROWS)).find(|&index| {
        let (row, rest) = (&top[index], &top[index + 1..]);
        let Some(ends) = named_ends(&row.fields) else { return false };
        // A band of group titles leaves the cells above the ends empty.
        let is_band = |above: &Row| {
            ends.columns.iter().any(|&column| above.field(column).is_empty()) && !recurs(above.filled(), &top[index..])
        };
        let is_at_the_top = index <= first || top[first..index].iter().all(is_band);
        if ends.is_sure {
            return is_at_the_top || !recurs(top[..index].iter().flat_map(Row::filled), &top[index..]);
        }
        let names = ends.columns.map(|column| row.field(column));
        let shape = |text: &str| match plain(text).trim_end_matches(char::is_numeric) {
            letter if letter.chars().count() == 1 && text.chars().count() == 1 => "?".to_owned(),
            stem => stem.chars().take(4).collect(),
        };
        let is_alike = |other: &Row| ends.columns.iter().any(|&column| shape(other.field(column)) == shape(names[0]));
        is_at_the_top
            && !row.filled().any(is_number)
            && (has_word_over_numbers(row, rest, 0)
                || has_header_word(row, rest)
                || !(recurs(names, rest) || rest.is_empty() || rest.iter().any(is_alike)))
    })
}

/// The position of the first row below any title. If the user says that there is no header, whatever could be
/// data is data.
pub(super) fn first_row(table: &Table, has_header: Option<bool>) -> usize {
    let is_one_field = |row: &&Row| match table.separator {
        super::Separator::Byte(byte) => !row.text.as_bytes().contains(&byte),
        super::Separator::Blanks => row.fields.len() == 1,
    };
    let titles = &table.top[..titles(&table.top)];
    if has_header == Some(false) { titles.iter().take_while(is_one_field).count() } else { titles.len() }
}

/// Whether `row`, just under a header, gives the units of the columns. Its `keys` hold labels in other rows.
pub(in crate::io) fn is_units(row: &Row, rest: &[Row], keys: &[usize]) -> bool {
    let is_no_label = |&column: &usize| {
        let cell = row.field(column);
        let is_over_numbers = !is_number(cell) && rest.iter().all(|other| is_number(other.field(column)));
        let is_usual = ["", "unit", "units", "id", "name", "text", "string", "str"].contains(&plain(cell).as_str());
        (is_usual || cell.starts_with('[') || is_over_numbers) && !recurs([cell], rest)
    };
    !row.filled().any(is_amount) && keys.iter().all(is_no_label) && {
        let others = (0..row.fields.len()).filter(|column| !keys.contains(column) && !row.field(*column).is_empty());
        others.take(100).any(|column| !rest.is_empty() && rest.iter().all(|other| is_amount(other.field(column))))
    }
}

/// How many rows at the top are a title: those that have neither the shape nor any label of the rest.
pub(super) fn titles(top: &[Row]) -> usize {
    let Some(typical) = top.get(top.len() * 2 / 3).filter(|row| row.filled().count() > 1) else { return 0 };
    let starts_with_numbers = |row: &Row| row.filled().take(2).filter(|field| is_number(field)).count() == 2;
    let first_gap = top.iter().take(10).skip(1).position(|row| row.follows_gap).map_or(0, |index| index + 1);
    let is_title = |&index: &usize| {
        let (row, rest) = (&top[index], &top[index + 1..]);
        let is_lone = row.filled().count() == 1;
        let is_another_shape = row.fields.len() != typical.fields.len();
        let is_marked = row.filled().any(|text| text.contains(' ') || text.len() + 2 >= row.text.trim().len());
        let is_prose = !row.filled().take(1).any(is_number) && row.fields.len() > typical.fields.len();
        let is_set_apart = index < first_gap
            && (is_lone || is_another_shape || starts_with_numbers(typical) && !starts_with_numbers(row));
        let words = row.filled().filter(|text| is_lone || !is_number(text));
        ((is_lone && is_marked) || is_set_apart || (is_prose && starts_with_numbers(typical)))
            && !starts_with_numbers(row)
            && named_ends(&row.fields).is_none_or(|ends| !ends.is_sure)
            && (!recurs(words, rest) || (is_lone && index < first_gap))
    };
    (0..top.len().saturating_sub(1).min(HEADER_SEARCH_ROWS)).take_while(is_title).count()
}

/// Whether any of `labels` is a field of `rows`, other than in a repeat of a whole header.
fn recurs<'a>(labels: impl IntoIterator<Item = &'a str>, rows: &[Row]) -> bool {
    let labels: HashSet<&str> = labels.into_iter().collect();
    let is_repeat = |row: &&Row| {
        labels.len() > 1 && row.filled().count() == labels.len() && row.filled().all(|field| labels.contains(field))
    };
    rows.iter().filter(|row| !is_repeat(row)).flat_map(Row::filled).any(|field| labels.contains(field))
}

/// Whether a row without the usual names is still a header.
fn is_unlike_the_rest(row: &Row, rest: &[Row]) -> bool {
    if rest.is_empty() || row.filled().count() < 2 {
        return false;
    }
    let numeric_ends = |row: &Row| row.filled().take(2).filter(|field| is_number(field)).count();
    // pandas numbers the columns of a frame that has no names, and leaves the name of its index empty.
    let is_numbering = row.filled().zip(0..).all(|(field, number)| field == number.to_string());
    let has_unnamed_index = row.field(0).is_empty() && rest.iter().all(|other| !other.field(0).is_empty());
    if has_unnamed_index || (is_numbering && rest.iter().all(|other| numeric_ends(other) == 0)) {
        return true;
    }
    if row.filled().any(is_number) || recurs(row.filled().take(2), rest) {
        return false;
    }
    has_word_over_numbers(row, rest, 2)
        || (rest.len() > 1 && rest.iter().all(|other| numeric_ends(other) == 2))
        || (rest.len() > 2 && has_word_over_numbers(row, rest, 0))
        || has_header_word(row, rest)
}

fn has_header_word(row: &Row, rest: &[Row]) -> bool {
    row.filled().any(|field| HEADER_WORDS.contains(&plain(field).as_str()) && !recurs([field], rest))
}

fn has_word_over_numbers(row: &Row, rest: &[Row], from_column: usize) -> bool {
    (from_column..row.fields.len().min(100)).any(|column| {
        let mut cells = rest.iter().map(|other| other.field(column)).filter(|cell| !cell.is_empty()).peekable();
        let is_word = !["", "na", "null", "none"].contains(&plain(row.field(column)).as_str());
        is_word && !is_number(row.field(column)) && cells.peek().is_some() && cells.all(is_number)
    })
}

/// The last comment above the data, if it has a name for each column.
pub(in crate::io) fn commented_header(table: &Table) -> Option<(usize, Vec<String>)> {
    let (comment, mut fields) = (table.preamble.last()?, Vec::new());
    table.separator.split(comment.text.trim_start_matches(['#', '%', ' ']), &mut fields).ok()?;
    let width = table.top.iter().map(|row| row.fields.len()).max()?;
    let fits = fields.len() == width || (fields.len() > width && table.separator != super::Separator::Blanks);
    fits.then(|| (comment.line, fields.into_iter().map(String::from).collect()))
}

/// The header's names. R's `write.table` and a printed frame give none to the row names, so they shift by one.
fn aligned_names(header: &Row, body: &[Row]) -> Vec<String> {
    let width = header.fields.len();
    let row_names: HashSet<&str> = body.iter().map(|row| row.field(0)).collect();
    let is_numbered = body.iter().zip(1..).all(|(row, number)| row.field(0) == number.to_string());
    let is_quoted = |row: &Row| row.text.starts_with('"');
    let ends_in_a_word = body.iter().any(|row| !is_number(row.field(width)));
    let has_row_names = body.iter().all(|row| row.fields.len() == width + 1)
        && row_names.len() == body.len().max(1)
        && row_names.iter().all(|name| name.parse::<u64>().is_ok())
        && ((is_quoted(header) && is_quoted(&body[0]))
            || (header.text.starts_with(' ') && !body[0].text.starts_with(' '))
            || (is_numbered && (ends_in_a_word || body.len() >= 10)));
    has_row_names.then(String::new).into_iter().chain(header.fields.iter().map(|name| name.trim().to_owned())).collect()
}
