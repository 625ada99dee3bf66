//! Node labels, kept apart from the graph and exactly as they were read.

use super::{NONE, Node};
use hashbrown::HashTable;
use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::BuildHasher;

/// The label of each node: opaque text, so `7` and `007` are different nodes.
#[derive(Clone, Debug)]
pub struct Labels(Storage);

#[derive(Clone, Debug)]
enum Storage {
    /// The labels `1..=count`.
    Numbered(usize),
    Text(Texts),
}

/// Many short strings in one allocation.
#[derive(Clone, Debug, Default)]
struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    fn get(&self, node: Node) -> &str {
        let start = node.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.joined[start..self.ends[node as usize]]
    }

    fn push(&mut self, label: &str) -> Node {
        self.joined.push_str(label);
        self.ends.push(self.joined.len());
        (self.ends.len() - 1) as Node
    }
}

impl Labels {
    pub(crate) fn numbered(count: usize) -> Self {
        Self(Storage::Numbered(count))
    }

    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Storage::Numbered(count) => *count,
            Storage::Text(texts) => texts.ends.len(),
        }
    }

    /// The label of `node`. Panics if there is no such node.
    pub fn get(&self, node: Node) -> Cow<'_, str> {
        assert!((node as usize) < self.len(), "there is no node {node}");
        match &self.0 {
            Storage::Numbered(_) => (node + 1).to_string().into(),
            Storage::Text(texts) => texts.get(node).into(),
        }
    }

    /// A function from label to node. Making it takes `O(N)`, and each call `O(1)`.
    pub fn finder(&self) -> impl Fn(&str) -> Option<Node> + '_ {
        let by_text: HashMap<&str, Node, foldhash::fast::RandomState> = match &self.0 {
            Storage::Numbered(_) => HashMap::default(),
            Storage::Text(texts) => (0..self.len() as Node).map(|node| (texts.get(node), node)).collect(),
        };
        move |label| match self.0 {
            Storage::Numbered(count) => {
                canonical_number(label).filter(|number| (1..=count).contains(number)).map(|number| number as Node - 1)
            }
            Storage::Text(_) => by_text.get(label).copied(),
        }
    }
}

/// The value of a label that is the one plain spelling of a number below 10^9.
#[inline]
pub(crate) fn canonical_number(label: &str) -> Option<usize> {
    let digits = label.as_bytes();
    if !(1..=9).contains(&digits.len()) || (digits[0] == b'0' && digits.len() > 1) {
        return None;
    }
    digits.iter().try_fold(0, |value, digit| digit.is_ascii_digit().then(|| value * 10 + usize::from(digit - b'0')))
}

/// Numbers labels in order of first appearance.
pub(crate) struct Interner {
    texts: Texts,
    /// Most files use small numbers as labels, and an array finds those faster than a hash table.
    by_number: Vec<Node>,
    number_limit: usize,
    by_text: HashTable<Node>,
    hasher: foldhash::fast::RandomState,
}

impl Interner {
    /// Numbers below `number_limit` take the fast path, at four bytes of memory each.
    pub(crate) fn new(number_limit: usize) -> Self {
        Self {
            texts: Texts::default(),
            by_number: Vec::new(),
            number_limit,
            by_text: HashTable::new(),
            hasher: Default::default(),
        }
    }

    #[inline]
    pub(crate) fn node(&mut self, label: &str) -> Node {
        let Self { texts, by_number, by_text, hasher, .. } = self;
        if let Some(number) = canonical_number(label).filter(|&number| number < self.number_limit) {
            if number >= by_number.len() {
                by_number.resize(number + 1, NONE);
            }
            if by_number[number] == NONE {
                by_number[number] = texts.push(label);
            }
            return by_number[number];
        }
        let hash = hasher.hash_one(label);
        if let Some(&node) = by_text.find(hash, |&node| texts.get(node) == label) {
            return node;
        }
        let node = texts.push(label);
        by_text.insert_unique(hash, node, |&node| hasher.hash_one(texts.get(node)));
        node
    }

    pub(crate) fn finish(self) -> Labels {
        Labels(Storage::Text(self.texts))
    }
}
