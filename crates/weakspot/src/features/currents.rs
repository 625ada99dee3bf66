//! The current through each node when every node is a random source or sink.
//!
//! Bottlenecks carry the imbalance of whole regions, so this is a cheap relative of current-flow
//! betweenness (Newman, Social Networks 27, 39, 2005). Each node also leaks to ground, which
//! limits the reach and lets a fixed number of sweeps do. Time is `O(N + E)`.

use crate::memory::{prefer_huge_pages, prefetch};
use crate::{Error, Graph, Node, Observer, Result};
use rayon::prelude::*;
use std::array::from_fn;
use std::ops::Range;

/// Independent draws of the sources, solved side by side. Together they fill a cache line.
const DRAWS: usize = 16;

/// Nodes that a task takes, and how many neighbours ahead it prefetches.
const BATCH: usize = 512;
const LOOKAHEAD: usize = 48;

/// The leak of each end of an edge, as a share of its conductance, and the sweeps made with it.
/// The strong leak comes first, because it settles each neighbourhood much sooner.
const NEAR: (f32, usize) = (0.1, 6);
const FAR: (f32, usize) = (0.005, 20);

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Potentials([f32; DRAWS]);

/// Currents on a node's edges, each the root mean square over the draws.
#[derive(Clone, Copy, Default)]
pub(super) struct Current {
    pub(super) total: f32,
    pub(super) largest: f32,
}

/// Each node's currents, with a reach of about 10 steps.
pub(super) fn currents(graph: &Graph, observer: &dyn Observer) -> Result<Vec<Current>> {
    let mut circuit = Circuit::new(graph);
    circuit.settle(NEAR, observer)?;
    circuit.settle(FAR, observer)?;
    Ok(circuit.measure())
}

/// 1 or -1 for each draw. A hash of the node's number (SplitMix64), so that no array need hold them.
#[inline(always)]
fn sources(node: Node) -> [f32; DRAWS] {
    let mut bits = (u64::from(node) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    let bits = (bits >> 32) as u32;
    from_fn(|draw| if bits & 1 << draw == 0 { 1.0 } else { -1.0 })
}

struct Circuit<'a> {
    graph: &'a Graph,
    latest: Vec<Potentials>,
    previous: Vec<Potentials>,
}

impl<'a> Circuit<'a> {
    fn new(graph: &'a Graph) -> Self {
        let grounded = || {
            let mut potentials = Vec::with_capacity(graph.num_nodes());
            prefer_huge_pages(potentials.spare_capacity_mut());
            potentials.resize(graph.num_nodes(), Potentials([0.0; DRAWS]));
            potentials
        };
        let (latest, previous) = rayon::join(grounded, grounded);
        Self { graph, latest, previous }
    }

    /// Moves towards the solution of `(L + leak D) x = sources` by Chebyshev's iteration, which needs no global sums.
    fn settle(&mut self, (leak, sweeps): (f32, usize), observer: &dyn Observer) -> Result<()> {
        let (graph, kept) = (self.graph, 1.0 / (1.0 + leak));
        let (arch, mut momentum) = (pulp::Arch::new(), 1.0);
        for sweep in 0..sweeps {
            if observer.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let latest = &self.latest;
            batches(&mut self.previous).for_each(|(nodes, previous)| {
                arch.dispatch(
                    #[inline(always)]
                    || {
                        let mut rows = Rows::new(graph, nodes.clone(), latest);
                        for (node, own) in nodes.zip(previous) {
                            let (mut sum, degree) = (sources(node), graph.degree(node));
                            for _ in 0..degree {
                                let other = rows.next();
                                sum = from_fn(|draw| sum[draw] + other[draw]);
                            }
                            let factor = momentum * kept / degree.max(1) as f32;
                            own.0 = from_fn(|draw| factor * sum[draw] + (1.0 - momentum) * own.0[draw]);
                        }
                    },
                )
            });
            std::mem::swap(&mut self.latest, &mut self.previous);
            momentum = 1.0 / (1.0 - kept * kept * if sweep == 0 { 0.5 } else { momentum / 4.0 });
        }
        Ok(())
    }

