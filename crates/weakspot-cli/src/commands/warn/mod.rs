//! `weakspot warn`.

mod feed;
mod log;
mod pictures;
mod summary;
mod watch;

pub use watch::Watch;

use crate::console::Console;
use crate::flags::{Entry, NetworkArgs, PictureArgs, RunArgs, StakesArgs, caution, one_of, share};
use crate::output::{Export, print, write_json};
use anyhow::{Result, ensure};
use feed::Feed;
use log::{Log, Step, Style};
use pictures::Pictures;
use std::borrow::Borrow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use summary::Summary;
use weakspot::io::Network;
use weakspot::warning::{Event, Monitor, MonitorOptions};
use weakspot::{Graph, Method, Options, Removal, Stakes, Target};

/// The status when the last reading is an alert.
const ALERT: u8 = 4;

#[derive(clap::Args)]
#[command(after_help = "The exit status is 4 if an alert stands at the end, and 0 if none does.")]
pub(crate) struct Warn {
    #[command(flatten)]
    network: NetworkArgs,
    #[command(flatten)]
    events: EventArgs,
    /// The network has collapsed when its largest component holds at most this share of the nodes
    #[arg(long, value_name = "FRACTION", default_value_t = 0.5, value_parser = share, allow_negative_numbers = true)]
    collapse: f64,
    /// Alert when Omega reaches this
    #[arg(long, alias = "threshold", value_name = "X", default_value_t = MonitorOptions::default().omega_threshold, allow_negative_numbers = true)]
    omega_threshold: f64,
    /// The built-in model behind Omega; gdm2 misses fewer collapses, and gives more false alarms [default: gdm]
    #[arg(long, value_name = "METHOD", conflicts_with = "model", value_parser = one_of(&[Method::Gdm, Method::Gdm2], Method::name))]
    omega_method: Option<Method>,
    /// Alert when this many further failures would do [default: half the intact network's margin]
    #[arg(long, value_name = "K", conflicts_with = "no_margin")]
    margin_threshold: Option<usize>,
    /// Give Omega alone, for very long sequences
    #[arg(long)]
    no_margin: bool,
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
    /// The failures: a label on each line, or "repair LABEL"; - follows standard input as it arrives
    #[arg(long, value_name = "FILE")]
    removed: Option<PathBuf>,
    /// Simulate the failures by this method; add +r for reinsertion
    #[arg(long, value_name = "METHOD")]
    attack: Option<Entry>,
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

/// A sequence that has been followed.
struct Watched<'a, G> {
    network: &'a Network,
    monitor: &'a Monitor<G>,
    stakes: &'a Stakes,
    steps: &'a [Step<'a>],
    skipped: usize,
}

impl<'a, G: Borrow<Graph>> Watched<'a, G> {
    fn summary(&self) -> Summary<'a> {
        Summary::new(self.network, self.monitor, self.skipped)
    }
}

fn start<G: Borrow<Graph>>(graph: G, options: &MonitorOptions, console: &dyn Console) -> Result<Monitor<G>> {
    let monitor = Monitor::new(graph, options, console)?;
    if options.margin && monitor.reading().critical.is_none() {
        console.note("protection keeps the network above the collapse level, so there is no margin");
    }
    Ok(monitor)
}

impl Warn {
    pub(super) fn run(&self, console: &dyn Console) -> Result<u8> {
        let (network, options, watching) = self.prepare(console)?;
        let mut feed = match (&self.events.removed, self.events.attack) {
            (Some(path), _) => Feed::open(path, &network.labels)?,
            (None, attack) => {
                Feed::of(self.simulate(&network, attack.expect("clap requires one"), &options, console)?)
            }
        };
        let mut monitor = start(&network.graph, &watching, console)?;
        console.catch_interrupts();

        let style = match self.output {
            WarnOutput { summary: true, .. } => Style::Silent,
            WarnOutput { json: true, .. } => Style::Json,
            _ => Style::Columns,
        };
        let keeps_steps = self.output.output.is_some() || self.pictures.are_wanted();
        let mut log = Log::new(&network, monitor.outcome(), style, keeps_steps, console);
        let followed = self.follow(&mut feed, &mut monitor, &mut log, console);
        console.clear();

        let steps = log.kept.as_deref().unwrap_or_default();
        let watched =
            Watched { network: &network, monitor: &monitor, stakes: &options.stakes, steps, skipped: log.skipped };
        self.save(&watched, console).and(followed)?;
        let summary = watched.summary();
        match (self.output.json, self.output.summary) {
            (true, true) => print(|out| write_json(out, &summary))?,
            (true, false) => summary.sentences().iter().for_each(|sentence| console.note(sentence)),
            (false, alone) => print(|out| summary.write(out, !alone))?,
        }
        Ok(if monitor.reading().is_alert() { ALERT } else { 0 })
    }

