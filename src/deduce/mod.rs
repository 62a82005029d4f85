//! What follows from the clues, with no guessing.

mod candidates;
mod matching;
mod propagate;

pub(crate) use candidates::{Candidates, Refuted};
pub(crate) use matching::Bipartite;
pub(crate) use propagate::Propagator;
