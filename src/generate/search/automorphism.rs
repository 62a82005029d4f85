//! Maps of a grid onto itself, which move cells and rename digits.
//!
//! If the clues are unchanged by such a map, so is everything that follows from them. Each
//! deduction then comes several times over, and far fewer clues have to be chosen.

use crate::generate::symmetry::{Orbits, Symmetry};
use crate::puzzle::{Digit, Shape};
use crate::support::bits::Element;

/// 9×9 puzzles with the fewest clues have no automorphism, and are found quickly without.
const NEEDLESS_MAX_SIDE: usize = 9;

#[derive(Debug)]
pub(super) struct Automorphism {
    /// Each orbit lists its cells in the order in which the map visits them.
    pub(super) orbits: Orbits,
    /// The digits are renamed in cycles of this length, as far as they fill such cycles.
    cycle: usize,
    side: usize,
}

impl Automorphism {
    /// The maps that are worth a search of their own on grids of this shape.
    pub(super) fn all(shape: Shape) -> Vec<Self> {
        let (boxes, side) = (shape.boxes(), shape.side());
        if side <= NEEDLESS_MAX_SIDE {
            return Vec::new();
        }
        // The other maps turn boxes on their side.
        if boxes.k().is_none() {
            return vec![Self {
                orbits: Orbits::of(shape, Some(Symmetry::Rotate180)),
                cycle: 2,
                side,
            }];
        }
        let quarter_turn = Orbits::of(shape, Some(Symmetry::Rotate90));
        let mut all = vec![Self { orbits: quarter_turn, cycle: 4, side }];
        if boxes.stacks() % 2 == 0 && !shape.is_diagonal() {
            // Rows become columns, one stack further on. Each goes through every stack.
            let orbits = Orbits::under(shape, |(row, column)| (column, (row + boxes.width) % side));
            all.push(Self { orbits, cycle: 2 * boxes.stacks(), side });
        }
        all
    }

    pub(super) fn rename(&self, digit: Digit) -> Digit {
        let first = digit.index() - digit.index() % self.cycle;
        let next = Digit::at(first + (digit.index() + 1) % self.cycle);
        if first + self.cycle <= self.side { next } else { digit }
    }

    /// Whether a grid and its copy with the digits renamed differ in every cell.
    pub(super) fn renames_every_digit(&self) -> bool {
        self.side.is_multiple_of(self.cycle)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::puzzle::Rules;

    #[test]
    fn every_map_takes_houses_to_houses() {
        for (rows, columns) in [(4, 4), (5, 5), (2, 5), (4, 3), (3, 5), (2, 8)] {
            for diagonal in [false, true] {
                let shape = Shape::with_boxes(rows, columns, 2).unwrap().with_diagonal(diagonal);
                let maps = Automorphism::all(shape);
                assert!(!maps.is_empty());
                for map in maps {
                    let index = map.orbits.index(shape);
                    let image = |cell: usize| {
                        let mut orbit = index[cell].unwrap().iter().cycle();
                        orbit.find(|&&other| other == cell).and(orbit.next()).copied().unwrap()
                    };
                    let houses = |map: &dyn Fn(usize) -> usize| -> BTreeSet<BTreeSet<usize>> {
                        let cells =
                            |house: &[u32]| house.iter().map(|&it| map(it as usize)).collect();
                        Rules::of(shape).houses().map(cells).collect()
                    };
                    assert_eq!(houses(&image), houses(&|cell| cell), "{shape}");
                }
            }
        }
    }
}
