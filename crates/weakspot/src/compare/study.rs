//! Running every trial of a comparison, on this machine's threads or on the host's workers.

use super::contender::Contender;
use super::journal::Journal;
use super::key::{Key, KeyPart};
use super::legacy;
use super::trial::{Outcome, Task, VERSION};
use crate::commands::errand::Errand;
use crate::console::{Console, Host, Parcel, pack, unpack};
use crate::flags::{ReadArgs, StakesArgs, caution};
use crate::text::counted;
use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use weakspot::io::Network;
use weakspot::{Options, Progress, Stakes};

pub(super) struct Study<'a> {
    pub(super) files: &'a [PathBuf],
    pub(super) reading: &'a ReadArgs,
    pub(super) stakes: &'a StakesArgs,
    pub(super) entries: &'a [Contender],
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
    pub(super) journal: Option<Journal>,
    pub(super) console: &'a dyn Console,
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
    /// Whether the journal had a result for it that could not be trusted.
    replaces_wrong_run: bool,
}

/// What the user should know about the runs that a journal held.
pub(super) fn journal_notes(finished: &[Finished]) -> impl Iterator<Item = String> {
    let mut reused = BTreeMap::<&str, usize>::new();
    for run in finished.iter().filter(|run| run.resumed).flat_map(|run| &run.outcome) {
        *reused.entry(&run.version).or_default() += 1;
    }
    let total =
        (!reused.is_empty()).then(|| format!("reused {} from the journal", counted(reused.values().sum(), "run")));
    let older = reused.into_iter().filter(|&(version, _)| version != VERSION).map(|(version, count)| {
        format!(
            "{} came from weakspot {version}, and this is {VERSION}, whose results may differ",
            counted(count, "reused run")
        )
    });
    let repeated =
        Some(finished.iter().filter(|run| run.replaces_wrong_run).count()).filter(|&count| count > 0).map(|count| {
            format!(
                "ran {} of the journal again, since weakspot {} was wrong under a budget",
                counted(count, "run"),
                legacy::VERSION
            )
        });
    total.into_iter().chain(older).chain(repeated)
}

/// A network with its stakes, and the journal's key for both.
struct Subject {
    network: Arc<Network>,
    stakes: Stakes,
    key: KeyPart,
}

/// A subject, or why the file could not be read.
type Loaded = Result<Subject, String>;

/// Where a trial's outcome goes.
struct Slot {
    trial: Trial,
    size: (usize, usize),
    /// The journal cannot tell whether a host's method has changed, so its trials have none.
    key: Option<String>,
    replaces_wrong_run: bool,
}

enum Prepared<'s> {
    Known(Finished),
    Due(Slot, Box<Task>, &'s Subject),
}

