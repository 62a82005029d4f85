//! The questions that an engine takes.

use super::plan::Question;
use super::problem::Problem;
use super::query::Query;
use super::{Count, Engine, Solutions, SolveOptions, Verdict, explain, judge};
use crate::puzzle::Puzzle;
use crate::support::error::Result;

impl Engine {
    /// A solution of the puzzle, or `None` if it has none.
    ///
    /// # Errors
    /// If time runs out, the work is cancelled, the solver fails, or the formula is too large.
    pub fn solve(&self, puzzle: &Puzzle) -> Result<Option<Puzzle>> {
        self.call(|engine| engine.solve_with(puzzle, &SolveOptions::default()))
    }

    pub(crate) fn solve_with(
        &self,
        puzzle: &Puzzle,
        options: &SolveOptions,
    ) -> Result<Option<Puzzle>> {
        let problem = Problem::new(puzzle, None);
        let mut query = Query::new(Question::Solve(options), problem, self);
        let solution = query.next_solution(self)?;
        query.record_stats(self);
        Ok(solution)
    }

    /// Every solution once, each sought only when it is asked for. The order depends on the solver.
    ///
    /// The timeout runs from this call. An item is an error as for [`Engine::solve`].
    ///
    /// ```
    /// use sudoku_pair::{Engine, Puzzle, Shape};
    ///
    /// let empty = Puzzle::empty(Shape::pair(5)?);
    /// for solution in Engine::new().iter_solutions(&empty).take(3) {
    ///     assert!(empty.is_solved_by(&solution?));
    /// }
    /// # Ok::<(), sudoku_pair::Error>(())
    /// ```
    #[must_use]
    pub fn iter_solutions<'a>(&self, puzzle: &'a Puzzle) -> Solutions<'a> {
        Solutions::new(self.begin(), puzzle)
    }

    /// Lists solutions, up to `limit`. Their order depends on the solver.
    ///
    /// # Errors
    /// As for [`Engine::solve`].
    pub fn solutions(&self, puzzle: &Puzzle, limit: u64) -> Result<Vec<Puzzle>> {
        self.iter_solutions(puzzle).take(limit.try_into().unwrap_or(usize::MAX)).collect()
    }

    /// Counts solutions, up to `limit`. Past the first thousand, that is far quicker than listing them.
    ///
    /// ```
    /// use sudoku_pair::{Count, Engine, Puzzle, Shape};
    ///
    /// let empty = Puzzle::empty(Shape::single(2)?);
    /// assert_eq!(Engine::new().count(&empty, 1000)?, Count::Exactly(288));
    /// assert_eq!(Engine::new().count(&empty, 10)?, Count::AtLeast(10));
    /// # Ok::<(), sudoku_pair::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Engine::solve`].
    pub fn count(&self, puzzle: &Puzzle, limit: u64) -> Result<Count> {
        self.count_or_bound(puzzle, limit).map_err(|(_, error)| error)
    }

    /// Judges a puzzle.
    ///
    /// With no solution, shrinking the conflict can take far longer than the verdict, above all
    /// where a sum refutes the puzzle. A [timeout](Engine::timeout) then ends only the shrinking.
    ///
    /// ```
    /// use sudoku_pair::{Engine, Puzzle, Verdict};
    ///
    /// let puzzle: Puzzle = "1..1 .... .... ....".replace(' ', "\n").parse()?;
    /// let Verdict::None { conflict, .. } = Engine::new().check(&puzzle)? else { unreachable!() };
    /// assert_eq!(conflict.len(), 2);
    /// # Ok::<(), sudoku_pair::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Engine::solve`].
    pub fn check(&self, puzzle: &Puzzle) -> Result<Verdict> {
        self.call(|engine| match judge(engine, puzzle)? {
            Verdict::None { .. } => explain(engine, puzzle),
            verdict => Ok(verdict),
        })
    }
}
