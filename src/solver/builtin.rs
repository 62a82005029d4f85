//! The solver that stays in the process: the crate `batsat`, with native at-most-one groups.

use std::time::Instant;

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, Var, lbool};

use super::groups::Groups;
use super::{Solver, unverified};
use crate::cnf::{Cnf, Literal, Member, Model, Sink};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::stats::Stats;

/// Past this many clauses every group is native, which bounds the memory.
const MOST_GROUP_CLAUSES: u64 = 2_000_000;

#[derive(Debug)]
pub(crate) struct Builtin;

impl Builtin {
    pub(crate) const NAME: &str = "builtin";
    pub(crate) const VERSION: &str = "batsat 0.6.0";
}

impl Solver for Builtin {
    fn name(&self) -> String {
        Self::NAME.to_owned()
    }

    fn solve(&self, formula: &dyn Cnf, control: &Control, stats: &Stats) -> Result<Option<Model>> {
        Session::load(formula, control)?.solve(formula, stats)
    }
}

struct Watch {
    control: Control,
    conflicts_left: u64,
}

impl Callbacks for Watch {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if !matches!(kind, ClauseKind::Axiom) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.control.check().is_err()
    }
}

/// A loaded formula that takes more clauses between runs.
pub(crate) struct Session {
    solver: batsat::Solver<Watch>,
    groups: Groups,
    /// The solver's variable for each of the formula's, from index 1.
    names: Vec<Var>,
    literals: Vec<Lit>,
    /// Larger at-most-one groups are propagated natively.
    largest_as_clauses: usize,
    /// When the work for the next answer began.
    started: Instant,
}

impl Session {
    pub(crate) fn load(formula: &dyn Cnf, control: &Control) -> Result<Self> {
        let started = Instant::now();
        let hint = formula.hint();
        // The default limit follows the number of clauses, and groups are not counted in that.
        let mut options = SolverOpts { min_learnts_lim: 5_000, ..SolverOpts::default() };
        if !hint.is_empty() {
            // The search is local, and every restart has to assign the rest again.
            (options.var_decay, options.restart_first) = (0.85, 500);
        }
        let mut solver =
            batsat::Solver::new(options, Watch { control: control.clone(), conflicts_left: 0 });
        let mut names = vec![Var::UNDEF; hint.len() + 1];
        // Until there are conflicts, the solver decides its newest variables first.
        for &literal in hint.iter().rev() {
            names[literal.unsigned_abs() as usize] = solver.new_var(lbool::new(literal > 0), true);
        }
        // Clauses load slowly but give shorter lemmas, which pays in a search without a hint.
        let largest_as_clauses = if hint.is_empty() { 16 } else { 0 };
        let mut session = Self {
            solver,
            groups: Groups::default(),
            names,
            literals: Vec::new(),
            largest_as_clauses,
            started,
        };
        formula.emit(&mut session, control)?;
        Ok(session)
    }

    pub(crate) fn conflicts(&self) -> u64 {
        self.solver.num_conflicts()
    }

    fn convert(&mut self, literals: impl Iterator<Item = Literal>) {
        self.literals.clear();
        for literal in literals {
            let variable = literal.unsigned_abs() as usize;
            while self.names.len() <= variable {
                self.names.push(self.solver.new_var_default());
            }
            self.literals.push(Lit::new(self.names[variable], literal > 0));
        }
    }

    /// Whether the formula is satisfiable, if that is known within so many conflicts.
    pub(crate) fn decide_within(&mut self, conflicts: u64) -> Result<Option<bool>> {
        self.solver.cb_mut().conflicts_left = conflicts;
        let verdict = self.solver.solve_limited_th(&mut self.groups, &[]);
        if verdict == lbool::UNDEF {
            return self.solver.cb().control.check().map(|()| None);
        }
        Ok(Some(verdict == lbool::TRUE))
    }

    pub(crate) fn solve(&mut self, formula: &dyn Cnf, stats: &Stats) -> Result<Option<Model>> {
        let satisfiable = self.decide_within(u64::MAX)?.ok_or(Error::Interrupted)?;
        stats
            .solver_calls
            .add(Builtin::NAME, std::mem::replace(&mut self.started, Instant::now()).elapsed());
        if !satisfiable {
            return Ok(None);
        }
        let model = Model::from_values(
            self.names[1..].iter().map(|&name| self.solver.value_var(name) == lbool::TRUE),
        );
        match formula.objection(&model) {
            Some(objection) => Err(Error::solver(Builtin::NAME, unverified(&objection))),
            None => Ok(Some(model)),
        }
    }
}

impl Sink for Session {
    fn clause(&mut self, literals: &[Literal]) -> Result<()> {
        self.convert(literals.iter().copied());
        self.solver.add_clause_reuse(&mut self.literals);
        Ok(())
    }

    fn pairwise(&mut self, members: &[Member]) -> Result<()> {
        let is_small = members.len() <= self.largest_as_clauses
            && self.solver.num_clauses() < MOST_GROUP_CLAUSES;
        if members.len() <= 2 || is_small {
            return self.each_pair(members);
        }
        self.convert(members.iter().map(|member| member.variable));
        self.groups.add(&self.literals);
        Ok(())
    }
}
