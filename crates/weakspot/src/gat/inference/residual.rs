//! The forward pass of a residual model: one parallel sweep for each layer. `docs/gdm2.md` has the equations.

use super::dense::{Activation, Dense, Rows};
use super::vector::{Buffer, ln, load, store};
use super::{BLOCK, Pass, interleave, regress};
use crate::memory::prefetch;
use crate::{Error, Graph, Node, Result};
use pulp::Simd;
use rayon::prelude::*;
use std::ops::Range;

/// How many neighbours ahead a message is prefetched.
const LOOKAHEAD: usize = 48;

struct Layer {
    message: Dense,
    /// 1 for each channel that is the logarithm of a sum, and 0 for one that is a mean.
    is_sum: Vec<f32>,
    own: Dense,
    gathered: Dense,
    output: Dense,
}

impl Layer {
    fn new([message, message_bias, own, own_bias, gathered, output]: &[Vec<f32>; 6], lanes: usize) -> Self {
        let (channels, width) = (message_bias.len(), own_bias.len());
        Self {
            message: Dense::new(message, width, message_bias, lanes),
            is_sum: (0..channels.next_multiple_of(lanes)).map(|channel| f32::from(channel < channels / 2)).collect(),
            own: Dense::new(own, width, own_bias, lanes),
            gathered: Dense::new(gathered, channels, &[], lanes),
            output: Dense::new(output, width, &[], lanes),
        }
    }

    /// Combines the `messages` of each node's neighbours into a row of `rows`.
    fn gather<S: Simd>(&self, simd: S, graph: &Graph, nodes: Range<Node>, messages: &[f32], rows: &mut [f32]) {
        let stride = self.message.stride;
        simd.vectorize(
            #[inline(always)]
            || {
                for column in (0..stride).step_by(S::F32_LANES) {
                    let (senders, mut next) = (graph.neighbours_of_all(nodes.clone()), 0);
                    let (one, is_sum) = (simd.splat_f32s(1.0), load::<S>(&self.is_sum, column));
                    for (node, row) in nodes.clone().zip(rows.chunks_exact_mut(stride)) {
                        let (mut sum, degree) = (simd.splat_f32s(0.0), graph.degree(node));
                        for &sender in &senders[next..next + degree] {
                            if let Some(&ahead) = senders.get(next + LOOKAHEAD) {
                                prefetch(messages, ahead as usize * stride + column);
                            }
                            sum = simd.add_f32s(sum, load::<S>(messages, sender as usize * stride + column));
                            next += 1;
                        }
                        let mean = simd.mul_f32s(sum, simd.splat_f32s(1.0 / degree.max(1) as f32));
                        let mean = simd.mul_f32s(mean, simd.sub_f32s(one, is_sum));
                        store::<S>(row, column, simd.mul_add_e_f32s(ln(simd, simd.add_f32s(sum, one)), is_sum, mean));
                    }
                }
            },
        );
    }

    /// Leaves the new state of a block in `rows[1]`. `rows[0]` holds what it has gathered.
    fn update<S: Simd>(&self, simd: S, state: Rows<&[f32]>, rows: &mut [Buffer; 2]) {
        let ([first, second], stride) = (rows, self.own.stride);
        let gathered = Rows { values: &*first.take(BLOCK * self.message.stride), stride: self.message.stride };
        self.gathered.apply(simd, gathered, None, Activation::None, second.take(BLOCK * stride));
        let addend = Some(Rows { values: &*second.take(BLOCK * stride), stride });
        self.own.apply(simd, state, addend, Activation::Relu, first.take(BLOCK * stride));
        let hidden = Rows { values: &*first.take(BLOCK * stride), stride };
        self.output.apply(simd, hidden, Some(state), Activation::None, second.take(BLOCK * stride));
    }
}

pub(super) fn logits<S: Simd>(simd: S, pass: Pass<'_>) -> Result<Vec<f32>> {
    let Pass { workspace, model, graph, columns, observer } = pass;
    let (input, rest) = model.weights.split_at(2);
    let (layers, regressor) = rest.split_at(6 * model.architecture.layers().len());
    let input = Dense::new(&input[0], columns.len(), &input[1], S::F32_LANES);
    let layers: Vec<Layer> = layers.as_chunks().0.iter().map(|tensors| Layer::new(tensors, S::F32_LANES)).collect();
    let regressor = Dense::stack(regressor, S::F32_LANES);

    let (padded_nodes, stride) = (graph.num_nodes().next_multiple_of(BLOCK), input.stride);
    let nodes_of = |block: usize| (block * BLOCK) as Node..((block + 1) * BLOCK).min(graph.num_nodes()) as Node;
    let states = workspace.activations.take(padded_nodes * stride);
    let [mut received, mut sent] = [&mut workspace.messages, &mut workspace.spare];
    let mut logits = vec![0.0; padded_nodes];

    // Each sweep finishes one layer, or at first embeds the features, and sends the next layer's messages.
    for depth in 0..=layers.len() {
        if observer.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let (finishing, next) = (depth.checked_sub(1).map(|depth| &layers[depth]), layers.get(depth));
        let messages = &*received.take(finishing.map_or(0, |layer| padded_nodes * layer.message.stride));
        let (outbox, width) = match next {
            Some(next) => (sent.take(padded_nodes * next.message.stride), next.message.stride),
            None => (&mut logits[..], 1),
        };
        let blocks = states.par_chunks_exact_mut(BLOCK * stride).zip(outbox.par_chunks_exact_mut(BLOCK * width));
        let sweep = |rows: &mut [Buffer; 2], (block, (state, outbox)): (usize, (&mut [f32], &mut [f32]))| {
            if let Some(layer) = finishing {
                layer.gather(simd, graph, nodes_of(block), messages, rows[0].take(BLOCK * layer.message.stride));
                layer.update(simd, Rows { values: state, stride }, rows);
                state.copy_from_slice(rows[1].take(BLOCK * stride));
            } else {
                let features = rows[0].take(BLOCK * columns.len());
                interleave(&columns, nodes_of(block), features);
                input.apply(simd, Rows { values: features, stride: columns.len() }, None, Activation::None, state);
            }
            match next {
                Some(next) => next.message.apply(simd, Rows { values: state, stride }, None, Activation::Relu, outbox),
                None => regress(simd, &regressor, Activation::Relu, stride, rows, outbox),
            }
        };
        blocks.enumerate().with_min_len(4).with_max_len(64).for_each_init(Default::default, sweep);
        std::mem::swap(&mut received, &mut sent);
    }
    logits.truncate(graph.num_nodes());
    Ok(logits)
}
