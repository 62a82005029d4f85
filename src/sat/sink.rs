//! Where clauses go: a file, a counter, a hash or the built-in solver.

use super::{Lit, Var};
use crate::support::error::{Error, Result};

/// A variable in an at-most-one group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) variable: Var,
    /// A bit for each earlier group that it is also in. Two members that share a bit already
    /// exclude each other, so their clause is not written again.
    pub(crate) earlier: u64,
}

impl Member {
    pub(crate) fn alone(variable: Var) -> Self {
        Self { variable, earlier: 0 }
    }
}

pub(crate) trait Sink {
    fn clause(&mut self, literals: &[Lit]) -> Result<()>;

    /// Says that exactly one member is true. `None` from a sink that needs clauses for that.
    fn equation(&mut self, _: &[Member]) -> Option<Result<()>> {
        None
    }

    /// A clause against every two members. Most of a formula is this, so sinks speed it up.
    fn pairwise(&mut self, members: &[Member]) -> Result<()> {
        self.each_pair(members)
    }

    /// The plain way to do [`Self::pairwise`].
    fn each_pair(&mut self, members: &[Member]) -> Result<()> {
        for (index, first) in members.iter().enumerate() {
            for second in &members[index + 1..] {
                if first.earlier & second.earlier == 0 {
                    self.clause(&[first.variable.negative(), second.variable.negative()])?;
                }
            }
        }
        Ok(())
    }
}

/// The two numbers of a DIMACS header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub(crate) variables: usize,
    pub(crate) clauses: u64,
}

/// Counts clauses, and calls `over_limit` for the error as soon as there are too many.
pub(crate) struct ClauseCounter<F> {
    pub(crate) clauses: u64,
    limit: u64,
    over_limit: F,
    /// The overlaps of the last group and its number of pairs: the next is usually the same.
    last: (Vec<u64>, u64),
}

impl<F: Fn() -> Error> ClauseCounter<F> {
    pub(crate) fn new(limit: u64, over_limit: F) -> Self {
        Self { clauses: 0, limit, over_limit, last: (Vec::new(), 0) }
    }

    fn add(&mut self, clauses: u64) -> Result<()> {
        self.clauses += clauses;
        if self.clauses > self.limit { Err((self.over_limit)()) } else { Ok(()) }
    }
}

impl<F: Fn() -> Error> Sink for ClauseCounter<F> {
    fn clause(&mut self, _: &[Lit]) -> Result<()> {
        self.add(1)
    }

    fn pairwise(&mut self, members: &[Member]) -> Result<()> {
        let (overlaps, pairs) = &mut self.last;
        if !members.iter().map(|member| member.earlier).eq(overlaps.iter().copied()) {
            overlaps.clear();
            overlaps.extend(members.iter().map(|member| member.earlier));
            let partners = |index: usize| {
                overlaps[..index].iter().filter(|&&other| other & overlaps[index] == 0).count()
                    as u64
            };
            *pairs = (0..overlaps.len()).map(partners).sum();
        }
        let pairs = *pairs;
        self.add(pairs)
    }
}
