//! A dismantling as JSON, as a table and as a summary. `docs/formats.md` defines the fields.

use super::{Course, FORMAT_VERSION, INTERRUPTED, Name, SHOWN};
use crate::output::{Export, write_csv};
use crate::text::{counted, grouped, printable, rounded, write_columns, write_remainder};
use serde::Serialize;
use std::io::{self, Write};
use std::path::Path;
use weakspot::io::{Network, spreadsheet_safe};
use weakspot::{Dismantling, Effort, Objective, Options, Parameters, Removal, Replay, Start};

#[derive(Serialize)]
pub(crate) struct DismantlingResult<'a> {
    format_version: u32,
    nodes: usize,
    edges: usize,
    method: &'a str,
    model: Option<&'a str>,
    objective: Objective,
    replay: Replay,
    reinsert: bool,
    seed: u64,
    parameters: Parameters,
    target_size: usize,
    reached_target: bool,
    interrupted: bool,
    search: Option<Search>,
    auc: f64,
    initial_lcc: u32,
    initial_slcc: u32,
    slcc_peak: Option<Peak>,
    removals: Vec<Name<'a>>,
    lcc: &'a [u32],
    slcc: &'a [u32],
    #[serde(flatten)]
    stakes: Option<StakesResult<'a>>,
    notes: &'a [String],
    #[serde(skip)]
    course: Course,
}

/// The fields that only stakes give.
#[derive(Serialize)]
struct StakesResult<'a> {
    remove: Removal,
    budget: Option<f64>,
    protected: usize,
    total_weight: f64,
    target_weight: f64,
    least_reachable: Option<f64>,
    cost: f64,
    spent: &'a [f64],
    lcc_weight: &'a [f64],
    slcc_weight: &'a [f64],
}

#[derive(Serialize)]
struct Search {
    effort: Option<Effort>,
    time_limit: Option<f64>,
    start: Start,
    start_auc: f64,
    start_removals: usize,
    gain: f64,
}

#[derive(Clone, Serialize)]
pub(crate) struct Peak {
    pub(crate) step: usize,
    pub(crate) size: u32,
}

impl<'a> DismantlingResult<'a> {
    pub(crate) fn new(network: &'a Network, method: &'a str, options: &Options, result: &'a Dismantling) -> Self {
        let (curve, course) = (&result.curve, Course::new(result, &options.stakes));
        Self {
            format_version: FORMAT_VERSION,
            nodes: network.graph.num_nodes(),
            edges: network.graph.num_edges(),
            method,
            model: result.model.as_deref(),
            objective: options.objective,
            replay: options.replay,
            reinsert: options.reinsert,
            seed: options.seed,
            parameters: options.parameters.clone(),
            target_size: result.target_size,
            reached_target: result.reached_target(),
            interrupted: result.search.as_ref().is_some_and(|search| search.interrupted),
            search: result.search.as_ref().map(|search| Search {
                effort: options.time_limit.is_none().then_some(options.effort),
                time_limit: options.time_limit.map(|limit| limit.as_secs_f64()),
                start: search.start,
                start_auc: search.start_auc,
                start_removals: search.start_removals,
                gain: search.gain,
            }),
            auc: result.auc(),
            initial_lcc: curve.initial_lcc,
            initial_slcc: curve.initial_slcc,
            slcc_peak: curve.slcc_peak().map(|(step, size)| Peak { step, size }),
            removals: Name::of_all(network, &curve.removals, course.terms),
            lcc: &curve.lcc,
            slcc: &curve.slcc,
            stakes: result.account.as_ref().map(|account| StakesResult {
                remove: options.stakes.remove,
                budget: options.stakes.budget,
                protected: options.stakes.protected.len(),
                total_weight: account.total_weight,
                target_weight: account.target,
                least_reachable: account.least_reachable,
                cost: account.spent[curve.removals.len()],
                spent: &account.spent[1..],
                lcc_weight: &account.lcc[1..],
                slcc_weight: &account.slcc[1..],
            }),
            notes: &network.notes,
            course,
        }
    }

    fn budget(&self) -> Option<f64> {
        self.stakes.as_ref()?.budget
    }

    /// A component's size with its unit.
    fn size(&self, size: f64) -> String {
        if self.course.terms.has_weights {
            format!("a weight of {}", rounded(size))
        } else {
            counted(size as usize, "node")
        }
    }

    /// What the user should hear even when standard output is JSON.
    pub(crate) fn caveat(&self) -> Option<String> {
        let target = self.size(self.course.target);
        if self.interrupted {
            Some(INTERRUPTED.into())
        } else if self.budget().is_some() {
            None
        } else if let Some(least) = self.stakes.as_ref().and_then(|stakes| stakes.least_reachable) {
            Some(format!(
                "protection puts the target of {target} out of reach; the least within reach is {}",
                self.size(least)
            ))
        } else if !self.reached_target {
            let hint = if self.replay == Replay::Lcc {
                "the largest component holds no more of its nodes"
            } else {
                "it is too short"
            };
            Some(format!("the order does not reach the target of {target}: {hint}"))
        } else {
            self.removals.is_empty().then(|| format!("the network is already within the target of {target}"))
        }
    }

