//! Adjacency matrices, with or without labels. Every cell that is not zero or empty is an edge.

use super::edge_layout::MODES;
use super::header::first_row;
use super::rows::{Row, Table};
use crate::graph::Interner;
use crate::io::column_names::{named_ends, plain};
use crate::io::numbers::{is_number, number};
use crate::io::text::excerpt;
use crate::io::{DIRECTION_IGNORED, EdgeData, Parsed, ReadOptions, applying};
use crate::message::{Message, flag, message};
use crate::{Node, Result};
use std::collections::HashSet;

/// Where the labels and the cells are.
struct Shape<'t> {
    /// The columns' labels.
    names: Option<Vec<&'t str>>,
    /// The column of the rows' labels.
    label_column: Option<usize>,
    first_column: usize,
    width: usize,
    body: &'t [Row<'t>],
    /// Whether `body` has every row.
    is_whole: bool,
}

/// A cell's value, or `None` if it has none that a matrix could hold.
fn value(cell: &str) -> Option<f64> {
    match cell {
        "0" | "" | "-" | "." | "NA" | "nan" | "NaN" | "FALSE" | "False" | "false" => Some(0.0),
        "x" | "X" | "TRUE" | "True" | "true" => Some(1.0),
        // A matrix of distances has infinity where there is no edge.
        _ => number(cell).map(|number| if number.is_finite() { number } else { 0.0 }),
    }
}

pub(super) fn fits(table: &Table) -> bool {
    let Some(shape) = Shape::of(table, None) else { return false };
    let cells = || shape.body.iter().flat_map(|row| (0..shape.width).map(|column| shape.cell(row, column)));
    if shape.width < 2 || !cells().all(|cell| cell.is_some()) {
        return false;
    }
    let names_ends = shape.names.as_ref().and_then(|names| named_ends(names)).is_some_and(|ends| ends.is_sure);
    let is_binary = cells().all(|cell| cell == Some(0.0) || cell == Some(1.0));
    let is_sparse = 4 * cells().filter(|&cell| cell == Some(0.0)).count() > cells().count();
    match (&shape.names, shape.label_column) {
        (Some(_), Some(_)) if shape.has_matching_labels() => true,
        (Some(names), Some(_)) if shape.width <= 2 || !(is_binary || shape.width > 5) => {
            (is_binary || (is_sparse && shape.width > 2))
                && named_ends(names).is_none()
                && !shape.row_labels().any(is_number)
        }
        (Some(_), Some(_)) => !names_ends && (is_binary || is_sparse),
        _ => {
            let rows = shape.body.len().min(shape.width);
            let at = |row: usize, column: usize| shape.cell(&shape.body[row], column);
            let is_hollow = (0..rows).all(|index| at(index, index) == Some(0.0));
            let is_symmetric = (0..rows).all(|row| (0..row).all(|column| at(row, column) == at(column, row)));
            let is_typical = (is_hollow && is_symmetric)
                || is_binary
                || (shape.width > 5 && (is_hollow || is_sparse || is_symmetric));
            // Rows that stop short list neighbours, unless they are a triangle.
            let stops_short = |row: &Row| {
                row.fields.len() < shape.first_column + shape.width
                    && !row.text.trim_end_matches([' ', '\r']).ends_with([',', ';', '\t', '|', '"'])
            };
            let is_ragged =
                !table.source.is_transcript && !is_binary && !is_hollow && shape.body.iter().any(stops_short);
            shape.width > 2 && shape.is_square() && !names_ends && is_typical && !is_ragged
        }
    }
}

/// The line of a header with an empty corner, above words that label rows of numbers. Those numbers are more likely
/// the cells of a matrix than the ends of edges.
pub(super) fn header_over_labelled_numbers(table: &Table) -> Option<usize> {
    let (shape, header) = (Shape::of(table, None)?, &table.top[first_row(table, None)]);
    let is_numeric = shape.body.iter().all(|row| (0..shape.width).all(|column| shape.cell(row, column).is_some()));
    let has_corner = header.field(shape.label_column?).is_empty() && named_ends(shape.names.as_ref()?).is_none();
    (has_corner && is_numeric && shape.width > 1 && !shape.row_labels().any(is_number)).then_some(header.line)
}

/// The line of a table's only row, if that has an empty corner and then labels, as the header of a matrix does.
pub(super) fn header_without_rows(table: &Table) -> Option<usize> {
    let [row] = &table.top[first_row(table, None)..] else { return None };
    (row.field(0).is_empty() && row.filled().count() > 2 && named_ends(&row.fields).is_none()).then_some(row.line)
}

