//! What an annealing may change, and how it judges the result.

use super::automorphism::Automorphism;
use crate::generate::symmetry::Orbits;
use crate::grade::{Board, Grade};
use crate::puzzle::{Candidate, Digit, Puzzle};
use crate::support::random::Random;

#[derive(Clone, Copy)]
pub(super) struct Space<'a> {
    pub(super) grade: Grade,
    pub(super) orbits: &'a Orbits,
    /// Clues in cells before this one stay as they are.
    pub(super) first_cell: usize,
    /// If set, one digit of a group decides the others.
    pub(super) automorphism: Option<&'a Automorphism>,
    /// If set, only these clues may be used.
    pub(super) pool: Option<&'a Puzzle>,
    /// Whether the last grid may be relabelled and reordered, against the first.
    pub(super) transposes: bool,
    /// The temperature is steered so that this share of steps changes a clue.
    pub(super) acceptance: f32,
    /// No fewer clues than these are wanted.
    pub(super) floor: usize,
}

impl Space<'_> {
    /// The clues that could be added to a board. Only cells that are in a group can have one.
    pub(super) fn list_candidates<const W: usize>(
        &self,
        board: &Board<W>,
        group_of: &[Option<&[usize]>],
        candidates: &mut Vec<Candidate>,
    ) {
        candidates.clear();
        for (cell, group) in group_of.iter().enumerate() {
            if group.is_some() && !board.is_filled(cell) {
                let is_allowed =
                    |digit: &Digit| self.pool.is_none_or(|pool| pool.cells[cell] == digit.number());
                candidates.extend(
                    board.digits(cell).members().filter(is_allowed).map(|digit| (cell, digit)),
                );
            }
        }
    }

    /// Fills `group` with a digit for each of `cells`, starting from a candidate for one of them.
    pub(super) fn complete<const W: usize>(
        &self,
        board: &Board<W>,
        cells: &[usize],
        (cell, mut digit): Candidate,
        random: &mut Random,
        group: &mut Vec<Candidate>,
    ) -> Option<()> {
        let position = cells.iter().position(|&other| other == cell)?;
        group.clear();
        group.push((cell, digit));
        for &other in cells[position + 1..].iter().chain(&cells[..position]) {
            digit = match self.automorphism {
                Some(automorphism) => automorphism.rename(digit),
                None => {
                    board.digits(other).members().nth(random.below(board.digits(other).len()))?
                }
            };
            group.push((other, digit));
        }
        // A short orbit must come back to its first digit.
        self.automorphism.is_none_or(|it| it.rename(digit) == group[0].1).then_some(())
    }
}
