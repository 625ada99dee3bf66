//! What a valid certificate proves, and on which terms.

use super::proof::{least_auc, least_size, left_by_any, sentence};
use crate::files::write_json;
use crate::html::listed;
use crate::text::{counted, printable, rounded, rounded_down, write_columns};
use crate::view::View;
use crate::wording::Wording;
use std::io::{self, Write};
use weakspot::certificate::{Certificate, Claim, Quantity};
use weakspot::document::{AmountStatistics, Name, VerificationDocument};
use weakspot::points::Units;
use weakspot::request::Solved;
use weakspot::{Measure, Removal, Spelling, Stakes};

/// The result of `verify`.
pub struct VerificationView<'a> {
    solved: &'a Solved<Option<Stakes>, (Certificate, Claim)>,
    document: VerificationDocument<'a>,
}

impl<'a> VerificationView<'a> {
    /// The view of a certificate that has passed.
    pub fn new(solved: &'a Solved<Option<Stakes>, (Certificate, Claim)>) -> Self {
        let mut document = VerificationDocument::new(&solved.network, &solved.result.0, solved.result.1);
        document.stakes_checked = solved.options.is_some();
        Self { solved, document }
    }

    fn units(&self) -> Units {
        Units {
            measure: self.document.measure,
            has_costs: self.document.costs.is_some(),
            has_weights: self.document.weights.is_some(),
            removes_edges: self.document.remove == Removal::Edges,
        }
    }

    fn claim(&self) -> String {
        let (Claim { quantity, lower_bound, .. }, units) = (self.solved.result.1, self.units());
        let target = least_size(units, self.document.target.unwrap_or_default());
        let (network, words) = (&self.solved.network, Wording::of(&self.solved.network, units));
        let goal = match words.is_served() {
            true => format!("the demand served down to {}", words.at_least(self.document.target.unwrap_or_default())),
            false => format!("the largest component down to {target}"),
        };
        let elements = if units.removes_edges { network.graph.num_edges() } else { network.graph.num_nodes() };
        sentence(&match (quantity, self.document.budget) {
            (_, Some(budget)) => left_by_any(words, budget, lower_bound),
            (Quantity::Auc, _) => format!("no attack that brings {goal} has an AUC below {}", least_auc(lower_bound)),
            (Quantity::Cost, _) => format!("it costs at least {} to bring {goal}", rounded_down(lower_bound)),
            _ if lower_bound > elements as f64 && !words.is_served() => format!("no attack can bring {goal}"),
            _ => format!("it takes at least {} to bring {goal}", words.removals(lower_bound as usize)),
        })
    }

    fn terms(&self) -> Vec<Vec<String>> {
        let VerificationDocument { remove, costs, weights, protected, area_rule, .. } = &self.document;
        let amounts = |amounts: &Option<AmountStatistics>| match *amounts {
            None => "1 each".into(),
            Some(AmountStatistics { min, max, total, .. }) => {
                format!("from {} to {}, and {} in all", rounded(min), rounded(max), rounded(total))
            }
        };
        let protected = match protected.len() {
            0 => "nothing".into(),
            count => {
                format!("{}: {}", counted(count, self.units().noun()), listed(protected.iter().map(Name::to_string)))
            }
        };
        let terms = [
            ("what fails", remove.to_string()),
            ("costs", amounts(costs)),
            ("weights", amounts(weights)),
            ("protected", protected),
        ];
        let rule =
            area_rule.map(|rule| if rule == "simpson" { "by Simpson's rule" } else { "of the staircase over cost" });
        let rows = terms.into_iter().chain(rule.map(|rule| ("area", rule.into())));
        rows.map(|(name, value)| vec![name.to_owned(), value]).collect()
    }
}

impl View for VerificationView<'_> {
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        write_json(output, &self.document)
    }

    fn write_summary(&self, output: &mut dyn Write, spelling: Spelling) -> io::Result<()> {
        let (name, graph) = (self.solved.file.display().to_string(), &self.solved.network.graph);
        let words = Wording::of(&self.solved.network, self.units());
        // A supply network may have more links than the graph has edges.
        let edges = if words.is_served() { String::new() } else { format!(", {}", counted(graph.num_edges(), "edge")) };
        let size = format!("{name}: {}{edges}", words.nodes(graph.num_nodes()));
        writeln!(output, "{}\nThe certificate is valid. {}\n", printable(&size), self.claim())?;
        write_columns(output, &self.terms(), &[0, 1])?;
        let units = self.units();
        let given = if units.removes_edges { format!("with {}, ", spelling.of("remove edges")) } else { String::new() };
        if self.document.stakes_checked {
            writeln!(output, "\nThe claim also holds under the stakes given.")?;
        } else if units.measure == Measure::Served && !self.solved.network.has_supply() {
            let [supply, demand, capacity] = ["supply", "demand", "capacity"].map(|name| spelling.of(name));
            writeln!(
                output,
                "\nThe supply network is the certificate's own; {given}{supply}, {demand} and {capacity} check it against yours."
            )?;
        } else if units.has_costs || units.has_weights || !self.document.protected.is_empty() {
            let [cost, weight, protect] = ["cost", "weight", "protect"].map(|name| spelling.of(name));
            writeln!(
                output,
                "\nThese terms are the certificate's own; {given}{cost}, {weight} and {protect} check them against yours."
            )?;
        }
        Ok(())
    }
}
