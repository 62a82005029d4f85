//! Refuting a puzzle by a sum, where clause learning needs exponential time.
//!
//! A solution meets each constraint exactly once. So if each constraint has a weight, and each
//! candidate weighs as much as its constraints together, a solution weighs the total of all weights.

#[cfg(feature = "cli")]
mod argument;
mod constraint;
#[cfg(feature = "cli")]
mod crossing;
mod elimination;
#[cfg(feature = "cli")]
mod file;
mod incidence;
mod scaling;
#[cfg(test)]
mod tests;
mod weights;

#[cfg(feature = "cli")]
pub(crate) use argument::Argument;
use incidence::Incidence;
pub(crate) use weights::Weights;

use crate::deduce::Candidates;
use crate::support::control::Control;
use crate::support::error::Result;

/// Looks for weights that rule out these candidates, to which singles have been applied.
///
/// Both searches only propose. What this returns has passed the check in whole numbers.
pub(crate) fn refute(candidates: &Candidates, control: &Control) -> Result<Option<Weights>> {
    refute_after(0, candidates, control)
}

fn refute_after(
    settling: u32,
    candidates: &Candidates,
    control: &Control,
) -> Result<Option<Weights>> {
    let incidence = Incidence::of(candidates);
    let holds = |weights: &Weights| weights.rules_out(candidates);
    match scaling::propose(&incidence, settling, control)?.filter(holds) {
        None => Ok(elimination::propose(&incidence, control)?.filter(holds)),
        weights => Ok(weights),
    }
}
