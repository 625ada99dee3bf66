//! Improving a separator on the graph itself, where any node can join it.

use super::refine::Merit;
use crate::Node;
use crate::optimize::{Instance, Task};
use rand::Rng as _;
use std::collections::BinaryHeap;

const MAX_PASSES: usize = 12;

/// Marks a node of the separator; the others are on side 0 or 1.
pub(super) const BETWEEN: u8 = 2;

/// Pushes the separator into each side in turn, stopping where its price was lowest, until neither gains.
///
/// A separator node that moves to one side pulls in its neighbours on the other. Source: the
/// one-sided refinement of Karypis and Kumar, SIAM J. Sci. Comput. 20, 359 (1998).
pub(super) fn trim(instance: &Instance, merit: Merit, side: &mut [u8], task: &mut Task) {
    let mut weights = [0; 3];
    side.iter().zip(&instance.weight).for_each(|(&side, weight)| weights[side as usize] += weight);
    let members: Vec<Node> = instance.graph.nodes().filter(|&node| side[node as usize] == BETWEEN).collect();
    let cost = members.iter().map(|&node| i64::from(instance.cost[node as usize])).sum();
    let gain = vec![0; side.len()];
    let mut separator = Separator { instance, merit, side, members, weights, cost, gain, queue: BinaryHeap::new() };
    let mut towards = u8::from(weights[1] < weights[0]);
    let mut failures = 0;
    for _ in 0..MAX_PASSES {
        failures = if separator.push(towards, task) { 0 } else { failures + 1 };
        towards ^= 1;
        if failures == 2 {
            break;
        }
    }
}

struct Separator<'a> {
    instance: &'a Instance,
    merit: Merit,
    side: &'a mut [u8],
    members: Vec<Node>,
    weights: [u32; 3],
    cost: i64,
    /// For a member, its cost less that of the neighbours that it would pull in.
    gain: Vec<i64>,
    queue: BinaryHeap<(i64, u32, Node)>,
}

impl Separator<'_> {
    fn price(&self) -> f32 {
        self.merit.price(self.cost, [self.weights[0], self.weights[1]])
    }

    fn set(&mut self, node: Node, to: u8) {
        let from = std::mem::replace(&mut self.side[node as usize], to);
        self.weights[from as usize] -= self.instance.weight[node as usize];
        self.weights[to as usize] += self.instance.weight[node as usize];
        self.cost +=
            i64::from(self.instance.cost[node as usize]) * (i64::from(to == BETWEEN) - i64::from(from == BETWEEN));
    }

    /// Queues a member, which would pull in its neighbours on side `away`.
    fn enqueue(&mut self, node: Node, away: u8, task: &mut Task) {
        let cost = |node: Node| i64::from(self.instance.cost[node as usize]);
        let neighbours = self.instance.graph.neighbours(node);
        let pulled: i64 =
            neighbours.iter().map(|&other| if self.side[other as usize] == away { cost(other) } else { 0 }).sum();
        self.gain[node as usize] = cost(node) - pulled;
        self.queue.push((cost(node) - pulled, task.rng.next_u32(), node));
        task.spent += 8 + neighbours.len() as u64;
    }

    /// One pass of moves to side `towards`. Whether it lowered the price.
    fn push(&mut self, towards: u8, task: &mut Task) -> bool {
        let (instance, away, before) = (self.instance, towards ^ 1, self.price());
        self.queue.clear();
        for index in 0..self.members.len() {
            self.enqueue(self.members[index], away, task);
        }
        let patience = 100 + 2 * self.members.len();
        let (mut changes, mut best) = (Vec::new(), (before, 0));
        while let Some((gain, _, node)) = self.queue.pop().filter(|_| changes.len() - best.1 < patience) {
            if self.side[node as usize] != BETWEEN || gain != self.gain[node as usize] {
                continue;
            }
            self.set(node, towards);
            changes.push((node, BETWEEN));
            task.spent += 30 + instance.graph.degree(node) as u64;
            for &pulled in instance.graph.neighbours(node) {
                if self.side[pulled as usize] != away {
                    continue;
                }
                for &member in instance.graph.neighbours(pulled) {
                    if self.side[member as usize] == BETWEEN {
                        self.gain[member as usize] += i64::from(instance.cost[pulled as usize]);
                        self.queue.push((self.gain[member as usize], task.rng.next_u32(), member));
                        task.spent += 4;
                    }
                }
                self.set(pulled, BETWEEN);
                self.enqueue(pulled, away, task);
                self.members.push(pulled);
                changes.push((pulled, away));
            }
            let price = self.price();
            if price <= best.0 {
                best = (price, changes.len());
            }
        }
        changes[best.1..].iter().rev().for_each(|&(node, side)| self.set(node, side));
        self.members.retain(|&node| self.side[node as usize] == BETWEEN);
        best.0 < 0.999 * before
    }
}
