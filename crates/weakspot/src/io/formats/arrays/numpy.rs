//! NumPy's `.npy` and `.npz`, after the documentation of `numpy.lib.format`, and the sparse matrices of SciPy.

use super::array::{Array, CUT_SHORT, Dense, Element, Sparse, compressed, unsigned};
use crate::io::limits::check_memory_for;
use crate::io::source::{zip_member, zip_names};
use crate::io::text::excerpt;
use std::borrow::Cow;

/// The array in an `.npy` file.
pub(super) fn array(file: Cow<'_, [u8]>) -> Result<Dense<'_>, String> {
    let width = if file.get(6) == Some(&1) { 2 } else { 4 };
    let length = unsigned(file.get(8..8 + width).ok_or(CUT_SHORT)?, false) as usize;
    let start = (8 + width).saturating_add(length);
    let header = String::from_utf8_lossy(file.get(8 + width..start).ok_or(CUT_SHORT)?).into_owned();
    let value = |key: &str| {
        header
            .split_once(&format!("'{key}':"))
            .map(|(_, rest)| rest.trim_start())
            .ok_or_else(|| format!("the array's header has no {key}"))
    };
    let code = value("descr")?.strip_prefix('\'').and_then(|rest| rest.split('\'').next());
    let code = code.ok_or("this is an array of records, which is not read; save two columns, or CSV")?;
    let (element, size) = match (code.get(1..2), code.get(2..).and_then(|size| size.parse::<usize>().ok())) {
        (Some("i"), Some(size @ (1 | 2 | 4 | 8))) => (Element::Signed, size),
        (Some("u" | "b"), Some(size @ (1 | 2 | 4 | 8))) => (Element::Unsigned, size),
        (Some("f"), Some(size @ (4 | 8))) => (Element::Float, size),
        (Some("S"), Some(size @ 1..)) => (Element::Bytes, size),
        (Some("U"), Some(size @ 1..)) => (Element::Unicode, size.saturating_mul(4)),
        (Some("O"), _) => {
            return Err(
                "the array holds pickled Python objects, which could run code; save it as numbers or strings".into()
            );
        }
        _ => return Err(format!("arrays of the type {} are not read", excerpt(code))),
    };
    let lengths = value("shape")?
        .split(')')
        .next()
        .unwrap_or_default()
        .split(['(', ',', ' ', 'L'])
        .filter(|word| !word.is_empty());
    let shape = lengths.map(str::parse).collect::<Result<_, _>>().map_err(|_| "the array's shape is damaged")?;
    let (is_by_column, is_big_endian) = (value("fortran_order")?.starts_with("True"), code.starts_with('>'));
    let bytes = match file {
        Cow::Borrowed(file) => file[start..].into(),
        Cow::Owned(mut file) => file.split_off(start).into(),
    };
    Dense { shape, is_by_column, element, size, is_big_endian, bytes }.checked()
}

/// The arrays in an `.npz` file, each with its name or with why it is not read. The parts of a sparse matrix are one.
pub(super) fn archive(file: &[u8]) -> Result<Vec<super::Variable>, String> {
    let names: Vec<String> = zip_names(file)?.iter().map(|name| name.trim_end_matches(".npy").to_owned()).collect();
    let part = |name: &str| array(zip_member(file, &format!("{name}.npy"), file.len() as u64)?.into());
    let has = |name: String| names.contains(&name);
    if has("format".into()) && has("shape".into()) && has("data".into()) {
        let format = part("format").map(|format| if format.len() == 1 { format.text(0) } else { String::new() })?;
        return Ok(vec![(String::new(), sparse(&format, &names, &part).map(Array::Sparse))]);
    }
    // Data sets for machine learning store each matrix in compressed rows, under a prefix such as `adj_`.
    let prefixes: Vec<&str> = names
        .iter()
        .filter_map(|name| name.strip_suffix("indptr"))
        .filter(|prefix| has(format!("{prefix}shape")))
        .collect();
    let matrices = prefixes.iter().map(|prefix| {
        let matrix = sparse("csr", &names, &|name| part(&format!("{prefix}{name}")));
        (prefix.trim_end_matches(['_', '.']).to_owned(), matrix.map(Array::Sparse))
    });
    let others = names.iter().filter(|name| !prefixes.iter().any(|prefix| name.starts_with(prefix)));
    Ok(matrices.chain(others.map(|name| (name.clone(), part(name).map(Array::Dense)))).collect())
}

fn sparse(
    format: &str,
    names: &[String],
    part: &dyn Fn(&str) -> Result<Dense<'static>, String>,
) -> Result<Sparse, String> {
    let (indices, data) = (|name| part(name)?.indices(), part("data")?);
    let shape: [usize; 2] =
        indices("shape")?.try_into().map_err(|_| "the sparse array does not have two dimensions")?;
    check_memory_for(0, data.len().saturating_mul(4))?;
    let places: Vec<(usize, usize, usize)> = match (format, &data.shape[..]) {
        ("csr", _) => compressed(&indices("indptr")?, &indices("indices")?)?,
        ("csc", _) => compressed(&indices("indptr")?, &indices("indices")?)?
            .into_iter()
            .map(|(column, row, place)| (row, column, place))
            .collect(),
        ("coo", _) => {
            let both = if names.iter().any(|name| name == "coords") {
                indices("coords")?
            } else {
                [indices("row")?, indices("col")?].concat()
            };
            let (rows, columns) = both.split_at(both.len() / 2);
            rows.iter().zip(columns).zip(0..).map(|((&row, &column), place)| (row, column, place)).collect()
        }
        ("bsr", &[count, height, width]) if !data.is_by_column => {
            let cells = |(row, column, block): (usize, usize, usize)| {
                let within = move |cell: usize| {
                    (
                        row.saturating_mul(height).saturating_add(cell / width),
                        column.saturating_mul(width).saturating_add(cell % width),
                    )
                };
                (0..height * width).map(move |cell| (within(cell).0, within(cell).1, block * height * width + cell))
            };
            let blocks = compressed(&indices("indptr")?, &indices("indices")?)?;
            if blocks.iter().any(|&(.., block)| block >= count) {
                return Err(CUT_SHORT.into());
            }
            blocks.into_iter().flat_map(cells).collect()
        }
        ("dia", &[count, length]) => {
            let (offsets, data) = (part("offsets")?, &data);
            let cells = (0..count.min(offsets.len()))
                .flat_map(|diagonal| (0..length.min(shape[1])).map(move |column| (diagonal, column)));
            let entry =
                |(diagonal, column)| (column as f64 - offsets.number(diagonal), column, data.place(diagonal, column));
            cells
                .map(entry)
                .filter(|(row, ..)| (0.0..shape[0] as f64).contains(row))
                .map(|(row, column, place)| (row as usize, column, place))
                .collect()
        }
        _ => return Err(format!("the sparse layout {} is not read", excerpt(format))),
    };
    if places.iter().any(|&(.., place)| place >= data.len()) {
        return Err(CUT_SHORT.into());
    }
    // Blocks and diagonals are padded with zeros, which nobody listed.
    let is_padded = matches!(format, "bsr" | "dia");
    let entries = places.into_iter().map(|(row, column, place)| (row, column, data.number(place)));
    Ok(Sparse { shape, entries: entries.filter(|&(.., value)| value != 0.0 || !is_padded).collect() })
}
