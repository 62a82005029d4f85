//! What has been placed and ruled out, why, and in which order.

use super::cover::{Cover, Item, NONE, Placement, Status};
use super::nogoods::{Nogood, Nogoods};

#[derive(Clone, Copy)]
pub(super) enum Conflict {
    /// All its placements are ruled out.
    Uncovered(Item),
    /// All its placements are made.
    Violated(Nogood),
}

/// Why a placement is ruled out.
#[derive(Clone, Copy)]
pub(super) enum Exclusion {
    By(Placement),
    Nogood(Nogood),
    /// It holds whatever is decided.
    Always,
}

/// In a packed [`Exclusion`], the mark of a nogood.
const NOGOOD_BIT: u32 = 1 << 31;

/// The part of the state that ruling out changes, apart so that the cover can be read meanwhile.
struct Domains {
    status: Vec<Status>,
    /// A packed exclusion, or for a made placement the constraint that forced it (or `NONE`).
    reasons: Vec<u32>,
    /// For each constraint, the positions of the placements that are not ruled out.
    live: Vec<u64>,
    ruled_out: Vec<Placement>,
    /// Constraints that are down to one placement or none. Each gets here at most twice.
    tight: Vec<Item>,
    tight_count: usize,
}

impl Domains {
    #[inline]
    fn rule_out(&mut self, cover: &Cover, placement: Placement, reason: u32) {
        self.status[placement as usize] = Status::RuledOut;
        self.reasons[placement as usize] = reason;
        self.ruled_out.push(placement);
        cover.for_slots(placement, |slot| {
            let live = &mut self.live[slot.constraint() as usize];
            *live ^= slot.bit();
            // Written first and counted after: a branch here could not be predicted.
            self.tight[self.tight_count] = slot.constraint();
            self.tight_count += usize::from(*live & live.wrapping_sub(1) == 0);
        });
    }
}

pub(super) struct Trail {
    pub(super) cover: Cover,
    pub(super) nogoods: Nogoods,
    domains: Domains,
    placed: Vec<Placement>,
    levels: Vec<u32>,
    /// The lengths of `placed` and `ruled_out` before each decision.
    decisions: Vec<(usize, usize)>,
    /// Nogoods whose first placement is still to be ruled out.
    units: Vec<Nogood>,
}

impl Trail {
    pub(super) fn new(cover: Cover) -> Self {
        let (placements, constraints) = (cover.slots.len(), cover.constraint_count());
        let all = |constraint| u64::MAX >> (64 - cover.members(constraint).len());
        let domains = Domains {
            status: vec![Status::Open; placements],
            reasons: vec![NONE; placements],
            live: (0..constraints as Item).map(all).collect(),
            ruled_out: Vec::with_capacity(placements),
            tight: vec![0; 2 * constraints + 1],
            tight_count: 0,
        };
        Self {
            cover,
            nogoods: Nogoods::new(placements),
            domains,
            placed: Vec::new(),
            levels: vec![0; placements],
            decisions: Vec::new(),
            units: Vec::new(),
        }
    }

    /// The number of decisions in force.
    #[inline]
    pub(super) fn level(&self) -> usize {
        self.decisions.len()
    }

    /// The level at which a placement was made.
    #[inline]
    pub(super) fn level_of(&self, placement: Placement) -> usize {
        self.levels[placement as usize] as usize
    }

    #[inline]
    pub(super) fn status(&self, placement: Placement) -> Status {
        self.domains.status[placement as usize]
    }

    #[inline]
    pub(super) fn live(&self, constraint: Item) -> u64 {
        self.domains.live[constraint as usize]
    }

    /// The placements made above a level, or all of them, in order.
    pub(super) fn placed_above(&self, level: Option<usize>) -> &[Placement] {
        let start = level.map_or(Some(0), |level| self.decisions.get(level).map(|start| start.0));
        &self.placed[start.unwrap_or(self.placed.len())..]
    }

