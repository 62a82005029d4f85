//! Ready-made families.

use clap::ValueEnum;

use super::recipe::{Holes, Kind, Recipe};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Preset {
    /// Twenty formulas for a SAT Competition, satisfiable and unsatisfiable
    Competition,
}

const fn completion(holes: Holes, fill: u8, seed: u64) -> Recipe {
    Recipe { holes: Some(holes), fill, seed, ..Recipe::BASE }
}

const fn refutation(kind: Kind, budget: u64, seed: u64) -> Recipe {
    Recipe { kind, budget: Some(budget), seed, ..Recipe::BASE }
}

const COMPETITION: [Recipe; 2] =
    [completion(Holes::Random, 50, 1), refutation(Kind::Uniqueness, 100, 1)];

impl Preset {
    pub(crate) fn recipes(self) -> Vec<Recipe> {
        match self {
            Self::Competition => COMPETITION.to_vec(),
        }
    }
}
