//! Simplifying counting weights to 0 and ±1, where that can be done by rows, columns and digits.
//!
//! A hole where the chosen rows and columns cross takes a chosen digit that its row lacks, or
//! another digit that its column lacks. So there must be as many of those as there are holes.

use std::array::from_fn;
use std::cmp::min_by_key;
use std::collections::BTreeSet;

use super::Weights;
use crate::deduce::Candidates;
use crate::puzzle::{COLUMN, Candidate, Constraint, Digit, ROW};
use crate::support::bits::Element;

/// The rounds in which rows, columns and digits are each chosen anew to suit the others.
const ROUNDS: usize = 3;
/// A guess is rough in some of the three, and those must be chosen anew first.
const ORDERS: [[usize; 3]; 3] = [[ROW, COLUMN, DIGIT], [COLUMN, DIGIT, ROW], [DIGIT, ROW, COLUMN]];
/// Positions in a [`Point`] and in [`Crossing::chosen`], after `ROW` and `COLUMN`.
pub(super) const DIGIT: usize = 2;

/// A row, a column and a digit of one grid, each counted from 0.
type Point = [usize; 3];

pub(super) struct Crossing {
    pub(super) chosen: [Vec<bool>; 3],
    /// 1 for each hole of the crossing, and -1 for each digit that one of them can use up.
    pub(super) weights: Vec<(Constraint, i32)>,
}

impl Crossing {
    /// Crossings in `grid` that have no digit to spare, guessed from the candidates that `rough`
    /// makes lightest: those would use up a digit outside the crossing.
    pub(super) fn like(rough: &Weights, candidates: &Candidates, grid: usize) -> Vec<Self> {
        let grid = Grid::new(rough, candidates, grid);
        let improved = |guess: [_; 3]| ORDERS.map(|order| grid.improve(guess.clone(), order));
        let guesses: BTreeSet<_> = grid.guesses().flat_map(improved).collect();
        let crossings = guesses.into_iter().map(|chosen| {
            // The other rows, columns and digits give the same count, perhaps of fewer holes.
            let others = chosen.each_ref().map(|axis| axis.iter().map(|is_in| !is_in).collect());
            min_by_key(grid.crossing(chosen), grid.crossing(others), Self::holes)
        });
        crossings.filter(|crossing| crossing.excess() >= 0).collect()
    }

    pub(super) fn holes(&self) -> usize {
        self.weights.iter().filter(|(_, weight)| *weight > 0).count()
    }

    /// How many more holes there are than digits for them.
    pub(super) fn excess(&self) -> i32 {
        self.weights.iter().map(|(_, weight)| weight).sum()
    }

    /// The open cells of `grid` that have one digit left, if the crossing needs all of its own.
    pub(super) fn singles(&self, candidates: &Candidates, grid: usize) -> Vec<Candidate> {
        let single = |cell| {
            let mut left = candidates.digits(cell).filter(|&digit| {
                let point = point(candidates, cell, digit);
                let [row, column, digit] =
                    [ROW, COLUMN, DIGIT].map(|axis| self.chosen[axis][point[axis]]);
                row == column || row != digit
            });
            Some((cell, left.next().filter(|_| left.next().is_none())?))
        };
        holes(candidates, grid).filter_map(single).collect()
    }
}

fn holes(candidates: &Candidates, grid: usize) -> impl Iterator<Item = usize> {
    let area = candidates.rules.shape.area();
    (grid * area..(grid + 1) * area).filter(|&cell| candidates.is_open(cell))
}

fn point(candidates: &Candidates, cell: usize, digit: Digit) -> Point {
    let place = candidates.rules.shape.cell(cell);
    [place.row, place.column, digit.index()]
}

struct Grid {
    side: usize,
    /// The open candidates, with their rough weights.
    points: Vec<(Point, i64)>,
    /// The open constraints of cells, rows and columns, each by the axis that it runs along and
    /// with any one of its points.
    lines: Vec<(Constraint, usize, Point)>,
}

impl Grid {
    fn new(rough: &Weights, candidates: &Candidates, grid: usize) -> Self {
        let (rules, mut points, mut lines) = (candidates.rules, Vec::new(), Vec::new());
        for cell in holes(candidates, grid) {
            for digit in candidates.digits(cell) {
                let point = point(candidates, cell, digit);
                points.push((point, rough.of_candidate(rules, cell, digit)));
                let met = Constraint::met_by(rules, cell, digit).zip([DIGIT, COLUMN, ROW]);
                lines.extend(met.map(|(constraint, along)| (constraint, along, point)));
            }
        }
        lines.sort_unstable_by_key(|line| line.0);
        lines.dedup_by_key(|line| line.0);
        Self { side: rules.side, points, lines }
    }

    /// The rows, columns or digits whose candidates' values add up to less than the mean.
    fn lowest(&self, axis: usize, value: impl Fn(Point, i64) -> i64) -> Vec<bool> {
        let mut sums = vec![0; self.side];
        self.points.iter().for_each(|&(point, weight)| sums[point[axis]] += value(point, weight));
        let mean = sums.iter().sum::<i64>() / self.side as i64;
        sums.into_iter().map(|sum| sum < mean).collect()
    }

    /// The lines of a small crossing are the lightest, or have the fewest candidates. For a large
    /// one, the light candidates lead from any digit to rows, to digits, and to the columns outside.
    fn guesses(&self) -> impl Iterator<Item = [Vec<bool>; 3]> {
        let lightest = from_fn(|axis| self.lowest(axis, |_, weight| weight));
        let fullest = from_fn(|axis| self.lowest(axis, |_, _| 1));
        let follow = |from: usize, chosen: &[bool], to| {
            self.lowest(to, |point, weight| if chosen[point[from]] { weight } else { 0 })
        };
        let large = (0..self.side).map(move |first| {
            let digits: Vec<bool> = (0..self.side).map(|digit| digit == first).collect();
            let digits = follow(ROW, &follow(DIGIT, &digits, ROW), DIGIT);
            let columns = follow(DIGIT, &digits, COLUMN).into_iter().map(|is_outside| !is_outside);
            [follow(DIGIT, &digits, ROW), columns.collect(), digits]
        });
        large.chain([lightest, fullest])
    }

    fn improve(&self, mut chosen: [Vec<bool>; 3], order: [usize; 3]) -> [Vec<bool>; 3] {
        for axis in [order; ROUNDS].into_iter().flatten() {
            let mut gains = vec![0; self.side];
            for &(_, along, point) in self.lines.iter().filter(|line| line.1 != axis) {
                let with = |is_chosen| {
                    weight(along, |at| if at == axis { is_chosen } else { chosen[at][point[at]] })
                };
                gains[point[axis]] += with(true) - with(false);
            }
            chosen[axis] = gains.into_iter().map(|gain| gain > 0).collect();
        }
        chosen
    }

    fn crossing(&self, chosen: [Vec<bool>; 3]) -> Crossing {
        let weights = self.lines.iter().map(|&(constraint, along, point)| {
            (constraint, weight(along, |axis| chosen[axis][point[axis]]))
        });
        Crossing { weights: weights.filter(|(_, weight)| *weight != 0).collect(), chosen }
    }
}

/// The weight of a cell, which runs along the digits, or of a digit in a row or column.
fn weight(along: usize, is_chosen: impl Fn(usize) -> bool) -> i32 {
    match along {
        DIGIT => i32::from(is_chosen(ROW) && is_chosen(COLUMN)),
        COLUMN => -i32::from(is_chosen(ROW) && is_chosen(DIGIT)),
        _ => -i32::from(is_chosen(COLUMN) && !is_chosen(DIGIT)),
    }
}
