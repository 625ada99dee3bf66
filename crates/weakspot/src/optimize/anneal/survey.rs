//! Finding what the pieces around a node would become if it were lifted out of the graph.

use super::slots::{ROOT, Reach, Slot};
use super::state::State;
use crate::Node;
use crate::graph::NONE;
use std::ops::Range;

/// Some of a piece: a fragment that a search explored to its end, or all the rest.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) piece: u32,
    pub(super) weight: u32,
    /// Where its piece is now.
    pub(super) slot: Slot,
    /// The highest slot that it could take without the lifted nodes.
    pub(super) floor: Slot,
    /// A fragment's nodes, in [`Survey::nodes`]. Empty for the rest of a piece.
    pub(super) nodes: Range<u32>,
    /// Whether it touches the node being restored.
    pub(super) is_joined: bool,
}

/// The parts around the one or two nodes that a move lifts.
///
/// Searches give up after `patience` edges, and what they reached counts as still connected.
pub(super) struct Survey {
    pub(super) parts: Vec<Part>,
    pub(super) nodes: Vec<Node>,
    /// A node reached in this survey holds `epoch` plus the number of the search that reached it.
    reached_by: Vec<u32>,
    epoch: u32,
    /// The part that each search found.
    searches: Vec<u32>,
    /// Each piece met, with the weight of its fragments and the part for its rest, or `NONE`.
    sources: Vec<(u32, u32, u32)>,
    lifted: [Node; 2],
    patience: usize,
    /// Edges read, ever.
    pub(super) work: u64,
}

impl Survey {
    pub(super) fn new(num_nodes: usize) -> Self {
        Self {
            parts: Vec::new(),
            nodes: Vec::new(),
            reached_by: vec![0; num_nodes],
            epoch: 1,
            searches: Vec::new(),
            sources: Vec::new(),
            lifted: [NONE; 2],
            patience: 0,
            work: 0,
        }
    }

    pub(super) fn begin(&mut self, lifted: [Node; 2], patience: usize) {
        self.epoch += self.searches.len() as u32;
        if self.epoch > u32::MAX / 2 {
            self.reached_by.fill(0);
            self.epoch = 1;
        }
        self.parts.clear();
        self.nodes.clear();
        self.searches.clear();
        self.sources.clear();
        (self.lifted, self.patience) = (lifted, patience);
    }

    /// Adds the parts next to the lifted `node`, and returns the reach of its removed neighbours.
    /// Only pieces in the slot `held` are searched: `node` cannot be what keeps the others deep.
    pub(super) fn look_around(&mut self, state: &mut State, node: Node, held: Slot, joins: bool) -> Reach {
        let mut reach = Reach::ANYWHERE;
        let neighbours = state.instance.graph.neighbours(node);
        self.work += neighbours.len() as u64;
        for &other in neighbours {
            let place = state.place[other as usize];
            if self.lifted.contains(&other) {
                continue;
            }
            if place.is_removed() {
                reach.add(place.index(), &state.slots);
                continue;
            }
            let part = match self.reached_by[other as usize].checked_sub(self.epoch) {
                Some(search) => self.searches[search as usize],
                None => {
                    let piece = state.piece_of(other);
                    if state.pieces[piece as usize].slot == held {
                        self.search(state, other, piece)
                    } else {
                        self.rest_of(state, piece)
                    }
                }
            };
            self.parts[part as usize].is_joined |= joins;
        }
        reach
    }

    /// Takes `weight` out of the rest of `piece`, as a lifted node's.
    pub(super) fn deduct(&mut self, state: &mut State, piece: u32, weight: u32) {
        let source = self.source(state, piece);
        let (_, taken, rest) = &mut self.sources[source];
        *taken += weight;
        if let Some(rest) = self.parts.get_mut(*rest as usize) {
            rest.weight -= weight;
        }
    }

    #[inline]
    fn source(&mut self, state: &mut State, piece: u32) -> usize {
        let listed_at = &mut state.pieces[piece as usize].listed_at;
        if self.sources.get(*listed_at as usize).is_none_or(|source| source.0 != piece) {
            *listed_at = self.sources.len() as u32;
            self.sources.push((piece, 0, NONE));
        }
        *listed_at as usize
    }

    #[inline]
    fn rest_of(&mut self, state: &mut State, piece: u32) -> u32 {
        let source = self.source(state, piece);
        let (_, taken, rest) = &mut self.sources[source];
        if *rest == NONE {
            *rest = self.parts.len() as u32;
            let (weight, slot) = (state.pieces[piece as usize].weight - *taken, state.pieces[piece as usize].slot);
            self.parts.push(Part { piece, weight, slot, floor: slot, nodes: 0..0, is_joined: false });
        }
        *rest
    }

    /// Searches breadth-first from `start`, and returns the part that it lies in.
    fn search(&mut self, state: &mut State, start: Node, piece: u32) -> u32 {
        let (graph, mark, first) = (&state.instance.graph, self.epoch + self.searches.len() as u32, self.nodes.len());
        self.reached_by[start as usize] = mark;
        self.nodes.push(start);
        let (mut next, mut read, mut weight, mut floor) = (first, 0, 0, ROOT);
        let is_exhausted = 'search: loop {
            let Some(&node) = self.nodes.get(next) else { break true };
            next += 1;
            let neighbours = graph.neighbours(node);
            if read + neighbours.len() > self.patience {
                break false;
            }
            read += neighbours.len() + 2;
            weight += state.instance.weight[node as usize];
            for &other in neighbours.iter().filter(|other| !self.lifted.contains(other)) {
                let place = state.place[other as usize];
                if place.is_removed() {
                    floor = floor.max(place.index());
                } else if self.reached_by[other as usize] < self.epoch {
                    self.reached_by[other as usize] = mark;
                    self.nodes.push(other);
                } else if self.reached_by[other as usize] != mark {
                    // Only a search that gave up can have left an edge open.
                    break 'search false;
                }
            }
        };
        self.work += read as u64 + 4;
        let part = if is_exhausted {
            self.deduct(state, piece, weight);
            let (slot, nodes) = (state.pieces[piece as usize].slot, first as u32..self.nodes.len() as u32);
            self.parts.push(Part { piece, weight, slot, floor, nodes, is_joined: false });
            self.parts.len() as u32 - 1
        } else {
            self.nodes.truncate(first);
            self.rest_of(state, piece)
        };
        self.searches.push(part);
        part
    }
}
