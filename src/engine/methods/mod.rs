//! The ways to answer a question, a file each. `plan` says which are used when.

mod backtracking;
mod construction;
mod deduction;
mod enumerating;
mod learning;
mod local_search;
mod race;
mod sat;
mod summing;
mod swapping;

pub(super) use backtracking::{Backtracking, BitParallel};
pub(super) use construction::Constructing;
pub(crate) use deduction::PROPAGATION;
pub(super) use deduction::{Decided, Matchings};
pub(super) use enumerating::{ENUMERATION, Enumerating};
pub(super) use learning::Learning;
pub(super) use local_search::LocalSearchAlone;
pub(super) use race::Race;
pub(super) use sat::Sat;
#[cfg(feature = "cli")]
pub(super) use summing::SUMMING;
pub(super) use summing::Summing;
pub(super) use swapping::Swapping;

use super::Engine;
use super::problem::Problem;
use crate::puzzle::Verified;
use crate::support::error::Result;

#[derive(Debug)]
pub(crate) enum Outcome<S = Verified> {
    /// A solution that has not been returned before.
    Solution(S),
    /// There is provably no solution besides those already returned.
    NoSolution,
    /// This method cannot tell, and the next one may try.
    GaveUp,
}

impl<S> Outcome<S> {
    pub(crate) fn found(self) -> Option<S> {
        if let Self::Solution(solution) = self { Some(solution) } else { None }
    }
}

pub(super) trait Method<'a> {
    /// Looks for one more solution, and notes it in `problem.found`.
    ///
    /// Each further solution is asked of all methods in turn, so one that has given up should do
    /// so again at once, unless it has something new to go on.
    fn attempt(&mut self, engine: &Engine, problem: &mut Problem<'a>) -> Result<Outcome>;

    /// The name that statistics give the last outcome. `None` for a SAT solver: its calls are
    /// counted.
    fn name(&self) -> Option<&'static str>;
}
