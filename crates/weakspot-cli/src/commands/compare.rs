//! `weakspot compare`.

use crate::flags::{PictureArgs, ReadArgs, RunArgs, StakesArgs, one_of, output_path, within};
use crate::terminal::{Terminal, print};
use anyhow::Result;
use std::path::PathBuf;
use std::time::Duration;
use weakspot::Spelling;
use weakspot::compare::{Entry, MethodSpec, Metric};
use weakspot::request::parse::seconds;
use weakspot::request::{CompareRequest, THREADS};
use weakspot_report::views::ComparisonView;
use weakspot_report::{Export, Outputs, View};

/// The status when there are results, but some runs failed.
const PARTLY_FAILED: u8 = 3;

#[derive(clap::Args)]
#[command(after_help = "If some runs fail or time out, the others are still reported, and the exit status is 3.")]
pub(crate) struct Compare {
    /// The networks
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The methods; add +r for reinsertion, and @plain or @lcc for a rule of its own
    /// [default: auto,gdm,corehd,gnd,ci,adaptive-degree,degree,random, or for edges auto,betweenness,random]
    #[arg(long, short, alias = "method", value_name = "A,B", value_delimiter = ',')]
    methods: Vec<MethodSpec>,
    /// Show each figure over that of this method
    #[arg(long, value_name = "METHOD")]
    relative_to: Option<MethodSpec>,
    /// Runs of each random method, with seeds counting up from --seed [default: 1]
    #[arg(long, value_name = "K", value_parser = within(1..=CompareRequest::MAX_RUNS))]
    repeats: Option<usize>,
    /// Also run on this many degree-preserving rewirings of each network [default: 0]
    #[arg(long, value_name = "K", value_parser = within(0..=CompareRequest::MAX_RUNS))]
    rewirings: Option<usize>,
    /// Also measure Schneider's R, by a second run that removes every node
    #[arg(long, alias = "schneider")]
    robustness: bool,
    /// Give up on a run after this many seconds
    #[arg(long, value_name = "S", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Runs at once; 1 gives each run every thread [default: one a thread]
    #[arg(long, value_name = "N", value_parser = within(THREADS))]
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
    #[arg(long, value_parser = one_of(Metric::ALL, Metric::name))]
    metric: Option<Metric>,
    /// Also save the results: JSON for .json, LaTeX for .tex, otherwise CSV. The same command resumes after a kill
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Keep each finished run here, and reuse those already in it [default: beside --output, until done]
    #[arg(long, value_name = "FILE", alias = "resume")]
    journal: Option<PathBuf>,
}

impl Compare {
    pub(super) fn run(&self, terminal: &Terminal) -> Result<u8> {
        let output = output_path(&self.output.output, self.output.json || self.output.latex);
        let (request, outputs) = (self.request()?, self.pictures.outputs(output, terminal));
        outputs.check_with_journal(request.journal.as_deref(), &request.inputs())?;
        let mut study = request.study(terminal)?;
        study.needs_curves = outputs.has_pictures();
        let comparison = study.run(terminal)?;
        terminal.clear();

        let view = ComparisonView::new(&request, &comparison);
        if view.is_empty() {
            view.tell_caveats(terminal);
            return Ok(1);
        }
        outputs.save(&view, terminal, || {
            if outputs.take_standard_output() { Ok(()) } else { self.output.show(&view, &outputs) }
        })?;
        request.clean_up(&comparison);
        Ok(if view.failures().is_empty() { 0 } else { PARTLY_FAILED })
    }

    fn request(&self) -> Result<CompareRequest> {
        Ok(CompareRequest {
            networks: self.files.iter().map(|file| self.reading.source(file)).collect(),
            methods: self.methods.iter().copied().map(Entry::BuiltIn).collect(),
            relative_to: self.relative_to.map(Entry::BuiltIn),
            repeats: self.repeats,
            rewirings: self.rewirings,
            robustness: self.robustness,
            timeout: self.timeout,
            jobs: self.jobs,
            metric: self.output.metric,
            journal: self.output.journal.clone(),
            output: self.output.output.clone(),
            settings: self.run.settings(&self.stakes)?,
        })
    }
}

impl CompareOutput {
    fn show(&self, view: &ComparisonView, outputs: &Outputs) -> Result<()> {
        print(|out| match self {
            Self { json: true, .. } => view.write_json(out),
            Self { csv: true, .. } => view.write_csv(out),
            Self { latex: true, .. } => view.write_latex(out),
            _ => view.write_text(out, outputs.saved(), Spelling::Flags),
        })
    }
}
