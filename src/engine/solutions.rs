//! A puzzle's solutions, one after another.

use std::fmt;
use std::iter::FusedIterator;

use super::Engine;
use super::plan::Question;
use super::problem::Problem;
use super::query::Query;
use crate::puzzle::Puzzle;
use crate::support::error::Result;
use crate::support::stats::Progress;

/// The number of solutions of a puzzle. It prints as `12` or `1000+`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// There are no more.
    Exactly(u64),
    /// Counting stopped at this limit.
    AtLeast(u64),
}

#[cfg(feature = "cli")]
impl Count {
    pub(crate) fn up_to(limit: u64, found: u64) -> Self {
        if found < limit { Self::Exactly(found) } else { Self::AtLeast(found) }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(count) => write!(out, "{count}"),
            Self::AtLeast(count) => write!(out, "{count}+"),
        }
    }
}

/// The iterator of [`Engine::iter_solutions`]. It ends after the last solution, or after an error.
pub struct Solutions<'a> {
    engine: Engine,
    /// `None` after the last solution or an error.
    query: Option<Query<'a>>,
    found: u64,
}

impl<'a> Solutions<'a> {
    pub(super) fn new(engine: Engine, puzzle: &'a Puzzle) -> Self {
        let problem = Problem::new(puzzle, None);
        Self { query: Some(Query::new(Question::Enumerate, problem, &engine)), engine, found: 0 }
    }

    /// The engine of this call, whose time is running.
    pub(super) fn into_engine(mut self) -> Engine {
        self.query = None;
        self.engine.clone()
    }

    fn end(&mut self) {
        if let Some(mut query) = self.query.take() {
            query.record_stats(&self.engine);
        }
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Puzzle>;

    fn next(&mut self) -> Option<Result<Puzzle>> {
        let next = self.query.as_mut()?.next_solution(&self.engine);
        let next = next.map_err(|error| self.engine.for_caller(error)).transpose();
        if matches!(next, Some(Ok(_))) {
            self.found += 1;
            // Up to two solutions are only a test of uniqueness.
            if self.found > 2 {
                let done = self.found;
                self.engine.report(Progress { unit: "solutions", done, ..Progress::default() });
            }
        } else {
            self.end();
        }
        next
    }
}

impl FusedIterator for Solutions<'_> {}

impl Drop for Solutions<'_> {
    fn drop(&mut self) {
        self.end();
    }
}

impl fmt::Debug for Solutions<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Solutions").field("found", &self.found).finish_non_exhaustive()
    }
}
