//! MATLAB's `.mat` of versions 5 to 7, after "MAT-File Format" by MathWorks: numeric and sparse arrays, also in structs.

use super::Variable;
use super::array::{Array, CUT_SHORT, Dense, Element, Sparse, compressed, unsigned};
use crate::io::limits::{MAX_NESTING, check_memory_for, too_deep};
use crate::io::source::read_within_limits;

const HEADER_BYTES: usize = 128;

/// Types of data element.
const MATRIX: u64 = 14;
const COMPRESSED: u64 = 15;

/// Classes of array.
const STRUCT: usize = 2;
const SPARSE: usize = 5;
const NUMERIC: std::ops::RangeInclusive<usize> = 6..=15;

/// Flags beside the class.
const COMPLEX: usize = 0x800;
const LOGICAL: usize = 0x200;

#[derive(Clone, Copy)]
struct Elements<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
}

/// The matrices in the file. One in a struct is called like `Problem.A`.
pub(super) fn variables(file: &[u8]) -> Result<Vec<Variable>, String> {
    if file.starts_with(b"MATLAB 7.3") {
        return Err("this is a MATLAB 7.3 file, which is HDF5; save it with -v7".into());
    }
    let mut elements = Elements { rest: &file[HEADER_BYTES..], is_big_endian: file[HEADER_BYTES - 2] == b'M' };
    let (mut found, mut total) = (Vec::new(), 0);
    while !elements.rest.is_empty() {
        let ((mut kind, mut content), mut unpacked) = (elements.next()?, Vec::new());
        if kind == COMPRESSED {
            read_within_limits("MATLAB", flate2::bufread::ZlibDecoder::new(content.rest), &mut unpacked, || {
                file.len() as u64
            })?;
            total += unpacked.len() as u64;
            crate::io::limits::check_unpacked(total, file.len() as u64)?;
            (kind, content) = Elements { rest: &unpacked, ..content }.next()?;
        }
        if kind == MATRIX {
            content.matrix("", 0, &mut found)?;
        }
    }
    Ok(found)
}

impl<'a> Elements<'a> {
    /// The type and the content of the next element.
    fn next(&mut self) -> Result<(u64, Self), String> {
        let tag = self.rest.split_off(..8).ok_or(CUT_SHORT)?;
        let [first, second] = [&tag[..4], &tag[4..]].map(|word| unsigned(word, self.is_big_endian));
        // An element of up to four bytes shares its tag.
        if let length @ 1.. = (first >> 16) as usize {
            return Ok((
                first & 0xFFFF,
                Self { rest: tag[4..].get(..length).ok_or("an element is damaged")?, ..*self },
            ));
        }
        let content = self.rest.split_off(..second as usize).ok_or(CUT_SHORT)?;
        let padding = if first == COMPRESSED { 0 } else { content.len().next_multiple_of(8) - content.len() };
        self.rest = self.rest.get(padding..).unwrap_or_default();
        Ok((first, Self { rest: content, ..*self }))
    }

    /// The next element as a list of numbers.
    fn numbers(&mut self) -> Result<Dense<'a>, String> {
        let (kind, Self { rest, is_big_endian }) = self.next()?;
        let (element, size) = match kind {
            1 | 3 | 5 | 12 => (Element::Signed, if kind == 12 { 8 } else { 1 << (kind / 2) }),
            2 | 4 | 6 | 13 => (Element::Unsigned, if kind == 13 { 8 } else { 1 << (kind / 2 - 1) }),
            7 => (Element::Float, 4),
            9 => (Element::Float, 8),
            _ => return Err(format!("the type {kind} of an element is unknown")),
        };
        Ok(Dense {
            shape: vec![rest.len() / size],
            is_by_column: true,
            element,
            size,
            is_big_endian,
            bytes: rest.into(),
        })
    }

    /// Adds this array to `found`, or the arrays in it. A struct's field has no name of its own, and gets `path`.
    fn matrix(mut self, path: &str, depth: usize, found: &mut Vec<Variable>) -> Result<(), String> {
        if self.rest.is_empty() {
            return Ok(());
        }
        let flags = self.numbers()?.indices()?.first().copied().unwrap_or(0);
        let class = flags & 0xFF;
        if ![STRUCT, SPARSE].contains(&class) && !NUMERIC.contains(&class) {
            return Ok(());
        }
        let shape = self.numbers()?.indices()?;
        let name = format!("{path}{}", String::from_utf8_lossy(self.next()?.1.rest));
        let array = match (class, &shape[..]) {
            (STRUCT, _) if depth >= MAX_NESTING => return Err(too_deep()),
            (STRUCT, [1, 1]) => {
                let width = self.numbers()?.indices()?.first().copied().unwrap_or(0);
                return self.next()?.1.rest.chunks(width.max(1)).try_for_each(|field| {
                    let field = String::from_utf8_lossy(field.split(|&byte| byte == 0).next().unwrap_or_default());
                    self.next()?.1.matrix(&format!("{name}.{field}"), depth + 1, found)
                });
            }
            (STRUCT, _) => return Ok(()),
            _ if flags & COMPLEX != 0 => Err("complex matrices are not read; save their abs()".into()),
            (SPARSE, &[rows, columns]) => self.sparse([rows, columns], flags & LOGICAL != 0).map(Array::Sparse),
            (SPARSE, _) => Err("the sparse array does not have two dimensions".into()),
            _ => self
                .numbers()
                .and_then(|values| Dense { shape, bytes: values.bytes.into_owned().into(), ..values }.checked())
                .map(Array::Dense),
        };
        found.push((name, array));
        Ok(())
    }

    fn sparse(mut self, shape: [usize; 2], is_logical: bool) -> Result<Sparse, String> {
        check_memory_for(0, self.rest.len() / 2)?;
        let (rows, starts, values) = (self.numbers()?.indices()?, self.numbers()?.indices()?, self.numbers()?);
        // MATLAB declares the values of a logical matrix as doubles, but stores one byte for each.
        let entry = |(column, row, place): (usize, usize, usize)| match is_logical {
            true => Ok((row, column, 1.0)),
            false if place < values.len() => Ok((row, column, values.number(place))),
            false => Err(CUT_SHORT),
        };
        Ok(Sparse { shape, entries: compressed(&starts, &rows)?.into_iter().map(entry).collect::<Result<_, _>>()? })
    }
}
