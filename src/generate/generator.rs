//! What every way of making a puzzle needs: an engine, full grids, and a pass of removal.

use std::time::Duration;

use super::full_grid::full_grids;
use super::goal::Goal;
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
/// How long the proof of a last find may outlast the job. Most take milliseconds.
const GRACE: Duration = Duration::from_secs(2);

/// Makes puzzles by putting questions to an engine.
#[derive(Clone, Copy)]
pub(crate) struct Generator<'a>(pub(crate) &'a Engine);

impl Generator<'_> {
    /// A search for few clues takes the first grid of `copy`, if there is one, and seeks the second.
    pub(super) fn generate(
        self,
        shape: Shape,
        options: &GenerateOptions,
        copy: Option<&Generated>,
        random: &mut Random,
    ) -> Result<Option<Generated>> {
        if options.is_constrained() {
            let goal = Goal { copy, ..Goal::new(shape, options, None, random) };
            return self.generate_constrained(&goal, random);
        }
        let Some(solution) = self.full_grids(shape, random)? else { return Ok(None) };
        let made = self.make_maximal(&solution.clone(), solution, options, random)?;
        self.with_fewer_clues(made, None, options.effort, random).map(Some)
    }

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
        match self.prove(|engine| engine.solve_with(&found.puzzle, &options))? {
            Some(_) => Err(internal_fault("the search's puzzle is not unique".to_owned())),
            None => Ok(()),
        }
    }

    /// Runs a proof about a find. If the job must stop, the built-in solver takes it over, for the
    /// find would otherwise be lost.
    pub(super) fn prove<T>(self, proof: impl Fn(&Engine) -> Result<T>) -> Result<T> {
        match proof(&self.0.for_stream()) {
            Err(stop) if stop.is_stop() => proof(&Engine::new().timeout(GRACE).for_stream())
                .map_err(|error| if error.is_stop() { stop } else { error }),
            outcome => outcome,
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_find_is_still_proven_or_rejected_once_the_job_has_stopped() {
        let solution: Puzzle =
            include_str!("../../fixtures/pair-9x9-solution.csv").parse().unwrap();
        let solver = std::env::var("SP_TEST_SOLVER").unwrap_or_else(|_| "minisat".to_owned());
        let engine = Engine::with_solver(&solver).unwrap();
        engine.control.stop();
        let confirm = |puzzle| {
            let solution = solution.clone();
            let found = Generated { puzzle, solution, maximal: false, finished: false };
            Generator(&engine).confirm_unique(&found)
        };
        confirm(solution.without(0)).unwrap();
        assert!(confirm(solution.only(0..9)).unwrap_err().to_string().contains("not unique"));
    }
}
