//! Solution-guided branching: it stays near a known solution, or else finds one of many.
//!
//! Constraints from recent conflicts come first, by their activity over their number of choices
//! (dom/wdeg, after Boussemart and others). The rest go row by row, the tightest rows first: a
//! change spreads from those to the freer rows, which can absorb it.

use super::Branching;
use super::cover::{Constraint, Cover};
use super::lit::{Lit, Var};
use super::trail::{Reason, Trail};
use crate::puzzle::Puzzle;

/// The factor by which activity decays at each conflict.
const DECAY: f32 = 0.88;
/// A constraint stops counting as recent when its activity falls below this.
const LEAST_ACTIVITY: f32 = 0.05;

pub(super) struct SolutionGuided {
    /// By constraint: its true variable in the known solution, and its latest true variable (phase
    /// saving). Either may be `Var::NONE`.
    hinted: Vec<Var>,
    saved: Vec<Var>,
    activity: Vec<f32>,
    /// The constraints whose activity is not 0.
    recent: Vec<Constraint>,
    /// The cell constraints, tightest rows first. The cursor passes over them twice: first to set
    /// the hinted variables, then to fill the cells that are still open.
    order: Vec<Constraint>,
    cursor: usize,
    /// The cursor at each decision.
    cursors: Vec<usize>,
    restarts: u32,
}

impl SolutionGuided {
    pub(super) fn new(cover: &Cover, near: Option<&Puzzle>) -> Self {
        let mut hinted = vec![Var::NONE; cover.constraint_count()];
        for var in cover.vars() {
            let (cell, digit) = cover.cell_and_digit(var);
            if near.is_some_and(|near| near.cells[cell] == digit) {
                cover.for_slots(var, |slot| hinted[slot.constraint().index()] = var);
            }
        }
        let cells: Vec<_> = (0..cover.cells.len() as u32).map(Constraint).collect();
        let row = |&cell: &Constraint| cover.cells[cell.index()] as usize / cover.side;
        let mut rows: Vec<&[Constraint]> =
            cells.chunk_by(|one, next| row(one) == row(next)).collect();
        rows.sort_by_cached_key(|row| {
            100 * row.iter().map(|&cell| cover.members(cell).len()).sum::<usize>() / row.len()
        });
        Self {
            saved: hinted.clone(),
            activity: vec![0.0; hinted.len()],
            hinted,
            recent: Vec::new(),
            order: rows.concat(),
            cursor: 0,
            cursors: Vec::new(),
            restarts: 0,
        }
    }

    /// Called before each decision, whoever makes it.
    pub(super) fn note_decision(&mut self) {
        self.cursors.push(self.cursor);
    }

    fn bump(&mut self, constraint: Constraint, amount: f32) {
        let activity = &mut self.activity[constraint.index()];
        if *activity == 0.0 {
            self.recent.push(constraint);
        }
        *activity += amount;
    }

    fn best_constraint(&self, trail: &Trail) -> Option<Constraint> {
        let (mut best, mut highest) = (None, 0.0);
        for &constraint in &self.recent {
            let (activity, live) = (self.activity[constraint.index()], trail.live(constraint));
            // Skip counting the choices of a constraint that would lose even with only two.
            if activity > 2.0 * highest && !live.is_power_of_two() {
                let score = activity / live.count_ones() as f32;
                if score > highest {
                    (best, highest) = (Some(constraint), score);
                }
            }
        }
        best
    }

    fn next_in_order(&mut self, trail: &Trail) -> Option<Var> {
        while let Some(&cell) = self.order.get(self.cursor) {
            if is_unassigned(self.hinted[cell.index()], trail) {
                return Some(self.hinted[cell.index()]);
            }
            self.cursor += 1;
        }
        while let Some(&cell) = self.order.get(self.cursor - self.order.len()) {
            if !trail.live(cell).is_power_of_two() {
                return self.best_var(cell, trail);
            }
            self.cursor += 1;
        }
        None
    }

    /// The hinted or the saved variable, or else the one that excludes the fewest others.
    fn best_var(&self, constraint: Constraint, trail: &Trail) -> Option<Var> {
        let cost = |&var: &Var| -> u32 {
            let slots = trail.cover.slots[var.index()].iter();
            slots
                .map(|slot| {
                    let displaces = is_unassigned(self.saved[slot.constraint().index()], trail);
                    trail.live(slot.constraint()).count_ones() << u32::from(displaces)
                })
                .product()
        };
        let mut known = [self.hinted[constraint.index()], self.saved[constraint.index()]];
        known.rotate_left(self.restarts as usize % 2);
        known
            .into_iter()
            .find(|&var| is_unassigned(var, trail))
            .or_else(|| trail.cover.members_in(constraint, trail.live(constraint)).min_by_key(cost))
    }
}

impl Branching for SolutionGuided {
    const LEARNS_EXCLUSIONS: bool = false;
    /// Frequent restarts undo the good order of rows.
    const RESTART_CONFLICTS: u64 = 2_000;

    fn note_conflict(&mut self, conflict: Reason, involved: &[Lit], cover: &Cover) {
        if let Reason::AtLeastOne(uncovered) = conflict {
            self.bump(uncovered, 2.0);
        }
        for &lit in involved {
            self.bump(cover.cell_constraint(lit.var()), 1.0);
        }
        self.recent.retain(|&constraint| {
            let activity = &mut self.activity[constraint.index()];
            *activity = if *activity < LEAST_ACTIVITY { 0.0 } else { *activity * DECAY };
            *activity > 0.0
        });
    }

    fn backjump(&mut self, trail: &Trail, level: usize) {
        for var in trail.lits_above(level).iter().copied().map(Lit::var) {
            trail.cover.for_slots(var, |slot| {
                self.saved[slot.constraint().index()] = var;
            });
        }
        self.cursor = self.cursors.get(level).copied().unwrap_or(self.cursor);
        self.cursors.truncate(level);
    }

    /// Varies the search, since a question that is hard one way is often easy another. Every second
    /// run prefers saved variables to hinted ones, and every fourth forgets phases and activity.
    fn restart(&mut self, _: &Trail) {
        self.restarts += 1;
        if self.restarts.is_multiple_of(4) {
            self.saved.copy_from_slice(&self.hinted);
            for constraint in self.recent.drain(..) {
                self.activity[constraint.index()] = 0.0;
            }
        }
    }

    fn choose(&mut self, trail: &Trail) -> Option<Var> {
        let var = match self.best_constraint(trail) {
            Some(constraint) => self.best_var(constraint, trail),
            None => self.next_in_order(trail),
        };
        var.inspect(|_| self.note_decision())
    }
}

#[inline]
fn is_unassigned(var: Var, trail: &Trail) -> bool {
    var != Var::NONE && trail.is_unassigned(var)
}
