//! All solutions in flat memory, with no blocking clauses.
//!
//! The decisions that led to a solution become assumptions, and the deepest of them then takes each
//! other digit of its cell in turn. So solutions come in the order of a depth-first search, while
//! every learned clause follows from the rules alone, and may be deleted.

use super::guided::SolutionGuided;
use super::lit::Var;
use super::{Branching, Cdcl};
use crate::deduce::Candidates;
use crate::puzzle::{Candidate, Digit, Puzzle};
use crate::support::control::Control;
use crate::support::error::Result;

/// It grows only while one path lasts. So each search ends, and a solution costs no more late than
/// early.
const CLAUSE_LIMIT: usize = 2_000;

pub(crate) enum Next {
    /// [`Enumeration::grids`] has it.
    Solution,
    /// These placements ran over the budget. The solutions that have them are left to the caller.
    Hard(Vec<Candidate>),
    Exhausted,
}

/// A cell whose digits are assumed one after another.
struct Assumption {
    var: Var,
    /// Whether every solution with `var` has been visited.
    is_done: bool,
    /// The positions in the cell's constraint that have not had their turn.
    untried: u64,
    /// The decision level just after `var` was last found or made true.
    level: usize,
}

pub(crate) struct Enumeration {
    pub(super) cdcl: Cdcl<SolutionGuided>,
    path: Vec<Assumption>,
    /// How many of the path's assumptions hold on the trail.
    assumed: usize,
    /// Whether the last call has dealt with everything under the path.
    must_move_on: bool,
    /// The conflicts allowed under one path.
    budget: u64,
}

impl Enumeration {
    /// As [`LearningSearch::new`](super::LearningSearch::new).
    pub(crate) fn new(candidates: &Candidates, near: &Puzzle, budget: u64) -> Option<Self> {
        let mut cdcl = Cdcl::new(candidates, |cover| SolutionGuided::new(cover, Some(near)))?;
        cdcl.clause_limit = CLAUSE_LIMIT;
        Some(Self { cdcl, path: Vec::new(), assumed: 0, must_move_on: false, budget })
    }

    pub(crate) fn next(&mut self, control: &Control) -> Result<Next> {
        if std::mem::take(&mut self.must_move_on) {
            self.move_on();
        }
        let mut conflicts = 0;
        while !self.cdcl.is_exhausted {
            let cdcl = &mut self.cdcl;
            if let Err(conflict) = cdcl.trail.propagate() {
                cdcl.resolve(conflict);
                conflicts += 1;
                control.check()?;
                continue;
            }
            if cdcl.trail.clauses.count() > cdcl.clause_limit + conflicts as usize / 4 {
                cdcl.backjump(0);
                cdcl.trail.reduce_clauses();
            }
            let level = cdcl.trail.level();
            self.assumed = self.path[..self.assumed].partition_point(|it| it.level <= level);
            if self.assumed < self.path.len() {
                if !self.assume_next() {
                    conflicts = 0;
                }
            } else if conflicts > self.budget {
                self.must_move_on = true;
                return Ok(Next::Hard(self.placements(self.path.iter().map(|it| it.var))));
            } else if !cdcl.trail.is_complete()
                && let Some(var) = cdcl.branching.choose(&cdcl.trail)
            {
                cdcl.trail.decide(var.positive());
            } else {
                for below in self.path.last().map_or(0, |last| last.level)..level {
                    let var = cdcl.trail.lits_above(below)[0].var();
                    let untried = !cdcl.trail.cover.slots[var.index()][0].bit();
                    self.path.push(Assumption { var, is_done: false, untried, level: below + 1 });
                }
                (self.assumed, self.must_move_on) = (self.path.len(), true);
                return Ok(Next::Solution);
            }
        }
        Ok(Next::Exhausted)
    }

    /// The solution that [`Self::next`] has just found. It is not yet checked against the rules.
    pub(crate) fn grids(&self) -> Puzzle {
        self.cdcl.grids()
    }

    /// Leaves the largest of the untried branches to the caller, as its placements.
    pub(crate) fn split_off(&mut self) -> Option<Vec<Candidate>> {
        let cover = &self.cdcl.trail.cover;
        let (depth, var) = self.path.iter_mut().enumerate().find_map(|(depth, it)| {
            let cell = cover.cell_constraint(it.var);
            let var = cover.members(cell).get(it.untried.trailing_zeros() as usize)?;
            it.untried &= it.untried - 1;
            Some((depth, *var))
        })?;
        Some(self.placements(self.path[..depth].iter().map(|it| it.var).chain([var])))
    }

    /// Makes one more assumption hold. False if the path had to change.
    fn assume_next(&mut self) -> bool {
        let (trail, next) = (&mut self.cdcl.trail, &mut self.path[self.assumed]);
        let holds = !next.is_done && !trail.is_true(next.var.negative());
        if !holds {
            let cell = trail.cover.cell_constraint(next.var);
            next.untried &= trail.live(cell);
            let Some(var) = trail.cover.members_in(cell, next.untried).next() else {
                self.path.truncate(self.assumed);
                self.move_on();
                return false;
            };
            (next.var, next.is_done) = (var, false);
            next.untried &= next.untried - 1;
        }
        if trail.is_unassigned(next.var) {
            self.cdcl.branching.note_decision();
            trail.decide(next.var.positive());
        }
        next.level = trail.level();
        self.assumed += 1;
        if !holds {
            self.path.truncate(self.assumed);
        }
        holds
    }

    /// Takes back the last assumption. The whole path must hold on the trail.
    fn move_on(&mut self) {
        debug_assert_eq!(self.assumed, self.path.len());
        let Some((last, before)) = self.path.split_last_mut() else {
            self.cdcl.is_exhausted = true;
            return;
        };
        (last.is_done, self.assumed) = (true, before.len());
        self.cdcl.backjump(before.last().map_or(0, |it| it.level));
    }

    fn placements(&self, vars: impl Iterator<Item = Var>) -> Vec<Candidate> {
        let placements = vars.map(|var| self.cdcl.trail.cover.cell_and_digit(var));
        placements.map(|(cell, digit)| (cell, Digit::of(digit))).collect()
    }
}
