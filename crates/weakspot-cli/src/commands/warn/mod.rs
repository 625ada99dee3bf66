//! `weakspot warn`.

mod feed;
mod log;

use crate::flags::{NetworkArgs, PictureArgs, RunArgs, StakesArgs, one_of, output_path};
use crate::terminal::{Terminal, print, usage};
use anyhow::Result;
use feed::Feed;
use log::{Log, Style};
use std::path::{Path, PathBuf};
use weakspot::compare::MethodSpec;
use weakspot::request::parse::share;
use weakspot::request::{FrontEnd, Settings, SharedGraph, WarnRequest};
use weakspot::warning::{Monitor, MonitorOptions};
use weakspot::{Method, Observer};
use weakspot_report::Outputs;
use weakspot_report::views::WarningView;

/// The status when the last reading is an alert.
const ALERT: u8 = 4;

/// The status when a stream was left unread because standard output was closed. A shell gives it for `SIGPIPE`.
const CLOSED_PIPE: u8 = 141;

/// Elsewhere a budget limits the attack.
const BUDGET_HELP: &str =
    "Alert when further failures of this cost, or this many, would do; it does not limit --attack";

#[derive(clap::Args)]
#[command(after_help = "The exit status is 4 if an alert stands at the end, and 0 if none does.")]
#[command(mut_arg("budget", |budget| budget.help(BUDGET_HELP)))]
pub(crate) struct Warn {
    #[command(flatten)]
    network: NetworkArgs,
    #[command(flatten)]
    events: EventArgs,
    /// The network has collapsed when its largest component holds at most this share of the nodes, or this share of
    /// all pairs is connected, or this share of the demand is still served
    #[arg(long, value_name = "FRACTION", default_value_t = 0.5, value_parser = share, allow_negative_numbers = true)]
    collapse: f64,
    /// Alert when Omega reaches this
    #[arg(long, alias = "threshold", value_name = "X", default_value_t = MonitorOptions::default().omega_threshold, allow_negative_numbers = true)]
    omega_threshold: f64,
    /// The built-in model behind Omega; gdm2 misses fewer collapses, and gives more false alarms [default: gdm]
    #[arg(long, value_name = "METHOD", conflicts_with = "model", value_parser = one_of(WarnRequest::OMEGA_METHODS, Method::name))]
    omega_method: Option<Method>,
    /// Alert when this many further failures would do [default: half the intact network's margin]
    #[arg(long, value_name = "K", conflicts_with = "no_margin")]
    margin_threshold: Option<usize>,
    /// Give Omega alone, for very long sequences
    #[arg(long)]
    no_margin: bool,
    /// Also prove at each step how many further failures are safe, whichever they are
    #[arg(long)]
    prove: bool,
    /// Stop at the first alert
    #[arg(long)]
    stop_on_alert: bool,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    stakes: StakesArgs,
    #[command(flatten)]
    output: WarnOutput,
    #[command(flatten)]
    pictures: PictureArgs,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct EventArgs {
    /// The failures: a label or a link's id on each line, or "repair LABEL"; - follows standard input as it arrives
    #[arg(long, value_name = "FILE")]
    removed: Option<PathBuf>,
    /// Simulate the failures by this method; add +r for reinsertion
    #[arg(long, value_name = "METHOD")]
    attack: Option<MethodSpec>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct WarnOutput {
    /// Print JSON, one object for each step
    #[arg(long)]
    json: bool,
    /// Print only the summary of the whole sequence
    #[arg(long)]
    summary: bool,
    /// Also save every step: with the summary as JSON if the name ends in .json, otherwise as CSV
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Warn {
    pub(super) fn run(&self, terminal: &Terminal) -> Result<u8> {
        let output = output_path(&self.output.output, self.output.json);
        let (request, outputs) = (self.request()?, self.pictures.outputs(output, terminal));
        usage(request.check_ranges())?;
        let inputs: Vec<&Path> = request.inputs().into_iter().chain(self.events.removed.as_deref()).collect();
        outputs.check(&inputs)?;
        let from_standard_input = inputs.iter().filter(|&&path| path == Path::new("-")).count();
        if from_standard_input > 1 {
            return usage(Err("the network and the failures cannot both be standard input"));
        }

        let setup = request.prepare(terminal)?;
        let mut feed = match &self.events.removed {
            Some(path) => Feed::open(path, &setup)?,
            None => Feed::of(setup.simulate(terminal)?),
        };
        let mut monitor = setup.start(terminal)?;
        terminal.catch_interrupts();
        let keeps_readings = outputs.output.is_some() || outputs.has_pictures();
        let style = if outputs.take_standard_output() { Style::Silent } else { self.output.style() };
        let mut log = Log::new(&setup, monitor.outcome(), style, keeps_readings, terminal);
        let followed = self.follow(&mut feed, &mut monitor, &mut log, terminal);
        terminal.clear();
        feed.check_for_any_event()?;

        let (outcome, latest, readings) =
            (monitor.outcome(), monitor.reading(), log.kept.as_deref().unwrap_or_default());
        let view = WarningView { setup: &setup, outcome, latest, readings, skipped: log.skipped };
        let is_abandoned = outputs.save(&view, terminal, || followed)?;
        if !outputs.take_standard_output() && !is_abandoned {
            self.output.summarise(&WarningView { readings: &[], ..view }, &outputs, terminal)?;
        }
        Ok(match (latest.is_alert(), is_abandoned) {
            (true, _) => ALERT,
            (false, true) => CLOSED_PIPE,
            (false, false) => 0,
        })
    }

    fn request(&self) -> Result<WarnRequest> {
        Ok(WarnRequest {
            network: self.network.source(),
            attack: self.events.attack,
            collapse: Some(self.collapse),
            omega_threshold: Some(self.omega_threshold),
            omega_method: self.omega_method,
            margin_threshold: self.margin_threshold,
            no_margin: self.no_margin,
            settings: Settings { prove: self.prove, ..self.run.settings(&self.stakes)? },
        })
    }

    /// Follows the feed to its end, even if standard output is closed, so that the status and the saved files are true.
    /// A stream may never end, so it is abandoned then if there is nothing to save. Returns whether it was.
    fn follow(
        &self,
        feed: &mut Feed,
        monitor: &mut Monitor<SharedGraph>,
        log: &mut Log,
        terminal: &Terminal,
    ) -> Result<bool> {
        let is_over = |is_alert: bool| terminal.is_cancelled() || (self.stop_on_alert && is_alert);
        log.record(monitor.reading())?;
        log.flush()?;
        while !is_over(monitor.reading().is_alert()) {
            if log.is_closed && log.kept.is_none() && feed.is_stream() {
                return Ok(true);
            }
            let Some(batch) = feed.next_batch(terminal)? else { break };
            batch.faults.iter().for_each(|(line, fault)| log.skip(&feed.place(*line), fault));
            let mut written = Ok(());
            monitor.apply_all(&batch.events, terminal, |position, reading| match reading {
                Ok(reading) => {
                    written = log.record(reading);
                    log.show_progress(position + 1, batch.events.len());
                    written.is_ok() && !is_over(reading.is_alert())
                }
                Err(cause) => {
                    log.refuse(&feed.place(batch.lines[position]), batch.events[position], &cause);
                    true
                }
            });
            written.and_then(|()| log.flush())?;
        }
        Ok(false)
    }
}

impl WarnOutput {
    fn style(&self) -> Style {
        match self {
            Self { summary: true, .. } => Style::Silent,
            Self { json: true, .. } => Style::Json,
            _ => Style::Columns,
        }
    }

    fn summarise(&self, view: &WarningView, outputs: &Outputs, terminal: &Terminal) -> Result<()> {
        match self.style() {
            Style::Silent => terminal.show_with(view, self.json, outputs),
            Style::Columns => print(|out| writeln!(out)).and_then(|()| terminal.show_with(view, false, outputs)),
            // Standard output must hold nothing but one object for each step.
            Style::Json => {
                view.sentences().iter().for_each(|sentence| terminal.note(sentence));
                Ok(())
            }
        }
    }
}
