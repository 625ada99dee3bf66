//! The trials of a study: which there are, which the journal already holds, and where their results go.

use super::journal::Journal;
use super::key::{Key, KeyPart};
use super::trial::{Outcome, Task};
use super::{Entry, Study};
use crate::{Error, Graph, Options, Result, Stakes};
use std::borrow::Borrow;

/// One run, by its positions in the subjects and the entries, and the number of its repeat or rewiring.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trial {
    pub(super) subject: usize,
    pub(super) entry: usize,
    pub(super) is_rewired: bool,
    number: usize,
}

impl Trial {
    pub(super) fn seed(self, shared: &Options) -> u64 {
        shared.seed.wrapping_add(self.number as u64)
    }
}

/// Where a trial's outcome came from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Fresh,
    Journal,
    /// It was run although the journal held it, because that result was wrong.
    Correction,
}

pub(super) struct Finished {
    pub(super) trial: Trial,
    /// The network's nodes and edges, if it could be loaded.
    pub(super) size: Option<(usize, usize)>,
    pub(super) outcome: Outcome,
    pub(super) origin: Origin,
}

/// A subject's graph and stakes, with the part of a journal's key that identifies them.
pub(super) struct Loaded<'a> {
    graph: Box<dyn Borrow<Graph> + Send + Sync + 'a>,
    pub(super) stakes: Stakes,
    key: KeyPart,
}

impl Loaded<'_> {
    pub(super) fn graph(&self) -> &Graph {
        (*self.graph).borrow()
    }
}

/// A trial that still lacks its outcome.
pub(super) struct Pending {
    trial: Trial,
    size: (usize, usize),
    /// A custom method has no key, since a journal cannot tell whether that method has changed.
    key: Option<String>,
    origin: Origin,
}

pub(super) enum Prepared<'l, 'a> {
    Known(Finished),
    Due(Pending, Box<Task>, &'l Loaded<'a>),
}

pub(super) struct Schedule<'s, 'a> {
    study: &'s Study<'a>,
    journal: Option<Journal>,
    /// Each entry's options without the stakes, and their part of a key.
    settings: Vec<(Options, KeyPart)>,
}

impl<'s, 'a> Schedule<'s, 'a> {
    pub(super) fn new(study: &'s Study<'a>) -> Result<Self> {
        let has_custom_entries = study.entries.iter().any(|entry| entry.method().is_none());
        Error::unless_all(&[
            (study.repeats > 0, "a study has at least 1 repeat"),
            (study.ranker.is_some() || !has_custom_entries, "a custom entry needs a ranker"),
            (study.relative_to.iter().all(|entry| study.entries.contains(entry)), "the baseline must be an entry"),
        ])?;
        let settings = |entry: &Entry| {
            let options = Options { stakes: Stakes::default(), ..entry.options(&study.options) };
            let key = KeyPart::of_settings(&options);
            (options, key)
        };
        let journal = study.journal.as_deref().map(Journal::open).transpose()?;
        Ok(Self { study, journal, settings: study.entries.iter().map(settings).collect() })
    }

    pub(super) fn num_trials(&self) -> usize {
        self.study.subjects.len() * self.trials_on(0).count()
    }

    pub(super) fn trials_on(&self, subject: usize) -> impl Iterator<Item = Trial> + Send {
        let study = self.study;
        study.entries.iter().enumerate().flat_map(move |(entry, named)| {
            let is_random = named.method().is_some_and(|method| method.is_random(&study.options.parameters));
            let trials =
                move |is_rewired, count| (0..count).map(move |number| Trial { subject, entry, is_rewired, number });
            trials(false, if is_random { study.repeats } else { 1 }).chain(trials(true, study.rewirings))
        })
    }

    /// The subject at this position, or why it cannot be loaded.
    pub(super) fn load(&self, subject: usize) -> Result<Loaded<'a>, String> {
        let (graph, stakes) = (self.study.subjects[subject].load)().map_err(|error| error.to_string())?;
        let stakes = stakes.unwrap_or_else(|| self.study.options.stakes.clone());
        Ok(Loaded { key: KeyPart::of_graph((*graph).borrow(), &stakes), graph, stakes })
    }

    /// The trial's outcome if that is already known, or else the task that will give it.
    pub(super) fn prepare<'l>(&self, trial: Trial, loaded: &'l Result<Loaded<'a>, String>) -> Result<Prepared<'l, 'a>> {
        let known = |size, outcome, origin| Ok(Prepared::Known(Finished { trial, size, outcome, origin }));
        let loaded = match loaded {
            Ok(loaded) => loaded,
            Err(cause) => return known(None, Err(cause.clone()), Origin::Fresh),
        };
        let (study, graph, (options, settings_key)) = (self.study, loaded.graph(), &self.settings[trial.entry]);
        let (entry, seed, is_rewired) = (&study.entries[trial.entry], trial.seed(options), trial.is_rewired);
        let size = (graph.num_nodes(), graph.num_edges());

        let key = entry.method().map(|_| Key::new(&loaded.key, settings_key, seed, is_rewired, study.robustness));
        let find = |key: Option<&String>| self.journal.as_ref()?.find(key?);
        let legacy = find(key.as_ref().and_then(|key| key.legacy.as_ref()));
        let is_wrong = legacy.is_some() && loaded.stakes.budget.is_some();
        let is_usable = |record: &&super::trial::Record| !study.needs_curves || !record.curve.is_empty();
        let current = find(key.as_ref().map(|key| &key.current));
        if let Some(record) = current.or(legacy.filter(|_| !is_wrong)).filter(is_usable) {
            return known(Some(size), Ok(record.clone()), Origin::Journal);
        }

        let (options, with_robustness) = (Options { seed, ..options.clone() }, study.robustness);
        let mut task = Task { options, ranking: None, is_rewired, with_robustness, timeout: study.timeout };
        if let (Entry::Custom(name), Some(ranker)) = (entry, study.ranker) {
            task.ranking = Some(ranker.rank(name, trial.subject, task.rewiring(graph).as_ref())?);
        }
        let origin = if is_wrong { Origin::Correction } else { Origin::Fresh };
        Ok(Prepared::Due(Pending { trial, size, key: key.map(|key| key.current), origin }, task.into(), loaded))
    }

    /// Adds the outcome to the journal, if there is one and the run succeeded.
    pub(super) fn finish(&self, pending: &Pending, outcome: Outcome) -> Result<Finished> {
        if let (Some(journal), Some(key), Ok(record)) = (&self.journal, &pending.key, &outcome) {
            journal.add(key, record)?;
        }
        Ok(Finished { trial: pending.trial, size: Some(pending.size), outcome, origin: pending.origin })
    }
}
