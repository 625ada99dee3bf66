//! Matrix Market files, as specified by NIST. Node `i` has the label `i`, from 1.

use super::applying;
use crate::graph::{Texts, canonical_number};
use crate::io::limits::check_declared_nodes;
use crate::io::source::Source;
use crate::io::table::{MODES, is_comment, not_square};
use crate::io::text::excerpt;
use crate::io::{EdgeData, Parsed, ReadOptions};
use crate::{Labels, Node, Result};

/// Real files have one `%` or two, in either case.
pub(in crate::io) fn has_banner(source: &Source) -> bool {
    let first = source.lines().next().unwrap_or_default().1;
    let name = first.trim_ascii_start().strip_prefix('%').map(|rest| rest.trim_start_matches(['%', ' ']));
    name.and_then(|name| name.get(..12)).is_some_and(|name| name.eq_ignore_ascii_case("matrixmarket"))
}

/// Whether the first line could be the sizes of a square matrix that has lost its banner.
pub(in crate::io) fn starts_with_sizes(source: &Source) -> bool {
    let is_named = source.is_named(&["mtx"]);
    let is_likely = |[rows, columns, entries]: [usize; 3]| is_named || (rows == columns && entries > 1);
    declared_size(source, false).is_ok_and(|(_, sizes)| is_likely(sizes))
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let is_two_mode = options.two_mode;
    let banner = source.lines().next().filter(|_| has_banner(source)).map(|(_, line)| line.to_lowercase());
    let says = |word: &str| banner.iter().flat_map(|banner| banner.split_ascii_whitespace()).any(|found| found == word);
    let is_dense = says("array");
    let (size_line, [rows, columns, promised]) =
        if is_dense { dense_size(source)? } else { declared_size(source, says("pattern"))? };
    if rows != columns && !is_two_mode {
        return Err(source.error(size_line, not_square(rows, columns)));
    }
    let nodes = if is_two_mode { rows.saturating_add(columns) } else { rows };
    check_declared_nodes(nodes).map_err(|cause| source.error(size_line, cause))?;

    let body = Body { source, size_line, sizes: [rows, columns], options };
    let mut found = if is_dense {
        // A symmetric array holds its lower triangle, and a skew-symmetric one not even the diagonal.
        let first_row = |column| if says("general") { 0 } else { column + usize::from(says("skew-symmetric")) };
        body.dense((0..columns).flat_map(|column| (first_row(column)..rows).map(move |row| (row, column))))?
    } else {
        body.coordinates(promised)?
    };
    let mut labels = Labels::numbered(rows);
    if is_two_mode {
        if banner.is_some() && !says("general") {
            if rows != columns {
                return Err(
                    source.error(size_line, format!("a symmetric matrix is square, but this is {rows} by {columns}"))
                );
            }
            found.data.add_mirror_images(&mut found.edges);
        }
        let mut texts = Texts::default();
        for (mode, count) in MODES.into_iter().zip([rows, columns]) {
            (1..=count).for_each(|number| _ = texts.push(&format!("{mode}{number}")));
        }
        labels = Labels::of(texts);
        found.edges.iter_mut().for_each(|(_, column)| *column += rows as Node);
    } else if is_dense {
        found.data.drop_mirror_images(&mut found.edges, 0);
    }
    let notes = applying([
        (says("general") && !is_two_mode, "the matrix is not declared symmetric; direction was ignored"),
        found.data.note_or("the entries' values were ignored"),
        (found.zeros > 0, &format!("entries with the value 0, read as edges like the others: {}", found.zeros)),
    ]);
    Ok(Parsed::new(labels, found.edges, found.data, notes))
}

/// The lines below the sizes.
struct Body<'a> {
    source: &'a Source,
    size_line: usize,
    sizes: [usize; 2],
    options: &'a ReadOptions,
}

#[derive(Default)]
struct Entries {
    edges: Vec<(Node, Node)>,
    data: EdgeData,
    zeros: usize,
}

impl Entries {
    fn weigh_last(&mut self, value: &str, imaginary: Option<&str>) {
        self.data.set(self.edges.len() - 1, "weight", value);
        imaginary.inspect(|value| self.data.set(self.edges.len() - 1, "imaginary", value));
    }
}

