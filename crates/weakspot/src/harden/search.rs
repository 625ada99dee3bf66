//! The search for a plan: built greedily, then changed a few measures at a time.

use super::board::{self, Board, Measure};
use super::referee::{Position, Referee, Turn};
use crate::optimize::{Attacker, Solution};
use crate::random::Rng;
use crate::replay::descending;
use crate::{Effort, Node, Observer, Options};
use rand::RngExt;
use rand::seq::IndexedRandom;

/// The work of the search, in attacks at the same effort; large graphs get fewer.
const ATTACKS_OF_WORK: u64 = 24;
const FEWEST_ATTACKS_OF_WORK: u64 = 5;

/// Changes tried at once. Fixed, so that the result does not depend on the number of threads.
const TRIALS: usize = 8;

/// The most measures that one change takes away, or adds while the plan is being built.
const LONGEST_RUN: usize = 5;

/// Plans kept in case the leader falls.
const CONTENDERS: usize = 4;

/// The searches that a plan must withstand to lead, and to be chosen in the end.
const TO_LEAD: u64 = 6;
const TO_WIN: u64 = 50;

/// Rounds without a new leader, for each measure of the plan, after which the search stops.
const PATIENCE: usize = 25;

/// Up to this many plans on a tiny graph, every one is tried.
const FEW_PLANS: usize = 3000;

/// The best plan found against attacks like `first_attack`, the most useful measure first; and for each
/// shorter length that `is_tested`, given the whole, the best attack known on that much of it.
pub(super) fn best_plan(
    board: &Board,
    first_attack: &[Node],
    options: &Options,
    is_tested: impl Fn(usize, usize) -> bool + Sync,
    observer: &dyn Observer,
) -> (Vec<Measure>, Vec<Option<Vec<Node>>>) {
    let (work, small_work) = (options.effort.work(&board.base.graph), options.effort.work_for_edges(30_000));
    let allowed = (ATTACKS_OF_WORK * work.min(small_work)).max(FEWEST_ATTACKS_OF_WORK * work);
    let search_work = Effort::Fast.work(&board.base.graph).min(work / 4) / 2;
    let attack = Solution::complete(board.base, first_attack.iter().copied());
    let undefended = Position { plan: Vec::new(), attack, floor: board.base.target, searched: 0 };
    let known = vec![undefended.clone()];
    let mut game = Referee { board, observer, known, seed: options.seed, turns: 0, spent: 0, allowed, search_work };
    let best = game.best_of_all().unwrap_or_else(|| {
        let mut starts = game.obvious(first_attack);
        starts.push(game.build(undefended));
        game.improve(starts)
    });
    let plan = game.ordered(best.plan);
    let attacks = game.in_parallel((1..plan.len()).collect(), |game, length, turn| {
        is_tested(length, plan.len()).then(|| {
            let judged = game.judge(plan[..length].to_vec(), &[&game.known[0].attack, &best.attack], (0, 0), turn);
            game.cross_examine(judged, (0, 0), turn).attack.order
        })
    });
    (plan, attacks)
}

