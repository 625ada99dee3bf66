//! Cutting a hypergraph by coarsening it, cutting that, and refining the cut on the way back.

use super::hypergraph::Hypergraph;
use super::refine::{Cut, Merit, Refiner};
use super::{Style, coarsen};
use crate::optimize::Task;
use crate::optimize::ablation::uses;

/// Coarsening stops at this many cells.
const COARSEST: usize = 60;

/// Cuts grown at the coarsest level.
const GROWTHS: usize = 4;

/// On fewer cells than this, another attempt does more good than a recut.
const MIN_CELLS_TO_RECUT: usize = 10_000;

/// Recutting goes on while it brings the price below this share.
const WORTH_RECUTTING: f32 = 0.98;
/// Coarsening has stalled when a level keeps this share of its pins. Cutting then takes about this much work for each.
const STALLED: f32 = 0.88;
const WORK_PER_STALLED_PIN: u64 = 100;

pub(super) struct Multilevel<'a, 'b> {
    merit: Merit,
    style: Style,
    task: &'a mut Task<'b>,
    /// Those of the finest level.
    all_pins: usize,
}

impl<'a, 'b> Multilevel<'a, 'b> {
    /// `None` if the task is interrupted, or if the style [is selective](Style::is_selective) and no good cut is in sight.
    pub(super) fn best_cut(hypergraph: &Hypergraph, merit: Merit, style: Style, task: &'a mut Task<'b>) -> Option<Cut> {
        let mut levels = Self { merit, style, task, all_pins: hypergraph.num_pins() };
        let mut cut = levels.cut(hypergraph, hypergraph.num_pins())?;
        for _ in (0..style.recuts).filter(|_| hypergraph.num_cells() > MIN_CELLS_TO_RECUT && uses("recuts")) {
            let before = cut.price;
            cut = levels.recut(hypergraph, cut.side);
            if cut.price >= WORTH_RECUTTING * before {
                break;
            }
        }
        Some(cut)
    }

    /// Coarse levels decide which cut is found and cost little, so they are tried in several ways.
    fn cut(&mut self, hypergraph: &Hypergraph, mut pins_at_fork: usize) -> Option<Cut> {
        let forks = hypergraph.num_pins() as f32 * self.style.fork_ratio <= pins_at_fork as f32;
        if forks {
            pins_at_fork = hypergraph.num_pins();
        }
        let best = self.attempt(hypergraph, pins_at_fork)?;
        Some(if forks { cheaper(best, self.attempt(hypergraph, pins_at_fork)?) } else { best })
    }

    fn attempt(&mut self, hypergraph: &Hypergraph, pins_at_fork: usize) -> Option<Cut> {
        if self.task.stop.is_met() {
            return None;
        }
        if let Some((coarse, cluster_of)) = self.coarsened(hypergraph, None) {
            if self.is_futile(hypergraph, &coarse) {
                return None;
            }
            let cut = self.cut(&coarse, pins_at_fork)?;
            drop(coarse);
            return Some(self.refined(hypergraph, projected(&cut, &cluster_of)));
        }
        let mut grown = || {
            let mut refiner = Refiner::new(hypergraph, self.merit, vec![0; hypergraph.num_cells()]);
            refiner.grow(&mut self.task.rng);
            refiner.refine(self.task)
        };
        let first = grown();
        Some((1..GROWTHS).fold(first, |best, _| cheaper(best, grown())))
    }

    /// Where most nets survive coarsening, the graph is random-like: its cuts are both poor and slow to find.
    fn is_futile(&self, fine: &Hypergraph, coarse: &Hypergraph) -> bool {
        let pins = coarse.num_pins();
        let has_stalled = pins as f32 > STALLED * fine.num_pins() as f32 && 2 * pins > self.all_pins;
        self.style.is_selective && has_stalled && WORK_PER_STALLED_PIN * pins as u64 > self.task.left()
    }

    /// Coarsens again without mixing the sides, so that other groups of cells can cross together.
    /// Source: the V-cycle of Karypis, Aggarwal, Kumar and Shekhar, IEEE Trans. VLSI 7, 69 (1999).
    fn recut(&mut self, hypergraph: &Hypergraph, mut side: Vec<u8>) -> Cut {
        if let Some((coarse, cluster_of)) = self.coarsened(hypergraph, Some(&side)) {
            let mut coarse_side = vec![0; coarse.num_cells()];
            cluster_of.iter().zip(&side).for_each(|(&cluster, &side)| coarse_side[cluster as usize] = side);
            side = projected(&self.recut(&coarse, coarse_side), &cluster_of);
        }
        self.refined(hypergraph, side)
    }

    /// The next level and each cell's cluster there, unless it would be little smaller.
    fn coarsened(&mut self, hypergraph: &Hypergraph, sides: Option<&[u8]>) -> Option<(Hypergraph, Vec<u32>)> {
        if hypergraph.num_cells() <= COARSEST || self.task.stop.is_met() {
            return None;
        }
        let max_weight = (self.merit.total / 20).max(2);
        let (cluster_of, count) = coarsen::cluster(hypergraph, max_weight, self.style.trusts_hubs, sides, self.task);
        (count > 2 && count * 10 < hypergraph.num_cells() * 9).then(|| {
            self.task.spent += 4 * hypergraph.num_pins() as u64;
            (hypergraph.contract(&cluster_of, count), cluster_of)
        })
    }

    fn refined(&mut self, hypergraph: &Hypergraph, side: Vec<u8>) -> Cut {
        Refiner::new(hypergraph, self.merit, side).refine(self.task)
    }
}

fn projected(coarse: &Cut, cluster_of: &[u32]) -> Vec<u8> {
    cluster_of.iter().map(|&cluster| coarse.side[cluster as usize]).collect()
}

fn cheaper(a: Cut, b: Cut) -> Cut {
    std::cmp::min_by(a, b, |a, b| a.price.total_cmp(&b.price))
}
