//! `weakspot compare`.

mod contender;
mod journal;
mod key;
mod legacy;
mod pictures;
mod study;
mod summary;
mod tables;
mod trial;

pub(crate) use trial::Task;

use crate::console::{Console, Form};
use crate::flags::{PictureArgs, ReadArgs, RunArgs, StakesArgs, seconds};
use crate::output::{check_destinations, has_extension, save_text, write_json};
use anyhow::{Result, ensure};
use clap::builder::RangedU64ValueParser;
use contender::Contender;
use journal::Journal;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;
use study::Study;
use summary::{Comparison, Metric};
use weakspot::Removal;

/// The status when there are results, but some runs failed.
const PARTLY_FAILED: u8 = 3;

#[derive(clap::Args)]
#[command(after_help = "If some runs fail or time out, the others are still reported, and the exit status is 3.")]
pub(crate) struct Compare {
    /// The networks
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The methods; add +r for reinsertion, and @plain or @lcc for a rule of its own
    #[arg(
        long,
        short,
        alias = "method",
        value_name = "A,B",
        value_delimiter = ',',
        default_value = "auto,gdm,corehd,gnd,ci,adaptive-degree,degree,random",
        default_values_if("remove", "edges", ["auto", "betweenness", "random"])
    )]
    methods: Vec<Contender>,
    /// Show each figure over that of this method
    #[arg(long, value_name = "METHOD")]
    relative_to: Option<Contender>,
    /// Runs of each random method, with seeds counting up from --seed
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = RangedU64ValueParser::<usize>::new().range(1..=1_000_000))]
    repeats: usize,
    /// Also run on this many degree-preserving rewirings of each network
    #[arg(long, value_name = "K", default_value_t = 0, value_parser = RangedU64ValueParser::<usize>::new().range(0..=1_000_000))]
    rewirings: usize,
    /// Also measure Schneider's R, by a second run that removes every node
    #[arg(long, alias = "schneider")]
    robustness: bool,
    /// Give up on a run after this many seconds
    #[arg(long, value_name = "S", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Runs at once; 1 gives each run every thread [default: one a thread]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    jobs: Option<usize>,
    #[command(flatten)]
    reading: ReadArgs,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    stakes: StakesArgs,
    #[command(flatten)]
    output: CompareOutput,
    #[command(flatten)]
    pictures: PictureArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct CompareOutput {
    /// Print JSON, with every run
    #[arg(long, group = "style")]
    json: bool,
    /// Print CSV
    #[arg(long, group = "style")]
    csv: bool,
    /// Print a LaTeX table
    #[arg(long, group = "style")]
    latex: bool,
    /// In a table, show only this, with a column for each method
    #[arg(long)]
    metric: Option<Metric>,
    /// Also save the results: JSON for .json, LaTeX for .tex, otherwise CSV. The same command resumes after a kill
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Keep each finished run here, and reuse those already in it [default: beside --output, until done]
    #[arg(long, value_name = "FILE", alias = "resume")]
    journal: Option<PathBuf>,
}

impl Compare {
    pub(super) fn run(&self, console: &dyn Console) -> Result<u8> {
        let (files, entries) =
            (distinct(self.files.iter().cloned()), distinct(self.methods.iter().chain(&self.relative_to).cloned()));
        let inputs: Vec<_> = files
            .iter()
            .chain(&self.reading.node_table)
            .map(PathBuf::as_path)
            .chain(self.stakes.values.inputs())
            .collect();
        check_destinations([self.output.output.as_deref(), self.output.journal.as_deref()], &inputs)?;
        self.pictures.check(self.output.output.as_deref(), &inputs)?;
        let options =
            self.run.options(&distinct(entries.iter().filter_map(Contender::method)), &self.stakes, console)?;
        let names_edges = self.stakes.remove == Removal::Edges && self.stakes.values.names_removals();
        ensure!(self.rewirings == 0 || !names_edges, "a rewiring has other edges, so none can be priced or protected");
        let journal_path = self.output.journal_path();
        let study = Study {
            files: &files,
            stakes: &self.stakes,
            reading: &self.reading,
            entries: &entries,
            options: &options,
            repeats: self.repeats,
            rewirings: self.rewirings,
            with_robustness: self.robustness || self.output.metric == Some(Metric::Robustness),
            needs_curves: self.pictures.are_wanted() || console.host().is_some(),
            timeout: self.timeout,
            jobs: self.jobs,
            journal: journal_path.as_deref().map(Journal::open).transpose()?,
            console,
        };
        let finished = study.run()?;
        console.clear();
        study::journal_notes(&finished).for_each(|note| console.note(&note));

        let comparison = Comparison::new(&study, &finished, self.relative_to.as_ref());
        let failure = |row: &summary::Row| {
            row.error.map(|cause| {
                if row.nodes.is_some() {
                    format!("{} on {}: {cause}", row.method, row.network)
                } else {
                    cause.to_owned()
                }
            })
        };
        let failures = distinct(comparison.results.iter().filter_map(failure));
        failures.iter().for_each(|failure| console.error(failure));
        if finished.iter().all(|run| run.outcome.is_err()) {
            return Ok(1);
        }
        let delivered = self.output.deliver(&comparison, console);
        let settings = vec![
            ("Objective", options.objective.to_string()),
            ("Replay", options.replay.to_string()),
            ("Effort", options.effort.to_string()),
            ("Seed", options.seed.to_string()),
        ];
        self.pictures
            .save(|| comparison.charts(), || comparison.report(settings, failures.clone()), console)
            .and(delivered)?;
        if !failures.is_empty() {
            return Ok(PARTLY_FAILED);
        }
        drop(study);
        if let Some(path) = journal_path.filter(|_| self.output.journal.is_none()) {
            // A journal left behind would only be reused.
            let _ = std::fs::remove_file(path);
        }
        Ok(0)
    }
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut kept, item| {
        if !kept.contains(&item) {
            kept.push(item);
        }
        kept
    })
}

impl CompareOutput {
    fn journal_path(&self) -> Option<PathBuf> {
        let is_file = |path: &&PathBuf| path.is_file() || !path.exists();
        self.journal
            .clone()
            .or_else(|| self.output.as_ref().filter(is_file).map(|path| path.with_added_extension("journal")))
    }

    fn deliver(&self, comparison: &Comparison, console: &dyn Console) -> Result<()> {
        let write = |form, out: &mut dyn Write| -> io::Result<()> {
            match form {
                Form::Summary => comparison.write_terminal(out, self.metric),
                Form::Latex => comparison.write_latex(out, self.metric),
                Form::Csv => comparison.write_csv(out),
                Form::Json => write_json(out, comparison),
            }
        };
        let saved = self.output.as_deref().map_or(Ok(()), |path| {
            console.note_misleading_name(path, "CSV", &["csv", "json"]);
            let form = match path {
                _ if has_extension(path, "json") => Form::Json,
                _ if has_extension(path, "tex") => Form::Latex,
                _ => Form::Csv,
            };
            save_text(path, |out| write(form, out))
        });
        let form = match self {
            Self { json: true, .. } => Form::Json,
            Self { csv: true, .. } => Form::Csv,
            Self { latex: true, .. } => Form::Latex,
            _ => Form::Summary,
        };
        saved.map_err(Into::into).and(console.present(form, &write))
    }
}
