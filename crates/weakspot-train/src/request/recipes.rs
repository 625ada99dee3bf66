//! The settings that say which models to train, and how.

use crate::{Error, Recipe, Result, Space};
use weakspot::gat::Architecture;
use weakspot::{Feature, Method};

/// The architecture of the built-in `gdm2` model.
const GDM2_SHAPE: &str = "32:16-16-16-16/32";

/// The architectures to try.
#[derive(Clone, PartialEq)]
pub struct Grid {
    /// If there are any, they replace the sample of the space.
    pub architectures: Vec<String>,
    /// The number of architectures to draw from the space.
    pub sample: usize,
    pub space: Space,
}

impl Default for Grid {
    fn default() -> Self {
        Self {
            architectures: Vec::new(),
            sample: Self::SAMPLE,
            space: Space { max_width: Some(Self::MAX_WIDTH), ..Space::default() },
        }
    }
}

impl Grid {
    /// By default as many architectures are tried as the built-in `gdm` has models.
    const SAMPLE: usize = 8;
    /// By default wider layers are left out, since they are slow to train.
    pub const MAX_WIDTH: usize = 100;

    /// Whether an architecture is named that only `gdm2` has.
    pub(super) fn is_residual(&self) -> bool {
        self.architectures.iter().any(|shape| shape.contains(':'))
    }

    /// Whether the sample or the space differs from the default.
    pub(super) fn has_own_space(&self) -> bool {
        let default = Self::default();
        self.sample != default.sample || self.space != default.space
    }
}

/// How to train each architecture. An empty list stands for the method's default.
#[derive(Clone, Default, PartialEq)]
pub struct RecipeSettings {
    pub features: Vec<Feature>,
    pub epochs: Option<usize>,
    pub learning_rate: Vec<f32>,
    pub weight_decay: Vec<f32>,
    pub dropout: Option<f32>,
}

impl RecipeSettings {
    /// Each model's seed is `seed` plus its position in the grid.
    pub(super) fn recipes(&self, method: Method, grid: &Grid, seed: u64) -> Result<Vec<Recipe>> {
        let Self { features, epochs, learning_rate, weight_decay, dropout } = self;
        let is_gdm2 = method == Method::Gdm2;
        let features = or_default(features, if is_gdm2 { Feature::GDM2 } else { Feature::PAPER });
        let architectures = match &grid.architectures[..] {
            [] if is_gdm2 => vec![Architecture::new(GDM2_SHAPE, features)?],
            [] => grid.space.sample(grid.sample, features, seed)?,
            shapes => shapes.iter().map(|shape| Architecture::new(shape, features)).collect::<Result<_, _>>()?,
        };
        let mut recipes = Vec::new();
        for architecture in architectures {
            if architecture.is_residual() != is_gdm2 {
                return Err(Error::Invalid(format!("{architecture} is not an architecture for {method}")));
            }
            let default = Recipe::new(architecture, 0);
            let (epochs, dropout) = (epochs.unwrap_or(default.epochs), dropout.unwrap_or(default.dropout));
            for &learning_rate in or_default(learning_rate, &[default.learning_rate]) {
                for &weight_decay in or_default(weight_decay, &[default.weight_decay]) {
                    let seed = seed.wrapping_add(recipes.len() as u64);
                    recipes.push(Recipe { epochs, dropout, learning_rate, weight_decay, seed, ..default.clone() });
                }
            }
        }
        Ok(recipes)
    }
}

pub(super) fn or_default<'a, T>(given: &'a [T], default: &'a [T]) -> &'a [T] {
    if given.is_empty() { default } else { given }
}
