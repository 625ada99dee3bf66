//! Matrix products on one block of nodes, with the bias and activation applied in registers.

use super::BLOCK;
use super::vector::{elu, load, load_unchecked, store_unchecked};
use pulp::Simd;
use std::ops::Range;

/// A linear layer, transposed and padded for one vector width.
pub(super) struct Dense {
    inputs: usize,
    /// The outputs, rounded up to whole vectors.
    pub(super) stride: usize,
    /// `[input][stride]`.
    weights: Vec<f32>,
    bias: Vec<f32>,
    /// For each output, the span of inputs outside which its weights are zero.
    spans: Vec<Range<usize>>,
}

/// [`BLOCK`] rows, `stride` floats apart.
#[derive(Clone, Copy)]
pub(super) struct Rows<T> {
    pub(super) values: T,
    pub(super) stride: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Activation {
    None,
    Elu,
    Relu,
}

impl Dense {
    /// A layer for each matrix and bias among `tensors`.
    pub(super) fn stack(tensors: &[Vec<f32>], lanes: usize) -> Vec<Self> {
        let linear = |[weight, bias]: &[Vec<f32>; 2]| Self::new(weight, weight.len() / bias.len(), bias, lanes);
        tensors.as_chunks().0.iter().map(linear).collect()
    }

    /// From a matrix `[out][in]`. An empty `bias` is zero.
    pub(super) fn new(matrix: &[f32], inputs: usize, bias: &[f32], lanes: usize) -> Self {
        let stride = (matrix.len() / inputs).next_multiple_of(lanes);
        let mut weights = vec![0.0; inputs * stride];
        for (index, &weight) in matrix.iter().enumerate() {
            weights[index % inputs * stride + index / inputs] = weight;
        }
        let mut bias = bias.to_vec();
        bias.resize(stride, 0.0);
        let span = |row: &[f32]| {
            let is_used = |weight: &f32| *weight != 0.0;
            row.iter().position(is_used).unwrap_or(0)..row.iter().rposition(is_used).map_or(0, |last| last + 1)
        };
        Self { inputs, stride, weights, bias, spans: matrix.chunks(inputs).map(span).collect() }
    }

    /// Sets `output` to `input · W + bias`, plus `addend` if given, through the `activation`.
    pub(super) fn apply<S: Simd>(
        &self,
        simd: S,
        input: Rows<&[f32]>,
        addend: Option<Rows<&[f32]>>,
        activation: Activation,
        output: &mut [f32],
    ) {
        let mut product = Product { layer: self, input, addend, output };
        simd.vectorize(
            #[inline(always)]
            || {
                // Any more accumulators would spill from the sixteen registers of AVX2.
                let mut column = 0;
                while column < self.stride {
                    column += match (self.stride - column) / S::F32_LANES {
                        1 => product.panel::<S, 8, 1>(simd, column),
                        3 => product.panel::<S, 3, 3>(simd, column),
                        _ => product.panel::<S, 6, 2>(simd, column),
                    };
                }
                let vectors = S::as_mut_simd_f32s(&mut product.output[..BLOCK * self.stride]).0;
                match activation {
                    Activation::None => {}
                    Activation::Elu => {
                        for vector in vectors {
                            *vector = elu(simd, *vector);
                        }
                    }
                    Activation::Relu => {
                        for vector in vectors {
                            *vector = simd.max_f32s(*vector, simd.splat_f32s(0.0));
                        }
                    }
                }
            },
        );
    }
}

struct Product<'a> {
    layer: &'a Dense,
    input: Rows<&'a [f32]>,
    addend: Option<Rows<&'a [f32]>>,
    output: &'a mut [f32],
}

impl Product<'_> {
    /// Computes `VECTORS` vectors of columns from `column`, `ROWS` rows at a time; returns how many columns.
    #[inline(always)]
    fn panel<S: Simd, const ROWS: usize, const VECTORS: usize>(&mut self, simd: S, column: usize) -> usize {
        let Dense { inputs, stride, ref weights, ref bias, ref spans } = *self.layer;
        let (Rows { values: input, stride: input_stride }, output) = (self.input, &mut *self.output);
        // Without an addend, the bias is a matrix whose rows are all the same.
        let Rows { values: initial, stride: initial_stride } = self.addend.unwrap_or(Rows { values: bias, stride: 0 });
        let end = column + VECTORS * S::F32_LANES;
        const { assert!(BLOCK.is_multiple_of(ROWS)) };
        assert!(end <= stride && weights.len() == inputs * stride && BLOCK * stride <= output.len());
        assert!(
            (BLOCK - 1) * input_stride + inputs <= input.len() && (BLOCK - 1) * initial_stride + end <= initial.len()
        );
        let spans = spans[column..end.min(spans.len())].iter();
        let used = spans.fold(inputs..0, |used, span| used.start.min(span.start)..used.end.max(span.end).min(inputs));
        let mut offset = [simd.splat_f32s(0.0); VECTORS];
        for (v, offset) in offset.iter_mut().enumerate().filter(|_| self.addend.is_some()) {
            *offset = load::<S>(bias, column + v * S::F32_LANES);
        }

        for first in (0..BLOCK).step_by(ROWS) {
            let mut sums = [offset; ROWS];
            for (row, sums) in sums.iter_mut().enumerate() {
                for (v, sum) in sums.iter_mut().enumerate() {
                    let at = (first + row) * initial_stride + column + v * S::F32_LANES;
                    // SAFETY: `first + row < BLOCK`, as the second assertion needs.
                    *sum = simd.add_f32s(*sum, unsafe { load_unchecked::<S>(initial, at) });
                }
            }
            for k in used.clone() {
                let mut factors = [simd.splat_f32s(0.0); VECTORS];
                for (v, factor) in factors.iter_mut().enumerate() {
                    // SAFETY: `k < inputs`, and the first assertion keeps the columns inside a row.
                    *factor = unsafe { load_unchecked::<S>(weights, k * stride + column + v * S::F32_LANES) };
                }
                for (row, sums) in sums.iter_mut().enumerate() {
                    // SAFETY: `first + row < BLOCK` and `k < inputs`, as the second assertion needs.
                    let value = simd.splat_f32s(unsafe { *input.get_unchecked((first + row) * input_stride + k) });
                    for (sum, &factor) in sums.iter_mut().zip(&factors) {
                        *sum = simd.mul_add_e_f32s(value, factor, *sum);
                    }
                }
            }
            for (row, sums) in sums.iter().enumerate() {
                for (v, &sum) in sums.iter().enumerate() {
                    // SAFETY: `first + row < BLOCK`, and the first assertion keeps the columns inside a row.
                    unsafe { store_unchecked::<S>(output, (first + row) * stride + column + v * S::F32_LANES, sum) };
                }
            }
        }
        VECTORS * S::F32_LANES
    }
}
