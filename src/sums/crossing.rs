//! Simplifying counting weights to 0 and ±1, where that can be done by rows, columns and digits.
//!
//! A hole where the chosen rows and columns cross takes a chosen digit that its row lacks, or
//! another digit that its column lacks. So there must be as many of those as there are holes.

use std::collections::BTreeSet;

use super::{Constraint, Weights};
use crate::deduce::Candidates;
use crate::puzzle::{COLUMN, Candidate, Digit, ROW};
use crate::support::bits::Element;

/// The rounds in which rows, columns and digits are each chosen anew to suit the others.
const ROUNDS: usize = 3;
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
        let guesses: BTreeSet<_> =
            (0..grid.side).map(|digit| grid.improve(grid.guess(digit))).collect();
        let crossings = guesses.into_iter().map(|chosen| grid.crossing(chosen));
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

    /// Follows the light candidates from one digit to rows, to all their digits, and to columns.
    fn guess(&self, digit: usize) -> [Vec<bool>; 3] {
        let lighter = |axis: usize, counts: &dyn Fn(Point) -> bool| -> Vec<bool> {
            let mut sums = vec![0; self.side];
            for &(point, weight) in self.points.iter().filter(|&&(point, _)| counts(point)) {
                sums[point[axis]] += weight;
            }
            let mean = sums.iter().sum::<i64>() / self.side as i64;
            sums.into_iter().map(|sum| sum < mean).collect()
        };
        let rows = lighter(ROW, &|point| point[DIGIT] == digit);
        let digits = lighter(DIGIT, &|point| rows[point[ROW]]);
        let rows = lighter(ROW, &|point| digits[point[DIGIT]]);
        let others = lighter(COLUMN, &|point| digits[point[DIGIT]]);
        [rows, others.into_iter().map(|is_other| !is_other).collect(), digits]
    }

    fn improve(&self, mut chosen: [Vec<bool>; 3]) -> [Vec<bool>; 3] {
        for axis in [[ROW, COLUMN, DIGIT]; ROUNDS].into_iter().flatten() {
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
