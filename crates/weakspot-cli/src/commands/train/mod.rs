//! `weakspot train`.

mod recipes;

use crate::flags::one_of;
use crate::terminal::{Terminal, usage};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use recipes::{GridArgs, RecipeArgs};
use std::path::{Path, PathBuf};
use weakspot::gat::Model;
use weakspot::{Method, Objective, Spelling};
use weakspot_train::Mix;
use weakspot_train::request::{Graphs, TrainRequest, parse_mix};

#[derive(clap::Args)]
#[command(after_help = "An interrupted search resumes when the same command is run again.")]
pub(crate) struct Train {
    /// The method to train for: the paper's recipe, or one model on the optimiser's results [default: gdm]
    #[arg(long, short, value_parser = one_of(TrainRequest::METHODS, Method::name))]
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
    #[arg(value_parser = PossibleValuesParser::new(["sparse", "dense"]).try_map(|name| parse_mix(&name)))]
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

impl Train {
    pub(super) fn run(&self, terminal: &Terminal) -> anyhow::Result<()> {
        let like = self.like.iter().map(|path| Ok((path.clone(), Model::load(path)?)));
        let request = TrainRequest {
            method: self.method,
            output: Some(self.output.clone()),
            candidates: self.candidates.clone(),
            graphs: self.graphs.clone().map(Graphs::Stored),
            synthetic: self.synthetic,
            mix: self.mix.clone(),
            validate: (!self.validate.is_empty()).then(|| Graphs::Stored(self.validate.clone())),
            objective: self.objective,
            keep: self.keep,
            like: like.collect::<weakspot::Result<_>>()?,
            seed: self.seed,
            grid: self.grid.grid(),
            recipe: self.recipe.settings(),
        };
        if self.output == Path::new("-") {
            return usage(Err("the models go into a folder, so --output cannot be standard output"));
        }
        usage(request.check(Spelling::Flags))?;
        terminal.show(&request.train(None, terminal)?, self.json)
    }
}
