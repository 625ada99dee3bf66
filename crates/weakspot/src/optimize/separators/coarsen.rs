//! Grouping the cells that share the most nets.

use super::hypergraph::Hypergraph;
use crate::graph::NONE;
use crate::optimize::Task;
use rand::RngExt;
use rand::seq::SliceRandom;

/// Cells are shuffled within runs of this many, which keeps their nets in cache.
const RUN: usize = 1024;

/// Only about this many of a cell's nets, and of each net's cells, are looked at. Hubs would
/// otherwise take quadratic time.
const SAMPLED_NETS: usize = 32;
const SAMPLED_CELLS: usize = 8;

/// Each cell's cluster, numbered from 0, and the number of clusters. None grows past `max_weight`.
///
/// In random order, each cell still alone joins the cluster with which it shares the most: a net
/// counts its cost over its other cells (over their root, if it `trusts_hubs`), and heavy clusters
/// are discounted. Cells on different `sides` stay apart.
pub(super) fn cluster(
    hypergraph: &Hypergraph,
    max_weight: u32,
    trusts_hubs: bool,
    sides: Option<&[u8]>,
    task: &mut Task,
) -> (Vec<u32>, usize) {
    let count = hypergraph.num_cells();
    let mut leader: Vec<u32> = (0..count as u32).collect();
    let mut is_alone = vec![true; count];
    let mut weight = hypergraph.cell_weight.clone();
    let mut shared = vec![0f32; count];
    let mut candidates = Vec::new();
    let mut order = leader.clone();
    order.chunks_mut(RUN).for_each(|run| run.shuffle(&mut task.rng));
    let mean = weight.iter().map(|&weight| weight as f32).sum::<f32>() / count as f32;
    for (turn, &cell) in order.iter().enumerate() {
        if hypergraph.is_large() {
            let later = |steps: usize| order.get(turn + steps).filter(|&&later| is_alone[later as usize]);
            later(4).inspect(|&&later| hypergraph.prefetch_nets(later));
            later(2).inspect(|&&later| hypergraph.prefetch_neighbours(later));
        }
        if !is_alone[cell as usize] {
            continue;
        }
        let nets = hypergraph.nets.get(cell);
        for &net in nets.iter().step_by((nets.len() / SAMPLED_NETS).max(1)) {
            let mut others = hypergraph.cells.get(net);
            let spread = (others.len().max(2) - 1) as f32;
            let share = hypergraph.net_cost[net as usize] as f32 / if trusts_hubs { spread.sqrt() } else { spread };
            if others.len() > SAMPLED_CELLS {
                others = &others[task.rng.random_range(0..=others.len() - SAMPLED_CELLS)..][..SAMPLED_CELLS];
            }
            task.spent += 2 + others.len() as u64;
            for &other in others {
                let group = leader[other as usize];
                if shared[group as usize] == 0.0 {
                    candidates.push(group);
                }
                shared[group as usize] += share;
            }
        }
        let (mut best, mut best_rating) = (NONE, 0.0);
        for group in candidates.drain(..) {
            let joint = weight[group as usize] + weight[cell as usize];
            let penalty = joint as f32 + mean;
            let rating = std::mem::take(&mut shared[group as usize]) / penalty;
            let is_on_this_side = || sides.is_none_or(|sides| sides[group as usize] == sides[cell as usize]);
            if rating > best_rating && group != cell && joint <= max_weight && is_on_this_side() {
                (best, best_rating) = (group, rating);
            }
        }
        if best != NONE {
            leader[cell as usize] = best;
            weight[best as usize] += weight[cell as usize];
            is_alone[best as usize] = false;
        }
    }
    let mut number = vec![NONE; count];
    let mut clusters = 0;
    for group in &mut leader {
        if number[*group as usize] == NONE {
            number[*group as usize] = clusters;
            clusters += 1;
        }
        *group = number[*group as usize];
    }
    (leader, clusters as usize)
}
