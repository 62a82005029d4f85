//! The deductions of `medium`: naked pairs, hidden pairs, and intersections of two houses.

use super::board::Board;
use super::step::Reason;
use crate::puzzle::{Constraint, Digit};
use crate::support::bits::{Bits, Element};

impl<const W: usize> Board<W> {
    /// Makes the deductions that start from a constraint with several options.
    #[inline]
    pub(super) fn apply_pairs_and_intersections(&mut self, constraint: usize) {
        let options = self.options[constraint];
        let mut members = options.members();
        let (Some(first), Some(second)) = (members.next(), members.next()) else { return };
        let is_pair = members.next().is_none();
        match self.constraints.get(constraint) {
            Constraint::Cell(cell) if is_pair => {
                self.naked_pairs(cell, [first, second].map(Digit::at));
            }
            Constraint::Cell(_) | Constraint::Pair { .. } => {}
            Constraint::House { house, digit } => {
                self.intersection(house, digit, [first, second]);
                if is_pair {
                    self.hidden_pair(house, digit, [first, second]);
                }
            }
        }
    }

    /// Two cells with the same two candidates keep them from the rest of their house.
    fn naked_pairs(&mut self, cell: usize, digits: [Digit; 2]) {
        let (constraints, rules) = (self.constraints, self.constraints.rules);
        for (house, position) in constraints.homes(cell) {
            let own = Bits::only(position);
            let at = |position: usize| rules.house(house)[position] as usize;
            let places =
                digits.map(|digit| self.options[constraints.for_digit(house, digit)] - own);
            let Some(partner) = (places[0] & places[1])
                .members()
                .find(|&other| self.options[at(other)] == self.options[cell])
            else {
                continue;
            };
            let others = ((places[0] | places[1]) - Bits::only(partner)).members();
            self.conclude(others.flat_map(|other| digits.map(|digit| (at(other), digit))), || {
                let cells = vec![cell, at(partner)];
                Reason::Subset { hidden: false, house, cells, digits: digits.to_vec() }
            });
        }
    }

    /// Two digits with the same two places in a house keep other digits out of them.
    fn hidden_pair(&mut self, house: usize, digit: Digit, positions: [usize; 2]) {
        let constraints = self.constraints;
        let cells = positions.map(|position| constraints.rules.house(house)[position] as usize);
        let digits = cells.map(|cell| self.digits(cell) - Bits::only(digit));
        let places = |digit| self.options[constraints.for_digit(house, digit)];
        let Some(partner) =
            (digits[0] & digits[1]).members().find(|&other| places(other) == places(digit))
        else {
            return;
        };
        let others = ((digits[0] | digits[1]) - Bits::only(partner)).members();
        self.conclude(others.flat_map(|other| cells.map(|cell| (cell, other))), || {
            Reason::Subset {
                hidden: true,
                house,
                cells: cells.to_vec(),
                digits: vec![digit, partner],
            }
        });
    }

    /// A digit whose places in one house all lie in a second has no other place in the second.
    /// `positions` are any two of those places.
    #[inline]
    fn intersection(&mut self, house: usize, digit: Digit, positions: [usize; 2]) {
        let (constraints, rules) = (self.constraints, self.constraints.rules);
        let places = self.options[constraints.for_digit(house, digit)];
        let boxes = rules.shape.boxes();
        if places.len() > boxes.height.max(boxes.width) {
            return;
        }
        let at = |position: usize| rules.house(house)[position] as usize;
        for second in rules.homes(at(positions[0])).iter().copied().map(usize::from) {
            let is_shared = |place| rules.is_in(at(place), second);
            if second != house && is_shared(positions[1]) && places.members().all(is_shared) {
                let outside = self.options[constraints.for_digit(second, digit)]
                    .members()
                    .map(|position| rules.house(second)[position] as usize)
                    .filter(|&cell| !rules.is_in(cell, house));
                self.conclude(outside.map(|cell| (cell, digit)), || Reason::Intersection {
                    house,
                    second,
                });
            }
        }
    }
}
