//! Simulated annealing on a set, with a price on removals that feedback keeps right.
//!
//! For pairs, the price holds the cost of the set near an aim. For the heaviest component, it holds the overflow above
//! a limit near zero, and the set is noted whenever that is reached. Either way the temperature is a share of the price
//! of one removal, so one schedule fits every network.

use super::moves::{Draw, Energy, Mover};
use super::parts::Parts;
use super::{Set, SetProblem, greedy};
use crate::Node;
use crate::optimize::Task;
use rand::Rng;
use std::sync::LazyLock;

/// The feedback acts after this many nodes have had their turn.
const BATCH: usize = 512;
/// Over a whole anneal the price can change by this many factors of e, and in one batch by this share.
const PRICE_RANGE: f64 = 100.0;
const MAX_PRICE_STEP: f64 = 0.1;
/// A removal that gains anything gains at least 1, so a lower price than this would change nothing.
const LOWEST_PRICE: f64 = 0.3;
/// The share of an anneal spent far below `cold`.
const QUENCH: f64 = 0.1;
/// The share of an anneal after which the aim is the budget itself.
const OVERSHOOT_END: f64 = 0.7;
/// Moves get this many times the work of the surveys.
const MOVES_PER_SURVEY: u64 = 20;
/// A rejected node waits this many sweeps for each temperature by which it missed, beyond the first two.
const WAIT_PER_TEMPERATURE: f64 = 4.0;
const MAX_WAIT: f64 = 2000.0;
/// The penalty of a part that is twice the limit is this much more than linear, so that overflow spreads out.
const OVERFLOW_CONVEXITY: f64 = 4.0;
/// The overflow is held near this many temperatures, at which it still reaches zero now and then.
const OVERFLOW_TEMPERATURES: f64 = 3.0;
/// The observer and the clock are asked after this much work.
const POLL_WORK: u64 = 200_000;

static EXPONENTIALS: LazyLock<[f32; 1024]> =
    LazyLock::new(|| std::array::from_fn(|index| -((index as f32 + 0.5) / 1024.0).ln()));

/// How hot to anneal, as shares of the price of a removal.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    pub(super) hot: f64,
    pub(super) cold: f64,
    /// For pairs, the share by which the first aim exceeds the last. A set that shatters the network can then shrink
    /// to a size at which it could not have formed.
    pub(super) overshoot: f64,
}

impl Schedule {
    fn temperature(self, done: f64) -> f64 {
        match (done - 1.0) / QUENCH + 1.0 {
            into_quench @ 0.0.. => self.cold * 0.01f64.powf(into_quench),
            _ => self.hot + (self.cold - self.hot) * done / (1.0 - QUENCH),
        }
    }

    fn aim(self, last: u64, done: f64) -> f64 {
        last as f64 * (1.0 + self.overshoot * (1.0 - done / OVERSHOOT_END).max(0.0).powi(2))
    }
}

/// One anneal.
pub(super) struct Job<'a> {
    pub(super) start: &'a [Node],
    /// If given, only these nodes have turns until the quench.
    pub(super) region: Option<&'a [Node]>,
    /// The set to beat, which decides the aim or the limit.
    pub(super) rival: &'a Set,
    pub(super) schedule: Schedule,
    pub(super) work: u64,
}

