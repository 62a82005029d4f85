//! The four ways to write "at most one of these is true".

use serde::{Deserialize, Serialize};

use super::{Member, Sink, Var};
use crate::support::error::Result;

/// How "at most one" is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AtMostOne {
    /// A clause for every two variables
    #[default]
    Pairwise,
    /// Sinz's sequential counter
    Sequential,
    /// Klieber and Kwon's commander variables, over groups of three
    Commander,
    /// Chen's two-dimensional product
    Product,
}

impl AtMostOne {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Pairwise => "pairwise",
            Self::Sequential => "sequential",
            Self::Commander => "commander",
            Self::Product => "product",
        }
    }
}

/// Up to this size, helper variables cannot save a clause, so every scheme is pairwise.
const SMALL_GROUP: usize = 3;
const COMMANDER_GROUP: usize = 3;

/// Writes at-most-one constraints, numbering helper variables as it goes.
pub(crate) struct AtMostOneWriter<'a> {
    pub(crate) scheme: AtMostOne,
    pub(crate) sink: &'a mut dyn Sink,
    /// How many variables there are so far.
    pub(crate) variables: usize,
}

impl AtMostOneWriter<'_> {
    pub(crate) fn write(&mut self, members: &[Member]) -> Result<()> {
        match self.scheme {
            _ if members.len() <= SMALL_GROUP => self.sink.pairwise(members),
            AtMostOne::Pairwise => self.sink.pairwise(members),
            AtMostOne::Sequential => self.sequential(members),
            AtMostOne::Commander => self.commander(members),
            AtMostOne::Product => self.product(members),
        }
    }

    fn helper(&mut self) -> Var {
        self.variables += 1;
        Var::from_index(self.variables - 1)
    }

    fn implies(&mut self, premise: Var, consequence: Var) -> Result<()> {
        self.sink.clause(&[premise.negative(), consequence.positive()])
    }

    /// Each helper says "one of the members so far is true".
    fn sequential(&mut self, members: &[Member]) -> Result<()> {
        let mut before: Option<Var> = None;
        for (index, member) in members.iter().enumerate() {
            if let Some(before) = before {
                self.sink.clause(&[member.variable.negative(), before.negative()])?;
            }
            if index + 1 < members.len() {
                let so_far = self.helper();
                self.implies(member.variable, so_far)?;
                if let Some(before) = before.replace(so_far) {
                    self.implies(before, so_far)?;
                }
            }
        }
        Ok(())
    }

    /// Each helper says "one of my group is true".
    fn commander(&mut self, members: &[Member]) -> Result<()> {
        let mut commanders = Vec::new();
        for group in members.chunks(COMMANDER_GROUP) {
            if let [only] = group {
                commanders.push(*only);
                continue;
            }
            let commander = self.helper();
            commanders.push(Member::alone(commander));
            self.sink.pairwise(group)?;
            let mut someone = [commander.negative(); COMMANDER_GROUP + 1];
            for (slot, member) in someone[1..].iter_mut().zip(group) {
                self.implies(member.variable, commander)?;
                *slot = member.variable.positive();
            }
            self.sink.clause(&someone[..=group.len()])?;
        }
        self.write(&commanders)
    }

    /// The members stand in a rectangle, and each helper says "one in my row" or "in my column".
    fn product(&mut self, members: &[Member]) -> Result<()> {
        let width = (members.len() - 1).isqrt() + 1;
        let mut helpers =
            |count| (0..count).map(|_| Member::alone(self.helper())).collect::<Vec<_>>();
        let (rows, columns) = (helpers(members.len().div_ceil(width)), helpers(width));
        for (index, member) in members.iter().enumerate() {
            self.implies(member.variable, rows[index / width].variable)?;
            self.implies(member.variable, columns[index % width].variable)?;
        }
        self.write(&rows)?;
        self.write(&columns)
    }
}
