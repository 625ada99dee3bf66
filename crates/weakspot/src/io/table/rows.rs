//! A text as rows of fields.

use super::fields::{Separator, line_length};
use crate::io::ReadOptions;
use crate::io::source::Source;
use crate::{Error, Message, Result};
use std::borrow::Cow;

/// Decisions about a table rest on this many rows, or on as many as hold this many fields.
const TOP_ROWS: usize = 1000;
const TOP_FIELDS: usize = 200_000;

/// Wider tables are matrices, for which the first rows suffice.
const SPREAD_FIELDS: usize = 200;

pub(in crate::io) struct Table<'a> {
    pub(in crate::io) source: &'a Source,
    pub(in crate::io) separator: Separator,
    /// The first rows that are not comments, less their empty fields at the end.
    pub(in crate::io) top: Vec<Row<'a>>,
    /// Whether `top` has every row.
    pub(super) is_whole: bool,
    /// Rows from all over the rest of the text, since the first rows of a sorted file are not typical.
    pub(super) spread: Vec<Row<'a>>,
    /// The comments above the first row.
    pub(in crate::io) preamble: Vec<Row<'a>>,
    comment_marks: String,
    /// Whether fields are quoted with apostrophes.
    has_apostrophes: bool,
    /// Excel's `sep=;` takes the first line.
    first_line: usize,
}

/// A row that holds something.
#[derive(Clone, Default)]
pub(in crate::io) struct Row<'a> {
    /// The line on which it starts, from 1.
    pub(in crate::io) line: usize,
    pub(in crate::io) text: &'a str,
    pub(in crate::io) fields: Vec<Cow<'a, str>>,
    pub(in crate::io) is_comment: bool,
    /// Whether an empty row comes just before it.
    pub(in crate::io) follows_gap: bool,
    /// Why it could not be split. It is then one line long.
    pub(in crate::io) fault: Option<&'static str>,
}

impl Row<'_> {
    /// The field in `column`, or nothing if the row is shorter.
    pub(in crate::io) fn field(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    pub(in crate::io) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.fields.iter().map(|field| &**field).filter(|field| !field.is_empty())
    }

    /// The number of fields up to the last that holds something.
    pub(in crate::io) fn extent(&self) -> usize {
        self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
    }
}

impl<'a> Table<'a> {
    pub(in crate::io) fn new(source: &'a Source, options: &ReadOptions) -> Result<Self> {
        let comment_marks = options.comments.clone().unwrap_or_else(|| "#%".into());
        let declared = source.lines().next().and_then(|(number, line)| {
            let line = line.trim_matches([' ', '"']);
            let rest = line.strip_prefix("sep=").or_else(|| line.strip_prefix("SEP="))?;
            Some((number, rest.chars().next().filter(|c| c.is_ascii_punctuation() || *c == '\t')?))
        });
        let separator = match options.separator.or(declared.map(|(_, separator)| separator)) {
            _ if source.is_transcript => Separator::Byte(b'\t'),
            Some(' ') => Separator::Blanks,
            Some(given) if given.is_ascii() && !"\"\r\n".contains(given) => Separator::Byte(given as u8),
            Some(given) => return Err(Error::invalid(format!("{given:?} cannot be the separator"))),
            None => {
                let is_row = |line: &&str| !line.trim_ascii_start().starts_with(|c| comment_marks.contains(c));
                Separator::detect(source.lines().map(|(_, line)| line).filter(is_row))
            }
        };
        let first_line = declared.map_or(1, |(number, _)| number + 1);
        let (top, preamble) = (Vec::new(), Vec::new());
        let mut table = Self {
            source,
            separator,
            top,
            is_whole: true,
            spread: Vec::new(),
            has_apostrophes: false,
            preamble,
            comment_marks,
            first_line,
        };
        table.read_top();
        table.choose_quotes();
        table.read_spread();
        Ok(table)
    }

    /// Takes apostrophes as quotes if the rows then have fewer faults or fewer fields.
    fn choose_quotes(&mut self) {
        let disorder = |top: &[Row]| {
            (top.iter().filter(|row| row.fault.is_some()).count(), top.iter().map(|row| row.fields.len()).max())
        };
        let is_cut = |field: &Cow<str>| field.starts_with('\'') && !field.ends_with('\'');
        if !self.source.is_transcript && self.top.iter().any(|row| row.fields.iter().any(is_cut)) {
            let before = disorder(&self.top);
            self.has_apostrophes = true;
            self.read_top();
            if disorder(&self.top) >= before {
                self.has_apostrophes = false;
                self.read_top();
            }
        }
    }

