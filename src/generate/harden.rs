//! Turning a puzzle that is too easy into one that needs the deductions of its grade.
//!
//! Fewer than one random 9×9 puzzle in a hundred is `hard`. But with a clue taken out, there is
//! often a spot where only the harder deductions make progress. Clues are then added that leave it
//! so, until those deductions solve the puzzle.

use super::goal::Goal;
use super::options::Generated;
use crate::grade::{Board, Grade};
use crate::puzzle::Puzzle;
use crate::support::bits::with_width;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::random::Random;

/// A lead of fewer candidates than these seldom grows into a solution.
const LEAST_LEAD: usize = 6;

/// Returns whether it succeeded. The puzzle then has clues to spare, and otherwise is unchanged.
pub(super) fn harden(
    goal: &Goal<'_>,
    made: &mut Generated,
    random: &mut Random,
    control: &Control,
) -> Result<bool> {
    let Some(grade) = goal.options.deductions() else { return Ok(false) };
    let Some(easier) = grade.easier() else { return Ok(false) };
    let groups = random.shuffled(goal.orbits.groups.iter().map(Vec::as_slice));
    with_width!(goal.shape.side(), W => {
        let empty = Board::<W>::empty(goal.shape, easier);
        harden_on(&empty, grade, &groups, made, control)
    })
}

fn harden_on<const W: usize>(
    empty: &Board<W>,
    grade: Grade,
    groups: &[&[usize]],
    made: &mut Generated,
    control: &Control,
) -> Result<bool> {
    let Generated { puzzle, solution, .. } = made;
    let [weak, strong, trial] = [(); 3].map(|()| empty.emptied());
    let mut boards = Boards { weak, strong, trial, solution };
    for &out in groups.iter().filter(|group| puzzle.cells[group[0]] != 0) {
        control.check()?;
        let mut clues: Vec<usize> = puzzle.clues().filter(|cell| !out.contains(cell)).collect();
        boards.weak.copy_from(empty);
        boards.weak.give(solution, clues.iter().copied());
        boards.weak.deduce(control)?;
        boards.strong.copy_from(&boards.weak);
        boards.strong.raise(grade);
        boards.strong.deduce(control)?;
        if boards.strong.spare_candidates() == boards.weak.spare_candidates() {
            continue;
        }
        while let Some(group) = boards.widest_lead(groups, control)? {
            for board in [&mut boards.weak, &mut boards.strong] {
                board.give(solution, group.iter().copied());
                board.deduce(control)?;
            }
            clues.extend(group);
        }
        if boards.strong.is_solved() {
            *puzzle = solution.only(clues);
            return Ok(true);
        }
    }
    Ok(false)
}

/// What the easier grade and the grade itself deduce from the same clues.
struct Boards<'a, const W: usize> {
    weak: Board<W>,
    strong: Board<W>,
    trial: Board<W>,
    solution: &'a Puzzle,
}

impl<const W: usize> Boards<'_, W> {
    /// The group that leaves the strong board furthest ahead, or the first that solves it alone.
    fn widest_lead<'g>(
        &mut self,
        groups: &[&'g [usize]],
        control: &Control,
    ) -> Result<Option<&'g [usize]>> {
        let (mut widest, mut best) = (LEAST_LEAD - 1, None);
        for &group in groups.iter().filter(|it| it.iter().any(|&cell| !self.strong.is_filled(cell)))
        {
            let [weak_left, strong_left] = [&self.weak, &self.strong].map(|board| {
                self.trial.copy_from(board);
                self.trial.give(self.solution, group.iter().copied());
                self.trial.deduce(control).map(|()| self.trial.spare_candidates())
            });
            let (weak_left, strong_left) = (weak_left?, strong_left?);
            if strong_left == 0 && weak_left > 0 {
                return Ok(Some(group));
            } else if weak_left - strong_left > widest {
                (widest, best) = (weak_left - strong_left, Some(group));
            }
        }
        Ok(best)
    }
}
