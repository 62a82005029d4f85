//! Scaling and elimination, which refute by a sum and never find a solution.

use super::{Method, Outcome};
use crate::engine::Engine;
use crate::engine::problem::Problem;
use crate::sums::{self, Weights};
use crate::support::error::Result;

pub(in crate::engine) const SUMMING: &str = "summing";

#[derive(Default)]
pub(in crate::engine) struct Summing {
    done: bool,
    weights: Option<Weights>,
}

impl Method<'_> for Summing {
    fn attempt(&mut self, engine: &Engine, problem: &mut Problem<'_>) -> Result<Outcome> {
        if !std::mem::replace(&mut self.done, true)
            && problem.found.first().is_none()
            && let Some(open) = problem.open_candidates().filter(|open| engine.has_room_for(open))
        {
            let refute = || sums::refute(open, &engine.control);
            self.weights = engine.stats.phases.time(SUMMING, refute)?;
        }
        Ok(if self.weights.is_some() { Outcome::NoSolution } else { Outcome::GaveUp })
    }

    fn name(&self) -> Option<&'static str> {
        let is_modular = self.weights.as_ref().is_some_and(Weights::is_modular);
        Some(if is_modular { "elimination modulo a prime" } else { "scaling" })
    }
}
