//! Everything that determines one formula of a family.

use std::fmt::Write;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::encode::Encoding;
use crate::puzzle::Shape;
use crate::sat::{AtMostOne, Label};
use crate::support::error::Result;
use crate::support::text::name_of;

pub(crate) const FAMILY: &str = "sudoku-pair";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    /// Holes punched in a random solution; satisfiable
    Completion,
    /// A puzzle with its only solution blocked; unsatisfiable
    Uniqueness,
    /// A puzzle with no solution and no direct clash; unsatisfiable
    Conflict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Holes {
    /// Anywhere
    Random,
    /// As many in each row, column and box
    Balanced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub(crate) kind: Kind,
    pub(crate) k: usize,
    pub(crate) grids: usize,
    pub(crate) diagonal: bool,
    /// The percentage of cells given; a floor for the kinds that must stay unique.
    pub(crate) fill: u8,
    /// For `Completion` only.
    pub(crate) holes: Option<Holes>,
    /// For the other kinds only.
    pub(crate) budget: Option<u64>,
    pub(crate) encoding: Encoding,
    pub(crate) amo: AtMostOne,
    pub(crate) reduce: bool,
    pub(crate) shuffle: Option<u64>,
    pub(crate) seed: u64,
}

impl Recipe {
    /// What recipes are written as changes to.
    pub(crate) const BASE: Self = Self {
        kind: Kind::Completion,
        k: 6,
        grids: 2,
        diagonal: false,
        fill: 0,
        holes: None,
        budget: None,
        encoding: Encoding::Extended,
        amo: AtMostOne::Pairwise,
        reduce: true,
        shuffle: None,
        seed: 0,
    };

    pub(crate) fn shape(&self) -> Result<Shape> {
        Ok(Shape::new(self.k, self.grids)?.with_diagonal(self.diagonal))
    }

    pub(crate) fn label(&self) -> Label {
        if self.kind == Kind::Completion { Label::Sat } else { Label::Unsat }
    }

    /// Each setting as an option of `sp suite`, and as a part of the name.
    fn settings(&self) -> Vec<(String, String)> {
        let named = |option: &str, name: String| (format!("--{option} {name}"), name);
        let numbered = |option: &str, prefix: &str, value: u64| {
            (format!("{option} {value}"), format!("{prefix}{value}"))
        };
        let flag = |option: &str, name: &str| (format!("--{option}"), name.to_owned());
        [
            Some(named("kind", name_of(&self.kind))),
            (self.grids == 1).then(|| flag("single", "single")),
            self.diagonal.then(|| flag("diagonal", "diagonal")),
            Some(numbered("-k", "k", self.k as u64)),
            Some(numbered("--fill", "f", self.fill.into())),
            self.holes.map(|holes| named("holes", name_of(&holes))),
            self.budget.map(|budget| numbered("--budget", "b", budget)),
            Some(named("encoding", name_of(&self.encoding))),
            Some(named("amo", name_of(&self.amo))),
            self.reduce.then(|| flag("reduce", "reduced")),
            self.shuffle.map(|seed| numbered("--shuffle", "shuffle", seed)),
            Some(numbered("--seed", "s", self.seed)),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    /// The file's name between its hash and its ending.
    pub(crate) fn name(&self) -> String {
        self.settings().iter().fold(FAMILY.to_owned(), |mut name, (_, part)| {
            let _ = write!(name, "-{part}");
            name
        })
    }

    /// The command that makes this formula alone.
    pub(crate) fn command(&self) -> String {
        let options: Vec<String> = self.settings().into_iter().map(|(option, _)| option).collect();
        format!("sp suite DIR {} --count 1", options.join(" "))
    }
}
