//! Attention over the edges of one block of nodes.
//!
//! With `s` the sender's score and `r` the receiver's, a message has the weight
//! `exp(max(s + r, SLOPE (s + r)) - L)`, where `L` is the log of the sender's softmax denominator.
//! So each sender keeps the *terms* `s - L` and `SLOPE s - L`, and nothing is stored per edge.
//!
//! Heads are not padded to whole vectors. A load may run into the next head or node; those lanes
//! are ignored, and stores go in ascending order so that the next one overwrites them.

use super::vector::{MAX_LANES, exp, ln, load, load_unchecked, store};
use crate::memory::prefetch_span;
use crate::{Graph, Node};
use pulp::Simd;
use std::ops::Range;

/// The slope of the leaky ReLU below zero.
const SLOPE: f32 = 0.2;

/// How many edges ahead a sender's row is requested from memory.
const LOOKAHEAD: usize = 16;

/// Where things are in a node's message. Keeping them in one row makes an edge one trip to memory.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) heads: usize,
    /// Each head sums `channels` values, which start `head_stride` after those of the head before.
    pub(super) channels: usize,
    pub(super) head_stride: usize,
    /// The start of the terms, `[term][head]`.
    pub(super) terms_at: usize,
    /// The distance between messages.
    pub(super) stride: usize,
}

/// One layer's view of the graph.
#[derive(Clone, Copy)]
pub(super) struct Attention<'a> {
    pub(super) graph: &'a Graph,
    pub(super) layout: Layout,
    /// `[node][head]`.
    pub(super) receiver_scores: &'a [f32],
}

#[inline(always)]
fn leaky<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    simd.max_f32s(x, simd.mul_f32s(x, simd.splat_f32s(SLOPE)))
}

fn grown(scratch: &mut Vec<f32>, length: usize) -> &mut [f32] {
    if scratch.len() < length + MAX_LANES {
        scratch.resize(length + MAX_LANES, 0.0);
    }
    scratch
}

