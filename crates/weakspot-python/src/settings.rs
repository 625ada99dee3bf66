//! The keywords that several functions share, and the settings that they become.

use crate::keywords::Keywords;
use crate::network::frame_of;
use pyo3::prelude::*;
use weakspot::io::ReadOptions;
use weakspot::request::{ParameterSettings, Settings, StakesSettings, parse};
use weakspot_report::Outputs;

impl Keywords<'_> {
    /// The Python package lets through only those of these keywords that the function has.
    pub(crate) fn settings(&self) -> PyResult<Settings> {
        Ok(Settings {
            target: self.parsed("target", parse::share)?,
            target_size: self.whole("target_size")?,
            measure: self.value("measure")?,
            replay: self.value("replay")?.unwrap_or_default(),
            reinsert: self.switch("reinsert")?,
            objective: self.value("objective")?.unwrap_or_default(),
            effort: self.value("effort")?,
            time_limit: self.parsed("time_limit", parse::seconds)?,
            models: self.models("model")?.into_iter().map(|(_, model)| model).collect(),
            seed: self.whole("seed")?.unwrap_or(0),
            prove: self.switch("prove")?,
            parameters: ParameterSettings {
                samples: self.whole("samples")?,
                batch: self.whole("batch")?,
                damping: self.value("damping")?,
                radius: self.whole("radius")?,
                gnd_cost: self.value("gnd_cost")?,
                runs: self.whole("runs")?,
                draws: self.whole("draws")?,
                hub_degree: self.whole("hub_degree")?,
                horizon: self.whole("horizon")?,
                reinforcement: self.value("reinforcement")?,
                pagerank_error: self.value("pagerank_error")?,
                reweighting: self.value("reweighting")?,
                decimation: self.value("decimation")?,
                sigma: self.value("sigma")?,
            },
            stakes: self.stakes()?.unwrap_or_default(),
        })
    }

    /// The stakes, unless none of their keywords was given.
    pub(crate) fn stakes(&self) -> PyResult<Option<StakesSettings>> {
        let remove = self.value("remove")?;
        let stakes = StakesSettings {
            cost: self.source("cost")?,
            weight: self.source("weight")?,
            protect: self.source("protect")?,
            budget: self.parsed("budget", parse::amount)?,
            remove: remove.unwrap_or_default(),
            supply: self.source("supply")?,
            demand: self.source("demand")?,
            capacity: self.source("capacity")?,
        };
        Ok((remove.is_some() || !stakes.are_default()).then_some(stakes))
    }

    pub(crate) fn read_options(&self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::default();
        options.format = self.parsed("format", parse::format)?;
        options.source_column = self.value("source_column")?;
        options.target_column = self.value("target_column")?;
        options.header = self.optional_switch("header")?;
        options.separator = self.parsed("separator", parse::separator)?;
        options.comments = self.value::<String>("comments")?.as_deref().map(parse::comment_marks);
        options.encoding = self.value("encoding")?;
        options.sheet = self.value("sheet")?;
        options.two_mode = self.switch("two_mode")?;
        options.node_table = self.path("node_table")?;
        options.node_frame = self.take("node_frame")?.map(|table| table.extract()).transpose()?.as_ref().map(frame_of);
        options.node_label = self.value("node_label")?;
        Ok(options)
    }

    /// A report shows `command_line` as the way to repeat the run.
    pub(crate) fn outputs(&self, command_line: Vec<String>) -> PyResult<Outputs> {
        Ok(Outputs {
            output: self.path("output")?,
            report: self.path("report")?,
            plot: self.path("plot")?,
            certificate: self.path("certificate")?,
            command_line,
        })
    }
}
