//! The solutions after the first thousand, each in the same time and with no more memory.

use super::{Method, Outcome};
use crate::engine::Engine;
use crate::engine::plan::{FEW_SOLUTIONS, Question, enumeration};
use crate::engine::problem::{Problem, verified};
use crate::engine::query::Query;
use crate::search::learning::{Enumeration, Next};
use crate::support::error::Result;

/// It starts over, and skips the known solutions. It records none, so it never gives up again.
#[derive(Default)]
pub(in crate::engine) struct Enumerating<'a> {
    is_started: bool,
    search: Option<Box<Enumeration>>,
    /// A part that was too hard for the search, and has a plan of its own.
    hard_part: Option<Box<Query<'a>>>,
}

impl<'a> Method<'a> for Enumerating<'a> {
    fn attempt(&mut self, engine: &Engine, problem: &mut Problem<'a>) -> Result<Outcome> {
        let (Some(first), true) = (problem.found.first(), problem.found.len() >= FEW_SOLUTIONS)
        else {
            return Ok(Outcome::GaveUp);
        };
        let Ok(candidates) = &*problem.candidates else { return Ok(Outcome::GaveUp) };
        if !std::mem::replace(&mut self.is_started, true) {
            self.search = enumeration(engine, candidates, first).map(Box::new);
        }
        let Some(search) = &mut self.search else { return Ok(Outcome::GaveUp) };
        loop {
            let grids = if let Some(part) = &mut self.hard_part {
                let grids = part.next_solution(engine)?;
                self.hard_part.take_if(|_| grids.is_none());
                grids
            } else {
                match search.next(&engine.control)? {
                    Next::Solution => Some(search.grids()),
                    Next::Exhausted => return Ok(Outcome::NoSolution),
                    Next::Hard(placements) => {
                        self.hard_part = candidates.with(&placements).map(|part| {
                            let part = Problem::within(problem.puzzle, part);
                            Box::new(Query::new(Question::EnumeratePart, part, engine))
                        });
                        None
                    }
                }
            };
            if let Some(grids) = grids.filter(|grids| !problem.found.contains(&grids.cells)) {
                return verified(problem.puzzle, grids).map(Outcome::Solution);
            }
            engine.control.check()?;
        }
    }

    fn name(&self) -> Option<&'static str> {
        Some(ENUMERATION)
    }
}

pub(in crate::engine) const ENUMERATION: &str = "builtin enumeration";