impl Attention<'_> {
    /// Replaces the scores in the `messages` of `nodes` by their terms.
    pub(super) fn normalise<S: Simd>(self, simd: S, nodes: Range<Node>, messages: &mut [f32], scratch: &mut Vec<f32>) {
        simd.vectorize(
            #[inline(always)]
            || match self.layout.heads {
                1 => self.normalise_across_edges(simd, nodes, messages, scratch),
                _ => self.normalise_across_heads(simd, nodes, messages, scratch),
            },
        );
    }

    #[inline(always)]
    fn normalise_across_heads<S: Simd>(
        self,
        simd: S,
        nodes: Range<Node>,
        messages: &mut [f32],
        scratch: &mut Vec<f32>,
    ) {
        let heads = self.layout.heads;
        let logs = grown(scratch, heads);
        let mut ahead = self.graph.neighbours_of_all(nodes.clone()).iter();
        for (node, message) in nodes.clone().zip(messages.chunks_exact_mut(self.layout.stride)) {
            let terms = &mut message[self.layout.terms_at..];
            let lead = if node == nodes.start { 2 * LOOKAHEAD } else { 0 };
            for &to in ahead.by_ref().take(self.graph.degree(node) + lead) {
                prefetch_span(self.receiver_scores, to as usize * heads, heads);
            }
            for head in (0..heads).step_by(S::F32_LANES) {
                let sender = simd.partial_load_f32s(&terms[head..heads]);
                let own = load::<S>(self.receiver_scores, node as usize * heads + head);
                let mut highest = own;
                for &to in self.graph.neighbours(node) {
                    highest = simd.max_f32s(highest, load::<S>(self.receiver_scores, to as usize * heads + head));
                }
                let peak = leaky(simd, simd.add_f32s(sender, highest));
                let mut sum = exp(simd, simd.sub_f32s(leaky(simd, simd.add_f32s(sender, own)), peak));
                for &to in self.graph.neighbours(node) {
                    let score = simd.add_f32s(sender, load::<S>(self.receiver_scores, to as usize * heads + head));
                    sum = simd.add_f32s(sum, exp(simd, simd.sub_f32s(leaky(simd, score), peak)));
                }
                store::<S>(logs, head, simd.add_f32s(peak, ln(simd, sum)));
            }
            for head in 0..heads {
                terms[heads + head] = SLOPE * terms[head] - logs[head];
                terms[head] -= logs[head];
            }
        }
    }

    /// With one head, the lanes hold a node's edges instead.
    #[inline(always)]
    fn normalise_across_edges<S: Simd>(
        self,
        simd: S,
        nodes: Range<Node>,
        messages: &mut [f32],
        scratch: &mut Vec<f32>,
    ) {
        const LANE_NUMBERS: [f32; MAX_LANES] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];
        let receivers = self.graph.neighbours_of_all(nodes.clone());
        let padded = nodes.len() + MAX_LANES;
        let (peaks, rest) = grown(scratch, 3 * padded + receivers.len()).split_at_mut(padded);
        let (sums, rest) = rest.split_at_mut(padded);
        let (own_exponents, scores) = rest.split_at_mut(padded);
        for (score, &to) in scores.iter_mut().zip(receivers) {
            *score = self.receiver_scores[to as usize];
        }
        let (lane_numbers, mut start) = (load::<S>(&LANE_NUMBERS, 0), 0);
        for (row, node) in nodes.clone().enumerate() {
            let (sender, own, end) = (
                messages[row * self.layout.stride + self.layout.terms_at],
                self.receiver_scores[node as usize],
                start + self.graph.degree(node),
            );
            // The last vector is partly another node's, or wholly when there are no edges.
            let last = start + (end - start).saturating_sub(1) / S::F32_LANES * S::F32_LANES;
            let is_edge = simd.less_than_f32s(lane_numbers, simd.splat_f32s((end - last) as f32));
            let tail = simd.select_f32s(is_edge, load::<S>(scores, last), simd.splat_f32s(f32::NEG_INFINITY));
            let mut highest = tail;
            for at in (start..last).step_by(S::F32_LANES) {
                highest = simd.max_f32s(highest, load::<S>(scores, at));
            }
            let highest = sender + simd.reduce_max_f32s(simd.max_f32s(highest, simd.splat_f32s(own)));
            peaks[row] = leaky(pulp::Scalar, highest);
            own_exponents[row] = leaky(pulp::Scalar, sender + own) - peaks[row];
            let (sender, peak) = (simd.splat_f32s(sender), simd.splat_f32s(peaks[row]));
            let mut sum = exp(simd, simd.sub_f32s(leaky(simd, simd.add_f32s(sender, tail)), peak));
            for at in (start..last).step_by(S::F32_LANES) {
                let score = leaky(simd, simd.add_f32s(sender, load::<S>(scores, at)));
                sum = simd.add_f32s(sum, exp(simd, simd.sub_f32s(score, peak)));
            }
            sums[row] = simd.reduce_sum_f32s(sum);
            start = end;
        }
        for row in (0..nodes.len()).step_by(S::F32_LANES) {
            let sum = simd.add_f32s(load::<S>(sums, row), exp(simd, load::<S>(own_exponents, row)));
            store::<S>(sums, row, simd.add_f32s(load::<S>(peaks, row), ln(simd, sum)));
        }
        for (message, &log) in messages.chunks_exact_mut(self.layout.stride).zip(&sums[..nodes.len()]) {
            let terms = &mut message[self.layout.terms_at..];
            (terms[0], terms[1]) = (terms[0] - log, SLOPE * terms[0] - log);
        }
    }

    /// Writes the weighted sum of the messages to each of `nodes` into `output`, whose rows are
    /// `stride` apart: at least a vector more than the layer's width.
    pub(super) fn gather<S: Simd>(
        self,
        simd: S,
        nodes: Range<Node>,
        messages: &[f32],
        (output, stride): (&mut [f32], usize),
        scratch: &mut Vec<f32>,
    ) {
        let Layout { channels, heads, .. } = self.layout;
        let per_head = channels.div_ceil(S::F32_LANES);
        simd.vectorize(
            #[inline(always)]
            || {
                let weights = self.weights(simd, nodes.clone(), messages, scratch);
                let mut sum = Summation { attention: self, nodes, messages, weights, output, stride };
                let (mut done, total) = (0, heads * per_head);
                while done < total {
                    let passes_left = (total - done).div_ceil(7);
                    done += match (total - done).div_ceil(passes_left) {
                        1 => sum.add_vectors::<S, 1>(simd, done),
                        2 => sum.add_vectors::<S, 2>(simd, done),
                        3 => sum.add_vectors::<S, 3>(simd, done),
                        4 => sum.add_vectors::<S, 4>(simd, done),
                        5 => sum.add_vectors::<S, 5>(simd, done),
                        6 => sum.add_vectors::<S, 6>(simd, done),
                        _ => sum.add_vectors::<S, 7>(simd, done),
                    };
                }
            },
        );
    }

    /// The attention weights `[message][head]`: each node's self-loop, then its edges.
    #[inline(always)]
    fn weights<'s, S: Simd>(
        self,
        simd: S,
        nodes: Range<Node>,
        messages: &[f32],
        scratch: &'s mut Vec<f32>,
    ) -> &'s [f32] {
        let Layout { heads, terms_at, stride, .. } = self.layout;
        let senders = self.graph.neighbours_of_all(nodes.clone());
        let mut ahead = senders.iter();
        let mut request_next =
            || ahead.next().map(|&later| prefetch_span(messages, later as usize * stride, terms_at + 2 * heads));
        for _ in 0..LOOKAHEAD {
            request_next();
        }
        let length = (nodes.len() + senders.len()) * heads;
        let weights = grown(scratch, length);
        if heads == 1 {
            // Spreading the receivers' scores first leaves one flat loop, whose loads overlap.
            let mut start = nodes.len();
            for (row, node) in nodes.clone().enumerate() {
                let (score, end) = (self.receiver_scores[node as usize], start + self.graph.degree(node));
                weights[row] = score;
                store::<S>(weights, start, simd.splat_f32s(score));
                for at in (start + S::F32_LANES..end).step_by(S::F32_LANES) {
                    store::<S>(weights, at, simd.splat_f32s(score));
                }
                start = end;
            }
            let (own, others) = weights.split_at_mut(nodes.len());
            let attend = |(weight, from): (&mut f32, Node)| {
                let terms = &messages[from as usize * stride + terms_at..][..2];
                let (steep, shallow) = (*weight + terms[0], SLOPE * *weight + terms[1]);
                *weight = if steep > shallow { steep } else { shallow };
            };
            own.iter_mut().zip(nodes).for_each(attend);
            for message in others.iter_mut().zip(senders.iter().copied()) {
                request_next();
                attend(message);
            }
        } else {
            let mut at = 0;
            for node in nodes.clone() {
                self.exponents(simd, node, node, messages, &mut weights[at..]);
                at += heads;
            }
            for node in nodes {
                for &from in self.graph.neighbours(node) {
                    request_next();
                    self.exponents(simd, from, node, messages, &mut weights[at..]);
                    at += heads;
                }
            }
        }
        for vector in S::as_mut_simd_f32s(&mut weights[..length.next_multiple_of(S::F32_LANES)]).0 {
            *vector = exp(simd, simd.min_f32s(*vector, simd.splat_f32s(0.0)));
        }
        weights
    }

    /// Writes the log of each head's weight for one message.
    #[inline(always)]
    fn exponents<S: Simd>(self, simd: S, from: Node, to: Node, messages: &[f32], output: &mut [f32]) {
        let heads = self.layout.heads;
        for head in (0..heads).step_by(S::F32_LANES) {
            let receiver = load::<S>(self.receiver_scores, to as usize * heads + head);
            let at = from as usize * self.layout.stride + self.layout.terms_at + head;
            let steep = simd.add_f32s(receiver, load::<S>(messages, at));
            let shallow = simd.mul_add_e_f32s(receiver, simd.splat_f32s(SLOPE), load::<S>(messages, at + heads));
            store::<S>(output, head, simd.max_f32s(steep, shallow));
        }
    }
}

