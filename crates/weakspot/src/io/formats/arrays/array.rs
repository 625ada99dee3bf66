//! Arrays of numbers or fixed-width text, as NumPy and MATLAB store them.

use std::borrow::Cow;

/// The type of an array's elements.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Element {
    Signed,
    Unsigned,
    Float,
    /// Bytes, padded with zeros.
    Bytes,
    /// UTF-32, padded with zeros.
    Unicode,
}

pub(super) struct Dense<'a> {
    pub(super) shape: Vec<usize>,
    pub(super) is_by_column: bool,
    pub(super) element: Element,
    /// Bytes in an element, at least 1.
    pub(super) size: usize,
    pub(super) is_big_endian: bool,
    pub(super) bytes: Cow<'a, [u8]>,
}

pub(super) struct Sparse {
    pub(super) shape: [usize; 2],
    /// The row, column and value of each entry. They may be out of range.
    pub(super) entries: Vec<(usize, usize, f64)>,
}

pub(super) enum Array<'a> {
    Dense(Dense<'a>),
    Sparse(Sparse),
}

impl Array<'_> {
    pub(super) fn shape(&self) -> &[usize] {
        match self {
            Self::Dense(dense) => &dense.shape,
            Self::Sparse(sparse) => &sparse.shape,
        }
    }
}

pub(super) const CUT_SHORT: &str = "the file is cut short";

pub(super) fn unsigned(bytes: &[u8], is_big_endian: bool) -> u64 {
    let push = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
    if is_big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
}

impl Dense<'_> {
    /// Refuses an array whose bytes are too few for its shape.
    pub(super) fn checked(self) -> Result<Self, String> {
        let needed = self.shape.iter().try_fold(self.size, |bytes, &length| bytes.checked_mul(length));
        if needed.is_some_and(|needed| needed <= self.bytes.len()) { Ok(self) } else { Err(CUT_SHORT.into()) }
    }

    pub(super) fn len(&self) -> usize {
        self.shape.iter().product()
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.element, Element::Bytes | Element::Unicode)
    }

    /// The place among the elements of a cell of a matrix.
    pub(super) fn place(&self, row: usize, column: usize) -> usize {
        if self.is_by_column { column * self.shape[0] + row } else { row * self.shape[1] + column }
    }

    fn element(&self, place: usize) -> &[u8] {
        &self.bytes[place * self.size..][..self.size]
    }

    fn signed(&self, bits: u64) -> i64 {
        let unused = 64 - 8 * self.size;
        (bits << unused) as i64 >> unused
    }

    /// An element as a number. Text is NaN.
    pub(super) fn number(&self, place: usize) -> f64 {
        let bits = unsigned(self.element(place), self.is_big_endian);
        match (self.element, self.size) {
            (Element::Signed, _) => self.signed(bits) as f64,
            (Element::Unsigned, _) => bits as f64,
            (Element::Float, 4) => f32::from_bits(bits as u32).into(),
            (Element::Float, _) => f64::from_bits(bits),
            _ => f64::NAN,
        }
    }

    /// An element as a label, which keeps every digit of a long integer.
    pub(super) fn text(&self, place: usize) -> String {
        let bytes = self.element(place);
        let character = |unit: &[u8]| {
            char::from_u32(unsigned(unit, self.is_big_endian) as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
        };
        match self.element {
            Element::Signed => self.signed(unsigned(bytes, self.is_big_endian)).to_string(),
            Element::Unsigned => unsigned(bytes, self.is_big_endian).to_string(),
            Element::Float => Some(self.number(place))
                .filter(|number| !number.is_nan())
                .map_or_else(String::new, |number| number.to_string()),
            Element::Bytes => String::from_utf8_lossy(bytes).trim_end_matches('\0').to_owned(),
            Element::Unicode => bytes.chunks(4).map(character).take_while(|&c| c != '\0').collect(),
        }
    }

    /// The elements as sizes or positions.
    pub(super) fn indices(&self) -> Result<Vec<usize>, String> {
        let index = |place| Some(self.number(place)).filter(|&number| number >= 0.0 && number.fract() == 0.0);
        (0..self.len())
            .map(|place| Ok(index(place).ok_or("an index is negative, or no whole number")? as usize))
            .collect()
    }
}

/// The major and minor index and the place of each entry of a matrix in compressed rows or columns.
pub(super) fn compressed(starts: &[usize], minor: &[usize]) -> Result<Vec<(usize, usize, usize)>, String> {
    if !starts.is_sorted() || starts.last().is_some_and(|&end| end > minor.len()) {
        return Err("the offsets of the sparse matrix are damaged".into());
    }
    let rows = starts.windows(2).enumerate();
    Ok(rows.flat_map(|(major, span)| (span[0]..span[1]).map(move |place| (major, minor[place], place))).collect())
}
