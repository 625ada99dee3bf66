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
    let names = &names[..names.len().min(MAX_COLUMNS)];
    let plain_names: Vec<String> = names.iter().map(|name| plain(name.as_ref())).collect();
    let column = |wanted: &str| plain_names.iter().position(|name| name == wanted);
    let whole = |pairs: &[(&str, &str)]| pairs.iter().find_map(|(a, b)| Some([column(a)?, column(b)?]));
    let words: Vec<Vec<String>> = names.iter().map(|name| words_of(name.as_ref())).collect();
    let sure = |columns| NamedEnds { columns, is_sure: true };
    let unsure = || whole(NUMBERED_END_NAMES).or_else(|| differing_in(WEAK_END_WORDS, &words));
    whole(END_NAMES)
        .or_else(|| differing_in(END_WORDS, &words))
        .map(sure)
        .or_else(|| unsure().map(|columns| NamedEnds { columns, is_sure: false }))
}

fn differing_in(pairs: &[(&str, &str)], names: &[Vec<String>]) -> Option<[usize; 2]> {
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
    candidates.min_by_key(|&[first, _]| !has(&names[first], KEYS))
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
