//! Making a puzzle with a given grade, symmetry or number of clues.

use super::generator::{Generator, ran_to_the_end};
use super::goal::Goal;
use super::harden::harden;
use super::options::{GenerateOptions, Generated};
use super::search::{self, ANNEALING_ALONE_MAX_SIDE};
use crate::engine::internal_fault;
use crate::grade::Grade;
use crate::puzzle::Puzzle;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::random::Random;
use crate::support::text::counted;

/// The full grids that are tried for a grade, by the order of the boxes. Larger ones get the last number.
const ATTEMPTS: [usize; 6] = [1, 5_000, 10_000, 500, 50, 10];
/// On larger boards, deductions come to a moderate number of clues far sooner than a solver.
const DEDUCTIONS_FIRST_ABOVE_SIDE: usize = 9;

impl Generator<'_> {
    pub(super) fn generate_constrained(
        self,
        goal: &Goal<'_>,
        random: &mut Random,
    ) -> Result<Option<Generated>> {
        let Goal { shape, options, .. } = *goal;
        let attempts = ATTEMPTS[shape.boxes().order().min(ATTEMPTS.len()) - 1];
        for _ in 0..attempts {
            let Some(solution) = self.full_grids(shape, random)? else { return Ok(None) };
            if let Some(made) = self.attempt(goal, solution, random)? {
                return Ok(Some(made));
            }
        }
        let grade = options.difficulty.map_or_else(String::new, |grade| format!("{grade} "));
        let symmetric = if options.symmetry.is_some() { " with this symmetry" } else { "" };
        let (clues, advice) = match options.clues {
            Some(clues) => {
                (format!(" of {}", counted(clues, "clue")), "fewer clues or another grade")
            }
            None => (String::new(), "a larger size or another grade"),
        };
        Err(Error::invalid(format!(
            "found no {grade}{shape}{clues}{symmetric} in {}, and there may be none: try {advice}",
            counted(attempts, "attempt")
        )))
    }

    /// Keeps exactly `options.clues` of the clues of a unique puzzle.
    pub(super) fn minimize_to(
        self,
        given: &Puzzle,
        solution: Puzzle,
        options: &GenerateOptions,
        random: &mut Random,
    ) -> Result<Generated> {
        let goal = Goal::new(given.shape(), options, Some(given), random);
        self.attempt(&goal, solution, random)?.ok_or_else(|| {
            let (has, wanted) = (counted(given.clue_count(), "clue"), options.clues.unwrap_or(0));
            Error::invalid(format!("the puzzle has only {has}, so {wanted} cannot be kept"))
        })
    }

    /// `None` if this solution does not lead to the goal.
    fn attempt(
        self,
        goal: &Goal<'_>,
        solution: Puzzle,
        random: &mut Random,
    ) -> Result<Option<Generated>> {
        let puzzle = solution.only(goal.orbits.cells());
        let mut made = Generated { puzzle, solution, maximal: false, finished: false };
        let removal =
            self.0.stats.phases.time("removing clues", || self.remove(goal, &mut made, random));
        match removal.and_then(|()| goal.is_too_easy(&made.puzzle, &self.0.control)) {
            Ok(false) => {}
            Ok(true) => return Ok(None),
            Err(error) => return ran_to_the_end(Err(error)).map(|_| Some(made)),
        }
        match goal.options.clues {
            Some(clues) if made.puzzle.clue_count() > clues => {
                let seek = || search::lower(self.0, goal, &mut made, clues, random);
                let outcome = self.0.stats.phases.time("seeking fewer clues", seek);
                made.finished = made.puzzle.clue_count() == clues || ran_to_the_end(outcome)?;
            }
            Some(clues) if made.puzzle.clue_count() < clues => {
                match goal.padded(&made, clues, random, &self.0.control) {
                    Ok(Some(puzzle)) => {
                        made = Generated { puzzle, maximal: false, finished: true, ..made }
                    }
                    Ok(None) => return Ok(None),
                    Err(error) => made.finished = ran_to_the_end(Err(error))?,
                }
            }
            _ => made.finished = true,
        }
        // Even a find that time has run out on is checked.
        let is_solved_at = |grade| goal.is_solved_at(grade, &made.puzzle, &Control::default());
        if !made.puzzle.is_solved_by(&made.solution)
            || !goal.options.deductions().map_or(Ok(true), is_solved_at)?
        {
            return Err(internal_fault("the puzzle does not lead to its solution".to_owned()));
        }
        Ok(Some(made))
    }

    /// The first pass of removal.
    fn remove(self, goal: &Goal<'_>, made: &mut Generated, random: &mut Random) -> Result<()> {
        let (engine, options, side) = (self.0, goal.options, goal.shape.side());
        let clues = options.clues.unwrap_or(0);
        if let Some(grade) = options.deductions() {
            // A higher grade comes about only as the last clues go, so some are put back later.
            let floor = if grade == Grade::Easy { clues } else { 0 };
            goal.remove_by_deduction(engine, (grade, floor), &mut made.puzzle, random)?;
            if goal.is_too_easy(&made.puzzle, &engine.control)?
                && harden(goal, made, random, &engine.control)?
            {
                goal.remove_by_deduction(engine, (grade, floor), &mut made.puzzle, random)?;
            }
            return Ok(());
        }
        if side > DEDUCTIONS_FIRST_ABOVE_SIDE
            && options.clues.is_some()
            && options.difficulty.is_none()
            && options.order.is_none()
            && goal.is_solved_at(Grade::Medium, &made.puzzle, &engine.control)?
        {
            let full = made.puzzle.clone();
            goal.remove_by_deduction(engine, (Grade::Medium, clues), &mut made.puzzle, random)?;
            if made.puzzle.clue_count() <= clues || side <= ANNEALING_ALONE_MAX_SIDE {
                return Ok(());
            }
            // A sweep needs all the clues to start from. If it is cut short, the better one stays.
            let mut swept = Generated { puzzle: full, ..made.clone() };
            let outcome = self.remove_by_solver(goal, &mut swept, random);
            if swept.puzzle.clue_count() <= made.puzzle.clue_count() {
                *made = swept;
            }
            return outcome;
        }
        self.remove_by_solver(goal, made, random)
    }

    fn remove_by_solver(
        self,
        goal: &Goal<'_>,
        made: &mut Generated,
        random: &mut Random,
    ) -> Result<()> {
        let stages = goal.stages(&made.puzzle, goal.order_for_solver(), random);
        goal.remove_by_solver(self.0, made, &stages)?;
        made.maximal = goal.options.symmetry.is_none();
        Ok(())
    }
}
