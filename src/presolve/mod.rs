//! What can be learned about a puzzle without a SAT solver.

mod candidates;
pub(crate) mod construct;
mod digits;
mod matching;
mod propagate;
pub(crate) mod search;
pub(crate) mod swaps;

pub(crate) use candidates::Candidates;
