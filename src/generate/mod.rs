//! Making puzzles: full grids, clue removal, and the search for fewer clues.

#[cfg(feature = "cli")]
mod budgeted;
mod constrained;
mod copies;
mod deducible;
mod exchange;
mod fewest;
mod full_grid;
mod generator;
mod goal;
mod harden;
mod options;
mod order;
mod partner;
mod removal;
mod search;
mod symmetry;
mod transposition;

#[cfg(feature = "cli")]
pub(crate) use self::{budgeted::Budgeted, full_grid::full_grids};
use generator::Generator;
pub use options::{GenerateOptions, Generated};
pub use order::Order;
pub use symmetry::Symmetry;

use crate::engine::{Engine, checked};
use crate::grade::{Deduced, Grade, Grading, deduce};
use crate::puzzle::{Puzzle, Shape};
use crate::support::error::{Error, Remedy, Result};
use crate::support::random::Random;

/// The entry points, which only hand the work on.
impl Engine {
    /// Makes a unique puzzle, or `None` for the one shape without solutions, the 1×1 pair.
    /// It is maximal unless the options ask for a difficulty, a symmetry or a number of clues.
    ///
    /// ```
    /// use sudoku_pair::{Engine, GenerateOptions, Shape, Verdict};
    ///
    /// let mut options = GenerateOptions::default();
    /// options.seed = 7;
    /// let engine = Engine::new();
    /// let made = engine.generate(Shape::pair(3)?, &options)?.unwrap();
    /// assert!(matches!(engine.check(&made.puzzle)?, Verdict::Maximal { .. }));
    /// # Ok::<(), sudoku_pair::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the options cannot be met, the solver fails, or time runs out before the full grids are
    /// made. After that, running out of time is no error: see [`Generated::finished`].
    pub fn generate(&self, shape: Shape, options: &GenerateOptions) -> Result<Option<Generated>> {
        self.call(|engine| generate_nth(engine, shape, options, 0))
    }

    /// Keeps a subset of the clues that is maximal, or has the number that the options ask for.
    /// `None` if there is no solution.
    ///
    /// # Errors
    /// If the puzzle has several solutions, time runs out before that is known, the options cannot
    /// be met, or the solver fails.
    pub fn minimize(
        &self,
        puzzle: &Puzzle,
        options: &GenerateOptions,
    ) -> Result<Option<Generated>> {
        self.call(|engine| minimize(engine, puzzle, options))
    }

    /// Names the weakest set of deductions that solves a puzzle. [`Puzzle::steps`] lists them.
    ///
    /// ```
    /// use sudoku_pair::{Engine, Grade, Grading, Puzzle};
    ///
    /// let engine = Engine::new();
    /// let puzzle: Puzzle = "1.....2..3.....4".parse()?;
    /// assert_eq!(engine.grade(&puzzle)?, Grading::Unique(Grade::Easy));
    /// assert_eq!(engine.grade(&Puzzle::empty(puzzle.shape()))?, Grading::Multiple);
    /// # Ok::<(), sudoku_pair::Error>(())
    /// ```
    ///
    /// # Errors
    /// If time runs out or the solver fails. A solver is asked only if deductions do not suffice.
    pub fn grade(&self, puzzle: &Puzzle) -> Result<Grading> {
        self.call(|engine| grade_and_solve(engine, puzzle)).map(|(grading, _)| grading)
    }
}

/// The puzzle at `index` in a seed's sequence.
pub(crate) fn generate_nth(
    engine: &Engine,
    shape: Shape,
    options: &GenerateOptions,
    index: u64,
) -> Result<Option<Generated>> {
    options.validate(shape)?;
    Generator(engine).generate_no_copy(shape, options, &mut Random::new(options.seed, index))
}

fn minimize(
    engine: &Engine,
    puzzle: &Puzzle,
    options: &GenerateOptions,
) -> Result<Option<Generated>> {
    if options.difficulty.is_some() || options.symmetry.is_some() {
        return Err(Error::invalid("only a new puzzle can be given a difficulty or a symmetry"));
    }
    options.validate(puzzle.shape())?;
    let mut solutions = engine.stats.phases.time("uniqueness", || engine.solutions(puzzle, 2))?;
    if solutions.len() > 1 {
        let cause = "the puzzle has more than one solution, so no subset of its clues is unique";
        return Err(Error::invalid(cause).with_remedies(&[Remedy::CompareSolutions]));
    }
    let Some(solution) = solutions.pop() else { return Ok(None) };
    let (generator, mut random) = (Generator(engine), Random::new(options.seed, 0));
    if options.is_constrained() {
        return generator.minimize_to(puzzle, solution, options, &mut random).map(Some);
    }
    let made = generator.make_maximal(puzzle, solution, options, &mut random)?;
    generator.with_fewer_clues(made, Some(puzzle), options.effort, &mut random).map(Some)
}

/// The grading, and a solution if there is any.
pub(crate) fn grade_and_solve(
    engine: &Engine,
    puzzle: &Puzzle,
) -> Result<(Grading, Option<Puzzle>)> {
    let phases = &engine.stats.phases;
    let (grade, mut solutions) =
        match phases.time("deducing", || deduce(puzzle, &engine.control))? {
            Deduced::Solved(grade, solution) => (grade, vec![checked(puzzle, solution)?]),
            Deduced::Contradiction => return Ok((Grading::None, None)),
            Deduced::Stuck => {
                (Grade::Expert, phases.time("uniqueness", || engine.solutions(puzzle, 2))?)
            }
        };
    let grading = match solutions.len() {
        0 => Grading::None,
        1 => Grading::Unique(grade),
        _ => Grading::Multiple,
    };
    Ok((grading, solutions.pop()))
}
