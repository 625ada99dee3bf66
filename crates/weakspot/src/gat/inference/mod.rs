//! The forward pass, in blocks of nodes that stay in cache, on the widest vectors available.
//!
//! An attention layer takes three parallel sweeps: project each node, normalise each sender, gather at each
//! receiver. The regressor runs inside the last sweep. Memory is two floats a node for each channel
//! of the widest layer, and no sum crosses a block, so the number of threads cannot matter.

mod attention;
mod dense;
mod layers;
mod residual;
#[cfg(test)]
mod tests;
mod vector;

use super::Model;
use crate::{Error, FeatureTable, Graph, Node, Observer, Result};
use attention::{Attention, Layout};
use dense::{Activation, Rows};
use layers::{Layer, Layers};
use pulp::Simd;
use rayon::prelude::*;
use std::ops::Range;
use vector::{Buffer, MAX_LANES};

/// Nodes processed together.
const BLOCK: usize = 96;

/// The per-node arrays of a forward pass, kept so that the next model need not allocate them.
#[derive(Default)]
pub(crate) struct Workspace {
    activations: Buffer,
    messages: Buffer,
    /// An attention layer's receiver scores, or a residual model's other messages.
    spare: Buffer,
}

impl Workspace {
    /// See [`Model::logits`].
    pub(crate) fn logits(
        &mut self,
        model: &Model,
        graph: &Graph,
        features: &FeatureTable,
        observer: &dyn Observer,
    ) -> Result<Vec<f32>> {
        let logits = pulp::Arch::new().dispatch(Pass::new(self, model, graph, features, observer)?)?;
        if !logits.iter().all(|logit| logit.is_finite()) {
            return Err(Error::invalid(format!("the model {:?} overflows on this network", model.name())));
        }
        Ok(logits)
    }
}

struct Pass<'a> {
    workspace: &'a mut Workspace,
    model: &'a Model,
    graph: &'a Graph,
    columns: Vec<&'a [f32]>,
    observer: &'a dyn Observer,
}

/// One task's buffers.
#[derive(Default)]
struct Scratch {
    edges: Vec<f32>,
    sums: Buffer,
    rows: [Buffer; 2],
}

impl<'a> Pass<'a> {
    fn new(
        workspace: &'a mut Workspace,
        model: &'a Model,
        graph: &'a Graph,
        features: &'a FeatureTable,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let column = |&feature| {
            let values = features.column(feature).filter(|values| values.len() == graph.num_nodes());
            values.ok_or_else(|| Error::invalid(format!("the model needs the feature {feature} of this graph")))
        };
        let columns = model.architecture.features().iter().map(column).collect::<Result<_>>()?;
        Ok(Self { workspace, model, graph, columns, observer })
    }
}

impl pulp::WithSimd for Pass<'_> {
    type Output = Result<Vec<f32>>;

    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        if self.model.architecture.is_residual() {
            return residual::logits(simd, self);
        }
        let Self { workspace, model, graph, columns, observer } = self;
        let Layers { attention: layers, regressor } = Layers::new(model, S::F32_LANES);
        let padded_nodes = graph.num_nodes().next_multiple_of(BLOCK);
        let nodes_of = |block: usize| (block * BLOCK) as Node..((block + 1) * BLOCK).min(graph.num_nodes()) as Node;

        // Each block owns a fixed region of the activations, and packs its rows at the layer's stride.
        let region = BLOCK * layers.iter().map(|layer| layer.input_stride).max().unwrap_or(1);
        let activations = workspace.activations.take(padded_nodes / BLOCK * region);
        let widest = layers.iter().map(|layer| layer.project.stride).max().unwrap_or(1);
        let messages = workspace.messages.take(padded_nodes * widest + MAX_LANES);
        let mut logits = vec![0.0; padded_nodes];

        for (depth, layer) in layers.iter().enumerate() {
            if observer.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let Layout { heads, stride, .. } = layer.layout;
            let receiver_scores = workspace.spare.take(padded_nodes * heads + MAX_LANES);
            let blocks = (
                activations.par_chunks_exact_mut(region),
                messages.par_chunks_exact_mut(BLOCK * stride),
                receiver_scores.par_chunks_exact_mut(BLOCK * heads),
            );
            blocks.into_par_iter().enumerate().for_each(|(block, (input, messages, scores))| {
                if depth == 0 {
                    interleave(&columns, nodes_of(block), input);
                }
                project(simd, layer, input, messages, scores);
            });

            let attention = Attention { graph, layout: layer.layout, receiver_scores };
            let blocks = messages[..padded_nodes * stride].par_chunks_exact_mut(BLOCK * stride);
            blocks.enumerate().with_max_len(64).for_each_init(Vec::new, |scratch, (block, messages)| {
                attention.normalise(simd, nodes_of(block), messages, scratch);
            });

            let blocks = activations.par_chunks_exact_mut(region).zip(logits.par_chunks_exact_mut(BLOCK));
            blocks.enumerate().with_max_len(64).for_each_init(Scratch::default, |scratch, (block, (own, logits))| {
                let output = receive(simd, layer, attention, nodes_of(block), messages, own, scratch);
                if depth + 1 < layers.len() {
                    own[..output.len()].copy_from_slice(output);
                } else {
                    regress(simd, &regressor, Activation::Elu, layer.skip.stride, &mut scratch.rows, logits);
                }
            });
        }
        logits.truncate(graph.num_nodes());
        Ok(logits)
    }
}

