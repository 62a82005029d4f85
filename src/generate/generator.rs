//! What every way of making a puzzle needs: an engine, full grids, and a pass of removal.

use super::full_grid::full_grids;
use super::options::{GenerateOptions, Generated};
use super::order::Order;
use super::removal::remove_clues;
use crate::engine::{Engine, SolveOptions, internal_fault};
use crate::puzzle::{Puzzle, Shape};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::random::Random;

/// Up to this side, full grids take a few milliseconds and are not cut short. However little
/// time there is, there is then a puzzle to show for it.
const UNINTERRUPTED_MAX_SIDE: usize = 25;
/// Up to this side, a second proof starts from the whole formula, and so shares no deduction either.
const WHOLE_PROOF_MAX_SIDE: usize = 16;

/// Makes puzzles by putting questions to an engine.
#[derive(Clone, Copy)]
pub(crate) struct Generator<'a>(pub(crate) &'a Engine);

impl Generator<'_> {
    pub(super) fn full_grids(self, shape: Shape, random: &mut Random) -> Result<Option<Puzzle>> {
        let unlimited = Control::default();
        let control =
            if shape.side() <= UNINTERRUPTED_MAX_SIDE { &unlimited } else { &self.0.control };
        self.0.stats.phases.time("full grids", || full_grids(shape, random, control))
    }

    pub(super) fn make_maximal(
        self,
        given: &Puzzle,
        solution: Puzzle,
        options: &GenerateOptions,
        random: &mut Random,
    ) -> Result<Generated> {
        let order = options.order.unwrap_or(Order::default_for(given.shape().side()));
        let stages = order.arrange(given, random);
        let mut puzzle = given.only(stages.iter().flatten().copied());
        let remove = || remove_clues(self.0, &mut puzzle, &solution, &stages);
        let maximal = ran_to_the_end(self.0.stats.phases.time("removing clues", remove))?;
        Ok(Generated { puzzle, solution, maximal, finished: maximal })
    }

    /// Has a SAT solver prove a find of the searches for few clues unique again.
    pub(super) fn confirm_unique(self, found: &Generated) -> Result<()> {
        let whole = found.puzzle.shape().side() <= WHOLE_PROOF_MAX_SIDE;
        let options =
            SolveOptions { whole, block: Some(found.solution.clone()), ..SolveOptions::default() };
        match self.0.for_stream().solve_with(&found.puzzle, &options)? {
            Some(_) => Err(internal_fault("the search's puzzle is not unique".to_owned())),
            None => Ok(()),
        }
    }
}

/// False if the work was cut short, which leaves a usable puzzle. Other errors do not.
pub(super) fn ran_to_the_end(outcome: Result<()>) -> Result<bool> {
    match outcome {
        Err(error) if !error.is_stop() => Err(error),
        outcome => Ok(outcome.is_ok()),
    }
}
