//! Changes that turn a sudoku into an equivalent one: as many clues, and as many solutions.

use crate::puzzle::Shape;
use crate::support::random::Random;

#[derive(Clone, Copy, Debug)]
pub(super) enum Transposition {
    Digits([u16; 2]),
    /// `count` lines from each of `firsts` on. Diagonals do not survive this.
    Lines {
        are_rows: bool,
        firsts: [usize; 2],
        count: usize,
    },
}

impl Transposition {
    /// An exchange of two digits, two lines of a band or stack, or two bands or stacks.
    pub(super) fn random(shape: Shape, random: &mut Random) -> Self {
        let side = shape.side();
        let (first, are_rows) = (random.below(side), random.one_in(2));
        let boxes = if are_rows { shape.boxes() } else { shape.boxes().transposed() };
        let (band, height) = (boxes.band_of(first), boxes.height);
        match random.below(10) {
            0 => Self::Lines {
                are_rows,
                firsts: [band, random.other_than(band, boxes.bands())].map(|band| band * height),
                count: height,
            },
            1..=3 => {
                let other = band * height + random.other_than(first % height, height);
                Self::Lines { are_rows, firsts: [first, other], count: 1 }
            }
            _ => {
                Self::Digits([first, random.other_than(first, side)].map(|digit| digit as u16 + 1))
            }
        }
    }

    pub(super) fn breaks_diagonals(self, shape: Shape) -> bool {
        shape.is_diagonal() && matches!(self, Self::Lines { .. })
    }

    /// Changes the cells of one grid.
    pub(super) fn apply(self, shape: Shape, grid: &mut [u16]) {
        match self {
            Self::Digits(digits) => {
                for digit in grid.iter_mut().filter(|digit| digits.contains(digit)) {
                    *digit = digits[0] + digits[1] - *digit;
                }
            }
            Self::Lines { are_rows, firsts, count } => {
                let side = shape.side();
                let (across, along) = if are_rows { (side, 1) } else { (1, side) };
                for line in 0..count {
                    for step in 0..side {
                        let [one, other] =
                            firsts.map(|first| (first + line) * across + step * along);
                        grid.swap(one, other);
                    }
                }
            }
        }
    }
}
