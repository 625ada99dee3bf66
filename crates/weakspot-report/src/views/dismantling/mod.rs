//! A dismantling as a summary, as a table and as a network.

mod baseline;
mod cascade;
mod halving;
pub(super) mod pictures;
mod served;

use super::glossary::{auc_meaning, replay_meaning, report_step, switch};
use super::proof::{finding, goal, most_lost};
use super::{INTERRUPTED, SHOWN};
use crate::chart::Figure;
use crate::files::{id_cells, name_cells, name_headings, save_text, write_csv, write_json};
use crate::html::Report;
use crate::network_file::{GraphResults, is_graph_file};
use crate::text::{counted, grouped, printable, rounded, write_columns, write_remainder};
use crate::view::{Export, Saved, View, no_certificate, save_json_or_csv};
use halving::Halving;
use std::io::{self, Write};
use std::path::Path;
use weakspot::document::DismantlingDocument;
use weakspot::points::CurvePoints;
use weakspot::request::{FrontEnd, Solved};
use weakspot::{Dismantling, Measure, Options, Removal, Replay, Result, SearchSummary, Spelling};

/// The result of `dismantle` or `evaluate`.
pub struct DismantlingView<'a> {
    solved: &'a Solved<Options, Dismantling>,
    document: DismantlingDocument<'a>,
    curve: CurvePoints,
    /// Whether the order is the user's own.
    is_given: bool,
}

impl<'a> DismantlingView<'a> {
    /// The view of a method's result.
    pub fn new(solved: &'a Solved<Options, Dismantling>) -> Self {
        Self::with_document(solved, DismantlingDocument::new(&solved.network, &solved.options, &solved.result), false)
    }

    /// The view of a user's own order.
    pub fn of_given_order(solved: &'a Solved<Options, Dismantling>) -> Self {
        Self::with_document(
            solved,
            DismantlingDocument::of_given_order(&solved.network, &solved.options, &solved.result),
            true,
        )
    }

    fn with_document(
        solved: &'a Solved<Options, Dismantling>,
        document: DismantlingDocument<'a>,
        is_given: bool,
    ) -> Self {
        Self {
            solved,
            document,
            is_given,
            curve: CurvePoints::new(&solved.network.graph, &solved.result, &solved.options.stakes),
        }
    }

    fn budget(&self) -> Option<f64> {
        self.solved.options.stakes.budget
    }

    /// The measure at `step`, unless the sizes of the components already give it.
    fn own_value(&self, step: usize) -> Option<f64> {
        (!self.curve.units.measures_size()).then(|| self.curve.values[step])
    }

    /// A value of the measure with its unit.
    fn size(&self, size: f64) -> String {
        self.wording().amount(size)
    }

