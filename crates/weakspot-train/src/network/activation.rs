//! Bias and ELU as one differentiable operation, where the stock pair takes a dozen passes backwards.

use super::{flat, gradient_like, values};
use candle_core::{CpuStorage, CustomOp2, Layout, Result, Shape, Tensor};

/// Maps rows `x` and a `bias` to `ELU(x + bias)`.
pub(super) struct BiasedElu;

impl CustomOp2 for BiasedElu {
    fn name(&self) -> &'static str {
        "biased-elu"
    }

    fn cpu_fwd(
        &self,
        x: &CpuStorage,
        layout: &Layout,
        bias: &CpuStorage,
        bias_layout: &Layout,
    ) -> Result<(CpuStorage, Shape)> {
        let sums = values(x, layout)?.iter().zip(values(bias, bias_layout)?.iter().cycle()).map(|(x, bias)| x + bias);
        let output = sums.map(|sum| if sum > 0.0 { sum } else { sum.exp() - 1.0 }).collect();
        Ok((CpuStorage::F32(output), layout.shape().clone()))
    }

    fn bwd(
        &self,
        x: &Tensor,
        bias: &Tensor,
        output: &Tensor,
        upstream: &Tensor,
    ) -> Result<(Option<Tensor>, Option<Tensor>)> {
        let mut by_x = flat(upstream)?;
        by_x.iter_mut().zip(flat(output)?).for_each(|(gradient, output)| *gradient *= output.min(0.0) + 1.0);
        let mut by_bias = vec![0.0; bias.elem_count()];
        for row in by_x.chunks(by_bias.len()) {
            by_bias.iter_mut().zip(row).for_each(|(sum, gradient)| *sum += gradient);
        }
        Ok((gradient_like(x, by_x)?, gradient_like(bias, by_bias)?))
    }
}