/// Writes the features of `nodes` as rows.
fn interleave(columns: &[&[f32]], nodes: Range<Node>, rows: &mut [f32]) {
    for (node, row) in nodes.zip(rows.chunks_exact_mut(columns.len())) {
        row.iter_mut().zip(columns).for_each(|(value, column)| *value = column[node as usize]);
    }
}

/// Computes a block's messages, and copies out its receiver scores, which are read far more densely.
fn project<S: Simd>(simd: S, layer: &Layer, input: &[f32], messages: &mut [f32], receiver_scores: &mut [f32]) {
    let Layout { heads, terms_at, stride, .. } = layer.layout;
    layer.project.apply(simd, Rows { values: input, stride: layer.input_stride }, None, Activation::None, messages);
    for head in 0..heads {
        for row in 0..BLOCK {
            receiver_scores[row * heads + head] = messages[row * stride + terms_at + heads + head];
        }
    }
}

/// The layer's output for `nodes`, which it leaves in `scratch.rows[1]`.
fn receive<'s, S: Simd>(
    simd: S,
    layer: &Layer,
    attention: Attention<'_>,
    nodes: Range<Node>,
    messages: &[f32],
    input: &[f32],
    scratch: &'s mut Scratch,
) -> &'s [f32] {
    let Scratch { edges, sums, rows: [expanded, output] } = scratch;
    let stride = (layer.layout.heads * layer.layout.channels).next_multiple_of(S::F32_LANES) + S::F32_LANES;
    let sums = sums.take(BLOCK * stride);
    attention.gather(simd, nodes, messages, (sums, stride), edges);
    let mut gathered = Rows { values: &*sums, stride };
    if let Some(expand) = &layer.expand {
        let values = expanded.take(BLOCK * expand.stride);
        expand.apply(simd, gathered, None, Activation::None, values);
        gathered = Rows { values, stride: expand.stride };
    }
    let output = output.take(BLOCK * layer.skip.stride);
    layer.skip.apply(simd, Rows { values: input, stride: layer.input_stride }, Some(gathered), Activation::Elu, output);
    output
}

/// Runs the regressor on the block in `rows[1]`, whose rows are `stride` apart.
fn regress<S: Simd>(
    simd: S,
    regressor: &[dense::Dense],
    activation: Activation,
    mut stride: usize,
    rows: &mut [Buffer; 2],
    logits: &mut [f32],
) {
    let [mut output, mut input] = rows.each_mut();
    for (index, layer) in regressor.iter().enumerate() {
        let rows = Rows { values: &*input.take(BLOCK * stride), stride };
        let activation = if index + 1 < regressor.len() { activation } else { Activation::None };
        layer.apply(simd, rows, None, activation, output.take(BLOCK * layer.stride));
        std::mem::swap(&mut input, &mut output);
        stride = layer.stride;
    }
    for (logit, row) in logits.iter_mut().zip(input.take(BLOCK * stride).chunks_exact(stride)) {
        *logit = row[0];
    }
}
