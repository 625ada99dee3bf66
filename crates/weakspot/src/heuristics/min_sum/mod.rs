//! Min-Sum: decycling by reinforced message passing, then tree breaking.
//!
//! Source: Braunstein, Dall'Asta, Semerjian and Zdeborová, PNAS 113, 12368 (2016).

mod update;

use super::Job;
use super::decycling::{break_cycles, break_trees};
use super::peeling::by_remaining_degree;
use crate::features::coreness;
use crate::graph::{NONE, Subgraph};
use crate::{Graph, Node, Progress, Result};
use rand::RngExt;
use rand::seq::SliceRandom;
use rayon::prelude::*;
use std::ops::Range;
use update::Updater;

/// Sweeps stop here if they have not settled. By then every node follows its own belief alone.
const MAX_REINFORCEMENT: f32 = 10.0;

/// On a larger graph the beliefs harden faster by default, so that the time stays about the same.
const EDGES_AT_USUAL_RATE: f64 = 500_000.0;

/// Sweeps in which the set is stable, after which it counts as settled.
const STABLE_SWEEPS: usize = 30;

/// A set is stable if at most one node in this many changes. In a large one, the last few take long.
const NODES_PER_CHANGE: usize = 400;

/// The times under the default horizon, for which the updates are compiled separately.
const USUAL_TIMES: usize = 21;

/// The decycling set, then the tree breakers.
pub(crate) fn order(job: Job<'_>) -> Result<Vec<Node>> {
    let mut order = decycle(job)?;
    break_trees(job.graph, &mut order, |_| 1, job.target);
    Ok(order)
}

/// Nodes that break every cycle, by remaining degree. Time `O(E × horizon)` a sweep.
///
/// The authors list the set by id, which depends on the numbering, and stop if a cycle survives.
/// Here CoreHD breaks any that does.
pub(crate) fn decycle(job: Job<'_>) -> Result<Vec<Node>> {
    let graph = job.graph;
    let set = decycling_set(job)?;
    let mut order = by_remaining_degree(graph, &set, false);
    for part in Subgraph::components(graph, &order, 2) {
        order.extend(break_cycles(&part.graph, job).into_iter().map(|node| part.original[node as usize]));
    }
    Ok(order)
}

fn decycling_set(job: Job<'_>) -> Result<Vec<Node>> {
    let (mut rng, times) = (job.rng(1), job.parameters.horizon + 1);
    let schedule = Schedule::new(job.graph, &mut rng);
    let mut messages = Messages::new(schedule.core.num_edges(), 2 * times);
    // A little noise breaks the symmetry between equivalent nodes.
    messages.values.iter_mut().for_each(|value| *value = 1e-6 * rng.random::<f32>());
    let mut beliefs = vec![0.0; schedule.original.len() * times];
    let mut is_removed = vec![false; schedule.original.len()];
    let by_size = 1e-3 * (job.graph.num_edges() as f64 / EDGES_AT_USUAL_RATE).clamp(1.0, 10.0);
    let (rate, mut stable_sweeps) = (job.parameters.reinforcement.unwrap_or(by_size) as f32, 0);
    for sweep in 0u64.. {
        let reinforcement = rate * sweep as f32;
        Progress::new("min-sum", (1000.0 * reinforcement.min(1.0)) as usize, 1000).report(job.observer)?;
        let changes = schedule.sweep(&mut messages, &mut beliefs, &mut is_removed, reinforcement);
        let size = is_removed.iter().filter(|&&is_removed| is_removed).count();
        stable_sweeps = if changes <= size / NODES_PER_CHANGE { stable_sweeps + 1 } else { 0 };
        if stable_sweeps == STABLE_SWEEPS || reinforcement >= MAX_REINFORCEMENT {
            break;
        }
    }
    Ok(schedule
        .original
        .into_iter()
        .zip(is_removed)
        .filter_map(|(node, is_removed)| is_removed.then_some(node))
        .collect())
}

/// The 2-core, numbered in the order of updating: one independent set after another.
///
/// The order is random but the same in every sweep. The two ends of an edge then take turns, so one
/// message for each edge is enough, and the nodes of a set can be updated at once.
struct Schedule {
    core: Graph,
    original: Vec<Node>,
    sets: Vec<Range<usize>>,
    /// The edge at each position of the core's adjacency, and where each node's begin.
    edges: Vec<u32>,
    starts: Vec<usize>,
}

