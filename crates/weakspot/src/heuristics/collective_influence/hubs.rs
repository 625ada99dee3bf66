//! Influence at radius 2 for the many neighbours of a hub, without walking the hub's edges for each of them.
//!
//! Nodes that touch the same hubs form a *group*. All that those hubs touch is the group's *cover*, and is within
//! distance 2 of each member. So a member's sum is the cover's, which is kept up to date, plus an *offset* that
//! depends only on its own surroundings.
//!
//! A removal in the cover lowers every member's influence alike, and would make all their keys stale. So a member
//! whose key proves stale is *parked* under its group and degree, where members keep their order. Only the first of
//! each such class needs a place in the main queue.

use super::Key;
use crate::{Graph, Node};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// Each node lists the covers that it is in as the bits of one word.
const MAX_GROUPS: usize = u64::BITS as usize;

struct Group {
    hubs: Vec<Node>,
    /// The sum of `degree - 1` over the cover, which leaves out the group's own hubs.
    sum: i64,
    /// By degree, the parked members' offsets.
    parked: BTreeMap<u32, BTreeSet<(i64, Reverse<Node>)>>,
}

pub(super) struct Hubs {
    groups: Vec<Group>,
    is_hub: Vec<bool>,
    group_of: Vec<Option<u8>>,
    covers: Vec<u64>,
    /// A parked member's degree and offset. Its true offset is no higher.
    parked_as: Vec<Option<(u32, i64)>>,
}

fn excess(degree: u32) -> i64 {
    degree.saturating_sub(1).into()
}

impl Hubs {
    /// Groups the nodes that are present. A hub has at least `least` neighbours, and a group half as many members.
    /// `None` if there is no such group. Time `O(E)` for each group.
    pub(super) fn new(graph: &Graph, degree: &[u32], is_present: impl Fn(Node) -> bool, least: usize) -> Option<Self> {
        let is_hub: Vec<bool> =
            graph.nodes().map(|node| is_present(node) && degree[node as usize] as usize >= least).collect();
        let mut members = BTreeMap::<Vec<Node>, Vec<Node>>::new();
        for node in
            graph.nodes().filter(|&node| is_present(node) && !is_hub[node as usize] && degree[node as usize] > 1)
        {
            let hubs: Vec<Node> =
                graph.neighbours(node).iter().copied().filter(|&other| is_hub[other as usize]).collect();
            if !hubs.is_empty() {
                members.entry(hubs).or_default().push(node);
            }
        }
        let mut members: Vec<_> = members.into_iter().filter(|(_, nodes)| nodes.len() >= least / 2).collect();
        members.sort_by_key(|(_, nodes)| Reverse(nodes.len()));
        members.first()?;

        let count = graph.num_nodes();
        let (mut groups, mut group_of, mut covers) = (Vec::new(), vec![None; count], vec![0u64; count]);
        for (index, (hubs, nodes)) in members.into_iter().take(MAX_GROUPS).enumerate() {
            nodes.iter().for_each(|&node| group_of[node as usize] = Some(index as u8));
            let mut sum = 0;
            for &node in hubs.iter().flat_map(|&hub| graph.neighbours(hub)) {
                if is_present(node) && covers[node as usize] >> index & 1 == 0 && hubs.binary_search(&node).is_err() {
                    covers[node as usize] |= 1 << index;
                    sum += excess(degree[node as usize]);
                }
            }
            groups.push(Group { hubs, sum, parked: BTreeMap::new() });
        }
        Some(Self { groups, is_hub, group_of, covers, parked_as: vec![None; count] })
    }

    /// Whether the groups must be formed anew once `node` is removed.
    pub(super) fn depends_on(&self, node: Node) -> bool {
        self.groups.iter().any(|group| group.hubs.binary_search(&node).is_ok())
    }

    pub(super) fn is_member(&self, node: Node) -> bool {
        self.group_of[node as usize].is_some()
    }

    pub(super) fn is_hub(&self, node: Node) -> bool {
        self.is_hub[node as usize]
    }

    /// The sum of `degree - 1` at distance 2 from a member. `inner` has the member and its neighbours, and `outer` has
    /// the other nodes that it reaches through neighbours that are not hubs.
    pub(super) fn sum_around(&self, member: Node, inner: &[Node], outer: &[Node], degree: &[u32]) -> i64 {
        let index = self.group_of[member as usize].map_or(0, usize::from);
        let sum = |nodes: &[Node], is_covered: bool| -> i64 {
            let chosen = nodes.iter().filter(|&&node| (self.covers[node as usize] >> index & 1 == 1) == is_covered);
            chosen.map(|&node| excess(degree[node as usize])).sum()
        };
        self.groups[index].sum - sum(inner, true) + sum(outer, false)
    }

    /// Parks a member under its present `key`, and returns the key of the first of its class.
    pub(super) fn park(&mut self, key @ (influence, degree, Reverse(node)): Key) -> Key {
        let Some(index) = self.group_of[node as usize].filter(|_| degree > 1) else { return key };
        let group = &mut self.groups[index as usize];
        let offset = influence as i64 / excess(degree) - group.sum;
        self.parked_as[node as usize] = Some((degree, offset));
        let class = group.parked.entry(degree).or_default();
        class.insert((offset, Reverse(node)));
        class.last().map_or(key, |&first| bound(group.sum, degree, first))
    }

    /// Takes `node` out of its class, if it is parked. Returns a bound on its key, and on that of the class's new first.
    pub(super) fn unpark(&mut self, node: Node) -> Option<(Key, Option<Key>)> {
        let (degree, offset) = self.parked_as[node as usize].take()?;
        let group = &mut self.groups[self.group_of[node as usize]? as usize];
        let class = group.parked.get_mut(&degree)?;
        class.remove(&(offset, Reverse(node)));
        Some((
            bound(group.sum, degree, (offset, Reverse(node))),
            class.last().map(|&first| bound(group.sum, degree, first)),
        ))
    }

    /// A bound on the key of every parked member.
    pub(super) fn into_keys(self) -> impl Iterator<Item = Key> {
        self.groups.into_iter().flat_map(|Group { sum, parked, .. }| {
            parked
                .into_iter()
                .flat_map(move |(degree, class)| class.into_iter().map(move |entry| bound(sum, degree, entry)))
        })
    }

    /// Takes note that the degree of `node` falls, or that it is removed if it falls to 0.
    pub(super) fn lower(&mut self, node: Node, from: u32, to: u32) {
        let mut covers = self.covers[node as usize];
        while covers != 0 {
            self.groups[covers.trailing_zeros() as usize].sum -= excess(from) - excess(to);
            covers &= covers - 1;
        }
    }
}

fn bound(sum: i64, degree: u32, (offset, node): (i64, Reverse<Node>)) -> Key {
    ((excess(degree) * (sum + offset).max(0)) as u64, degree, node)
}
