//! Making the parts exact, and noting how far the search after each node's removal would have to go.
//!
//! Source: Hopcroft and Tarjan, Communications of the ACM 16, 372 (1973), for the pieces that a cut node leaves.

use super::parts::{Part, Parts};
use crate::Node;
use crate::graph::NONE;

/// A node on the path of the depth-first search. A *volume* is a sum of degrees among the kept nodes.
struct Visit {
    node: Node,
    next_neighbour: u32,
    /// The earliest mark that an edge from its subtree reaches.
    low: u32,
    volume: u32,
    pieces: PieceVolumes,
}

/// The pieces below a node that its removal would cut off.
#[derive(Clone, Copy, Default)]
struct PieceVolumes {
    total: u32,
    largest: u32,
    second: u32,
}

impl PieceVolumes {
    fn add(&mut self, volume: u32) {
        self.total += volume;
        self.second = self.second.max(self.largest.min(volume));
        self.largest = self.largest.max(volume);
    }
}

impl Parts<'_> {
    /// Makes each component a part, and sets every kept node's `reach`. Time `O(N + E)`.
    pub(super) fn survey(&mut self) {
        self.nodes.iter_mut().for_each(|node| node.mark = 0);
        self.parts.clear();
        self.unused.clear();
        self.mark = 0;
        let (mut path, mut cut_nodes) = (Vec::new(), Vec::new());
        for root in self.problem.instance.graph.nodes() {
            if self.is_removed(root) || self.nodes[root as usize].mark != 0 {
                continue;
            }
            let volume = self.search_component(root, &mut path, &mut cut_nodes);
            for (node, mut pieces) in cut_nodes.drain(..) {
                let node = &mut self.nodes[node as usize];
                pieces.add(volume - pieces.total - node.degree);
                node.reach = pieces.second.min(u16::MAX.into()) as u16;
            }
        }
        self.set_limit(self.overflow.limit);
        self.work += self.survey_work();
    }

    pub(super) fn survey_work(&self) -> u64 {
        let graph = &self.problem.instance.graph;
        (4 * graph.num_nodes() + 2 * graph.num_edges()) as u64
    }

    /// Makes a part of the component of `root`, lists its nodes that have pieces below them, and returns its volume.
    fn search_component(
        &mut self,
        root: Node,
        path: &mut Vec<Visit>,
        cut_nodes: &mut Vec<(Node, PieceVolumes)>,
    ) -> u32 {
        let (instance, index, mut part) = (self.problem.instance, self.parts.len() as u32, Part::default());
        let mut enter = |parts: &mut Self, node: Node| {
            parts.mark += 1;
            let state = &mut parts.nodes[node as usize];
            (state.part, state.mark, state.reach) = (index, parts.mark, 0);
            (part.size, part.count) = (part.size + instance.weight[node as usize], part.count + 1);
            Visit { node, next_neighbour: 0, low: state.mark, volume: state.degree, pieces: PieceVolumes::default() }
        };
        let mut visit = enter(self, root);
        let volume = loop {
            if let Some(&other) = instance.graph.neighbours(visit.node).get(visit.next_neighbour as usize) {
                visit.next_neighbour += 1;
                match self.nodes[other as usize] {
                    state if state.part == NONE => {}
                    state if state.mark != 0 => visit.low = visit.low.min(state.mark),
                    _ => path.push(std::mem::replace(&mut visit, enter(self, other))),
                }
                continue;
            }
            if visit.pieces.total > 0 {
                cut_nodes.push((visit.node, visit.pieces));
            }
            let Some(mut parent) = path.pop() else { break visit.volume };
            if visit.low >= self.nodes[parent.node as usize].mark {
                parent.pieces.add(visit.volume);
            }
            (parent.low, parent.volume) = (parent.low.min(visit.low), parent.volume + visit.volume);
            visit = parent;
        };
        self.parts.push(part);
        volume
    }
}