    fn read_spread(&mut self) {
        let Some(last) = self.top.last().filter(|row| !self.is_whole && row.fields.len() < SPREAD_FIELDS) else {
            return;
        };
        let text = &self.source.text;
        let start = last.text.as_ptr().addr() - text.as_ptr().addr() + last.text.len();
        let (mut rows, mut next, width) = (self.rows_from(1), start, last.fields.len());
        for step in 0..TOP_ROWS {
            let from = next.max(start + (text.len() - start) / TOP_ROWS * step);
            let Some(length) = memchr::memchr(b'\n', &text.as_bytes()[from..]) else { break };
            let line = &text[from + length + 1..];
            (rows.rest, rows.next_line) = (&line[..line_length(line)], self.first_line);
            next = from + length + 1 + rows.rest.len();
            // A line that continues a quoted field is no row, and seldom has the shape of one.
            let row = rows.next().filter(|row| !row.is_comment && row.fault.is_none() && row.extent() == width);
            self.spread.extend(row.map(|row| row.clone()));
        }
    }

    fn read_top(&mut self) {
        (self.top, self.preamble, self.is_whole) = (Vec::new(), Vec::new(), true);
        let (mut rows, mut fields) = (self.rows_from(1), 0);
        while let Some(row) = rows.next() {
            if self.top.len() >= TOP_ROWS || (fields > TOP_FIELDS && self.top.len() > 5) {
                self.is_whole = false;
                return;
            }
            let kept = || Row { fields: row.fields[..row.extent()].to_vec(), ..*row };
            if !row.is_comment {
                fields += row.extent();
                self.top.push(kept());
            } else if self.top.is_empty() && self.preamble.len() < TOP_ROWS && row.fields.len() < TOP_ROWS {
                self.preamble.push(kept());
            }
        }
    }

    /// Semicolons suggest a country in which a point marks thousands.
    pub(in crate::io) fn has_semicolons(&self) -> bool {
        self.separator == Separator::Byte(b';')
    }

    /// The rows that start on `line` or later.
    pub(in crate::io) fn rows_from(&self, line: usize) -> Rows<'a> {
        Rows {
            source: self.source,
            rest: &self.source.text,
            next_line: 1,
            first_line: line.max(self.first_line),
            separator: self.separator,
            has_apostrophes: self.has_apostrophes,
            is_comment_mark: std::array::from_fn(|byte| byte < 128 && self.comment_marks.contains(byte as u8 as char)),
            row: Row::default(),
        }
    }
}

/// Lends each row in turn, so that none needs memory of its own.
pub(in crate::io) struct Rows<'a> {
    source: &'a Source,
    rest: &'a str,
    next_line: usize,
    first_line: usize,
    separator: Separator,
    has_apostrophes: bool,
    is_comment_mark: [bool; 256],
    row: Row<'a>,
}

impl<'a> Rows<'a> {
    /// The next row, be it a comment or faulty.
    #[inline]
    pub(in crate::io) fn next(&mut self) -> Option<&mut Row<'a>> {
        let row = &mut self.row;
        row.follows_gap = false;
        while !self.rest.is_empty() {
            let first = self.rest.bytes().find(|&byte| byte != b' ' && byte != b'\t');
            row.is_comment = first.is_some_and(|byte| self.is_comment_mark[usize::from(byte)]);
            let within = if row.is_comment { &self.rest[..line_length(self.rest)] } else { self.rest };
            let split = match self.has_apostrophes {
                true => Ok(self.separator.split_at_apostrophes(within, &mut row.fields)),
                false => self.separator.split(within, &mut row.fields),
            };
            let length = split.unwrap_or_else(|_| line_length(self.rest));
            (row.line, row.text, row.fault) = (self.next_line, &self.rest[..length], split.err());
            self.rest = self.rest.get(length + 1..).unwrap_or_default();
            self.next_line += 1;
            if !self.source.is_transcript {
                self.next_line += row.text.bytes().filter(|&byte| byte == b'\n').count();
            }
            if row.line >= self.first_line {
                if row.fault.is_some() || row.fields.iter().any(|field| !field.is_empty()) {
                    return Some(row);
                }
                row.follows_gap = true;
            }
        }
        None
    }

    /// Gives `take` each row that is not a comment. Its fault, or the row's own, is an error on that line.
    pub(in crate::io) fn each(mut self, mut take: impl FnMut(&mut Row<'a>) -> Result<(), Message>) -> Result<()> {
        let source = self.source;
        while let Some(row) = self.next() {
            if !row.is_comment {
                let taken = row.fault.map_or_else(|| take(row), |fault| Err(fault.into()));
                taken.map_err(|cause| source.error(row.line, cause))?;
            }
        }
        Ok(())
    }
}