impl Body<'_> {
    fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.source.lines().filter(|&(number, line)| number > self.size_line && !is_comment(line))
    }

    fn coordinates(&self, promised: usize) -> Result<Entries> {
        let Self { source, size_line, sizes, options } = *self;
        let mut found = Entries {
            edges: Vec::with_capacity(promised.min(source.text.len() / 4)),
            data: EdgeData::new(options),
            zeros: 0,
        };
        for (number, line) in self.lines() {
            if found.edges.len() == promised {
                let cause = format!("there are more entries than the {promised} promised on line {size_line}");
                return Err(source.error(number, cause));
            }
            if let Some(edge) = plain_entry(line, sizes[0].min(sizes[1])) {
                found.edges.push(edge);
                continue;
            }
            let mut words = line.split_ascii_whitespace();
            let mut end = |size: usize| match words.next().and_then(|word| word.parse::<usize>().ok()) {
                Some(index) if (1..=size).contains(&index) => Ok(index as Node - 1),
                Some(index) => Err(source.error(number, format!("node {index} is outside 1 to {size}"))),
                None => Err(source.error(number, format!("expected two node numbers, found {}", excerpt(line)))),
            };
            found.edges.push((end(sizes[0])?, end(sizes[1])?));
            let is_zero = is_zero(words.clone()).map_err(|cause| source.error(number, cause))?;
            words.next().inspect(|value| found.weigh_last(value, words.next()));
            found.zeros += usize::from(is_zero == Some(true));
        }
        if found.edges.len() < promised {
            let cause = format!("{promised} entries are promised, but {} were found", found.edges.len());
            return Err(source.error(size_line, cause));
        }
        Ok(found)
    }

    /// One line for each of `cells`, which is an edge unless it is zero.
    fn dense(&self, mut cells: impl Iterator<Item = (usize, usize)>) -> Result<Entries> {
        let mut found = Entries { data: EdgeData::new(self.options), ..Entries::default() };
        for (number, line) in self.lines() {
            let fault = |cause| self.source.error(number, cause);
            let (row, column) =
                cells.next().ok_or_else(|| fault("there are more entries than the matrix holds".into()))?;
            if is_zero(line.split_ascii_whitespace()).map_err(fault)? == Some(false) {
                found.edges.push((row as Node, column as Node));
                let mut words = line.split_ascii_whitespace();
                words.next().inspect(|value| found.weigh_last(value, words.next()));
            }
        }
        cells
            .next()
            .map_or(Ok(found), |_| Err(self.source.error(self.size_line, "the file ends before the matrix does")))
    }
}

/// Whether an entry's value, real or complex, is zero. `None` if it has none.
fn is_zero<'a>(mut words: impl Iterator<Item = &'a str>) -> Result<Option<bool>, String> {
    words.try_fold(None, |is_zero, word| {
        let value: f64 = word.parse().map_err(|_| format!("{} is not a number", excerpt(word)))?;
        Ok(Some(is_zero.unwrap_or(true) && value == 0.0))
    })
}

fn dense_size(source: &Source) -> Result<(usize, [usize; 3])> {
    let (number, line) = source.lines().find(|(_, line)| !is_comment(line)).unwrap_or((1, ""));
    match line.split_ascii_whitespace().map(|word| word.parse().ok()).collect::<Option<Vec<usize>>>().as_deref() {
        Some(&[rows, columns]) => Ok((number, [rows, columns, 0])),
        _ => Err(source.error(number, format!("expected rows and columns, found {}", excerpt(line)))),
    }
}

/// The usual entry, two numbers in range with one space between, read faster than the general kind.
#[inline]
fn plain_entry(line: &str, rows: usize) -> Option<(Node, Node)> {
    let space = line.bytes().position(|byte| byte == b' ')?;
    let node = |word| canonical_number(word).filter(|index| (1..=rows).contains(index)).map(|index| index as Node - 1);
    Some((node(&line[..space])?, node(&line[space + 1..])?))
}

/// The size line and its three numbers. Network Repository puts it in a comment.
fn declared_size(source: &Source, is_pattern: bool) -> Result<(usize, [usize; 3])> {
    let three_numbers = |(number, line): (usize, &str)| {
        let words = line.trim_start_matches(['%', ' ']).split_ascii_whitespace();
        let numbers: Vec<usize> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
        Some((number, numbers.try_into().ok()?))
    };
    let Some((number, line)) = source.lines().find(|(_, line)| !is_comment(line)) else {
        return Err(source.error(None, "the file ends before the line that gives the matrix's size"));
    };
    let in_comment = || source.lines().take_while(|(_, line)| is_comment(line)).filter_map(three_numbers).last();
    three_numbers((number, line))
        .or_else(|| in_comment().filter(|_| is_pattern))
        .ok_or_else(|| source.error(number, format!("expected rows, columns and entries, found {}", excerpt(line))))
}
