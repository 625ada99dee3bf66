//! Arrays from NumPy, SciPy and MATLAB: a square one is a matrix, and a narrow one lists edges.
//!
//! A matrix's nodes are numbered as its program numbers rows, from 0 or from 1.

mod array;
mod matlab;
mod numpy;

use super::applying;
use crate::graph::Texts;
use crate::io::limits::{check_declared_nodes, check_memory_for};
use crate::io::source::{Source, Transcript};
use crate::io::table::{self, MODES, not_square};
use crate::io::text::{excerpt, excerpts};
use crate::io::{DIRECTION_IGNORED, EdgeData, Format, Parsed, ReadOptions};
use crate::message::{Message, flag, message};
use crate::{Error, Labels, Node, Result};
use array::{Array, Dense, Sparse};
use std::path::Path;

/// An array's name, and the array or why it is not read.
type Variable = (String, Result<Array<'static>, String>);

/// What a network's array is usually called, in lower case.
const USUAL_NAMES: [&str; 9] =
    ["a", "adj", "adjacency", "adj_matrix", "network", "graph", "edges", "edge_index", "edgelist"];

/// Returns the network, and whether the array was a matrix or an edge list.
pub(in crate::io) fn parse(
    path: &Path,
    format: Format,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<(Format, Parsed)> {
    let fault = |cause: Message| Error::malformed(path, None, cause);
    let variables = |read: fn(&[u8]) -> Result<Vec<Variable>, String>| choose(read(bytes)?, options.sheet.as_deref());
    let chosen = match format {
        Format::Npy => numpy::array(bytes.into()).map(|dense| (Array::Dense(dense), None)).map_err(Message::from),
        Format::Npz => variables(numpy::archive),
        _ => variables(matlab::variables),
    };
    let (array, note) = chosen.map_err(fault)?;
    let first = usize::from(format == Format::Mat);
    let (layout, mut parsed) = match array {
        Array::Sparse(sparse) => (Format::AdjacencyMatrix, matrix(sparse, first, options).map_err(fault)?),
        Array::Dense(dense) if is_matrix(&dense, options).map_err(fault)? => {
            let parsed = entries(&dense).map_err(Message::from).and_then(|sparse| matrix(sparse, first, options));
            (Format::AdjacencyMatrix, parsed.map_err(fault)?)
        }
        Array::Dense(dense) => {
            let source =
                Source::of_table(path, edge_table(&dense).map_err(|cause| fault(cause.into()))?, Some(format), false);
            let options =
                ReadOptions { header: options.header.or((!dense.is_text()).then_some(false)), ..options.clone() };
            table::parse(&source, Some(Format::EdgeList), &options)?
        }
    };
    parsed.notes.splice(..0, note);
    Ok((layout, parsed))
}

/// The `given` array; or else the only one of two dimensions, of a usual name, or that is square.
fn choose(mut variables: Vec<Variable>, given: Option<&str>) -> Result<(Array<'static>, Option<Message>), Message> {
    let names = excerpts(variables.iter().map(|(name, _)| name));
    let only = |test: &dyn Fn(&Variable) -> bool| {
        let mut found = (0..variables.len()).filter(|&place| test(&variables[place]));
        found.next().filter(|_| found.next().is_none())
    };
    let shape = |(_, array): &Variable| {
        array.as_ref().ok().and_then(|array| <[usize; 2]>::try_from(array.shape()).ok()).filter(|[a, b]| *a.min(b) > 1)
    };
    let is_usual = |variable: &Variable| {
        USUAL_NAMES.contains(&&*variable.0.rsplit('.').next().unwrap_or_default().to_lowercase())
            && (variable.1.is_err() || shape(variable).is_some())
    };
    let place = match given {
        Some(given) => only(&|(name, _)| name == given)
            .ok_or_else(|| format!("there is no array {}, only {names}", excerpt(given)))?,
        None if variables.is_empty() => return Err("the file holds no array of numbers".into()),
        None => only(&|_| true)
            .or_else(|| only(&is_usual))
            .or_else(|| only(&|variable| shape(variable).is_some()))
            .or_else(|| only(&|variable| shape(variable).is_some_and(|[rows, columns]| rows == columns)))
            .ok_or_else(|| message!("the file holds the arrays {names}; {} names one", flag("sheet")))?,
    };
    let (is_guessed, (name, array)) = (given.is_none() && variables.len() > 1, variables.swap_remove(place));
    Ok((
        array?,
        is_guessed.then(|| message!("read the array {} of {names}; {} chooses another", excerpt(&name), flag("sheet"))),
    ))
}

/// Whether `dense` is a matrix and not a list of edges. A shape that could be both is decided by its zeros.
fn is_matrix(dense: &Dense, options: &ReadOptions) -> Result<bool, Message> {
    let &[rows, columns] = &dense.shape[..] else {
        return Err(format!("a network needs an array of two dimensions, but this has {}", dense.shape.len()).into());
    };
    if dense.len() == 0 {
        return Err("the array is empty".into());
    }
    let at = |row, column| dense.number(dense.place(row, column));
    let is_binary = || (0..dense.len()).all(|place| [0.0, 1.0].contains(&dense.number(place)));
    let is_typical = || {
        is_binary()
            || (0..rows).all(|row| at(row, row) == 0.0 && (0..row).all(|column| at(row, column) == at(column, row)))
    };
    let is_narrow = (2..=3).contains(&columns) || rows == 2;
    match options.format {
        Some(Format::AdjacencyMatrix) if dense.is_text() => {
            Err("a matrix holds numbers, but this array holds text".into())
        }
        Some(Format::AdjacencyMatrix) => Ok(true),
        _ if options.format == Some(Format::EdgeList) || options.names_a_column() || dense.is_text() => Ok(false),
        _ if rows == columns && (rows > 3 || is_typical()) => Ok(true),
        _ if rows == columns => {
            let [matrix, edges] = ["adjacency-matrix", "edge-list"].map(|name| flag(&format!("format {name}")));
            Err(message!("an array of {rows} by {rows} could be a matrix, for {}; or edges, for {}", matrix, edges))
        }
        _ => Ok(!is_narrow || (rows > 1 && is_binary())),
    }
}

/// The cells that are edges: all but zeros, and the infinities and NaNs that stand for no edge.
fn entries(dense: &Dense) -> Result<Sparse, String> {
    let shape = [dense.shape[0], dense.shape[1]];
    let cells = (0..shape[0])
        .flat_map(|row| (0..shape[1]).map(move |column| (row, column, dense.number(dense.place(row, column)))));
    let edges = cells.filter(|&(.., value)| value != 0.0 && value.is_finite());
    check_memory_for(0, edges.clone().count().saturating_mul(2))?;
    Ok(Sparse { shape, entries: edges.collect() })
}

/// The transcript of an array with a row for each edge, or with two rows and a column for each.
fn edge_table(dense: &Dense) -> Result<String, String> {
    let (mut transcript, is_turned) = (Transcript::new(usize::MAX), dense.shape[0] == 2 && dense.shape[1] > 3);
    if dense.shape[..] == [2, 3] {
        return Err(
            "an array of 2 by 3 could hold two edges or three; save it with a row for each edge and two columns".into(),
        );
    }
    let [edges, fields] = if is_turned { [dense.shape[1], 2] } else { [dense.shape[0], dense.shape[1]] };
    for (edge, field) in (0..edges).flat_map(|edge| (0..fields).map(move |field| (edge, field))) {
        transcript.text(
            edge,
            field,
            &dense.text(if is_turned { dense.place(field, edge) } else { dense.place(edge, field) }),
        )?;
    }
    Ok(transcript.text)
}

/// The network of a matrix whose rows are numbered from `first`.
fn matrix(
    Sparse { shape: [rows, columns], entries }: Sparse,
    first: usize,
    options: &ReadOptions,
) -> Result<Parsed, Message> {
    if rows != columns && !options.two_mode {
        return Err(not_square(rows, columns));
    }
    let offset = if options.two_mode { rows } else { 0 };
    check_declared_nodes(offset.saturating_add(columns))?;
    let (mut edges, mut data, mut zeros) = (Vec::with_capacity(entries.len()), EdgeData::new(options), 0);
    for (row, column, value) in entries {
        if row >= rows || column >= columns {
            return Err(format!("the entry ({row}, {column}) is outside a matrix of {rows} by {columns}").into());
        }
        data.set_weight(edges.len(), &if data.is_kept { value.to_string() } else { String::new() }, value == 1.0);
        edges.push((row as Node, (offset + column) as Node));
        zeros += usize::from(value == 0.0);
    }
    let is_directed = data.drop_mirror_images(&mut edges, 0);
    let (mut labels, sides) = (
        Texts::default(),
        if options.two_mode { vec![(MODES[0], rows), (MODES[1], columns)] } else { vec![("", rows)] },
    );
    for (mode, count) in sides {
        (first..first + count).for_each(|number| _ = labels.push(&format!("{mode}{number}")));
    }
    let notes = applying([
        (is_directed, DIRECTION_IGNORED),
        data.note_or("the entries' values were ignored"),
        (zeros > 0, &format!("stored entries with the value 0, read as edges like the others: {zeros}")),
    ]);
    Ok(Parsed::new(Labels::of(labels), edges, data, notes))
}
