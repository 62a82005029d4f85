//! Branching that stays near a known solution, or else finds one of many.
//!
//! Constraints from recent conflicts come first, by their activity over their number of choices
//! (dom/wdeg, after Boussemart and others). The rest go row by row, the tightest rows first: a
//! change spreads from those to the freer rows, which can absorb it.

use super::Branching;
use super::cover::{Cover, Item, NONE, Placement};
use super::fact::{Fact, Reason, subject};
use super::trail::Trail;
use crate::puzzle::Puzzle;

/// What is left of all activity after each conflict.
const DECAY: f32 = 0.88;
/// A constraint stops counting as recent when its activity falls below this.
const FORGOTTEN: f32 = 0.05;

pub(super) struct Nearby {
    /// By constraint: its placement in the known solution, and the last that was made. Or `NONE`.
    hinted: Vec<Placement>,
    saved: Vec<Placement>,
    activity: Vec<f32>,
    /// The constraints whose activity is not 0.
    recent: Vec<Item>,
    /// The cell constraints, in the order of rows. It is gone through twice: first for the hinted
    /// placements alone, then for what they leave open.
    order: Vec<Item>,
    cursor: usize,
    /// The cursor at each decision.
    cursors: Vec<usize>,
    restarts: u32,
}

impl Nearby {
    pub(super) fn new(cover: &Cover, near: Option<&Puzzle>) -> Self {
        let mut hinted = vec![NONE; cover.constraint_count()];
        for placement in 0..cover.slots.len() as Placement {
            let (cell, digit) = cover.meaning(placement);
            if near.is_some_and(|near| near.cells[cell] == digit) {
                cover.for_slots(placement, |slot| hinted[slot.constraint() as usize] = placement);
            }
        }
        let cells: Vec<Item> = (0..cover.cells.len() as Item).collect();
        let row = |&cell: &Item| cover.cells[cell as usize] as usize / cover.side;
        let mut rows: Vec<&[Item]> = cells.chunk_by(|one, next| row(one) == row(next)).collect();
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

    fn bump(&mut self, constraint: Item, amount: f32) {
        let activity = &mut self.activity[constraint as usize];
        if *activity == 0.0 {
            self.recent.push(constraint);
        }
        *activity += amount;
    }

    fn most_urgent(&self, trail: &Trail) -> Option<Item> {
        let (mut best, mut highest) = (None, 0.0);
        for &constraint in &self.recent {
            let (activity, live) = (self.activity[constraint as usize], trail.live(constraint));
            // Most could not win even with only two choices, which saves counting them.
            if activity > 2.0 * highest && !live.is_power_of_two() {
                let urgency = activity / live.count_ones() as f32;
                if urgency > highest {
                    (best, highest) = (Some(constraint), urgency);
                }
            }
        }
        best
    }

    fn next_in_order(&mut self, trail: &Trail) -> Option<Placement> {
        while let Some(&cell) = self.order.get(self.cursor) {
            if is_open(self.hinted[cell as usize], trail) {
                return Some(self.hinted[cell as usize]);
            }
            self.cursor += 1;
        }
        while let Some(&cell) = self.order.get(self.cursor - self.order.len()) {
            if !trail.live(cell).is_power_of_two() {
                return self.best_placement(cell, trail);
            }
            self.cursor += 1;
        }
        None
    }

    /// The hinted or the saved one, or else the one that takes the fewest choices from the others.
    fn best_placement(&self, constraint: Item, trail: &Trail) -> Option<Placement> {
        let cost = |&placement: &Placement| -> u32 {
            let slots = trail.cover.slots[placement as usize].iter();
            slots
                .map(|slot| {
                    let displaces = is_open(self.saved[slot.constraint() as usize], trail);
                    trail.live(slot.constraint()).count_ones() << u32::from(displaces)
                })
                .product()
        };
        let mut known = [self.hinted[constraint as usize], self.saved[constraint as usize]];
        known.rotate_left(self.restarts as usize % 2);
        known
            .into_iter()
            .find(|&placement| is_open(placement, trail))
            .or_else(|| trail.cover.members_in(constraint, trail.live(constraint)).min_by_key(cost))
    }
}

impl Branching for Nearby {
    const LEARNS_EXCLUSIONS: bool = false;
    /// Frequent restarts undo the good order of rows.
    const RESTART_CONFLICTS: u64 = 2_000;

    fn note_conflict(&mut self, conflict: Reason, involved: &[Fact], cover: &Cover) {
        if let Reason::Constraint(uncovered) = conflict {
            self.bump(uncovered, 2.0);
        }
        for &fact in involved {
            self.bump(cover.cell_constraint(subject(fact)), 1.0);
        }
        self.recent.retain(|&constraint| {
            let activity = &mut self.activity[constraint as usize];
            *activity = if *activity < FORGOTTEN { 0.0 } else { *activity * DECAY };
            *activity > 0.0
        });
    }

    fn backjump(&mut self, trail: &Trail, level: usize) {
        for placement in trail.facts_above(level).iter().copied().map(subject) {
            trail.cover.for_slots(placement, |slot| {
                self.saved[slot.constraint() as usize] = placement;
            });
        }
        self.cursor = self.cursors.get(level).copied().unwrap_or(self.cursor);
        self.cursors.truncate(level);
    }

    /// Varies the search, for a question that is hard one way is often easy another. Every second
    /// run prefers saved placements to hinted ones, and every fourth begins with a clean slate.
    fn restart(&mut self, _: &Trail) {
        self.restarts += 1;
        if self.restarts.is_multiple_of(4) {
            self.saved.copy_from_slice(&self.hinted);
            for constraint in self.recent.drain(..) {
                self.activity[constraint as usize] = 0.0;
            }
        }
    }

    fn choose(&mut self, trail: &Trail) -> Option<Placement> {
        let placement = match self.most_urgent(trail) {
            Some(constraint) => self.best_placement(constraint, trail),
            None => self.next_in_order(trail),
        };
        placement.inspect(|_| self.cursors.push(self.cursor))
    }
}

#[inline]
fn is_open(placement: Placement, trail: &Trail) -> bool {
    placement != NONE && trail.is_open(placement)
}