/// The best set met, other than the start. It is within the budget, but may be worse than the start. `report` hears
/// the work done.
pub(super) fn anneal(problem: SetProblem, job: Job, task: &mut Task, report: &dyn Fn(u64)) -> Set {
    let (Job { start, region, rival, schedule, work }, removable) = (job, problem.removable());
    let (mut anneal, mut turns) = (Anneal::new(problem, start, rival), [].chunks(BATCH));
    let (mut next_survey, mut next_poll, mut before) = (MOVES_PER_SURVEY * anneal.mover.parts.survey_work(), 0, 0);
    while anneal.mover.parts.work < work {
        let spent = anneal.mover.parts.work;
        let done = spent as f64 / work as f64;
        if turns.len() == 0 {
            turns = region.filter(|_| done < 1.0 - QUENCH).unwrap_or(&removable).chunks(BATCH);
        }
        let Some(batch) = turns.next() else { break };
        anneal.adjust(schedule, done, (spent - before) as f64 / work as f64);
        anneal.try_batch(batch, task);
        before = spent;
        if spent >= next_survey {
            anneal.mover.parts.survey();
            anneal.note();
            next_survey = anneal.mover.parts.work + MOVES_PER_SURVEY * anneal.mover.parts.survey_work();
        }
        if spent >= next_poll {
            next_poll = spent + POLL_WORK;
            report(spent);
            if task.stop.is_met() {
                break;
            }
        }
    }
    task.spent += anneal.mover.parts.work + 2 * problem.instance.volume();
    let last = greedy::fit(problem, &anneal.mover.parts.removed(), task);
    let noted = problem.instance.graph.nodes().filter(|&node| anneal.noted[node as usize]);
    if anneal.noted_key.is_some() { problem.better(problem.set(noted.collect()), last) } else { last }
}

struct Anneal<'a> {
    mover: Mover<'a>,
    /// The best cost and value known, from here or elsewhere.
    best: (u64, u64),
    /// The best set noted here, by node, and its key. The mover lists the nodes that may have changed since.
    noted: Vec<bool>,
    noted_key: Option<(u64, u64, u64, u64)>,
    /// Whether only a set that beats `best` is noted, since the others are still too like the start.
    is_early: bool,
    /// The mean weight of a node, and the mean cost of a removal.
    mean_weight: f64,
    mean_cost: f64,
    /// Under a budget: how far the limit is below the best heaviest component, and when to reconsider that.
    limit_step: u64,
    next_limit: u64,
}

impl<'a> Anneal<'a> {
    fn new(problem: SetProblem<'a>, start: &[Node], best: &Set) -> Self {
        let instance = problem.instance;
        let limit = problem.pairs.map_or(best.value.saturating_sub(1).max(problem.level()) as u32, |_| 0);
        let mut mover = Mover::new(Parts::new(problem, start, limit));
        let total: f64 = instance.weight.iter().map(|&weight| f64::from(weight)).sum();
        let mean_weight = (total / instance.weight.len().max(1) as f64).max(1.0);
        let mean_cost = (mover.parts.cost as f64 / start.len().max(1) as f64).max(1.0);
        // A removal is worth about as much as taking a few nodes off a large part.
        let marginal_size = 2.0 * mover.parts.overflow.squared as f64 / total.max(1.0);
        let price = problem.pairs.map_or(4.0, |_| 2.0 * marginal_size.max(mean_weight)) * mean_weight / mean_cost;
        mover.energy = match problem.pairs {
            Some(_) => Energy { quadratic: 1.0, price, ..Energy::default() },
            None => Energy { linear: 1.0, price, ..Energy::default() },
        };
        Self {
            noted: instance.graph.nodes().map(|node| mover.parts.is_removed(node)).collect(),
            mover,
            best: (best.cost, best.value),
            noted_key: None,
            is_early: true,
            mean_weight,
            mean_cost,
            limit_step: 1,
            next_limit: 0,
        }
    }

    /// Sets the energy for when the share `done` of the work is spent, `step` of it since the last call.
    fn adjust(&mut self, schedule: Schedule, done: f64, step: f64) {
        self.is_early = done < 0.5;
        let error = match self.mover.parts.problem.pairs {
            Some(_) => self.aim_at_cost(schedule, done),
            None => self.aim_at_limit(),
        };
        let (Mover { parts, energy, .. }, share) = (&mut self.mover, schedule.temperature(done));
        let highest = parts.problem.pairs.map_or(f64::from(energy.limit).max(1.0), |_| u64::MAX as f64);
        let unit = energy.price * self.mean_cost * (1.0 + (PRICE_RANGE * step).min(MAX_PRICE_STEP) * error);
        energy.unit = unit.clamp(LOWEST_PRICE, highest);
        energy.price = energy.unit / self.mean_cost;
        energy.temperature = share * energy.unit;
        parts.wake = (WAIT_PER_TEMPERATURE / share).min(MAX_WAIT) as u16;
        parts.work += 20;
    }

