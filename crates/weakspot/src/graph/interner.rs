//! Numbering labels in order of first appearance.
//!
//! With millions of labels, each look-up misses the cache twice: at its slot, then at its text. A
//! general hash table waits for both. This one takes a batch, and asks for all its memory first.

#![cfg_attr(not(feature = "formats"), allow(dead_code, reason = "the readers use the rest"))]

use super::labels::{Texts, canonical_number};
use super::{Labels, NONE, Node};
use crate::memory::prefetch_span;
use std::hash::BuildHasher;

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    node: Node,
    /// Where the label starts among all the texts, times `LENGTHS`, plus its length modulo that.
    span: u64,
}

const VACANT: Slot = Slot { hash: 0, node: NONE, span: 0 };
const LENGTHS: u64 = 1 << 20;

#[derive(Clone, Copy)]
enum Key {
    Number(usize),
    Hash(u32),
}

pub(crate) struct Interner {
    texts: Texts,
    /// Most files use small numbers as labels, and an array finds those faster than a hash table.
    by_number: Vec<Node>,
    number_limit: usize,
    /// Linear probing, at most half full.
    slots: Vec<Slot>,
    filled: usize,
    hasher: foldhash::fast::RandomState,
    keys: Vec<Key>,
}

impl Interner {
    /// Labels in one call of [`Interner::all`] that hide the memory's delay.
    pub(crate) const BATCH: usize = 256;

    /// Numbers below `number_limit` take the fast path, at four bytes of memory each.
    pub(crate) fn new(number_limit: usize) -> Self {
        Self {
            texts: Texts::default(),
            by_number: Vec::new(),
            number_limit,
            slots: vec![VACANT; 16],
            filled: 0,
            hasher: Default::default(),
            keys: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.texts.len()
    }

    pub(crate) fn label(&self, node: Node) -> &str {
        self.texts.get(node)
    }

    pub(crate) fn node(&mut self, label: &str) -> Node {
        self.find_or_add(label, self.key(label))
    }

    /// Passes the node of each of `labels` to `take`, in order.
    pub(crate) fn all(&mut self, labels: &[impl AsRef<str>], mut take: impl FnMut(Node)) {
        let mut keys = std::mem::take(&mut self.keys);
        keys.clear();
        keys.extend(labels.iter().map(|label| self.key(label.as_ref())).inspect(|key| match *key {
            Key::Number(number) => prefetch_span(&self.by_number, number, 1),
            Key::Hash(hash) => prefetch_span(&self.slots, self.home(hash), 2),
        }));
        for key in &keys {
            if let Key::Hash(hash) = *key {
                let slot = self.slots[self.probe(hash, |_| true)];
                prefetch_span(self.texts.joined(), (slot.span / LENGTHS) as usize, 32);
            }
        }
        labels.iter().zip(&keys).for_each(|(label, &key)| take(self.find_or_add(label.as_ref(), key)));
        self.keys = keys;
    }

    pub(crate) fn finish(self) -> Labels {
        Labels::of(self.texts)
    }

    #[inline]
    fn key(&self, label: &str) -> Key {
        let number = canonical_number(label).filter(|&number| number < self.number_limit);
        number.map_or_else(|| Key::Hash(self.hasher.hash_one(label) as u32), Key::Number)
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        hash as usize & (self.slots.len() - 1)
    }

    /// The first slot from the home of `hash` that is vacant, or has that hash and passes `is_wanted`.
    #[inline]
    fn probe(&self, hash: u32, is_wanted: impl Fn(Slot) -> bool) -> usize {
        let mut position = self.home(hash);
        loop {
            let slot = self.slots[position];
            if slot.node == NONE || (slot.hash == hash && is_wanted(slot)) {
                return position;
            }
            position = (position + 1) & (self.slots.len() - 1);
        }
    }

    #[inline]
    fn find_or_add(&mut self, label: &str, key: Key) -> Node {
        let hash = match key {
            Key::Hash(hash) => hash,
            Key::Number(number) => {
                if number >= self.by_number.len() {
                    self.by_number.resize(number + 1, NONE);
                }
                if self.by_number[number] == NONE {
                    self.by_number[number] = self.texts.push(label);
                }
                return self.by_number[number];
            }
        };
        let length = (label.len() as u64).min(LENGTHS - 1);
        let position = self.probe(hash, |slot| match slot.span % LENGTHS {
            found if found != length => false,
            found if found == LENGTHS - 1 => self.texts.get(slot.node) == label,
            _ => self.texts.joined()[(slot.span / LENGTHS) as usize..].starts_with(label.as_bytes()),
        });
        if self.slots[position].node != NONE {
            return self.slots[position].node;
        }
        let span = self.texts.joined().len() as u64 * LENGTHS + length;
        let node = self.texts.push(label);
        self.slots[position] = Slot { hash, node, span };
        self.filled += 1;
        if 2 * self.filled > self.slots.len() {
            self.grow();
        }
        node
    }

    fn grow(&mut self) {
        let larger = vec![VACANT; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot.node != NONE) {
            let position = self.probe(slot.hash, |_| false);
            self.slots[position] = slot;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;
    use std::collections::HashMap;

    #[test]
    fn numbering_matches_a_hash_map() {
        let mut rng = crate::random::stream(0, 0);
        let long = "x".repeat(LENGTHS as usize);
        let mut labels: Vec<String> = (0..20_000)
            .map(|_| format!("{}{}", ["", "0", "n", "é"][rng.random_range(0..4)], rng.random_range(0..3000)))
            .collect();
        labels.extend(["", "a", "b", "a", ""].map(|end| format!("{long}{end}")));

        let (mut interner, mut found) = (Interner::new(1000), Vec::new());
        labels.chunks(100).for_each(|batch| interner.all(batch, |node| found.push(node)));
        let (texts, mut expected) = (interner.finish(), HashMap::new());
        for (label, node) in labels.iter().zip(found) {
            let next = expected.len() as Node;
            assert_eq!(node, *expected.entry(label).or_insert(next));
            assert!(texts.get(node) == *label);
        }
    }
}
