//! The differentiable forward pass and its loss.

mod activation;
mod attention;
#[cfg(test)]
mod tests;

use crate::{Error, Rng};
use activation::BiasedElu;
use attention::{Attend, Receivers};
use candle_core::{CpuStorage, Device, Layout, Result, Tensor, Var};
use rand::RngExt;
use std::sync::Arc;
use weakspot::gat::Architecture;
use weakspot::{Feature, FeatureTable, Graph};

/// One labelled graph as tensors.
pub(crate) struct Sample {
    receivers: Arc<Receivers>,
    features: Tensor,
    labels: Tensor,
}

impl Sample {
    pub(crate) fn new(graph: &Graph, labels: &[f32], features: &[Feature]) -> crate::Result<Self> {
        let rows = crate::data::rows(&FeatureTable::compute(graph, features, &())?, features);
        let tensor =
            |values, width| Tensor::from_vec(values, (graph.num_nodes(), width), &Device::Cpu).map_err(Error::tensor);
        Ok(Self {
            receivers: Arc::new(Receivers::new(graph)),
            features: tensor(rows, features.len())?,
            labels: tensor(labels.to_vec(), 1)?,
        })
    }
}

/// A model being trained.
pub(crate) struct Network<'a> {
    architecture: &'a Architecture,
    shapes: Vec<Vec<usize>>,
    /// In the order of [`Architecture::tensors`].
    pub(crate) weights: Vec<Vec<f32>>,
}

impl<'a> Network<'a> {
    /// Glorot-uniform attention with zero bias, and linear layers uniform within `1 / sqrt(inputs)`.
    pub(crate) fn random(architecture: &'a Architecture, rng: &mut Rng) -> Self {
        let tensors = architecture.tensors();
        let mut inputs = 1;
        let initial = |(name, shape): &(String, Vec<usize>)| {
            inputs = *shape.get(1).unwrap_or(&inputs);
            let is_attention = name.starts_with("attention") && !name.contains("skip");
            let bound = match (is_attention, shape.len()) {
                (true, 1) => 0.0,
                (true, _) => (6.0 / (shape[0] + shape[1]) as f32).sqrt(),
                (false, _) => (inputs as f32).sqrt().recip(),
            };
            (0..shape.iter().product()).map(|_: usize| bound * rng.random_range(-1.0..1.0)).collect()
        };
        let weights = tensors.iter().map(initial).collect();
        Self { architecture, shapes: tensors.into_iter().map(|(_, shape)| shape).collect(), weights }
    }

    fn variables(&self) -> Result<Vec<Var>> {
        let variable = |(values, shape): (&Vec<f32>, &Vec<usize>)| Var::from_slice(values, &shape[..], &Device::Cpu);
        self.weights.iter().zip(&self.shapes).map(variable).collect()
    }

    /// Each node's logit. Each attention weight is dropped with probability `dropout`.
    fn logits(&self, variables: &[Var], sample: &Sample, dropout: f32, rng: &mut Rng) -> Result<Tensor> {
        let shapes = self.architecture.layers();
        let (attention, regressor) = variables.split_at(6 * shapes.len());
        let mut x = sample.features.clone();
        for (shape, [weight, sender, receiver, bias, skip_weight, skip_bias]) in
            shapes.iter().zip(attention.as_chunks().0)
        {
            let factor = |_| f32::from(rng.random::<f32>() >= dropout) / (1.0 - dropout);
            let keep = (0..sample.receivers.num_messages() * shape.heads).map(factor).collect();
            let attend =
                Attend { receivers: sample.receivers.clone(), heads: shape.heads, channels: shape.channels, keep };
            let gathered = x.matmul(&weight.t()?)?.apply_op3(sender, receiver, attend)?;
            x = gathered.add(&x.matmul(&skip_weight.t()?)?)?.apply_op2(&bias.add(skip_bias)?, BiasedElu)?;
        }
        let regressor = regressor.as_chunks().0;
        for (index, [weight, bias]) in regressor.iter().enumerate() {
            x = x.matmul(&weight.t()?)?;
            x = if index + 1 < regressor.len() { x.apply_op2(bias, BiasedElu)? } else { x.broadcast_add(bias)? };
        }
        Ok(x)
    }

    /// The mean squared error between `p` and the labels, and its gradient for each tensor.
    pub(crate) fn loss_and_gradients(
        &self,
        sample: &Sample,
        dropout: f32,
        rng: &mut Rng,
    ) -> Result<(f32, Vec<Vec<f32>>)> {
        let variables = self.variables()?;
        // The sigmoid by way of tanh, which cannot overflow.
        let p = self.logits(&variables, sample, dropout, rng)?.affine(0.5, 0.0)?.tanh()?.affine(0.5, 0.5)?;
        let loss = p.sub(&sample.labels)?.sqr()?.mean_all()?;
        let gradients = loss.backward()?;
        let gradient = |variable: &Var| match gradients.get(variable) {
            Some(gradient) => flat(gradient),
            None => Err(candle_core::Error::msg("a weight has no gradient")),
        };
        Ok((loss.to_scalar()?, variables.iter().map(gradient).collect::<Result<_>>()?))
    }
}

fn values<'a>(storage: &'a CpuStorage, layout: &Layout) -> Result<&'a [f32]> {
    let (start, end) =
        layout.contiguous_offsets().ok_or_else(|| candle_core::Error::msg("a tensor is not contiguous"))?;
    Ok(&storage.as_slice()?[start..end])
}

fn flat(tensor: &Tensor) -> Result<Vec<f32>> {
    tensor.flatten_all()?.to_vec1()
}

fn gradient_like(tensor: &Tensor, values: Vec<f32>) -> Result<Option<Tensor>> {
    Tensor::from_vec(values, tensor.shape(), tensor.device()).map(Some)
}
