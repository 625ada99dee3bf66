//! A set of removed nodes, and the sizes of what it leaves, kept without a full search after each move.
//!
//! The kept nodes are divided into *parts*, with no edge between two parts. A part is one component or several, so its
//! size is an upper bound, and so is every value worked out from it. A removal splits off only the pieces that a short
//! search finds, and a [survey](super::survey) makes the parts exact again from time to time.

use super::SetProblem;
use crate::Node;
use crate::graph::NONE;

/// All that a move reads of a node, in one cache line.
#[derive(Clone, Copy, Default)]
pub(super) struct NodeState {
    /// `NONE` for a removed node.
    pub(super) part: u32,
    /// The number of kept neighbours.
    pub(super) degree: u32,
    /// The last search that reached it.
    pub(super) mark: u32,
    /// The volume of the second largest piece that its removal left, at the last survey.
    pub(super) reach: u16,
    /// The sweeps to skip before it is tried again.
    pub(super) wait: u16,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Part {
    pub(super) size: u32,
    pub(super) count: u32,
    /// Its place among the parts around the node that is being tried.
    pub(super) place: u32,
}

/// Sums over the parts, of what each has above the limit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Overflow {
    pub(super) limit: u32,
    pub(super) total: u64,
    pub(super) squared: u64,
}

impl Overflow {
    #[inline]
    fn replace(&mut self, old_size: u32, new_size: u32) {
        let [old, new] = [old_size, new_size].map(|size| u64::from(size.saturating_sub(self.limit)));
        self.total = self.total + new - old;
        self.squared = self.squared + new * new - old * old;
    }
}

pub(super) struct Parts<'a> {
    pub(super) problem: SetProblem<'a>,
    pub(super) nodes: Vec<NodeState>,
    pub(super) parts: Vec<Part>,
    pub(super) unused: Vec<u32>,
    pub(super) overflow: Overflow,
    /// The sum of the kept nodes' squares.
    squares: u64,
    /// The total cost of the removed nodes, and their number.
    pub(super) cost: u64,
    pub(super) count: u32,
    /// The highest mark in use.
    pub(super) mark: u32,
    /// How many sweeps sooner a node is tried when a neighbour is removed.
    pub(super) wake: u16,
    pub(super) work: u64,
    queue: Vec<Node>,
}

impl<'a> Parts<'a> {
    /// The overflow is counted above `limit`, which is 0 for pairs.
    pub(super) fn new(problem: SetProblem<'a>, removed: &[Node], limit: u32) -> Self {
        let graph = &problem.instance.graph;
        let state = |node| NodeState { degree: graph.degree(node) as u32, ..NodeState::default() };
        let mut nodes: Vec<NodeState> = graph.nodes().map(state).collect();
        for &node in removed {
            nodes[node as usize].part = NONE;
            graph.neighbours(node).iter().for_each(|&other| nodes[other as usize].degree -= 1);
        }
        let kept = graph.nodes().filter(|&node| nodes[node as usize].part != NONE);
        let mut parts = Self {
            problem,
            squares: kept.map(|node| problem.square(node)).sum(),
            nodes,
            parts: Vec::new(),
            unused: Vec::new(),
            overflow: Overflow { limit, ..Overflow::default() },
            cost: problem.cost_of(removed),
            count: removed.len() as u32,
            mark: 0,
            wake: 0,
            work: problem.instance.volume(),
            queue: Vec::new(),
        };
        parts.survey();
        parts
    }

    #[inline]
    pub(super) fn is_removed(&self, node: Node) -> bool {
        self.nodes[node as usize].part == NONE
    }

    pub(super) fn removed(&self) -> Vec<Node> {
        self.problem.instance.graph.nodes().filter(|&node| self.is_removed(node)).collect()
    }

    /// An upper bound on the measure. For the heaviest component there is one only if no part overflows.
    #[inline]
    pub(super) fn value(&self) -> Option<u64> {
        match self.problem.pairs {
            Some(_) => Some((self.overflow.squared - self.squares) / 2),
            None => (self.overflow.total == 0).then_some(self.overflow.limit.into()),
        }
    }

