//! A search's trials, done in other processes. For the command's use: no part of the stable interface.

use crate::search::{Scores, file_for};
use crate::{Error, Recipe, Result, Search, TrainingSet, ValidationSet, fit};
use serde::{Deserialize, Serialize};
use std::path::Path;
use weakspot::Observer;
use weakspot::gat::Model;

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

    /// Puts it where a search on `folder` will find it.
    pub fn store(&self, recipe: &Recipe, set: &TrainingSet, folder: &Path) -> Result<()> {
        let path = file_for(recipe, set, folder);
        std::fs::create_dir_all(folder).map_err(|cause| Error::unusable(folder, cause))?;
        self.0.save(&path)?;
        self.1.save(&path.with_extension("json"))
    }
}

/// The positions of the trials whose models `folder` does not hold.
pub fn untrained(search: &Search, folder: &Path) -> Result<Vec<usize>> {
    search.check()?;
    let is_missing =
        |&index: &usize| Model::load(file_for(&search.trials[index].0, search.trials[index].1, folder)).is_err();
    Ok((0..search.trials.len()).filter(is_missing).collect())
}
