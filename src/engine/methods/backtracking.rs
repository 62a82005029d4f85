//! Backtracking, which ends on small boards before a SAT solver has been loaded.

use super::{Method, Outcome};
use crate::engine::Engine;
use crate::engine::problem::{Problem, verified};
use crate::puzzle::Puzzle;
use crate::search::backtrack::{Backtracker, End, Search};
use crate::support::error::Result;

enum State<'a> {
    Unstarted,
    Running(Backtracker<'a>),
    GaveUp,
}

/// It must come before any other method that finds solutions, for it does not look at theirs.
pub(in crate::engine) struct Backtracking<'a> {
    /// The guesses allowed without a new solution.
    patience: u64,
    state: State<'a>,
    found: u64,
}

impl<'a> Backtracking<'a> {
    pub(in crate::engine) fn new(patience: u64) -> Self {
        Self { patience, state: State::Unstarted, found: 0 }
    }

    fn start(&self, problem: &Problem<'a>) -> Option<Backtracker<'a>> {
        Search { patience: self.patience, near: problem.near }
            .start(problem.candidates.as_ref().ok()?)
    }

    /// Solutions are noted only on giving up, by finding them again. A count that backtracking
    /// finishes alone thus takes no memory, however large it is.
    fn note_solutions(&self, engine: &Engine, problem: &mut Problem<'a>) -> Result<()> {
        let Some(mut again) = self.start(problem) else { return Ok(()) };
        for _ in 0..self.found {
            engine.control.check()?;
            if let Ok(cells) = again.next_solution() {
                problem.found.insert(&Puzzle::from_parts(problem.puzzle.shape(), cells.to_vec()));
            }
        }
        Ok(())
    }
}

impl<'a> Method<'a> for Backtracking<'a> {
    fn attempt(&mut self, engine: &Engine, problem: &mut Problem<'a>) -> Result<Outcome> {
        if matches!(self.state, State::Unstarted) {
            self.state = self.start(problem).map_or(State::GaveUp, State::Running);
        }
        let State::Running(search) = &mut self.state else { return Ok(Outcome::GaveUp) };
        match search.next_solution() {
            Ok(cells) => {
                self.found += 1;
                let grids = Puzzle::from_parts(problem.puzzle.shape(), cells.to_vec());
                verified(problem.puzzle, grids).map(Outcome::Solution)
            }
            Err(End::Exhausted) => Ok(Outcome::NoSolution),
            Err(_) => {
                self.state = State::GaveUp;
                self.note_solutions(engine, problem).map(|()| Outcome::GaveUp)
            }
        }
    }

    fn name(&self) -> Option<&'static str> {
        Some("builtin backtracking")
    }
}
