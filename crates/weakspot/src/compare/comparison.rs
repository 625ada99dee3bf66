//! One row for each network and method: means, spreads and ratios.

use super::contender::Contender;
use super::study::{Finished, Study};
use super::trial::Measures;
use crate::chart::Point;
use crate::result::{FORMAT_VERSION, Terms};
use serde::Serialize;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use weakspot::{Objective, Replay};

/// A quantity that is compared.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Metric {
    Auc,
    Removals,
    SlccPeak,
    Robustness,
    Seconds,
    Cost,
    FinalLcc,
}

impl Metric {
    pub(super) const ALL: [Self; 7] =
        [Self::Auc, Self::Removals, Self::SlccPeak, Self::Robustness, Self::Seconds, Self::Cost, Self::FinalLcc];

    /// Its field name, its heading, and the decimals to show.
    pub(super) fn style(self) -> (&'static str, &'static str, usize) {
        match self {
            Self::Auc => ("auc", "AUC", 3),
            Self::Removals => ("removals", "removals", 0),
            Self::SlccPeak => ("slcc_peak", "SLCC peak", 0),
            Self::Robustness => ("robustness", "R", 4),
            Self::Seconds => ("seconds", "seconds", 3),
            Self::Cost => ("cost", "cost", 1),
            Self::FinalLcc => ("final_lcc", "final LCC", 1),
        }
    }

    fn of(self, measures: &Measures) -> Option<f64> {
        match self {
            Self::Auc => Some(measures.auc),
            Self::Removals => Some(measures.removals as f64),
            Self::SlccPeak => Some(measures.slcc_peak.into()),
            Self::Robustness => measures.robustness,
            Self::Seconds => Some(measures.seconds),
            Self::Cost => measures.cost,
            Self::FinalLcc => measures.final_lcc,
        }
    }
}

/// One metric over the runs of a row.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Statistic {
    pub(super) mean: f64,
    /// The sample standard deviation; `None` for a single run.
    pub(super) sd: Option<f64>,
    pub(super) min: f64,
    pub(super) max: f64,
    /// The mean over the baseline method's, on the same network.
    pub(super) ratio: Option<f64>,
}

impl Statistic {
    fn of(values: &[f64]) -> Option<Self> {
        let (count, min, max) =
            (values.len() as f64, values.iter().copied().reduce(f64::min)?, values.iter().copied().reduce(f64::max)?);
        let mean = values.iter().sum::<f64>() / count;
        let sd = (count > 1.0)
            .then(|| (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0)).sqrt());
        Some(Self { mean, sd, min, max, ratio: None })
    }
}

#[derive(Serialize)]
pub(super) struct Row<'a> {
    pub(super) network: String,
    pub(super) file: String,
    pub(super) nodes: Option<usize>,
    pub(super) edges: Option<usize>,
    pub(super) method: String,
    pub(super) replay: Replay,
    pub(super) reinsert: bool,
    /// Whether the runs are on rewirings of the network rather than on itself.
    pub(super) rewired: bool,
    /// Why the first run that failed did. The statistics cover the others.
    pub(super) error: Option<&'a str>,
    auc: Option<Statistic>,
    removals: Option<Statistic>,
    slcc_peak: Option<Statistic>,
    robustness: Option<Statistic>,
    seconds: Option<Statistic>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Statistic>,
    #[serde(skip_serializing_if = "Option::is_none")]
    final_lcc: Option<Statistic>,
    pub(super) runs: Vec<Run<'a>>,
}

#[derive(Serialize)]
pub(super) struct Run<'a> {
    seed: u64,
    version: &'a str,
    #[serde(flatten)]
    measures: &'a Measures,
    #[serde(skip)]
    curve: &'a [Point],
}

impl Row<'_> {
    /// What a table calls its network.
    pub(super) fn heading(&self) -> String {
        format!("{}{}", self.network, if self.rewired { " (rewired)" } else { "" })
    }

    pub(super) fn curves(&self) -> impl Iterator<Item = &[Point]> {
        self.runs.iter().map(|run| run.curve)
    }

    pub(super) fn statistic(&self, metric: Metric) -> Option<Statistic> {
        [self.auc, self.removals, self.slcc_peak, self.robustness, self.seconds, self.cost, self.final_lcc]
            [metric as usize]
    }
}