/// The line of a header whose names mostly label the rows too, above cells that are mostly numbers.
/// Such a table is a matrix, even if a stray row, column or cell keeps it from being read as one.
pub(super) fn header_of_a_flawed_one(table: &Table) -> Option<usize> {
    let is_header = |&index: &usize| {
        let (row, body) = (&table.top[index], &table.top[index + 1..]);
        let names: HashSet<&str> = row.filled().filter(|name| !is_number(name)).collect();
        let cells = || body.iter().flat_map(Row::filled);
        let labels: HashSet<&str> = cells().filter(|cell| names.contains(cell)).collect();
        let numbers = cells().filter(|cell| is_number(cell)).count();
        labels.len() > 2 && 2 * labels.len() > names.len().min(body.len()) && 3 * numbers >= 2 * cells().count()
    };
    (0..table.top.len().min(3)).find(is_header).map(|index| table.top[index].line)
}

impl<'t> Shape<'t> {
    fn of(table: &'t Table<'t>, has_header: Option<bool>) -> Option<Self> {
        let rows = &table.top[first_row(table, has_header)..];
        let (first, rest) = rows.split_first()?;
        let indent = rows.iter().map(|row| row.fields.iter().take_while(|field| field.is_empty()).count()).min()?;
        let extent = rows.iter().map(|row| row.fields.len()).max()?;
        let has_words = |row: &Row| row.fields.iter().skip(indent + 1).any(|cell| value(cell).is_none());
        // R leaves out the corner, so that its header is one field short.
        let lacks_corner =
            !rest.is_empty() && first.fields.len() + 1 == extent && rest.iter().all(|row| row.fields.len() == extent);
        let has_corner = first.field(indent).is_empty() && rest.iter().all(|row| !row.field(indent).is_empty());
        let repeats_its_names = rest.len() > 1
            && rest.iter().all(|row| first.fields.iter().skip(indent + 1).any(|name| name == row.field(indent)))
            && rest.iter().map(|row| row.field(indent)).collect::<HashSet<_>>().len() == rest.len().max(3)
            && !is_number(first.field(indent));
        let has_a_row_too_many = table.is_whole
            && rows.len() == extent - indent + 1
            && first.filled().collect::<HashSet<_>>().len() == extent - indent;
        let has_header = has_header.unwrap_or(
            has_words(first)
                || lacks_corner
                || has_corner
                || repeats_its_names
                || has_a_row_too_many
                || table.source.has_header,
        );
        let body = if has_header { rest } else { rows };
        let has_labels = body.iter().any(|row| value(row.field(indent)).is_none())
            || (has_header && (lacks_corner || has_corner || repeats_its_names));
        let first_column = indent + usize::from(has_labels);
        let names = first.fields.iter().skip(if lacks_corner { indent } else { first_column });
        Some(Self {
            names: has_header.then(|| names.map(|name| name.trim()).collect()),
            label_column: has_labels.then_some(indent),
            first_column,
            width: extent.saturating_sub(first_column),
            body,
            is_whole: table.is_whole,
        })
        .filter(|shape| !shape.body.is_empty() && shape.width.saturating_mul(body.len()) < 50_000_000)
    }

    fn cell(&self, row: &Row, column: usize) -> Option<f64> {
        value(row.field(self.first_column + column))
    }

    fn is_square(&self) -> bool {
        if self.is_whole { self.body.len() == self.width } else { self.body.len() < self.width }
    }

    fn row_labels(&self) -> impl Iterator<Item = &str> {
        self.body.iter().filter_map(|row| Some(row.field(self.label_column?)))
    }

    /// Whether the rows are labelled as the columns are, in any order.
    fn has_same_labels(&self) -> bool {
        let names: HashSet<&str> = self.names.iter().flatten().copied().collect();
        self.row_labels().all(|label| names.contains(label))
    }

    /// Whether they are so in order, but for R's way of writing `New York` as `New.York`, and `1` as `X1` or `V1`.
    fn has_labels_as_in_r(&self) -> bool {
        let mut pairs = self.row_labels().zip(self.names.iter().flatten());
        self.is_square()
            && pairs.all(|(label, name)| {
                [*name, name.trim_start_matches(['X', 'V'])].iter().any(|name| plain(name) == plain(label))
            })
    }

    fn has_matching_labels(&self) -> bool {
        (self.has_same_labels() && 2 * self.body.len() > self.width.min(10)) || self.has_labels_as_in_r()
    }
}

