//! What a parser hands on.

use super::Attributes;
use crate::{Labels, Message, Node};

/// What a format's parser finds, before loops and repeats are dropped.
pub(super) struct Parsed {
    pub(super) labels: Labels,
    pub(super) edges: Vec<(Node, Node)>,
    pub(super) attributes: Attributes,
    /// Whether the labels are mere numbering, so that a `name` or `label` attribute is better.
    pub(super) prefers_names: bool,
    pub(super) notes: Vec<Message>,
}

impl Parsed {
    pub(super) fn new(labels: Labels, edges: Vec<(Node, Node)>, notes: Vec<Message>) -> Self {
        Self { labels, edges, attributes: Attributes::default(), prefers_names: false, notes }
    }
}

pub(super) const DIRECTION_IGNORED: &str = "the network is directed; direction was ignored";
pub(super) const WEIGHTS_IGNORED: &str = "edge weights and other edge attributes were ignored";

/// The `notes` that apply.
pub(super) fn applying<const N: usize>(notes: [(bool, &str); N]) -> Vec<Message> {
    notes.into_iter().filter(|&(applies, _)| applies).map(|(_, note)| note.into()).collect()
}
