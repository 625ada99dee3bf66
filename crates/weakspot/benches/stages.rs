//! Times features and inference on one network, for `benchmarks/peers.py`.
//!
//! `cargo bench --bench stages -- NETWORK [MODEL...]` prints the best seconds of each stage as JSON.

use std::collections::BTreeMap;
use std::time::Instant;
use weakspot::gat::Model;
use weakspot::{Feature, FeatureTable};

const REPEATS: usize = 7;

fn best_seconds<T>(work: impl Fn() -> weakspot::Result<T>) -> weakspot::Result<f64> {
    (0..REPEATS).try_fold(f64::INFINITY, |best, _| {
        let start = Instant::now();
        std::hint::black_box(work()?);
        Ok(best.min(start.elapsed().as_secs_f64()))
    })
}

fn main() -> weakspot::Result<()> {
    let mut paths = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let Some(network) = paths.next() else {
        eprintln!("usage: cargo bench --bench stages -- NETWORK [MODEL...]");
        return Ok(());
    };
    let graph = weakspot::io::read(network)?.graph;
    let features = || FeatureTable::compute(&graph, Feature::PAPER, &());
    let mut seconds = BTreeMap::from([("features".to_owned(), best_seconds(features)?)]);
    let table = features()?;
    for path in paths {
        let model = Model::load(path)?;
        seconds.insert(model.architecture().to_string(), best_seconds(|| model.logits(&graph, &table, &()))?);
    }
    println!("{}", serde_json::json!(seconds));
    Ok(())
}
