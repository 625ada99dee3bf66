//! Reading networks and lists of nodes, and writing files. `docs/reading.md` has the rules.
//!
//! A file passes through `source` (unpacking and decoding), `detect`, one of the parsers in `table` or
//! `formats`, and `naming`. Only the parser knows the format.

mod amounts;
mod attributes;
mod column_names;
mod detect;
mod formats;
mod limits;
mod links;
mod lists;
mod naming;
mod network;
mod numbers;
mod options;
mod parsed;
mod read;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod write;

pub use attributes::Attributes;
pub use column_names::end_columns;
pub use links::Links;
pub use lists::{EventLine, EventParser, LinkList, NodeList, Values, read_events, read_links, read_nodes, read_values};
pub use network::Network;
pub use options::{Format, ReadOptions};
pub use read::{read, read_bytes, read_with};
pub use text::spreadsheet_safe;
pub use write::{
    NodeColumn, write_atomically, write_edge_list, write_gexf, write_graphml, write_labelled, write_matrix_market,
};

use parsed::{DIRECTION_IGNORED, EdgeData, Parsed, applying};