    /// The network, and the options of the attack and of the monitor.
    fn prepare(&self, console: &dyn Console) -> Result<(Arc<Network>, Options, MonitorOptions)> {
        let (mut options, mut watching) = self.options(console)?;
        let network = self.network.read(console)?;
        options.stakes = self.stakes.read(&network, console)?;
        watching.stakes = options.stakes.clone();
        Ok((network, options, watching))
    }

    fn save(&self, watched: &Watched<impl Borrow<Graph>>, console: &dyn Console) -> Result<()> {
        let (&Watched { network, monitor, stakes, steps, .. }, summary) = (watched, watched.summary());
        self.output.output.iter().for_each(|path| console.note_misleading_name(path, "CSV", &["csv", "json"]));
        let saved = self.output.output.as_deref().map_or(Ok(()), |path| summary.with_readings(steps).save(path));
        let pictures = Pictures { network, outcome: monitor.outcome(), stakes, steps };
        let report = || pictures.report(&self.network.file, summary.sentences(), self.run.seed);
        saved.and(self.pictures.save(|| (pictures.charts(), 1), report, console))
    }

    fn inputs(&self) -> Vec<&Path> {
        let lists = self.events.removed.as_deref().into_iter().chain(self.stakes.values.inputs());
        self.network.inputs().into_iter().chain(lists).collect()
    }

    fn check_destinations(&self) -> Result<()> {
        self.pictures.check(self.output.output.as_deref(), &self.inputs())
    }

    /// Refuses whatever can be refused before reading.
    fn options(&self, console: &dyn Console) -> Result<(Options, MonitorOptions)> {
        self.check_destinations()?;
        let from_input = self.inputs().iter().filter(|&&path| path == Path::new("-")).count();
        ensure!(from_input < 2, "the network and the failures cannot both be standard input");
        ensure!(self.stakes.remove == Removal::Nodes, "warn follows failures of nodes, not of edges");
        if self.stakes.values.inputs().next().is_some() {
            console.note("Omega knows nothing of costs, weights or protection; the margin and the collapse level do");
        }

        let methods: Vec<Method> = self.events.attack.iter().map(|entry| entry.method).chain([Method::Auto]).collect();
        let options = self.run.options(&methods, &self.stakes, console)?;
        if self.events.attack.is_none()
            && ((options.target != Target::default() && self.stakes.budget.is_none()) || options.reinsert)
        {
            console.note("--target and --reinsert apply to --attack only; the level watched is --collapse");
        }
        let mut watching = MonitorOptions::default();
        (watching.collapse, watching.margin) = (Target::Fraction(self.collapse), !self.no_margin);
        (watching.omega_threshold, watching.margin_threshold) = (self.omega_threshold, self.margin_threshold);
        (watching.effort, watching.seed, watching.models) = (options.effort, options.seed, options.models.clone());
        watching.models.extend((self.omega_method == Some(Method::Gdm2)).then(|| weakspot::gat::gdm2().clone()));
        watching.check()?;
        Ok((options, watching))
    }

    /// The removals of `dismantle` with the same options, carried on to the collapse level if that is lower.
    fn simulate(
        &self,
        network: &Network,
        attack: Entry,
        shared: &Options,
        console: &dyn Console,
    ) -> Result<Vec<Event>> {
        let (mut options, nodes) = (attack.options(shared), network.graph.num_nodes());
        let total = options.stakes.weights.as_ref().map_or(nodes as f64, |weights| weights.iter().sum());
        let share = match options.target {
            Target::Fraction(share) => share,
            size => size.size(nodes)? as f64 / total,
        };
        if self.collapse < share {
            options.target = Target::Fraction(self.collapse);
        }
        caution(&network.graph, &options, console);
        let removals = weakspot::dismantle(&network.graph, &options, console)?.curve.removals;
        Ok(removals.into_iter().map(Event::Fail).collect())
    }

    fn follow(
        &self,
        feed: &mut Feed,
        monitor: &mut Monitor<&Graph>,
        log: &mut Log,
        console: &dyn Console,
    ) -> Result<()> {
        let is_over = |is_alert: bool| console.is_cancelled() || (self.stop_on_alert && is_alert);
        log.record(monitor.reading())?;
        log.flush()?;
        while !is_over(monitor.reading().is_alert()) {
            let Some(batch) = feed.next_batch(console)? else { break };
            batch.faults.iter().for_each(|(line, fault)| log.skip(&feed.place(*line), fault));
            let mut written = Ok(());
            monitor.apply_all(&batch.events, console, |position, reading| match reading {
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
        Ok(())
    }
}
