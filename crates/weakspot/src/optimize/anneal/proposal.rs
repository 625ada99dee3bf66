//! Pricing and making one move, once its surroundings are surveyed.

use super::slots::{ROOT, Slot};
use super::state::{Place, State};
use super::survey::{Part, Survey};
use crate::{Node, Objective};

/// A move, short of the slot for its removal.
#[derive(Clone, Copy)]
pub(super) struct Proposal {
    /// A position in the list of removed nodes, and the node there.
    pub(super) lifted: Option<(usize, Node)>,
    /// If the lifted node is put back, the highest slot that its piece could take.
    pub(super) restored_at: Option<Slot>,
    /// The node to remove, which may be the lifted one.
    pub(super) removing: Option<Node>,
}

impl Proposal {
    /// The highest slot that `part` could take afterwards, were it not for the new removal.
    #[inline]
    pub(super) fn floor_of(self, part: &Part) -> Slot {
        self.restored_at.filter(|_| part.is_joined).unwrap_or(part.floor)
    }

    /// The change in the objective if the removal, if any, went to `slot`.
    pub(super) fn change(self, slot: Slot, state: &State, survey: &mut Survey) -> f32 {
        let State { instance, slots, .. } = state;
        let cost_of = |node: Option<Node>| node.map_or(0.0, |node| instance.cost[node as usize] as f32);
        let lifted = self.lifted.map(|(_, node)| node);
        let (refund, price) = (cost_of(lifted), cost_of(self.removing));
        if state.objective == Objective::Removals {
            return price - refund;
        }
        survey.work += 4 + survey.parts.len() as u64;
        let vacated = lifted.map_or(ROOT, |node| state.slot_of(node));
        let (vacated_totals, totals) = (slots.at(vacated), slots.at(slot));
        let depth =
            |at: Slot| slots.at(at).depth - if (vacated..=vacated_totals.last).contains(&at) { refund } else { 0.0 };
        let mut change = price * totals.size - refund * vacated_totals.size;
        let mut relocate = |weight: u32, from: Slot, floor: Slot| {
            let newly_below = if (slot..=totals.last).contains(&from) { 0.0 } else { price };
            change += weight as f32 * (depth(floor.max(slot)) - depth(from) + newly_below);
        };
        for part in &survey.parts {
            relocate(part.weight, part.slot, self.floor_of(part));
        }
        if let Some(node) = lifted {
            relocate(instance.weight[node as usize], vacated, self.restored_at.unwrap_or(ROOT));
        }
        if let Some(node) = self.removing.filter(|&node| Some(node) != lifted) {
            // Looking its piece up for the survey left a direct pointer.
            let piece = state.place[node as usize].index();
            relocate(instance.weight[node as usize], state.pieces[piece as usize].slot, ROOT);
        }
        change
    }

    /// Makes the move, with the removal, if any, in `slot`.
    pub(super) fn commit(self, slot: Slot, state: &mut State, survey: &mut Survey) {
        let instance = state.instance;
        if let Some((position, node)) = self.lifted {
            let from = state.place[node as usize].index() as usize;
            state.slots.weight[from] -= instance.weight[node as usize];
            state.slots.cost[from] -= u64::from(instance.cost[node as usize]);
            match self.removing {
                Some(replacement) => state.removed[position] = replacement,
                None => drop(state.removed.swap_remove(position)),
            }
        }
        if let Some(node) = self.removing {
            let weight = instance.weight[node as usize];
            if !state.place[node as usize].is_removed() {
                let piece = &mut state.pieces[state.place[node as usize].index() as usize];
                piece.weight -= weight;
                state.slots.weight[piece.slot as usize] -= weight;
            }
            state.removed.extend(self.lifted.is_none().then_some(node));
            state.place[node as usize] = Place::removed(slot);
            state.slots.weight[slot as usize] += weight;
            state.slots.cost[slot as usize] += u64::from(instance.cost[node as usize]);
        }
        self.regroup(slot, state, survey);
    }

    /// Turns the surveyed parts into pieces, in their new slots.
    fn regroup(self, slot: Slot, state: &mut State, survey: &mut Survey) {
        let instance = state.instance;
        // Fragments leave their pieces first, so that what remains of each can move or merge whole.
        for part in &mut survey.parts {
            let nodes = &survey.nodes[part.nodes.start as usize..part.nodes.end as usize];
            if !nodes.is_empty() {
                state.pieces[part.piece as usize].weight -= part.weight;
                part.piece = state.new_piece(part.weight, part.slot);
                nodes.iter().for_each(|&node| state.place[node as usize] = Place::kept(part.piece));
            }
        }
        let joined = self.lifted.zip(self.restored_at).map(|((_, node), floor)| {
            let heaviest = survey.parts.iter().filter(|part| part.is_joined).max_by_key(|part| part.weight);
            let piece = heaviest.map_or_else(|| state.new_piece(0, ROOT), |part| part.piece);
            let (weight, slot) = (instance.weight[node as usize], floor.max(slot));
            state.place[node as usize] = Place::kept(piece);
            (state.pieces[piece as usize].weight, state.pieces[piece as usize].slot) = (weight, slot);
            state.slots.weight[slot as usize] += weight;
            (piece, slot)
        });
        for part in &survey.parts {
            let to = match joined.filter(|_| part.is_joined) {
                Some((piece, to)) => {
                    state.pieces[part.piece as usize].merged_into = piece;
                    state.pieces[piece as usize].weight += part.weight;
                    to
                }
                None => part.floor.max(slot),
            };
            state.pieces[part.piece as usize].slot = to;
            state.slots.weight[part.slot as usize] -= part.weight;
            state.slots.weight[to as usize] += part.weight;
        }
        survey.work += 8 + (survey.nodes.len() + 2 * survey.parts.len()) as u64;
    }
}
