//! Reordering windows of the removal order, with exact costs.
//!
//! Permuting a window changes no component outside it. Unlike annealing's moves, these can change
//! where the elimination tree branches, and move a whole separator at once.

use super::ablation::uses;
use super::{Instance, Solution, Task};
use crate::Node;
use crate::graph::{Components, NONE};
use rand::RngExt;

/// A set of a window's nodes.
type Set = u128;

/// Visits disjoint windows from the end of the order, trying `tries` moves for each of their nodes.
/// The result is no worse, and removes no other nodes.
pub(super) fn reorder(instance: &Instance, solution: &Solution, tries: usize, task: &mut Task) -> Solution {
    if tries == 0 || !uses("windows") {
        return solution.clone();
    }
    let Instance { graph, weight, .. } = instance;
    let mut order = solution.order.clone();
    let mut components = instance.components_without(&order);
    let mut number = vec![NONE; graph.num_nodes()];
    task.spent += 3 * instance.volume();
    let mut end = order.len();
    while end > 0 && !task.stop.is_met() {
        let most = Set::BITS as usize;
        let width = if end <= most { end } else { task.rng.random_range(most / 4..=most) };
        let nodes = &mut order[end - width..end];
        let window = Window::new(instance, nodes, &mut components, &mut number);
        let improved: Vec<Node> =
            window.search(tries * width, task).iter().map(|&index| nodes[index as usize]).collect();
        nodes.copy_from_slice(&improved);
        for &node in nodes.iter().rev() {
            components.restore_weighted(node, weight[node as usize], graph.neighbours(node).iter().copied(), |_, _| {});
        }
        end -= width;
    }
    Solution::replay(instance, &order)
}

/// A window with everything after it contracted.
struct Window {
    target: u32,
    nodes: Vec<WindowNode>,
    /// Each later component that touches several of the nodes: those nodes, and its weight.
    shared: Vec<(Set, u32)>,
}

struct WindowNode {
    cost: u32,
    /// Its own weight and that of the later components that touch no other node.
    weight: u32,
    /// The nodes that it touches, directly or through a later component.
    reach: Set,
    shared: Vec<(Set, u32)>,
}

impl Window {
    /// `number` is all `NONE` before and after.
    fn new(instance: &Instance, members: &[Node], later: &mut Components, number: &mut [u32]) -> Self {
        (0..).zip(members).for_each(|(index, &node)| number[node as usize] = index);
        let (mut nodes, mut roots, mut shared) = (Vec::new(), Vec::new(), Vec::<(Set, u32)>::new());
        for (index, &node) in members.iter().enumerate() {
            let mut reach = 0;
            for &other in instance.graph.neighbours(node) {
                if later.contains(other) {
                    let root = later.root(other);
                    if number[root as usize] == NONE {
                        number[root as usize] = shared.len() as u32;
                        shared.push((0, later.size(root)));
                        roots.push(root);
                    }
                    shared[number[root as usize] as usize].0 |= 1 << index;
                } else if number[other as usize] != NONE {
                    reach |= 1 << number[other as usize];
                }
            }
            nodes.push(WindowNode {
                cost: instance.cost[node as usize],
                weight: instance.weight[node as usize],
                reach,
                shared: Vec::new(),
            });
        }
        members.iter().chain(&roots).for_each(|&node| number[node as usize] = NONE);

        shared.sort_unstable();
        let sum = |equal: &[(Set, u32)]| (equal[0].0, equal.iter().map(|&(_, weight)| weight).sum());
        let mut shared: Vec<(Set, u32)> = shared.chunk_by(|a, b| a.0 == b.0).map(sum).collect();
        shared.retain(|&(touched, weight)| {
            if touched.is_power_of_two() {
                nodes[touched.trailing_zeros() as usize].weight += weight;
                return false;
            }
            let mut left = touched;
            while left != 0 {
                let node = &mut nodes[left.trailing_zeros() as usize];
                node.reach |= touched;
                node.shared.push((touched, weight));
                left &= left - 1;
            }
            true
        });
        shared.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
        Self { target: instance.target, nodes, shared }
    }

    /// The window's share of the area under `order`, and the work done. `groups` is scratch.
    fn area(&self, order: &[u8], groups: &mut Vec<(Set, u32)>) -> (f64, u64) {
        groups.clear();
        let (mut restored, mut area, mut work): (Set, _, _) = (0, 0.0, 0);
        for &index in order.iter().rev() {
            let node = &self.nodes[index as usize];
            let fresh = node.shared.iter().map(|&(touched, weight)| if touched & restored == 0 { weight } else { 0 });
            let mut joined = (1 << index, node.weight + fresh.sum::<u32>());
            work += 4 + node.shared.len() + groups.len();
            groups.retain(|&(members, weight)| {
                let is_apart = members & node.reach == 0;
                if !is_apart {
                    joined = (joined.0 | members, joined.1 + weight);
                }
                is_apart
            });
            groups.push(joined);
            restored |= 1 << index;
            area += if joined.1 > self.target { f64::from(node.cost) * f64::from(joined.1) } else { 0.0 };
        }
        (area, work as u64 / 4)
    }

    /// The best order found by `tries` random moves, accepting slightly worse ones early on.
    fn search(&self, tries: usize, task: &mut Task) -> Vec<u8> {
        let (count, rng, mut groups) = (self.nodes.len(), &mut task.rng, Vec::new());
        let mut order: Vec<u8> = (0..count).map(|index| index as u8).collect();
        let mut area = self.area(&order, &mut groups).0;
        let (mut best, mut trial) = ((area, order.clone()), order.clone());
        let heat = 0.05 * area / count as f64;
        for attempt in (0..tries).take_while(|_| count > 1) {
            trial.copy_from_slice(&order);
            let width = ((count as f32 + 1.0).powf(rng.random::<f32>().sqrt()) as usize).clamp(2, count);
            let span = &mut trial[rng.random_range(0..=count - width)..][..width];
            match rng.random_range(0..if self.shared.is_empty() { 3 } else { 5 }) {
                0 => span.rotate_left(1),
                1 => span.rotate_right(1),
                2 => span.rotate_left(rng.random_range(1..width)),
                direction => {
                    // The boundary of a component, likelier a heavy one, goes first or last.
                    let boundary = self.shared[(self.shared.len() as f32 + 0.5).powf(rng.random()) as usize - 1].0;
                    span.sort_by_key(|&index| (boundary >> index & 1 == 1) == (direction == 3));
                }
            }
            let (trial_area, work) = self.area(&trial, &mut groups);
            task.spent += work + 20;
            if trial_area <= area + heat * rng.random::<f64>() * (1.0 - attempt as f64 / tries as f64).powi(2) {
                std::mem::swap(&mut order, &mut trial);
                area = trial_area;
                if area <= best.0 {
                    best = (area, order.clone());
                }
            }
        }
        best.1
    }
}