    fn measure(&self) -> Vec<Current> {
        let mut currents = vec![Current::default(); self.graph.num_nodes()];
        batches(&mut currents).for_each(|(nodes, currents)| {
            pulp::Arch::new().dispatch(
                #[inline(always)]
                || {
                    let mut rows = Rows::new(self.graph, nodes.clone(), &self.latest);
                    for (node, current) in nodes.zip(currents) {
                        let own = self.latest[node as usize].0;
                        for _ in 0..self.graph.degree(node) {
                            let other = rows.next();
                            let amount = root_mean_square(from_fn(|draw| own[draw] - other[draw]));
                            *current = Current { total: current.total + amount, largest: current.largest.max(amount) };
                        }
                    }
                },
            )
        });
        currents
    }
}

#[inline(always)]
fn root_mean_square(values: [f32; DRAWS]) -> f32 {
    // Summed by halves, which vectorises.
    let eight: [f32; 8] = from_fn(|at| values[at] * values[at] + values[at + 8] * values[at + 8]);
    let four: [f32; 4] = from_fn(|at| eight[at] + eight[at + 4]);
    (((four[0] + four[2]) + (four[1] + four[3])) / DRAWS as f32).sqrt()
}

/// Consecutive nodes, with their `outputs`.
fn batches<T: Send>(outputs: &mut [T]) -> impl ParallelIterator<Item = (Range<Node>, &mut [T])> {
    let batches = outputs.par_chunks_mut(BATCH).enumerate().with_min_len(4).with_max_len(32);
    batches.map(|(index, outputs)| ((index * BATCH) as Node..(index * BATCH + outputs.len()) as Node, outputs))
}

/// The potentials of the neighbours of consecutive nodes, prefetched.
struct Rows<'a> {
    neighbours: &'a [Node],
    potentials: &'a [Potentials],
}

impl<'a> Rows<'a> {
    #[inline(always)]
    fn new(graph: &'a Graph, nodes: Range<Node>, potentials: &'a [Potentials]) -> Self {
        Self { neighbours: graph.neighbours_of_all(nodes), potentials }
    }

    #[inline(always)]
    fn next(&mut self) -> &'a [f32; DRAWS] {
        if let Some(&ahead) = self.neighbours.get(LOOKAHEAD) {
            prefetch(self.potentials, ahead as usize);
        }
        let row = &self.potentials[self.neighbours[0] as usize].0;
        self.neighbours = &self.neighbours[1..];
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settles_where_plain_relaxation_does() {
        for graph in crate::testing::small_graphs(20, 30) {
            let mut circuit = Circuit::new(&graph);
            circuit.settle((NEAR.0, 40), &()).unwrap();
            let mut potentials = vec![[0.0f32; DRAWS]; graph.num_nodes()];
            for node in (0..200).flat_map(|_| graph.nodes()) {
                let around =
                    |draw: usize| graph.neighbours(node).iter().map(|&n| potentials[n as usize][draw]).sum::<f32>();
                let conductance = (1.0 + NEAR.0) * graph.degree(node).max(1) as f32;
                potentials[node as usize] = from_fn(|draw| (sources(node)[draw] + around(draw)) / conductance);
            }
            for (node, found) in graph.nodes().zip(circuit.measure()) {
                let on_edge = |&other: &Node| {
                    let ends = potentials[node as usize].iter().zip(potentials[other as usize]);
                    (ends.map(|(a, b)| (a - b).powi(2)).sum::<f32>() / DRAWS as f32).sqrt()
                };
                let amounts = graph.neighbours(node).iter().map(on_edge);
                assert!((found.total - amounts.clone().sum::<f32>()).abs() < 1e-3);
                assert!((found.largest - amounts.fold(0.0, f32::max)).abs() < 1e-3);
            }
        }
    }

    #[test]
    fn a_bridge_between_cliques_carries_the_most() {
        let clique = |first: Node| (first..first + 12).flat_map(move |a| (first..a).map(move |b| (a, b)));
        let edges: Vec<_> = clique(0).chain(clique(12)).chain([(11, 12)]).collect();
        let far = currents(&Graph::from_edges(24, &edges).unwrap(), &()).unwrap();
        assert!((0..11).chain(13..24).all(|node| 4.0 * far[node].largest < far[11].largest));
    }
}
