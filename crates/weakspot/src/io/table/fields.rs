//! Splitting a row of a table into fields.

use crate::io::limits::MAX_FIELDS;
use crate::io::numbers::number;
use std::borrow::Cow;

/// Apostrophes searched for the one that closes a field, which keeps the time linear.
const MAX_APOSTROPHES: usize = 100;

/// What stands between the fields of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::io) enum Separator {
    /// Any run of spaces and tabs.
    Blanks,
    Byte(u8),
}

impl Separator {
    /// Replaces `fields` by those of the first row of `text`, unquoted and without padding, and returns
    /// the row's length up to its line break. Only inside quotes may a row go past a line break.
    ///
    /// As NetworkX writes them, a tuple is one field, and so is a dictionary of attributes.
    #[inline]
    pub(in crate::io) fn split<'a>(self, text: &'a str, fields: &mut Vec<Cow<'a, str>>) -> Result<usize, &'static str> {
        fields.clear();
        let (bytes, mut at) = (text.as_bytes(), 0);
        let is_blanks = self == Self::Blanks;
        let [one, other] = match self {
            Self::Blanks => [b' ', b'\t'],
            Self::Byte(separator) => [separator; 2],
        };
        let is_padding = |byte: u8| matches!(byte, b' ' | b'\t' | b'\r') && (is_blanks || byte != one);
        let field_end = |from: usize| {
            let length = bytes[from..].iter().position(|&byte| byte == one || byte == other || byte == b'\n');
            length.map_or(bytes.len(), |length| from + length)
        };
        loop {
            at += bytes[at..].iter().take_while(|&&byte| is_padding(byte)).count();
            let end = match bytes.get(at) {
                None | Some(b'\n') if is_blanks => return Ok(at),
                Some(b'"') => {
                    let closed = |escape| {
                        let (field, length) = unquote(&text[at + 1..], escape).ok_or("a quote is not closed")?;
                        let end = field_end(at + 1 + length);
                        let is_last = text[at + 1 + length..end].trim().is_empty();
                        if is_last { Ok((field, end)) } else { Err("there is text after a closing quote") }
                    };
                    // R writes a quote inside quotes with a backslash, unless asked for CSV.
                    let (field, end) = closed(b'"').or_else(|fault| closed(b'\\').map_err(|_| fault))?;
                    fields.push(field);
                    end
                }
                first => {
                    let end = match first {
                        Some(b'{')
                            if !fields.is_empty()
                                && is_dictionary(&text[at..])
                                && (is_blanks || one == b',' && ends_line(&text[at..])) =>
                        {
                            at + line_length(&text[at..])
                        }
                        Some(b'(') if is_blanks || one == b',' => field_end(at + tuple_length(&text[at..])),
                        _ => field_end(at),
                    };
                    fields.push(without_padding(&text[at..end]).into());
                    end
                }
            };
            if bytes.get(end).is_none_or(|&byte| byte == b'\n') {
                return Ok(end);
            }
            if fields.len() >= MAX_FIELDS {
                return Err("the row has more fields than the limit of 4,000,000");
            }
            at = end + 1;
        }
    }

    /// [`Separator::split`] for a line whose fields may be in apostrophes. One closes only before a separator.
    pub(in crate::io) fn split_at_apostrophes<'a>(self, text: &'a str, fields: &mut Vec<Cow<'a, str>>) -> usize {
        let is_separator = |c: char| match self {
            Self::Blanks => c == ' ' || c == '\t',
            Self::Byte(byte) => c == char::from(byte),
        };
        let length = line_length(text);
        let mut rest = Some(text[..length].trim_end_matches('\r'));
        fields.clear();
        while let Some(line) = rest.filter(|_| fields.len() < MAX_FIELDS) {
            let line = line.trim_start_matches(|c| c == ' ' || (c == '\t' && self == Self::Blanks));
            let closes = |&(at, _): &(usize, &str)| {
                at > 0 && line[at + 1..].chars().find(|&c| c != ' ' || is_separator(c)).is_none_or(is_separator)
            };
            let close =
                line.starts_with('\'').then(|| line.match_indices('\'').take(MAX_APOSTROPHES).find(closes)).flatten();
            let end = close.map_or_else(|| line.find(is_separator).unwrap_or(line.len()), |(at, _)| at + 1);
            fields.push(if close.is_some() {
                line[1..end - 1].replace("''", "'").into()
            } else {
                line[..end].trim().into()
            });
            rest = line[end..].split_once(is_separator).map(|(_, after)| after);
        }
        length
    }
}

pub(super) fn line_length(text: &str) -> usize {
    memchr::memchr(b'\n', text.as_bytes()).unwrap_or(text.len())
}

pub(super) fn is_dictionary(text: &str) -> bool {
    ["{}", "{'", "{\""].iter().any(|start| text.starts_with(start))
}

/// Whether the dictionary at the start of `text` is the last field of its line.
fn ends_line(text: &str) -> bool {
    let line = text[..line_length(text)].trim_end();
    line.ends_with('}') && !line.contains("},{")
}

/// The length of `(1, 2)` at the start of `text`, or 0.
fn tuple_length(text: &str) -> usize {
    let end = text.bytes().take(200).position(|byte| byte == b')' || byte == b'\n').unwrap_or(0);
    if text[end..].starts_with(')') && text[..end].contains(", ") { end } else { 0 }
}

#[inline]
fn without_padding(field: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    if is_plain(field.as_bytes().first()) && is_plain(field.as_bytes().last()) { field } else { field.trim() }
}

/// Given the text after an opening quote, returns the field and its length with the closing quote.
fn unquote(text: &str, escape: u8) -> Option<(Cow<'_, str>, usize)> {
    let (bytes, mut end, mut is_plain) = (text.as_bytes(), 0, true);
    loop {
        end += memchr::memchr3(b'"', escape, b'\r', &bytes[end..])?;
        match (bytes[end], bytes.get(end + 1)) {
            (found, Some(b'"')) if found == escape => end += 2,
            (b'"', _) => break,
            _ => end += 1,
        }
        is_plain = false;
    }
    let escaped = if escape == b'"' { "\"\"" } else { "\\\"" };
    let field = &text[..end];
    Some((if is_plain { field.into() } else { field.replace(escaped, "\"").replace("\r\n", "\n").into() }, end + 1))
}

/// Whether `line` starts with `#` or `%`.
pub(in crate::io) fn is_comment(line: &str) -> bool {
    line.trim_ascii_start().starts_with(['#', '%'])
}

pub(super) fn is_fraction(field: &str) -> bool {
    number(field).is_some_and(|number| number.fract().abs() > 0.0)
}
