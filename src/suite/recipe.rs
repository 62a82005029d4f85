//! Everything that determines one formula of a family.

use std::fmt::Write;
use std::str::FromStr;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::encode::{Encoding, Formula};
use crate::puzzle::{Boxes, Shape};
use crate::sat::{AtMostOne, Label};
use crate::support::error::{Error, Result};
use crate::support::text::name_of;

pub(crate) const FAMILY: &str = "sudoku-pair";
/// In a smaller grid, a core has no room and the holes of a modular puzzle leave no way to fill it.
const SMALLEST_SIDE_FOR_SUMS: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    /// Holes punched in a random solution; satisfiable
    Completion,
    /// A puzzle with its only solution blocked; unsatisfiable
    Uniqueness,
    /// A puzzle with no solution and no direct clash; unsatisfiable
    Conflict,
    /// Some cells have one digit too few to share; unsatisfiable
    Counting,
    /// The holes break a sum modulo k; unsatisfiable
    Modular,
    /// The same holes with the sum right; satisfiable
    ModularSat,
    /// A puzzle with a known number of solutions; for model counters
    Solutions,
}

impl Kind {
    /// Whether it is made to a hardness, and not to a fill.
    pub(crate) fn has_hardness(self) -> bool {
        matches!(self, Self::Counting | Self::Modular | Self::ModularSat | Self::Solutions)
    }

    pub(crate) fn has_budget(self) -> bool {
        matches!(self, Self::Uniqueness | Self::Conflict)
    }

    pub(super) fn has_weights(self) -> bool {
        matches!(self, Self::Counting | Self::Modular)
    }

    pub(super) fn has_solution(self) -> bool {
        matches!(self, Self::Completion | Self::Uniqueness | Self::ModularSat | Self::Solutions)
    }

    /// The one place that says which shapes a kind exists for.
    pub(crate) fn check(self, shape: Shape) -> Result<()> {
        let is_modular = matches!(self, Self::Modular | Self::ModularSat);
        let need = if self.has_hardness() && shape.side() < SMALLEST_SIDE_FOR_SUMS {
            "a grid of at least 9×9, which is -k 3"
        } else if is_modular && shape.boxes().height != shape.boxes().width {
            "square boxes"
        } else if is_modular && shape.is_diagonal() {
            "a grid without --diagonal"
        } else {
            return Ok(());
        };
        Err(Error::invalid(format!("--kind {} makes no {shape}: it needs {need}", name_of(&self))))
    }
}

/// A step of the dial, from 1 to 10.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Hardness(pub(crate) u8);

impl Hardness {
    pub(super) const STEPS: usize = 10;

    pub(super) fn index(self) -> usize {
        usize::from(self.0 - 1)
    }
}

impl FromStr for Hardness {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let step = text.parse().ok().filter(|&step| (1..=Self::STEPS).contains(&usize::from(step)));
        step.map(Self).ok_or_else(|| format!("write a whole number from 1 to {}", Self::STEPS))
    }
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
    #[serde(flatten)]
    pub(crate) boxes: Boxes,
    pub(crate) grids: usize,
    pub(crate) diagonal: bool,
    /// The percentage of cells given; a floor for the kinds that must stay unique.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) fill: Option<u8>,
    /// In place of a fill.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) hardness: Option<Hardness>,
    /// For `Completion` only.
    pub(crate) holes: Option<Holes>,
    /// For `Uniqueness` and `Conflict` only.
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
        boxes: Boxes::square(6),
        grids: 2,
        diagonal: false,
        fill: None,
        hardness: None,
        holes: None,
        budget: None,
        encoding: Encoding::Extended,
        amo: AtMostOne::Pairwise,
        reduce: true,
        shuffle: None,
        seed: 0,
    };

    pub(crate) fn shape(&self) -> Result<Shape> {
        Ok(Shape::of(self.boxes, self.grids)?.with_diagonal(self.diagonal))
    }

    pub(crate) fn label(&self) -> Label {
        if matches!(self.kind, Kind::Completion | Kind::ModularSat | Kind::Solutions) {
            Label::Sat
        } else {
            Label::Unsat
        }
    }

    pub(super) fn has_proof(&self) -> bool {
        self.kind.has_weights() && Formula::can_be_refuted_by_weights(self.encoding, self.reduce)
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
            Some(match self.boxes.k() {
                Some(k) => numbered("-k", "k", k as u64),
                None => (format!("--box {}", self.boxes), format!("box{}", self.boxes)),
            }),
            self.fill.map(|fill| numbered("--fill", "f", fill.into())),
            self.hardness.map(|hardness| numbered("--hardness", "h", hardness.0.into())),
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

    /// The parts of its name that a result has no field of their own for.
    pub(super) fn variant(&self) -> String {
        let options = ["--single", "--diagonal", "--holes", "--budget", "--reduce", "--shuffle"];
        let mut settings = self.settings();
        settings.retain(|(option, _)| options.iter().any(|it| option.starts_with(it)));
        settings.into_iter().map(|(_, part)| part).collect::<Vec<_>>().join(" ")
    }

    /// The command that makes this formula alone.
    pub(crate) fn command(&self) -> String {
        let options: Vec<String> = self.settings().into_iter().map(|(option, _)| option).collect();
        format!("sp suite DIR {} --count 1", options.join(" "))
    }
}
