//! What a sample of rows says about which two columns hold the ends of the edges.
//!
//! The first two columns are the ends in most files, so another pair needs clearly better evidence. Where the
//! evidence is close, or where the best pair is implausible, the user decides.

use super::rows::Row;
use crate::io::numbers::{is_number, number};
use std::collections::HashSet;

/// Fewer rows than this say nothing about columns of numbers, which share small values by chance.
const MIN_ROWS: usize = 4;
/// Below this affinity, two columns of numbers are no candidates for the ends.
const MIN_AFFINITY: f64 = 0.4;
/// The same after a column that counts the rows, which is seldom an end.
const MIN_AFFINITY_AFTER_COUNTER: f64 = 0.25;
/// A pair must have this many times the affinity of the first two columns to be their rival.
const RIVAL_RATIO: f64 = 3.0;
/// And this many times to win against a column that counts the rows.
const COUNTER_RATIO: f64 = 1.25;
/// Real networks have few loops, but a column of small weights often equals its neighbour. A tenth of loops
/// cancels a pair's affinity.
const LOOP_PENALTY: f64 = 10.0;
/// With this many rows, a column of weights would have made a loop by chance.
const ROWS_WITHOUT_LOOPS: usize = 50;

/// The outcome of weighing the pairs of columns.
pub(super) enum Verdict {
    /// The ends, and whether they have labels in common.
    Clear([usize; 2], bool),
    Close([usize; 2], [usize; 2]),
    /// The best pair, and why it cannot be the ends.
    Implausible([usize; 2], &'static str),
}

/// One column of the sample.
pub(super) struct Profile<'r> {
    pub(super) column: usize,
    cells: Vec<&'r str>,
    labels: HashSet<&'r str>,
    is_numeric: bool,
    /// Its values, if every cell is a whole number.
    integers: Option<Vec<i64>>,
}

impl<'r> Profile<'r> {
    pub(super) fn of(rows: &[&'r Row], column: usize) -> Self {
        let cells: Vec<&str> = rows.iter().map(|row| row.field(column)).collect();
        let labels: HashSet<&str> = cells.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let is_numeric = labels.iter().all(|label| is_number(label));
        let whole = |cell: &&str| number(cell).filter(|value| value.fract() == 0.0).map(|value| value as i64);
        Self { column, integers: cells.iter().map(whole).collect(), cells, labels, is_numeric }
    }

    pub(super) fn num_labels(&self) -> usize {
        self.labels.len()
    }

    pub(super) fn is_distinct(&self) -> bool {
        self.labels.len() == self.cells.len()
    }

    fn is_sorted(&self) -> bool {
        self.integers
            .as_ref()
            .map_or_else(|| self.cells.iter().map(|cell| number(cell)).is_sorted(), |values| values.is_sorted())
    }

    /// Whether the first `rows` count up from 0 or 1, and the rest go on rising.
    fn is_counter(&self, rows: usize) -> bool {
        let counts = |values: &Vec<i64>| {
            matches!(values[0], 0 | 1) && values.iter().take(rows).copied().eq((values[0]..).take(rows))
        };
        self.is_distinct() && self.is_sorted() && self.integers.as_ref().is_some_and(counts)
    }

    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        2 * self.labels.iter().filter(|label| test(label)).count() > self.labels.len()
    }

    /// The quartiles of the sample's later half, which comes from all over a large file.
    fn quartiles(&self) -> Option<[f64; 2]> {
        let mut values = self.integers.as_ref().filter(|values| !values.is_empty())?[self.cells.len() / 2..].to_vec();
        values.sort_unstable();
        Some([1, 3].map(|quarters| values[values.len() * quarters / 4] as f64))
    }
}

/// Two columns as the ends of the edges.
#[derive(Clone, Copy)]
pub(super) struct Pair<'p>(pub(super) &'p Profile<'p>, pub(super) &'p Profile<'p>);

impl Pair<'_> {
    fn columns(self) -> [usize; 2] {
        [self.0.column, self.1.column]
    }

    fn shared(self) -> usize {
        self.0.labels.intersection(&self.1.labels).count()
    }

    fn loop_share(self) -> f64 {
        let loops = self.0.cells.iter().zip(&self.1.cells).filter(|(a, b)| a == b && !a.is_empty()).count();
        loops as f64 / self.0.cells.len().max(1) as f64
    }

    /// How far the two columns draw on one set of labels, from 0 to 1. A sample of a large network repeats few
    /// labels, so there the overlap of the columns' middle halves counts too.
    fn affinity(self, is_whole: bool) -> f64 {
        let dice = 2.0 * self.shared() as f64 / (self.0.labels.len() + self.1.labels.len()).max(1) as f64;
        let overlap = |([a, b], [c, d]): ([f64; 2], [f64; 2])| (b.min(d) - a.max(c)) / (b.max(d) - a.min(c)).max(1.0);
        dice.max(self.0.quartiles().zip(self.1.quartiles()).filter(|_| !is_whole).map_or(0.0, overlap))
    }

    /// Whether the same end is the lower in all rows but one, as when a program lists each edge once.
    fn is_ordered(self) -> bool {
        self.0.integers.as_ref().zip(self.1.integers.as_ref()).is_some_and(|(a, b)| {
            let count = |order| a.iter().zip(b).filter(|(a, b)| a.cmp(b) == order).count();
            count(std::cmp::Ordering::Less).max(count(std::cmp::Ordering::Greater)) + 1 >= a.len()
        })
    }

    /// Why the columns can hardly be the ends.
    pub(super) fn flaw(self) -> Option<&'static str> {
        let either = |test: fn(&str) -> bool| self.0.mostly(test) || self.1.mostly(test);
        if self.0.cells.len() >= MIN_ROWS && self.loop_share() > 0.5 {
            Some("are equal in most rows")
        } else if either(is_date) {
            Some("hold dates")
        } else if self.shared() == 0 && either(super::fields::is_fraction) {
            Some("hold fractions and share no label")
        } else {
            None
        }
    }

    /// Whether these are columns of text that share a fifth of their labels. Two yes-or-no columns are not.
    fn shares_words(self) -> bool {
        let words = self.0.labels.intersection(&self.1.labels).filter(|label| !is_number(label)).count();
        let is_binary = self.0.labels.len().max(self.1.labels.len()) <= 2 && self.0.cells.len() > MIN_ROWS;
        words > 0
            && 5 * words >= self.0.labels.len().min(self.1.labels.len())
            && self.loop_share() < 0.5
            && !is_binary
            && self.flaw().is_none()
    }
}

