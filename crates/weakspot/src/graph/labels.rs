//! Node labels, kept apart from the graph and exactly as they were read.

#![cfg_attr(not(feature = "formats"), allow(dead_code, reason = "the readers use the rest"))]

use super::{Interner, Node};
use crate::memory::sparing_room;
use crate::{Error, Result};
use std::borrow::Cow;
use std::collections::HashMap;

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
pub(crate) struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, index: Node) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.joined[start..self.ends[index as usize]]
    }

    pub(crate) fn push(&mut self, text: &str) -> Node {
        self.joined.reserve_exact(sparing_room(self.joined.len(), self.joined.capacity(), text.len()));
        self.ends.reserve_exact(sparing_room(self.ends.len(), self.ends.capacity(), 1));
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
        (self.ends.len() - 1) as Node
    }

    pub(super) fn joined(&self) -> &[u8] {
        self.joined.as_bytes()
    }
}

impl Labels {
    /// One label for each node, in order. Two that are the same are an error.
    pub fn new(labels: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let labels = labels.into_iter();
        let mut interner = Interner::new(4 * labels.size_hint().0);
        for (node, label) in (0..).zip(labels) {
            if interner.node(label.as_ref()) != node {
                return Err(Error::invalid(format!("two nodes have the label {:?}", label.as_ref())));
            }
        }
        Ok(interner.finish())
    }

    pub(crate) fn numbered(count: usize) -> Self {
        Self(Storage::Numbered(count))
    }

    /// The labels `texts`, which are distinct.
    pub(crate) fn of(texts: Texts) -> Self {
        Self(Storage::Text(texts))
    }

    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Storage::Numbered(count) => *count,
            Storage::Text(texts) => texts.len(),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Cow<'_, str>> + Clone {
        (0..self.len() as Node).map(|node| self.get(node))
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
