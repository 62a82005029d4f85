//! Backtracking, which ends on small boards before a SAT solver has been loaded.

use super::{Method, Outcome, PROPAGATION};
use crate::engine::Engine;
use crate::engine::plan::FEW_SOLUTIONS;
use crate::engine::problem::{Problem, verified};
use crate::puzzle::Puzzle;
use crate::search::backtrack::{Backtracker, End, Search};
use crate::search::nine::BandSearch;
use crate::support::error::Result;

pub(in crate::engine) type Backtracking<'a> = DepthFirst<Backtracker<'a>>;
/// Only for the shapes that [`BandSearch`] takes. It has no use for the problem's candidates.
pub(in crate::engine) type BitParallel<'a> = DepthFirst<BandSearch<'a>>;

/// A search that gives the same solutions in the same order whenever it is started.
pub(in crate::engine) trait Repeatable<'a>: Sized {
    fn start(problem: &Problem<'a>, patience: u64) -> Option<Self>;
    fn next(&mut self, problem: &Problem<'a>) -> Result<Puzzle, End>;
    fn name(&self) -> &'static str;
}

impl<'a> Repeatable<'a> for Backtracker<'a> {
    fn start(problem: &Problem<'a>, patience: u64) -> Option<Self> {
        Search { patience, near: problem.near }.start(problem.candidates.as_ref().ok()?)
    }

    fn next(&mut self, problem: &Problem<'a>) -> Result<Puzzle, End> {
        Ok(Puzzle::from_parts(problem.puzzle.shape(), self.next_solution()?.to_vec()))
    }

    fn name(&self) -> &'static str {
        "builtin backtracking"
    }
}

impl<'a> Repeatable<'a> for BandSearch<'a> {
    fn start(problem: &Problem<'a>, patience: u64) -> Option<Self> {
        Some(Self::new(problem.puzzle, problem.excluded, patience))
    }

    fn next(&mut self, _: &Problem<'a>) -> Result<Puzzle, End> {
        self.next_solution()
    }

    fn name(&self) -> &'static str {
        if self.guesses == 0 { PROPAGATION } else { "builtin bit-parallel search" }
    }
}

/// It must come before any other method that finds solutions, because it does not skip theirs.
pub(in crate::engine) struct DepthFirst<S> {
    /// The guesses allowed without a new solution; none once it has given up.
    patience: Option<u64>,
    search: Option<S>,
    found: u64,
}

impl<S> DepthFirst<S> {
    pub(in crate::engine) fn new(patience: u64) -> Self {
        Self { patience: Some(patience), search: None, found: 0 }
    }
}

impl<'a, S: Repeatable<'a>> Method<'a> for DepthFirst<S> {
    fn attempt(&mut self, engine: &Engine, problem: &mut Problem<'a>) -> Result<Outcome> {
        let Some(patience) = self.patience else { return Ok(Outcome::GaveUp) };
        if self.search.is_none() {
            self.search = S::start(problem, patience);
        }
        // In larger grids it would often give up later, and then have to record all its solutions.
        let goes_on = self.found < FEW_SOLUTIONS || problem.puzzle.shape().side() <= 9;
        let search = self.search.as_mut().filter(|_| goes_on);
        match search.map_or(Err(End::GaveUp), |search| search.next(problem)) {
            Ok(grids) => {
                self.found += 1;
                return verified(problem.puzzle, grids).map(Outcome::Solution);
            }
            Err(End::Exhausted) => return Ok(Outcome::NoSolution),
            Err(_) => (self.patience, self.search) = (None, None),
        }
        // Record the solutions only now, by finding them again. So a list that backtracking
        // finishes alone takes no memory.
        if let Some(mut again) = S::start(problem, patience) {
            for _ in 0..self.found {
                engine.control.check()?;
                if let Ok(grids) = again.next(problem) {
                    problem.found.insert(&grids);
                }
            }
        }
        Ok(Outcome::GaveUp)
    }

    fn name(&self) -> Option<&'static str> {
        self.search.as_ref().map(S::name)
    }
}
