//! A priority queue whose front stays in the cache, however long it is.

use crate::Node;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The heap is cut back to this many entries once it has four times as many.
const NEAR: usize = if cfg!(test) { 2 } else { 256 };

/// Nodes by ascending key, and then by id.
///
/// Only the first entries are in a heap. The rest lie unsorted in layers, which are halved at their medians as they
/// come up. Amortised `O(log n)` an operation. Source: Navarro and Paredes, Algorithmica 57, 585 (2010).
#[derive(Default)]
pub(super) struct Queue {
    /// Empty only if all is. Entries are packed, since integers compare faster than tuples.
    near: BinaryHeap<Reverse<u64>>,
    /// The farthest first, each with the least that its entries can be.
    far: Vec<(u64, Vec<Reverse<u64>>)>,
}

impl Queue {
    #[inline]
    pub(super) fn push(&mut self, key: u32, node: Node) {
        let entry = u64::from(key) << 32 | u64::from(node);
        let layer = self.far.partition_point(|&(least, _)| least > entry);
        if let Some((_, entries)) = self.far.get_mut(layer) {
            return entries.push(Reverse(entry));
        }
        self.near.push(Reverse(entry));
        if self.near.len() > 4 * NEAR {
            let entries = std::mem::take(&mut self.near).into_vec();
            self.bring_near(entries);
        }
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<(u32, Node)> {
        self.near.peek().map(|&Reverse(entry)| ((entry >> 32) as u32, entry as Node))
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<(u32, Node)> {
        let first = self.peek();
        self.near.pop();
        if self.near.is_empty()
            && let Some((_, entries)) = self.far.pop()
        {
            self.bring_near(entries);
        }
        first
    }

    /// The first node, and then some that are likely to follow soon.
    #[inline]
    pub(super) fn upcoming(&self) -> impl Iterator<Item = Node> {
        self.near.as_slice().iter().map(|entry| entry.0 as Node)
    }

    fn bring_near(&mut self, mut entries: Vec<Reverse<u64>>) {
        while entries.len() > NEAR {
            let middle = entries.len() / 2;
            let least = entries.select_nth_unstable_by_key(middle, |entry| entry.0).1.0;
            self.far.push((least, entries.split_off(middle)));
        }
        entries.shrink_to(4 * NEAR + 1);
        self.near = entries.into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;

    #[test]
    fn matches_a_plain_heap() {
        for seed in 0..30 {
            let (mut rng, mut queue, mut plain) = (crate::random::stream(seed, 0), Queue::default(), BinaryHeap::new());
            for step in 0..600 {
                if rng.random_range(0..500) >= step {
                    let (key, node) = (rng.random_range(0..=seed as u32), rng.random_range(0..9));
                    queue.push(key, node);
                    plain.push(Reverse((key, node)));
                } else {
                    assert_eq!(queue.pop(), plain.pop().map(|entry| entry.0));
                }
            }
        }
    }
}