    /// The halving that came with a proof.
    fn proved_halving(&self) -> Option<Halving<'a>> {
        self.solved.result.halving.as_deref().map(|halving| Halving::new(self.solved, halving))
    }

    /// What the result's own bound says, if it has one and there was anything to remove.
    fn proof(&self) -> Option<String> {
        let (result, words) = (&self.solved.result, self.wording());
        let bound = result.bound.as_ref().filter(|_| self.curve.steps() > 0 || self.budget().is_some())?;
        Some(match self.budget().filter(|_| words.is_served()) {
            Some(budget) => most_lost(bound, words, budget, result.initial_value),
            None => finding(bound, words, &goal(result, &self.curve, words), self.budget()),
        })
    }

    fn caveat(&self) -> Option<String> {
        let Solved { options, result, .. } = self.solved;
        let target = self.size(self.curve.target);
        if self.document.interrupted {
            Some(INTERRUPTED.into())
        } else if self.budget().is_some() {
            None
        } else if let Some(least) = result.account.as_ref().and_then(|account| account.least_reachable) {
            let cause = if self.wording().is_served() { "what cannot fail" } else { "protection" };
            Some(format!(
                "{cause} puts the target of {target} out of reach; the least within reach is {}",
                self.size(least)
            ))
        } else if self.wording().is_served() {
            None
        } else if !result.reached_target() {
            let hint = if options.replay == Replay::Lcc && self.curve.units.measures_size() {
                "the largest component holds no more of its nodes"
            } else {
                "it is too short"
            };
            Some(format!("the order does not reach the target of {target}: {hint}"))
        } else {
            self.document.removals.is_empty().then(|| format!("the network is already within the target of {target}"))
        }
    }

    /// The settings, defaults included, for a report.
    fn settings(&self) -> Vec<(&'static str, String)> {
        let Solved { options, result, .. } = self.solved;
        let mut settings =
            vec![("Method", format!("{}{}", self.document.method, if options.reinsert { "+r" } else { "" }))];
        settings.extend(result.model.clone().map(|model| ("Model", model)));
        settings.extend(
            (result.search.is_some() && options.time_limit.is_none()).then(|| ("Effort", options.effort.to_string())),
        );
        settings.extend([
            ("Measure", options.measure.to_string()),
            ("Objective", options.objective.to_string()),
            ("Replay", options.replay.to_string()),
            self.budget()
                .map_or_else(|| ("Target", self.size(self.curve.target)), |budget| ("Budget", rounded(budget))),
            ("Seed", options.seed.to_string()),
        ]);
        settings.extend(self.document.interrupted.then(|| ("Note", INTERRUPTED.into())));
        settings
    }

    fn gain(SearchSummary { start, start_auc, start_removals, gain, .. }: &SearchSummary) -> String {
        let percent = 100.0 * gain;
        let removals = counted(*start_removals, "removal");
        format!("{percent:.1}% better than its first answer, from {start} (AUC {start_auc:.3}, {removals})")
    }

    fn facts(&self, spelling: Spelling) -> Vec<Vec<String>> {
        let Solved { options, result, .. } = self.solved;
        let mut method = self.document.method.to_owned();
        method.extend(result.model.as_ref().map(|model| format!(" (model {model})")));
        method.extend(options.reinsert.then_some(" with reinsertion"));
        let mut auc = format!("{:.3}", result.auc());
        auc.extend(result.budget_auc.map(|whole| format!(", or {whole:.3} over the whole budget")));
        auc.push_str(&format!(" ({})", auc_meaning(options.measure)));
        let is_served = self.wording().is_served();
        let rule = spelling.of(&format!("replay {}", options.replay));
        method.extend((!is_served).then(|| format!(", {} ({rule})", replay_meaning(options.replay))));
        let mut facts = vec![("method", method)];
        // The worst outage within a budget is a set, and the area of its order says nothing more.
        facts.extend((!is_served || self.budget().is_none()).then_some(("AUC", auc)));
        facts.extend(result.curve.slcc_peak().filter(|&(_, size)| size > 0 && !is_served).map(|(step, size)| {
            let (step, size) = (grouped(step), counted(size as usize, "node"));
            ("splits", format!("at step {step}, where the second-largest component peaks at {size}"))
        }));
        facts.extend(
            result.search.as_ref().filter(|_| self.budget().is_none()).map(|search| ("search", Self::gain(search))),
        );
        facts.extend(self.cascade_fact());
        facts.extend(self.proved_halving().map(|halving| ("halved by", halving.listed())));
        facts.extend(self.document.interrupted.then(|| ("note", INTERRUPTED.into())));
        facts.into_iter().map(|(name, value)| vec![name.to_owned(), value]).collect()
    }
}

impl View for DismantlingView<'_> {
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        write_json(output, &self.document)
    }

    fn write_summary(&self, output: &mut dyn Write, spelling: Spelling) -> io::Result<()> {
        if self.wording().is_served() {
            return self.write_outage(output, spelling);
        }
        let Solved { file, network, result, .. } = self.solved;
        let (nodes, edges) = (network.graph.num_nodes(), network.graph.num_edges());
        let (name, count) = (file.display().to_string(), self.document.removals.len());
        writeln!(output, "{}: {}, {}", printable(&name), counted(nodes, "node"), counted(edges, "edge"))?;
        let (curve, units) = (&self.curve, self.curve.units);
        let [before, after, target] = [curve.values[0], curve.values[count], curve.target].map(rounded);
        let mut proofs = self.proof().into_iter().chain(self.proved_halving().and_then(|halving| halving.proof));
        if count == 0 {
            let state = if result.reached_target() { "already within" } else { "still above" };
            let limit = self
                .budget()
                .filter(|_| !result.reached_target())
                .map(|budget| format!("beyond a budget of {}", rounded(budget)));
            let limit = limit.unwrap_or_else(|| format!("{state} the target of {target}"));
            let subject = match (units.measures_size(), units.has_weights) {
                (true, true) => format!("the largest component, of weight {before},"),
                (true, false) => format!("the largest component, of size {before},"),
                (false, _) => format!("the network, with {},", self.size(curve.values[0])),
            };
            writeln!(output, "Nothing removed: {subject} is {limit}.")?;
            return proofs.try_for_each(|proof| writeln!(output, "{proof}"));
        }
        let limit = match self.budget() {
            Some(budget) => format!("budget {}", rounded(budget)),
            None => format!("target {target}{}", if result.reached_target() { "" } else { ", not reached" }),
        };
        let effect = match (units.measures_size(), units.has_weights) {
            (true, true) => "shrinks the largest component's weight",
            (true, false) => "shrinks the largest component",
            (false, true) => "cuts the connected pairs, by weight,",
            (false, false) => "cuts the connected pairs",
        };
        writeln!(
            output,
            "Removing {} ({:.1}%){} {effect} from {before} to {after} ({limit}).",
            counted(count, units.noun()),
            100.0 * count as f64 / if units.removes_edges { edges } else { nodes } as f64,
            if units.has_costs { format!(" at a cost of {}", rounded(curve.x[count])) } else { String::new() },
        )?;
        proofs.try_for_each(|proof| writeln!(output, "{proof}"))?;
        writeln!(output)?;
        write_columns(output, &self.facts(spelling), &[0, 1])?;
        writeln!(output)?;

        let headings = ["step", units.noun(), "largest", "second"]
            .into_iter()
            .chain(units.has_costs.then_some("spent"))
            .chain((!units.measures_size()).then_some(units.measure.name()));
        let mut rows = vec![headings.map(String::from).collect::<Vec<_>>()];
        rows.extend((1..).zip(&self.document.removals).take(SHOWN).map(|(step, name): (usize, _)| {
            let numbers = curve.sizes[step]
                .into_iter()
                .chain(units.has_costs.then_some(curve.x[step]))
                .chain(self.own_value(step));
            [step.to_string(), name.to_string()].into_iter().chain(numbers.map(rounded)).collect()
        }));
        write_columns(output, &rows, &[1])?;
        write_remainder(output, count, SHOWN, spelling)?;
        self.write_fallen(output, spelling)
    }

    fn next_steps(&self, saved: Saved, spelling: Spelling) -> Vec<String> {
        if self.curve.steps() == 0 {
            return Vec::new();
        }
        let options = &self.solved.options;
        let proof = (!options.prove && options.measure != Measure::Pairs)
            .then(|| format!("{} says how much better any attack could do", switch("prove", spelling)));
        let can_harden = options.stakes.remove == Removal::Nodes || options.measure == Measure::Served;
        let steps = match self.is_given {
            true => [Some("dismantle searches for a more damaging order".into()), None],
            false => [proof, can_harden.then(|| "harden finds how to keep the network whole".into())],
        };
        steps.into_iter().flatten().chain([report_step(saved, spelling)]).collect()
    }

    fn tell_caveats(&self, front_end: &dyn FrontEnd) {
        self.caveat().inspect(|caveat| front_end.note(caveat));
    }

    fn figure(&self) -> Option<Figure> {
        Some(Figure { charts: vec![pictures::attack_chart(&self.curve, self.proved_halving().as_ref())], columns: 1 })
    }
}

