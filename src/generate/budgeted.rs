//! Removal under a conflict budget: a dial for hardness that is the same on every machine.

use crate::deduce::{Candidates, Refuted};
use crate::encode::{Formula, Variables};
use crate::puzzle::Puzzle;
use crate::sat::Cnf;
use crate::sat::solver::{Batsat, Session, SolverResult};
use crate::support::control::Control;
use crate::support::error::Result;

/// Asks batsat questions that it must answer within so many conflicts.
#[derive(Clone, Copy)]
pub(crate) struct Budgeted<'a> {
    pub(crate) solution: &'a Puzzle,
    pub(crate) conflicts: u64,
    pub(crate) control: &'a Control,
}

impl Budgeted<'_> {
    /// The conflicts that it takes to refute what is left of a puzzle, if the budget is enough.
    pub(crate) fn cost_to_refute(
        self,
        puzzle: &Puzzle,
        left: Result<Candidates, Refuted>,
    ) -> Result<Option<u64>> {
        self.control.check()?;
        let Ok(left) = left else { return Ok(Some(0)) };
        if self.conflicts == 0 || left.is_solved() {
            return Ok(None);
        }
        let mut formula = Formula::over(puzzle, Variables::reduced(Ok(left)));
        formula.near = Some(self.solution.clone());
        let mut session =
            Session::load(Box::new(Batsat::new(&formula.hint())), &formula, self.control)?;
        let result = session.solve("batsat", Some(self.conflicts), self.control)?;
        Ok(matches!(result, SolverResult::Unsatisfiable).then(|| session.solver.conflicts()))
    }

    /// Takes a clue out of a unique puzzle, if it is proven within the budget to stay unique.
    pub(crate) fn try_to_remove(self, puzzle: &mut Puzzle, cell: usize) -> Result<()> {
        let fewer = puzzle.without(cell);
        let left = Candidates::excluding(&fewer, Some(self.solution.candidate(cell)));
        if self.cost_to_refute(&fewer, left)?.is_some() {
            *puzzle = fewer;
        }
        Ok(())
    }
}
