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
///
/// A residual model, as of `gdm2`, starts with the width of each node's state and a colon, and its layers are the
/// channels of their messages: `32:16-16/32`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Architecture {
    features: Vec<Feature>,
    layers: Vec<LayerShape>,
    regressor: Vec<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    residual_width: Option<usize>,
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
            let (width, shape) = shape.split_once(':').map_or((None, shape), |(width, rest)| (Some(width), rest));
            let (layers, regressor) = shape.split_once('/')?;
            let layer = |text: &str| {
                let (channels, heads) = text.split_once('x').unwrap_or((text, "1"));
                Some(LayerShape { channels: channels.parse().ok()?, heads: heads.parse().ok()? })
            };
            Some(Self {
                features: features.to_vec(),
                residual_width: width.map(str::parse).transpose().ok()?,
                layers: layers.split('-').map(layer).collect::<Option<_>>()?,
                regressor: regressor.split('-').map(|width| width.parse().ok()).collect::<Option<_>>()?,
            })
        };
        let architecture = parse().ok_or_else(|| {
            Error::invalid(format!(
                "{shape:?} is not an architecture such as 40-30/100-100, 10x5-10x5/50 or 32:16-16/32"
            ))
        })?;
        architecture.check()?;
        Ok(architecture)
    }

    pub(super) fn check(&self) -> Result<()> {
        let repeats = |(index, feature)| self.features[..index].contains(feature);
        if self.features.is_empty() || self.features.iter().enumerate().any(repeats) {
            return Err(Error::invalid("a model takes at least one feature, and each only once"));
        }
        if self.is_residual() && self.layers.iter().any(|layer| layer.heads != 1) {
            return Err(Error::invalid("a residual model has no heads"));
        }
        let mut widths = self
            .layers
            .iter()
            .map(|layer| layer.width())
            .chain(self.regressor.iter().copied())
            .chain(self.residual_width);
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

    /// Whether it is a residual model, as of `gdm2`, rather than the paper's attention network.
    pub fn is_residual(&self) -> bool {
        self.residual_width.is_some()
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
    /// attention vectors `[head][channel]`. A residual model starts with the input's `weight` and `bias`, and
    /// each of its layers has `message_weight`, `message_bias`, `own_weight`, `own_bias`, `gathered_weight` and
    /// `output_weight`.
    ///
    /// [`Model::new`]: super::Model::new
    pub fn tensors(&self) -> Vec<(String, Vec<usize>)> {
        let mut tensors = Vec::new();
        let mut inputs = self.features.len();
        if let Some(width) = self.residual_width {
            tensors.extend([("input.weight".into(), vec![width, inputs]), ("input.bias".into(), vec![width])]);
            for (index, &LayerShape { channels, .. }) in self.layers.iter().enumerate() {
                let parts = [
                    ("message_weight", vec![channels, width]),
                    ("message_bias", vec![channels]),
                    ("own_weight", vec![width, width]),
                    ("own_bias", vec![width]),
                    ("gathered_weight", vec![width, channels]),
                    ("output_weight", vec![width, width]),
                ];
                tensors.extend(parts.map(|(part, shape)| (format!("residual.{index}.{part}"), shape)));
            }
            inputs = width;
        }
        for (index, layer) in self.layers.iter().enumerate().filter(|_| !self.is_residual()) {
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
        let width = self.residual_width.map(|width| format!("{width}:")).unwrap_or_default();
        formatter.pad(&format!("{width}{}/{}", layers.join("-"), regressor.join("-")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_notation_reads_back() {
        for shape in ["5/20", "40-30-20-10/100-100", "10x10-5x3/50", "32:16-8/32"] {
            assert_eq!(Architecture::new(shape, Feature::PAPER).unwrap().to_string(), shape);
        }
    }

    #[test]
    fn nonsense_is_refused() {
        for shape in ["", "10", "10/", "0/5", "5x0/5", "5x/5", "9999x9999/5", "5/-5", ":5/5", "0:5/5", "8:5x2/5"] {
            assert!(Architecture::new(shape, Feature::PAPER).is_err(), "{shape}");
        }
        assert!(Architecture::new("5/5", &[]).is_err());
        assert!(Architecture::new("5/5", &[Feature::Degree; 2]).is_err());
    }
}
