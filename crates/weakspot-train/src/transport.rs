//! A search's trials, done in other processes. This is no part of the stable interface.

use crate::search::{Scores, create_folder, file_for};
use crate::{Recipe, Result, Search, TrainingSet, ValidationSet, fit};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::path::Path;
use weakspot::gat::Model;
use weakspot::{Observer, Progress};

/// A model, and how it did on the validation graphs.
#[derive(Serialize, Deserialize)]
pub struct Trained(Model, Scores);

impl Trained {
    /// Does one trial.
    pub fn new(
        recipe: &Recipe,
        set: &TrainingSet,
        validation: &ValidationSet,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let model = fit(recipe, set, observer)?;
        let scores = Scores::measure(&model, validation, observer)?;
        Ok(Self(model, scores))
    }
}

/// Takes the position of a task, and its result.
pub type OnTrained<'a> = &'a mut dyn FnMut(usize, Trained) -> Result<()>;

/// Other processes that run the same version of weakspot.
pub trait Workers {
    /// Has [`Trained::new`] called for every task, which is a recipe and a position in `sets`.
    fn train(
        &self,
        sets: &[TrainingSet],
        validation: &ValidationSet,
        tasks: Vec<(Recipe, usize)>,
        on_trained: OnTrained,
    ) -> Result<()>;
}

/// Has `workers` train the models that `folder` lacks, and returns those by the positions of their trials.
#[cfg_attr(not(feature = "unstable-request"), allow(dead_code))]
pub(crate) fn distribute(
    search: &Search,
    sets: &[TrainingSet],
    validation: &ValidationSet,
    folder: Option<&Path>,
    workers: &dyn Workers,
    observer: &dyn Observer,
) -> Result<HashMap<usize, (Model, Scores)>> {
    search.check()?;
    folder.map_or(Ok(()), create_folder)?;
    let path = |trial: usize| folder.map(|folder| file_for(&search.trials[trial].0, search.trials[trial].1, folder));
    let is_due = |&trial: &usize| path(trial).is_none_or(|path| Model::load(path).is_err());
    let due: Vec<usize> = (0..search.trials.len()).filter(is_due).collect();
    let task = |&trial: &usize| {
        let (recipe, set) = &search.trials[trial];
        (recipe.clone(), sets.element_offset(*set).expect("every trial is on one of the sets"))
    };
    let mut trained = HashMap::new();
    workers.train(sets, validation, due.iter().map(task).collect(), &mut |task, Trained(model, scores)| {
        if let Some(path) = path(due[task]) {
            model.save(&path)?;
            scores.save(&path.with_extension("json"))?;
        }
        trained.insert(due[task], (model, scores));
        Ok(Progress::new("training", trained.len(), due.len()).report(observer)?)
    })?;
    Ok(trained)
}