impl Export for DismantlingView<'_> {
    fn write_csv(&self, output: &mut dyn Write) -> io::Result<()> {
        let (curve, counts, units) = (&self.curve, &self.solved.result.curve, self.curve.units);
        let ids = self.document.links.as_ref().filter(|_| self.wording().is_served());
        let mut header =
            [&["step"], name_headings(units.removes_edges), ids.map(|_| "link").as_slice(), &["lcc", "slcc"]].concat();
        header.extend(units.has_costs.then_some("spent"));
        header.extend(["lcc_weight", "slcc_weight"].into_iter().filter(|_| units.has_weights));
        header.extend((!units.measures_size()).then_some(units.measure.name()));
        header.extend(self.cascade_headings());
        let rows = self.document.removals.iter().enumerate().map(|(index, name)| {
            let weights = curve.sizes[index + 1].into_iter().filter(|_| units.has_weights);
            let amounts: Vec<f64> = units
                .has_costs
                .then_some(curve.x[index + 1])
                .into_iter()
                .chain(weights)
                .chain(self.own_value(index + 1))
                .collect();
            let (ids, fallen) = (id_cells(ids, index), self.cascade_cells(index + 1));
            (index + 1, name_cells(name), ids, counts.lcc[index], counts.slcc[index], amounts, fallen)
        });
        write_csv(output, &header, rows)
    }

    fn save(&self, path: &Path, front_end: &dyn FrontEnd) -> Result<()> {
        if !is_graph_file(path) {
            return save_json_or_csv(self, path, front_end);
        }
        let Solved { network, options, result, .. } = self.solved;
        let results = GraphResults::of_removals(network, &result.curve.removals, &options.stakes);
        results.after(result.cascade.as_ref()).save(path, front_end)
    }

    fn report(&self, front_end: &dyn FrontEnd) -> Result<Option<Report>> {
        if self.wording().is_served() {
            return self.with_baseline(self.outage_report(self.proved_halving().as_ref()), front_end).map(Some);
        }
        let halving = if self.is_given { None } else { self.solved.halving(front_end)? };
        let halving = halving.map(|halving| Halving::new(self.solved, &halving));
        let report = pictures::attack_report(self, halving.as_ref());
        Ok(Some(match &self.solved.result.cascade {
            Some(cascade) => self.with_cascade(report, cascade),
            None => self.with_baseline(report, front_end)?,
        }))
    }

    fn save_certificate(&self, path: &Path) -> Result<()> {
        let bound = self.solved.result.bound.as_ref().ok_or_else(|| no_certificate(path))?;
        save_text(path, |file| bound.certificate.write(file, &self.solved.network))
    }
}
