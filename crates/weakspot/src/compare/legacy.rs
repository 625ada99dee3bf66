//! The text that weakspot 0.1.0 hashed for a journal's keys, so that its journals still resume.
//!
//! That text was the `Debug` form of its types. It is written out here, and must never change.

use crate::gat::Model;
use crate::{Cost, Options, Parameters, Stakes, Target};

/// The release that wrote such keys. Its runs record no version.
pub(super) const VERSION: &str = "0.1.0";

/// The settings that it had.
#[rustfmt::skip]
pub(super) const SETTINGS: &[&str] = &[
    "remove", "cost", "weight", "protect", "budget", "target", "target-size", "replay", "objective", "reinsert", "model",
    "samples", "batch", "damping", "radius", "gnd-cost", "runs", "draws", "hub-degree", "horizon", "reinforcement",
    "effort", "time-limit", "start",
];

/// The enum variant that a choice was called by: `AdaptiveDegree` for `adaptive-degree`.
fn variant(name: &str) -> String {
    let words = match name {
        "pagerank" => "page-rank",
        "kcore" => "k-core",
        "ci" => "collective-influence",
        "corehd" => "core-hd",
        "egnd" => "ensemble-gnd",
        "ei" => "explosive-immunization",
        "ei2" => "explosive-immunization2",
        _ => name,
    };
    words.split('-').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

pub(super) fn stakes_text(stakes: &Stakes) -> String {
    let Stakes { remove, cost, weights, protected, budget, .. } = stakes;
    let cost = match cost {
        Cost::Unit => "Unit".into(),
        Cost::Given(costs) => format!("Given({costs:?})"),
        Cost::Degree => "Degree".into(),
    };
    let remove = variant(remove.name());
    format!(
        "Stakes {{ remove: {remove}, cost: {cost}, weights: {weights:?}, protected: {protected:?}, budget: {budget:?} }}"
    )
}

/// The text had no stakes, and a seed of 0. `weights` gives a model's tensors.
pub(super) fn options_text(options: &Options, weights: fn(&Model) -> Vec<Vec<f32>>) -> String {
    let Options { reinsert, time_limit, start, .. } = options;
    let [method, replay, objective, effort] =
        [options.method.name(), options.replay.name(), options.objective.name(), options.effort.name()].map(variant);
    let target = match options.target {
        Target::Fraction(share) => format!("Fraction({share:?})"),
        Target::Size(size) => format!("Size({size})"),
    };
    let models = list(options.models.iter().map(|model| model_text(model, &weights(model))));
    let parameters = parameters_text(&options.parameters);
    format!(
        "Options {{ method: {method}, target: {target}, replay: {replay}, objective: {objective}, \
         reinsert: {reinsert}, seed: 0, models: {models}, parameters: {parameters}, effort: {effort}, \
         time_limit: {time_limit:?}, start: {start:?} }}"
    )
}

fn parameters_text(parameters: &Parameters) -> String {
    let Parameters {
        samples, batch, damping, radius, gnd_cost, runs, draws, hub_degree, horizon, reinforcement, ..
    } = parameters;
    let gnd_cost = variant(gnd_cost.name());
    format!(
        "Parameters {{ samples: {samples:?}, batch: {batch}, damping: {damping:?}, radius: {radius}, \
         gnd_cost: {gnd_cost}, runs: {runs:?}, draws: {draws}, hub_degree: {hub_degree}, horizon: {horizon}, \
         reinforcement: {reinforcement:?} }}"
    )
}

fn model_text(model: &Model, weights: &[Vec<f32>]) -> String {
    let (name, architecture, provenance) = (model.name(), model.architecture(), model.provenance());
    let features = list(architecture.features().iter().map(|feature| variant(feature.name())));
    let layers = architecture.layers().iter();
    let layers =
        list(layers.map(|layer| format!("LayerShape {{ channels: {}, heads: {} }}", layer.channels, layer.heads)));
    // The notation is `width:layers/regressor`, and only a residual model has the width.
    let shape = architecture.to_string();
    let regressor = list(shape.rsplit('/').take(1).flat_map(|widths| widths.split('-')).map(String::from));
    let width = shape.split_once(':').map(|(width, _)| format!(", residual_width: {width}")).unwrap_or_default();
    format!(
        "Model {{ name: {name:?}, architecture: Architecture {{ features: {features}, layers: {layers}, \
         regressor: {regressor}{width} }}, weights: {weights:?}, provenance: {provenance:?} }}"
    )
}
