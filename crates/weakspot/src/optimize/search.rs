//! The search as a whole: many candidates from different starts, halved until the finalists remain.

use super::ablation::uses;
use super::anneal::{Schedule, anneal, sweep_work};
use super::exchange::exchange;
use super::separators::Style;
use super::sets::shrink;
use super::starts::{self, Start};
use super::union::Union;
use super::{Instance, ModelOrder, Solution, StopCondition, Task, Value, subtrees, windows};
use crate::{Objective, random};
use rand::RngExt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// The work of one dissection with its polish, in passes over the graph.
const ATTEMPT_PASSES: u64 = 400;

/// A round is skipped if it would give a task fewer passes than this.
const ROUND_PASSES: u64 = 40;

/// Work is tight if it gives each start fewer passes than this.
const AMPLE_PASSES: u64 = 100;
/// From this many edges, tight work is spent selectively.
const LARGE_EDGES: usize = 100_000;
/// Above this many edges, coarsening a small world would fill the memory.
const HUGE_EDGES: usize = 40_000_000;
/// Min-Sum runs if the target is at most one part in this many. On a random graph it beat the anneal on sets at one
/// in a hundred, and lost at one in ten.
const MIN_SUM_PARTS: u32 = 30;
/// BPD runs if the work covers this many passes over the graph, of which it takes about a quarter.
const BPD_PASSES: u64 = 600;
/// The final anneal gets half of the work when that pays for this many sweeps.
const FINAL_SWEEPS: f64 = 1500.0;
/// The same for the anneal on sets, which keeps gaining for longer.
const FINAL_SET_SWEEPS: f64 = 24000.0;
/// It never gets more than this share, since it cannot replace large cuts.
const MAX_ANNEALING_SHARE: f64 = 0.8;
/// On a large graph, an anneal of fewer sweeps than this cannot cool, and gains nothing.
const FEWEST_SWEEPS: u64 = 8;
/// Annealing gains a few per cent, so a candidate further behind the best than this factor cannot win.
const FINALIST_SLACK: f64 = 1.05;

/// Up to this many solutions are merged, of those within this factor of the best.
const MERGED: usize = 16;
const MERGED_SLACK: f64 = 1.2;
/// A union is searched if it is this many times smaller than the instance, and for at most this many passes over it.
const UNION_SHRINKAGE: u64 = 3;
const UNION_PASSES: u64 = 10_000;

/// Hears the work spent so far, and the value of a solution just found.
pub(super) type Report<'a> = &'a (dyn Fn(u64, Value) + Sync);

/// A solution, and the start that it descends from.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) solution: Solution,
    pub(super) origin: Arc<(Start, Solution)>,
}

impl Candidate {
    pub(super) fn new(start: Start, solution: Solution) -> Self {
        Self { origin: Arc::new((start, solution.clone())), solution }
    }
}