pub(super) fn parse(table: &Table, options: &ReadOptions) -> Result<Parsed> {
    let shape = Shape::of(table, options.header).ok_or_else(|| table.source.error(None, "the matrix has no rows"))?;
    let first_line = shape.body[0].line;
    let has_both = shape.names.is_some() && shape.label_column.is_some();
    let goes_by_label = has_both && shape.has_same_labels();
    let is_two_mode = options.two_mode || (has_both && !goes_by_label && !shape.has_labels_as_in_r());
    if is_two_mode && !options.two_mode {
        let names: HashSet<&str> = shape.names.iter().flatten().copied().collect();
        let (known, strays): (Vec<_>, Vec<_>) =
            shape.body.iter().zip(shape.row_labels()).partition(|(_, label)| names.contains(label));
        if let Some((row, label)) = strays.first().filter(|_| known.len() > strays.len() && !is_number(known[0].1)) {
            let advice = message!("if the rows and columns are different nodes, give {}", flag("two-mode"));
            return Err(table.source.error(row.line, message!("no column is labelled {}; {}", excerpt(label), advice)));
        }
    }
    if shape.names.as_ref().is_some_and(|names| names.len() != shape.width || names.contains(&"")) {
        return Err(table.source.error(first_line - 1, "a column of the matrix has no label"));
    }
    let column_label =
        |column: usize| shape.names.as_ref().map_or_else(|| (column + 1).to_string(), |names| names[column].to_owned());

    let mut row_labels = Vec::new();
    let (mut cells, mut data) = (Vec::new(), EdgeData::new(options));
    table.rows_from(first_line).each(|row| {
        let (index, width) = (row_labels.len(), row.extent().saturating_sub(shape.first_column));
        if width > shape.width
            || (row.fields.len() < shape.first_column + shape.width && table.separator == super::Separator::Blanks)
        {
            return Err(format!("the matrix has {} columns, but this row has {width}", shape.width).into());
        }
        for column in 0..width {
            let not_a_number = || format!("{} is not a number", excerpt(row.field(shape.first_column + column)));
            let value = shape.cell(row, column).ok_or_else(not_a_number)?;
            if value != 0.0 {
                let text = row.field(shape.first_column + column);
                data.set_weight(
                    cells.len(),
                    if text.starts_with(char::is_alphabetic) { "1" } else { text },
                    value == 1.0,
                );
                cells.push((index as Node, column as Node));
            }
        }
        let label = shape.label_column.map_or_else(|| (index + 1).to_string(), |column| row.field(column).to_owned());
        row_labels.push((row.line, label));
        Ok(())
    })?;
    if !is_two_mode && row_labels.len() != shape.width {
        return Err(table.source.error(None, not_square(row_labels.len(), shape.width)));
    }

    let mut columns: Vec<_> = (0..shape.width).map(|column| (first_line - 1, column_label(column))).collect();
    if is_two_mode {
        let mut seen = HashSet::new();
        if !row_labels.iter().chain(&columns).all(|(_, label)| seen.insert(label.clone())) {
            for (labels, mode) in [&mut row_labels, &mut columns].into_iter().zip(MODES) {
                labels.iter_mut().for_each(|(_, label)| label.insert_str(0, mode));
            }
        }
    } else if shape.label_column.is_none() {
        row_labels.clone_from(&columns);
    } else if !goes_by_label {
        columns.clone_from(&row_labels);
    }
    let mut interner = Interner::new(0);
    let mut nodes_of = |labels: &[(usize, String)]| -> Result<Vec<Node>> {
        let mut seen = HashSet::new();
        let node = |(line, label): &(usize, String)| match interner.node(label) {
            _ if label.is_empty() => Err(table.source.error(*line, "the row has no label")),
            node if seen.insert(node) => Ok(node),
            _ => Err(table.source.error(*line, format!("the label {} is used twice", excerpt(label)))),
        };
        labels.iter().map(node).collect()
    };
    let (rows, columns) = (nodes_of(&row_labels)?, nodes_of(&columns)?);
    let mut edges: Vec<_> =
        cells.into_iter().map(|(row, column)| (rows[row as usize], columns[column as usize])).collect();
    let is_directed = !is_two_mode && data.drop_mirror_images(&mut edges, 0);
    let notes = [
        (is_two_mode, "the rows and the columns were read as different nodes"),
        (is_directed, DIRECTION_IGNORED),
        data.note_or("the cells' values were ignored, except that 0 is no edge"),
    ];
    Ok(Parsed::new(interner.finish(), edges, data, applying(notes)))
}

pub(in crate::io) fn not_square(rows: usize, columns: usize) -> Message {
    let advice = message!("if its rows and columns are different nodes, give {}", flag("two-mode"));
    message!("an adjacency matrix is square, but this is {rows} by {columns}; {}", advice)
}