/// Whether `text` starts like 2024-05-31 or 31/05/2024.
fn is_date(text: &str) -> bool {
    let day = text.split([' ', 'T']).next().unwrap_or_default();
    let lengths: Vec<usize> = day.split(['-', '/', '.']).map(str::len).collect();
    day.bytes().all(|byte| byte.is_ascii_digit() || b"-/.".contains(&byte))
        && matches!(lengths[..], [4, 2, 2] | [1 | 2, 1 | 2, 4])
}

/// Weighs the first two of `columns` against every other pair. Their first `leading` rows are consecutive.
pub(super) fn weigh(columns: &[Profile], leading: usize, is_whole: bool) -> Verdict {
    let [first, second, ..] = columns else { return Verdict::Clear([0, 1], false) };
    let (usual, rows) = (Pair(first, second), first.cells.len());
    let is_mixed = first.is_numeric && !second.is_numeric;
    let usual_affinity = if is_mixed || usual.flaw().is_some() { 0.0 } else { usual.affinity(is_whole) };
    let is_counter = first.is_counter(leading);
    let strength = |pair: Pair| pair.affinity(is_whole) * (1.0 - LOOP_PENALTY * pair.loop_share());
    let least = if is_counter { MIN_AFFINITY_AFTER_COUNTER } else { MIN_AFFINITY };
    let is_rival = |&(pair, is_adjacent): &(Pair, bool)| match (&pair.0.integers, &pair.1.integers) {
        (Some(_), Some(_)) => {
            is_adjacent
                && rows >= MIN_ROWS
                && pair.0.num_labels().min(pair.1.num_labels()) > 2
                && strength(pair) >= least
        }
        _ => pair.shares_words(),
    };
    let pairs = (0..columns.len())
        .flat_map(|a| (a + 1..columns.len()).map(move |b| (Pair(&columns[a], &columns[b]), b == a + 1)));
    let rivals = pairs.skip(1).filter(is_rival).map(|(pair, _)| pair);
    let stays = || match usual.flaw() {
        // Two columns leave no choice, and a list of lone nodes is all loops.
        Some(flaw) if columns.len() > 2 || usual.shared() == 0 => Verdict::Implausible(usual.columns(), flaw),
        _ => Verdict::Clear(usual.columns(), usual.shared() > 0 && !is_mixed),
    };
    let Some(rival) = rivals.min_by_key(|pair| std::cmp::Reverse(pair.shared())) else { return stays() };
    let (wins, is_close) = (Verdict::Clear(rival.columns(), true), Verdict::Close(usual.columns(), rival.columns()));
    let rival_affinity = rival.affinity(is_whole);
    let is_stronger = rival_affinity > RIVAL_RATIO * usual_affinity;
    if rival.0.integers.is_none() || rival.1.integers.is_none() {
        let has_more_labels = rival.shared() > usual.shared();
        return match usual_affinity == 0.0 || (is_counter && has_more_labels) {
            true => wins,
            false if is_stronger && has_more_labels => is_close,
            false => stays(),
        };
    }
    let is_star = first.num_labels() == 1 && second.is_distinct();
    let is_clean = rival.loop_share() == 0.0 && (rival.is_ordered() || rows >= ROWS_WITHOUT_LOOPS);
    if usual.flaw().is_some() {
        wins
    } else if is_counter && rival.0.column == second.column {
        // A path or a tree also counts up in its first column. An index starts at 0, beside sources that repeat.
        let is_index = first.cells[0] == "0" && second.is_sorted() && !second.is_distinct();
        let is_better = rival_affinity > COUNTER_RATIO * usual_affinity;
        match is_index || is_better {
            false if usual.is_ordered() && usual_affinity >= rival_affinity => stays(),
            true if is_clean || (is_stronger && rival.loop_share() == 0.0) => wins,
            _ => is_close,
        }
    } else if is_counter && rival_affinity > usual_affinity && !usual.is_ordered() {
        is_close
    } else if !is_stronger || is_star || (!first.is_numeric && !second.is_numeric && !first.is_distinct()) {
        stays()
    } else if is_clean && rows > MIN_ROWS && (first.is_sorted() || first.is_distinct()) {
        // The first column is a time, a layer or an id.
        wins
    } else {
        is_close
    }
}
