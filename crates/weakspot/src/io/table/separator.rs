//! Finding what separates a table's fields.

use super::fields::Separator;
use crate::io::column_names::named_ends;
use crate::io::numbers::is_number;

/// In order of preference: a comma is the likeliest to be part of a label or a number.
const CANDIDATES: [u8; 4] = [b'\t', b';', b',', b'|'];

/// These occur in labels so often that only a header can show them to be separators.
const RARE_CANDIDATES: [u8; 3] = [b'#', b'~', b'^'];

const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES_OF_A_LINE: usize = 4096;

/// A header is looked for this far down, below any title.
pub(in crate::io) const HEADER_SEARCH_ROWS: usize = 30;

impl Separator {
    /// The separator that makes a line near the top a header of edges; or else the first candidate
    /// that most lines have outside quotes; or else blanks.
    pub(in crate::io) fn detect<'a>(lines: impl Iterator<Item = &'a str>) -> Self {
        let start = |line: &'a str| &line[..line.floor_char_boundary(SAMPLE_BYTES_OF_A_LINE)];
        let lines: Vec<&str> = lines.take(SAMPLE_LINES).map(start).collect();
        let bare = outside_quotes(&lines);
        let is_usual = |byte: u8, lines: &[String], share: usize| {
            share * lines.iter().filter(|line| line.trim_ascii().as_bytes().contains(&byte)).count() > lines.len()
        };
        let mut fields = Vec::new();
        for (index, line) in lines.iter().enumerate().take(HEADER_SEARCH_ROWS) {
            for byte in CANDIDATES.into_iter().chain(RARE_CANDIDATES) {
                let is_header = Self::Byte(byte).split(line, &mut fields).is_ok() && named_ends(&fields).is_some();
                if is_header && is_usual(byte, &bare[index..], 2) {
                    return Self::Byte(byte);
                }
            }
        }
        // Titles have no separator, and nor have the lone nodes of an adjacency list.
        let titles = bare.iter().take_while(|line| !line.bytes().any(|byte| CANDIDATES.contains(&byte))).count();
        let is_word = |line: &&String| !line.trim_ascii().contains([' ', '\t', ';', ',', '|']);
        let below_titles = &bare[if titles <= 5 && titles + 1 < bare.len() { titles } else { 0 }..];
        let telling: Vec<String> = below_titles.iter().filter(|line| !is_word(line)).cloned().collect();
        let found = CANDIDATES.into_iter().find(|&byte| is_usual(byte, &telling, 2));
        found.filter(|&byte| !splits_blank_separated_numbers(byte, &telling)).map_or(Self::Blanks, Self::Byte)
    }
}

/// The lines less what is quoted, and less the tuples and dictionaries of NetworkX.
fn outside_quotes(lines: &[&str]) -> Vec<String> {
    let mut is_quoted = false;
    let bare = |line: &&str| {
        let line = line.split(" {").next().unwrap_or(line).split("{'").next().unwrap_or(line);
        let (has_tuples, mut in_tuple, mut previous) = (line.starts_with('(') && line.contains(')'), false, ' ');
        let is_kept = |&c: &char| {
            // A quote opens only at the start of a field, so that 5" is no quote.
            is_quoted ^= c == '"' && (is_quoted || " \t;,|\"".contains(previous));
            in_tuple = has_tuples && (c == '(' || (in_tuple && c != ')'));
            previous = c;
            c == '"' || !(is_quoted || in_tuple)
        };
        line.chars().filter(is_kept).collect()
    };
    lines.iter().map(bare).collect()
}

/// Whether the lines are like `1 2 0,5` or `a b 0,5`, or have a tab only before the weight.
fn splits_blank_separated_numbers(byte: u8, lines: &[String]) -> bool {
    lines.iter().all(|line| {
        let first = line.split(char::from(byte)).next().unwrap_or_default();
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        let is_weight = |word: &&str| is_number(word);
        let has_decimal_comma = byte == b',' && words.len() > 2 && !words[..2].concat().contains(',');
        (first.trim().contains(' ') && words.iter().all(is_weight))
            || (has_decimal_comma && words[2..].iter().all(is_weight))
    })
}
