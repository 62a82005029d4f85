//! The crate `batsat` as an [`IncrementalSolver`], with native at-most-one groups.
//!
//! The conflict budget of a suite counts this solver's conflicts, so its settings are frozen.

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, lbool};

use super::groups::Groups;
use super::{Budget, IncrementalSolver, SolverError, SolverResult};
use crate::sat::{Lit, Model};

/// Past this many clauses every group is native, which bounds the memory.
const MOST_GROUP_CLAUSES: u64 = 2_000_000;

#[derive(Default)]
struct Watch {
    budget: Option<Budget>,
    conflicts_left: u64,
}

impl Callbacks for Watch {
    fn on_new_clause(&mut self, _: &[batsat::Lit], kind: ClauseKind) {
        if !matches!(kind, ClauseKind::Axiom) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.budget.as_ref().is_some_and(Budget::should_stop)
    }
}

pub(crate) struct Batsat {
    solver: batsat::Solver<Watch>,
    groups: Groups,
    /// The solver's variable for each of the formula's.
    names: Vec<batsat::Var>,
    literals: Vec<batsat::Lit>,
    /// Larger at-most-one groups are propagated natively.
    largest_as_clauses: usize,
}

impl Batsat {
    /// `hint` is as [`Cnf::hint`](crate::sat::Cnf::hint) gives it.
    pub(crate) fn new(hint: &[Lit]) -> Self {
        // The default limit follows the number of clauses, and groups are not counted in that.
        let mut options = SolverOpts { min_learnts_lim: 5_000, ..SolverOpts::default() };
        if !hint.is_empty() {
            // The search is local, and every restart has to assign the rest again.
            (options.var_decay, options.restart_first) = (0.85, 500);
        }
        let mut solver = batsat::Solver::new(options, Watch::default());
        let mut names = vec![batsat::Var::UNDEF; hint.len()];
        // Until there are conflicts, the solver decides its newest variables first.
        for literal in hint.iter().rev() {
            names[literal.var().index()] = solver.new_var(lbool::new(literal.is_positive()), true);
        }
        // Clauses load slowly but give shorter lemmas, which pays in a search without a hint.
        let largest_as_clauses = if hint.is_empty() { 16 } else { 0 };
        Self { solver, groups: Groups::default(), names, literals: Vec::new(), largest_as_clauses }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn conflicts(&self) -> u64 {
        self.solver.num_conflicts()
    }

    fn convert(&mut self, literals: &[Lit]) {
        self.literals.clear();
        for literal in literals {
            let variable = literal.var().index();
            while self.names.len() <= variable {
                self.names.push(self.solver.new_var_default());
            }
            self.literals.push(batsat::Lit::new(self.names[variable], literal.is_positive()));
        }
    }
}

impl IncrementalSolver for Batsat {
    fn add_clause(&mut self, clause: &[Lit]) {
        self.convert(clause);
        self.solver.add_clause_reuse(&mut self.literals);
    }

    fn add_at_most_one(&mut self, group: &[Lit]) -> bool {
        let is_small = group.len() <= self.largest_as_clauses
            && self.solver.num_clauses() < MOST_GROUP_CLAUSES;
        if is_small || !group.iter().all(|literal| literal.is_positive()) {
            return false;
        }
        self.convert(group);
        self.groups.add(&self.literals);
        true
    }

    fn solve(&mut self, budget: &Budget) -> Result<SolverResult, SolverError> {
        let conflicts_left = budget.conflicts().unwrap_or(u64::MAX);
        *self.solver.cb_mut() = Watch { budget: Some(budget.clone()), conflicts_left };
        let verdict = self.solver.solve_limited_th(&mut self.groups, &[]);
        Ok(if verdict == lbool::TRUE {
            let values = self.names.iter().map(|&name| self.solver.value_var(name) == lbool::TRUE);
            SolverResult::Satisfiable(Model::from_values(values))
        } else if verdict == lbool::FALSE {
            SolverResult::Unsatisfiable
        } else {
            SolverResult::Unknown
        })
    }
}
