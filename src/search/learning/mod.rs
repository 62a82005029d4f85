//! Conflict-driven clause learning (CDCL) on the exact cover that the candidates form.
//!
//! The exactly-one constraints are bitsets, so setting a variable false costs a few bit operations,
//! and there is no formula to load. Only learned clauses are stored. [`LearningSearch`] finds one
//! of many solutions, or one near a known one. [`Cubes`] is for long searches and proofs, and
//! [`Enumeration`] for very many solutions.

#![allow(clippy::inline_always, reason = "calls in the inner loops cost a tenth of the time")]

mod analysis;
mod clauses;
mod cover;
mod cubes;
mod enumeration;
mod guided;
mod lit;
mod trail;
mod vsids;

use analysis::Analysis;
use cover::Cover;
pub(crate) use cubes::Cubes;
pub(crate) use enumeration::{Enumeration, Next};
use guided::SolutionGuided;
use lit::{Lit, Var};
use trail::{Reason, Trail};

use crate::deduce::Candidates;
use crate::puzzle::Puzzle;
use crate::support::control::Control;
use crate::support::error::Result;

/// A restart deletes half of the learned clauses if there are more than this. The limit then grows.
const FIRST_CLAUSE_LIMIT: usize = 4_000;
const CLAUSE_LIMIT_GROWTH: usize = 400;

#[derive(Debug)]
pub(crate) enum Finding {
    /// Not yet checked against the rules.
    Solution(Puzzle),
    Exhausted,
    GaveUp,
}

/// A decision heuristic, and the settings that suit it.
trait Branching {
    /// Whether exclusions, the variables set false, may appear in learned clauses. If not, each is
    /// replaced by its antecedents. They shorten proofs, but slow down propagation.
    const LEARNS_EXCLUSIONS: bool;
    /// Restarts follow Luby's sequence, in this unit.
    const RESTART_CONFLICTS: u64;

    fn note_conflict(&mut self, conflict: Reason, involved: &[Lit], cover: &Cover);
    /// Called before the trail's own backjump.
    fn backjump(&mut self, _: &Trail, _level: usize) {}
    fn restart(&mut self, trail: &Trail);
    /// The variable to set true next, or `None` if all are assigned.
    fn choose(&mut self, trail: &Trail) -> Option<Var>;
}

pub(crate) struct LearningSearch(Cdcl<SolutionGuided>);

impl LearningSearch {
    /// The candidates must be at a fixpoint of singles. The digits of `near` are tried first.
    ///
    /// `None` if a cell or a digit has over 64 choices, which takes a sparse grid from k=9.
    pub(crate) fn new(candidates: &Candidates, near: Option<&Puzzle>) -> Option<Self> {
        Cdcl::new(candidates, |cover| SolutionGuided::new(cover, near)).map(Self)
    }

    /// Looks for a solution that it has not returned before.
    pub(crate) fn next_solution(&mut self, conflicts: u64, control: &Control) -> Result<Finding> {
        self.0.next_solution(conflicts, control)
    }
}

#[derive(Clone)]
struct Cdcl<B> {
    decided: Puzzle,
    trail: Trail,
    branching: B,
    analysis: Analysis,
    clause_limit: usize,
    is_exhausted: bool,
}

impl<B: Branching> Cdcl<B> {
    fn new(candidates: &Candidates, branching: impl FnOnce(&Cover) -> B) -> Option<Self> {
        let cover = Cover::new(candidates)?;
        Some(Self {
            decided: candidates.decided(),
            branching: branching(&cover),
            analysis: Analysis::new(&cover),
            trail: Trail::new(cover, B::LEARNS_EXCLUSIONS),
            clause_limit: FIRST_CLAUSE_LIMIT,
            is_exhausted: false,
        })
    }

    /// An error leaves the search intact, so it can be called again.
    fn next_solution(&mut self, most_conflicts: u64, control: &Control) -> Result<Finding> {
        let (mut conflicts, mut luby, mut restart_at) = (0, Luby::default(), B::RESTART_CONFLICTS);
        while !self.is_exhausted {
            if let Err(conflict) = self.trail.propagate() {
                conflicts += 1;
                self.resolve(conflict);
                if conflicts % 64 == 0 {
                    control.check()?;
                }
            } else if conflicts >= most_conflicts {
                return Ok(Finding::GaveUp);
            } else if conflicts >= restart_at {
                restart_at = conflicts + B::RESTART_CONFLICTS * luby.advance();
                self.restart();
            } else if let Some(var) = self.branching.choose(&self.trail) {
                self.trail.decide(var.positive());
            } else {
                let solution = self.grids();
                self.is_exhausted = self.trail.level() == 0;
                if !self.is_exhausted {
                    self.analysis.block_solution(&self.trail);
                    self.learn();
                }
                return Ok(Finding::Solution(solution));
            }
        }
        Ok(Finding::Exhausted)
    }

    #[inline]
    fn resolve(&mut self, conflict: Reason) {
        if self.trail.level() == 0 {
            self.is_exhausted = true;
        } else {
            self.analysis.analyze_conflict(conflict, &self.trail, &mut self.branching);
            self.learn();
        }
    }

    fn backjump(&mut self, level: usize) {
        self.branching.backjump(&self.trail, level);
        self.trail.backjump(level);
    }

    fn learn(&mut self) {
        let level = self.analysis.clause.get(1).map_or(0, |&latest| self.trail.level_of(latest));
        self.backjump(level);
        self.trail.learn(&self.analysis.clause, self.analysis.glue);
    }

    fn restart(&mut self) {
        self.backjump(0);
        self.branching.restart(&self.trail);
        if self.trail.clauses.count() > self.clause_limit {
            self.clause_limit += CLAUSE_LIMIT_GROWTH;
            self.trail.reduce_clauses();
        }
    }

    fn grids(&self) -> Puzzle {
        let mut grids = self.decided.clone();
        for var in self.trail.cover.vars().filter(|&var| self.trail.is_true(var.positive())) {
            let (cell, digit) = self.trail.cover.cell_and_digit(var);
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
