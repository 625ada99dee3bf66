//! Labelled graphs made ready for the network.

use super::tree::Tree;
use crate::{Error, Result, Rng, TrainingSet};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use weakspot::{Feature, FeatureTable, Graph, Node, Observer, Target};

pub(super) struct Example {
    pub(super) graph: Graph,
    /// A row for each node, standardised.
    pub(super) features: Vec<f32>,
    pub(super) tree: Tree,
    pub(super) target: usize,
}

/// A feature's mean and standard deviation.
pub(super) type Scale = (f32, f32);

/// Each graph, and also a component from part-way through its dismantling, such as `gdm2-adaptive` meets.
pub(super) fn prepare(
    set: &TrainingSet,
    features: &[Feature],
    rng: &mut Rng,
    observer: &dyn Observer,
) -> Result<(Vec<Example>, Vec<Scale>)> {
    let seed = rng.random::<u64>();
    let examples_of = |(index, (graph, labels)): (usize, &(Graph, Vec<f32>))| {
        let mut removals: Vec<Node> = graph.nodes().filter(|&node| labels[node as usize] > 0.0).collect();
        removals.sort_by(|&a, &b| labels[b as usize].total_cmp(&labels[a as usize]));
        let (tree, target) = (Tree::new(graph, removals), Target::default().size(graph.num_nodes())?);
        let turn =
            (tree.removals.len() as f64 * Rng::seed_from_u64(seed ^ index as u64).random_range(0.1..0.85)) as usize;
        let branch = (turn > 0).then(|| tree.branch(graph, turn)).transpose()?;
        let example = |(graph, tree): (Graph, Tree)| {
            let features = crate::data::rows(&FeatureTable::compute(&graph, features, observer)?, features);
            Ok(Example { graph, features, tree, target })
        };
        branch.into_iter().chain((!tree.removals.is_empty()).then(|| (graph.clone(), tree))).map(example).collect()
    };
    let examples: Vec<Vec<Example>> = set.examples.par_iter().enumerate().map(examples_of).collect::<Result<_>>()?;
    let mut examples: Vec<Example> = examples.into_iter().flatten().collect();
    if examples.is_empty() {
        return Err(Error::Invalid("no training graph has a component above the target".into()));
    }
    let scales: Vec<Scale> =
        (0..features.len()).into_par_iter().map(|column| scale(&examples, column, features.len())).collect();
    for row in examples.iter_mut().flat_map(|example| example.features.chunks_exact_mut(scales.len())) {
        row.iter_mut().zip(&scales).for_each(|(value, (mean, deviation))| *value = (*value - mean) / deviation);
    }
    Ok((examples, scales))
}

fn scale(examples: &[Example], column: usize, width: usize) -> Scale {
    let values = examples.iter().flat_map(|example| example.features.iter().skip(column).step_by(width));
    let add = |[count, sum, squares]: [f64; 3], &value: &f32| {
        [count + 1.0, sum + f64::from(value), squares + f64::from(value).powi(2)]
    };
    let [count, sum, squares] = values.fold([0.0; 3], add);
    ((sum / count) as f32, (squares / count - (sum / count).powi(2)).max(0.01).sqrt() as f32)
}
