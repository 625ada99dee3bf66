//! The request of `train`, which the command and the Python package share. This is no part of the stable interface.

mod recipes;

pub use recipes::{Grid, RecipeSettings};

use crate::transport::{Workers, distribute};
use crate::{Error, Mix, Outcome, Recipe, Result, Search, TrainingSet, ValidationSet};
use recipes::or_default;
use serde::Serialize;
use std::path::{Path, PathBuf};
use weakspot::document::FORMAT_VERSION;
use weakspot::gat::Model;
use weakspot::request::{FrontEnd, refuse_conflicts};
use weakspot::{Graph, Method, Objective, Spelling};

/// The numbers of synthetic graphs that the built-in `gdm` and `gdm2` models were trained on.
const GDM_GRAPHS: usize = 200;
const GDM2_GRAPHS: usize = 3000;

/// A user's own graphs.
pub enum Graphs<Paths> {
    /// Where they are stored.
    Stored(Paths),
    /// The graphs, each with the name that errors call it by.
    Loaded(Vec<(PathBuf, Graph)>),
}

/// What to train, and on what. Each field is the flag of the same name.
pub struct TrainRequest {
    pub method: Option<Method>,
    /// Without this folder, the models that are kept are only returned.
    pub output: Option<PathBuf>,
    pub candidates: Option<PathBuf>,
    pub graphs: Option<Graphs<PathBuf>>,
    pub synthetic: Option<usize>,
    pub mix: Vec<Mix>,
    pub validate: Option<Graphs<Vec<PathBuf>>>,
    pub objective: Objective,
    pub keep: Option<usize>,
    /// Each model comes with the name that messages call it by.
    pub like: Vec<(PathBuf, Model)>,
    pub seed: u64,
    pub grid: Grid,
    pub recipe: RecipeSettings,
}

/// The result of a request. It serialises as the document that `weakspot train --json` prints.
#[derive(Serialize)]
pub struct Training {
    format_version: u32,
    pub objective: Objective,
    pub trained: usize,
    pub resumed: usize,
    pub joint_ratio: f64,
    pub models: Vec<KeptModel>,
}

/// One of the models that do best together.
#[derive(Serialize)]
pub struct KeptModel {
    pub file: String,
    pub name: String,
    pub ratio: f64,
    #[serde(skip)]
    pub model: Model,
}

/// The mix that a user names.
pub fn parse_mix(name: &str) -> Result<Mix, &'static str> {
    match name {
        "sparse" => Ok(Mix::Sparse),
        "dense" => Ok(Mix::Dense),
        _ => Err("expected sparse or dense"),
    }
}

impl TrainRequest {
    /// The methods that have models.
    pub const METHODS: &[Method] = &[Method::Gdm, Method::Gdm2];

    /// Trains the models, on `workers` if there are any, and saves those that are kept.
    pub fn train(&self, workers: Option<&dyn Workers>, front_end: &dyn FrontEnd) -> Result<Training> {
        let (method, recipes) = self.check(front_end.spelling())?;
        if method == Method::Gdm2 && self.grid.has_own_space() {
            let architectures = front_end.spelling().of("architectures");
            front_end.note(&format!(
                "gdm2 has no grid, so its flags have no effect; {architectures} names the models to try"
            ));
        }
        let validation = self.validation_set(method)?;
        if let Some(path) = &self.output {
            std::fs::create_dir_all(path).map_err(|cause| Error::Io { path: path.clone(), cause })?;
        }
        let sets = self.training_sets(method, front_end)?;
        sets.iter().flat_map(TrainingSet::notes).chain(validation.notes()).for_each(|note| front_end.note(note));

        let trials = match &self.like[..] {
            [] => recipes.iter().flat_map(|recipe| sets.iter().map(|set| (recipe.clone(), set))).collect(),
            like => {
                like.iter().map(|(name, model)| trial_like(name, model, &sets, front_end)).collect::<Result<_>>()?
            }
        };
        let search = Search { trials, objective: self.objective, keep: self.keep.unwrap_or(self.like.len().max(1)) };
        let folder = self.candidates.clone().or_else(|| Some(self.output.as_ref()?.join("candidates")));
        let folder = folder.as_deref();
        let trained = workers.map(|workers| distribute(&search, &sets, &validation, folder, workers, front_end));
        let mut outcome = search.complete(&trained.transpose()?.unwrap_or_default(), &validation, folder, front_end)?;
        if !self.like.is_empty() && self.keep.is_none() {
            outcome.selected = (0..self.like.len()).collect();
        }
        self.keep_selected(method, &outcome)
    }

