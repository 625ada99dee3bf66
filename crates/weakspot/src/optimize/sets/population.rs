//! The search on sets as a whole: a population that is varied, annealed and recombined, and halved after each round.

use super::anneal::{Job, Schedule, anneal};
use super::recombine::{recombine, solve_small_regions};
use super::variation::{self, Variation};
use super::{Set, SetProblem};
use crate::optimize::{PROTECTED, Start, StopCondition, Task};
use crate::random;
use rand::RngExt;
use std::sync::Arc;

/// There is a member for each this many passes over the graph that the work pays for, up to the most.
const PASSES_PER_MEMBER: u64 = 1000;
const MAX_WIDTH: usize = 1024;
/// With little work there are more than that, the root of the passes over this, since a start can miss the right cuts.
const ROOT_PASSES: u64 = 50;
/// A shorter variation than this many passes would be mostly upkeep.
const SHORTEST_PASSES: u64 = 100;
/// Without pairs most variations are whole searches on orders, which need this many times the work.
const SUBTREE_SLOWDOWN: u64 = 10;
/// A member's first variation in a round gets this share of its work, and no later one more than this.
const LONG_SHARE: f64 = 0.3;
const SHORT_SHARE: f64 = 0.125;
/// The last anneals get this many passes, as far as that is between these shares of the work. Without pairs they get
/// the lower share, since every search on orders ends with an anneal of its own.
const FINAL_PASSES: u64 = 20_000;
const FINAL_SHARES: (f64, f64) = (0.2, 0.55);
/// The exact solution of small components gets one part in this many of the work.
const EXACT_SHARE: u64 = 200;
/// The last anneals: one that keeps the set's cuts, and one that may find others.
const FINAL_SCHEDULES: [Schedule; 2] =
    [Schedule { hot: 0.2, cold: 0.06, overshoot: 0.0 }, Schedule { hot: 0.3, cold: 0.08, overshoot: 0.15 }];
/// The best member is recombined with at most this many others, since that is not done in parallel.
const MOST_MIXED: usize = 32;

/// A set, and the start that it descends from.
#[derive(Clone)]
pub(super) struct Member {
    pub(super) set: Set,
    pub(super) origin: Arc<(Start, Set)>,
}

impl Member {
    pub(super) fn new(start: Start, set: Set) -> Self {
        Self { origin: Arc::new((start, set.clone())), set }
    }
}

pub(super) struct Population<'a> {
    problem: SetProblem<'a>,
    seed: u64,
    stop: StopCondition<'a>,
    /// Hears the work spent so far.
    report: &'a (dyn Fn(u64) + Sync),
    /// The best comes first, and there is always one.
    members: Vec<Member>,
    /// Tasks made so far. Each has its own random stream and allowance, so scheduling cannot matter.
    tasks: u64,
    pub(super) spent: u64,
}

impl<'a> Population<'a> {
    /// A population of the `given` members, and of one from reverse greedy.
    pub(super) fn new(
        problem: SetProblem<'a>,
        given: Vec<Member>,
        seed: u64,
        stop: StopCondition<'a>,
        report: &'a (dyn Fn(u64) + Sync),
    ) -> Self {
        let mut population = Self { problem, seed, stop, report, members: given, tasks: 0, spent: 0 };
        let greedy = population.in_parallel(vec![()], 0, |_, (), task| variation::reverse_greedy(problem, task));
        population.admit(greedy.into_iter().map(|set| Member::new(Start::ReverseGreedy, set)).collect());
        population
    }

    pub(super) fn best(&self) -> &Member {
        &self.members[0]
    }

    /// Whether no set could be better.
    pub(super) fn is_solved(&self) -> bool {
        let (problem, best) = (self.problem, &self.best().set);
        let is_affordable = |&cost: &u32| cost != PROTECTED && u64::from(cost) <= problem.budget;
        (best.cost == 0 && best.value <= problem.level()) || !problem.instance.cost.iter().any(is_affordable)
    }

    /// Spends about `work`: on new starts, then on rounds of variations, and last on a few long anneals.
    pub(super) fn run(&mut self, work: u64) {
        let (end, passes, finalists) = (self.spent + work, work / self.pass_work(), self.stop.finalists());
        let width = ((passes / PASSES_PER_MEMBER).max((passes / ROOT_PASSES).isqrt()) as usize).min(MAX_WIDTH);
        let highest_share = self.problem.pairs.map_or(FINAL_SHARES.0, |_| FINAL_SHARES.1);
        let final_share = (FINAL_PASSES as f64 / passes.max(1) as f64).clamp(FINAL_SHARES.0, highest_share);
        let final_work = (work as f64 * final_share) as u64;
        // A limit is lowered step by step, so it needs a round after the starts.
        let halvings = (width / finalists).max(self.problem.pairs.map_or(2, |_| 1)).ilog2();
        for left in (0..=halvings).rev() {
            let width = finalists << left;
            let allowance = end.saturating_sub(self.spent + final_work) / u64::from(left + 1) / width as u64;
            if left == halvings { self.start(width, allowance) } else { self.round(width, allowance) }
        }
        if self.stop.is_met() {
            return;
        }
        self.finish(finalists, end.saturating_sub(self.spent) / finalists as u64);
        let best = self.best().clone();
        let solve = |population: &Self, (), task: &mut Task| Member {
            set: solve_small_regions(population.problem, best.set.clone(), task.allowed, task),
            origin: best.origin.clone(),
        };
        let solved = self.in_parallel(vec![()], work / EXACT_SHARE, solve);
        self.admit(solved);
    }