impl Referee<'_> {
    /// Counters the attack, mends it, and so on for up to `length` measures. Returns each position on the way.
    ///
    /// One protected node often gains nothing, since the cut moves to its neighbour. Following the attack
    /// finds the whole corridor that has to hold.
    fn chase(&self, from: &Position, length: usize, turn: &mut Turn) -> Vec<Position> {
        let mut trail: Vec<Position> = Vec::new();
        let is_focused = turn.rng.random_bool(0.7);
        while trail.len() < length && !self.observer.is_cancelled() {
            let current = trail.last().unwrap_or(from);
            let previous =
                trail.len().checked_sub(1).map(|last| last.checked_sub(1).map_or(from, |index| &trail[index]));
            let near = previous.map(|previous| &previous.attack).filter(|_| is_focused);
            let Some(measure) = self.board.counter(&current.plan, &current.attack, near, &mut turn.rng) else { break };
            turn.spent += 6 * self.board.base.volume() * u64::from(self.board.adds_links);
            trail.push(self.judge([&current.plan[..], &[measure]].concat(), &[&current.attack], (0, 0), turn));
        }
        trail
    }

    /// A plan grown by the run of measures that gains most for its cost, again and again.
    fn build(&mut self, mut position: Position) -> Position {
        let (share, board) = (self.allowed / 6 / self.board.limit.max(1) as u64, self.board);
        while !self.observer.is_cancelled() && position.floor == board.base.target {
            let price = |plan: &[Measure]| {
                if board.budget.is_some() { board::cost(plan) + 1e-9 * plan.len() as f64 } else { plan.len() as f64 }
            };
            let gain = |found: &Position| {
                let area = found.attack.value.area as f64 - position.attack.value.area as f64;
                if found.floor > position.floor {
                    f64::MAX
                } else {
                    area / (price(&found.plan) - price(&position.plan))
                }
            };
            let best_of = |found: Vec<Position>| found.into_iter().max_by(|a, b| gain(a).total_cmp(&gain(b)));
            let (began, mut finds) = (self.spent, Vec::new());
            while finds.is_empty() || (self.spent - began < share && finds.len() < 20 * TRIALS && !self.is_over()) {
                finds.extend(self.in_parallel(vec![(); TRIALS], |game, (), turn| {
                    let length = if board.adds_links { 1 } else { turn.rng.random_range(1..=LONGEST_RUN) };
                    Some(game.cross_examine(best_of(game.chase(&position, length, turn))?, position.worth(), turn))
                }));
            }
            let Some(best) = best_of(finds.into_iter().flatten().collect()) else { break };
            let mut grown = vec![best];
            self.settle(&mut grown, 1, self.allowed / 3);
            position = grown.swap_remove(0);
        }
        position
    }

    /// The nodes of highest degree and betweenness, the first to be attacked, and a backbone.
    fn obvious(&mut self, first_attack: &[Node]) -> Vec<Position> {
        let (board, graph) = (self.board, &self.board.base.graph);
        if board.adds_links {
            return Vec::new();
        }
        let by_degree = descending(&graph.nodes().map(|node| graph.degree(node) as f64).collect::<Vec<_>>());
        let orders = vec![first_attack.to_vec(), by_degree, descending(&board.betweenness), board.backbone()];
        self.in_parallel(orders, |game, order: Vec<Node>, turn| {
            let open = order.into_iter().filter(|&node| board.base.is_removable(node));
            let position = game.judge(
                open.take(board.limit).map(Measure::Protect).collect(),
                &[&game.known[0].attack],
                (0, 0),
                turn,
            );
            game.chase(&position, board.limit, turn).pop().unwrap_or(position)
        })
    }

    /// Takes a few measures from the best plan and chases the attack anew, keeping whatever is better.
    fn improve(&mut self, mut contenders: Vec<Position>) -> Position {
        self.settle(&mut contenders, TO_LEAD, self.allowed);
        let (starts, mut idle_rounds) = (contenders.clone(), 0);
        while !self.is_over()
            && idle_rounds < PATIENCE * contenders[0].plan.len()
            && contenders[0].floor == self.board.base.target
        {
            let best = contenders[0].clone();
            let bar = best.worth();
            let mut better = self.in_parallel(vec![(); TRIALS], |game, (), turn| {
                let rest = game.judge(game.thinned(&best.plan, &mut turn.rng), &[&best.attack], (0, 0), turn);
                let rest = if turn.rng.random() { game.cross_examine(rest, (0, 0), turn) } else { rest };
                let refilled = game.chase(&rest, game.board.limit, turn).pop().unwrap_or(rest);
                game.cross_examine(refilled, bar, turn)
            });
            better.retain(|found| found.worth() > bar && !contenders.iter().any(|known| known.covers(&found.plan)));
            contenders.extend(better.into_iter().max_by_key(Position::worth));
            self.settle(&mut contenders, TO_LEAD, self.allowed);
            contenders.truncate(CONTENDERS);
            idle_rounds = if contenders[0].plan == best.plan { idle_rounds + 1 } else { 0 };
        }
        // The starts get a last chance, so that a lucky plan does not displace an obvious one.
        let absent: Vec<Position> =
            starts.into_iter().filter(|start| !contenders.iter().any(|known| known.covers(&start.plan))).collect();
        contenders.extend(absent);
        self.settle(&mut contenders, TO_WIN, self.spent + self.allowed / 3);
        contenders.swap_remove(0)
    }

    /// `plan` less a few measures: any, or nodes that hang together.
    fn thinned(&self, plan: &[Measure], rng: &mut Rng) -> Vec<Measure> {
        let count = 1 + (rng.random::<f64>().powi(3) * LONGEST_RUN.min(plan.len()) as f64) as usize;
        let (mut rest, mut dropped, is_together) = (plan.to_vec(), Vec::new(), rng.random_bool(0.6));
        while dropped.len() < count && !rest.is_empty() {
            let touches = |&index: &usize| match rest[index] {
                Measure::Protect(node) => {
                    board::nodes(&dropped).iter().any(|&other| self.board.base.graph.has_edge(node, other))
                }
                Measure::Link(..) => false,
            };
            let beside: Vec<usize> = (0..rest.len()).filter(|_| is_together).filter(touches).collect();
            let index = beside.choose(rng).copied().unwrap_or_else(|| rng.random_range(0..rest.len()));
            dropped.push(rest.remove(index));
        }
        rest
    }

    /// The optimum, on a graph small enough to try every plan against the optimal attack.
    fn best_of_all(&mut self) -> Option<Position> {
        let board = self.board;
        let measures =
            board.few_measures(100).filter(|_| board.base.graph.num_nodes() <= crate::optimize::QUICK_NODES)?;
        let mut plans = vec![Vec::new()];
        for &measure in &measures {
            let longer: Vec<_> = plans
                .iter()
                .filter(|plan| board.allows(plan, measure))
                .map(|plan| [plan, &[measure][..]].concat())
                .collect();
            plans.extend(longer);
            if plans.len() > FEW_PLANS {
                return None;
            }
        }
        let positions = self.in_parallel(plans, |game, plan, _| {
            let instance = board.instance(&plan);
            Position {
                plan,
                attack: Attacker::new(&instance, game.observer).search(&[], 0, 0),
                floor: instance.target,
                searched: 0,
            }
        });
        positions.into_iter().rev().max_by_key(|position| (position.worth(), std::cmp::Reverse(position.plan.len())))
    }

    /// `plan` in the reverse of the order in which its measures are least missed.
    fn ordered(&mut self, mut plan: Vec<Measure>) -> Vec<Measure> {
        let (mut least_missed, limit) = (Vec::new(), self.spent + self.allowed / 6);
        while plan.len() > 1 && self.spent < limit && !self.observer.is_cancelled() {
            let mut without = self.in_parallel((0..plan.len()).collect(), |game, index, turn| {
                let rest = [&plan[..index], &plan[index + 1..]].concat();
                let newest = &game.known[game.known.len() - 1].attack;
                (index, game.cross_examine(game.judge(rest, &[newest], (0, 0), turn), (0, 0), turn))
            });
            without.sort_by_key(|(_, position)| position.worth());
            let Some((index, rest)) = without.pop() else { break };
            least_missed.push(plan[index]);
            // If the work runs out here, the others are at least in the order of this round.
            plan = without.iter().map(|&(index, _)| plan[index]).collect();
            self.remember(rest);
        }
        plan.extend(least_missed.into_iter().rev());
        plan
    }
}
