//! Writing graphs and files.

mod atomic;
mod edges;
mod xml;

pub use atomic::write_atomically;
pub use edges::{write_edge_list, write_labelled, write_matrix_market};
pub use xml::{NodeColumn, write_gexf, write_graphml};
