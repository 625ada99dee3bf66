//! Improving a cut by moving single cells. Source: Fiduccia and Mattheyses, DAC 1982.

use super::hypergraph::Hypergraph;
use crate::memory::prefetch;
use crate::optimize::Task;
use crate::random::Rng;
use rand::{Rng as _, RngExt};
use std::collections::BinaryHeap;

const MAX_PASSES: usize = 6;

/// What makes a cut good: its cost for each unit of the work that it leaves no need for.
///
/// Finishing a part of weight `w` is taken to cost in proportion to `w^exponent - target^exponent`,
/// and nothing within the target. So the sides need not be balanced.
#[derive(Clone, Copy)]
pub(super) struct Merit {
    pub(super) total: u32,
    pub(super) target: u32,
    /// 1.5 describes planar graphs and 2 expanders.
    pub(super) exponent: f32,
    /// A lighter side counts for disproportionately little, since every cut takes a full pass.
    pub(super) min_side: u32,
}

impl Merit {
    /// Lower is better.
    pub(super) fn price(&self, cut: i64, sides: [u32; 2]) -> f32 {
        let power = |weight: u32| (weight.max(self.target) as f32 / self.total as f32).powf(self.exponent);
        let saved = 1.0 + power(0) - power(sides[0]) - power(sides[1]);
        let taken_off = self.total - sides[0].max(sides[1]);
        let shortfall = (taken_off as f32 / self.min_side as f32).min(1.0);
        if taken_off == 0 { f32::INFINITY } else { cut as f32 / (saved.max(1e-9) * shortfall) }
    }
}

/// A side, 0 or 1, for each cell.
pub(super) struct Cut {
    pub(super) side: Vec<u8>,
    pub(super) price: f32,
}

pub(super) struct Refiner<'a> {
    hypergraph: &'a Hypergraph,
    merit: Merit,
    side: Vec<u8>,
    /// How many of each net's cells are on each side.
    pins: Vec<[u32; 2]>,
    /// How much moving each cell would lower the cost.
    gain: Vec<i64>,
    is_locked: Vec<bool>,
    /// By side: a gain, a tie-breaker and a cell. An entry counts while its gain is current.
    queues: [BinaryHeap<(i64, u32, u32)>; 2],
    clock: u32,
    cost: i64,
    /// The weight on side 1.
    weight: u32,
    work: u64,
}

impl<'a> Refiner<'a> {
    pub(super) fn new(hypergraph: &'a Hypergraph, merit: Merit, side: Vec<u8>) -> Self {
        let mut gain = vec![0; side.len()];
        let mut cost = 0;
        let count = |(net, &net_cost): (u32, &i64)| {
            let cells = hypergraph.cells.get(net);
            let ones = cells.iter().map(|&cell| u32::from(side[cell as usize])).sum::<u32>();
            let pins = [cells.len() as u32 - ones, ones];
            cost += if pins.contains(&0) { 0 } else { net_cost };
            if pins[0].min(pins[1]) <= 1 {
                for &cell in cells {
                    let own = side[cell as usize] as usize;
                    gain[cell as usize] += net_cost * (i64::from(pins[own] == 1) - i64::from(pins[1 - own] == 0));
                }
            }
            pins
        };
        let pins = (0..).zip(&hypergraph.net_cost).map(count).collect();
        let weight = side.iter().zip(&hypergraph.cell_weight).map(|(&side, weight)| u32::from(side) * weight).sum();
        let (is_locked, work) = (vec![false; side.len()], 2 * hypergraph.num_pins() as u64);
        Self {
            hypergraph,
            merit,
            side,
            pins,
            gain,
            is_locked,
            queues: Default::default(),
            clock: 0,
            cost,
            weight,
            work,
        }
    }

    fn price(&self) -> f32 {
        self.merit.price(self.cost, [self.merit.total - self.weight, self.weight])
    }

    /// Grows side 1 greedily from a random cell, and stops where the price was lowest.
    pub(super) fn grow(&mut self, rng: &mut Rng) {
        self.enqueue(rng.random_range(0..self.side.len() as u32));
        self.pass(usize::MAX, |refiner| {
            (refiner.weight < refiner.merit.total / 4 * 3).then(|| refiner.peek(0)).flatten()
        });
    }