    /// The unit in which the lengths of variations are chosen.
    fn pass_work(&self) -> u64 {
        (self.problem.instance.volume() + 100) * self.problem.pairs.map_or(SUBTREE_SLOWDOWN, |_| 1)
    }

    /// Adds `width` new members, with `allowance` work apiece.
    fn start(&mut self, width: usize, allowance: u64) {
        let new = self.in_parallel((0..width).collect(), allowance, |population, place, task| {
            let (problem, best) = (population.problem, &population.best().set);
            let variation = Variation::start(problem, place);
            let (start, set) = (!task.stop.is_met()).then(|| variation.apply(problem, best, best, allowance, task))?;
            Some(Member { set, origin: Arc::new((variation.origin(), start)) })
        });
        self.admit(new.into_iter().flatten().collect());
        self.mix(width);
    }

    /// Varies each of the best `width` members again and again, with `allowance` work apiece.
    ///
    /// Some networks need long anneals, and others many tries at the large cuts. So a member first gets one long
    /// variation, and then shorter ones, of all lengths down to the shortest.
    fn round(&mut self, width: usize, allowance: u64) {
        let children = self.in_parallel((0..width).collect(), allowance, |population, place, task| {
            let Self { problem, members, .. } = population;
            let mut member = members[place % members.len()].clone();
            let shortest = (SHORTEST_PASSES * population.pass_work()) as f64;
            let mut work = (allowance as f64 * LONG_SHARE).max(shortest);
            while !task.is_over() {
                let mate = &members[task.rng.random_range(0..members.len())].set;
                let work_now = if 1.5 * work > task.left() as f64 { task.left() } else { work as u64 };
                let (_, child) =
                    Variation::random(*problem, &mut task.rng).apply(*problem, &member.set, mate, work_now, task);
                member.set = recombine(*problem, &child, &member.set, task);
                // The chance of a length is in inverse proportion to it, so each doubling gets the same work.
                let longest = (allowance as f64 * SHORT_SHARE).max(shortest);
                work = shortest / (1.0 - task.rng.random::<f64>() * (1.0 - shortest / longest));
            }
            member
        });
        self.members.drain(..width.min(self.members.len()));
        self.admit(children);
        self.mix(width);
    }

    /// `count` long anneals, two for each of the best members.
    fn finish(&mut self, count: usize, allowance: u64) {
        let children = self.in_parallel((0..count).collect(), allowance, |population, place, task| {
            let Self { problem, members, .. } = population;
            let member = &members[place / 2 % members.len()];
            let (schedule, work) = (FINAL_SCHEDULES[place % 2], task.left());
            let job = Job { start: &member.set.nodes, region: None, rival: &member.set, schedule, work };
            let set =
                anneal(*problem, job, task, &|spent| (population.report)(population.spent + count as u64 * spent));
            Member { set: recombine(*problem, &set, &member.set, task), origin: member.origin.clone() }
        });
        self.admit(children);
        self.mix(count);
    }

    /// Recombines the best member with each of the next `count`.
    fn mix(&mut self, count: usize) {
        let mixed = self.in_parallel(vec![()], 0, |population, (), task| {
            let (mut best, others) = (population.best().clone(), population.members[1..].iter());
            for other in others.take(count.min(MOST_MIXED)).take_while(|_| !population.stop.is_met()) {
                best.set = recombine(population.problem, &best.set, &other.set, task);
            }
            best
        });
        self.members.remove(0);
        self.admit(mixed);
    }

    /// Adds members, and keeps the order. Of two that tie, the newer stays: they are seldom more than a step apart.
    fn admit(&mut self, mut new: Vec<Member>) {
        new.append(&mut self.members);
        new.sort_by_key(|member| self.problem.rank(&member.set));
        new.dedup_by(|a, b| (a.set.cost, a.set.value) == (b.set.cost, b.set.value));
        new.truncate(MAX_WIDTH);
        self.members = new;
        (self.report)(self.spent);
    }

    fn in_parallel<T: Send, R: Send>(
        &mut self,
        inputs: Vec<T>,
        allowance: u64,
        work: impl Fn(&Self, T, &mut Task) -> R + Sync,
    ) -> Vec<R> {
        let (results, spent) = random::in_parallel(self.seed, self.tasks, inputs, |input, rng| {
            let mut task = Task { spent: 0, allowed: allowance, stop: self.stop, rng };
            (work(self, input, &mut task), task.spent)
        });
        self.tasks += results.len() as u64;
        self.spent += spent;
        results
    }
}
