//! Times each stage on one network, with the memory that it adds at its peak, for `benchmarks/scale.py`.
//!
//! `cargo bench --bench scale -- NETWORK REPEATS STAGE...` prints a line of JSON for each stage.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use std::alloc::{GlobalAlloc, Layout};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;
use weakspot::{Effort, Feature, FeatureTable, Graph, Node, Options, Result};

/// The command's allocator, counting its large blocks.
struct Counting;

/// Counting smaller blocks would make threads wait for each other.
const LEAST_COUNTED: usize = 1 << 14;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

// SAFETY: every call goes to a correct allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= LEAST_COUNTED {
            PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        }
        // SAFETY: the caller's promises are the same.
        unsafe { mimalloc::MiMalloc.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        if layout.size() >= LEAST_COUNTED {
            HELD.fetch_sub(layout.size(), Relaxed);
        }
        // SAFETY: the caller's promises are the same.
        unsafe { mimalloc::MiMalloc.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Bench {
    repeats: usize,
    stages: Vec<String>,
}

impl Bench {
    /// What `work` gives. If the `stage` was asked for, this also prints its best time.
    fn measure<T>(&self, stage: &str, work: impl Fn() -> Result<T>) -> Result<T> {
        let (before, mut seconds, mut result) = (HELD.load(Relaxed), f64::INFINITY, None);
        PEAK.store(before, Relaxed);
        for _ in 0..if self.wants(stage) { self.repeats } else { 1 } {
            drop(result.take());
            let start = Instant::now();
            result = Some(black_box(work()?));
            seconds = seconds.min(start.elapsed().as_secs_f64());
        }
        if self.wants(stage) {
            println!(
                "{}",
                serde_json::json!({"stage": stage, "seconds": seconds, "bytes": PEAK.load(Relaxed) - before})
            );
        }
        Ok(result.expect("there is at least one repeat"))
    }

    fn wants(&self, stage: &str) -> bool {
        self.stages.iter().any(|wanted| wanted == stage)
    }
}

fn main() -> Result<()> {
    let mut words = std::env::args().skip(1).filter(|word| !word.starts_with("--"));
    let (Some(path), Some(Ok(repeats @ 1..))) = (words.next(), words.next().map(|word| word.parse())) else {
        eprintln!("usage: cargo bench --bench scale -- NETWORK REPEATS STAGE...");
        return Ok(());
    };
    let bench = Bench { repeats, stages: words.collect() };
    let graph = bench.measure("reading", || weakspot::io::read(&path))?.graph;
    if bench.wants("building") {
        let mut edges: Vec<_> = graph.edges().collect();
        edges.shuffle(&mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(0));
        bench.measure("building", || Graph::from_edges(graph.num_nodes(), &edges))?;
    }
    let mut options = Options::default();
    if ["features", "inference", "replay", "reinsertion"].iter().any(|stage| bench.wants(stage)) {
        let features = bench.measure("features", || FeatureTable::compute(&graph, Feature::GDM2, &()))?;
        let logits = bench.measure("inference", || weakspot::gat::gdm2().logits(&graph, &features, &()))?;
        drop(features);
        let mut order: Vec<Node> = graph.nodes().collect();
        order.sort_by(|&a, &b| logits[b as usize].total_cmp(&logits[a as usize]));
        let removals = bench.measure("replay", || weakspot::evaluate(&graph, &order, &options))?.curve.removals;
        options.reinsert = true;
        if bench.wants("reinsertion") {
            bench.measure("reinsertion", || weakspot::evaluate(&graph, &removals, &options))?;
        }
    }
    for (stage, effort) in
        [("auto-fast", Effort::Fast), ("auto", Effort::Normal)].into_iter().filter(|run| bench.wants(run.0))
    {
        (options.effort, options.reinsert) = (effort, false);
        Bench { repeats: 1, stages: vec![stage.into()] }
            .measure(stage, || weakspot::dismantle(&graph, &options, &()))?;
    }
    Ok(())
}
