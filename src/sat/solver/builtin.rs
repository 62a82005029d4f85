//! Which solver is the built-in one. Only suite budgets name another directly.

use super::{Batsat, IncrementalSolver};
use crate::sat::Cnf;

#[derive(Debug)]
pub(crate) struct Builtin;

impl Builtin {
    pub(crate) const NAME: &str = "builtin";
    #[cfg(feature = "cli")]
    pub(crate) const VERSION: &str = "batsat 0.6.0";

    /// A solver that is set up for `formula`, and has no clauses yet.
    pub(crate) fn for_formula(formula: &impl Cnf) -> Box<dyn IncrementalSolver> {
        Box::new(Batsat::new(&formula.hint()))
    }
}
