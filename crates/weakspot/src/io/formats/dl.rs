//! UCINET's DL: a header of sizes, a layout and labels, then `data:`. Several matrices are read as one network.

use super::{applying, numbered_node};
use crate::graph::Interner;
use crate::io::limits::check_declared_nodes;
use crate::io::numbers::number;
use crate::io::source::Source;
use crate::io::table::MODES;
use crate::io::text::excerpt;
use crate::io::{DIRECTION_IGNORED, EdgeData, Parsed, ReadOptions};
use crate::{Node, Result};
use std::collections::HashMap;

/// The words of `line`, between blanks, commas and any of `marks`. Quotes keep a word whole.
fn words<'a>(line: &'a str, marks: &'a str) -> impl Iterator<Item = &'a str> {
    let is_gap = |c: char| c.is_whitespace() || c == ',' || marks.contains(c);
    let mut rest = line;
    std::iter::from_fn(move || {
        let text = rest.trim_start_matches(is_gap);
        let quoted = ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.split_once(quote));
        let word;
        (word, rest) = quoted.unwrap_or_else(|| text.split_at(text.find(is_gap).unwrap_or(text.len())));
        (!text.is_empty()).then_some(word)
    })
}

pub(in crate::io) fn is_dl(source: &Source) -> bool {
    let mut found = words(&source.text[..source.text.floor_char_boundary(200)], "=").map(str::to_ascii_lowercase);
    found.next().is_some_and(|word| word == "dl")
        && found.next().is_some_and(|word| ["n", "nr", "nc", "nm", "format"].contains(&&*word))
        && source.lines().any(|(_, line)| {
            words(line, "").any(|word| word.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("data:")))
        })
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Layout {
    #[default]
    Full,
    Upper,
    Lower,
    EdgeList,
    NodeList,
}

/// The rows or the columns.
#[derive(Default)]
struct Side<'a> {
    count: usize,
    labels: Vec<&'a str>,
    /// UCINET ignores the case of labels.
    places: HashMap<String, Node>,
    is_embedded: bool,
}

impl<'a> Side<'a> {
    fn add(&mut self, label: &'a str) -> Result<Node, String> {
        if self.labels.len() == self.count {
            return Err(format!("{} is one label more than the {} promised", excerpt(label), self.count));
        }
        self.labels.push(label);
        self.places.entry(label.to_lowercase()).or_insert(self.labels.len() as Node - 1);
        Ok(self.labels.len() as Node - 1)
    }

    fn node(&mut self, word: &'a str) -> Result<Node, String> {
        let known = || self.places.get(&word.to_lowercase()).copied();
        match self.is_embedded {
            true => known().map_or_else(|| self.add(word), Ok),
            false => numbered_node(word, self.count).or_else(|fault| known().ok_or(fault)),
        }
    }
}

#[derive(Default)]
struct Dl<'a> {
    layout: Layout,
    /// Only the first is used unless the rows and columns are different nodes.
    sides: [Side<'a>; 2],
    is_two_mode: bool,
    matrices: usize,
    lacks_diagonal: bool,
    edges: Vec<(Node, Node)>,
    data: EdgeData,
    /// The line being read.
    line: usize,
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let mut reader = Dl { matrices: 1, data: EdgeData::new(options), ..Dl::default() };
    let is_directed =
        reader.read(source).map_err(|cause| source.error((reader.line > 0).then_some(reader.line), cause))?;
    let Dl { sides, is_two_mode, edges, mut data, .. } = reader;
    data.default_to_unit_weights();
    let texts = |has_modes: bool| {
        let mut interner = Interner::new(0);
        for (side, mode) in sides.iter().zip(MODES).take(1 + usize::from(is_two_mode)) {
            for place in 0..side.count {
                let label = side.labels.get(place).map_or_else(|| (place + 1).to_string(), |&label| label.to_owned());
                let label = if has_modes { format!("{mode}{label}") } else { label };
                if interner.len() != interner.node(&label) as usize {
                    return Err(source.error(None, format!("two nodes have the label {}", excerpt(&label))));
                }
            }
        }
        Ok(interner.finish())
    };
    let labels = texts(false).or_else(|fault| if is_two_mode { texts(true) } else { Err(fault) })?;
    let notes = applying([
        (is_directed, DIRECTION_IGNORED),
        data.note(),
        (reader.matrices > 1, "the file's matrices were read as one network"),
    ]);
    Ok(Parsed::new(labels, edges, data, notes))
}

