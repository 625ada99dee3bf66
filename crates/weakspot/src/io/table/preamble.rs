//! What SNAP, KONECT and Network Repository say in the comments above an edge list.

use super::rows::Table;
use crate::Message;
use crate::io::DIRECTION_IGNORED;

fn words<'a>(table: &'a Table) -> impl Iterator<Item = Vec<String>> + 'a {
    let split = |text: &str| {
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
    };
    table.preamble.iter().take(20).map(move |comment| split(comment.text))
}

/// KONECT numbers each side of a `bip` network from 1.
pub(super) fn says_two_mode(table: &Table) -> bool {
    words(table).next().is_some_and(|words| words.first().is_some_and(|word| word == "bip"))
}

/// Notes on direction, and on a file that has fewer `edges` than it says.
pub(super) fn notes(table: &Table, edges: usize) -> impl Iterator<Item = Message> {
    let is_konect = words(table)
        .next()
        .is_some_and(|words| words.first().is_some_and(|word| ["sym", "asym", "bip"].contains(&&**word)));
    let says = |wanted: &[&str]| words(table).flatten().any(|word| wanted.contains(&word.as_str()));
    let is_directed = says(&["asym", "directed"]) && !says(&["undirected"]);
    let declared = words(table).enumerate().find_map(|(index, words)| match &words[..] {
        [count, _, _] if is_konect && index == 1 => count.parse::<usize>().ok(),
        [nodes, _, edges, count] if nodes == "nodes" && edges == "edges" => count.parse().ok(),
        _ => None,
    });
    let shortfall = declared.filter(|&declared| declared > edges);
    let shortfall = shortfall.map(|declared| {
        format!("the comments promise {declared} edges, but {edges} were found; the file may be cut short").into()
    });
    is_directed.then(|| DIRECTION_IGNORED.into()).into_iter().chain(shortfall)
}