struct Summation<'a> {
    attention: Attention<'a>,
    nodes: Range<Node>,
    messages: &'a [f32],
    weights: &'a [f32],
    output: &'a mut [f32],
    stride: usize,
}

impl Summation<'_> {
    /// Sums `COUNT` vectors of every row in registers, from vector number `first`; returns `COUNT`.
    #[inline(always)]
    fn add_vectors<S: Simd, const COUNT: usize>(&mut self, simd: S, first: usize) -> usize {
        let Attention { graph, layout: Layout { channels, heads, head_stride, stride, .. }, .. } = self.attention;
        let values = self.messages;
        let per_head = channels.div_ceil(S::F32_LANES);
        let head: [usize; COUNT] = std::array::from_fn(|v| (first + v) / per_head);
        let column: [usize; COUNT] =
            std::array::from_fn(|v| head[v] * head_stride + (first + v) % per_head * S::F32_LANES);
        let senders = graph.neighbours_of_all(self.nodes.clone());
        let (own_weights, edge_weights) = self.weights.split_at(self.nodes.len() * heads);
        assert!(column.iter().all(|column| (graph.num_nodes() - 1) * stride + column + S::F32_LANES <= values.len()));
        assert!(head[COUNT - 1] < heads && senders.len() * heads <= edge_weights.len());

        let mut start = 0;
        for (row, node) in self.nodes.clone().enumerate() {
            let mut sums = [simd.splat_f32s(0.0); COUNT];
            for v in 0..COUNT {
                let weight = simd.splat_f32s(own_weights[row * heads + head[v]]);
                sums[v] = simd.mul_f32s(weight, load::<S>(values, node as usize * stride + column[v]));
            }
            let end = start + graph.degree(node);
            for (edge, &from) in (start..).zip(&senders[start..end]) {
                for v in 0..COUNT {
                    // SAFETY: `from` is a node of the graph and `edge` a position in `senders`; heads
                    // ascend, so the assertions above cover every `v`.
                    let (weight, value) = unsafe {
                        (
                            *edge_weights.get_unchecked(edge * heads + head[v]),
                            load_unchecked::<S>(values, from as usize * stride + column[v]),
                        )
                    };
                    sums[v] = simd.mul_add_e_f32s(simd.splat_f32s(weight), value, sums[v]);
                }
            }
            for v in 0..COUNT {
                store::<S>(self.output, row * self.stride + column[v] + head[v] * (channels - head_stride), sums[v]);
            }
            start = end;
        }
        COUNT
    }
}
