//! The flags that say which models to train, and how.

use crate::flags::one_of;
use weakspot::Feature;
use weakspot_train::Space;
use weakspot_train::request::{Grid, RecipeSettings};

#[derive(clap::Args)]
#[command(next_help_heading = "Grid (the defaults span the paper's; gdm2 takes only --architectures)")]
pub(super) struct GridArgs {
    /// Train just these, such as 40-30/100-100 or 10x5-10x5/50 [default for gdm2: 32:16-16-16-16/32]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["sample", "depths", "channels", "heads", "regressor_depths", "regressor_widths", "max_width"])]
    architectures: Vec<String>,
    /// Number of architectures to draw from the grid
    #[arg(long, value_name = "N", default_value_t = Grid::default().sample)]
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
    #[arg(long, value_name = "W", default_value_t = Grid::MAX_WIDTH)]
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
    /// Adam's step sizes; each architecture is trained with each [default: 0.003]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    learning_rate: Vec<f32>,
    /// Weight decays, likewise; 0.001 steadies gdm on large networks [default: 0.00001, or 0.02 for gdm2]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    weight_decay: Vec<f32>,
    /// Probability of dropping an attention weight [default: 0.3]
    #[arg(long, value_name = "P")]
    dropout: Option<f32>,
}

impl GridArgs {
    pub(super) fn grid(&self) -> Grid {
        let mut space = Space::default();
        space.depths.clone_from(&self.depths);
        space.channels.clone_from(&self.channels);
        space.heads.clone_from(&self.heads);
        space.regressor_depths.clone_from(&self.regressor_depths);
        space.regressor_widths.clone_from(&self.regressor_widths);
        space.max_width = Some(self.max_width);
        Grid { architectures: self.architectures.clone(), sample: self.sample, space }
    }
}

impl RecipeArgs {
    pub(super) fn settings(&self) -> RecipeSettings {
        RecipeSettings {
            features: self.features.clone(),
            epochs: self.epochs,
            learning_rate: self.learning_rate.clone(),
            weight_decay: self.weight_decay.clone(),
            dropout: self.dropout,
        }
    }
}
