//! One thread's share of a round: a fixed amount of work by one method.

use std::ops::ControlFlow;

use super::anneal::Annealer;
use super::space::Space;
use crate::engine::{Engine, internal_fault};
use crate::generate::copies::rearranged;
use crate::generate::exchange::{Explorer, LISTING_MAX_SIDE, Walk};
use crate::generate::goal::Goal;
use crate::generate::options::Generated;
use crate::generate::partner::doubled;
use crate::puzzle::Puzzle;
use crate::support::error::Result;
use crate::support::random::Random;

/// The steps of annealing in a round are this many, divided by the cells of a grid.
const ANNEALING_WORK: usize = 60_000;
/// The least and the most steps that this may come to.
const ANNEALING_STEPS: (usize, usize) = (30, 800);
/// The guesses of an exchange walk in a round, for each cell of a grid.
const GUESSES_PER_CELL: u64 = 500;
/// The refills in a round on small boards. On large ones there is one.
const SMALL_REFILLS: usize = 100;

#[derive(Clone)]
pub(super) enum Lane<'a> {
    Anneal(Space<'a>, Annealer),
    /// The moves of `--effort` on small boards, which count solutions.
    Exchange(Walk),
    /// The move of `--effort` on large boards: put some clues back, and remove the old ones first.
    Refill(Generated),
}

/// What a lane has found in a round.
pub(super) struct Finds<'a> {
    goal: &'a Goal<'a>,
    engine: &'a Engine,
    wanted: usize,
    /// The clues that a puzzle must have fewer of, to be of interest.
    record: usize,
    /// A puzzle that meets the goal, except that it may have too many clues.
    pub(super) best: Option<Generated>,
    /// The last puzzle that an annealing solved. In the search for a pair, it may be one grid.
    pub(super) last_solved: Option<Puzzle>,
}

impl<'a> Finds<'a> {
    pub(super) fn new(
        goal: &'a Goal<'a>,
        engine: &'a Engine,
        wanted: usize,
        record: usize,
    ) -> Self {
        Self { goal, engine, wanted, record, best: None, last_solved: None }
    }

    fn is_of_interest(&self, puzzle: &Puzzle) -> Result<bool> {
        Ok(puzzle.clue_count() < self.record
            && !self.goal.is_too_easy(puzzle, &self.engine.control)?)
    }

    /// Considers a unique puzzle. Breaks when the goal is met.
    fn offer(
        &mut self,
        puzzle: Puzzle,
        solution: Puzzle,
        random: &mut Random,
    ) -> Result<ControlFlow<()>> {
        if !self.is_of_interest(&puzzle)? {
            return Ok(ControlFlow::Continue(()));
        }
        let mut made = Generated { puzzle, solution, maximal: false, finished: false };
        if made.puzzle.clue_count() < self.wanted {
            let padded = self.goal.padded(&made, self.wanted, random, &self.engine.control)?;
            let Some(padded) = padded else { return Ok(ControlFlow::Continue(())) };
            made.puzzle = padded;
        }
        self.record = made.puzzle.clue_count();
        self.best = Some(made);
        Ok(if self.record == self.wanted {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    }
}

impl Lane<'_> {
    /// The groups of clues that an annealing lane is trying to do with.
    pub(super) fn size(&self) -> Option<usize> {
        if let Self::Anneal(_, annealer) = self { Some(annealer.size) } else { None }
    }

    pub(super) fn run(&mut self, finds: &mut Finds<'_>, random: &mut Random) -> Result<()> {
        match self {
            Self::Anneal(space, annealer) => anneal(*space, annealer, finds, random),
            Self::Exchange(walk) => exchange(walk, finds, random),
            Self::Refill(current) => refill(current, finds, random),
        }
    }
}

fn anneal(
    space: Space<'_>,
    annealer: &mut Annealer,
    finds: &mut Finds<'_>,
    random: &mut Random,
) -> Result<()> {
    let (goal, shape, control) = (finds.goal, finds.goal.shape, &finds.engine.control);
    let steps = (ANNEALING_WORK / shape.area()).clamp(ANNEALING_STEPS.0, ANNEALING_STEPS.1);
    let mut padding = Random::new(random.below(u32::MAX as usize) as u64, 0);
    annealer.run(space, steps, (random, control), |puzzle, solution| {
        finds.last_solved = Some(puzzle.clone());
        let [puzzle, solution] = match goal.copy {
            _ if puzzle.shape() == shape => [puzzle.clone(), solution],
            None => [puzzle, &solution].map(|grid| doubled(grid, shape)),
            Some(copy) => {
                match rearranged(goal, (copy, [puzzle, &solution]), 0, &mut padding, control)? {
                    Some(made) => [made.puzzle, made.solution],
                    None => return Ok(ControlFlow::Continue(())),
                }
            }
        };
        finds.offer(puzzle, solution, &mut padding)
    })
}

fn exchange(walk: &mut Walk, finds: &mut Finds<'_>, random: &mut Random) -> Result<()> {
    let (engine, goal) = (finds.engine, finds.goal);
    let until = GUESSES_PER_CELL * goal.shape.area() as u64;
    let mut explorer = Explorer { random, control: &engine.control, pool: goal.pool, work: 0 };
    if goal.shape.is_pair() && goal.pool.is_none() && explorer.random.one_in(2) {
        explorer.lower_by_pair_rule(&mut walk.current, until)?;
    }
    let mut has_moved = true;
    loop {
        if has_moved && finds.is_of_interest(&walk.current)? {
            let Ok([solution]) = <[Puzzle; 1]>::try_from(engine.solutions(&walk.current, 2)?)
            else {
                return Err(internal_fault("the search's puzzle is not unique".to_owned()));
            };
            if finds.offer(walk.current.clone(), solution, explorer.random)?.is_break() {
                return Ok(());
            }
        }
        if explorer.work >= until {
            return Ok(());
        }
        engine.control.check()?;
        has_moved = explorer.step(walk);
    }
}

fn refill(current: &mut Generated, finds: &mut Finds<'_>, random: &mut Random) -> Result<()> {
    let goal = finds.goal;
    for _ in 0..if goal.shape.side() <= LISTING_MAX_SIDE { SMALL_REFILLS } else { 1 } {
        let holes = goal.orbits.groups.iter().filter(|group| current.puzzle.cells[group[0]] == 0);
        let mut added = random.shuffled(holes.map(Vec::as_slice));
        added.truncate(goal.shape.boxes().order());
        let mut order = goal.stages(&current.puzzle, goal.order_for_solver(), random).concat();
        let mut next = current.clone();
        next.puzzle = next.solution.only(next.puzzle.clues().chain(added.concat()));
        order.extend(added);
        goal.remove_by_solver(finds.engine, &mut next, &[order])?;
        if next.puzzle.clue_count() <= current.puzzle.clue_count().max(finds.wanted) {
            current.clone_from(&next);
            if finds.offer(next.puzzle, next.solution, random)?.is_break() {
                break;
            }
        }
    }
    Ok(())
}
