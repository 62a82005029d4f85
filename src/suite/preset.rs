//! Ready-made families.

use std::ops::RangeInclusive;

use clap::ValueEnum;

use super::recipe::{Hardness, Holes, Kind, Recipe};
use crate::encode::Encoding;
use crate::puzzle::Boxes;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Preset {
    /// Twenty formulas for a SAT Competition, satisfiable and unsatisfiable
    Competition,
    /// A harder entry, of small formulas in the default encoding whose answers follow from a sum
    Challenge,
}

/// A 36×36 pair just past the peak of hardness.
const fn completion(holes: Holes, fill: u8, seed: u64) -> Recipe {
    Recipe { holes: Some(holes), fill: Some(fill), seed, ..Recipe::BASE }
}

/// Never in the extended encoding, where any budget that is quick to generate is quick to refute.
const fn refutation(kind: Kind, k: usize, encoding: Encoding, budget: u64, seed: u64) -> Recipe {
    let boxes = Boxes::square(k);
    Recipe { kind, boxes, encoding, fill: Some(0), budget: Some(budget), seed, ..Recipe::BASE }
}

/// Picked by measurement: docs/suites.md has the times.
const COMPETITION: [Recipe; 20] = [
    completion(Holes::Balanced, 52, 1),
    completion(Holes::Balanced, 52, 2),
    completion(Holes::Balanced, 52, 3),
    completion(Holes::Balanced, 52, 4),
    completion(Holes::Balanced, 52, 5),
    completion(Holes::Balanced, 52, 11),
    completion(Holes::Balanced, 52, 13),
    completion(Holes::Balanced, 52, 14),
    completion(Holes::Random, 53, 2),
    completion(Holes::Random, 53, 3),
    refutation(Kind::Uniqueness, 5, Encoding::Dual, 100, 1),
    refutation(Kind::Uniqueness, 5, Encoding::Dual, 200, 3),
    refutation(Kind::Uniqueness, 5, Encoding::Dual, 200, 4),
    refutation(Kind::Uniqueness, 5, Encoding::Dual, 200, 5),
    refutation(Kind::Uniqueness, 5, Encoding::Dual, 400, 2),
    refutation(Kind::Uniqueness, 6, Encoding::Minimal, 100, 1),
    refutation(Kind::Uniqueness, 6, Encoding::Minimal, 100, 2),
    refutation(Kind::Conflict, 5, Encoding::Dual, 1000, 1),
    refutation(Kind::Conflict, 5, Encoding::Dual, 1000, 2),
    refutation(Kind::Conflict, 5, Encoding::Dual, 1000, 3),
];

/// Kinds, each with its k and a hardness. docs/suites.md has the times.
const CHALLENGE: [(Kind, usize, u8); 5] = [
    (Kind::Counting, 4, 9),
    (Kind::Counting, 4, 10),
    (Kind::Modular, 6, 9),
    (Kind::Modular, 6, 10),
    (Kind::ModularSat, 6, 8),
];
const CHALLENGE_SEEDS: RangeInclusive<u64> = 1..=5;

impl Preset {
    pub(crate) fn recipes(self) -> Vec<Recipe> {
        match self {
            Self::Competition => COMPETITION.to_vec(),
            Self::Challenge => {
                let with_seeds = |(kind, k, step)| {
                    let (boxes, hardness) = (Boxes::square(k), Some(Hardness(step)));
                    CHALLENGE_SEEDS.map(move |seed| Recipe {
                        kind,
                        boxes,
                        hardness,
                        seed,
                        ..Recipe::BASE
                    })
                };
                CHALLENGE.into_iter().flat_map(with_seeds).collect()
            }
        }
    }
}