impl<'a> Dl<'a> {
    /// Reads the whole file, and says whether the network is directed.
    fn read(&mut self, source: &'a Source) -> Result<bool, String> {
        let mut lines = source.lines();
        let mut header = Vec::new();
        let first = loop {
            let (number, line) = lines.next().ok_or("there is no \"data:\"")?;
            let starts_word =
                |&at: &usize| line[..at].chars().next_back().is_none_or(|c| c.is_whitespace() || c == ',');
            let at = line.to_ascii_lowercase().find("data:").filter(starts_word);
            header.extend(words(&line[..at.unwrap_or(line.len())], "=:").map(|word| (number, word)));
            if let Some(at) = at {
                break (number, &line[at + "data:".len()..]);
            }
        };
        self.header(&header)?;
        let lines = std::iter::once(first).chain(lines);
        match self.layout {
            Layout::EdgeList | Layout::NodeList => self.lists(lines).map(|()| false),
            _ => self.matrices(lines.flat_map(|(number, line)| words(line, "").map(move |word| (number, word)))),
        }
    }

    fn header(&mut self, words: &[(usize, &'a str)]) -> Result<(), String> {
        let mut words = words.iter().copied().skip(1).peekable();
        let mut side = None;
        while let Some((line, word)) = words.next() {
            self.line = line;
            let keyword = word.to_ascii_lowercase();
            let mut value = || words.next().map_or_else(String::new, |(_, word)| word.to_ascii_lowercase());
            let size = |text: String| {
                text.parse::<usize>().map_err(|_| format!("{word} needs a number, not {}", excerpt(&text)))
            };
            match keyword.as_str() {
                "n" => {
                    let count = size(value())?;
                    self.sides.iter_mut().for_each(|side| side.count = count);
                }
                "nr" | "nc" => {
                    (self.sides[usize::from(keyword == "nc")].count, self.is_two_mode) = (size(value())?, true)
                }
                "nm" => self.matrices = size(value())?,
                "diagonal" => self.lacks_diagonal = value() == "absent",
                "format" => {
                    let name = value();
                    self.is_two_mode |= name.ends_with('2');
                    self.layout = match name.trim_end_matches(['1', '2']) {
                        "fullmatrix" | "full" | "fm" => Layout::Full,
                        "upperhalf" | "uh" => Layout::Upper,
                        "lowerhalf" | "lh" => Layout::Lower,
                        "edgelist" | "el" => Layout::EdgeList,
                        "nodelist" | "nl" => Layout::NodeList,
                        _ => return Err(format!("the DL layout {} is not read", excerpt(&name))),
                    };
                }
                "row" => side = Some(0),
                "col" | "column" => side = Some(1),
                "matrix" | "level" => side = Some(2),
                "labels" | "embedded" => {
                    let is_embedded = keyword == "embedded"
                        || words.next_if(|(_, word)| word.eq_ignore_ascii_case("embedded")).is_some();
                    match side.take() {
                        Some(2) => words.by_ref().take(self.matrices).for_each(drop),
                        Some(side) if is_embedded => self.sides[side].is_embedded = true,
                        None if is_embedded => self.sides.iter_mut().for_each(|side| side.is_embedded = true),
                        side => {
                            let side = &mut self.sides[side.unwrap_or(0)];
                            let labels: Vec<_> = words.by_ref().take(side.count).collect();
                            if labels.len() < side.count {
                                return Err(format!(
                                    "{} labels are promised, but {} were found",
                                    side.count,
                                    labels.len()
                                ));
                            }
                            labels.into_iter().try_for_each(|(_, label)| side.add(label).map(drop))?;
                        }
                    }
                }
                _ => return Err(format!("{} is no keyword of DL, or is one label too many", excerpt(word))),
            }
        }
        let [rows, columns] = &mut self.sides;
        // UCINET writes a square matrix with the same labels twice.
        if self.is_two_mode && rows.count == columns.count && !rows.labels.is_empty() && rows.labels == columns.labels {
            self.is_two_mode = false;
        }
        check_declared_nodes(rows.count.saturating_add(if self.is_two_mode { columns.count } else { 0 }))
    }

    fn column_side(&mut self) -> &mut Side<'a> {
        &mut self.sides[usize::from(self.is_two_mode)]
    }

    /// Adds an edge, unless its `weight` is 0.
    fn link(&mut self, row: Node, column: Node, weight: Option<&str>) -> Result<(), String> {
        if let Some(text) = weight {
            match number(text)
                .or((text == ".").then_some(0.0))
                .ok_or_else(|| format!("{} is not a number", excerpt(text)))?
            {
                0.0 => return Ok(()),
                value => self.data.set_weight(self.edges.len(), text, value == 1.0),
            }
        }
        self.edges.push((row, column + if self.is_two_mode { self.sides[0].count as Node } else { 0 }));
        Ok(())
    }

    fn lists(&mut self, lines: impl Iterator<Item = (usize, &'a str)>) -> Result<(), String> {
        // A `!` stands between two matrices.
        for (number, line) in lines.filter(|(_, line)| line.trim() != "!") {
            self.line = number;
            let mut words = words(line, "");
            let Some(row) = words.next().map(|word| self.sides[0].node(word)).transpose()? else { continue };
            while let Some(word) = words.next() {
                let column = self.column_side().node(word)?;
                let weight = if self.layout == Layout::EdgeList { words.next() } else { None };
                self.link(row, column, weight)?;
                if self.layout == Layout::EdgeList && words.next().is_some() {
                    return Err("an edge has two nodes and a value, but this line has more".into());
                }
            }
        }
        Ok(())
    }

    /// Reads each matrix, and says whether any is directed.
    fn matrices(&mut self, words: impl Iterator<Item = (usize, &'a str)>) -> Result<bool, String> {
        let (mut words, mut is_directed) = (words.filter(|&(_, word)| word != "!"), false);
        let mut next = |line: &mut usize| {
            words
                .next()
                .inspect(|&(number, _)| *line = number)
                .map(|(_, word)| word)
                .ok_or("the file ends before the matrix does")
        };
        let (rows, columns) = (self.sides[0].count, self.column_side().count);
        let has_cells = rows.min(columns) > 0
            && rows.max(columns) > usize::from(self.lacks_diagonal)
            && (self.layout == Layout::Full || rows.min(columns) > 1 || !self.lacks_diagonal);
        for _ in 0..if has_cells { self.matrices } else { 0 } {
            let (start, mut named) = (self.edges.len(), Vec::new());
            for _ in 0..if self.sides[1].is_embedded { columns } else { 0 } {
                let (word, side) = (next(&mut self.line)?, self.column_side());
                named.push(side.places.get(&word.to_lowercase()).copied().map_or_else(|| side.add(word), Ok)?);
            }
            for place in 0..rows {
                let row = if self.sides[0].is_embedded {
                    next(&mut self.line).map_err(String::from).and_then(|word| self.sides[0].node(word))?
                } else {
                    place as Node
                };
                let span = match self.layout {
                    Layout::Upper => place..columns,
                    Layout::Lower => 0..columns.min(place + 1),
                    _ => 0..columns,
                };
                let lacks_diagonal = self.lacks_diagonal;
                for column in span.filter(|&column| column != place || !lacks_diagonal) {
                    let value = next(&mut self.line)?;
                    self.link(row, named.get(column).copied().unwrap_or(column as Node), Some(value))?;
                }
            }
            is_directed |= self.data.drop_mirror_images(&mut self.edges, start);
        }
        next(&mut self.line).map_or(Ok(is_directed), |_| Err("there are more numbers than the matrix holds".into()))
    }
}
