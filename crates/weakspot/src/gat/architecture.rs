//! The shape of a model.

use crate::{Error, Feature, Result};
use serde::{Deserialize, Serialize};
use std::fmt;

const MAX_LAYERS: usize = 32;
const MAX_WIDTH: usize = 4096;

/// The shape of one attention layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LayerShape {
    /// Output channels of each head.
    pub channels: usize,
    /// Attention heads, whose outputs are concatenated.
    pub heads: usize,
}

impl LayerShape {
    /// The number of outputs.
    pub fn width(self) -> usize {
        self.channels.saturating_mul(self.heads)
    }
}

/// A model's input features, attention layers and regressor.
///
/// It is written as the attention layers, a slash, and the regressor's hidden widths. A layer is
/// its channels, then `x` and its heads if it has several: `40-30/100-100`, `10x5-10x5/50`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Architecture {
    features: Vec<Feature>,
    layers: Vec<LayerShape>,
    regressor: Vec<usize>,
}

impl Architecture {
    /// The architecture written as `shape`, taking `features` in the order given.
    ///
    /// ```
    /// use weakspot::{Feature, gat::Architecture};
    /// let architecture = Architecture::new("10x5-20/50", Feature::PAPER)?;
    /// assert_eq!(architecture.layers()[0].width(), 50);
    /// # Ok::<(), weakspot::Error>(())
    /// ```
    pub fn new(shape: &str, features: &[Feature]) -> Result<Self> {
        let parse = || {
            let (layers, regressor) = shape.split_once('/')?;
            let layer = |text: &str| {
                let (channels, heads) = text.split_once('x').unwrap_or((text, "1"));
                Some(LayerShape { channels: channels.parse().ok()?, heads: heads.parse().ok()? })
            };
            Some(Self {
                features: features.to_vec(),
                layers: layers.split('-').map(layer).collect::<Option<_>>()?,
                regressor: regressor.split('-').map(|width| width.parse().ok()).collect::<Option<_>>()?,
            })
        };
        let architecture = parse().ok_or_else(|| {
            Error::invalid(format!("{shape:?} is not an architecture such as 40-30/100-100 or 10x5-10x5/50"))
        })?;
        architecture.check()?;
        Ok(architecture)
    }

    pub(super) fn check(&self) -> Result<()> {
        let repeats = |(index, feature)| self.features[..index].contains(feature);
        if self.features.is_empty() || self.features.iter().enumerate().any(repeats) {
            return Err(Error::invalid("a model takes at least one feature, and each only once"));
        }
        let mut widths = self.layers.iter().map(|layer| layer.width()).chain(self.regressor.iter().copied());
        let depths = [self.layers.len(), self.regressor.len()];
        if widths.any(|width| !(1..=MAX_WIDTH).contains(&width))
            || depths.iter().any(|depth| !(1..=MAX_LAYERS).contains(depth))
        {
            return Err(Error::invalid(format!(
                "the attention stack and the regressor each have 1 to {MAX_LAYERS} layers, 1 to {MAX_WIDTH} wide"
            )));
        }
        Ok(())
    }

    /// The inputs, in order.
    pub fn features(&self) -> &[Feature] {
        &self.features
    }

    /// The attention layers, first to last.
    pub fn layers(&self) -> &[LayerShape] {
        &self.layers
    }

    /// The name and dimensions of each weight tensor, in the order that [`Model::new`] takes them.
    ///
    /// Each attention layer has `weight`, `attend_sender`, `attend_receiver`, `bias`, `skip_weight`
    /// and `skip_bias`; each regressor layer has `weight` and `bias`. Matrices are `[out][in]` and
    /// attention vectors `[head][channel]`.
    ///
    /// [`Model::new`]: super::Model::new
    pub fn tensors(&self) -> Vec<(String, Vec<usize>)> {
        let mut tensors = Vec::new();
        let mut inputs = self.features.len();
        for (index, layer) in self.layers.iter().enumerate() {
            let (width, attention) = (layer.width(), vec![layer.heads, layer.channels]);
            let parts = [
                ("weight", vec![width, inputs]),
                ("attend_sender", attention.clone()),
                ("attend_receiver", attention),
                ("bias", vec![width]),
                ("skip_weight", vec![width, inputs]),
                ("skip_bias", vec![width]),
            ];
            tensors.extend(parts.map(|(part, shape)| (format!("attention.{index}.{part}"), shape)));
            inputs = width;
        }
        for (index, &width) in self.regressor.iter().chain(&[1]).enumerate() {
            tensors.push((format!("regressor.{index}.weight"), vec![width, inputs]));
            tensors.push((format!("regressor.{index}.bias"), vec![width]));
            inputs = width;
        }
        tensors
    }
}

impl fmt::Display for Architecture {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layer = |layer: &LayerShape| match layer.heads {
            1 => layer.channels.to_string(),
            heads => format!("{}x{heads}", layer.channels),
        };
        let layers: Vec<String> = self.layers.iter().map(layer).collect();
        let regressor: Vec<String> = self.regressor.iter().map(usize::to_string).collect();
        formatter.pad(&format!("{}/{}", layers.join("-"), regressor.join("-")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_notation_reads_back() {
        for shape in ["5/20", "40-30-20-10/100-100", "10x10-5x3/50"] {
            assert_eq!(Architecture::new(shape, Feature::PAPER).unwrap().to_string(), shape);
        }
    }

    #[test]
    fn nonsense_is_refused() {
        for shape in ["", "10", "10/", "0/5", "5x0/5", "5x/5", "9999x9999/5", "5/-5"] {
            assert!(Architecture::new(shape, Feature::PAPER).is_err(), "{shape}");
        }
        assert!(Architecture::new("5/5", &[]).is_err());
        assert!(Architecture::new("5/5", &[Feature::Degree; 2]).is_err());
    }
}
