//! A monitor that a host feeds one call at a time, in place of a stream.

use super::log::Step;
use super::{Warn, Watched};
use crate::commands::{Cli, Command};
use crate::console::{Answer, Host, Recorder};
use crate::output::write_json;
use anyhow::{Result, anyhow, bail};
use std::borrow::Borrow;
use std::ffi::OsString;
use std::sync::Arc;
use weakspot::io::Network;
use weakspot::warning::{Event, Monitor, Reading};
use weakspot::{Graph, Progress, Stakes};

struct GraphOf(Arc<Network>);

impl Borrow<Graph> for GraphOf {
    fn borrow(&self) -> &Graph {
        &self.0.graph
    }
}

/// `warn`, kept open.
pub struct Watch {
    network: Arc<Network>,
    stakes: Stakes,
    threads: Option<u16>,
    monitor: Monitor<GraphOf>,
    readings: Vec<Reading>,
}

fn parse(arguments: &[OsString]) -> Result<(Warn, Option<u16>)> {
    let Cli { command: Command::Warn(warn), threads, .. } = Cli::read(arguments)? else { bail!("not a warn command") };
    Ok((warn, threads))
}

impl Watch {
    /// Takes the reading of step 0. The `arguments` are those of `warn`; the events that they name are not read.
    pub fn open(arguments: &[OsString], host: &dyn Host) -> Result<(Answer, Self)> {
        let (warn, threads) = parse(arguments)?;
        Recorder::record(host, &[], |console| {
            Cli::pool(threads)?.install(|| {
                let (network, options, watching) = warn.prepare(console)?;
                let monitor = super::start(GraphOf(network.clone()), &watching, console)?;
                Ok(Self {
                    network,
                    stakes: options.stakes,
                    threads,
                    readings: vec![monitor.reading().clone()],
                    monitor,
                })
            })
        })
    }

    /// Applies `events` until one is refused, the host cancels, or with `stop_on_alert` an alert stands.
    pub fn apply(&mut self, events: &[Event], stop_on_alert: bool, host: &dyn Host) -> Result<()> {
        let mut refusal = None;
        if stop_on_alert && self.monitor.reading().is_alert() {
            return Ok(());
        }
        Cli::pool(self.threads)?.install(|| {
            self.monitor.apply_all(events, host, |position, reading| match reading {
                Ok(reading) => {
                    self.readings.push(reading.clone());
                    let goes_on = Progress::new("steps", position + 1, events.len()).report(host).is_ok();
                    goes_on && !(stop_on_alert && reading.is_alert())
                }
                Err(cause) => {
                    refusal = Some(anyhow!("{:?}: {cause}", self.network.labels.get(events[position].node())));
                    false
                }
            });
        });
        refusal.map_or(Ok(()), Err)
    }

    fn steps(&self, first: usize) -> Vec<Step<'_>> {
        self.readings.iter().skip(first).map(|reading| Step::new(&self.network, reading)).collect()
    }

    /// The readings from step `first` on, as a JSON list.
    pub fn readings(&self, first: usize) -> Result<String> {
        Ok(serde_json::to_string(&self.steps(first))?)
    }

    /// The whole sequence so far, saved as the `arguments` of `warn` ask.
    pub fn answer(&self, arguments: &[OsString], shown: &[String], host: &dyn Host) -> Result<Answer> {
        let ((warn, _), steps) = (parse(arguments)?, self.steps(0));
        let watched =
            Watched { network: &self.network, monitor: &self.monitor, stakes: &self.stakes, steps: &steps, skipped: 0 };
        let recorded = Recorder::record(host, shown, |console| {
            warn.check_destinations()?;
            Cli::pool(self.threads)?.install(|| warn.save(&watched, console))?;
            let summary = watched.summary().with_readings(&steps);
            console.present_either(true, &|out| write_json(out, &summary), &|out| summary.write(out, false))
        });
        Ok(recorded?.0)
    }
}
