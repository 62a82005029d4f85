//! A grader for small boards that follows the definitions by brute force, and shares no code.

use sudoku_pair::{Grade, Puzzle};

struct Marks {
    side: usize,
    houses: Vec<Vec<usize>>,
    /// The houses of each grid's rows, then those of its columns.
    lines: Vec<Vec<Vec<usize>>>,
    /// A bit for each digit that a cell may hold.
    cells: Vec<u32>,
}

/// The lowest grade whose deductions fill a puzzle that has a solution.
pub(crate) fn grade(puzzle: &Puzzle) -> Grade {
    let mut marks = Marks::of(puzzle);
    for grade in [Grade::Easy, Grade::Medium, Grade::Hard] {
        loop {
            let before = marks.cells.clone();
            marks.pass(grade);
            if marks.cells == before {
                break;
            }
        }
        if marks.cells.iter().all(|digits| digits.is_power_of_two()) {
            return grade;
        }
    }
    Grade::Expert
}

/// For each set of at most `largest` rows with as many columns between them, what the others lose.
fn losses(rows: &[u32], largest: u32) -> Vec<u32> {
    let mut losses = vec![0; rows.len()];
    for set in (1_u32..1 << rows.len()).filter(|set| set.count_ones() <= largest) {
        let (inside, outside): (Vec<_>, Vec<_>) =
            (0..rows.len()).partition(|row| set >> row & 1 == 1);
        let columns = inside.iter().fold(0, |columns, &row| columns | rows[row]);
        if columns.count_ones() == set.count_ones() {
            for row in outside {
                losses[row] |= columns;
            }
        }
    }
    losses
}

impl Marks {
    fn of(puzzle: &Puzzle) -> Self {
        let (shape, side) = (puzzle.shape(), puzzle.shape().side());
        let (rows, columns) = shape.box_size();
        let (mut houses, mut lines) = (Vec::new(), Vec::new());
        for grid in 0..shape.grids() {
            let by = |key: &dyn Fn(usize, usize) -> usize| -> Vec<Vec<usize>> {
                let house = |number| {
                    let cells =
                        (0..side * side).filter(|cell| key(cell / side, cell % side) == number);
                    cells.map(|cell| grid * side * side + cell).collect()
                };
                (0..side).map(house).collect()
            };
            lines.extend([by(&|row, _| row), by(&|_, column| column)]);
            houses.extend(by(&|row, column| row / rows * rows + column / columns));
            if shape.is_diagonal() {
                houses.push(by(&|row, column| row.abs_diff(column)).remove(0));
                houses.push(by(&|row, column| row + column).remove(side - 1));
            }
        }
        houses.extend(lines.concat());
        let marks = |&digit: &u16| if digit == 0 { (1 << side) - 1 } else { 1 << (digit - 1) };
        Self { side, houses, lines, cells: puzzle.cells().iter().map(marks).collect() }
    }

    fn places(&self, house: &[usize], digit: usize) -> u32 {
        (0..).zip(house).map(|(position, &cell)| (self.cells[cell] >> digit & 1) << position).sum()
    }

    fn remove(&mut self, house: &[usize], digit: usize, places: u32) {
        (0..)
            .zip(house)
            .for_each(|(position, &cell)| self.cells[cell] &= !((places >> position & 1) << digit));
    }

    fn pass(&mut self, grade: Grade) {
        let (side, area, houses) = (self.side, self.side * self.side, self.houses.clone());
        let largest = [1, 2, side as u32][grade as usize];
        for cell in (0..self.cells.len()).filter(|_| self.lines.len() == 4) {
            if self.cells[cell].is_power_of_two() {
                self.cells[(cell + area) % (2 * area)] &= !self.cells[cell];
            }
        }
        for house in &houses {
            let digits: Vec<u32> = house.iter().map(|&cell| self.cells[cell]).collect();
            for (&cell, lost) in house.iter().zip(losses(&digits, largest)) {
                self.cells[cell] &= !lost;
            }
            let places: Vec<u32> = (0..side).map(|digit| self.places(house, digit)).collect();
            for (digit, lost) in losses(&places, largest).into_iter().enumerate() {
                self.remove(house, digit, lost);
            }
        }
        for digit in (0..side).filter(|_| grade >= Grade::Medium) {
            for (house, second) in
                houses.iter().flat_map(|one| houses.iter().map(move |it| (one, it)))
            {
                if house
                    .iter()
                    .all(|cell| self.cells[*cell] >> digit & 1 == 0 || second.contains(cell))
                {
                    let outside = second.iter().filter(|cell| !house.contains(cell));
                    outside.for_each(|&cell| self.cells[cell] &= !(1 << digit));
                }
            }
            for lines in self.lines.clone().iter().filter(|_| grade == Grade::Hard) {
                let places: Vec<u32> = lines.iter().map(|line| self.places(line, digit)).collect();
                for (line, lost) in lines.iter().zip(losses(&places, largest)) {
                    self.remove(line, digit, lost);
                }
            }
        }
    }
}
