//! What the search learns about: that a placement is made, or that it is ruled out.

use super::cover::{Item, Placement};
use super::nogoods::Nogood;

/// Twice the placement, and one more if it is ruled out.
pub(super) type Fact = u32;

#[inline]
pub(super) fn made(placement: Placement) -> Fact {
    2 * placement
}

#[inline]
pub(super) fn ruled_out(placement: Placement) -> Fact {
    2 * placement + 1
}

#[inline]
pub(super) fn opposite(fact: Fact) -> Fact {
    fact ^ 1
}

#[inline]
pub(super) fn subject(fact: Fact) -> Placement {
    fact / 2
}

/// Why a fact holds, or what a conflict has broken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// It was decided, or it holds whatever is.
    Assumed,
    /// This placement is made, and clashes with it.
    Clash(Placement),
    /// All other placements of the constraint are ruled out.
    Constraint(Item),
    /// All other facts of the nogood hold.
    Nogood(Nogood),
}