    /// The constraint that left no choice but a placement, unless that was a decision.
    #[inline]
    pub(super) fn forced_by(&self, placement: Placement) -> Option<Item> {
        Some(self.domains.reasons[placement as usize]).filter(|&reason| reason != NONE)
    }

    #[inline]
    pub(super) fn exclusion(&self, placement: Placement) -> Exclusion {
        match self.domains.reasons[placement as usize] {
            reason @ ..NOGOOD_BIT => Exclusion::By(reason),
            NONE => Exclusion::Always,
            reason => Exclusion::Nogood(reason ^ NOGOOD_BIT),
        }
    }

    pub(super) fn decide(&mut self, placement: Placement) {
        self.decisions.push((self.placed.len(), self.domains.ruled_out.len()));
        self.place(placement, NONE);
    }

    fn place(&mut self, placement: Placement, reason: Item) {
        let (cover, domains) = (&self.cover, &mut self.domains);
        domains.status[placement as usize] = Status::Placed;
        domains.reasons[placement as usize] = reason;
        self.levels[placement as usize] = self.decisions.len() as u32;
        self.placed.push(placement);
        cover.for_slots(placement, |slot| {
            let others = domains.live[slot.constraint() as usize] ^ slot.bit();
            for other in cover.members_in(slot.constraint(), others) {
                domains.rule_out(cover, other, placement);
            }
        });
        let twin = cover.twins[placement as usize];
        if domains.status.get(twin as usize) == Some(&Status::Open) {
            domains.rule_out(cover, twin, placement);
        }
        self.nogoods.find_units(placement, &domains.status, &mut self.units);
    }

    /// Makes every placement that is forced.
    pub(super) fn propagate(&mut self) -> Result<(), Conflict> {
        let (mut next, mut checked) = (0, 0);
        loop {
            while let Some(nogood) = self.units.pop() {
                let last = self.nogoods.placements(nogood)[0];
                match self.status(last) {
                    Status::Open => self.domains.rule_out(&self.cover, last, nogood | NOGOOD_BIT),
                    Status::Placed => return Err(Conflict::Violated(nogood)),
                    Status::RuledOut => {}
                }
            }
            // A constraint that loses its last placement is listed again, so this sees them all.
            let tight = &self.domains.tight[..self.domains.tight_count];
            if let Some(&empty) = tight[checked..].iter().find(|&&tight| self.live(tight) == 0) {
                return Err(Conflict::Uncovered(empty));
            }
            checked = tight.len();
            let forced = tight[next..].iter().find_map(|&constraint| {
                next += 1;
                let only = self.cover.members_in(constraint, self.live(constraint)).next()?;
                (self.status(only) == Status::Open).then_some((only, constraint))
            });
            let Some((placement, constraint)) = forced else {
                self.domains.tight_count = 0;
                return Ok(());
            };
            self.place(placement, constraint);
        }
    }

    pub(super) fn backjump(&mut self, level: usize) {
        let Some(&(placed, ruled_out)) = self.decisions.get(level) else { return };
        let Domains { status, live, ruled_out: undone, .. } = &mut self.domains;
        for placement in undone.drain(ruled_out..) {
            status[placement as usize] = Status::Open;
            self.cover.for_slots(placement, |slot| live[slot.constraint() as usize] ^= slot.bit());
        }
        for placement in self.placed.drain(placed..) {
            status[placement as usize] = Status::Open;
        }
        self.decisions.truncate(level);
        self.domains.tight_count = 0;
        self.units.clear();
    }

    /// Adds a nogood of which only the first placement is open, and the second was made last.
    pub(super) fn learn(&mut self, nogood: &[Placement], glue: u32) {
        let reason =
            if nogood.len() > 1 { self.nogoods.add(nogood, glue) | NOGOOD_BIT } else { NONE };
        self.domains.rule_out(&self.cover, nogood[0], reason);
    }

    /// Only with no decision in force, when no reason is needed any more.
    pub(super) fn drop_weak_nogoods(&mut self) {
        for &placement in &self.domains.ruled_out {
            self.domains.reasons[placement as usize] = NONE;
        }
        self.nogoods.drop_weak_half();
    }
}
