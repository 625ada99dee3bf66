//! The problem that the optimiser solves, and its exact reductions.

use crate::graph::{Components, NONE};
use crate::{Graph, Node};

/// The cost of a node that cannot be removed.
pub(crate) const PROTECTED: u32 = u32::MAX;

/// A graph whose nodes each count `weight` towards their component's size and take `cost` to remove.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(crate) graph: Graph,
    pub(crate) weight: Vec<u32>,
    pub(crate) cost: Vec<u32>,
    /// No component may end heavier than this.
    pub(crate) target: u32,
}

/// A smaller instance standing for part of a larger one.
pub(crate) struct Reduced {
    pub(crate) instance: Instance,
    /// Each node's id in the larger instance.
    pub(crate) original: Vec<Node>,
}

impl Reduced {
    pub(crate) fn lift(&self, nodes: &[Node]) -> Vec<Node> {
        nodes.iter().map(|&node| self.original[node as usize]).collect()
    }
}

impl Instance {
    /// Every node has weight 1 and cost 1.
    #[cfg(test)]
    pub(crate) fn unit(graph: Graph, target: usize) -> Self {
        let ones = vec![1; graph.num_nodes()];
        Self { graph, weight: ones.clone(), cost: ones, target: target.min(u32::MAX as usize) as u32 }
    }

    /// A measure of the work in one pass over the graph.
    pub(crate) fn volume(&self) -> u64 {
        (self.graph.num_nodes() + 2 * self.graph.num_edges()) as u64
    }

    #[inline]
    pub(crate) fn is_removable(&self, node: Node) -> bool {
        self.cost[node as usize] != PROTECTED
    }

    /// The components, by weight, once `removed` are gone.
    pub(crate) fn components_without(&self, removed: &[Node]) -> Components {
        Components::weighted_without(&self.graph, |node| self.weight[node as usize], removed)
    }

    /// Protects `nodes`, and raises the target to the least that can then be reached.
    pub(crate) fn protect(&mut self, nodes: &[Node]) {
        nodes.iter().for_each(|&node| self.cost[node as usize] = PROTECTED);
        let mut components = Components::empty(self.graph.num_nodes());
        for node in self.graph.nodes().filter(|&node| self.cost[node as usize] == PROTECTED) {
            let neighbours = self.graph.neighbours(node).iter().copied();
            let root = components.restore_weighted(node, self.weight[node as usize], neighbours, |_, _| {});
            self.target = self.target.max(components.size(root));
        }
    }

    /// A rough guess at how much removing `node` achieves for its cost.
    pub(crate) fn prominence(&self, node: Node) -> f32 {
        (self.weight[node as usize] as f32 + self.graph.degree(node) as f32) / self.cost[node as usize].max(1) as f32
    }

    /// What is left to solve once `removed` are gone: each component above the target, with its
    /// hanging trees folded into the nodes that they hang from. Also returns each node's *representative*
    /// there, as `(component, node)`; the node is `NONE` if there is none.
    ///
    /// No optimum is lost: removing the node that a tree within the target hangs from does all that
    /// a removal inside the tree would, and a tree is only folded where that costs no more.
    pub(crate) fn reduce(&self, removed: &[Node]) -> Reduction {
        self.reduce_by(removed, |_, weight| weight <= self.target)
    }

    /// The same with only single leaves folded, which is all that is safe where small components count too.
    pub(crate) fn fold_leaves(&self, removed: &[Node]) -> Reduction {
        self.reduce_by(removed, |leaf, _| self.graph.degree(leaf) == 1)
    }

