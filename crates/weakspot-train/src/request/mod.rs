//! `weakspot train`.

mod recipes;

use crate::commands::errand::Errand;
use crate::console::{Console, Host, Parcel, pack, unpack};
use crate::flags::one_of;
use crate::output::write_json;
use crate::result::FORMAT_VERSION;
use crate::text::{counted, write_columns};
use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use recipes::{GridArgs, RecipeArgs, or_default};
use serde::Serialize;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use weakspot::gat::Model;
use weakspot::{Method, Objective, Progress};
use weakspot_train::{Mix, Outcome, Recipe, Search, TrainingSet, ValidationSet, transport};

#[derive(clap::Args)]
#[command(after_help = "An interrupted search resumes when the same command is run again.")]
pub(crate) struct Train {
    /// The method to train for: the paper's recipe, or one model on the optimiser's results [default: gdm]
    #[arg(long, short, value_parser = one_of(&[Method::Gdm, Method::Gdm2], Method::name))]
    method: Option<Method>,
    /// Folder for the models kept, as gdm-1.safetensors or gdm2-1.safetensors and so on
    #[arg(long, short, value_name = "FOLDER")]
    output: PathBuf,
    /// Folder for every model tried [default: candidates, inside the output folder]
    #[arg(long, value_name = "FOLDER")]
    candidates: Option<PathBuf>,
    /// Train on the graphs in this folder, for gdm of up to 64 nodes each [default: synthetic graphs]
    #[arg(long, value_name = "FOLDER")]
    graphs: Option<PathBuf>,
    /// Number of synthetic training graphs [default: 200, or 3000 for gdm2]
    #[arg(long, value_name = "N", conflicts_with = "graphs")]
    synthetic: Option<usize>,
    /// Kinds of synthetic training set for gdm; every model is trained on each [default: sparse]
    #[arg(long, value_name = "LIST", value_delimiter = ',', conflicts_with = "graphs")]
    #[arg(value_parser = PossibleValuesParser::new(["sparse", "dense"]).map(|name| if name == "dense" { Mix::Dense } else { Mix::Sparse }))]
    mix: Vec<Mix>,
    /// Compare the models on these networks, or folders of them [default: synthetic graphs]
    #[arg(long, value_name = "PATH", num_args = 1..)]
    validate: Vec<PathBuf>,
    /// What to select by
    #[arg(long, default_value_t, value_parser = one_of(Objective::ALL, Objective::name))]
    objective: Objective,
    /// Number of models to keep: those that do best together [default: 1, or all of --like]
    #[arg(long, value_name = "K")]
    keep: Option<usize>,
    /// Instead of a grid, train these models again from the recipes that they record
    #[arg(long, value_name = "MODEL", num_args = 1.., conflicts_with_all = ["GridArgs", "RecipeArgs"])]
    like: Vec<PathBuf>,
    /// Fixes the synthetic graphs, the sample of the grid and the models' own seeds
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    grid: GridArgs,
    #[command(flatten)]
    recipe: RecipeArgs,
}

#[derive(Serialize)]
struct TrainResult<'a> {
    format_version: u32,
    objective: Objective,
    trained: usize,
    resumed: usize,
    joint_ratio: f64,
    models: Vec<KeptModel<'a>>,
}

#[derive(Serialize)]
struct KeptModel<'a> {
    file: String,
    name: &'a str,
    ratio: f64,
}

impl Train {
    pub(super) fn run(&self, console: &dyn Console) -> Result<()> {
        let originals = self.like.iter().map(Model::load).collect::<Result<Vec<_>, _>>()?;
        let implied = originals.iter().any(|model| model.architecture().is_residual()) || self.grid.is_residual();
        let method = self.method.unwrap_or(if implied { Method::Gdm2 } else { Method::Gdm });
        ensure!(method == Method::Gdm || self.mix.is_empty(), "--mix applies to gdm only");
        self.grid.note_unused(method, console);
        let recipes = self.recipe.recipes(method, &self.grid, self.seed)?;
        let validation = match (&self.validate[..], method) {
            ([], Method::Gdm2) => ValidationSet::varied(self.seed)?,
            ([], _) => ValidationSet::synthetic(self.seed)?,
            (paths, _) => ValidationSet::from_paths(paths)?,
        };
        std::fs::create_dir_all(&self.output).with_context(|| self.output.display().to_string())?;
        let sets = self.training_sets(method, console)?;
        sets.iter().flat_map(TrainingSet::notes).chain(validation.notes()).for_each(|note| console.note(note));

        let mut trials = Vec::new();
        for (model, path) in originals.iter().zip(&self.like) {
            let recipe =
                Recipe::of(model).with_context(|| format!("{}: the model records no recipe", path.display()))?;
            let set = sets.iter().find(|set| set.produced(model)).unwrap_or_else(|| {
                console.note(&format!("{} was trained on other graphs, so the new model will differ", path.display()));
                &sets[0]
            });
            trials.push((recipe, set));
        }
        if originals.is_empty() {
            trials.extend(recipes.iter().flat_map(|recipe| sets.iter().map(|set| (recipe.clone(), set))));
        }
        let mut search = Search::new(trials);
        (search.objective, search.keep) = (self.objective, self.keep.unwrap_or(originals.len().max(1)));
        let candidates = self.candidates.clone().unwrap_or_else(|| self.output.join("candidates"));
        let host = console.host().filter(|host| host.has_workers());
        let sent = host.map(|host| distribute(&search, &sets, &validation, &candidates, host)).transpose()?;
        let mut outcome = search.run(&validation, &candidates, console)?;
        sent.into_iter().flatten().for_each(|trial| outcome.candidates[trial].resumed = false);
        if !originals.is_empty() && self.keep.is_none() {
            outcome.selected = (0..originals.len()).collect();
        }
        let result = self.save(method, &outcome)?;
        console.present_either(self.json, &|out| write_json(out, &result), &|out| result.write_summary(out))
    }

