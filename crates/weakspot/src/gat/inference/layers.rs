//! A model's weights, rearranged for the kernels.

use super::attention::Layout;
use super::dense::Dense;
use crate::gat::{LayerShape, Model};

pub(super) struct Layers {
    pub(super) attention: Vec<Layer>,
    pub(super) regressor: Vec<Dense>,
}

pub(super) struct Layer {
    /// The distance between the rows that this layer reads.
    pub(super) input_stride: usize,
    pub(super) layout: Layout,
    /// Gives a node's message: its values, then each head's sender score, then each head's receiver score.
    pub(super) project: Dense,
    /// Where the inputs themselves are sent, the projection that the receiver applies to their sums.
    pub(super) expand: Option<Dense>,
    /// The skip connection, with both biases.
    pub(super) skip: Dense,
}

impl Layers {
    pub(super) fn new(model: &Model, lanes: usize) -> Self {
        let shapes = model.architecture.layers();
        let (attention_tensors, regressor_tensors) = model.weights.split_at(6 * shapes.len());
        let mut inputs = model.architecture.features().len();
        let mut input_stride = inputs;
        let mut attention = Vec::new();
        for (&shape, [weight, sender, receiver, bias, skip_weight, skip_bias]) in
            shapes.iter().zip(attention_tensors.as_chunks().0)
        {
            let scores = [sender, receiver].map(|attend| fold_attention(attend, weight, shape, inputs)).concat();
            let biases: Vec<f32> = bias.iter().zip(skip_bias).map(|(a, b)| a + b).collect();
            // Projection commutes with the sum, and reading messages from memory is the slow part.
            let sends_inputs = inputs < shape.width() && inputs * shape.heads <= 64;
            let identity = || (0..inputs * inputs).map(|index| f32::from(index % (inputs + 1) == 0)).collect();
            let values: Vec<f32> = if sends_inputs { identity() } else { weight.clone() };
            let project = Dense::new(&[&values[..], &scores].concat(), inputs, &[], lanes);
            let (channels, head_stride) = if sends_inputs { (inputs, 0) } else { (shape.channels, shape.channels) };
            attention.push(Layer {
                input_stride,
                layout: Layout {
                    heads: shape.heads,
                    channels,
                    head_stride,
                    terms_at: values.len() / inputs,
                    stride: project.stride,
                },
                project,
                expand: sends_inputs
                    .then(|| Dense::new(&block_diagonal(weight, shape, inputs), inputs * shape.heads, &[], lanes)),
                skip: Dense::new(skip_weight, inputs, &biases, lanes),
            });
            inputs = shape.width();
            input_stride = inputs.next_multiple_of(lanes);
        }
        Self { attention, regressor: Dense::stack(regressor_tensors, lanes) }
    }
}

/// The matrix `[head][input]` that gives `attend · (weight x)` for each head.
fn fold_attention(attend: &[f32], weight: &[f32], shape: LayerShape, inputs: usize) -> Vec<f32> {
    let mut folded = vec![0.0; shape.heads * inputs];
    for (output, (factor, row)) in attend.iter().zip(weight.chunks_exact(inputs)).enumerate() {
        let sums = &mut folded[output / shape.channels * inputs..][..inputs];
        sums.iter_mut().zip(row).for_each(|(sum, weight)| *sum += factor * weight);
    }
    folded
}

/// The matrix that applies each head's rows of `weight` to that head's own copy of the inputs.
fn block_diagonal(weight: &[f32], shape: LayerShape, inputs: usize) -> Vec<f32> {
    let mut matrix = vec![0.0; weight.len() * shape.heads];
    for (output, row) in weight.chunks_exact(inputs).enumerate() {
        matrix[(output * shape.heads + output / shape.channels) * inputs..][..inputs].copy_from_slice(row);
    }
    matrix
}
