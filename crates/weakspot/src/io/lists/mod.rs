//! Files that go with a network and name its nodes: orders, failures and node tables.

mod events;
mod locate;
mod node_list;
mod node_table;

pub use events::{EventLine, EventParser, read_events};
#[cfg(test)]
pub(super) use node_list::parse as parse_nodes;
pub use node_list::{NodeList, read_nodes};
pub(super) use node_table::join_node_table;
