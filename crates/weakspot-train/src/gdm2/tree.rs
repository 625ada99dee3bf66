//! An order of removals as an elimination tree, and the ranking loss on it.

use weakspot::{Graph, Node};

const ROOT: u32 = u32::MAX;

/// The removals that `lcc` replay makes, and for each node the last of them whose component held it.
#[derive(Clone, Debug)]
pub(super) struct Tree {
    pub(super) removals: Vec<Node>,
    /// For each node, a position in `removals`, or `ROOT`.
    parent: Vec<u32>,
    /// The size of each removal's component at its turn.
    sizes: Vec<u32>,
}

impl Tree {
    /// Near-linear time, by path compression. Source: Liu, SIAM J. Matrix Anal. Appl. 11, 134 (1990).
    pub(super) fn new(graph: &Graph, removals: Vec<Node>) -> Self {
        let mut position = vec![ROOT; graph.num_nodes()];
        removals.iter().zip(0..).for_each(|(&node, at)| position[node as usize] = at);
        let kept = graph.nodes().filter(|&node| position[node as usize] == ROOT);
        let restored: Vec<Node> = kept.chain(removals.iter().rev().copied()).collect();
        // `above` is the tree itself, and `top` its compressed copy, which is `ROOT` until a node is restored.
        let (mut above, mut top) = (vec![ROOT; restored.len()], vec![ROOT; restored.len()]);
        let mut sizes = vec![1; restored.len()];
        for &node in &restored {
            top[node as usize] = node;
            for mut other in graph.neighbours(node).iter().copied() {
                while other != node && top[other as usize] != ROOT {
                    let next = std::mem::replace(&mut top[other as usize], node);
                    if next == other {
                        above[other as usize] = node;
                        sizes[node as usize] += sizes[other as usize];
                    }
                    other = next;
                }
            }
        }
        let mut parent = vec![ROOT; restored.len()];
        for &node in restored.iter().rev().filter(|&&node| above[node as usize] != ROOT) {
            let above = above[node as usize] as usize;
            parent[node as usize] = if position[above] == ROOT { parent[above] } else { position[above] };
        }
        Self { sizes: removals.iter().map(|&node| sizes[node as usize]).collect(), removals, parent }
    }

    /// The sum of the sizes at which the removals are made: `N` times the AUC, up to end effects.
    pub(super) fn area(&self) -> f64 {
        self.sizes.iter().map(|&size| f64::from(size)).sum()
    }

    /// What is left when the attack ends at `target`.
    pub(super) fn cut_at(self, target: usize) -> Self {
        let mut shorter = Self { removals: Vec::new(), sizes: Vec::new(), parent: Vec::new() };
        // Each turn's new position, or if it goes, that of the nearest above it that stays.
        let mut position: Vec<u32> = Vec::with_capacity(self.removals.len());
        for (&node, &size) in self.removals.iter().zip(&self.sizes) {
            if size as usize > target {
                position.push(shorter.removals.len() as u32);
                shorter.removals.push(node);
                shorter.sizes.push(size);
            } else {
                position.push(position.get(self.parent[node as usize] as usize).copied().unwrap_or(ROOT));
            }
        }
        shorter.parent = self.parent.iter().map(|&turn| position.get(turn as usize).copied().unwrap_or(ROOT)).collect();
        shorter
    }

    /// The component of the removal at `turn` as a graph of its own, and the removals that fall in it.
    pub(super) fn branch(&self, graph: &Graph, turn: usize) -> weakspot::Result<(Graph, Self)> {
        let components = graph.components_without(&self.removals[..turn]);
        let wanted = components[self.removals[turn] as usize];
        let (mut local, mut count) = (vec![None; graph.num_nodes()], 0);
        for node in graph.nodes().filter(|&node| components[node as usize] == wanted) {
            local[node as usize] = Some(count);
            count += 1;
        }
        let edges = graph.edges().filter_map(|(a, b)| local[a as usize].zip(local[b as usize]));
        let part = Graph::from_edges(count as usize, &Vec::from_iter(edges))?;
        let tree = Self::new(&part, self.removals.iter().filter_map(|&node| local[node as usize]).collect());
        Ok((part, tree))
    }

