//! Several solvers on one formula: the first verified answer wins, and the rest are stopped.

use std::sync::Mutex;

use super::Solver;
use crate::cnf::{Cnf, Model};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::parallel::{lock, unwrap};
use crate::support::stats::Stats;

#[derive(Debug)]
pub(crate) struct Race(pub(crate) Vec<Box<dyn Solver>>);

impl Solver for Race {
    fn name(&self) -> String {
        let names: Vec<String> = self.0.iter().map(|solver| solver.name()).collect();
        format!("the first of {}", names.join(", "))
    }

    fn solve(&self, formula: &dyn Cnf, control: &Control, stats: &Stats) -> Result<Option<Model>> {
        let race = control.child();
        let results = Mutex::new(Vec::new());
        std::thread::scope(|scope| {
            for solver in &self.0 {
                scope.spawn(|| {
                    let result = solver.solve(formula, &race, stats);
                    if result.is_ok() {
                        race.stop();
                    }
                    lock(&results).push(result);
                });
            }
        });
        let (mut answers, mut faults) = (Vec::new(), Vec::new());
        for result in unwrap(results) {
            match result {
                Ok(answer) => answers.push(answer),
                Err(error) if error.is_stop() => {}
                Err(error) => faults.push(error),
            }
        }
        if answers.iter().any(Option::is_some) && answers.iter().any(Option::is_none) {
            stats.warn("one solver said unsatisfiable, but another's model verifies".to_owned());
            answers.retain(Option::is_some);
        }
        let outcome = match answers.into_iter().next() {
            Some(answer) => Ok(answer),
            None => control.check().and_then(|()| Err(faults.pop().unwrap_or(Error::Interrupted))),
        };
        for fault in faults {
            stats.warn(fault.to_string());
        }
        outcome
    }
}
