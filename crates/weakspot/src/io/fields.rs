//! Splitting a line of a table into fields.

use std::borrow::Cow;

/// What stands between the fields of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// Any run of spaces and tabs.
    Blanks,
    Byte(u8),
}

impl Separator {
    /// The first of tab, semicolon, comma and bar that most `lines` have outside quotes and braces.
    pub(super) fn detect<'a>(lines: impl Iterator<Item = &'a str>) -> Self {
        let sample: Vec<&str> = lines.take(200).collect();
        let splits = |line: &str, byte: u8| {
            let line = line.split(" {").next().unwrap_or(line).trim_ascii();
            line.split('"').step_by(2).any(|unquoted| unquoted.as_bytes().contains(&byte))
        };
        let is_usual = |&byte: &u8| 2 * sample.iter().filter(|line| splits(line, byte)).count() > sample.len();
        [b'\t', b';', b',', b'|'].into_iter().find(is_usual).map_or(Self::Blanks, Self::Byte)
    }

    /// Replaces `fields` by those of `line`, unquoted and without padding. A dictionary of
    /// attributes, as NetworkX writes after the two ends, is one field.
    pub(super) fn split<'a>(self, line: &'a str, fields: &mut Vec<Cow<'a, str>>) -> Result<(), &'static str> {
        fields.clear();
        let is_separator = |byte: u8| match self {
            Self::Blanks => byte == b' ' || byte == b'\t',
            Self::Byte(separator) => byte == separator,
        };
        let is_padding = |byte: u8| (byte == b' ' || byte == b'\t') && self != Self::Byte(byte);
        let mut rest = line;
        loop {
            rest = &rest[rest.bytes().take_while(|&byte| is_padding(byte)).count()..];
            if self == Self::Blanks && rest.is_empty() {
                return Ok(());
            }
            if self == Self::Blanks && fields.len() == 2 && rest.starts_with('{') {
                fields.push(rest.into());
                return Ok(());
            }
            let quoted = rest.strip_prefix('"').map(unquote).transpose()?;
            rest = quoted.as_ref().map_or(rest, |(_, after)| after);
            let end = rest.bytes().position(is_separator).unwrap_or(rest.len());
            let bare = rest[..end].trim_ascii_end();
            fields.push(match quoted {
                Some(_) if !bare.is_empty() => return Err("there is text after a closing quote"),
                Some((field, _)) => field,
                None => bare.into(),
            });
            if end == rest.len() {
                return Ok(());
            }
            rest = &rest[end + 1..];
        }
    }
}

/// Given the text after an opening quote, returns the field and the text after its closing quote.
fn unquote(text: &str) -> Result<(Cow<'_, str>, &str), &'static str> {
    let mut end = 0;
    loop {
        end += text[end..].find('"').ok_or("a quote is not closed on this line")?;
        if !text[end + 1..].starts_with('"') {
            let field = &text[..end];
            let field = if field.contains('"') { field.replace("\"\"", "\"").into() } else { field.into() };
            return Ok((field, &text[end + 1..]));
        }
        end += 2;
    }
}

/// Whether `line` starts with `#` or `%`.
pub(super) fn is_comment(line: &str) -> bool {
    line.trim_ascii_start().starts_with(['#', '%'])
}

/// Whether `field` is a number, with a decimal point or comma.
pub(super) fn is_number(field: &str) -> bool {
    field.parse::<f64>().is_ok() || field.replacen(',', ".", 1).parse::<f64>().is_ok()
}

/// `label` as the text of a CSV cell that a spreadsheet will not run as a formula.
///
/// It gains a leading apostrophe if it could be one. Readers of node lists remove it again.
pub fn spreadsheet_safe(label: &str) -> Cow<'_, str> {
    let start = label.trim_start_matches('\'');
    let is_negative_integer = || label.strip_prefix('-').and_then(crate::graph::canonical_number).is_some();
    if start.trim_start().starts_with(['=', '+', '-', '@']) && !is_negative_integer() || start.starts_with(['\t', '\r'])
    {
        format!("'{label}").into()
    } else {
        label.into()
    }
}

/// Undoes [`spreadsheet_safe`].
pub(super) fn without_guard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|label| spreadsheet_safe(label) == cell).unwrap_or(cell)
}
