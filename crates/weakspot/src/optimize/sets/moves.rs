//! The moves of the anneal: remove a node, restore one and remove some of its neighbours in its place, or take a
//! protected node across a cut.

use super::parts::Parts;
use super::pieces::Pieces;
use crate::Node;
use crate::graph::NONE;
use crate::optimize::PROTECTED;

/// A node with more kept neighbours than this is tried less often in proportion, so that hubs don't take all the work.
const HUB_DEGREE: u32 = 16;

/// One restoration in this many also removes a neighbour at random, which may cut something off.
const FORCED_SWAP_ODDS: u32 = 4;

/// What a state is judged by: a penalty on each part's overflow, and a price on the cost of the set.
#[derive(Clone, Copy, Default)]
pub(super) struct Energy {
    /// A part that is `x` above `limit` has the penalty `x (linear + quadratic x)`.
    pub(super) limit: u32,
    pub(super) linear: f64,
    pub(super) quadratic: f64,
    /// A cost that is `x` above `aim` has the energy `price x (1 + stiffness x)`.
    pub(super) aim: f64,
    pub(super) price: f64,
    pub(super) stiffness: f64,
    pub(super) temperature: f64,
    /// The price of a typical removal.
    pub(super) unit: f64,
}

impl Energy {
    #[inline]
    fn of_part(&self, size: u32) -> f64 {
        let overflow = f64::from(size.saturating_sub(self.limit));
        overflow * (self.linear + self.quadratic * overflow)
    }

    #[inline]
    fn of_spending(&self, cost: u64, more: f64) -> f64 {
        self.price * more * (1.0 + self.stiffness * (2.0 * (cost as i64 as f64 - self.aim) + more))
    }
}

/// The random choices of one move, from one draw.
#[derive(Clone, Copy)]
pub(super) struct Draw(pub(super) u64);

impl Draw {
    /// A number from an exponential distribution of mean 1.
    #[inline]
    pub(super) fn exponential(self, table: &[f32; 1024]) -> f64 {
        table[self.0 as usize % 1024].into()
    }

    /// A volume to search, with a tail so long that each doubling is tried for about the same work.
    #[inline]
    fn patience(self, reach: u16) -> u32 {
        let doublings = ((self.0 >> 10) | 1 << 22).trailing_zeros() * 2 / 3;
        (4 << doublings).max(u32::from(reach) + u32::from(reach) / 4)
    }

    #[inline]
    fn is_one_in(self, odds: u32, times: u32) -> bool {
        ((self.0 >> 32) & 0xFFFF) * u64::from(odds) < u64::from(times) << 16
    }

    /// A number below `count`.
    #[inline]
    fn index(self, count: usize) -> usize {
        ((self.0 >> 48) as usize * count) >> 16
    }

    /// A number from 0 to 1 for each `key`.
    #[inline]
    fn noise(self, key: u32) -> f64 {
        f64::from(((self.0 ^ u64::from(key)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as u16) / 65536.0
    }
}

/// A part next to the node that is being restored, and the totals of that node's neighbours in it.
#[derive(Clone, Copy, Default)]
struct Adjacent {
    part: u32,
    size: u32,
    weight: u32,
    cost: f64,
    squares: f64,
    /// Whether it joins the node. Otherwise those neighbours are removed.
    joins: bool,
}

pub(super) struct Mover<'a> {
    pub(super) parts: Parts<'a>,
    pub(super) energy: Energy,
    /// The nodes that were removed or restored, until the caller clears it.
    pub(super) changed: Vec<Node>,
    pieces: Pieces,
    adjacent: Vec<Adjacent>,
    /// The kept neighbours of the node that is being restored, each with its place in `adjacent`.
    neighbours: Vec<(Node, u32)>,
}

impl<'a> Mover<'a> {
    pub(super) fn new(parts: Parts<'a>) -> Self {
        let (energy, changed, pieces, adjacent, neighbours) = Default::default();
        Self { parts, energy, changed, pieces, adjacent, neighbours }
    }

    /// Removes a kept `node` if that adds at most `threshold` to the energy. Otherwise returns what it would add.
    #[inline]
    pub(super) fn try_removal(&mut self, node: Node, threshold: f64, draw: Draw) -> Result<(), f64> {
        let Self { parts, energy, pieces, .. } = self;
        let (instance, state) = (parts.problem.instance, parts.nodes[node as usize]);
        let size = parts.parts[state.part as usize].size;
        let mut change = energy.of_spending(parts.cost, instance.cost[node as usize].into()) - energy.of_part(size)
            + parts.problem.square(node) as i64 as f64;
        parts.work += 3;
        if change > threshold {
            return Err(change);
        }
        if !draw.is_one_in(state.degree, HUB_DEGREE) {
            return Err(0.0);
        }
        let mut rest = size - instance.weight[node as usize];
        pieces.begin(parts);
        pieces.block(parts, node);
        pieces.find_around(parts, node, draw.patience(state.reach), false, |size| {
            change += energy.of_part(size);
            rest -= size;
        });
        change += energy.of_part(rest);
        if change > threshold {
            return Err(change);
        }
        parts.remove(node);
        pieces.split_off(parts);
        self.changed.push(node);
        Ok(())
    }