    pub(crate) fn write_summary(&self, output: &mut dyn Write, file: &Path) -> io::Result<()> {
        let (name, count) = (file.display().to_string(), self.removals.len());
        writeln!(output, "{}: {}, {}", printable(&name), counted(self.nodes, "node"), counted(self.edges, "edge"))?;
        let (course, terms) = (&self.course, self.course.terms);
        let [before, after, target] = [course.lcc(0), course.lcc(count), course.target].map(rounded);
        let measure = if terms.has_weights { "weight" } else { "size" };
        if count == 0 {
            let state = if self.reached_target { "already within" } else { "still above" };
            let limit = self
                .budget()
                .filter(|_| !self.reached_target)
                .map(|budget| format!("beyond a budget of {}", rounded(budget)));
            let limit = limit.unwrap_or_else(|| format!("{state} the target of {target}"));
            return writeln!(output, "Nothing removed: the largest component, of {measure} {before}, is {limit}.");
        }
        let limit = match self.budget() {
            Some(budget) => format!("budget {}", rounded(budget)),
            None => format!("target {target}{}", if self.reached_target { "" } else { ", not reached" }),
        };
        writeln!(
            output,
            "Removing {} ({:.1}%){} shrinks the largest component{} from {before} to {after} ({limit}).\n",
            counted(count, terms.noun()),
            100.0 * count as f64 / if terms.removes_edges { self.edges } else { self.nodes } as f64,
            if terms.has_costs { format!(" at a cost of {}", rounded(course.x[count])) } else { String::new() },
            if terms.has_weights { "'s weight" } else { "" },
        )?;
        write_columns(output, &self.facts(), &[0, 1])?;
        writeln!(output)?;

        let headings =
            ["step", terms.noun(), "largest", "second"].into_iter().chain(terms.has_costs.then_some("spent"));
        let mut rows = vec![headings.map(String::from).collect::<Vec<_>>()];
        rows.extend((1..).zip(&self.removals).take(SHOWN).map(|(step, name): (usize, _)| {
            let numbers = course.sizes[step].into_iter().chain(terms.has_costs.then_some(course.x[step]));
            [step.to_string(), name.to_string()].into_iter().chain(numbers.map(rounded)).collect()
        }));
        write_columns(output, &rows, &[1])?;
        write_remainder(output, count, SHOWN)
    }

    /// The settings, defaults included, for a report.
    pub(crate) fn settings(&self) -> Vec<(&'static str, String)> {
        let mut settings = vec![("Method", format!("{}{}", self.method, if self.reinsert { "+r" } else { "" }))];
        settings.extend(self.model.map(|model| ("Model", model.to_owned())));
        settings.extend(self.search.iter().filter_map(|search| Some(("Effort", search.effort?.to_string()))));
        settings.extend([
            ("Objective", self.objective.to_string()),
            ("Replay", self.replay.to_string()),
            self.budget()
                .map_or_else(|| ("Target", self.size(self.course.target)), |budget| ("Budget", rounded(budget))),
            ("Seed", self.seed.to_string()),
        ]);
        settings.extend(self.interrupted.then(|| ("Note", INTERRUPTED.into())));
        settings
    }

    fn gain(&self, Search { start, start_auc, start_removals, gain, .. }: &Search) -> String {
        // The search lowers the plain sum, which on a short curve Simpson's rule may not show.
        let is_hidden = self.objective == Objective::Auc && *start_auc < self.auc;
        let (percent, measure) = (100.0 * gain, if is_hidden { " in the curve's plain sum" } else { "" });
        let removals = counted(*start_removals, "removal");
        format!("gained {percent:.1}%{measure} on the {start} start (AUC {start_auc:.3}, {removals})")
    }

    fn facts(&self) -> Vec<Vec<String>> {
        let mut method = self.method.to_owned();
        method.extend(self.model.map(|model| format!(" (model {model})")));
        method.extend(self.reinsert.then_some(" with reinsertion"));
        let mut facts =
            vec![("method", format!("{method}, {} replay", self.replay)), ("AUC", format!("{:.3}", self.auc))];
        facts.extend(self.slcc_peak.as_ref().filter(|peak| peak.size > 0).map(|Peak { step, size }| {
            (
                "splits",
                format!(
                    "at step {}, where the second component peaks at {}",
                    grouped(*step),
                    counted(*size as usize, "node")
                ),
            )
        }));
        facts.extend(
            self.search.as_ref().filter(|_| self.budget().is_none()).map(|search| ("search", self.gain(search))),
        );
        facts.extend(self.interrupted.then(|| ("note", INTERRUPTED.into())));
        facts.into_iter().map(|(name, value)| vec![name.to_owned(), value]).collect()
    }
}

impl Export for DismantlingResult<'_> {
    fn write_table(&self, output: &mut dyn Write) -> io::Result<()> {
        let (course, terms) = (&self.course, self.course.terms);
        let mut header = if terms.removes_edges { vec!["step", "source", "target"] } else { vec!["step", "node"] };
        header.extend(["lcc", "slcc"].into_iter().chain(terms.has_costs.then_some("spent")));
        header.extend(["lcc_weight", "slcc_weight"].into_iter().filter(|_| terms.has_weights));
        let rows = self.removals.iter().enumerate().map(|(index, name)| {
            let labels: Vec<_> = name.labels().iter().map(|label| spreadsheet_safe(label)).collect();
            let weights = course.sizes[index + 1].into_iter().filter(|_| terms.has_weights);
            let amounts: Vec<f64> = terms.has_costs.then_some(course.x[index + 1]).into_iter().chain(weights).collect();
            (index + 1, labels, self.lcc[index], self.slcc[index], amounts)
        });
        write_csv(output, &header, rows)
    }
}
