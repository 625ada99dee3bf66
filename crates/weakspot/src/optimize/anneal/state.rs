//! What the annealer moves around, and rebuilding it from its own removal order.

use super::slots::{ROOT, SLOTS_PER_REMOVAL, Slot, Slots};
use crate::graph::{Components, NONE};
use crate::optimize::{Instance, Solution, Value};
use crate::{Node, Objective};

/// Where a node is: removed in a slot, or kept in a piece. One word, since moves read it for every edge.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Place(u32);

impl Place {
    const REMOVED: u32 = 1 << 31;
    const UNKNOWN: Self = Self(Self::REMOVED - 1);

    #[inline]
    pub(super) fn removed(slot: Slot) -> Self {
        Self(slot | Self::REMOVED)
    }

    #[inline]
    pub(super) fn kept(piece: u32) -> Self {
        Self(piece)
    }

    #[inline]
    pub(super) fn is_removed(self) -> bool {
        self.0 & Self::REMOVED != 0
    }

    /// The slot, or the piece.
    #[inline]
    pub(super) fn index(self) -> u32 {
        self.0 & !Self::REMOVED
    }
}

/// Kept nodes, within the target, that no edge joins to other kept nodes.
///
/// A piece may have come apart unnoticed, and may sit deeper than it must. Both only overstate the cost.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// The piece that it was merged into, or itself.
    pub(super) merged_into: u32,
    pub(super) weight: u32,
    /// At or below the slot of each of its removed neighbours.
    pub(super) slot: Slot,
    /// Scratch: its position in a short list, valid only if the list points back.
    pub(super) listed_at: u32,
}

/// A solution spread over the slots of a recent elimination tree.
///
/// Adjacent removals lie on one root path, so the sum over slots of cost times subtree weight is an
/// upper bound on the area, and equals it just after [`State::rebuild`].
pub(super) struct State<'a> {
    pub(super) instance: &'a Instance,
    pub(super) objective: Objective,
    pub(super) place: Vec<Place>,
    pub(super) pieces: Vec<Piece>,
    pub(super) removed: Vec<Node>,
    pub(super) slots: Slots,
    /// As of the last rebuild: the value, and the number of edges at the removed nodes.
    pub(super) value: Value,
    removed_volume: u64,
    queue: Vec<Node>,
    tree: Vec<TreeNode>,
    /// Scratch: the tree's nodes next to the one being restored.
    below: Vec<u32>,
}

#[derive(Clone, Copy)]
struct TreeNode {
    node: Node,
    size: u32,
    has_parent: bool,
    first_child: u32,
    next_sibling: u32,
    slot: Slot,
}

/// The connected parts of the tree built so far, and by root the top of each.
struct Subtrees {
    sets: Components,
    top: Vec<u32>,
}

impl<'a> State<'a> {
    pub(super) fn new(instance: &'a Instance, objective: Objective, order: &[Node]) -> Self {
        let mut place = vec![Place::UNKNOWN; instance.graph.num_nodes()];
        (1..).zip(order).for_each(|(turn, &node)| place[node as usize] = Place::removed(turn));
        let mut state = Self {
            instance,
            objective,
            place,
            pieces: Vec::new(),
            removed: order.to_vec(),
            slots: Slots::default(),
            value: Value::default(),
            removed_volume: 0,
            queue: Vec::new(),
            tree: Vec::new(),
            below: Vec::new(),
        };
        state.find_pieces();
        state.rebuild();
        state
    }

    /// The solution as of the last rebuild, provided that no move has been made since.
    pub(super) fn solution(&self) -> Solution {
        Solution { order: self.removed.clone(), value: self.value }
    }

    #[inline]
    pub(super) fn slot_of(&self, removed: Node) -> Slot {
        self.place[removed as usize].index()
    }

    pub(super) fn rebuild_work(&self) -> u64 {
        50 + self.removed_volume + 12 * self.removed.len() as u64 + self.pieces.len() as u64 / 2
    }

    /// The piece that the kept `node` is in.
    #[inline]
    pub(super) fn piece_of(&mut self, node: Node) -> u32 {
        let first = self.place[node as usize].index();
        let mut piece = self.pieces[first as usize].merged_into;
        if piece != first {
            while self.pieces[piece as usize].merged_into != piece {
                piece = self.pieces[piece as usize].merged_into;
            }
            self.pieces[first as usize].merged_into = piece;
            self.place[node as usize] = Place::kept(piece);
        }
        piece
    }

    pub(super) fn new_piece(&mut self, weight: u32, slot: Slot) -> u32 {
        let piece = self.pieces.len() as u32;
        self.pieces.push(Piece { merged_into: piece, weight, slot, listed_at: 0 });
        piece
    }

    /// Makes the pieces exactly the components of the kept nodes. [`State::rebuild`] must follow.
    pub(super) fn find_pieces(&mut self) {
        let Instance { graph, weight, .. } = self.instance;
        self.place.iter_mut().for_each(|place| *place = if place.is_removed() { *place } else { Place::UNKNOWN });
        self.pieces.clear();
        for start in graph.nodes() {
            if self.place[start as usize] != Place::UNKNOWN {
                continue;
            }
            let (place, mut total, mut next) = (Place::kept(self.pieces.len() as u32), 0, 0);
            self.place[start as usize] = place;
            self.queue.clear();
            self.queue.push(start);
            while let Some(&node) = self.queue.get(next) {
                graph.look_ahead(|steps| self.queue.get(next + steps), &self.place);
                next += 1;
                total += weight[node as usize];
                for &other in graph.neighbours(node) {
                    if self.place[other as usize] == Place::UNKNOWN {
                        self.place[other as usize] = place;
                        self.queue.push(other);
                    }
                }
            }
            self.new_piece(total, ROOT);
        }
    }