    /// Restores a removed `node` if that adds at most `threshold` to the energy, with or without removing its neighbours
    /// in the parts that it should not join. Otherwise returns the least that it would add.
    #[inline]
    pub(super) fn try_restoration(&mut self, node: Node, threshold: f64, draw: Draw) -> Result<(), f64> {
        self.pieces.begin(&mut self.parts);
        self.gather(node);
        let (problem, energy) = (self.parts.problem, &self.energy);
        let (weight, cost) = (problem.instance.weight[node as usize], problem.instance.cost[node as usize]);
        let (joined, apart) = self.adjacent.iter().fold((weight, 0.0), |(joined, apart), adjacent| {
            (joined + adjacent.size, apart + energy.of_part(adjacent.size))
        });
        let base = -apart - problem.square(node) as i64 as f64;
        let plain = base + energy.of_part(joined) + energy.of_spending(self.parts.cost, -f64::from(cost));
        if plain > threshold {
            if let Some((neighbour, part)) = self.protected_neighbour(draw) {
                return self.try_transfer(neighbour, part, threshold).map_err(|change| plain.min(change));
            }
            self.try_swap(node, threshold - base, draw).map_err(|change| plain.min(base + change))?;
        }
        self.parts.restore(node);
        self.changed.push(node);
        Ok(())
    }

    /// A random one of the gathered neighbours if it is protected, and an adjacent part other than its own.
    #[inline]
    fn protected_neighbour(&self, draw: Draw) -> Option<(Node, u32)> {
        let &(node, place) = self.neighbours.get(draw.index(self.neighbours.len()))?;
        let is_across = self.adjacent.len() > 1 && !self.parts.problem.instance.is_removable(node);
        is_across.then(|| (node, self.adjacent[(place as usize + 1) % self.adjacent.len()].part))
    }

    /// Takes a protected `node` to the part `to`, if that adds at most `threshold` to the energy: removes its kept
    /// neighbours, and restores those that lead only there. When edges fail, this is what moves a cut.
    fn try_transfer(&mut self, node: Node, to: u32, threshold: f64) -> Result<(), f64> {
        let Self { parts, energy, changed, .. } = self;
        let (problem, instance, first) = (parts.problem, parts.problem.instance, changed.len());
        let (graph, weight) = (&instance.graph, instance.weight[node as usize]);
        let old = [parts.nodes[node as usize].part, to].map(|part| parts.parts[part as usize].size);
        let (mut new, mut cost, mut change) = ([old[0] - weight, old[1] + weight], 0.0, 0.0);
        for &other in graph.neighbours(node) {
            let (weight, square) = (instance.weight[other as usize], problem.square(other) as i64 as f64);
            let price = f64::from(instance.cost[other as usize]);
            if !parts.is_removed(other) {
                (new[0], cost, change) = (new[0] - weight, cost + price, change + square);
                change += if instance.is_removable(other) { 0.0 } else { f64::INFINITY };
                changed.push(other);
                continue;
            }
            let is_allowed = |&next: &Node| next == node || [NONE, to].contains(&parts.nodes[next as usize].part);
            if graph.neighbours(other).iter().all(is_allowed) {
                (new[1], cost, change) = (new[1] + weight, cost - price, change - square);
                changed.push(other);
            }
            parts.work += graph.degree(other) as u64;
        }
        parts.work += 6 + 2 * graph.degree(node) as u64;
        change += energy.of_spending(parts.cost, cost);
        change += (0..2).map(|side| energy.of_part(new[side]) - energy.of_part(old[side])).sum::<f64>();
        if change > threshold || changed.len() == first {
            changed.truncate(first);
            return Err(change);
        }
        changed[first..].sort_by_key(|&other| parts.is_removed(other));
        let kept = changed[first..].partition_point(|&other| !parts.is_removed(other));
        let (removed, restored) = changed[first..].split_at(kept);
        removed.iter().for_each(|&other| parts.remove(other));
        parts.split_off(&[node], weight);
        restored.iter().for_each(|&other| parts.restore(other));
        Ok(())
    }

