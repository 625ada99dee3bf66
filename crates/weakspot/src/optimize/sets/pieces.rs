//! The short searches that find what a removal would cut off.

use super::parts::Parts;
use crate::Node;
use crate::graph::NONE;

/// The pieces that one move would cut off. A search that runs out of patience leaves its nodes with the rest.
#[derive(Default)]
pub(super) struct Pieces {
    members: Vec<Node>,
    /// Where each piece ends in `members`, and its size.
    found: Vec<(u32, u32)>,
    /// The mark of the nodes that the move removes. Any higher mark is that of a search in this move.
    removed: u32,
}

impl Pieces {
    /// Starts on another move.
    #[inline]
    pub(super) fn begin(&mut self, parts: &mut Parts) {
        // A move needs at most one mark for each node, and two more.
        if parts.mark as usize + parts.nodes.len() + 2 >= u32::MAX as usize {
            parts.survey();
        }
        self.members.clear();
        self.found.clear();
        self.removed = parts.mark + 1;
        parts.mark += 2;
    }

    /// Notes that the move removes `node`.
    #[inline]
    pub(super) fn block(&self, parts: &mut Parts, node: Node) {
        parts.nodes[node as usize].mark = self.removed;
    }

    /// Notes that no piece may hold `node`.
    #[inline]
    pub(super) fn anchor(&self, parts: &mut Parts, node: Node) {
        parts.nodes[node as usize].mark = self.removed + 1;
    }

    /// Searches from each neighbour of a blocked `node`, up to a volume of `patience`, and gives `on_piece` the size
    /// of each piece that is found. Unless the part `has_rest` already, the last neighbour is taken for the rest.
    #[inline]
    pub(super) fn find_around(
        &mut self,
        parts: &mut Parts,
        node: Node,
        patience: u32,
        mut has_rest: bool,
        mut on_piece: impl FnMut(u32),
    ) {
        let mut left = parts.nodes[node as usize].degree;
        for &start in parts.problem.instance.graph.neighbours(node) {
            if left <= u32::from(!has_rest) {
                break;
            }
            let state = parts.nodes[start as usize];
            parts.work += 1;
            if state.part == NONE {
                continue;
            }
            left -= 1;
            if state.mark >= self.removed {
                continue;
            }
            match self.search(parts, start, patience) {
                Some(size) => on_piece(size),
                None => has_rest = true,
            }
        }
    }

    /// The size of the piece that holds `start`, unless it is too large or holds a node of an earlier search.
    #[inline]
    fn search(&mut self, parts: &mut Parts, start: Node, patience: u32) -> Option<u32> {
        let (instance, first) = (parts.problem.instance, self.members.len());
        parts.mark += 1;
        let (mark, nodes) = (parts.mark, &mut parts.nodes[..]);
        nodes[start as usize].mark = mark;
        let (mut volume, mut size, mut next, mut work) = (nodes[start as usize].degree, 0, first, 1);
        self.members.push(start);
        while let Some(&node) = self.members.get(next).filter(|_| volume <= patience) {
            next += 1;
            size += instance.weight[node as usize];
            work += 2;
            for &other in instance.graph.neighbours(node) {
                let state = &mut nodes[other as usize];
                work += 1;
                if state.part == NONE || state.mark == mark || state.mark == self.removed {
                    continue;
                }
                volume = if state.mark > self.removed { u32::MAX } else { volume + state.degree };
                if volume > patience {
                    break;
                }
                state.mark = mark;
                self.members.push(other);
            }
        }
        parts.work += work;
        if volume > patience {
            self.members.truncate(first);
            return None;
        }
        self.found.push((self.members.len() as u32, size));
        Some(size)
    }

    /// Makes a part of each piece, once the blocked nodes have been removed.
    pub(super) fn split_off(&self, parts: &mut Parts) {
        let mut start = 0;
        for &(end, size) in &self.found {
            parts.split_off(&self.members[start..end as usize], size);
            start = end as usize;
        }
    }
}