    pub(super) fn set_limit(&mut self, limit: u32) {
        self.overflow = Overflow { limit, ..Overflow::default() };
        self.parts.iter().for_each(|part| self.overflow.replace(0, part.size));
        self.work += self.parts.len() as u64 / 2;
    }

    #[inline]
    fn grow(&mut self, part: u32, size: u32, count: u32) {
        let part = &mut self.parts[part as usize];
        self.overflow.replace(part.size, part.size + size);
        part.size += size;
        part.count += count;
    }

    #[inline]
    fn shrink(&mut self, index: u32, size: u32, count: u32) {
        let part = &mut self.parts[index as usize];
        self.overflow.replace(part.size, part.size - size);
        part.size -= size;
        part.count -= count;
        if part.count == 0 {
            self.unused.push(index);
        }
    }

    fn new_part(&mut self) -> u32 {
        self.unused.pop().unwrap_or_else(|| {
            self.parts.push(Part::default());
            self.parts.len() as u32 - 1
        })
    }

    /// Removes a kept `node`, and leaves the rest of its part together.
    pub(super) fn remove(&mut self, node: Node) {
        let instance = self.problem.instance;
        let part = std::mem::replace(&mut self.nodes[node as usize].part, NONE);
        self.nodes[node as usize].wait = 0;
        self.shrink(part, instance.weight[node as usize], 1);
        self.squares -= self.problem.square(node);
        self.cost += u64::from(instance.cost[node as usize]);
        self.count += 1;
        for &other in instance.graph.neighbours(node) {
            let other = &mut self.nodes[other as usize];
            other.degree -= 1;
            other.wait = other.wait.saturating_sub(self.wake);
        }
        self.work += 6 + instance.graph.degree(node) as u64 / 2;
    }

    /// Makes a part of `members`, which weigh `size` and have no edge to the rest of their part.
    pub(super) fn split_off(&mut self, members: &[Node], size: u32) {
        self.shrink(self.nodes[members[0] as usize].part, size, members.len() as u32);
        let part = self.new_part();
        self.grow(part, size, members.len() as u32);
        members.iter().for_each(|&member| self.nodes[member as usize].part = part);
        self.work += 3 + members.len() as u64 / 2;
    }

    /// Puts a removed `node` in the neighbouring part of the most nodes, and moves the others' components there.
    pub(super) fn restore(&mut self, node: Node) {
        let instance = self.problem.instance;
        let (mut home, mut most) = (NONE, 0);
        for &other in instance.graph.neighbours(node) {
            let other = &mut self.nodes[other as usize];
            other.degree += 1;
            if other.part == NONE {
                other.wait = other.wait.saturating_add(if other.wait > 0 { self.wake / 2 } else { 0 });
            } else if self.parts[other.part as usize].count > most {
                (home, most) = (other.part, self.parts[other.part as usize].count);
            }
        }
        let home = if home == NONE { self.new_part() } else { home };
        self.nodes[node as usize].part = home;
        self.grow(home, instance.weight[node as usize], 1);
        self.squares += self.problem.square(node);
        self.cost -= u64::from(instance.cost[node as usize]);
        self.count -= 1;
        for &other in instance.graph.neighbours(node) {
            let part = self.nodes[other as usize].part;
            if part != NONE && part != home {
                self.move_component(other, part, home);
            }
        }
        self.work += 6 + instance.graph.degree(node) as u64;
    }

    fn move_component(&mut self, start: Node, from: u32, to: u32) {
        let instance = self.problem.instance;
        let (mut size, mut count) = (0, 0);
        self.nodes[start as usize].part = to;
        self.queue.push(start);
        while let Some(node) = self.queue.pop() {
            (size, count) = (size + instance.weight[node as usize], count + 1);
            for &other in instance.graph.neighbours(node) {
                if self.nodes[other as usize].part == from {
                    self.nodes[other as usize].part = to;
                    self.queue.push(other);
                }
            }
            self.work += 2 + instance.graph.degree(node) as u64 / 2;
        }
        self.shrink(from, size, count);
        self.grow(to, size, count);
    }
}