    fn training_sets(&self, method: Method, console: &dyn Console) -> weakspot_train::Result<Vec<TrainingSet>> {
        let set = match (&self.graphs, method) {
            (Some(folder), Method::Gdm2) => TrainingSet::optimised_from_folder(folder, console),
            (Some(folder), _) => TrainingSet::from_folder(folder, console),
            (None, Method::Gdm2) => TrainingSet::optimised(self.synthetic.unwrap_or(3000), self.seed, console),
            (None, _) => {
                let set = |&mix| TrainingSet::synthetic(self.synthetic.unwrap_or(200), mix, self.seed, console);
                return or_default(&self.mix, &[Mix::Sparse]).iter().map(set).collect();
            }
        };
        Ok(vec![set?])
    }

    fn save<'a>(&self, method: Method, outcome: &'a Outcome) -> Result<TrainResult<'a>> {
        let mut models = Vec::new();
        for (number, &position) in (1..).zip(&outcome.selected) {
            let (candidate, path) =
                (&outcome.candidates[position], self.output.join(format!("{method}-{number}.safetensors")));
            candidate.model.save(&path)?;
            models.push(KeptModel {
                file: path.display().to_string(),
                name: candidate.model.name(),
                ratio: candidate.ratio,
            });
        }
        let resumed = outcome.candidates.iter().filter(|candidate| candidate.resumed).count();
        Ok(TrainResult {
            format_version: FORMAT_VERSION,
            objective: self.objective,
            trained: outcome.candidates.len() - resumed,
            resumed,
            joint_ratio: outcome.joint_ratio,
            models,
        })
    }
}

/// Has the host's workers train the models that `folder` lacks, and returns the positions of those trials.
fn distribute(
    search: &Search,
    sets: &[TrainingSet],
    validation: &ValidationSet,
    folder: &Path,
    host: &dyn Host,
) -> Result<Vec<usize>> {
    let due = transport::untrained(search, folder)?;
    let errand = |&trial: &usize| {
        let (recipe, own) = &search.trials[trial];
        pack(&Errand::Train(recipe.clone(), sets.element_offset(*own).context("a trial has a set of its own")?))
    };
    let parcel = Parcel { graphs: pack(&(sets, validation))?, errands: due.iter().map(errand).collect::<Result<_>>()? };
    let mut done = 0;
    host.distribute(vec![parcel], &mut |_, errand, answer| {
        let (recipe, set) = &search.trials[due[errand]];
        unpack::<transport::Trained>(answer)?.store(recipe, set, folder)?;
        done += 1;
        Ok(Progress::new("training", done, due.len()).report(host)?)
    })?;
    Ok(due)
}

impl TrainResult<'_> {
    fn write_summary(&self, output: &mut dyn Write) -> io::Result<()> {
        writeln!(output, "Trained {} and reused {}. Kept:\n", counted(self.trained, "model"), self.resumed)?;
        let mut rows = vec![["file", "model", "ratio"].map(String::from).to_vec()];
        rows.extend(
            self.models.iter().map(|model| vec![model.file.clone(), model.name.into(), format!("{:.3}", model.ratio)]),
        );
        write_columns(output, &rows, &[0, 1])?;
        let (objective, joint) = (self.objective, self.joint_ratio);
        writeln!(
            output,
            "\nThe ratio is {objective} over the best model's, averaged over the validation graphs; together: {joint:.3}."
        )
    }
}