impl Study<'_> {
    /// Every trial's outcome, in the order of [`Trial`]. A trial that fails is no error.
    pub(super) fn run(&self) -> Result<Vec<Finished>> {
        let keys: Vec<_> =
            self.entries.iter().map(|entry| KeyPart::of_settings(&entry.options(self.options))).collect();
        let total = self.files.len() * self.trials_on(0).count();
        let mut finished = match self.console.host().filter(|host| host.has_workers()) {
            Some(host) => self.run_on_workers(host, &keys, total)?,
            None => self.run_here(&keys, total)?,
        };
        finished.sort_by_key(|finished| finished.trial);
        Ok(finished)
    }

    fn run_here(&self, keys: &[KeyPart], total: usize) -> Result<Vec<Finished>> {
        let threads = rayon::current_num_threads();
        let jobs = self.jobs.unwrap_or(threads).clamp(1, total.max(1));
        // A file is read when its first trial is taken, and freed after its last.
        let queue = Mutex::new((0..self.files.len()).flat_map(|file| {
            let loaded = Arc::new(self.load(file));
            self.trials_on(file).map(move |trial| (trial, loaded.clone()))
        }));
        let done = AtomicUsize::new(0);
        let work = || {
            let mut finished = Vec::new();
            while let Some((trial, loaded)) = { queue.lock().ok().and_then(|mut queue| queue.next()) } {
                Progress::new("comparing", done.load(Relaxed), total).report(self.console)?;
                finished.push(match self.prepare(trial, &loaded, keys)? {
                    Prepared::Known(known) => known,
                    Prepared::Due(slot, task, Subject { network, stakes, .. }) => {
                        self.file(&slot, task.run(&network.graph, stakes, self.console))?
                    }
                });
                done.fetch_add(1, Relaxed);
            }
            Progress::new("comparing", done.load(Relaxed), total).report(self.console)?;
            Ok(finished)
        };
        // With a pool of its own, a trial's time is not lent to other trials.
        let in_own_pool =
            || rayon::ThreadPoolBuilder::new().num_threads((threads / jobs).max(1)).build()?.install(work);
        let parts: Result<Vec<Vec<Finished>>> = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(in_own_pool)).collect();
            workers
                .into_iter()
                .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        Ok(parts?.into_iter().flatten().collect())
    }

    fn run_on_workers(&self, host: &dyn Host, keys: &[KeyPart], total: usize) -> Result<Vec<Finished>> {
        let (mut finished, mut parcels, mut slots) = (Vec::new(), Vec::new(), Vec::new());
        for file in 0..self.files.len() {
            let (loaded, mut errands, mut own_slots) = (self.load(file), Vec::new(), Vec::new());
            for trial in self.trials_on(file) {
                match self.prepare(trial, &loaded, keys)? {
                    Prepared::Known(known) => finished.push(known),
                    Prepared::Due(slot, task, _) => {
                        errands.push(pack(&Errand::Compare(task))?);
                        own_slots.push(slot);
                    }
                }
            }
            if let Some(Subject { network, stakes, .. }) = loaded.ok().filter(|_| !errands.is_empty()) {
                parcels.push(Parcel { graphs: pack(&(&network.graph, stakes))?, errands });
                slots.push(own_slots);
            }
        }
        host.distribute(parcels, &mut |parcel, errand, answer| {
            finished.push(self.file(&slots[parcel][errand], unpack(answer)?)?);
            Ok(Progress::new("comparing", finished.len(), total).report(self.console)?)
        })?;
        Ok(finished)
    }

    fn trials_on(&self, file: usize) -> impl Iterator<Item = Trial> + Send {
        self.entries.iter().enumerate().flat_map(move |(entry, named)| {
            let is_random = named.method().is_some_and(|method| method.is_random(&self.options.parameters));
            let trials =
                move |is_rewired, count| (0..count).map(move |number| Trial { file, entry, is_rewired, number });
            trials(false, if is_random { self.repeats } else { 1 }).chain(trials(true, self.rewirings))
        })
    }

    fn load(&self, file: usize) -> Loaded {
        let path = &self.files[file];
        let read = || -> Result<_> {
            let network = self.reading.read(path, self.console)?;
            self.console.notes_on(path, &network.notes);
            self.entries.iter().for_each(|entry| caution(&network.graph, &entry.options(self.options), self.console));
            let stakes = self.stakes.read(&network, self.console).with_context(|| path.display().to_string())?;
            Ok(Subject { key: KeyPart::of_graph(&network.graph, &stakes), network, stakes })
        };
        read().map_err(|error| format!("{error:#}"))
    }

    fn seed(&self, trial: Trial) -> u64 {
        self.options.seed.wrapping_add(trial.number as u64)
    }

    fn prepare<'s>(&self, trial: Trial, loaded: &'s Loaded, keys: &[KeyPart]) -> Result<Prepared<'s>> {
        let (seed, entry, is_rewired) = (self.seed(trial), &self.entries[trial.entry], trial.is_rewired);
        let known = |size, outcome: Outcome| Finished {
            trial,
            size,
            seed,
            resumed: outcome.is_ok(),
            outcome,
            replaces_wrong_run: false,
        };
        let subject = match loaded {
            Ok(subject) => subject,
            Err(cause) => return Ok(Prepared::Known(known(None, Err(cause.clone())))),
        };
        let (graph, with_robustness) = (&subject.network.graph, self.with_robustness);
        let size = (graph.num_nodes(), graph.num_edges());
        let key = entry.method().map(|_| Key::new(&subject.key, &keys[trial.entry], seed, is_rewired, with_robustness));
        let find = |key: Option<&String>| self.journal.as_ref()?.find(key?);
        let legacy = find(key.as_ref().and_then(|key| key.legacy.as_ref()));
        let replaces_wrong_run = legacy.is_some() && subject.stakes.budget.is_some();
        let recorded = find(key.as_ref().map(|key| &key.current)).or(legacy.filter(|_| !replaces_wrong_run));
        if let Some(run) = recorded.filter(|run| !self.needs_curves || !run.curve.is_empty()) {
            return Ok(Prepared::Known(known(Some(size), Ok(run))));
        }
        let mut options = entry.options(self.options);
        options.seed = seed;
        let mut task = Task { options, order: None, is_rewired, with_robustness, timeout: self.timeout };
        if let (Contender::Hosted(name), Some(host)) = (entry, self.console.host()) {
            task.order = Some(host.order(name, &self.files[trial.file], task.rewiring(graph).as_ref())?);
        }
        Ok(Prepared::Due(
            Slot { trial, size, key: key.map(|key| key.current), replaces_wrong_run },
            task.into(),
            subject,
        ))
    }

    fn file(&self, slot: &Slot, outcome: Outcome) -> Result<Finished> {
        if let (Some(journal), Some(key), Ok(run)) = (&self.journal, &slot.key, &outcome) {
            journal.record(key, run)?;
        }
        Ok(Finished {
            trial: slot.trial,
            size: Some(slot.size),
            seed: self.seed(slot.trial),
            outcome,
            resumed: false,
            replaces_wrong_run: slot.replaces_wrong_run,
        })
    }
}
