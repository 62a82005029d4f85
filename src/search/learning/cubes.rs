//! Cube and conquer (Heule and others): a long search is split in two by look-ahead.
//!
//! A cube is a copy of the search with some literals assumed at level 0. Its learned clauses omit
//! those, so they stay short, and they are freed with the cube. Cubes share no solution and no
//! state, so any number of threads can work on them.

use std::time::Duration;

use super::lit::Lit;
use super::trail::Reason;
use super::vsids::{Vsids, tightness};
use super::{Cdcl, Finding};
use crate::deduce::Candidates;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::parallel::{Work, WorkStack};

/// How long a thread waits when the others have all the cubes.
const WAIT: Duration = Duration::from_millis(1);
/// Look-ahead probes this many of the most active variables. Splitting on an inactive one, such as
/// one in the other grid of a pair, would leave the same work to both halves.
const PROBED: usize = 200;

type Cube = Cdcl<Vsids>;

pub(crate) struct Cubes(WorkStack<Cube>);

impl Cubes {
    /// As [`LearningSearch::new`](super::LearningSearch::new).
    pub(crate) fn new(candidates: &Candidates) -> Option<Self> {
        Cdcl::new(candidates, Vsids::new).map(WorkStack::new).map(Self)
    }

    /// Works on one cube, and splits it if it outlasts `conflicts`. An error loses nothing.
    ///
    /// No solution comes twice. One thread may see `Exhausted` while another returns the last.
    pub(crate) fn advance(&self, conflicts: u64, control: &Control) -> Result<Finding> {
        let mut cube = match self.0.take() {
            Work::Taken(cube) => cube,
            Work::Wait => return control.sleep(WAIT).map(|()| Finding::GaveUp),
            Work::Done => return Ok(Finding::Exhausted),
        };
        let finding = cube.next_solution(conflicts, control);
        let other_half = matches!(finding, Ok(Finding::GaveUp)).then(|| cube.split()).flatten();
        for cube in other_half.into_iter().chain([cube]).filter(|cube| !cube.is_exhausted) {
            self.0.push(cube);
        }
        self.0.finish();
        match finding? {
            Finding::Exhausted => Ok(Finding::GaveUp),
            finding => Ok(finding),
        }
    }
}

impl Cube {
    /// Assumes a literal, and returns a copy that assumes its negation.
    fn split(&mut self) -> Option<Self> {
        self.restart();
        let lit = self.look_ahead()?;
        self.trail.reduce_clauses();
        let mut other = self.clone();
        self.trail.assign(lit, Reason::DecisionOrUnit);
        other.trail.assign(!lit, Reason::DecisionOrUnit);
        Some(other)
    }

    /// Probes variables both ways, and picks the one with the greatest product of the two scores.
    /// Returns its literal with the higher score, since that half is searched next.
    fn look_ahead(&mut self) -> Option<Lit> {
        let mut splits = Vec::new();
        let probed: Vec<_> = self.branching.order.iter().copied().take(PROBED).collect();
        for var in probed {
            if self.trail.is_unassigned(var)
                && let Some(with) = self.probe(var.positive())
                && let Some(without) = self.probe(var.negative())
            {
                let tighter = if with > without { var.positive() } else { var.negative() };
                splits.push((with * without, tighter));
            } else if self.is_exhausted {
                return None;
            }
        }
        splits.retain(|&(_, lit)| self.trail.is_unassigned(lit.var()));
        splits.into_iter().max().map(|(_, lit)| lit)
    }

    /// Scores a literal by the tightness of all that it implies. A failed literal gives `None`, and
    /// its negation is assigned.
    fn probe(&mut self, lit: Lit) -> Option<u64> {
        let trail = &mut self.trail;
        trail.decide(lit);
        let effect = trail.propagate().ok().map(|()| {
            let lits = trail.lits_above(0).iter();
            lits.map(|&lit| u64::from(tightness(lit.var(), trail))).sum()
        });
        trail.backjump(0);
        if effect.is_none() {
            trail.assign(!lit, Reason::DecisionOrUnit);
            self.is_exhausted = trail.propagate().is_err();
        }
        effect
    }
}