#[derive(Serialize)]
pub(super) struct Comparison<'a> {
    format_version: u32,
    objective: Objective,
    #[serde(skip)]
    pub(super) terms: Terms,
    /// What makes one method the best.
    #[serde(skip)]
    pub(super) deciding: Metric,
    pub(super) methods: Vec<String>,
    pub(super) relative_to: Option<String>,
    /// By network, then method, then the network itself before its rewirings.
    pub(super) results: Vec<Row<'a>>,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(study: &Study, finished: &'a [Finished], baseline: Option<&Contender>) -> Self {
        let same_row = |a: &Finished, b: &Finished| {
            (a.trial.file, a.trial.entry, a.trial.is_rewired) == (b.trial.file, b.trial.entry, b.trial.is_rewired)
        };
        let groups: Vec<&[Finished]> = finished.chunk_by(same_row).collect();
        let names = short_names(study);
        let statistic = |group: &[Finished], metric: Metric| {
            Statistic::of(
                &group.iter().filter_map(|run| metric.of(&run.outcome.as_ref().ok()?.measures)).collect::<Vec<_>>(),
            )
        };
        let row = |group: &'a [Finished], on_this_network: &[&[Finished]]| {
            let Finished { trial, size, .. } = group[0];
            let is_baseline = |other: &&&[Finished]| {
                Some(&study.entries[other[0].trial.entry]) == baseline && other[0].trial.is_rewired == trial.is_rewired
            };
            let base = on_this_network.iter().find(is_baseline);
            let [auc, removals, slcc_peak, robustness, seconds, cost, final_lcc] = Metric::ALL.map(|metric| {
                let own = statistic(group, metric)?;
                let base = base.and_then(|base| statistic(base, metric)).filter(|base| base.mean > 0.0);
                Some(Statistic { ratio: base.map(|base| own.mean / base.mean), ..own })
            });
            let entry = &study.entries[trial.entry];
            let options = entry.options(study.options);
            Row {
                network: names[trial.file].clone(),
                file: study.files[trial.file].display().to_string(),
                nodes: size.map(|size| size.0),
                edges: size.map(|size| size.1),
                method: entry.to_string(),
                replay: options.replay,
                reinsert: options.reinsert,
                rewired: trial.is_rewired,
                error: group.iter().find_map(|run| run.outcome.as_ref().err()).map(String::as_str),
                auc,
                removals,
                slcc_peak,
                robustness,
                seconds,
                cost,
                final_lcc,
                runs: group
                    .iter()
                    .filter_map(|finished| Some((finished.seed, finished.outcome.as_ref().ok()?)))
                    .map(|(seed, run)| Run { seed, version: &run.version, measures: &run.measures, curve: &run.curve })
                    .collect(),
            }
        };
        let networks = groups.chunk_by(|a, b| a[0].trial.file == b[0].trial.file);
        Self {
            format_version: FORMAT_VERSION,
            objective: study.options.objective,
            terms: study.stakes.terms(),
            deciding: match study.options.objective {
                _ if study.stakes.budget.is_some() => Metric::FinalLcc,
                Objective::Removals if study.stakes.terms().has_costs => Metric::Cost,
                Objective::Removals => Metric::Removals,
                _ => Metric::Auc,
            },
            methods: study.entries.iter().map(Contender::to_string).collect(),
            relative_to: baseline.map(|entry| entry.to_string()),
            results: networks.flat_map(|network| network.iter().map(|group| row(group, network))).collect(),
        }
    }
}

/// Each file's name without its endings, unless another would have the same, or a host chose the name.
fn short_names(study: &Study) -> Vec<String> {
    let stem = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Path::new([".gz", ".bz2", ".xz", ".zst"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name))
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    let mut uses = HashMap::<String, usize>::new();
    study.files.iter().for_each(|path| *uses.entry(stem(path)).or_default() += 1);
    let name = |path: &PathBuf| {
        let is_file = study.console.host().is_none() || path.exists();
        Some(stem(path)).filter(|name| is_file && uses[name] == 1).unwrap_or_else(|| path.display().to_string())
    };
    study.files.iter().map(name).collect()
}
