//! The elimination tree as fixed places, *slots*, between which removals and pieces move.

use crate::graph::NONE;

/// Slots are numbered in preorder with the heaviest child first, so a path to the root descends in number.
pub(super) type Slot = u32;

/// Holds whatever no removal touches. Nothing is removed here.
pub(super) const ROOT: Slot = 0;

/// Each removal gets a slot with an empty one on either side, so that others can come in between.
pub(super) const SLOTS_PER_REMOVAL: u32 = 3;

/// What a move reads about a slot.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    /// The last slot of its subtree.
    pub(super) last: Slot,
    /// The weight in its subtree: the size of the component that a removal here is made from.
    pub(super) size: f32,
    /// The cost of the removals here and above: how long a piece here waits to be cut off.
    pub(super) depth: f32,
}

#[derive(Default)]
pub(super) struct Slots {
    parent: Vec<Slot>,
    /// The first slot of the unbroken run of parents that ends at each slot.
    run_start: Vec<Slot>,
    pub(super) weight: Vec<u32>,
    pub(super) cost: Vec<u64>,
    /// As of the last [`Slots::refresh`].
    pub(super) totals: Vec<Totals>,
    sums: Vec<u64>,
}

impl Slots {
    /// Leaves the root alone.
    pub(super) fn clear(&mut self) {
        for column in [&mut self.parent, &mut self.run_start, &mut self.weight] {
            column.clear();
        }
        self.cost.clear();
        self.totals.clear();
        self.push(NONE);
    }

    pub(super) fn len(&self) -> usize {
        self.parent.len()
    }

    /// Adds an empty slot, which must be the next in preorder.
    pub(super) fn push(&mut self, parent: Slot) -> Slot {
        let slot = self.len() as Slot;
        self.run_start.push(if parent.checked_add(1) == Some(slot) { self.run_start[parent as usize] } else { slot });
        self.parent.push(parent);
        self.weight.push(0);
        self.cost.push(0);
        self.totals.push(Totals { last: slot, size: 0.0, depth: 0.0 });
        slot
    }

    /// Brings `totals` up to date.
    pub(super) fn refresh(&mut self) {
        self.sums.clear();
        self.sums.extend(self.weight.iter().map(|&weight| u64::from(weight)));
        for slot in (1..self.len()).rev() {
            let parent = self.parent[slot] as usize;
            self.sums[parent] += self.sums[slot];
            self.totals[parent].last = self.totals[parent].last.max(self.totals[slot].last);
            self.totals[slot].size = self.sums[slot] as i64 as f32;
        }
        self.sums[0] = 0;
        for slot in 1..self.len() {
            self.sums[slot] = self.sums[self.parent[slot] as usize] + self.cost[slot];
            self.totals[slot].depth = self.sums[slot] as i64 as f32;
        }
    }

    #[inline]
    pub(super) fn at(&self, slot: Slot) -> Totals {
        self.totals[slot as usize]
    }

    /// The slot `steps` above `slot`, stopping below the root.
    #[inline]
    pub(super) fn above(&self, mut slot: Slot, mut steps: u32) -> Slot {
        loop {
            let start = self.run_start[slot as usize].max(1);
            if steps <= slot - start {
                return slot - steps;
            }
            steps -= slot - start + 1;
            slot = self.parent[start as usize];
            if slot == ROOT {
                return start;
            }
        }
    }
}

/// The slots that lie on one root path with each of some given slots.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The highest-numbered of the given slots.
    pub(super) deepest: Slot,
    /// Where the first of their subtrees ends.
    pub(super) limit: Slot,
}

impl Reach {
    pub(super) const ANYWHERE: Self = Self { deepest: ROOT, limit: Slot::MAX };

    #[inline]
    pub(super) fn add(&mut self, slot: Slot, slots: &Slots) {
        self.deepest = self.deepest.max(slot);
        self.limit = self.limit.min(slots.at(slot).last);
    }

    /// Whether the given slots themselves lie on one root path.
    #[inline]
    pub(super) fn is_path(self) -> bool {
        self.deepest <= self.limit
    }

    #[inline]
    pub(super) fn allows(self, slot: Slot, slots: &Slots) -> bool {
        slot != ROOT && slot <= self.limit && self.deepest <= slots.at(slot).last
    }
}
