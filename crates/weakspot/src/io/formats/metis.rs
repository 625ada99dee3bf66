//! METIS graphs, after section 4.1.1 of its manual: line `i` lists the neighbours of node `i`, from 1.

use super::{applying, numbered_node};
use crate::io::ReadOptions;
use crate::io::limits::check_declared_nodes;
use crate::io::links::is_symmetric;
use crate::io::source::Source;
use crate::io::text::excerpt;
use crate::io::{Attributes, EdgeData, Parsed};
use crate::{Labels, Node, Result};

struct Header {
    line: usize,
    nodes: usize,
    edges: usize,
    has_sizes: bool,
    node_weights: usize,
    has_edge_weights: bool,
}

fn is_comment(line: &str) -> bool {
    line.trim_ascii_start().starts_with('%')
}

fn header(source: &Source) -> Result<Header> {
    let (line, text) = source.lines().find(|(_, line)| !is_comment(line)).unwrap_or_default();
    let numbers: Option<Vec<usize>> = text.split_ascii_whitespace().take(5).map(|word| word.parse().ok()).collect();
    let (nodes, edges, flags, weights) = match numbers.as_deref() {
        Some(&[nodes, edges]) => (nodes, edges, 0, 0),
        Some(&[nodes, edges, flags @ (0 | 1 | 10 | 11 | 100 | 101 | 110 | 111), ref rest @ ..]) if rest.len() < 2 => {
            (nodes, edges, flags, rest.first().map_or(1, |&count| count.max(1)))
        }
        _ => {
            return Err(
                source.error(line.max(1), format!("expected the numbers of nodes and edges, found {}", excerpt(text)))
            );
        }
    };
    let node_weights = if flags / 10 % 10 == 1 { weights } else { 0 };
    Ok(Header { line, nodes, edges, has_sizes: flags >= 100, node_weights, has_edge_weights: flags % 10 == 1 })
}

/// An edge list has this many by chance only if it is tiny.
const MIN_MUTUAL_PAIRS: usize = 6;

/// How many pairs of the first lines name each other, if no line names one that does not name it back.
fn mutual_pairs(source: &Source) -> Option<usize> {
    let header = header(source).ok()?;
    let (mut edges, mut data, mut attributes, mut rows) = (Vec::new(), EdgeData::default(), Attributes::default(), 0);
    for (_, line) in source.all_lines().skip(header.line).filter(|(_, line)| !is_comment(line)).take(1000) {
        row(&header, rows, line, &mut edges, &mut data, &mut attributes).ok()?;
        rows += 1;
    }
    edges.retain(|&(a, b)| b < rows && a != b);
    is_symmetric(&edges, |_| ()).then_some(edges.len() / 2)
}

/// Whether a file that does not parse was still meant as METIS: by its name and lines of differing length, or by
/// lines that name each other.
pub(in crate::io) fn is_meant(source: &Source) -> bool {
    let lengths = || {
        source
            .lines()
            .filter(|(_, line)| !is_comment(line))
            .take(1000)
            .map(|(_, line)| line.split_ascii_whitespace().count())
    };
    source.is_named(&["metis"])
        || mutual_pairs(source)
            .is_some_and(|pairs| pairs >= if source.is_named(&["graph"]) { 1 } else { MIN_MUTUAL_PAIRS })
        || (source.is_named(&["graph"])
            && header(source).is_ok()
            && (lengths().min() != lengths().max() || lengths().count() == 1))
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let header = header(source)?;
    let Header { nodes, edges: promised, .. } = header;
    check_declared_nodes(nodes).map_err(|cause| source.error(header.line, cause))?;
    let (mut edges, mut attributes, mut rows) = (Vec::new(), Attributes::default(), 0);
    let mut data = EdgeData::new(options);
    for (number, line) in source.all_lines().skip(header.line).filter(|(_, line)| !is_comment(line)) {
        let taken = if rows < nodes {
            row(&header, rows as Node, line, &mut edges, &mut data, &mut attributes)
        } else if line.trim_ascii().is_empty() {
            Ok(())
        } else {
            Err(format!("there are more lines than the {nodes} nodes promised"))
        };
        taken.map_err(|cause| source.error(number, cause))?;
        if edges.len() / 2 > promised {
            return Err(source.error(number, format!("there are more edges than the {promised} promised")));
        }
        rows += 1;
    }
    // A loop is listed once, where an edge is listed from both ends. Empty lines at the end are often lost.
    let loops = edges.iter().filter(|(a, b)| a == b).count();
    if ![edges.len(), edges.len() + loops].contains(&promised.saturating_mul(2)) {
        let cause =
            format!("{nodes} nodes and {promised} edges are promised, but {rows} and {} were found", edges.len() / 2);
        return Err(source.error(header.line, cause));
    }
    let listed = edges.len();
    data.drop_mirror_images(&mut edges, 0);
    if 2 * edges.len() != listed + loops {
        let alike = if header.has_edge_weights && data.is_kept { " with the same weight" } else { "" };
        return Err(source.error(None, format!("some edges are not listed from both of their ends{alike}")));
    }
    let notes = applying([data.note(), (header.node_weights > 0, "the nodes' weights became attributes")]);
    Ok(Parsed { attributes, ..Parsed::new(Labels::numbered(nodes), edges, data, notes) })
}

fn row(
    header: &Header,
    node: Node,
    line: &str,
    edges: &mut Vec<(Node, Node)>,
    data: &mut EdgeData,
    attributes: &mut Attributes,
) -> Result<(), String> {
    let mut words = line.split_ascii_whitespace();
    let weights =
        (1..=header.node_weights).map(|index| if index == 1 { "weight".into() } else { format!("weight{index}") });
    for name in header.has_sizes.then(|| "size".to_owned()).into_iter().chain(weights) {
        attributes.set(node, &name, words.next().ok_or_else(|| format!("the node's {name} is missing"))?);
    }
    while let Some(word) = words.next() {
        edges.push((node, numbered_node(word, header.nodes)?));
        if header.has_edge_weights {
            data.set(edges.len() - 1, "weight", words.next().ok_or("the last edge has no weight")?);
        }
    }
    Ok(())
}