    /// The loss of `logits`, and its gradient.
    ///
    /// Each removal is a softmax choice among the nodes of its component, as in the Plackett–Luce
    /// model, and counts by that component's size, as in the AUC. Its weight also rises as the power
    /// `severity` of the odds against it, and the gradient takes the weights as fixed. Time `O(N)`.
    pub(super) fn loss(&self, logits: &[f32], severity: f64) -> (f32, Vec<f32>) {
        let highest = logits.iter().copied().fold(f32::MIN, f32::max);
        let odds: Vec<f64> = logits.iter().map(|&logit| f64::from(logit - highest).max(-300.0).exp()).collect();
        let parent_of = |turn: usize| self.parent[self.removals[turn] as usize] as usize;

        let mut totals: Vec<f64> = self.removals.iter().map(|&node| odds[node as usize]).collect();
        let mut is_kept = vec![true; logits.len()];
        self.removals.iter().for_each(|&node| is_kept[node as usize] = false);
        for node in (0..logits.len()).filter(|&node| is_kept[node] && self.parent[node] != ROOT) {
            totals[self.parent[node] as usize] += odds[node];
        }
        for turn in (0..totals.len()).rev().filter(|&turn| parent_of(turn) != ROOT as usize) {
            totals[parent_of(turn)] += totals[turn];
        }

        let surprise = |turn: usize| totals[turn] / odds[self.removals[turn] as usize];
        let weights: Vec<f64> =
            (0..totals.len()).map(|turn| f64::from(self.sizes[turn]) * surprise(turn).powf(severity)).collect();
        let sum: f64 = weights.iter().sum();
        let weight = |turn: usize| weights[turn] / sum;
        // For each removal, the sum of weight over total along its path from the root.
        let mut pull: Vec<f64> = Vec::with_capacity(totals.len());
        for (turn, total) in totals.iter().enumerate() {
            pull.push(weight(turn) / total + pull.get(parent_of(turn)).unwrap_or(&0.0));
        }
        let slope = |(odds, &parent): (&f64, &u32)| (odds * pull.get(parent as usize).unwrap_or(&0.0)) as f32;
        let mut gradient: Vec<f32> = odds.iter().zip(&self.parent).map(slope).collect();
        let mut loss = 0.0;
        for (turn, &node) in self.removals.iter().enumerate() {
            loss += weight(turn) * (totals[turn] / odds[node as usize]).ln();
            gradient[node as usize] = (odds[node as usize] * pull[turn] - weight(turn)) as f32;
        }
        (loss as f32, gradient)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::seq::SliceRandom;
    use rand::{RngExt, SeedableRng};
    use weakspot::{Options, Target, evaluate, generate};

    /// Each removal's component, by a search from scratch, and the loss without severity.
    fn naive_loss(graph: &Graph, removals: &[Node], logits: &[f32]) -> (f64, f64) {
        let (mut area, mut loss) = (0.0, 0.0);
        for (turn, &node) in removals.iter().enumerate() {
            let components = graph.components_without(&removals[..turn]);
            let members: Vec<_> =
                graph.nodes().filter(|&other| components[other as usize] == components[node as usize]).collect();
            let total: f64 = members.iter().map(|&other| f64::from(logits[other as usize]).exp()).sum();
            area += members.len() as f64;
            loss += members.len() as f64 * (total.ln() - f64::from(logits[node as usize]));
        }
        (area, loss / area)
    }

    #[test]
    fn the_cut_the_loss_and_its_gradient_match_their_definitions() {
        for seed in 0..30 {
            let (graph, mut rng) =
                (generate::erdos_renyi(25, 18 + seed as usize, seed).unwrap(), crate::Rng::seed_from_u64(seed));
            let (mut order, mut options) = (Vec::from_iter(graph.nodes()), Options::default());
            order.shuffle(&mut rng);
            options.target = Target::Size(3);
            let mut removals = evaluate(&graph, &order, &options).unwrap().curve.removals;
            removals.sort_by_key(|node| order.iter().position(|other| other == node));
            let logits: Vec<f32> = graph.nodes().map(|_| rng.random_range(-2.0..2.0)).collect();
            let (area, expected) = naive_loss(&graph, &removals, &logits);
            for tree in [Tree::new(&graph, order).cut_at(3), Tree::new(&graph, removals.clone())] {
                let (loss, gradient) = tree.loss(&logits, 0.0);
                assert_eq!((&tree.removals, tree.area()), (&removals, area));
                assert!((f64::from(loss) - expected).abs() < 1e-5);
                for (node, slope) in gradient.into_iter().enumerate() {
                    let mut moved = logits.clone();
                    moved[node] += 1e-3;
                    assert!(
                        ((naive_loss(&graph, &removals, &moved).1 - expected) / 1e-3 - f64::from(slope)).abs() < 1e-3
                    );
                }
                let (part, branch) = tree.branch(&graph, removals.len() / 2).unwrap();
                assert_eq!(part.component_sizes(), [tree.sizes[removals.len() / 2] as usize]);
                assert_eq!(branch.sizes[0] as usize, part.num_nodes());
            }
        }
    }
}
