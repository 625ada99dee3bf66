//! The immutable graph, its labels, and connectivity.

pub(crate) mod bits;
mod build;
mod components;
mod event;
mod histogram;
mod interner;
mod labels;
mod lists;
mod subgraph;
mod total;

pub(crate) use components::Components;
pub use event::Event;
pub(crate) use histogram::SizeHistogram;
pub(crate) use interner::Interner;
pub use labels::Labels;
pub(crate) use labels::{Texts, canonical_number};
pub(crate) use lists::Lists;
pub(crate) use subgraph::Subgraph;
pub(crate) use total::{Sum, Total};

use crate::memory::{prefetch, prefetch_span};
use crate::{Error, Result};
use build::sort_rows;

/// A node's position in its graph, from 0.
pub type Node = u32;

/// Stands for "no node" in arrays of nodes.
pub(crate) const NONE: Node = Node::MAX;

/// Both node ids and positions in the adjacency array must fit 32 bits.
pub(crate) const MAX_SIZE: usize = i32::MAX as usize;

/// A simple undirected graph in compressed sparse rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    offsets: Vec<u32>,
    adjacency: Vec<Node>,
}

impl Graph {
    /// Builds a graph on the nodes `0..num_nodes`, dropping direction, self-loops and repeats.
    ///
    /// ```
    /// let graph = weakspot::Graph::from_edges(4, &[(0, 1), (1, 0), (1, 2), (2, 2)])?;
    /// assert_eq!((graph.num_edges(), graph.neighbours(1)), (2, &[0, 2][..]));
    /// # Ok::<(), weakspot::Error>(())
    /// ```
    pub fn from_edges(num_nodes: usize, edges: &[(Node, Node)]) -> Result<Self> {
        if num_nodes.max(edges.len()) > MAX_SIZE {
            return Err(Error::invalid(format!("a graph holds at most {MAX_SIZE} nodes or edges")));
        }
        match edges.iter().find(|(a, b)| *a.max(b) as usize >= num_nodes) {
            Some((a, b)) => {
                Err(Error::invalid(format!("the edge ({a}, {b}) leaves a graph of {num_nodes} nodes numbered from 0")))
            }
            None => Ok(Self::from_valid_edges(num_nodes, edges)),
        }
    }

    /// The subgraph on `members`. `local` gives each one's position there, and `NONE` for their other neighbours.
    pub(crate) fn induced(&self, members: &[Node], local: &[Node]) -> Self {
        let mut offsets = Vec::with_capacity(members.len() + 1);
        offsets.push(0);
        let mut adjacency = Vec::with_capacity(members.iter().map(|&node| self.degree(node)).sum());
        for (turn, &node) in members.iter().enumerate() {
            self.look_ahead(|steps| members.get(turn + steps), local);
            adjacency.extend(
                self.neighbours(node).iter().map(|&other| local[other as usize]).filter(|&other| other != NONE),
            );
            offsets.push(adjacency.len() as u32);
        }
        sort_rows(&offsets, &mut adjacency);
        Self { offsets, adjacency }
    }

    /// The number of nodes, isolated ones included.
    #[inline]
    pub fn num_nodes(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of undirected edges.
    #[inline]
    pub fn num_edges(&self) -> usize {
        self.adjacency.len() / 2
    }

    /// Every node, ascending.
    #[inline]
    pub fn nodes(&self) -> std::ops::Range<Node> {
        0..self.num_nodes() as Node
    }

    /// Every edge once, as `(lower, higher)`, ascending.
    pub fn edges(&self) -> impl Iterator<Item = (Node, Node)> + '_ {
        self.nodes().flat_map(move |a| self.neighbours(a).iter().filter(move |&&b| a < b).map(move |&b| (a, b)))
    }

    /// The neighbours of `node`, ascending. Panics if there is no such node.
    #[inline]
    pub fn neighbours(&self, node: Node) -> &[Node] {
        self.neighbours_of_all(node..node + 1)
    }

    /// The neighbours of consecutive nodes, one row after another.
    #[inline]
    pub(crate) fn neighbours_of_all(&self, nodes: std::ops::Range<Node>) -> &[Node] {
        let (start, end) = (self.offsets[nodes.start as usize], self.offsets[nodes.end as usize]);
        &self.adjacency[start as usize..end as usize]
    }

