//! Backtracking with nogood learning, straight on the exact cover that the candidates form.
//!
//! It is clause learning cut to this one job. Ruling a placement out costs a few bit operations,
//! where a SAT solver would visit clauses, and there is no formula to load. [`LearningSearch`] is
//! for solutions that are many or near a known one, and [`Cubes`] for long searches and proofs.

mod activity;
mod analysis;
mod cover;
mod cubes;
mod fact;
mod nearby;
mod nogoods;
mod trail;

use analysis::Analysis;
use cover::{Cover, Placement};
pub(crate) use cubes::Cubes;
use fact::{Fact, Reason, made};
use nearby::Nearby;
use trail::Trail;

use crate::deduce::Candidates;
use crate::puzzle::Puzzle;
use crate::support::control::Control;
use crate::support::error::Result;

/// Half of the nogoods are dropped at a restart once there are this many, a limit that then grows.
const FIRST_NOGOOD_LIMIT: usize = 4_000;
const NOGOOD_LIMIT_GROWTH: usize = 400;

#[derive(Debug)]
pub(crate) enum Finding {
    /// Unchecked.
    Solution(Puzzle),
    Exhausted,
    GaveUp,
}

/// Which placement to try next, and what suits that choice.
trait Branching {
    /// Whether a nogood may say that a placement is ruled out. That shortens proofs, and makes each
    /// step dearer.
    const LEARNS_EXCLUSIONS: bool;
    /// Restarts follow Luby's sequence, in this unit.
    const RESTART_CONFLICTS: u64;

    fn note_conflict(&mut self, conflict: Reason, involved: &[Fact], cover: &Cover);
    /// Called before the trail's own backjump.
    fn backjump(&mut self, _: &Trail, _level: usize) {}
    fn restart(&mut self, trail: &Trail);
    /// The next decision, or `None` if every cell is filled.
    fn choose(&mut self, trail: &Trail) -> Option<Placement>;
}

pub(crate) struct LearningSearch(Search<Nearby>);

impl LearningSearch {
    /// The candidates must be at a fixpoint of singles. The digits of `near` are tried first.
    ///
    /// `None` if a cell or a digit has over 64 choices, which takes a sparse grid from k=9.
    pub(crate) fn new(candidates: &Candidates, near: Option<&Puzzle>) -> Option<Self> {
        Search::new(candidates, |cover| Nearby::new(cover, near)).map(Self)
    }

    /// Looks for a solution that it has not returned before.
    pub(crate) fn next_solution(&mut self, conflicts: u64, control: &Control) -> Result<Finding> {
        self.0.next_solution(conflicts, control)
    }
}

#[derive(Clone)]
struct Search<B> {
    decided: Puzzle,
    trail: Trail,
    branching: B,
    analysis: Analysis,
    nogood_limit: usize,
    is_exhausted: bool,
}

impl<B: Branching> Search<B> {
    fn new(candidates: &Candidates, branching: impl FnOnce(&Cover) -> B) -> Option<Self> {
        let cover = Cover::new(candidates)?;
        Some(Self {
            decided: candidates.decided(),
            branching: branching(&cover),
            analysis: Analysis::new(&cover),
            trail: Trail::new(cover, B::LEARNS_EXCLUSIONS),
            nogood_limit: FIRST_NOGOOD_LIMIT,
            is_exhausted: false,
        })
    }

    /// It can go on after an error.
    fn next_solution(&mut self, most_conflicts: u64, control: &Control) -> Result<Finding> {
        let (mut conflicts, mut luby, mut restart_at) = (0, Luby::default(), B::RESTART_CONFLICTS);
        while !self.is_exhausted {
            if let Err(conflict) = self.trail.propagate() {
                conflicts += 1;
                if self.trail.level() == 0 {
                    self.is_exhausted = true;
                } else {
                    self.analysis.run(conflict, &self.trail, &mut self.branching);
                    self.learn();
                }
                if conflicts % 64 == 0 {
                    control.check()?;
                }
            } else if conflicts >= most_conflicts {
                return Ok(Finding::GaveUp);
            } else if conflicts >= restart_at {
                restart_at = conflicts + B::RESTART_CONFLICTS * luby.advance();
                self.restart();
            } else if let Some(placement) = self.branching.choose(&self.trail) {
                self.trail.decide(made(placement));
            } else {
                let solution = self.grids();
                self.is_exhausted = self.trail.level() == 0;
                if !self.is_exhausted {
                    self.analysis.forbid_decisions(&self.trail);
                    self.learn();
                }
                return Ok(Finding::Solution(solution));
            }
        }
        Ok(Finding::Exhausted)
    }

    fn backjump(&mut self, level: usize) {
        self.branching.backjump(&self.trail, level);
        self.trail.backjump(level);
    }

    fn learn(&mut self) {
        let level = self.analysis.nogood.get(1).map_or(0, |&latest| self.trail.level_of(latest));
        self.backjump(level);
        self.trail.learn(&self.analysis.nogood, self.analysis.glue);
    }

    fn restart(&mut self) {
        self.backjump(0);
        self.branching.restart(&self.trail);
        if self.trail.nogoods.count() > self.nogood_limit {
            self.nogood_limit += NOGOOD_LIMIT_GROWTH;
            self.trail.drop_weak_nogoods();
        }
    }

    fn grids(&self) -> Puzzle {
        let mut grids = self.decided.clone();
        let placements = 0..self.trail.cover.slots.len() as Placement;
        for placement in placements.filter(|&placement| self.trail.holds(made(placement))) {
            let (cell, digit) = self.trail.cover.meaning(placement);
            grids.cells[cell] = digit;
        }
        grids
    }
}

/// 1, 1, 2, 1, 1, 2, 4, …, by Knuth's "reluctant doubling".
struct Luby(u64, u64);

impl Default for Luby {
    fn default() -> Self {
        Self(1, 1)
    }
}

impl Luby {
    fn advance(&mut self) -> u64 {
        let Self(run, term) = *self;
        *self =
            if run & run.wrapping_neg() == term { Self(run + 1, 1) } else { Self(run, 2 * term) };
        self.1
    }
}

#[cfg(test)]
mod tests;