    /// Lists the kept neighbours of `node`, and their parts.
    #[inline]
    fn gather(&mut self, node: Node) {
        let Self { parts, adjacent, neighbours, .. } = self;
        let (problem, instance) = (parts.problem, parts.problem.instance);
        adjacent.clear();
        neighbours.clear();
        for &other in instance.graph.neighbours(node) {
            let index = parts.nodes[other as usize].part;
            if index == NONE {
                continue;
            }
            let part = &mut parts.parts[index as usize];
            if adjacent.get(part.place as usize).is_none_or(|known| known.part != index) {
                part.place = adjacent.len() as u32;
                adjacent.push(Adjacent { part: index, size: part.size, ..Adjacent::default() });
            }
            let (totals, cost) = (&mut adjacent[part.place as usize], instance.cost[other as usize]);
            totals.weight += instance.weight[other as usize];
            totals.cost += if cost == PROTECTED { f64::INFINITY } else { cost.into() };
            totals.squares += problem.square(other) as i64 as f64;
            neighbours.push((other, part.place));
        }
        parts.work += (6 + instance.graph.degree(node) / 2 + neighbours.len() + 2 * adjacent.len()) as u64;
    }

    /// Decides greedily which adjacent parts join a node of `weight`, beginning with the one that gains most by it.
    /// Returns the size that they make together.
    #[inline]
    fn choose_parts(&mut self, weight: u32, draw: Draw) -> u32 {
        let energy = &self.energy;
        let saving = |joined: u32, part: &Adjacent| {
            let apart = energy.price * part.cost + part.squares + energy.of_part(part.size - part.weight);
            apart + energy.of_part(joined) - energy.of_part(joined + part.size)
        };
        let (mut first, mut most) = (0, f64::NEG_INFINITY);
        for (place, part) in self.adjacent.iter().enumerate().filter(|_| self.adjacent.len() > 1) {
            let saving = saving(weight, part) + 2.0 * energy.temperature * draw.noise(part.part);
            (first, most) = if saving > most { (place, saving) } else { (first, most) };
        }
        let mut joined = weight;
        for place in (first..self.adjacent.len()).chain(0..first) {
            let part = &mut self.adjacent[place];
            part.joins = saving(joined, part) >= 0.0;
            joined += if part.joins { part.size } else { 0 };
        }
        joined
    }

    /// Removes neighbours of `node` so that it can be restored, if the energy of the parts involved and of the change in
    /// cost is then at most `threshold`. Otherwise returns that energy.
    fn try_swap(&mut self, node: Node, threshold: f64, draw: Draw) -> Result<(), f64> {
        let (problem, instance) = (self.parts.problem, self.parts.problem.instance);
        let mut joined = self.choose_parts(instance.weight[node as usize], draw);
        let Self { parts, energy, pieces, adjacent, neighbours, changed } = self;
        let (mut cost, mut fixed, mut penalty) = (-f64::from(instance.cost[node as usize]), 0.0, 0.0);
        let mut is_swap = false;
        for part in adjacent.iter_mut().filter(|part| !part.joins) {
            part.size -= part.weight;
            (cost, fixed, penalty) = (cost + part.cost, fixed + part.squares, penalty + energy.of_part(part.size));
            is_swap = true;
        }
        let forced = neighbours.get(draw.index(neighbours.len())).filter(|&&(other, place)| {
            draw.is_one_in(FORCED_SWAP_ODDS, 1) && adjacent[place as usize].joins && instance.is_removable(other)
        });
        let forced = forced.map_or(NONE, |&(other, _)| other);
        if forced != NONE {
            joined -= instance.weight[forced as usize];
            cost += f64::from(instance.cost[forced as usize]);
            fixed += problem.square(forced) as i64 as f64;
        } else if !is_swap {
            return Err(f64::INFINITY);
        }
        fixed += energy.of_spending(parts.cost, cost);
        penalty += energy.of_part(joined);
        // The pieces that are cut off can only lower the penalty, and seldom by more than the price of a removal.
        if fixed + penalty - penalty.min(energy.unit) > threshold {
            return Err(fixed + penalty);
        }

        neighbours.retain(|&(other, place)| {
            let stays = adjacent[place as usize].joins && other != forced;
            if stays {
                pieces.anchor(parts, other)
            } else {
                pieces.block(parts, other)
            }
            !stays
        });
        for &(other, place) in neighbours.iter() {
            let (is_forced, patience) = (other == forced, draw.patience(parts.nodes[other as usize].reach));
            let rest = if is_forced { &mut joined } else { &mut adjacent[place as usize].size };
            penalty -= energy.of_part(*rest);
            pieces.find_around(parts, other, patience, is_forced, |size| {
                penalty += energy.of_part(size);
                *rest -= size;
            });
            penalty += energy.of_part(*rest);
        }
        if fixed + penalty > threshold {
            return Err(fixed + penalty);
        }
        for &(other, _) in neighbours.iter() {
            parts.remove(other);
            changed.push(other);
        }
        pieces.split_off(parts);
        Ok(())
    }
}