    /// Asks for the memory of the nodes that a loop will visit some steps later: their rows, and their neighbours'
    /// `values`. On a large graph in no order, waiting for those is most of the time of any traversal.
    #[inline(always)]
    pub(crate) fn look_ahead<'a, T>(&self, later: impl Fn(usize) -> Option<&'a Node>, values: &[T]) {
        const FITS_IN_CACHE: usize = 1 << 21;
        if self.adjacency.len() < FITS_IN_CACHE {
            return;
        }
        const MOST: usize = 96;
        later(16).inspect(|&&node| prefetch(&self.offsets, node as usize));
        later(8).inspect(|&&node| prefetch_span(self.neighbours(node), 0, self.degree(node).clamp(1, MOST)));
        later(2).inspect(|&&node| {
            self.neighbours(node).iter().take(MOST).for_each(|&other| prefetch(values, other as usize))
        });
    }

    /// The number of neighbours of `node`. Panics if there is no such node.
    #[inline]
    pub fn degree(&self, node: Node) -> usize {
        (self.offsets[node as usize + 1] - self.offsets[node as usize]) as usize
    }

    /// Whether `a` and `b` are neighbours. Panics if there is no node `a`.
    pub fn has_edge(&self, a: Node, b: Node) -> bool {
        self.neighbours(a).binary_search(&b).is_ok()
    }

    /// This graph with a few `more` edges between its nodes, in `O(N + E)` and the time to sort those.
    pub(crate) fn with_edges(&self, more: &[(Node, Node)]) -> Self {
        let mut halves: Vec<_> = more
            .iter()
            .filter(|&&(a, b)| a != b && !self.has_edge(a, b))
            .flat_map(|&(a, b)| [(a, b), (b, a)])
            .collect();
        halves.sort_unstable();
        halves.dedup();
        let (mut offsets, mut adjacency) =
            (self.offsets.clone(), Vec::with_capacity(self.adjacency.len() + halves.len()));
        let mut copied = 0;
        for (index, &(from, to)) in halves.iter().enumerate() {
            let place =
                self.offsets[from as usize] as usize + self.neighbours(from).partition_point(|&other| other < to);
            adjacency.extend(&self.adjacency[std::mem::replace(&mut copied, place)..place]);
            adjacency.push(to);
            let next = halves.get(index + 1).map_or(self.num_nodes(), |half| half.0 as usize);
            offsets[from as usize + 1..=next].iter_mut().for_each(|offset| *offset += index as u32 + 1);
        }
        adjacency.extend(&self.adjacency[copied..]);
        Self { offsets, adjacency }
    }

    /// Whether some component has more than `size` nodes. Stops as soon as it finds that many.
    pub(crate) fn has_component_above(&self, size: usize) -> bool {
        let mut is_seen = vec![false; self.num_nodes()];
        let mut members = Vec::new();
        self.nodes().any(|start| {
            members.clear();
            members.extend((!std::mem::replace(&mut is_seen[start as usize], true)).then_some(start));
            let mut next = 0;
            while next < members.len() && members.len() <= size {
                let unseen = |other: &&Node| !std::mem::replace(&mut is_seen[**other as usize], true);
                members.extend(self.neighbours(members[next]).iter().filter(unseen));
                next += 1;
            }
            members.len() > size
        })
    }

    /// The sizes of the connected components, descending.
    pub fn component_sizes(&self) -> Vec<usize> {
        let components = Components::without(self, &[]);
        let mut sizes: Vec<usize> = components.sizes().map(|size| size as usize).collect();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        sizes
    }

    /// Each node's component once `removed` are gone, or `None` for those. The largest component is
    /// number 0, and equal ones go by their lowest node. Panics if there is no such node.
    pub fn components_without(&self, removed: &[Node]) -> Vec<Option<u32>> {
        let mut components = Components::without(self, removed);
        let roots: Vec<Option<Node>> = self.nodes().map(|node| components.find(node)).collect();
        let (mut numbers, mut order) = (vec![NONE; self.num_nodes()], Vec::new());
        order.extend(roots.iter().flatten().filter(|&&root| std::mem::replace(&mut numbers[root as usize], 0) == NONE));
        order.sort_by_key(|&root| std::cmp::Reverse(components.size(root)));
        order.into_iter().zip(0..).for_each(|(root, number): (Node, u32)| numbers[root as usize] = number);
        roots.into_iter().map(|root| Some(numbers[root? as usize])).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;
    use std::collections::BTreeSet;

    #[test]
    fn building_matches_a_set_of_pairs() {
        for (seed, (nodes, count)) in
            [(1, 3), (7, 30), (50, 40), (900, 70_000), (2, 70_000), (70_000, 150_000)].into_iter().enumerate()
        {
            let mut rng = crate::random::stream(seed as u64, 0);
            let edges: Vec<_> = (0..count).map(|_| (rng.random_range(0..nodes), rng.random_range(0..nodes))).collect();
            let expected: BTreeSet<_> =
                edges.iter().filter(|(a, b)| a != b).map(|&(a, b)| (a.min(b), a.max(b))).collect();
            let graph = Graph::from_edges(nodes as usize, &edges).unwrap();
            assert_eq!(graph.num_edges(), expected.len());
            assert!(graph.edges().eq(expected));
            let (some, more) = edges.split_at(edges.len() * 2 / 3);
            assert_eq!(Graph::from_edges(nodes as usize, some).unwrap().with_edges(more), graph);
        }
    }

    #[test]
    fn components_are_numbered_as_a_search_finds_them() {
        for (seed, graph) in (0..).zip(crate::testing::small_graphs(100, 30)) {
            let removed = &crate::testing::shuffled_nodes(&graph, seed)[..graph.num_nodes() / 3];
            let mut expected = crate::testing::components_by_search(&graph, removed);
            expected.sort_by_key(|members| (std::cmp::Reverse(members.len()), members.iter().min().copied()));
            let number = |node| expected.iter().position(|members| members.contains(&node)).map(|at| at as u32);
            assert!(graph.nodes().map(number).eq(graph.components_without(removed)));
        }
    }

    #[test]
    fn an_edge_out_of_range_is_refused() {
        assert!(Graph::from_edges(2, &[(0, 2)]).unwrap_err().to_string().contains("(0, 2)"));
    }
}