    /// `may_fold` is given a leaf, and the weight that hangs from it.
    fn reduce_by(&self, removed: &[Node], may_fold: impl Fn(Node, u32) -> bool) -> Reduction {
        let graph = &self.graph;
        let mut degree: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
        let mut is_gone = vec![false; graph.num_nodes()];
        for &node in removed {
            is_gone[node as usize] = true;
            graph.neighbours(node).iter().for_each(|&other| degree[other as usize] -= 1);
        }
        let mut weight = self.weight.clone();
        let mut folds = Vec::new();
        for mut leaf in graph.nodes() {
            while !is_gone[leaf as usize] && degree[leaf as usize] == 1 && may_fold(leaf, weight[leaf as usize]) {
                let stem = graph.neighbours(leaf).iter().find(|&&other| !is_gone[other as usize]);
                let Some(&stem) = stem.filter(|&&stem| self.cost[stem as usize] <= self.cost[leaf as usize]) else {
                    break;
                };
                is_gone[leaf as usize] = true;
                weight[stem as usize] += weight[leaf as usize];
                degree[stem as usize] -= 1;
                folds.push((leaf, stem));
                leaf = stem;
            }
        }

        // Breadth-first numbering puts neighbours near each other in memory.
        let mut is_seen = is_gone.clone();
        let mut components = Vec::new();
        let mut members = Vec::new();
        for start in graph.nodes() {
            if std::mem::replace(&mut is_seen[start as usize], true) {
                continue;
            }
            members.push(start);
            let (mut next, mut total) = (0, 0);
            while let Some(&node) = members.get(next) {
                graph.look_ahead(|steps| members.get(next + steps), &is_seen);
                next += 1;
                total += weight[node as usize];
                let unseen = |other: &&Node| !std::mem::replace(&mut is_seen[**other as usize], true);
                members.extend(graph.neighbours(node).iter().filter(unseen));
            }
            if total > self.target {
                components.push(std::mem::take(&mut members));
            }
            members.clear();
        }
        Reduction { components, weight, folds }
    }
}

/// The result of [`Instance::reduce`].
pub(crate) struct Reduction {
    components: Vec<Vec<Node>>,
    weight: Vec<u32>,
    /// Each folded node and its stem, leaves first.
    folds: Vec<(Node, Node)>,
}

impl Reduction {
    /// Adds each folded node's value to that of the node it hangs from, as was done for the weights.
    pub(crate) fn folded(&self, mut values: Vec<f64>) -> Vec<f64> {
        self.folds.iter().for_each(|&(leaf, stem)| values[stem as usize] += values[leaf as usize]);
        values
    }

    /// One instance for each component.
    pub(crate) fn separately(self, whole: &Instance) -> Vec<Reduced> {
        let mut local = vec![NONE; whole.graph.num_nodes()];
        self.components.into_iter().map(|members| induce(whole, members, &self.weight, &mut local)).collect()
    }

    /// Forgets every component but the one that `node` is in or hangs from.
    pub(crate) fn around(mut self, mut node: Node) -> Self {
        for &(leaf, stem) in &self.folds {
            node = if node == leaf { stem } else { node };
        }
        self.components.retain(|members| members.contains(&node));
        self
    }

    /// One instance for all components, and the node there that stands for each node of `whole`, or `NONE`.
    pub(crate) fn together(self, whole: &Instance) -> (Reduced, Vec<Node>) {
        let mut representative = vec![NONE; whole.graph.num_nodes()];
        let reduced = induce(whole, self.components.concat(), &self.weight, &mut representative);
        for &(leaf, stem) in self.folds.iter().rev() {
            representative[leaf as usize] = representative[stem as usize];
        }
        (reduced, representative)
    }
}

/// `local` is `NONE` for every neighbour of `members` that is not one, and gains their new ids.
fn induce(whole: &Instance, members: Vec<Node>, weight: &[u32], local: &mut [Node]) -> Reduced {
    (0..).zip(&members).for_each(|(index, &node)| local[node as usize] = index);
    let pick = |values: &[u32]| members.iter().map(|&node| values[node as usize]).collect();
    let graph = whole.graph.induced(&members, local);
    let instance = Instance { graph, weight: pick(weight), cost: pick(&whole.cost), target: whole.target };
    Reduced { instance, original: members }
}
