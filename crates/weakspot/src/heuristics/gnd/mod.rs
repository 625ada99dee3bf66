//! Generalized Network Dismantling: spectral bisection and a cover of the cut.
//!
//! Sources: Ren, Gleinig, Helbing and Antulov-Fantulin, PNAS 116, 6554 (2019); and for the
//! ensemble, Ren and Antulov-Fantulin, Complex Networks 2019, arXiv:1909.08881.

mod smoothing;

use super::{GndCost, Job};
use crate::graph::Subgraph;
use crate::observer::Silent;
use crate::{Graph, Node, Progress, Replay, Result};
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// Cuts the largest component until none exceeds the target. Ties go to the lower id.
/// Each cut takes `O(E log^0.75 N)`. Another `run` starts its power iterations from other vectors.
///
/// The authors abandon a cut once another component is larger, so two of equal size are cut afresh
/// after every removal. Here each cut is finished, and the removals are interleaved at the end.
pub(crate) fn order(job: Job<'_>, run: u64) -> Result<Vec<Node>> {
    let (mut rng, mut order) = (job.rng(run), Vec::new());
    let keyed = |part: Subgraph| ((part.original.len(), Reverse(part.original[0])), part);
    let mut parts: BTreeMap<_, _> = Subgraph::components(job.graph, &[], job.target).into_iter().map(keyed).collect();
    let mut left: usize = parts.keys().map(|(size, _)| size).sum();
    loop {
        Progress::new("cutting", job.graph.num_nodes() - left, job.graph.num_nodes()).report(job.observer)?;
        let Some((_, part)) = parts.pop_last() else {
            return Ok(Replay::Lcc.run(job.graph, &order, job.target).removals);
        };
        let (graph, cost) = (&part.graph, job.parameters.gnd_cost);
        let sides = smoothing::sides(graph, cost, &mut rng, job.observer)?;
        let cover = in_removal_order(graph, cover(graph, &sides, cost), cost);
        // A node of the cover that is outside the largest piece by its turn is spared.
        let removed = Replay::Lcc.run(graph, &cover, job.target).removals;
        order.extend(removed.iter().map(|&node| part.original[node as usize]));
        let pieces = part.split(&removed, job.target);
        left -= part.original.len() - pieces.iter().map(|piece| piece.original.len()).sum::<usize>();
        parts.extend(pieces.into_iter().map(keyed));
    }
}

/// Hands `consider` the order of each run, beginning with [`order`]'s own, so the best is no worse.
pub(crate) fn ensemble(job: Job<'_>, mut consider: impl FnMut(Vec<Node>)) -> Result<()> {
    let runs = job.parameters.runs.unwrap_or((300_000 / job.graph.num_edges().max(1)).clamp(8, 1000));
    let wave = 4 * rayon::current_num_threads();
    let silent = Silent(job.observer);
    for first in (0..runs).step_by(wave) {
        Progress::new("runs", first, runs).report(job.observer)?;
        let wave = (first..(first + wave).min(runs)).into_par_iter();
        let orders: Vec<_> =
            wave.map(|run| order(Job { observer: &silent, ..job }, run as u64)).collect::<Result<_>>()?;
        orders.into_iter().for_each(&mut consider);
    }
    Ok(())
}

