//! What was read from a file.

use crate::files::write_json;
use crate::text::{grouped, write_columns};
use crate::view::View;
use std::io::{self, Write};
use weakspot::Spelling;
use weakspot::document::{DegreeStatistics, NetworkDocument};
use weakspot::io::Network;
use weakspot::request::first_edges;

/// The result of `info`.
pub struct NetworkView<'a>(pub &'a Network);

impl View for NetworkView<'_> {
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        write_json(output, &NetworkDocument::new(self.0))
    }

    fn write_summary(&self, output: &mut dyn Write, spelling: Spelling) -> io::Result<()> {
        let (network, document) = (self.0, NetworkDocument::new(self.0));
        let DegreeStatistics { min, median, mean, max, .. } = document.degree;
        let [components, lcc, isolated] = [document.components, document.lcc, document.isolated_nodes].map(grouped);
        let facts = [
            ("format", network.format.to_string()),
            ("nodes", grouped(network.graph.num_nodes())),
            ("edges", grouped(network.graph.num_edges())),
            ("components", format!("{components} (largest {lcc}, isolated nodes {isolated})")),
            ("degree", format!("min {min}, median {median}, mean {mean:.2}, max {max}")),
            ("first edges", first_edges(network)),
        ];
        let notes = network.notes_spelt(spelling).into_iter().map(|note| ("note", note));
        let rows: Vec<_> = facts.into_iter().chain(notes).map(|(name, value)| vec![name.to_owned(), value]).collect();
        write_columns(output, &rows, &[0, 1])
    }
}