    /// Sets the aim for the cost, and returns how far the price should rise, from -1 to 1.
    fn aim_at_cost(&mut self, schedule: Schedule, done: f64) -> f64 {
        let (Mover { parts, energy, .. }, (cost, value)) = (&mut self.mover, self.best);
        let spread = f64::from(parts.count).sqrt().max(2.0) * self.mean_cost;
        energy.aim = schedule.aim(parts.problem.aim(cost, value), done);
        energy.stiffness = 0.5 / spread;
        ((parts.cost as f64 - energy.aim + 0.3 * self.mean_cost) / spread).clamp(-1.0, 1.0)
    }

    /// Sets the limit, and returns whether the price should rise or fall.
    fn aim_at_limit(&mut self) -> f64 {
        let (Mover { parts, energy, .. }, (_, value)) = (&mut self.mover, self.best);
        let (level, limit) = (parts.problem.level(), u64::from(parts.overflow.limit));
        if (limit > level || value > level) && parts.work >= self.next_limit {
            self.limit_step = if value <= limit { 2 * self.limit_step } else { self.limit_step.div_ceil(2) };
            let lower = value.saturating_sub(self.limit_step).max(level);
            if lower != limit {
                parts.set_limit(lower as u32);
            }
            self.next_limit = parts.work + 4 * parts.parts.len() as u64;
        }
        energy.limit = parts.overflow.limit;
        energy.quadratic = OVERFLOW_CONVEXITY / f64::from(energy.limit).max(self.mean_weight);
        let wanted = 0.5 + OVERFLOW_TEMPERATURES * energy.temperature;
        if (parts.overflow.total as f64) < wanted { 1.0 } else { -1.0 }
    }

    /// Gives each node of a batch its turn, unless it is waiting.
    fn try_batch(&mut self, batch: &[Node], task: &mut Task) {
        let (table, temperature) = (&*EXPONENTIALS, self.mover.energy.temperature);
        let per_temperature = temperature.recip();
        self.mover.parts.work += batch.len() as u64 / 4;
        for &node in batch {
            let wait = &mut self.mover.parts.nodes[node as usize].wait;
            if *wait > 0 {
                *wait -= 1;
                continue;
            }
            let (draw, is_removed) = (Draw(task.rng.next_u64()), self.mover.parts.is_removed(node));
            let threshold = temperature * draw.exponential(table);
            let outcome = match is_removed {
                true => self.mover.try_restoration(node, threshold, draw),
                false => self.mover.try_removal(node, threshold, draw),
            };
            match outcome {
                Ok(()) => self.note(),
                Err(change) => {
                    // Kept nodes are many and seldom move, so they wait twice as long.
                    let pace = if is_removed { WAIT_PER_TEMPERATURE } else { 2.0 * WAIT_PER_TEMPERATURE };
                    let wait = (change * per_temperature - 2.0) * pace;
                    self.mover.parts.nodes[node as usize].wait = wait.min(MAX_WAIT) as u16;
                }
            }
        }
        if self.mover.changed.len() > 4 * self.noted.len() {
            let differs = |&node: &Node| self.noted[node as usize] != self.mover.parts.is_removed(node);
            self.mover.changed = (0..self.noted.len() as Node).filter(differs).collect();
        }
    }

    /// Notes the current set, if it is within the budget and at least as good as the last that was noted.
    #[inline]
    fn note(&mut self) {
        let Mover { parts, changed, .. } = &mut self.mover;
        let problem = parts.problem;
        let Some(value) = parts.value().filter(|_| parts.cost <= problem.budget) else { return };
        let key = problem.key(parts.cost, value);
        let is_best = key < problem.key(self.best.0, self.best.1);
        if is_best {
            self.best = (parts.cost, value);
        }
        if (is_best || !self.is_early) && self.noted_key.is_none_or(|noted| key <= noted) {
            changed.drain(..).for_each(|node| self.noted[node as usize] = parts.is_removed(node));
            self.noted_key = Some(key);
        }
    }
}