/// Covers the edges between the `sides` by repeatedly taking the node of least cost for each edge
/// that it newly covers. If no edge is cut, gives a node of highest degree.
fn cover(graph: &Graph, sides: &[bool], cost: GndCost) -> Vec<Node> {
    let crosses = |a: Node, b: Node| sides[a as usize] != sides[b as usize];
    let mut uncovered: Vec<u32> =
        graph.nodes().map(|a| graph.neighbours(a).iter().filter(|&&b| crosses(a, b)).count() as u32).collect();
    let mut degree: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
    let entry = |node: Node, uncovered: &[u32], degree: &[u32]| {
        let price = if cost == GndCost::Degree { degree[node as usize] } else { 1 };
        let edges = uncovered[node as usize];
        (edges > 0).then(|| Reverse(((f64::from(price) / f64::from(edges)).to_bits(), node)))
    };
    let mut queue: BinaryHeap<_> = graph.nodes().filter_map(|node| entry(node, &uncovered, &degree)).collect();
    let mut cover = Vec::new();
    while let Some(popped @ Reverse((_, node))) = queue.pop() {
        if entry(node, &uncovered, &degree) != Some(popped) {
            continue;
        }
        cover.push(node);
        uncovered[node as usize] = 0;
        for &other in graph.neighbours(node) {
            degree[other as usize] -= 1;
            uncovered[other as usize] = uncovered[other as usize].saturating_sub(crosses(node, other).into());
            queue.extend(entry(other, &uncovered, &degree));
        }
    }
    if cover.is_empty() {
        cover.extend(graph.nodes().min_by_key(|&node| Reverse(graph.degree(node))));
    }
    cover
}

/// By current degree: the highest first at unit cost, and the lowest first at degree cost.
fn in_removal_order(graph: &Graph, cover: Vec<Node>, cost: GndCost) -> Vec<Node> {
    let mut degree = vec![None; graph.num_nodes()];
    cover.iter().for_each(|&node| degree[node as usize] = Some(graph.degree(node) as i64));
    let entry = |node: Node, degree: i64| (if cost == GndCost::Degree { -degree } else { degree }, Reverse(node));
    let mut queue: BinaryHeap<_> = cover.iter().map(|&node| entry(node, graph.degree(node) as i64)).collect();
    let mut order = Vec::new();
    while let Some(popped @ (_, Reverse(node))) = queue.pop() {
        if degree[node as usize].take_if(|degree| entry(node, *degree) == popped).is_some() {
            order.push(node);
            for &other in graph.neighbours(node) {
                if let Some(degree) = &mut degree[other as usize] {
                    *degree -= 1;
                    queue.push(entry(other, *degree));
                }
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::testing::{small_graphs, without_edges_at};

    #[test]
    fn the_cover_and_its_order_match_rescanning_every_node() {
        for (&cost, graph) in GndCost::ALL.iter().cycle().zip(small_graphs(200, 30)) {
            let sides: Vec<bool> = graph.nodes().map(|node| node % 3 == 0).collect();
            let mut expected = Vec::new();
            loop {
                let rest = without_edges_at(&graph, &expected);
                let cut =
                    |a: Node| rest.neighbours(a).iter().filter(|&&b| sides[a as usize] != sides[b as usize]).count();
                let price = |a: Node| if cost == GndCost::Degree { rest.degree(a) as f64 } else { 1.0 } / cut(a) as f64;
                let Some(node) = rest.nodes().filter(|&a| cut(a) > 0).min_by(|&a, &b| price(a).total_cmp(&price(b)))
                else {
                    break;
                };
                expected.push(node);
            }
            assert!(expected.is_empty() || cover(&graph, &sides, cost) == expected);
            let order = in_removal_order(&graph, expected.clone(), cost);
            assert_eq!(order.len(), expected.len());
            for step in 0..order.len() {
                let (rest, sign) =
                    (without_edges_at(&graph, &order[..step]), if cost == GndCost::Degree { 1 } else { -1 });
                assert_eq!(
                    order[step..].iter().min_by_key(|&&node| (sign * rest.degree(node) as i64, node)),
                    Some(&order[step])
                );
            }
        }
    }

    /// An even ring is regular and bipartite, where the authors' shift fails.
    #[test]
    fn a_ring_is_cut_in_half() {
        let ring = Graph::from_edges(20, &(0..20).map(|node| (node, (node + 1) % 20)).collect::<Vec<_>>()).unwrap();
        for &cost in GndCost::ALL {
            let mut options = Options::default();
            options.parameters.gnd_cost = cost;
            assert_eq!(order(options.job(&ring, 10, &()), 0).unwrap().len(), 2);
        }
    }
}
