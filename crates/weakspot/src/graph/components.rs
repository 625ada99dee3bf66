//! Connected components under node restoration, by union-find.

use super::{Graph, NONE, Node, Total};
use crate::memory::prefetch;

/// The components formed by the nodes that are present. Nodes can be restored, never removed.
///
/// Union by size with path halving, so an operation takes amortised `O(α(N))`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Components<T = u32> {
    /// `NONE` for an absent node.
    parent: Vec<Node>,
    /// Meaningful at roots only.
    size: Vec<T>,
}

impl Components {
    /// The components of `graph` less the `removed` nodes.
    pub(crate) fn without(graph: &Graph, removed: &[Node]) -> Self {
        Self::weighted_without(graph, |_| 1, removed)
    }

    /// Restores `node` and returns the size of its component.
    #[inline]
    pub(crate) fn restore(&mut self, graph: &Graph, node: Node) -> u32 {
        let root = self.restore_weighted(node, 1, graph.neighbours(node).iter().copied(), |_, _| {});
        self.size(root)
    }
}

impl<T: Total> Components<T> {
    /// `num_nodes` nodes, all absent.
    pub(crate) fn empty(num_nodes: usize) -> Self {
        Self { parent: vec![NONE; num_nodes], size: vec![T::default(); num_nodes] }
    }

    /// The components of `graph` less the `removed` nodes, with each node counting for its `weight`.
    pub(crate) fn weighted_without(graph: &Graph, weight: impl Fn(Node) -> T, removed: &[Node]) -> Self {
        let mut is_removed = vec![false; graph.num_nodes()];
        for &node in removed {
            is_removed[node as usize] = true;
        }
        let mut components = Self::empty(graph.num_nodes());
        for node in graph.nodes().filter(|&node| !is_removed[node as usize]) {
            let soon = node + 2;
            components
                .look_ahead(graph, |steps| (steps == 2).then_some(&soon).filter(|&&soon| soon < graph.nodes().end));
            let earlier = graph.neighbours(node).iter().copied().take_while(|&other| other < node);
            components.restore_weighted(node, weight(node), earlier, |_, _| {});
        }
        components
    }

    /// See [`Graph::look_ahead`].
    #[inline(always)]
    pub(crate) fn look_ahead<'a>(&self, graph: &Graph, later: impl Fn(usize) -> Option<&'a Node>) {
        graph.look_ahead(later, &self.parent);
    }

    /// Asks for the memory that finding the components of `nodes` starts from.
    #[inline]
    pub(crate) fn prefetch(&self, nodes: &[Node]) {
        nodes.iter().take(64).for_each(|&node| prefetch(&self.parent, node as usize));
    }

    /// Restores `order[turn]`, as [`Components::restore_weighted`] does, in a loop that goes from the end of `order`.
    #[inline]
    pub(crate) fn restore_turn(
        &mut self,
        graph: &Graph,
        (order, turn): (&[Node], usize),
        weight: T,
        on_join: impl FnMut(Node, T),
    ) -> Node {
        self.look_ahead(graph, |steps| order.get(turn.wrapping_sub(steps)));
        self.restore_weighted(order[turn], weight, graph.neighbours(order[turn]).iter().copied(), on_join)
    }

    #[inline]
    pub(crate) fn contains(&self, node: Node) -> bool {
        self.parent[node as usize] != NONE
    }

    /// Whether `node` is absent, or is plainly in the component of `root`. In a scan of neighbours one of the two
    /// nearly always holds, so this branch is predicted where a test of either alone is not.
    #[inline]
    pub(crate) fn is_absent_or_under(&self, node: Node, root: Node) -> bool {
        let parent = self.parent[node as usize];
        (parent ^ NONE).min(parent ^ root) == 0
    }

    /// The representative of a present node's component.
    #[inline]
    pub(crate) fn root(&mut self, mut node: Node) -> Node {
        loop {
            let parent = self.parent[node as usize];
            let grandparent = self.parent[parent as usize];
            if parent == grandparent {
                return parent;
            }
            self.parent[node as usize] = grandparent;
            node = grandparent;
        }
    }

    /// The same for any node: `None` if it is absent.
    #[inline]
    pub(crate) fn find(&mut self, node: Node) -> Option<Node> {
        self.contains(node).then(|| self.root(node))
    }

    /// Replaces `roots` by those of the distinct components next to `node`.
    pub(crate) fn roots_around(&mut self, graph: &Graph, node: Node, roots: &mut Vec<Node>) {
        roots.clear();
        for &other in graph.neighbours(node) {
            if self.contains(other) {
                roots.push(self.root(other));
            }
        }
        roots.sort_unstable();
        roots.dedup();
    }

    /// The size of the component that `root` represents.
    #[inline]
    pub(crate) fn size(&self, root: Node) -> T {
        self.size[root as usize]
    }

    /// The size of every component.
    pub(crate) fn sizes(&self) -> impl Iterator<Item = T> + '_ {
        (0..).zip(&self.parent).filter(|&(node, &parent)| node == parent).map(|(root, _)| self.size(root))
    }

    /// Restores `node`, which counts for `weight`, and returns its component's root.
    /// `on_join` gets the root and size of each component that it joins, once.
    #[inline]
    pub(crate) fn restore_weighted(
        &mut self,
        node: Node,
        weight: T,
        neighbours: impl IntoIterator<Item = Node>,
        mut on_join: impl FnMut(Node, T),
    ) -> Node {
        self.parent[node as usize] = node;
        self.size[node as usize] = weight;
        let mut root = node;
        for neighbour in neighbours {
            if self.is_absent_or_under(neighbour, root) {
                continue;
            }
            let mut other = self.root(neighbour);
            if other != root {
                on_join(other, self.size(other));
                if self.size(other) >= self.size(root) {
                    std::mem::swap(&mut root, &mut other);
                }
                self.parent[other as usize] = root;
                self.size[root as usize] = self.size(root) + self.size(other);
            }
        }
        root
    }
}
