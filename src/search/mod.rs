//! Guessing without a SAT solver.

pub(crate) mod backtrack;
pub(crate) mod construct;
pub(crate) mod learning;
pub(crate) mod local;
pub(crate) mod nine;
pub(crate) mod swaps;
