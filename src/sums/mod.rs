//! Refuting a puzzle by a sum, where clause learning needs exponential time.
//!
//! A solution meets each constraint exactly once. So if each constraint has a weight, and each
//! candidate weighs as much as its constraints together, a solution weighs the total of all weights.
#![allow(dead_code, unused_imports)]

mod constraint;
mod file;
mod weights;

pub(crate) use constraint::Constraint;
pub(crate) use weights::Weights;
