//! One solver or several on a formula. The first answer that holds up wins; the rest are stopped.

use super::call::{Call, Loaded};
use crate::encode::Formula;
use crate::engine::Engine;
use crate::engine::methods::Outcome;
use crate::engine::solvers::{Entrant, Solver};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::parallel::{self, Task};

pub(super) struct Portfolio {
    /// The first runs on the caller's thread, and is the only one that keeps what it has loaded.
    entrants: Vec<Entrant>,
    loaded: Loaded,
}

fn is_program(entrant: &Entrant) -> bool {
    matches!(entrant.solver, Solver::Program(_))
}

impl Portfolio {
    pub(super) fn new(mut entrants: Vec<Entrant>) -> Self {
        entrants.sort_by_key(is_program);
        Self { entrants, loaded: None }
    }

    pub(super) fn is_builtin(&self) -> bool {
        self.entrants.iter().all(|entrant| matches!(entrant.solver, Solver::Builtin))
    }

    pub(super) fn expose_all(&self, engine: &Engine) {
        self.entrants.iter().for_each(|entrant| engine.stats.warn_of(&entrant.expose()));
    }

    pub(super) fn solve(
        &mut self,
        engine: &Engine,
        formula: &Formula,
        conflicts: Option<u64>,
        control: &Control,
    ) -> Result<Outcome> {
        if self.loaded.is_none() || self.entrants.iter().any(is_program) {
            engine.admit(formula)?;
        }
        // Its next false "unsatisfiable" might be too hard to expose.
        if !self.entrants.iter().all(Entrant::is_exposed) {
            self.entrants.retain(|entrant| !(entrant.is_exposed() && is_program(entrant)));
        }
        let (first, others) = (&self.entrants[0], &self.entrants[1..]);
        if others.is_empty() {
            return Call { engine, formula, conflicts, control }.run(first, &mut self.loaded);
        }
        let race = control.child();
        let run = &|entrant, loaded: &mut Loaded| {
            let outcome = Call { engine, formula, conflicts, control: &race }.run(entrant, loaded);
            if matches!(outcome, Ok(Outcome::Solution(_) | Outcome::NoSolution)) {
                race.stop();
            }
            outcome
        };
        let task = |entrant| Box::new(move || run(entrant, &mut None)) as Task<'_, _>;
        let (mut outcomes, own) = parallel::alongside(
            others.iter().map(task).collect(),
            || race.stop(),
            || run(first, &mut self.loaded),
        )?;
        outcomes.insert(0, own);
        self.judge(outcomes, engine, control)
    }

    /// A verified solution outranks "unsatisfiable", and a fault only costs a solver its place.
    fn judge(
        &self,
        outcomes: Vec<Result<Outcome>>,
        engine: &Engine,
        control: &Control,
    ) -> Result<Outcome> {
        let has_model = outcomes.iter().any(|outcome| matches!(outcome, Ok(Outcome::Solution(_))));
        let (mut best, mut faults) = (None, Vec::new());
        for (entrant, outcome) in self.entrants.iter().zip(outcomes) {
            match outcome {
                Ok(Outcome::NoSolution) if has_model => faults.push(entrant.expose()),
                Ok(outcome) if matches!(best, None | Some(Outcome::GaveUp)) => best = Some(outcome),
                Err(fault) if !fault.is_stop() => faults.push(fault),
                _ => {}
            }
        }
        let outcome = match best {
            Some(outcome) => Ok(outcome),
            None => control.check().and_then(|()| Err(faults.pop().unwrap_or(Error::Interrupted))),
        };
        for fault in faults {
            engine.stats.warn_of(&fault);
        }
        outcome
    }
}
