//! Running every trial of a comparison.

use super::journal::{Journal, graph_key, settings_key};
use super::trial::{self, Outcome};
use crate::console::Console;
use crate::entry::Entry;
use crate::stakes::StakesArgs;
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use weakspot::io::ReadOptions;
use weakspot::{Graph, Observer, Options, Progress, Stakes};

pub(super) struct Study<'a> {
    pub(super) files: &'a [PathBuf],
    pub(super) reading: ReadOptions,
    pub(super) stakes: &'a StakesArgs,
    pub(super) entries: &'a [Entry],
    pub(super) options: &'a Options,
    /// Runs of each random method on each network.
    pub(super) repeats: usize,
    pub(super) rewirings: usize,
    pub(super) with_robustness: bool,
    /// A journal's runs without a curve are then run again.
    pub(super) needs_curves: bool,
    pub(super) timeout: Option<Duration>,
    /// Trials at once. They share the threads equally.
    pub(super) jobs: Option<usize>,
}

/// Which run: positions in the files and the entries, then a repeat or a rewiring from 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trial {
    pub(super) file: usize,
    pub(super) entry: usize,
    pub(super) is_rewired: bool,
    pub(super) number: usize,
}

pub(super) struct Finished {
    pub(super) trial: Trial,
    /// The network's nodes and edges, if it could be read.
    pub(super) size: Option<(usize, usize)>,
    pub(super) seed: u64,
    pub(super) outcome: Outcome,
    pub(super) resumed: bool,
}

/// A graph with its stakes and the key of both, or why the file could not be read.
type Loaded = Arc<Result<(Graph, Stakes, String), String>>;

impl Study<'_> {
    /// Every trial's outcome, in the order of [`Trial`]. Only a failure to keep the journal is an error.
    pub(super) fn run(&self, journal: Option<&Journal>, console: &Console) -> Result<Vec<Finished>> {
        let total = self.files.len() * self.trials_on(0).count();
        let threads = rayon::current_num_threads();
        let jobs = self.jobs.unwrap_or(threads).clamp(1, total.max(1));
        let settings: Vec<_> = self
            .entries
            .iter()
            .map(|entry| entry.options(self.options))
            .map(|options| (settings_key(&options), options))
            .collect();
        // A file is read when its first trial is taken, and freed after its last.
        let queue = Mutex::new((0..self.files.len()).flat_map(|file| {
            let loaded = self.load(file, console);
            self.trials_on(file).map(move |trial| (trial, loaded.clone()))
        }));
        let done = AtomicUsize::new(0);
        let work = || {
            // With a pool of its own, a trial's time is not lent to other trials.
            let pool = rayon::ThreadPoolBuilder::new().num_threads((threads / jobs).max(1)).build()?;
            let mut finished = Vec::new();
            while let Some((trial, loaded)) = { queue.lock().ok().and_then(|mut queue| queue.next()) } {
                console.progress(Progress::new("comparing", done.load(Relaxed), total));
                finished.push(pool.install(|| self.finish(trial, &loaded, &settings[trial.entry], journal))?);
                done.fetch_add(1, Relaxed);
            }
            Ok(finished)
        };
        let parts: Result<Vec<Vec<Finished>>> = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
            workers
                .into_iter()
                .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        let mut finished: Vec<Finished> = parts?.into_iter().flatten().collect();
        finished.sort_by_key(|finished| finished.trial);
        Ok(finished)
    }

    fn trials_on(&self, file: usize) -> impl Iterator<Item = Trial> + Send {
        self.entries.iter().enumerate().flat_map(move |(entry, named)| {
            let repeats = if named.method.is_random(&self.options.parameters) { self.repeats } else { 1 };
            let trials =
                move |is_rewired, count| (0..count).map(move |number| Trial { file, entry, is_rewired, number });
            trials(false, repeats).chain(trials(true, self.rewirings))
        })
    }

    fn load(&self, file: usize, console: &Console) -> Loaded {
        let path = &self.files[file];
        let read = || -> Result<_> {
            let network = weakspot::io::read_with(path, &self.reading)?;
            console.notes_on(path, &network.notes);
            let stakes = self.stakes.read(&network, console).with_context(|| path.display().to_string())?;
            let key = graph_key(&network.graph, &stakes);
            Ok((network.graph, stakes, key))
        };
        Arc::new(read().map_err(|error| format!("{error:#}")))
    }

    fn finish(
        &self,
        trial: Trial,
        loaded: &Loaded,
        (settings, options): &(String, Options),
        journal: Option<&Journal>,
    ) -> Result<Finished> {
        let seed = options.seed.wrapping_add(trial.number as u64);
        let (graph, stakes, graph_key) = match &**loaded {
            Ok(loaded) => loaded,
            Err(cause) => return Ok(Finished { trial, size: None, seed, outcome: Err(cause.clone()), resumed: false }),
        };
        let size = Some((graph.num_nodes(), graph.num_edges()));
        let key = format!("{graph_key} {settings} seed={seed} rewired={} r={}", trial.is_rewired, self.with_robustness);
        if let Some(measures) =
            journal.and_then(|journal| journal.find(&key)).filter(|found| !self.needs_curves || !found.curve.is_empty())
        {
            return Ok(Finished { trial, size, seed, outcome: Ok(measures), resumed: true });
        }
        let mut options = options.clone();
        (options.seed, options.stakes) = (seed, stakes.clone());
        let rewired = trial.is_rewired.then(|| weakspot::generate::rewired(graph, seed));
        let outcome = trial::run(rewired.as_ref().unwrap_or(graph), &options, self.with_robustness, self.timeout);
        if let (Some(journal), Ok(measures)) = (journal, &outcome) {
            journal.record(key, measures.clone())?;
        }
        Ok(Finished { trial, size, seed, outcome, resumed: false })
    }
}
