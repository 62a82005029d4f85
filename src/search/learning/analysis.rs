//! From a conflict to a nogood, at the first unique implication point (Marques-Silva and Sakallah).

use super::cover::{Cover, Item, Placement, Status};
use super::nearby::Branching;
use super::nogoods::Nogood;
use super::trail::{Conflict, Exclusion, Trail};

/// How far back a placement is traced to see whether the others in a nogood imply it.
const MINIMISING_DEPTH: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unseen,
    /// In the nogood, or implied by what is.
    Implied,
    NotImplied,
}

pub(super) struct Analysis {
    /// The result. Its first placement was made last, and its second next to last.
    pub(super) nogood: Vec<Placement>,
    /// The number of decision levels that it spans; 0 if it must never be dropped.
    pub(super) glue: u32,
    marks: Vec<Mark>,
    marked: Vec<Placement>,
    /// By level: whether the nogood has a placement there.
    in_nogood: Vec<bool>,
    /// The marked placements of the conflict's level that have not been explained.
    unexplained: usize,
    used: Vec<Nogood>,
}

impl Analysis {
    pub(super) fn new(cover: &Cover) -> Self {
        Self {
            nogood: Vec::new(),
            glue: 0,
            marks: vec![Mark::Unseen; cover.slots.len()],
            marked: Vec::new(),
            in_nogood: vec![false; cover.cells.len() + 1],
            unexplained: 0,
            used: Vec::new(),
        }
    }

    pub(super) fn run(&mut self, conflict: Conflict, trail: &mut Trail, branching: &mut Branching) {
        self.nogood.clear();
        self.nogood.push(0);
        match conflict {
            Conflict::Uncovered(constraint) => {
                branching.bump(constraint, 2.0);
                self.explain(constraint, trail);
            }
            Conflict::Violated(nogood) => self.include_from(nogood, 0, trail),
        }
        for &placement in trail.placed_above(None).iter().rev() {
            if self.marks[placement as usize] == Mark::Implied {
                self.unexplained -= 1;
                match trail.forced_by(placement) {
                    Some(constraint) if self.unexplained > 0 => self.explain(constraint, trail),
                    _ => {
                        self.nogood[0] = placement;
                        break;
                    }
                }
            }
        }
        for &placement in &self.marked {
            branching.bump(trail.cover.cell_constraint(placement), 1.0);
        }
        self.used.drain(..).for_each(|nogood| trail.nogoods.mark_used(nogood));
        self.minimise(trail);
    }

    /// The nogood that rules out the current solution, and no other.
    pub(super) fn forbid_decisions(&mut self, trail: &Trail) {
        let placed = trail.placed_above(Some(0)).iter().rev().copied();
        self.nogood.clear();
        self.nogood.extend(placed.filter(|&placement| trail.forced_by(placement).is_none()));
        self.glue = 0;
    }

    #[inline]
    fn include(&mut self, placement: Placement, trail: &Trail) {
        let level = trail.level_of(placement);
        if self.marks[placement as usize] == Mark::Unseen && level > 0 {
            self.marks[placement as usize] = Mark::Implied;
            self.marked.push(placement);
            if level == trail.level() {
                self.unexplained += 1;
            } else {
                self.nogood.push(placement);
                self.in_nogood[level] = true;
            }
        }
    }

    fn include_from(&mut self, nogood: Nogood, skipped: usize, trail: &Trail) {
        self.used.push(nogood);
        for &placement in &trail.nogoods.placements(nogood)[skipped..] {
            self.include(placement, trail);
        }
    }

    /// Includes the placements that ruled out those of a constraint.
    fn explain(&mut self, constraint: Item, trail: &Trail) {
        for &member in trail.cover.members(constraint) {
            if trail.status(member) == Status::RuledOut {
                match trail.exclusion(member) {
                    Exclusion::By(placement) => self.include(placement, trail),
                    Exclusion::Nogood(nogood) => self.include_from(nogood, 1, trail),
                    Exclusion::Always => {}
                }
            }
        }
    }

    /// Drops the placements that the others imply (Sörensson and Biere), and clears all marks.
    fn minimise(&mut self, trail: &Trail) {
        let mut nogood = std::mem::take(&mut self.nogood);
        let first = nogood[0];
        nogood.retain(|&placement| {
            placement == first || !self.is_forced_by_marked(placement, 0, trail)
        });
        self.glue = 1;
        for placement in self.marked.drain(..) {
            self.marks[placement as usize] = Mark::Unseen;
            self.glue += u32::from(std::mem::take(&mut self.in_nogood[trail.level_of(placement)]));
        }
        if let Some(latest) = (1..nogood.len()).max_by_key(|&index| trail.level_of(nogood[index])) {
            nogood.swap(1, latest);
        }
        self.nogood = nogood;
    }

    fn is_forced_by_marked(&mut self, placement: Placement, depth: usize, trail: &Trail) -> bool {
        let may_be = depth < MINIMISING_DEPTH && self.in_nogood[trail.level_of(placement)];
        let Some(constraint) = trail.forced_by(placement).filter(|_| may_be) else { return false };
        let mut others =
            trail.cover.members(constraint).iter().filter(|&&other| other != placement);
        others.all(|&other| match trail.exclusion(other) {
            Exclusion::By(cause) => self.is_implied(cause, depth + 1, trail),
            Exclusion::Nogood(nogood) => (trail.nogoods.placements(nogood)[1..].iter())
                .all(|&cause| self.is_implied(cause, depth + 1, trail)),
            Exclusion::Always => true,
        })
    }

    #[inline]
    fn is_implied(&mut self, placement: Placement, depth: usize, trail: &Trail) -> bool {
        if trail.level_of(placement) == 0 {
            return true;
        }
        if self.marks[placement as usize] == Mark::Unseen {
            let is_implied = self.is_forced_by_marked(placement, depth, trail);
            self.marks[placement as usize] =
                if is_implied { Mark::Implied } else { Mark::NotImplied };
            self.marked.push(placement);
        }
        self.marks[placement as usize] == Mark::Implied
    }
}
