//! What a plan is worth: the area of the best attack on it.
//!
//! Nearly all plans are judged quickly, by mending known attacks. That can only flatter a plan, and the
//! flattered are the likeliest to come first, so a plan must also withstand full searches before it leads.

use super::board::{Board, Measure};
use crate::optimize::{Attacker, Solution};
use crate::random::{self, Rng};
use crate::{Observer, Progress};
use rand::RngExt;
use std::cmp::Reverse;

/// Attacks remembered, and how many of the likeliest are mended against a plan.
const REMEMBERED: usize = 300;
const MENDED: usize = 4;

/// A plan, and the best attack known on it.
#[derive(Clone)]
pub(super) struct Position {
    pub(super) plan: Vec<Measure>,
    pub(super) attack: Solution,
    /// The least that the heaviest component can weigh. A plan that lifts it above the target has won.
    pub(super) floor: u32,
    /// The work of the full searches that it has withstood, in units of the shortest.
    pub(super) searched: u64,
}

impl Position {
    pub(super) fn worth(&self) -> (u32, u128) {
        (self.floor, self.attack.value.area)
    }

    pub(super) fn covers(&self, plan: &[Measure]) -> bool {
        plan.iter().all(|measure| self.plan.contains(measure))
    }

    /// With `attack`, if that is better.
    fn lowered_to(self, attack: Solution) -> Self {
        if attack.value.area < self.attack.value.area { Self { attack, ..self } } else { self }
    }
}

/// A random stream, and the work done with it.
pub(super) struct Turn {
    pub(super) rng: Rng,
    pub(super) spent: u64,
}

pub(super) struct Referee<'a> {
    pub(super) board: &'a Board<'a>,
    pub(super) observer: &'a dyn Observer,
    /// Attacks from full searches, each with the plan that it was made against. The newest is last.
    pub(super) known: Vec<Position>,
    pub(super) seed: u64,
    pub(super) turns: u64,
    pub(super) spent: u64,
    pub(super) allowed: u64,
    /// The work of the shortest full search.
    pub(super) search_work: u64,
}

impl Referee<'_> {
    pub(super) fn in_parallel<T: Send, R: Send>(
        &mut self,
        inputs: Vec<T>,
        play: impl Fn(&Self, T, &mut Turn) -> R + Sync,
    ) -> Vec<R> {
        let (results, spent) = random::in_parallel(self.seed, (1 << 40) + self.turns, inputs, |input, rng| {
            let mut turn = Turn { rng, spent: 0 };
            (play(self, input, &mut turn), turn.spent)
        });
        self.turns += results.len() as u64;
        self.spent += spent;
        self.observer.progress(Progress::new(
            "hardening",
            (self.spent.min(self.allowed) >> 10) as usize,
            (self.allowed >> 10) as usize,
        ));
        results
    }

    pub(super) fn is_over(&self) -> bool {
        self.spent >= self.allowed || self.observer.is_cancelled()
    }

    /// `plan` against the best of `attacks` once mended, stopping at the first that brings it down to `bar`.
    pub(super) fn judge(
        &self,
        plan: Vec<Measure>,
        attacks: &[&Solution],
        bar: (u32, u128),
        turn: &mut Turn,
    ) -> Position {
        let instance = self.board.instance(&plan);
        let (mut attacker, mut best) = (Attacker::new(&instance, self.observer), None::<Solution>);
        for attack in attacks {
            let mended =
                attacker.mend(&self.board.rerouted(&attack.order, &plan, &instance, &mut turn.rng), &mut turn.rng);
            let best = best.insert(best.clone().filter(|best| best.value.area <= mended.value.area).unwrap_or(mended));
            if (instance.target, best.value.area) <= bar {
                break;
            }
        }
        turn.spent += attacker.spent;
        Position { plan, attack: best.expect("there is an attack to mend"), floor: instance.target, searched: 0 }
    }

    /// `position` after the known attacks that its plan seems to hinder least have had their try.
    pub(super) fn cross_examine(&self, position: Position, bar: (u32, u128), turn: &mut Turn) -> Position {
        if position.worth() <= bar {
            return position;
        }
        let likely_area = |known: &&Position| {
            let is_in_the_way = |measure: &&Measure| match measure {
                Measure::Protect(node) => known.attack.order.contains(node),
                Measure::Link(..) => !known.plan.contains(measure),
            };
            let (area, removals) = (known.attack.value.area, known.attack.order.len().max(1) as u128);
            area + area / removals * position.plan.iter().filter(is_in_the_way).count() as u128
        };
        let mut likely: Vec<&Position> = self.known.iter().collect();
        likely.sort_by_cached_key(likely_area);
        let attacks: Vec<&Solution> = likely.iter().take(MENDED).map(|known| &known.attack).collect();
        let examined = self.judge(position.plan.clone(), &attacks, bar, turn);
        position.lowered_to(examined.attack)
    }

    /// Puts first the best of `contenders` that has withstood `searches`, or that leads when the work passes `limit`.
    ///
    /// Every worth is an upper bound, so only the leader needs testing: twice as hard each time, until it falls back.
    pub(super) fn settle(&mut self, contenders: &mut Vec<Position>, searches: u64, limit: u64) {
        loop {
            contenders.sort_by_key(|position| Reverse((position.worth(), position.searched)));
            let leader = &contenders[0];
            let is_out_of_work = self.spent >= limit || self.observer.is_cancelled();
            if leader.searched >= searches || is_out_of_work {
                return;
            }
            let rounds = leader.searched.max(1);
            // One search starts from the leader's own attack, and the other from that on its closest rival.
            let found = self.in_parallel(vec![leader, contenders.get(1).unwrap_or(leader)], |referee, from, turn| {
                let instance = referee.board.instance(&leader.plan);
                let start = referee.board.rerouted(&from.attack.order, &leader.plan, &instance, &mut turn.rng);
                let mut attacker = Attacker::new(&instance, referee.observer);
                let attack = attacker.search(&[&start], rounds * referee.search_work, turn.rng.random());
                turn.spent += attacker.spent;
                Position { attack, searched: leader.searched + 2 * rounds, ..leader.clone() }
            });
            let tested = found.iter().fold(Position { searched: found[0].searched, ..leader.clone() }, |best, one| {
                best.lowered_to(one.attack.clone())
            });
            let has_fallen = tested.worth() < leader.worth();
            found.into_iter().for_each(|position| self.remember(position));
            let others = contenders.split_off(1);
            *contenders = self.in_parallel(others, |referee, other, turn| match has_fallen {
                true => other.clone().lowered_to(referee.judge(other.plan, &[&tested.attack], (0, 0), turn).attack),
                false => other,
            });
            contenders.insert(0, tested);
        }
    }

    pub(super) fn remember(&mut self, position: Position) {
        self.known.retain(|known| known.attack.order != position.attack.order);
        self.known.push(position);
        self.known.drain(1..1 + self.known.len().saturating_sub(REMEMBERED));
    }
}
