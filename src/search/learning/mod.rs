//! Backtracking with nogood learning, straight on the exact cover that the candidates form.
//!
//! It is clause learning cut to this one job. Only placements are decided and learned about, and
//! ruling one out costs a few bit operations, where a SAT solver would visit clauses. There is also
//! no formula to load. That makes it several times as fast at finding a second solution, though
//! its proofs can be longer than a SAT solver's.

mod analysis;
mod cover;
mod nearby;
mod nogoods;
mod trail;

use analysis::Analysis;
use cover::Cover;
use nearby::Branching;
use trail::Trail;

use crate::deduce::Candidates;
use crate::puzzle::Puzzle;
use crate::support::control::Control;
use crate::support::error::Result;

/// Restarts follow Luby's sequence, in this unit. Frequent ones undo the good order of rows.
const RESTART_CONFLICTS: u64 = 2_000;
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

pub(crate) struct LearningSearch {
    decided: Puzzle,
    trail: Trail,
    branching: Branching,
    analysis: Analysis,
    nogood_limit: usize,
    is_exhausted: bool,
}

impl LearningSearch {
    /// The candidates must be at a fixpoint of singles. The digits of `near` are tried first.
    ///
    /// `None` if a cell or a digit has over 64 choices, which takes a sparse grid from k=9.
    pub(crate) fn new(candidates: &Candidates, near: Option<&Puzzle>) -> Option<Self> {
        let cover = Cover::new(candidates)?;
        Some(Self {
            decided: candidates.decided(),
            branching: Branching::new(&cover, near),
            analysis: Analysis::new(&cover),
            trail: Trail::new(cover),
            nogood_limit: FIRST_NOGOOD_LIMIT,
            is_exhausted: false,
        })
    }

    /// Looks for a solution that it has not returned before.
    pub(crate) fn next_solution(
        &mut self,
        most_conflicts: u64,
        control: &Control,
    ) -> Result<Finding> {
        let (mut conflicts, mut luby, mut restart_at) = (0, Luby::default(), RESTART_CONFLICTS);
        while !self.is_exhausted {
            if let Err(conflict) = self.trail.propagate() {
                conflicts += 1;
                if self.trail.level() == 0 {
                    self.is_exhausted = true;
                } else {
                    self.analysis.run(conflict, &mut self.trail, &mut self.branching);
                    self.learn();
                    self.branching.decay();
                }
                if conflicts % 64 == 0 {
                    control.check()?;
                }
            } else if conflicts >= most_conflicts {
                return Ok(Finding::GaveUp);
            } else if conflicts >= restart_at {
                restart_at = conflicts + RESTART_CONFLICTS * luby.advance();
                self.restart();
            } else if let Some(placement) = self.branching.choose(&self.trail) {
                self.trail.decide(placement);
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
        self.branching.restart();
        if self.trail.nogoods.count() > self.nogood_limit {
            self.nogood_limit += NOGOOD_LIMIT_GROWTH;
            self.trail.drop_weak_nogoods();
        }
    }

    fn grids(&self) -> Puzzle {
        let mut grids = self.decided.clone();
        for &placement in self.trail.placed_above(None) {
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
