//! The order in a result that was saved as GraphML or GEXF, where it is the attribute `rank`.

use crate::io::formats::{gexf, graphml, xml};
use crate::io::source::Source;
use crate::io::text::excerpt;
use crate::io::{Attributes, Parsed, ReadOptions};
use crate::{Node, Result};

/// The labels of the ranked nodes, in order. `None` if `source` is no such file.
pub(super) fn ranked_nodes(source: &Source, find: &impl Fn(&str) -> Option<Node>) -> Result<Option<Vec<String>>> {
    let Some(parsed) = parse(source)? else { return Ok(None) };
    let order = order(source, parsed.attributes.clone(), parsed.labels.len(), "node")?;
    Ok(Some(order.into_iter().map(|node| label(&parsed, node as Node, find)).collect()))
}

/// [`ranked_nodes`] for the ends of the ranked edges.
pub(super) fn ranked_edges(
    source: &Source,
    find: &impl Fn(&str) -> Option<Node>,
) -> Result<Option<Vec<(String, String)>>> {
    let Some(parsed) = parse(source)? else { return Ok(None) };
    let order = order(source, parsed.edge_data.attributes.clone(), parsed.edges.len(), "edge")?;
    let ends = order.into_iter().map(|edge| parsed.edges[edge]);
    Ok(Some(ends.map(|(a, b)| (label(&parsed, a, find), label(&parsed, b, find))).collect()))
}

fn parse(source: &Source) -> Result<Option<Parsed>> {
    let options = ReadOptions { keep_links: true, ..ReadOptions::default() };
    match xml::root_name(source.text.trim_ascii_start()).as_deref() {
        Some("graphml") => graphml::parse(source, &options).map(Some),
        Some("gexf") => gexf::parse(source, &options).map(Some),
        _ => Ok(None),
    }
}

/// The places of those of the `count` nodes or edges that have a rank, by rank.
fn order(source: &Source, mut attributes: Attributes, count: usize, noun: &str) -> Result<Vec<usize>> {
    attributes.len = count;
    let ranks =
        attributes.values("rank").ok_or_else(|| source.error(None, format!("no {noun} has the attribute \"rank\"")))?;
    let mut ranked = Vec::new();
    for (place, text) in ranks.into_iter().enumerate().filter_map(|(place, text)| Some((place, text?))) {
        let rank: f64 =
            text.parse().map_err(|_| source.error(None, format!("the rank {} is not a number", excerpt(text))))?;
        // Editors fill in a missing number with NaN.
        ranked.extend((!rank.is_nan()).then_some((rank, place)));
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    match ranked.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(pair) => Err(source.error(None, format!("two {noun}s have the rank {}", pair[0].0))),
        None => Ok(ranked.into_iter().map(|(_, place)| place).collect()),
    }
}

/// The label of `node`, with the control characters that the writer had to replace by their symbols.
fn label(parsed: &Parsed, node: Node, find: &impl Fn(&str) -> Option<Node>) -> String {
    let id = parsed.labels.get(node);
    let control = |c: char| if ('␀'..='␟').contains(&c) { char::from(c as u32 as u8) } else { c };
    if find(&id).is_some() { id.into_owned() } else { id.chars().map(control).collect() }
}
