//! The steps from a path to a network.

use super::limits::check_memory_for;
use super::links::is_symmetric;
use super::source::companions::{self, Companions};
use super::source::{self, Content, Source};
use super::{Format, Frame, Network, Parsed, ReadOptions, detect, lists, naming};
use crate::{Error, Message, Result};
use std::path::Path;

/// Reads a network, finding its compression, encoding and format from the content. `-` is standard input.
///
/// A GTFS feed may be a folder. A TNTP file `NAME_net.tntp` takes its coordinates from any `NAME_node.tntp` beside it.
///
/// ```
/// let folder = tempfile::tempdir()?;
/// let file = folder.path().join("grid.csv");
/// std::fs::write(&file, "from,to\nAalen,Bonn\nBonn,Celle\n")?;
/// assert_eq!(weakspot::io::read(&file)?.graph.num_nodes(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read(path: impl AsRef<Path>) -> Result<Network> {
    read_with(path, &ReadOptions::default())
}

/// [`read`], with whatever `options` decides taken as given.
///
/// ```
/// let folder = tempfile::tempdir()?;
/// let file = folder.path().join("words.csv");
/// std::fs::write(&file, "from,to\nto,be\n")?;
/// let mut options = weakspot::io::ReadOptions::default();
/// options.header = Some(false);
/// assert_eq!(weakspot::io::read_with(&file, &options)?.graph.num_edges(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Network> {
    let path = path.as_ref();
    if path.is_dir() && path != Path::new("-") {
        let (main, bytes, companions) = companions::in_folder(path)?;
        return read_together(&main, bytes, companions, options);
    }
    let (name, bytes) = source::load(path)?;
    read_together(name, bytes, companions::beside(path)?, options)
}

/// [`read_with`] for a file already in memory. Messages call it `name`.
///
/// ```
/// let csv = b"line,from_bus,to_bus\nL1,Aalen,Bonn\nL2,Bonn,Celle\n";
/// let network = weakspot::io::read_bytes("grid.csv", csv.to_vec(), &Default::default())?;
/// assert_eq!((network.graph.num_edges(), &*network.labels.get(2)), (2, "Celle"));
/// # Ok::<(), weakspot::Error>(())
/// ```
pub fn read_bytes(name: impl AsRef<Path>, bytes: Vec<u8>, options: &ReadOptions) -> Result<Network> {
    read_together(name.as_ref(), bytes, Vec::new(), options)
}

/// Reads the file `name` with the `companions` from its folder.
fn read_together(name: &Path, bytes: Vec<u8>, companions: Companions, options: &ReadOptions) -> Result<Network> {
    let ((format, parsed), node_table) = match Content::decode(name, bytes, options, source::EDGE_SHEETS)? {
        Content::Binary(format, bytes, notes) => {
            let (format, mut parsed) = detect::parse_binary(name, format, &bytes, options)?;
            parsed.notes.splice(..0, notes);
            ((format, parsed), None)
        }
        Content::Text(mut source, node_table) => {
            source.attach(name.parent().unwrap_or(name), companions, options)?;
            (detect::parse(&source, options)?, node_table.map(|table| *table))
        }
    };
    finish(name, format, parsed, node_table, options)
}

/// [`read_with`] for a table in memory: an edge table, or an adjacency matrix or list. Messages call it `name`.
///
/// ```
/// let mut frame = weakspot::io::Frame::default();
/// frame.add_column("source", ["a", "b"]);
/// frame.add_column("target", ["b", "c"]);
/// assert_eq!(weakspot::io::read_frame("the frame", &frame, &Default::default())?.graph.num_nodes(), 3);
/// # Ok::<(), weakspot::Error>(())
/// ```
pub fn read_frame(name: impl AsRef<Path>, frame: &Frame, options: &ReadOptions) -> Result<Network> {
    let (format, parsed) = detect::parse(&frame.transcribe(name.as_ref(), None)?, options)?;
    finish(name.as_ref(), format, parsed, None, options)
}

fn finish(
    name: &Path,
    format: Format,
    mut parsed: Parsed,
    node_table: Option<Source>,
    options: &ReadOptions,
) -> Result<Network> {
    let given = options.node_table.as_deref().map(lists::open_table).transpose()?;
    let frame = options.node_frame.as_ref().map(|frame| frame.transcribe(Path::new("node_table"), None)).transpose()?;
    naming::settle(&mut parsed, name, node_table.iter().chain(&given).chain(&frame), options)?;
    let Parsed { labels, edges, edge_data, attributes, is_guessed, notes: messages, domain, .. } = parsed;
    check_memory_for(labels.len(), edges.len()).map_err(|cause| Error::malformed(name, None, cause))?;
    let mut network = Network::new(labels, &edges).map_err(|cause| Error::malformed(name, None, cause.to_string()))?;
    if let Some(domain) = domain.as_ref().filter(|_| network.repeated_edges > 0) {
        // The links stay apart, so the usual note that they were merged would mislead.
        network.notes.pop();
        let (links, count) = (&domain.links, network.repeated_edges);
        network.notes.push(format!(
            "{links} parallel to another: {count}. Each counts for the demand served; other measures see one edge"
        ));
    }
    network.notes.splice(..0, messages.iter().map(Message::to_string));
    let links = edge_data.into_links(edges);
    let has_data = domain.is_none() && links.as_ref().is_some_and(|links| links.attributes().names().next().is_some());
    if has_data && network.repeated_edges > 0 && links.as_ref().is_some_and(|links| is_symmetric(links.ends(), |_| ()))
    {
        network.notes.push("every link is listed in both directions; where all pairs agree, each counts once".into());
    }
    Ok(Network { attributes, links, domain, format, is_guessed, messages, ..network })
}
