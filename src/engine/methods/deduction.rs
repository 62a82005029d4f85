//! Answers that follow from the clues.

use super::{Method, Outcome};
use crate::deduce::Refuted;
use crate::engine::Engine;
use crate::engine::problem::{Problem, verified};
use crate::support::error::Result;

pub(crate) const PROPAGATION: &str = "propagation";

/// Answers if deduction has met a contradiction, or filled every cell.
pub(in crate::engine) struct Decided;

impl Method<'_> for Decided {
    fn attempt(&mut self, _: &Engine, problem: &mut Problem<'_>) -> Result<Outcome> {
        let Ok(candidates) = &*problem.candidates else { return Ok(Outcome::NoSolution) };
        if !candidates.is_solved() {
            return Ok(Outcome::GaveUp);
        }
        let solution = verified(problem.puzzle, candidates.decided())?;
        let is_new = problem.found.insert(solution.grids());
        Ok(if is_new { Outcome::Solution(solution) } else { Outcome::NoSolution })
    }

    fn name(&self) -> Option<&'static str> {
        Some(PROPAGATION)
    }
}

/// Narrows the candidates by the matching filter, for the methods after it. It never answers.
#[derive(Default)]
pub(in crate::engine) struct Matchings {
    done: bool,
}

impl Method<'_> for Matchings {
    fn attempt(&mut self, engine: &Engine, problem: &mut Problem<'_>) -> Result<Outcome> {
        if !std::mem::replace(&mut self.done, true)
            && let Ok(open) = &mut *problem.candidates
            && !open.is_solved()
            && engine.has_room_for(open)
            && !engine
                .stats
                .phases
                .time("presolving", || open.filter_by_matchings(&engine.control))?
        {
            *problem.candidates = Err(Refuted);
        }
        Ok(Outcome::GaveUp)
    }

    fn name(&self) -> Option<&'static str> {
        Some(PROPAGATION)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::puzzle::{Puzzle, Shape};

    #[test]
    fn a_filter_that_is_cut_short_refutes_nothing() {
        let (engine, puzzle) = (Engine::new(), Puzzle::empty(Shape::pair(3).unwrap()));
        let mut problem = Problem::new(&puzzle, None);
        engine.control.stop();
        assert!(Matchings::default().attempt(&engine, &mut problem).is_err());
        assert!(matches!(Decided.attempt(&engine, &mut problem), Ok(Outcome::GaveUp)));
    }
}
