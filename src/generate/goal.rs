//! A grade, a symmetry and a number of clues as one goal, and the steps that bring a puzzle to it.

use super::deducible::Pass;
use super::options::{GenerateOptions, Generated};
use super::order::Order;
use super::removal::remove_clues;
use super::symmetry::Orbits;
use crate::engine::{Engine, second_solution};
use crate::grade::{Board, Grade};
use crate::puzzle::{Puzzle, Shape};
use crate::support::bits::with_width;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::stats::Progress;

/// Up to this side a solver can afford a random order, which spreads the clues evenly.
const RANDOM_MAX_SIDE: usize = 16;

pub(super) struct Goal<'a> {
    pub(super) shape: Shape,
    pub(super) options: &'a GenerateOptions,
    /// If set, only these clues may be used.
    pub(super) pool: Option<&'a Puzzle>,
    /// An earlier result that was one puzzle twice. Its first grid is worth keeping.
    pub(super) copy: Option<&'a Generated>,
    pub(super) orbits: Orbits,
}

impl<'a> Goal<'a> {
    pub(super) fn new(
        shape: Shape,
        options: &'a GenerateOptions,
        pool: Option<&'a Puzzle>,
        random: &mut Random,
    ) -> Self {
        let mut orbits = Orbits::of(shape, options.symmetry);
        if let (Some(symmetry), Some(clues)) = (options.symmetry, options.clues) {
            orbits = orbits.regrouped_for(clues, symmetry.orbit_size(), random);
        }
        if let Some(pool) = pool {
            orbits.groups.retain(|group| pool.cells[group[0]] != 0);
        }
        Self { shape, options, pool, copy: None, orbits }
    }

    /// The grade whose deductions steer a search for few clues.
    pub(super) fn grade(&self) -> Grade {
        self.options.deductions().unwrap_or(Grade::Medium)
    }

    /// The groups that are clues of a puzzle, in the stages in which they are offered for removal.
    pub(super) fn stages(
        &self,
        puzzle: &Puzzle,
        order: Order,
        random: &mut Random,
    ) -> Vec<Vec<&[usize]>> {
        if order == Order::Random {
            let groups = self.orbits.groups.iter().filter(|group| puzzle.cells[group[0]] != 0);
            return vec![random.shuffled(groups.map(Vec::as_slice))];
        }
        let mut unlisted = self.orbits.index(self.shape);
        let mut first_mention = |cell: usize| {
            let group = unlisted[cell]?;
            for &cell in group {
                unlisted[cell] = None;
            }
            Some(group)
        };
        let stages = order.arrange(puzzle, random).into_iter();
        stages.map(|stage| stage.into_iter().filter_map(&mut first_mention).collect()).collect()
    }

    pub(super) fn order_for_solver(&self) -> Order {
        let default =
            if self.shape.side() <= RANDOM_MAX_SIDE { Order::Random } else { Order::Sweep };
        self.options.order.unwrap_or(default)
    }

    pub(super) fn is_solved_at(
        &self,
        grade: Grade,
        puzzle: &Puzzle,
        control: &Control,
    ) -> Result<bool> {
        with_width!(self.shape.side(), W => {
            let mut board = Board::<W>::of(grade, puzzle);
            board.deduce(control).map(|()| board.is_solved())
        })
    }

    /// Whether a lower grade than the one that is asked for solves the puzzle.
    pub(super) fn is_too_easy(&self, puzzle: &Puzzle, control: &Control) -> Result<bool> {
        let easier = self.options.difficulty.and_then(Grade::easier);
        easier.map_or(Ok(false), |easier| self.is_solved_at(easier, puzzle, control))
    }

    /// Removes groups while the grade's deductions solve the puzzle, down to `floor` clues.
    pub(super) fn remove_by_deduction(
        &self,
        engine: &Engine,
        (grade, floor): (Grade, usize),
        puzzle: &mut Puzzle,
        random: &mut Random,
    ) -> Result<()> {
        let order =
            self.stages(puzzle, self.options.order.unwrap_or(Order::Random), random).concat();
        let report = |decided, clues| engine.report(progress(decided, order.len(), clues));
        let pass = Pass { order: &order, floor, control: &engine.control, report: &report };
        pass.run(grade, puzzle)
    }

    /// Removes each group in turn if the puzzle stays unique, as it is after an error too.
    pub(super) fn remove_by_solver(
        &self,
        engine: &Engine,
        made: &mut Generated,
        stages: &[Vec<&[usize]>],
    ) -> Result<()> {
        let Generated { puzzle, solution, .. } = made;
        if self.options.symmetry.is_none() {
            let stages: Vec<_> = stages.iter().map(|stage| stage.concat()).collect();
            return remove_clues(engine, puzzle, solution, &stages);
        }
        let (mut decided, total) = (0, stages.iter().map(Vec::len).sum());
        for stage in stages {
            // Taking the obvious groups first turns hard proofs into easy second solutions.
            let pass =
                Pass { order: stage, floor: 0, control: &engine.control, report: &|_, _| {} };
            pass.run(Grade::Easy, puzzle)?;
            for group in stage {
                engine.report(progress(decided, total, puzzle.clue_count()));
                decided += 1;
                if puzzle.cells[group[0]] != 0 && is_spare(engine, puzzle, solution, group)? {
                    group.iter().for_each(|&cell| puzzle.cells[cell] = 0);
                }
            }
        }
        Ok(())
    }

    /// Puts random groups back until the puzzle has `clues`, but none that make it too easy.
    /// `None` if that leaves too few.
    pub(super) fn padded(
        &self,
        made: &Generated,
        clues: usize,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Puzzle>> {
        let (mut puzzle, mut count) = (made.puzzle.clone(), made.puzzle.clue_count());
        let holes = self.orbits.groups.iter().filter(|group| puzzle.cells[group[0]] == 0);
        let holes = random.shuffled(holes);
        let easier = self.options.difficulty.and_then(Grade::easier);
        with_width!(self.shape.side(), W => {
            let mut boards = easier.map(|easier| {
                let mut board = Board::<W>::of(easier, &puzzle);
                board.deduce(control).map(|()| (board.emptied(), board))
            }).transpose()?;
            for group in holes {
                if count >= clues {
                    break;
                }
                if let Some((trial, board)) = &mut boards {
                    control.check()?;
                    trial.copy_from(board);
                    trial.give(&made.solution, group.iter().copied());
                    trial.deduce(control)?;
                    if trial.is_solved() {
                        continue;
                    }
                    std::mem::swap(trial, board);
                }
                for &cell in group { puzzle.cells[cell] = made.solution.cells[cell]; }
                count += group.len();
            }
        });
        Ok((count == clues).then_some(puzzle))
    }
}

fn progress(decided: usize, total: usize, clues: usize) -> Progress {
    let (done, total) = (decided as u64, Some(total as u64));
    Progress { unit: "removals tried", done, total, left: Some((clues, "clue")) }
}

/// Whether a unique puzzle stays so without a group of its clues.
fn is_spare(engine: &Engine, puzzle: &Puzzle, solution: &Puzzle, group: &[usize]) -> Result<bool> {
    let mut fewer = puzzle.clone();
    for &cell in group {
        // The cells before this one are proven spare, so a second solution must differ here.
        fewer.cells[cell] = 0;
        if second_solution(engine, &fewer, solution, cell)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}
