//! What can be asked of generation, what is refused, and what comes back.

use super::order::Order;
use super::symmetry::{Orbits, Symmetry};
use crate::grade::Grade;
use crate::puzzle::{Puzzle, Shape};
use crate::support::error::{Error, Result};
use crate::support::text::counted;

const MAX_EFFORT: u8 = 9;

/// How clues are removed. The same options give the same puzzle with every solver.
///
/// ```
/// use sudoku_pair::{Engine, GenerateOptions, Grade, Grading, Shape, Symmetry};
///
/// let mut options = GenerateOptions::default();
/// options.difficulty = Some(Grade::Medium);
/// options.symmetry = Some(Symmetry::Rotate180);
/// options.clues = Some(28);
/// let engine = Engine::new();
/// let made = engine.generate(Shape::single(3)?, &options)?.unwrap();
/// assert_eq!(made.puzzle.clue_count(), 28);
/// assert_eq!(engine.grade(&made.puzzle)?, Grading::Unique(Grade::Medium));
/// # Ok::<(), sudoku_pair::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct GenerateOptions {
    /// The seed of every random choice.
    pub seed: u64,
    /// The order of removal; by default random where that is quick, and otherwise a sweep.
    pub order: Option<Order>,
    /// How hard to search for fewer clues, from 0 to 9. Each step is about ten times the work.
    /// It cannot be combined with `difficulty`, `symmetry` or `clues`.
    pub effort: u8,
    /// The exact grade of the puzzle. Not for [`Engine::minimize`](crate::Engine::minimize).
    pub difficulty: Option<Grade>,
    /// The pattern of the clues. Not for [`Engine::minimize`](crate::Engine::minimize).
    pub symmetry: Option<Symmetry>,
    /// The exact number of clues. The search for a low number may never end: set a
    /// [timeout](crate::Engine::timeout), after which the best find is returned.
    pub clues: Option<usize>,
}

/// A puzzle with exactly one solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The clues.
    pub puzzle: Puzzle,
    /// Their only solution.
    pub solution: Puzzle,
    /// Whether every clue is proven needed. That is not so if time ran out first, nor as a rule
    /// with a difficulty, a symmetry or a number of clues.
    /// [`Engine::minimize`](crate::Engine::minimize) makes any puzzle maximal.
    pub maximal: bool,
    /// False if time ran out before the work that the options ask for was done. The puzzle may
    /// then have more clues than they ask for, or a lower grade.
    pub finished: bool,
}

impl GenerateOptions {
    /// Whether more is asked for than a maximal puzzle.
    pub(crate) fn is_constrained(&self) -> bool {
        self.difficulty.is_some() || self.symmetry.is_some() || self.clues.is_some()
    }

    /// The grade whose deductions must solve the puzzle, if there is one.
    pub(super) fn deductions(&self) -> Option<Grade> {
        self.difficulty.filter(|&grade| grade < Grade::Expert)
    }

    /// Refuses what is known to be impossible for a shape.
    pub(crate) fn validate(&self, shape: Shape) -> Result<()> {
        let refuse = |message: String| Err(Error::invalid(message));
        if self.effort > MAX_EFFORT {
            return refuse(format!("the effort must be from 0 to {MAX_EFFORT}"));
        }
        if self.effort > 0 && self.is_constrained() {
            return refuse(
                "an effort cannot be combined with a difficulty, a symmetry or a number of clues"
                    .into(),
            );
        }
        let Some(clues) = self.clues else { return Ok(()) };
        let (cells, asked) = (shape.cell_count(), counted(clues, "clue"));
        if clues > cells {
            return refuse(format!(
                "a {shape} has {}, too few for {asked}",
                counted(cells, "cell")
            ));
        }
        let (fewest, why) = fewest_possible(shape);
        if clues < fewest {
            return refuse(format!(
                "no {shape} with {asked} is unique: it takes at least {fewest}, {why}"
            ));
        }
        let Some(symmetry) = self.symmetry else { return Ok(()) };
        let orbits = Orbits::of(shape, Some(symmetry));
        let is_possible = |&clues: &usize| orbits.can_make(clues, symmetry.orbit_size());
        if is_possible(&clues) {
            return Ok(());
        }
        let nearest = [(fewest..clues).rfind(is_possible), (clues..=cells).find(is_possible)];
        let nearest: Vec<String> = nearest.iter().flatten().map(usize::to_string).collect();
        refuse(format!(
            "with this symmetry the clues of a {shape} come in groups of {}, which cannot make {clues}: try {}",
            symmetry.orbit_size(),
            nearest.join(" or ")
        ))
    }
}

/// The best lower bound on the clues of a unique puzzle that is known to us, and its reason.
pub(super) fn fewest_possible(shape: Shape) -> (usize, &'static str) {
    match (shape.side(), shape.is_pair(), shape.is_diagonal()) {
        (4, _, false) => (4, "as trying every set of 3 shows"),
        (9, false, false) => (17, "as McGuire, Tugemann and Civario proved in 2012"),
        _ => (shape.side() - 1, "or two digits are in no clue and can trade places"),
    }
}
