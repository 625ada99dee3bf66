//! The charts and the report of a defence.

use super::HardeningView;
use crate::chart::{Chart, Lines, Series};
use crate::html::{Drawing, Report, Scene, Table, listed, measure_name, subject};
use crate::text::{grouped, printable, rounded};
use crate::views::dismantling::pictures::{Words, curve_chart};
use crate::views::proof::range;
use weakspot::harden::HardenOptions;
use weakspot::request::Solved;

impl HardeningView<'_> {
    pub(super) fn curves(&self) -> Chart {
        let [before, after] =
            [&self.solved.result.before, &self.solved.result.after].map(|attack| self.curve_of(attack));
        let series =
            vec![Series::line("hardened", 0, after.measured()), Series::line("as it is", 7, before.measured())];
        Chart::Lines(curve_chart(
            &format!("The {} under the best attack", measure_name(after.units, "largest part")),
            &after,
            series,
        ))
    }

    pub(super) fn gains(&self) -> Chart {
        let points = [[0.0, self.solved.result.before.auc()]]
            .into_iter()
            .chain(self.document.steps.iter().filter_map(|step| Some([step.spent, step.auc?])));
        let x_label = if self.has_costs() {
            "Cost of the links"
        } else if self.adds_links() {
            "Links added"
        } else if self.words().units.removes_edges {
            "Links protected"
        } else {
            "Nodes protected"
        };
        Chart::Lines(Lines {
            title: "What each step of the budget buys".into(),
            x_label: x_label.into(),
            y_label: "AUC (higher is safer)".into(),
            series: vec![Series::line("AUC of the best attack found", 0, points)],
            ..Lines::default()
        })
    }

    /// What halving takes without the plan and with it, or what the target is proven to take if that comes no later.
    fn leading_figure(&self) -> Option<(String, String)> {
        let (attacks, units) = ([&self.solved.result.before, &self.solved.result.after], self.words().units);
        let (object, is_halving) = (Words::of(units).object, self.aims_below_half());
        let cheapest = attacks.map(|attack| if is_halving { &attack.halving } else { &attack.to_target });
        if let [Some(before), Some(after)] = cheapest.map(|attack| attack.as_ref()?.bound.as_ref()) {
            let goal = if is_halving { format!("halve {object}") } else { "reach the target".into() };
            let price = if units.has_costs { "spent" } else { "removals" };
            return Some(([before, after].map(range).join(" → "), format!("{price} to {goal}, proven")));
        }
        let steps_to_halve = |attack| match self.curve_of(attack) {
            curve if curve.values[0] <= curve.half => "0".into(),
            curve => curve.halving().map_or("never".into(), grouped),
        };
        let caption = format!("removals until the attack shown halves {object}");
        is_halving.then(|| (attacks.map(steps_to_halve).join(" → "), caption))
    }

    pub(super) fn page(&self) -> Report {
        let Solved { file, network, options: HardenOptions { attack: options, .. }, result: hardening } = self.solved;
        let (graph, drawing) = (&network.graph, Drawing::of(network, &options.stakes));
        let (hardened, stakes) = hardening.applied(graph, &options.stakes);
        let scene = |name: &str, scene| Scene { name: name.into(), charts: vec![self.curves()], ..scene };
        let after = Scene {
            added: hardening.add.clone(),
            ..Scene::of_attack(&hardened, drawing.as_ref(), &hardening.after, &stakes)
        };
        let before = Scene::of_attack(graph, drawing.as_ref(), &hardening.before, &options.stakes);

        let what =
            format!("{} {}.", if self.adds_links() { "Link" } else { "Protect" }, listed(self.names().into_iter()));
        let attacks = [&hardening.before, &hardening.after];
        let removals =
            (attacks.map(|attack| grouped(attack.curve.removals.len())).join(" → "), "removals in all".into());
        let areas = self
            .has_comparable_aucs()
            .then(|| (attacks.map(|attack| rounded(attack.auc())).join(" → "), "area under the curve".into()));
        let mut rows =
            self.rows().into_iter().map(|row| row.iter().map(|cell| printable(cell).into_owned()).collect::<Vec<_>>());
        let headings = rows.next().unwrap_or_default();
        Report {
            subject: subject(file),
            headline: self.finding(),
            sentences: (!self.document.steps.is_empty())
                .then_some(what)
                .into_iter()
                .chain([self.comparison()])
                .chain(self.guarantees())
                .collect(),
            figures: [self.leading_figure(), Some(removals), areas].into_iter().flatten().collect(),
            drawing,
            chooser: "Attack the network",
            scenes: vec![scene("hardened", after), scene("as it is", before)],
            overview: Some(self.gains()),
            table: Table::new(
                "The plan, the most useful step first",
                &headings.iter().map(String::as_str).collect::<Vec<_>>(),
                &[1],
                rows,
            ),
            settings: vec![
                ("Measure", options.measure.to_string()),
                ("Effort", options.effort.to_string()),
                ("Seed", options.seed.to_string()),
                ("Seed of the last test", hardening.judging_seed.to_string()),
            ],
            notes: network.notes.clone(),
            scope: None,
        }
    }
}
