//! A binary table as tab-separated text, so that one reader finds the headers and columns of all tables.

use crate::io::limits::check_unpacked;
use std::fmt::{Display, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(in crate::io) struct Transcript {
    pub(in crate::io) text: String,
    packed: u64,
    row: usize,
    column: usize,
}

impl Transcript {
    /// For a file of `packed` bytes.
    pub(in crate::io) fn new(packed: usize) -> Self {
        Self { text: String::new(), packed: packed as u64, row: 0, column: 0 }
    }

    /// Adds a cell, which comes after all those before.
    pub(in crate::io) fn text(&mut self, row: usize, column: usize, text: &str) -> Result<(), String> {
        self.move_to(row, column, text.len())?;
        self.text.push('"');
        for character in text.chars() {
            self.text.push(character);
            self.text.extend((character == '"').then_some('"'));
        }
        self.text.push('"');
        Ok(())
    }

    /// A whole float is written without a point, since pandas turns a column with a gap into floats.
    pub(in crate::io) fn number(&mut self, row: usize, column: usize, number: impl Display) -> Result<(), String> {
        self.move_to(row, column, 0)?;
        write!(self.text, "{number}").map_err(|cause| cause.to_string())
    }

    fn move_to(&mut self, row: usize, column: usize, length: usize) -> Result<(), String> {
        if (row, column) < (self.row, self.column) {
            return Err(format!("the cells of row {} are out of order", row + 1));
        }
        let (rows, columns) = (row - self.row, column - if row > self.row { 0 } else { self.column });
        let more = rows + columns + length;
        check_unpacked((self.text.len() + more) as u64, self.packed)?;
        self.text.try_reserve(more + 400).map_err(|_| "there is not enough memory to unpack it".to_owned())?;
        self.text.extend(std::iter::repeat_n('\n', rows).chain(std::iter::repeat_n('\t', columns)));
        (self.row, self.column) = (row, column);
        Ok(())
    }
}

/// Runs another crate's decoder, which may panic on a damaged file.
pub(super) fn guarded(name: &str, decode: impl FnOnce() -> Result<String, String>) -> Result<String, String> {
    catch_unwind(AssertUnwindSafe(decode)).unwrap_or_else(|_| Err(format!("the {name} data is damaged")))
}