impl Schedule {
    fn new(graph: &Graph, rng: &mut crate::random::Rng) -> Self {
        let cores = coreness(graph);
        let mut original: Vec<Node> = graph.nodes().filter(|&node| cores[node as usize] >= 2).collect();
        original.shuffle(rng);
        let (mut colour, mut taken_for) = (vec![NONE; graph.num_nodes()], vec![NONE; graph.num_nodes() + 1]);
        for &node in &original {
            let taken =
                graph.neighbours(node).iter().map(|&other| colour[other as usize]).filter(|&colour| colour != NONE);
            taken.for_each(|colour| taken_for[colour as usize] = node);
            colour[node as usize] = taken_for.iter().take_while(|&&other| other == node).count() as u32;
        }
        original.sort_unstable_by_key(|&node| (colour[node as usize], node));
        let mut end = 0;
        let sets = original.chunk_by(|&a, &b| colour[a as usize] == colour[b as usize]).map(|set| {
            end += set.len();
            end - set.len()..end
        });
        let sets = sets.collect();

        let mut local = vec![NONE; graph.num_nodes()];
        (0..).zip(&original).for_each(|(index, &node)| local[node as usize] = index);
        let core = graph.induced(&original, &local);
        let mut starts = vec![0];
        core.nodes().for_each(|node| starts.push(starts[node as usize] + core.degree(node)));
        let (mut edges, mut filled) = (vec![0; 2 * core.num_edges()], starts.clone());
        for (edge, (a, b)) in (0..).zip(core.edges()) {
            for end in [a as usize, b as usize] {
                edges[filled[end]] = edge;
                filled[end] += 1;
            }
        }
        Self { core, original, sets, edges, starts }
    }

    /// Updates every node once, and returns how many entered or left the set.
    fn sweep(
        &self,
        messages: &mut Messages,
        beliefs: &mut [f32],
        is_removed: &mut [bool],
        reinforcement: f32,
    ) -> usize {
        const RUN: usize = 128;
        let (times, messages) = (messages.length / 2, messages.share());
        let sweep_set = |set: &Range<usize>| -> usize {
            let beliefs = beliefs[set.start * times..set.end * times].par_chunks_mut(RUN * times);
            let runs = beliefs.zip(is_removed[set.clone()].par_chunks_mut(RUN)).enumerate();
            let update = |(index, (beliefs, is_removed))| {
                let run = Run { first: set.start + index * RUN, beliefs, is_removed, reinforcement };
                pulp::Arch::new().dispatch(
                    #[inline(always)]
                    || match times {
                        USUAL_TIMES => self.update(run, &messages, [0.0; USUAL_TIMES]),
                        _ => self.update(run, &messages, vec![0.0; times]),
                    },
                )
            };
            runs.map(update).sum()
        };
        self.sets.iter().map(sweep_set).sum()
    }

    /// Updates the nodes of `run`, while only their own set is being updated, and counts the changes.
    #[inline(always)]
    fn update(&self, run: Run, messages: &SharedMessages, row: impl Clone + AsRef<[f32]> + AsMut<[f32]>) -> usize {
        let beliefs = run.beliefs.chunks_exact_mut(row.as_ref().len());
        let (mut updater, mut changes) = (Updater::new(row), 0);
        for ((node, belief), is_removed) in (run.first..).zip(beliefs).zip(run.is_removed) {
            let positions = self.starts[node]..self.starts[node + 1];
            updater.begin(belief, run.reinforcement);
            for position in positions.clone() {
                self.edges.get(position + 8).inspect(|&&later| messages.prefetch(later));
                // SAFETY: only this node's set is being updated, and no two of its nodes share an edge.
                updater.receive(unsafe { messages.of(self.edges[position]) });
            }
            let time = updater.believe(belief);
            for &edge in &self.edges[positions] {
                // SAFETY: as above.
                updater.reply(unsafe { messages.of(edge) });
            }
            changes += usize::from(std::mem::replace(is_removed, time == 0) != (time == 0));
        }
        changes
    }
}

/// Consecutive nodes of one independent set, which one thread updates.
struct Run<'a> {
    first: usize,
    beliefs: &'a mut [f32],
    is_removed: &'a mut [bool],
    reinforcement: f32,
}

/// The latest message on each edge, in whichever direction it went.
struct Messages {
    values: Vec<f32>,
    length: usize,
}

impl Messages {
    fn new(edges: usize, length: usize) -> Self {
        let mut values = vec![0.0; edges * length];
        crate::memory::prefer_huge_pages(&mut values);
        Self { values, length }
    }

    fn share(&mut self) -> SharedMessages<'_> {
        SharedMessages {
            values: std::cell::Cell::from_mut(&mut self.values[..]).as_slice_of_cells(),
            length: self.length,
        }
    }
}

/// Messages that several threads update at once.
struct SharedMessages<'a> {
    values: &'a [std::cell::Cell<f32>],
    length: usize,
}

// SAFETY: the cells are read and written only through `of`, whose callers keep to separate edges.
unsafe impl Sync for SharedMessages<'_> {}

impl SharedMessages<'_> {
    /// # Safety
    /// Nothing else may use the message of `edge` while the result lives.
    #[inline(always)]
    #[expect(clippy::mut_from_ref, reason = "the values are cells")]
    unsafe fn of(&self, edge: u32) -> &mut [f32] {
        let cells = &self.values[edge as usize * self.length..][..self.length];
        // SAFETY: a `Cell<f32>` is laid out as an `f32` and may be written, and the caller has it alone.
        unsafe { std::slice::from_raw_parts_mut(cells.as_ptr().cast::<f32>().cast_mut(), self.length) }
    }

    #[inline(always)]
    fn prefetch(&self, edge: u32) {
        crate::memory::prefetch_span(self.values, edge as usize * self.length, self.length);
    }
}