    /// The method to train for and the recipes of the grid, once the settings are known to be in range and to agree.
    pub fn check(&self, spelling: Spelling) -> Result<(Method, Vec<Recipe>)> {
        let grid = &self.grid;
        let conflicts = [
            (self.graphs.is_some() && self.synthetic.is_some(), "graphs", "synthetic"),
            (self.graphs.is_some() && !self.mix.is_empty(), "graphs", "mix"),
        ];
        refuse_conflicts(&conflicts, spelling)?;
        let is_implied = self.like.iter().any(|(_, model)| model.architecture().is_residual()) || grid.is_residual();
        let method = self.method.unwrap_or(if is_implied { Method::Gdm2 } else { Method::Gdm });
        let has_own_recipes = *grid != Grid::default() || self.recipe != RecipeSettings::default();
        let faults = [
            (!Self::METHODS.contains(&method), "method", "must be gdm or gdm2"),
            (
                !self.like.is_empty() && has_own_recipes,
                "like",
                "cannot be used with the settings of a grid or a recipe",
            ),
            (!grid.architectures.is_empty() && grid.has_own_space(), "architectures", "cannot be used with a grid"),
            (method != Method::Gdm && !self.mix.is_empty(), "mix", "applies to gdm only"),
            (self.keep == Some(0), "keep", "must be at least 1"),
            (self.synthetic == Some(0), "synthetic", "must be at least 1"),
            (grid.sample == 0, "sample", "must be at least 1"),
        ];
        if let Some((_, name, fault)) = faults.into_iter().find(|&(applies, ..)| applies) {
            return Err(Error::Invalid(format!("{} {fault}", spelling.of(name))));
        }
        let recipes = self.recipe.recipes(method, grid, self.seed)?;
        recipes.iter().try_for_each(Recipe::check)?;
        Ok((method, recipes))
    }

    fn validation_set(&self, method: Method) -> Result<ValidationSet> {
        match &self.validate {
            Some(Graphs::Stored(paths)) => ValidationSet::from_paths(paths),
            Some(Graphs::Loaded(graphs)) => ValidationSet::given(graphs.clone(), Vec::new()),
            None if method == Method::Gdm2 => ValidationSet::varied(self.seed),
            None => ValidationSet::synthetic(self.seed),
        }
    }

    fn training_sets(&self, method: Method, front_end: &dyn FrontEnd) -> Result<Vec<TrainingSet>> {
        let set = match (&self.graphs, method == Method::Gdm2) {
            (Some(Graphs::Stored(folder)), true) => TrainingSet::optimised_from_folder(folder, front_end),
            (Some(Graphs::Stored(folder)), false) => TrainingSet::from_folder(folder, front_end),
            (Some(Graphs::Loaded(graphs)), true) => TrainingSet::optimised_given(graphs.clone(), front_end),
            (Some(Graphs::Loaded(graphs)), false) => TrainingSet::given(graphs.clone(), front_end),
            (None, true) => TrainingSet::optimised(self.synthetic.unwrap_or(GDM2_GRAPHS), self.seed, front_end),
            (None, false) => {
                let set =
                    |&mix| TrainingSet::synthetic(self.synthetic.unwrap_or(GDM_GRAPHS), mix, self.seed, front_end);
                return or_default(&self.mix, &[Mix::Sparse]).iter().map(set).collect();
            }
        };
        Ok(vec![set?])
    }

    fn keep_selected(&self, method: Method, outcome: &Outcome) -> Result<Training> {
        let mut models = Vec::new();
        for (number, candidate) in (1..).zip(outcome.selected.iter().map(|&position| &outcome.candidates[position])) {
            let path =
                self.output.as_deref().unwrap_or(Path::new("models")).join(format!("{method}-{number}.safetensors"));
            if self.output.is_some() {
                candidate.model.save(&path)?;
            }
            let (file, model) = (path.display().to_string(), candidate.model.clone());
            models.push(KeptModel { file, name: model.name().into(), ratio: candidate.ratio, model });
        }
        let resumed = outcome.candidates.iter().filter(|candidate| candidate.resumed).count();
        Ok(Training {
            format_version: FORMAT_VERSION,
            objective: self.objective,
            trained: outcome.candidates.len() - resumed,
            resumed,
            joint_ratio: outcome.joint_ratio,
            models,
        })
    }
}

/// The recipe that `model` records, with the one of `sets` that it was trained on, or else the first.
fn trial_like<'a>(
    name: &Path,
    model: &Model,
    sets: &'a [TrainingSet],
    front_end: &dyn FrontEnd,
) -> Result<(Recipe, &'a TrainingSet)> {
    let recipe = Recipe::of(model).ok_or_else(|| Error::unusable(name, "the model records no recipe"))?;
    let set = sets.iter().find(|set| set.produced(model)).unwrap_or_else(|| {
        front_end.note(&format!("{} was trained on other graphs, so the new model will differ", name.display()));
        &sets[0]
    });
    Ok((recipe, set))
}
