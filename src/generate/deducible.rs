//! Removing clues for as long as the deductions of a grade still solve the puzzle.
//!
//! The question for each group of clues is whether the others lead to it. The others are those that
//! were kept before it and all that come after it, so neighbours in the order share nearly all of
//! them. The order is therefore halved again and again, and what lies outside a part is placed and
//! followed up once for the whole part. The result is that of asking each question afresh.

use crate::grade::{Board, Grade};
use crate::puzzle::Puzzle;
use crate::support::bits::with_width;
use crate::support::control::Control;
use crate::support::error::Result;

/// A part looks at the clock only if its groups, times the cells of the board, are more than this.
const UNCHECKED_WORK: usize = 4_096;

/// One pass over groups of clues.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    /// The groups on offer, first to last. Other clues stay.
    pub(super) order: &'a [&'a [usize]],
    /// The pass ends when no more than this many clues are left.
    pub(super) floor: usize,
    pub(super) control: &'a Control,
    /// Is told the groups that are decided and the clues that are left, now and then.
    pub(super) report: &'a dyn Fn(usize, usize),
}

impl Pass<'_> {
    /// Removes clues from a puzzle that the grade solves. It still does so after an error.
    pub(super) fn run(self, grade: Grade, puzzle: &mut Puzzle) -> Result<()> {
        with_width!(puzzle.shape().side(), W => self.run_on(Board::<W>::empty(puzzle.shape(), grade), puzzle))
    }

    fn run_on<const W: usize>(self, mut board: Board<W>, puzzle: &mut Puzzle) -> Result<()> {
        let mut staying = puzzle.clone();
        self.order.iter().copied().flatten().for_each(|&cell| staying.cells[cell] = 0);
        board.give(&staying, staying.clues());
        let mut state = State { pass: self, clues: puzzle.clue_count(), decided: 0, puzzle };
        state.decide(self.order, &mut board, &mut Vec::new())
    }
}

struct State<'a> {
    pass: Pass<'a>,
    puzzle: &'a mut Puzzle,
    clues: usize,
    decided: usize,
}

impl State<'_> {
    /// `board` has every clue of the puzzle that is not in `part`. `spare` holds boards for reuse.
    fn decide<const W: usize>(
        &mut self,
        part: &[&[usize]],
        board: &mut Board<W>,
        spare: &mut Vec<Board<W>>,
    ) -> Result<()> {
        if self.clues <= self.pass.floor {
            return Ok(());
        }
        if part.len() * self.puzzle.cells.len() > UNCHECKED_WORK {
            self.pass.control.check()?;
            (self.pass.report)(self.decided, self.clues);
        }
        let mut cells = part.iter().copied().flatten().peekable();
        board.deduce_until(self.pass.control, |board| {
            while cells.next_if(|&&cell| board.is_filled(cell)).is_some() {}
            cells.peek().is_none()
        })?;
        if cells.all(|&cell| board.is_filled(cell)) {
            for group in part {
                if self.clues > self.pass.floor {
                    group.iter().for_each(|&cell| self.puzzle.cells[cell] = 0);
                    self.clues -= group.len();
                }
            }
        } else if part.len() > 1 {
            let (first, second) = part.split_at(part.len() / 2);
            let mut copy = spare.pop().unwrap_or_else(|| board.emptied());
            copy.copy_from(board);
            copy.give(self.puzzle, second.iter().copied().flatten().copied());
            self.decide(first, &mut copy, spare)?;
            spare.push(copy);
            let kept =
                first.iter().copied().flatten().filter(|&&cell| self.puzzle.cells[cell] != 0);
            board.give(self.puzzle, kept.copied());
            return self.decide(second, board, spare);
        }
        self.decided += part.len();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::full_grid::full_grids;
    use crate::generate::symmetry::{Orbits, Symmetry};
    use crate::grade::{Deduced, deduce};
    use crate::puzzle::Shape;
    use crate::support::random::Random;

    #[test]
    fn halving_gives_the_result_of_asking_each_question_afresh() {
        let control = Control::default();
        for seed in 0..24 {
            let mut random = Random::new(seed, 0);
            let shape = Shape::new(3, 1 + random.below(2)).unwrap().with_diagonal(random.one_in(2));
            let grade = random.pick(&[Grade::Easy, Grade::Medium, Grade::Hard]);
            let orbits = Orbits::of(shape, random.pick(&[None, Some(Symmetry::Mirror)]));
            let order = random.shuffled(orbits.groups.iter().map(Vec::as_slice));
            let mut puzzle = full_grids(shape, &mut random, &control).unwrap().unwrap();
            let mut expected = puzzle.clone();
            for group in &order {
                let fewer = expected.only(expected.clues().filter(|cell| !group.contains(cell)));
                if matches!(deduce(&fewer, &control), Ok(Deduced::Solved(needed, _)) if needed <= grade)
                {
                    expected = fewer;
                }
            }
            let pass = Pass { order: &order, floor: 0, control: &control, report: &|_, _| {} };
            pass.run(grade, &mut puzzle).unwrap();
            assert_eq!(puzzle, expected, "seed {seed}");
        }
    }
}
