//! The names that people give to the two ends of an edge.

/// Whole names, in lower case and without punctuation, in order of preference.
const END_NAMES: &[(&str, &str)] = &[
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "trg"),
    ("source", "destination"),
    ("origin", "destination"),
    ("nodea", "nodeb"),
    ("sourceid", "targetid"),
    ("fromid", "toid"),
    ("fromnode", "tonode"),
    ("fromnodeid", "tonodeid"),
    ("frombus", "tobus"),
    ("fbus", "tbus"),
    ("initnode", "termnode"),
    ("startid", "endid"),
];

/// Whole names that could also be labels.
const NUMBERED_END_NAMES: &[(&str, &str)] =
    &[("node1", "node2"), ("id1", "id2"), ("bus0", "bus1"), ("protein1", "protein2")];

/// Words in which two names differ, as do `from_stop_id` and `to_stop_id`.
const END_WORDS: &[(&str, &str)] = &[
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "tgt"),
    ("src", "dest"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("von", "nach"),
    ("quelle", "ziel"),
    ("origen", "destino"),
];

/// Such words that labels also have, as do `pump_a` and `pump_b`.
const WEAK_END_WORDS: &[(&str, &str)] = &[
    ("u", "v"),
    ("i", "j"),
    ("1", "2"),
    ("0", "1"),
    ("a", "b"),
    ("start", "end"),
    ("head", "tail"),
    ("parent", "child"),
    ("bait", "prey"),
    ("subject", "object"),
    ("row", "col"),
];

/// With one of these words, a column describes an end but does not name it.
const DETAILS: &[&str] = &[
    "time",
    "date",
    "year",
    "at",
    "lat",
    "lon",
    "lng",
    "long",
    "latitude",
    "longitude",
    "x",
    "y",
    "z",
    "type",
    "weight",
    "score",
    "value",
    "valid",
    "kv",
    "port",
    "unnamed",
];

/// With one of these words, it surely does.
const KEYS: &[&str] = &["id", "node", "bus", "vertex", "code"];

/// What the label of a row that sums the others is, in lower case and without punctuation.
const TOTALS: [&str; 10] =
    ["total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "totale", "totaal", "all"];

/// Whether a row with this `label` sums the others, as far as the word can tell.
pub(super) fn is_total(label: &str) -> bool {
    TOTALS.contains(&plain(label).as_str())
}

/// The names of wider tables are those of a matrix.
const MAX_COLUMNS: usize = 500;

pub(super) struct NamedEnds {
    pub(super) columns: [usize; 2],
    /// Whether the names are unlikely as labels.
    pub(super) is_sure: bool,
}

/// `name` in lower case, with only its letters and digits.
pub(super) fn plain(name: &str) -> String {
    name.chars().take(100).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The two of `names` that are most like those of an edge's ends.
pub(super) fn named_ends(names: &[impl AsRef<str>]) -> Option<NamedEnds> {
    all_named_ends(names).into_iter().next()
}

/// Every two of `names` that are like those of an edge's ends, the likeliest first.
pub(super) fn all_named_ends(names: &[impl AsRef<str>]) -> Vec<NamedEnds> {
    let names = &names[..names.len().min(MAX_COLUMNS)];
    let plain_names: Vec<String> = names.iter().map(|name| plain(name.as_ref())).collect();
    let column = |wanted: &str| plain_names.iter().position(|name| name == wanted);
    let whole = |pairs: &[(&str, &str)]| pairs.iter().filter_map(|(a, b)| Some([column(a)?, column(b)?])).collect();
    let words: Vec<Vec<String>> = names.iter().map(|name| words_of(name.as_ref())).collect();
    let tiers: [(Vec<[usize; 2]>, bool); 4] = [
        (whole(END_NAMES), true),
        (differing_in(END_WORDS, &words), true),
        (whole(NUMBERED_END_NAMES), false),
        (differing_in(WEAK_END_WORDS, &words), false),
    ];
    tiers
        .into_iter()
        .flat_map(|(pairs, is_sure)| pairs.into_iter().map(move |columns| NamedEnds { columns, is_sure }))
        .collect()
}

fn differing_in(pairs: &[(&str, &str)], names: &[Vec<String>]) -> Vec<[usize; 2]> {
    let has = |name: &[String], list: &[&str]| name.iter().any(|word| list.contains(&word.as_str()));
    let is_wordy = |name: &[String]| name.iter().any(|word| word.starts_with(char::is_alphabetic));
    let candidates = pairs.iter().flat_map(|&(a, b)| {
        names.iter().enumerate().filter_map(move |(first, name)| {
            let place = name.iter().rposition(|word| word == a)?;
            let partner = [&name[..place], &[b.to_owned()], &name[place + 1..]].concat();
            let could_name = is_wordy(name) && !has(name, DETAILS) && name[..] != ["a"];
            Some([first, could_name.then(|| names.iter().position(|other| *other == partner))??])
        })
    });
    let mut candidates: Vec<_> = candidates.collect();
    candidates.sort_by_key(|&[first, _]| !has(&names[first], KEYS));
    candidates
}

/// `FromStop_id2` as `from`, `stop`, `id` and `2`.
fn words_of(name: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for c in name.chars().take(100) {
        if c.is_alphanumeric() {
            let is_new = !previous.is_alphanumeric()
                || c.is_numeric() != previous.is_numeric()
                || (c.is_uppercase() && previous.is_lowercase());
            match words.last_mut() {
                Some(word) if !is_new => word.extend(c.to_lowercase()),
                _ => words.push(c.to_lowercase().collect()),
            }
        }
        previous = c;
    }
    words
}

/// The positions of the two of these column `names` that are most like those of an edge's ends, if any are.
///
/// ```
/// assert_eq!(weakspot::io::end_columns(&["line", "to_bus", "from_bus"]), Some([2, 1]));
/// ```
pub fn end_columns(names: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    named_ends(names).map(|ends| ends.columns)
}
