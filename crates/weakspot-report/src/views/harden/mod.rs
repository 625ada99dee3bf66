//! A defence as a summary and as a table.

mod pictures;

use super::INTERRUPTED;
use super::glossary::{auc_meaning, report_step, switch};
use super::proof::{goal, least_auc, price};
use crate::chart::Figure;
use crate::files::{id_cells, name_cells, name_headings, write_csv, write_json};
use crate::html::Report;
use crate::text::{counted, rounded, write_columns};
use crate::view::{Export, Saved, View};
use crate::wording::Wording;
use std::io::{self, Write};
use weakspot::document::{HardeningDocument, Name};
use weakspot::harden::{Defence, HardenOptions, Hardening};
use weakspot::points::{CurvePoints, Units};
use weakspot::request::{FrontEnd, Solved};
use weakspot::{Dismantling, Measure, Spelling};

/// The result of `harden`.
pub struct HardeningView<'a> {
    solved: &'a Solved<HardenOptions, Hardening>,
    document: HardeningDocument<'a>,
}

impl<'a> HardeningView<'a> {
    /// The view of a plan.
    pub fn new(solved: &'a Solved<HardenOptions, Hardening>) -> Self {
        Self { solved, document: HardeningDocument::new(&solved.network, &solved.options, &solved.result) }
    }

    fn words(&self) -> Wording<'_> {
        let attack = &self.solved.options.attack;
        Wording::of(&self.solved.network, Units::of(attack.measure, &attack.stakes))
    }

    /// What each step protects or adds.
    fn names(&self) -> Vec<String> {
        let ids = self.document.links.as_ref();
        let name = |(step, name): (usize, &Name)| {
            ids.map_or_else(|| name.to_string(), |ids| format!("{} ({name})", ids[step]))
        };
        self.document.names().iter().enumerate().map(name).collect()
    }

    fn adds_links(&self) -> bool {
        matches!(self.solved.options.defence, Defence::Edges(_))
    }

    /// Whether any step costs other than 1.
    fn has_costs(&self) -> bool {
        self.document.steps.iter().any(|step| step.spent != step.step as f64)
    }

    /// What the plan does, in one sentence without its full stop.
    fn finding(&self) -> String {
        let result @ Hardening { before, after, .. } = &self.solved.result;
        let action = match self.adds_links() {
            true => format!("Adding {}", counted(self.document.steps.len(), "link")),
            false => format!("Protecting {}", self.words().removals(self.document.steps.len())),
        };
        match 100.0 * (after.auc() / before.auc() - 1.0) {
            _ if self.document.steps.is_empty() && before.reached_target() && before.curve.removals.is_empty() => {
                "The network is already within the target, so there is nothing to defend".into()
            }
            _ if self.document.steps.is_empty() => "No measure was found that makes the network harder to break".into(),
            _ if result.is_out_of_reach() && !before.reached_target() => {
                format!("{action} puts the target, which no attack could reach, further out of reach")
            }
            _ if result.is_out_of_reach() => format!("{action} puts the target out of any attack's reach"),
            _ if result.interrupted => format!("{action} is the plan so far, which was not fully tested"),
            rise if rise.is_infinite() => format!("{action} makes the network harder to break"),
            rise @ 0.5.. => format!("{action} makes the network {rise:.0}% harder to break"),
            _ => format!("{action} makes the network no harder to break"),
        }
    }

    /// Whether the attacks before and after were both searched in full, and for the same goal.
    fn has_comparable_aucs(&self) -> bool {
        !self.solved.result.interrupted && !self.solved.result.is_out_of_reach()
    }

    fn curve_of(&self, attack: &Dismantling) -> CurvePoints {
        CurvePoints::new(&self.solved.network.graph, attack, &self.solved.options.attack.stakes)
    }

    /// Whether halving lies on the way to the target. Otherwise it is the target, or no part of the user's question.
    fn aims_below_half(&self) -> bool {
        let curve = self.curve_of(&self.solved.result.before);
        curve.target < curve.half
    }

    /// The best attack with the plan and without it, in one sentence.
    fn comparison(&self) -> String {
        let result @ Hardening { before, after, .. } = &self.solved.result;
        if result.is_out_of_reach() {
            let shown = |value: f64| if self.words().is_served() { self.words().amount(value) } else { rounded(value) };
            let [before, after] =
                [before, after].map(|attack| shown(*attack.values.last().unwrap_or(&attack.initial_value)));
            let (noun, target) = (result.after.measure.noun(), shown(self.curve_of(&result.after).target));
            return format!(
                "The best attack found brings the {noun} down to {after} instead of {before}; the target is {target}."
            );
        }
        format!(
            "The best attack found{} takes {} instead of {}, and its AUC{} is {} instead of {}.",
            if result.interrupted { " before the interruption" } else { "" },
            counted(after.curve.removals.len(), "removal"),
            before.curve.removals.len(),
            if after.measure == Measure::Lcc { String::new() } else { format!(" in {}", after.measure.noun()) },
            rounded(after.auc()),
            rounded(before.auc())
        )
    }

    /// What is proved with the plan and without it, in sentences.
    fn guarantees(&self) -> Vec<String> {
        let (result, words) = (&self.solved.result, self.words());
        let sides = [("With", &result.after), ("Without", &result.before)];
        let to_target = |(side, found): (&str, &Dismantling)| {
            let (bound, goal) = (found.to_target.as_ref()?.bound.as_ref()?, goal(found, &self.curve_of(found), words));
            Some(format!("{side} the plan, {}.", price(bound, words, &goal)))
        };
        let halving = |(side, found): (&str, &Dismantling)| {
            let bound = found.halving.as_ref().filter(|_| self.aims_below_half())?.bound.as_ref()?;
            Some(format!("{side} the plan, {}.", price(bound, words, words.halve())))
        };
        let bounds = result.before.bound.as_ref().zip(result.after.bound.as_ref());
        let areas = bounds.filter(|_| !result.is_out_of_reach()).map(|(before, after)| {
            let [before, after] = [before, after].map(|bound| least_auc(bound.lower_bound));
            format!("No attack has an AUC below {after} with the plan, or below {before} without it.")
        });
        let halvings = sides.into_iter().filter_map(halving);
        sides.into_iter().filter_map(to_target).chain(halvings).chain(areas).collect()
    }

    /// The headings, then a row for each step.
    fn rows(&self) -> Vec<Vec<String>> {
        let has_costs = self.has_costs();
        let row = |cells: [String; 5]| {
            cells
                .into_iter()
                .enumerate()
                .filter(|(column, _)| has_costs || *column != 2)
                .map(|(_, cell)| cell)
                .collect()
        };
        let headings =
            ["Step", if self.adds_links() { "Add" } else { "Protect" }, "Spent", "AUC", "Gain"].map(String::from);
        let steps = self.document.steps.iter().zip(self.names()).map(|(step, name)| {
            let (auc, gain) = (step.auc.map(|auc| format!("{auc:.2}")), step.gain.map(|gain| format!("{gain:+.2}")));
            [
                step.step.to_string(),
                name,
                rounded(step.spent),
                auc.or((!step.reached_target).then(|| "out of reach".into())).unwrap_or_default(),
                gain.unwrap_or_default(),
            ]
        });
        [headings].into_iter().chain(steps).map(row).collect()
    }
}

