//! The summary and the report of failures in a supply network, in the words of its field.

use super::DismantlingView;
use super::halving::Halving;
use super::pictures::attack_chart;
use crate::html::{Drawing, Report, Scene, Table, listed, subject};
use crate::text::{capitalised, grouped, printable, rounded, write_columns, write_remainder};
use crate::views::SHOWN;
use crate::wording::{LEAST_LOSS, Wording, exact_percent};
use std::io::{self, Write};
use weakspot::Spelling;
use weakspot::request::Solved;

impl DismantlingView<'_> {
    pub(super) fn wording(&self) -> Wording<'_> {
        Wording::of(&self.solved.network, self.curve.units)
    }

    /// What the failures lose, without a full stop.
    fn outage(&self) -> String {
        let (result, words, count) = (&self.solved.result, self.wording(), self.curve.steps());
        let these =
            if count == 1 { format!("this {}", words.removal(1)) } else { format!("these {}", words.removals(count)) };
        let price = self.curve.units.has_costs.then(|| format!(", at a cost of {},", rounded(self.curve.x[count])));
        let losing = format!("Losing {these}{}", price.unwrap_or_default());
        match result.affected.as_deref().unwrap_or_default().len() {
            _ if count == 0 && result.reached_target() => "What the network serves is already within the target".into(),
            _ if count == 0 && self.is_given => "Nothing in the order could fail".into(),
            _ if count == 0 => "No failures were found that cut any demand".into(),
            0 => format!("{losing} cuts no demand"),
            short => format!(
                "{losing} cuts {} ({}) at {}",
                words.amount(result.lost()),
                exact_percent(result.lost(), result.initial_value),
                words.nodes(short)
            ),
        }
    }

    /// The sentences that follow it.
    fn remarks(&self) -> Vec<String> {
        let (Solved { options, result, .. }, words) = (self.solved, self.wording());
        let demand: f64 = options.stakes.supply.iter().flat_map(|supply| &supply.demand).sum();
        let lacking = demand - result.initial_value;
        let mut remarks = Vec::from_iter(self.proof());
        remarks.extend(self.proved_halving().and_then(|halving| halving.proof));
        remarks.extend(
            (self.budget().is_none() && !result.reached_target())
                .then(|| format!("The target, to leave at most {}, is not reached.", words.amount(self.curve.target))),
        );
        remarks.extend(
            (lacking > 1e-9 * demand)
                .then(|| format!("Even intact, the network falls {} short of its demand.", words.amount(lacking))),
        );
        remarks.extend((self.curve.steps() > 0).then(|| LEAST_LOSS.into()));
        remarks
    }

    fn short_nodes(&self) -> Option<String> {
        let (words, short) =
            (self.wording(), self.solved.result.affected.as_deref().filter(|short| !short.is_empty())?);
        Some(format!("{} {}", words.node(short.len()), listed(words.described(short).into_iter())))
    }

    /// The headings and a row for each of the first `most` removals, and the columns that hold text.
    fn steps(&self, most: usize) -> (Vec<Vec<String>>, Vec<usize>) {
        let (curve, words, ids) = (&self.curve, self.wording(), self.document.links.as_ref());
        let nodes = (!curve.units.removes_edges).then(|| words.described(&self.solved.result.curve.removals));
        let mut headings = vec!["step".to_owned(), words.removal(1).into()];
        headings.extend(ids.map(|_| "between".into()));
        let text_columns = (1..headings.len()).collect();
        headings.extend(curve.units.has_costs.then(|| "spent".into()));
        headings.extend(["served", "lost"].map(|name| words.heading(name)));
        let row = |step: usize| {
            let name = nodes
                .as_ref()
                .map_or_else(|| self.document.removals[step - 1].to_string(), |all| all[step - 1].clone());
            let mut row = vec![grouped(step)];
            row.extend(ids.map(|ids| ids[step - 1].clone()).into_iter().chain([name]));
            row.extend(curve.units.has_costs.then(|| rounded(curve.x[step])));
            row.extend([curve.values[step], curve.values[0] - curve.values[step]].map(|value| words.number(value)));
            row
        };
        ([headings].into_iter().chain((1..=curve.steps().min(most)).map(row)).collect(), text_columns)
    }

    pub(super) fn write_outage(&self, output: &mut dyn Write, spelling: Spelling) -> io::Result<()> {
        let (Solved { file, network, options, result }, words) = (self.solved, self.wording());
        let (nodes, links) =
            (words.nodes(network.graph.num_nodes()), words.links(options.stakes.links(&network.graph).len()));
        let first = format!("{}: {nodes}, {links}, {} served", file.display(), words.amount(result.initial_value));
        for line in [first, self.outage() + "."].iter().chain(&self.remarks()) {
            writeln!(output, "{}", printable(line))?;
        }
        if self.curve.steps() == 0 {
            return Ok(());
        }
        let mut facts = Vec::from_iter(self.short_nodes().map(|short| vec!["short".to_owned(), short]));
        facts.extend(self.facts(spelling));
        let (rows, text_columns) = self.steps(SHOWN);
        writeln!(output).and_then(|()| write_columns(output, &facts, &[0, 1]))?;
        writeln!(output).and_then(|()| write_columns(output, &rows, &text_columns))?;
        write_remainder(output, self.curve.steps(), SHOWN, spelling)
    }

    pub(super) fn outage_report(&self, halving: Option<&Halving>) -> Report {
        let (Solved { file, network, options, result }, words) = (self.solved, self.wording());
        let (stakes, short) = (&options.stakes, result.affected.as_deref().unwrap_or_default());
        let drawing = Drawing::of(network, stakes);
        let scene = Scene::of_attack(&network.graph, drawing.as_ref(), result, stakes);
        let mut sentences = Vec::from_iter(self.short_nodes().map(|short| format!("The loss falls on {short}.")));
        sentences.extend(self.remarks());
        let (mut rows, text_columns) = self.steps(usize::MAX);
        rows.iter_mut().flatten().for_each(|cell| *cell = printable(cell).into_owned());
        let headings: Vec<String> = rows.remove(0).iter().map(|heading| capitalised(heading)).collect();
        let headings: Vec<&str> = headings.iter().map(String::as_str).collect();
        let (count, links) = (self.curve.steps(), stakes.links(&network.graph).len());
        Report {
            subject: subject(file),
            headline: self.outage(),
            sentences,
            figures: vec![
                (words.amount(result.initial_value), format!("served over {}", words.links(links))),
                (grouped(count), format!("{} lost", words.removal(count))),
                (words.amount(result.lost()), "cut".into()),
                (
                    grouped(short.len()),
                    format!("{} short, of {}", words.node(short.len()), grouped(network.graph.num_nodes())),
                ),
            ],
            drawing,
            scenes: vec![Scene { charts: vec![attack_chart(&self.curve, halving)], ..scene }],
            table: Table::new("The failures, in order", &headings, &text_columns, rows.into_iter()).of_steps(),
            settings: self.settings(),
            notes: network.notes.clone(),
            ..Report::default()
        }
    }
}
