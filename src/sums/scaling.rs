//! Counting weights, by Sinkhorn scaling with Nesterov's momentum.
//!
//! Each member has a share, and each constraint in turn scales its members' shares to a sum of 1.
//! If no shares can satisfy them all, the factors never reach 1. They settle elsewhere, and their
//! logarithms are then weights that show why.

use super::{Incidence, Weights};
use crate::puzzle::Constraint;
use crate::support::control::Control;
use crate::support::error::Result;

/// A count that is short by one shows after 20 to 120 sweeps, from 16×16 to 64×64.
const MOST_SWEEPS: u32 = 400;
const SWEEPS_PER_PROPOSAL: u32 = 8;
/// Scaling ends once the sums of a sweep miss 1 by less than this, all together. A count that is
/// short by one keeps them over 8 away, at any size.
const CONVERGED: f64 = 6.0;
/// After s sweeps, a constraint repeats s / (s + this) of its last change.
const MOMENTUM_DELAY: f64 = 3.0;
/// No weight of a house is over 2 to this power, so a candidate's sum is far within 32 bits.
const PRECISION: u32 = 20;

/// The first weights that the factors give, or the last within `settling` sweeps, which are cleaner.
pub(super) fn propose(
    incidence: &Incidence,
    settling: u32,
    control: &Control,
) -> Result<Option<Weights>> {
    let mut settled = None;
    let mut shares = vec![1.0; incidence.member_count];
    // What each constraint has multiplied its members by in this sweep, momentum included.
    let mut factors = vec![1.0; incidence.constraints.len()];
    for sweep in 1..=MOST_SWEEPS {
        control.check()?;
        let mut error = 0.0;
        for (index, factor) in factors.iter_mut().enumerate() {
            let sum: f64 = incidence.members(index).map(|member| shares[member]).sum();
            let correction = sum.recip();
            incidence.members(index).for_each(|member| shares[member] *= correction);
            *factor *= correction;
            error += (sum - 1.0).abs();
        }
        if error < CONVERGED || !error.is_finite() {
            break;
        }
        if sweep % SWEEPS_PER_PROPOSAL == 0 {
            let logarithms: Vec<f64> = factors.iter().map(|factor| factor.ln()).collect();
            settled = round(incidence, &logarithms, PRECISION).map(|_| logarithms).or(settled);
            if settled.is_some() && sweep >= settling {
                break;
            }
        }
        let momentum = f64::from(sweep - 1) / (f64::from(sweep - 1) + MOMENTUM_DELAY);
        for (index, factor) in factors.iter_mut().enumerate() {
            // Near 1, this is as good as a power and far cheaper.
            *factor = 1.0 + momentum * (*factor - 1.0);
            incidence.members(index).for_each(|member| shares[member] *= *factor);
        }
    }
    Ok(settled.and_then(|logs| (0..=PRECISION).find_map(|bits| round(incidence, &logs, bits))))
}

/// Whole weights of up to 2^`bits` in proportion to the logarithms, if their total is over 0.
/// Each cell gets the most that leaves none of its candidates over 0.
fn round(incidence: &Incidence, logarithms: &[f64], bits: u32) -> Option<Weights> {
    let largest = logarithms.iter().fold(0.0, |largest: f64, next| largest.max(next.abs()));
    let scale = f64::from(1 << bits) / largest;
    let mut sums = vec![0; incidence.member_count];
    let weigh = |(index, &constraint): (usize, &Constraint)| {
        let rounded = (scale * logarithms[index]).round() as i32;
        let weight = match constraint {
            Constraint::Pair { .. } => rounded.min(0),
            Constraint::House { .. } => rounded,
            Constraint::Cell(_) => {
                return -incidence.members(index).map(|member| sums[member]).max().unwrap_or(0);
            }
        };
        incidence.members(index).for_each(|member| sums[member] += weight);
        weight
    };
    let weights: Vec<i32> = incidence.constraints.iter().enumerate().map(weigh).collect();
    (weights.iter().copied().map(i64::from).sum::<i64>() > 0)
        .then(|| Weights::counting(incidence.constraints.iter().copied().zip(weights)))
}