impl View for HardeningView<'_> {
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        write_json(output, &self.document)
    }

    fn write_summary(&self, output: &mut dyn Write, _: Spelling) -> io::Result<()> {
        writeln!(output, "{}.\n{}", self.finding(), self.comparison())?;
        self.guarantees().iter().try_for_each(|guarantee| writeln!(output, "{guarantee}"))?;
        if self.document.steps.is_empty() {
            return Ok(());
        }
        writeln!(output)?;
        write_columns(output, &self.rows(), &[1])?;
        writeln!(output, "\nAUC is that of the best attack found: {}.", auc_meaning(self.solved.options.attack.measure))
    }

    fn next_steps(&self, saved: Saved, spelling: Spelling) -> Vec<String> {
        if self.document.steps.is_empty() {
            return Vec::new();
        }
        let attack = &self.solved.options.attack;
        let proof = (!attack.prove && attack.measure != Measure::Pairs)
            .then(|| format!("{} says what the plan guarantees", switch("prove", spelling)));
        proof.into_iter().chain([report_step(saved, spelling)]).collect()
    }

    fn tell_caveats(&self, front_end: &dyn FrontEnd) {
        let (Solved { options, result, .. }, steps) = (self.solved, self.document.steps.len());
        if self.document.interrupted {
            front_end.note(INTERRUPTED);
        } else if steps < options.defence.limit() {
            front_end.note(&format!("the plan has {}, since no more are possible or needed", counted(steps, "step")));
        }
        if !result.before.reached_target() {
            let cause = if self.words().is_served() { "what cannot fail" } else { "protection" };
            front_end.note(&format!(
                "{cause} already put the target out of reach, so both AUCs cover only what can be done"
            ));
        } else if !result.after.reached_target() {
            front_end.note("no attack can now reach the target, so auc_after covers only what can be done");
        }
    }

    fn figure(&self) -> Option<Figure> {
        Some(Figure { charts: vec![self.curves(), self.gains()], columns: 2 })
    }
}

impl Export for HardeningView<'_> {
    fn write_csv(&self, output: &mut dyn Write) -> io::Result<()> {
        let steps = self.document.steps.iter().zip(self.document.names());
        let (ids, are_links) = (self.document.links.as_ref(), self.adds_links() || self.words().units.removes_edges);
        let rows = steps.map(|(step, name)| {
            (step.step, name_cells(name), id_cells(ids, step.step - 1), step.spent, step.auc, step.gain)
        });
        let id = ids.map(|_| "link");
        write_csv(
            output,
            &[&["step"], name_headings(are_links), id.as_slice(), &["spent", "auc", "gain"]].concat(),
            rows,
        )
    }

    fn report(&self, _: &dyn FrontEnd) -> weakspot::Result<Option<Report>> {
        Ok(Some(self.page()))
    }
}