    /// Runs passes until one gains little.
    pub(super) fn refine(mut self, task: &mut Task) -> Cut {
        for _ in 0..MAX_PASSES {
            let before = self.price();
            let mut boundary = 0;
            for net in 0..self.pins.len() {
                if !self.pins[net].contains(&0) {
                    boundary += 1;
                    for &cell in self.hypergraph.cells.get(net as u32) {
                        // The lock doubles as a mark, so that no cell is queued twice.
                        if !std::mem::replace(&mut self.is_locked[cell as usize], true) {
                            self.queues[self.side[cell as usize] as usize].push((
                                self.gain[cell as usize],
                                task.rng.next_u32() >> 16,
                                cell,
                            ));
                            self.work += 4;
                        }
                    }
                }
            }
            self.is_locked.fill(false);
            self.work += self.pins.len() as u64 / 4;
            self.pass((100 + boundary).min(10 + self.side.len() / 4), Self::best_move);
            if self.price() >= 0.995 * before || task.stop.is_met() {
                break;
            }
        }
        task.spent += self.work;
        Cut { price: self.price(), side: self.side }
    }

    /// Moves each cell at most once, until `patience` moves bring no new best; then goes back to the best.
    fn pass(&mut self, patience: usize, choose: impl Fn(&mut Self) -> Option<u32>) {
        let (mut moved, mut best) = (Vec::new(), (self.price(), 0));
        self.clock = 1 << 16;
        while let Some(cell) = choose(self).filter(|_| moved.len() - best.1 < patience) {
            self.is_locked[cell as usize] = true;
            self.flip::<true>(cell);
            moved.push(cell);
            let price = self.price();
            if price < best.0 {
                best = (price, moved.len());
            }
        }
        moved[best.1..].iter().rev().for_each(|&cell| self.flip::<false>(cell));
        moved.iter().for_each(|&cell| self.is_locked[cell as usize] = false);
        self.queues.iter_mut().for_each(BinaryHeap::clear);
    }

    fn peek(&mut self, side: usize) -> Option<u32> {
        loop {
            let &(gain, _, cell) = self.queues[side].peek()?;
            if !self.is_locked[cell as usize] && gain == self.gain[cell as usize] {
                return Some(cell);
            }
            self.queues[side].pop();
            self.work += 6;
        }
    }

    /// The better of each side's cell of highest gain.
    fn best_move(&mut self) -> Option<u32> {
        let tops = [self.peek(0), self.peek(1)];
        let price_after = |cell: u32| {
            let moving = self.hypergraph.cell_weight[cell as usize];
            let weight = if self.side[cell as usize] == 0 { self.weight + moving } else { self.weight - moving };
            (self.merit.price(self.cost - self.gain[cell as usize], [self.merit.total - weight, weight]), cell)
        };
        tops.into_iter().flatten().map(price_after).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cell)| cell)
    }

    /// Among equal gains the newest goes first, which keeps a run of moves in one place.
    fn enqueue(&mut self, cell: u32) {
        self.clock = self.clock.wrapping_add(1);
        self.queues[self.side[cell as usize] as usize].push((self.gain[cell as usize], self.clock, cell));
        self.work += 4;
    }

    fn flip<const ENQUEUE: bool>(&mut self, cell: u32) {
        let hypergraph = self.hypergraph;
        let from = self.side[cell as usize] as usize;
        let weight = hypergraph.cell_weight[cell as usize];
        self.weight = if from == 0 { self.weight + weight } else { self.weight - weight };
        self.cost -= self.gain[cell as usize];
        self.gain[cell as usize] *= -1;
        self.side[cell as usize] ^= 1;
        self.work += 30;
        if hypergraph.is_large() {
            hypergraph.nets.get(cell).iter().take(32).for_each(|&net| prefetch(&self.pins, net as usize));
            hypergraph.prefetch_neighbours(cell);
        }
        for &net in hypergraph.nets.get(cell) {
            let pins = &mut self.pins[net as usize];
            pins[from] -= 1;
            pins[1 - from] += 1;
            let (left, arrived) = (pins[from], pins[1 - from]);
            let mut by_side = [0; 2];
            by_side[from] = i64::from(arrived == 1) + i64::from(left == 1);
            by_side[1 - from] = -i64::from(arrived == 2) - i64::from(left == 0);
            self.work += 2;
            if by_side == [0; 2] {
                continue;
            }
            self.work += hypergraph.cells.get(net).len() as u64;
            for &other in hypergraph.cells.get(net) {
                let change = by_side[self.side[other as usize] as usize];
                if change != 0 && other != cell {
                    self.gain[other as usize] += change * hypergraph.net_cost[net as usize];
                    if ENQUEUE && !self.is_locked[other as usize] {
                        self.enqueue(other);
                    }
                }
            }
        }
    }
}
