//! The choices that shape a formula.

use serde::{Deserialize, Serialize};

use crate::puzzle::Puzzle;
use crate::sat::AtMostOne;

/// Which constraints are written. All three have the same solutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Encoding {
    /// Exactly one digit in each cell, exactly one place for each digit in each house
    #[default]
    Extended,
    /// At least one digit in each cell, at most one place in each house
    Minimal,
    /// At most one digit in each cell, at least one place in each house
    Dual,
}

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Extended => "extended",
            Self::Minimal => "minimal",
            Self::Dual => "dual",
        }
    }
}

/// How to write a puzzle as a formula. The default is the whole extended, pairwise formula.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EncodeOptions {
    /// Which constraints are written.
    pub encoding: Encoding,
    /// How "at most one" is written.
    pub at_most_one: AtMostOne,
    /// Leave out what the clues decide, and renumber the variables.
    pub reduce: bool,
    /// A solution to forbid: the formula is then unsatisfiable if that was the only one.
    pub block: Option<Puzzle>,
    /// A seed for permuting variables, polarities and clauses.
    pub shuffle: Option<u64>,
}
