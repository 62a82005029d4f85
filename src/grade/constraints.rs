//! The rules as exact cover: each cell needs one digit, and each digit needs one place in each house.

use crate::puzzle::{Candidate, Constraint, Digit, Positions, Rules, Shape};
use crate::support::bits::Element;

/// Numbers the constraints of a shape: first the cells, then the houses for each digit in turn.
/// The options of a cell are digits, and those of the others are positions in the house.
///
/// Placing a digit mostly changes that digit's constraints, which this order keeps close in memory.
#[derive(Clone, Copy, Debug)]
pub(super) struct Constraints {
    pub(super) rules: &'static Rules,
    pub(super) houses: usize,
    homes: &'static [Positions],
}

impl Constraints {
    pub(super) fn of(shape: Shape) -> Self {
        let rules = Rules::of(shape);
        Self { rules, houses: rules.house_count(), homes: rules.positions() }
    }

    pub(super) fn count(self) -> usize {
        self.homes.len() + self.rules.side * self.houses
    }

    /// Each house of a cell, and the cell's position in it.
    #[inline]
    pub(super) fn homes(self, cell: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (list, count) = &self.homes[cell];
        list.iter().take((*count).into()).map(|&(house, position)| (house.into(), position.into()))
    }

    #[inline]
    pub(super) fn for_digit(self, house: usize, digit: Digit) -> usize {
        self.homes.len() + digit.index() * self.houses + house
    }

    #[inline]
    pub(super) fn get(self, constraint: usize) -> Constraint {
        let Some(number) = constraint.checked_sub(self.homes.len()) else {
            return Constraint::Cell(constraint);
        };
        let digit = (number as u32 / self.houses as u32) as usize;
        Constraint::House { house: number - digit * self.houses, digit: Digit::at(digit) }
    }

    #[inline]
    pub(super) fn candidate(self, constraint: usize, option: usize) -> Candidate {
        match self.get(constraint) {
            Constraint::House { house, digit } => (self.rules.house(house)[option] as usize, digit),
            _ => (constraint, Digit::at(option)),
        }
    }
}