pub(super) struct Search<'a> {
    instance: &'a Instance,
    objective: Objective,
    seed: u64,
    stop: StopCondition<'a>,
    report: Report<'a>,
    /// It is used once at most.
    pub(super) model: Option<ModelOrder<'a>>,
    /// The candidates that the last run did not return, as they were before and after its final anneal.
    pub(super) runners_up: Vec<Candidate>,
    /// Whether to search the union of the candidates. A search of a union does not.
    merges: bool,
    /// Tasks made so far. Each has its own random stream and allowance, so scheduling cannot matter.
    tasks: u64,
    pub(super) spent: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        objective: Objective,
        seed: u64,
        stop: StopCondition<'a>,
        report: Report<'a>,
    ) -> Self {
        let merges = uses("merging");
        Self {
            instance,
            objective,
            seed,
            stop,
            report,
            merges,
            model: None,
            runners_up: Vec::new(),
            tasks: 0,
            spent: 0,
        }
    }

    /// Spends `work`. If there is a deadline, it then searches again and again from the best so far.
    pub(super) fn spend(&mut self, given: Vec<Candidate>, work: u64) -> Candidate {
        let began = Instant::now();
        let mut best = self.run(given, work);
        while let Some(work) = self.stop.affordable(began, self.spent).filter(|_| !best.solution.order.is_empty()) {
            best = self.run(vec![best], work);
        }
        best
    }

    /// The best candidate after about `work` more has been spent. It is no worse than any of `given`.
    pub(super) fn run(&mut self, given: Vec<Candidate>, work: u64) -> Candidate {
        let (end, volume) = (self.spent + work, self.instance.volume() + 100);
        // Candidates, and attempts in each, both grow as the root of the work.
        let width = (3 * work / (ATTEMPT_PASSES * volume)).isqrt().clamp(2, 256);
        let finalists = self.stop.finalists();
        let mut width = finalists << (width as usize / finalists).max(1).ilog2();
        let mut candidates = self.start(given, width, work);

        // Where decycling already leads, the graph is random-like and better decycling pays best.
        let total: u32 = self.instance.weight.iter().sum();
        let is_deep = self.instance.target <= total / MIN_SUM_PARTS;
        let may_gain = is_deep || self.instance.graph.num_edges() >= LARGE_EDGES;
        let by_bpd = (may_gain && work >= BPD_PASSES * volume).then(|| self.bpd_start(&candidates)).flatten();
        if candidates[0].origin.0 == Start::Decycling
            && self.objective == Objective::Removals
            && is_deep
            && uses(Start::MinSum.name())
        {
            candidates.extend(self.in_parallel(
                vec![()],
                end.saturating_sub(self.spent) / 3 * 2,
                |search, (), task| Some(Candidate::new(Start::MinSum, starts::by_min_sum(search.instance, task)?)),
            ));
            candidates.sort_by_key(|candidate| candidate.solution.value.key(self.objective));
        }
        let leading_cost = candidates[0].solution.value.cost;
        candidates.splice(..0, by_bpd.filter(|candidate| candidate.solution.value.cost < leading_cost));

        // With many removals, annealing keeps gaining for longer than new cuts do.
        let left = end.saturating_sub(self.spent) as f64;
        let sweeps = if self.objective == Objective::Auc { FINAL_SWEEPS } else { FINAL_SET_SWEEPS };
        let wanted = sweeps * sweep_work(self.instance, &candidates[0].solution) as f64;
        let annealing = (left * (wanted / (wanted + left)).min(MAX_ANNEALING_SHARE)) as u64;

        let (mut earlier, mut merges) = (Vec::new(), self.merges);
        for rounds_left in (1..=u64::from((width / finalists).ilog2()) + 3).rev() {
            let round = end.saturating_sub(self.spent + annealing) / rounds_left;
            if round / width as u64 >= ROUND_PASSES * volume && uses("subtrees") {
                earlier.splice(..0, candidates.iter().take(MERGED).cloned());
                earlier.truncate(MERGED);
                candidates = self.improve(candidates.into_iter().cycle().take(width).collect(), round / width as u64);
            }
            if merges && rounds_left > 1 && round >= ROUND_PASSES * volume {
                let merged = self.merge(candidates.iter().chain(&earlier), round);
                merges = merged.is_some();
                candidates.splice(..0, merged);
            }
            width = (width / 2).max(finalists);
        }
        self.finish(candidates, end.saturating_sub(self.spent), work / 12)
    }

    /// Returns `given` and about `width` other starts, each briefly polished.
    fn start(&mut self, given: Vec<Candidate>, width: usize, work: u64) -> Vec<Candidate> {
        let passes = work / 3 / width as u64 / (self.instance.volume() + 1);
        let (is_tight, edges) = (passes < AMPLE_PASSES, self.instance.graph.num_edges());
        // When work is tight, finishing one dissection matters more than anything after it.
        let allowance = if is_tight { work / 2 } else { work / 3 / width as u64 };
        let is_selective = is_tight && edges >= LARGE_EDGES;
        let is_map = edges >= LARGE_EDGES && !starts::is_small_world(self.instance);
        let mut kinds = vec![(Start::AdaptiveDegree, 0)];
        kinds.extend((is_map || edges <= HUGE_EDGES).then_some((Start::Separators, 0)));
        if !is_tight {
            kinds.push((Start::Decycling, 0));
            kinds.extend((1..width).map(|index| (Start::Separators, index)));
        }
        // The dissection is then the only long task, so the model has a core to itself. On a map it could not win.
        let model = self.model.take().filter(|_| is_tight && !is_map);
        kinds.extend(model.map(|_| (Start::Gdm2, 0)));
        kinds.retain(|(start, _)| uses(start.name()));
        let essential = kinds[0];
        let mut candidates = self.in_parallel(kinds, allowance, |search, kind, task| {
            let Self { instance, objective, .. } = *search;
            let solution = match kind {
                _ if kind != essential && task.stop.is_met() => return None,
                (Start::Gdm2, _) => starts::by_model(instance, model?(&task.stop)?),
                (Start::Separators, 0) => {
                    let style = Style { is_selective, ..Style::usual(objective, passes) };
                    starts::by_separators(instance, objective, style, !is_tight, task)?
                }
                (Start::Separators, _) => {
                    starts::by_separators(instance, objective, Style::random(objective, &mut task.rng), false, task)?
                }
                (start, _) => starts::by_peeling(instance, start == Start::Decycling, task),
            };
            (search.report)(search.spent + task.spent, solution.value);
            Some(Candidate::new(kind.0, solution))
        });
        candidates.extend(given);
        candidates.sort_by_key(|candidate| candidate.solution.value.key(self.objective));
        if is_tight {
            return candidates;
        }
        self.in_parallel(candidates, allowance / 10, |search, mut candidate, task| {
            candidate.solution = subtrees::polish(search.instance, search.objective, candidate.solution, 100, task);
            Some(candidate)
        })
    }

    /// BPD's set, if sets are the objective and peeling is among the best of `candidates`. Its work is not counted, so
    /// that a search in which it does not lead loses nothing by it.
    fn bpd_start(&self, candidates: &[Candidate]) -> Option<Candidate> {
        let cost = |candidate: &Candidate| candidate.solution.value.cost as f64;
        let mut close = candidates.iter().filter(|candidate| cost(candidate) <= FINALIST_SLACK * cost(&candidates[0]));
        let is_random_like =
            close.any(|candidate| matches!(candidate.origin.0, Start::Decycling | Start::AdaptiveDegree));
        if self.objective != Objective::Removals || !is_random_like || !uses(Start::Bpd.name()) {
            return None;
        }
        let mut task = Task { spent: 0, allowed: 0, stop: self.stop, rng: random::stream(self.seed, !self.tasks) };
        Some(Candidate::new(Start::Bpd, starts::by_bpd(self.instance, &mut task)?))
    }

    /// Re-solves subtrees in each candidate until its `allowance` is spent.
    fn improve(&mut self, candidates: Vec<Candidate>, allowance: u64) -> Vec<Candidate> {
        let finished = AtomicU64::new(0);
        let donors: Vec<_> = candidates.iter().map(|candidate| candidate.solution.order.clone()).collect();
        self.in_parallel(candidates, allowance, |search, mut candidate, task| {
            while task.left() > 20 * search.instance.volume()
                && !task.stop.is_met()
                && !candidate.solution.order.is_empty()
            {
                let (before, donor) = (task.spent, &donors[task.rng.random_range(0..donors.len())]);
                let better = subtrees::resolve(search.instance, search.objective, &candidate.solution, donor, task);
                candidate.solution = better.unwrap_or(candidate.solution);
                let done = finished.fetch_add(task.spent - before, Relaxed);
                (search.report)(search.spent + done, candidate.solution.value);
            }
            Some(candidate)
        })
    }

    /// The best found in `work` on the union of some candidates, which is no worse than the first. There is none if that
    /// union is too large to be worth it.
    fn merge<'c>(&mut self, candidates: impl Iterator<Item = &'c Candidate>, work: u64) -> Option<Candidate> {
        let mut parents: Vec<&Candidate> = candidates.take(MERGED).collect();
        let (best, objective) = (parents[0], self.objective);
        let cutoff = MERGED_SLACK * best.solution.objective_value(objective);
        parents.retain(|parent| parent.solution.objective_value(objective) <= cutoff && !self.stop.is_met());
        let solutions = || parents.iter().map(|parent| &parent.solution);
        let union =
            solutions().any(|solution| !solution.order.is_empty()).then(|| Union::new(self.instance, solutions()))?;
        self.spent += 8 * self.instance.volume();
        let volume =
            Some(union.instance().volume()).filter(|volume| UNION_SHRINKAGE * volume <= self.instance.volume())?;
        let given = solutions().take(2).map(|solution| Candidate::new(Start::Given, union.inside(solution))).collect();
        let seed = random::stream(self.seed, self.tasks).random();
        let mut search =
            Search { merges: false, ..Search::new(union.instance(), objective, seed, self.stop, &|_, _| {}) };
        let found = union.lift(self.instance, &search.run(given, work.min(UNION_PASSES * volume)).solution);
        (self.spent, self.tasks) = (self.spent + search.spent, self.tasks + 1);
        Some(Candidate { solution: self.better(found, best.solution.clone()), origin: best.origin.clone() })
    }

    /// One long anneal of each of the best few candidates, and exchanges for as long as they gain, up to
    /// `spare` more work each. When the set is the objective, its order comes last.
    fn finish(&mut self, mut candidates: Vec<Candidate>, work: u64, spare: u64) -> Candidate {
        let cutoff = FINALIST_SLACK * candidates[0].solution.objective_value(self.objective);
        candidates.retain(|candidate| candidate.solution.objective_value(self.objective) <= cutoff);
        let finalists = candidates.iter().cloned().cycle().take(self.stop.finalists()).collect::<Vec<_>>();
        let allowance = work / finalists.len() as u64;
        let is_large = self.objective == Objective::Auc && self.instance.graph.num_edges() >= LARGE_EDGES;
        self.runners_up = candidates;
        if is_large && allowance < FEWEST_SWEEPS * sweep_work(self.instance, &finalists[0].solution) {
            return self.runners_up.remove(0);
        }
        let mut candidates = self.in_parallel(finalists, allowance, |search, candidate, task| {
            Some(Candidate { solution: search.refine(candidate.solution, spare, task), ..candidate })
        });
        self.runners_up.extend(candidates.drain(1..));
        candidates.swap_remove(0)
    }

    fn refine(&self, solution: Solution, spare: u64, task: &mut Task) -> Solution {
        let Self { instance, objective, .. } = *self;
        let (ordering, windowing) = (task.left() / 8, task.left() / 16);
        let work = task.left() - windowing - if objective == Objective::Removals { ordering } else { 0 };
        let report = |spent, value| (self.report)(self.spent + self.stop.finalists() as u64 * spent, value);
        let mut best = match objective {
            Objective::Auc => {
                anneal(instance, &solution, Schedule::LONG, work, task, &mut |spent, value| report(spent, value))
            }
            Objective::Removals => {
                self.better(shrink(instance, &solution, work, task, &|spent| report(spent, solution.value)), solution)
            }
        };
        task.allowed = task.spent + spare;
        let traded = exchange(instance, &best, task);
        let unordered = match objective {
            _ if task.stop.is_met() => None,
            Objective::Auc => traded,
            Objective::Removals => {
                best = traded.unwrap_or(best);
                Some(self.better(Solution::from_set(instance, &best.order), best.clone()))
            }
        };
        if let Some(unordered) = unordered {
            best = self.better(anneal(instance, &unordered, Schedule::ORDERING, ordering, task, &mut |_, _| {}), best);
        }
        let tries = (windowing / (300 * best.order.len().max(1) as u64)).min(200) as usize;
        self.better(windows::reorder(instance, &best, tries, task), best)
    }

    fn better(&self, a: Solution, b: Solution) -> Solution {
        std::cmp::min_by_key(a, b, |solution| solution.value.key(self.objective))
    }

    /// Makes candidates of `inputs`, with `allowance` work apiece. The best comes first.
    fn in_parallel<T: Send>(
        &mut self,
        inputs: Vec<T>,
        allowance: u64,
        work: impl Fn(&Self, T, &mut Task) -> Option<Candidate> + Sync,
    ) -> Vec<Candidate> {
        let (candidates, spent) = random::in_parallel(self.seed, self.tasks, inputs, |input, rng| {
            let mut task = Task { spent: 0, allowed: allowance, stop: self.stop, rng };
            (work(self, input, &mut task), task.spent)
        });
        self.tasks += candidates.len() as u64;
        self.spent += spent;
        let mut candidates: Vec<Candidate> = candidates.into_iter().flatten().collect();
        candidates.sort_by_key(|candidate| candidate.solution.value.key(self.objective));
        candidates
    }
}
