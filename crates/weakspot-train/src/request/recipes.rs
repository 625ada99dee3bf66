//! The flags that say which models to train, and how.

use crate::console::Console;
use crate::flags::one_of;
use anyhow::{Result, ensure};
use weakspot::gat::Architecture;
use weakspot::{Feature, Method};
use weakspot_train::{Recipe, Space};

const GDM2_SHAPE: &str = "32:16-16-16-16/32";
const USUAL_SAMPLE: usize = 8;
const USUAL_MAX_WIDTH: usize = 100;

#[derive(clap::Args)]
#[command(next_help_heading = "Grid (the defaults span the paper's; gdm2 takes only --architectures)")]
pub(super) struct GridArgs {
    /// Train just these, such as 40-30/100-100 or 10x5-10x5/50 [default for gdm2: 32:16-16-16-16/32]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["sample", "depths", "channels", "heads", "regressor_depths", "regressor_widths", "max_width"])]
    architectures: Vec<String>,
    /// Number of architectures to draw from the grid
    #[arg(long, value_name = "N", default_value_t = USUAL_SAMPLE)]
    sample: usize,
    /// Numbers of attention layers
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_values_t = Space::default().depths)]
    depths: Vec<usize>,
    /// Channels of each head
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_values_t = Space::default().channels)]
    channels: Vec<usize>,
    /// Numbers of heads
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_values_t = Space::default().heads)]
    heads: Vec<usize>,
    /// Numbers of hidden layers in the regressor
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_values_t = Space::default().regressor_depths)]
    regressor_depths: Vec<usize>,
    /// Widths of those layers
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_values_t = Space::default().regressor_widths)]
    regressor_widths: Vec<usize>,
    /// Skip layers of more channels times heads than this; the paper goes to 1500, which is slow
    #[arg(long, value_name = "W", default_value_t = USUAL_MAX_WIDTH)]
    max_width: usize,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Recipe")]
pub(super) struct RecipeArgs {
    /// The models' inputs [default: degree,chi-degree,clustering,coreness, or those of the built-in gdm2]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    #[arg(value_parser = one_of(Feature::ALL, Feature::name))]
    features: Vec<Feature>,
    /// Passes over the training graphs [default: 50, or 12 for gdm2]
    #[arg(long, value_name = "N")]
    epochs: Option<usize>,
    /// Adam's step sizes; each architecture is trained with each
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "0.003")]
    learning_rate: Vec<f32>,
    /// Weight decays, likewise; 0.001 steadies gdm on large networks [default: 0.00001, or 0.02 for gdm2]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    weight_decay: Vec<f32>,
    /// Probability of dropping an attention weight [default: 0.3]
    #[arg(long, value_name = "P")]
    dropout: Option<f32>,
}

impl GridArgs {
    /// Whether an architecture is named that only `gdm2` has.
    pub(super) fn is_residual(&self) -> bool {
        self.architectures.iter().any(|shape| shape.contains(':'))
    }

    pub(super) fn note_unused(&self, method: Method, console: &dyn Console) {
        let mut usual = Space::default();
        usual.max_width = Some(USUAL_MAX_WIDTH);
        if method == Method::Gdm2 && (self.sample != USUAL_SAMPLE || self.space() != usual) {
            console.note("gdm2 has no grid, so its flags have no effect; --architectures names the models to try");
        }
    }

    fn space(&self) -> Space {
        let mut space = Space::default();
        space.depths.clone_from(&self.depths);
        space.channels.clone_from(&self.channels);
        space.heads.clone_from(&self.heads);
        space.regressor_depths.clone_from(&self.regressor_depths);
        space.regressor_widths.clone_from(&self.regressor_widths);
        space.max_width = Some(self.max_width);
        space
    }
}

impl RecipeArgs {
    /// Each model's seed is `seed` plus its position in the grid.
    pub(super) fn recipes(&self, method: Method, grid: &GridArgs, seed: u64) -> Result<Vec<Recipe>> {
        let Self { features, epochs, learning_rate, weight_decay, dropout } = self;
        let is_second = method == Method::Gdm2;
        let features = or_default(features, if is_second { Feature::GDM2 } else { Feature::PAPER });
        let architectures = match &grid.architectures[..] {
            [] if is_second => vec![Architecture::new(GDM2_SHAPE, features)?],
            [] => grid.space().sample(grid.sample, features, seed)?,
            shapes => shapes.iter().map(|shape| Architecture::new(shape, features)).collect::<Result<_, _>>()?,
        };
        let mut recipes = Vec::new();
        for architecture in architectures {
            ensure!(architecture.is_residual() == is_second, "{architecture} is not an architecture for {method}");
            let mut recipe = Recipe::new(architecture, 0);
            (recipe.epochs, recipe.dropout) = (epochs.unwrap_or(recipe.epochs), dropout.unwrap_or(recipe.dropout));
            let decays = or_default(weight_decay, &[recipe.weight_decay]).to_vec();
            for (&rate, &decay) in learning_rate.iter().flat_map(|rate| decays.iter().map(move |decay| (rate, decay))) {
                (recipe.learning_rate, recipe.weight_decay) = (rate, decay);
                recipe.seed = seed.wrapping_add(recipes.len() as u64);
                recipes.push(recipe.clone());
            }
        }
        Ok(recipes)
    }
}

pub(super) fn or_default<'a, T>(given: &'a [T], default: &'a [T]) -> &'a [T] {
    if given.is_empty() { default } else { given }
}