    /// Replaces the slots by the elimination tree of the current order, and keeps any removed node
    /// whose component turns out to be within the target. Reads only the removed nodes' edges.
    pub(super) fn rebuild(&mut self) {
        let mut order = std::mem::take(&mut self.removed);
        order.sort_by_key(|&node| self.place[node as usize].index());
        // For now a slot is an index into the tree, and `NONE` marks a piece that hangs from nothing yet.
        self.pieces.iter_mut().for_each(|piece| piece.slot = NONE);
        order.iter().for_each(|&node| self.place[node as usize] = Place::removed(Place::UNKNOWN.index()));
        self.tree.clear();
        (self.value, self.removed_volume) = (Value::default(), 0);
        let mut subtrees = Subtrees { sets: Components::empty(order.len()), top: vec![NONE; order.len()] };
        for (turn, &node) in order.iter().enumerate().rev() {
            self.instance.graph.look_ahead(|steps| order.get(turn.wrapping_sub(steps)), &self.place);
            self.restore_into_tree(node, &mut subtrees);
        }
        order.clear();
        self.removed = order;
        self.lay_out_slots();
    }

    /// Gives the pieces around `node` that hang from nothing to the tree's node `index`, lists them in `queue`, and
    /// returns their weight. Lists in `below` the tree's nodes that `node` touches, or that hold a piece it touches.
    fn take_pieces(&mut self, node: Node, index: u32) -> u32 {
        let mut weight = 0;
        self.queue.clear();
        self.below.clear();
        for &other in self.instance.graph.neighbours(node) {
            let place = self.place[other as usize];
            let mut child = place.index();
            if !place.is_removed() {
                let piece = self.piece_of(other);
                child = self.pieces[piece as usize].slot;
                if child == NONE {
                    self.pieces[piece as usize].slot = index;
                    weight += self.pieces[piece as usize].weight;
                    self.queue.push(piece);
                }
            }
            self.below.push(child);
            self.below.truncate(self.below.len() - usize::from(child >= index));
        }
        weight
    }

    fn restore_into_tree(&mut self, node: Node, Subtrees { sets, top }: &mut Subtrees) {
        let (instance, index) = (self.instance, self.tree.len() as u32);
        let (mut size, mut first_child) = (instance.weight[node as usize] + self.take_pieces(node, index), NONE);
        let tree = &mut self.tree;
        let root = sets.restore_weighted(index, 1, self.below.iter().copied(), |root, _| {
            let child = top[root as usize];
            size += tree[child as usize].size;
            tree[child as usize].has_parent = true;
            // Children are listed heaviest first, the rest in any order.
            if first_child == NONE || tree[child as usize].size > tree[first_child as usize].size {
                tree[child as usize].next_sibling = std::mem::replace(&mut first_child, child);
            } else {
                tree[child as usize].next_sibling =
                    std::mem::replace(&mut tree[first_child as usize].next_sibling, child);
            }
        });
        if size > instance.target {
            tree.push(TreeNode { node, size, has_parent: false, first_child, next_sibling: NONE, slot: ROOT });
            top[root as usize] = index;
            self.place[node as usize] = Place::removed(index);
            self.value.add_removal(instance.cost[node as usize], size);
            self.removed_volume += 1 + instance.graph.degree(node) as u64;
        } else {
            let merged = self.new_piece(size, NONE);
            self.queue.iter().for_each(|&piece| self.pieces[piece as usize].merged_into = merged);
            self.place[node as usize] = Place::kept(merged);
        }
    }

    fn lay_out_slots(&mut self) {
        self.slots.clear();
        // When only the set matters, everything shares one slot.
        let shared = (self.objective == Objective::Removals).then(|| self.slots.push(ROOT));
        let is_root = |&index: &u32| !self.tree[index as usize].has_parent;
        let mut pending: Vec<(u32, Slot)> =
            (0..self.tree.len() as u32).filter(is_root).map(|root| (root, ROOT)).collect();
        while let Some((index, parent)) = pending.pop() {
            let TreeNode { node, first_child, next_sibling, .. } = self.tree[index as usize];
            let end = shared.unwrap_or_else(|| (0..SLOTS_PER_REMOVAL).fold(parent, |above, _| self.slots.push(above)));
            let slot = shared.unwrap_or(end - SLOTS_PER_REMOVAL / 2);
            pending.extend([(next_sibling, parent), (first_child, end)].into_iter().filter(|&(next, _)| next != NONE));
            self.tree[index as usize].slot = slot;
            self.place[node as usize] = Place::removed(slot);
            self.slots.weight[slot as usize] += self.instance.weight[node as usize];
            self.slots.cost[slot as usize] += u64::from(self.instance.cost[node as usize]);
            self.removed.push(node);
        }
        for (_, piece) in (0..).zip(&mut self.pieces).filter(|(index, piece)| piece.merged_into == *index) {
            self.value.remainder = self.value.remainder.max(piece.weight);
            piece.slot = self.tree.get(piece.slot as usize).map_or(ROOT, |holder| holder.slot);
            self.slots.weight[piece.slot as usize] += piece.weight;
        }
        self.slots.refresh();
    }
}
