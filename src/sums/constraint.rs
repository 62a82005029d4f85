//! The rules, one constraint at a time.

use crate::puzzle::{Constraint, Digit, Rules};
use crate::support::bits::Element;

impl Constraint {
    /// Those that a digit in a cell meets: the cell's first, and the pair rule's last.
    pub(super) fn met_by(rules: &Rules, cell: usize, digit: Digit) -> impl Iterator<Item = Self> {
        let homes = rules.homes(cell).iter();
        let houses = homes.map(move |&house| Self::House { house: house.into(), digit });
        let pair = rules.twin(cell).map(|twin| Self::Pair { cell: cell.min(twin), digit });
        [Self::Cell(cell)].into_iter().chain(houses).chain(pair)
    }

    pub(super) fn is_exact(self) -> bool {
        !matches!(self, Self::Pair { .. })
    }

    pub(super) fn exists_in(self, rules: &Rules) -> bool {
        let is_digit = |digit: Digit| digit.index() < rules.side;
        match self {
            Self::Cell(cell) => cell < rules.shape.cell_count(),
            Self::House { house, digit } => house < rules.house_count() && is_digit(digit),
            Self::Pair { cell, digit } => {
                rules.shape.is_pair() && cell < rules.shape.area() && is_digit(digit)
            }
        }
    }
}
