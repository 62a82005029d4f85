//! A walk among maximal puzzles on small boards: take clues out, and put one in.
//!
//! With a clue out, list the solutions. Any digit that just one of them has in a cell makes the
//! puzzle unique again, so one listing tries every replacement at once.

use std::ops::ControlFlow;

use crate::deduce::{Candidates, Refuted};
use crate::puzzle::{Digit, Puzzle};
use crate::search::backtrack::{End, Search};
use crate::support::bits::Element;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::random::Random;

/// Up to this side, listing solutions is cheap enough to steer a search.
pub(super) const LISTING_MAX_SIDE: usize = 9;
/// Guesses without a solution before a puzzle is passed over as too hard to tell.
const PATIENCE: u64 = 3_000;
/// The work of setting up a search, in guesses.
const SETUP_WORK: u64 = 6;
/// The most solutions that are listed for one exchange.
const MOST_LISTED: usize = 600;
/// Steps without fewer clues before the walk takes on more of them to get away, on a grid of this
/// area. It grows with the square of the area.
const STALL: usize = 4_000;
pub(super) const TUNED_AREA: usize = 81;

/// Where a walk has come to.
#[derive(Clone)]
pub(super) struct Walk {
    pub(super) current: Puzzle,
    /// Steps since the clues last became fewer.
    idle: usize,
}

impl Walk {
    pub(super) fn starting_at(current: Puzzle) -> Self {
        Self { current, idle: 0 }
    }
}

/// Counts work in guesses, so that a seed's result does not depend on the machine.
pub(super) struct Explorer<'a> {
    pub(super) random: &'a mut Random,
    pub(super) control: &'a Control,
    /// If set, only these clues may be put in.
    pub(super) pool: Option<&'a Puzzle>,
    pub(super) work: u64,
}

impl Explorer<'_> {
    /// The number of solutions, unless it is over `most` or too hard to tell.
    pub(super) fn count(&mut self, puzzle: &Puzzle, most: usize) -> Option<usize> {
        self.list(Candidates::of(puzzle), most, |_| {})
    }

    fn list(
        &mut self,
        left: Result<Candidates, Refuted>,
        most: usize,
        mut visit: impl FnMut(&[u16]),
    ) -> Option<usize> {
        let mut found = 0;
        let (end, guesses) = left.map_or((End::Exhausted, 0), |left| {
            Search { patience: PATIENCE, near: None }.run(&left, |cells| {
                found += 1;
                visit(cells);
                if found > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })
        });
        self.work += SETUP_WORK + guesses;
        (end == End::Exhausted).then_some(found)
    }

    /// Removes clues from a unique puzzle until it is maximal. `None` if that is not proven.
    pub(super) fn prune(&mut self, mut puzzle: Puzzle) -> Option<Puzzle> {
        for cell in self.random.shuffled(puzzle.clues()) {
            let digit = std::mem::take(&mut puzzle.cells[cell]);
            let mut has_second_solution = false;
            let listed = self.list(
                Candidates::excluding(&puzzle, Some((cell, Digit::of(digit)))),
                0,
                |_| {
                    has_second_solution = true;
                },
            );
            if has_second_solution {
                puzzle.cells[cell] = digit;
            } else {
                listed?;
            }
        }
        Some(puzzle)
    }

    /// Every cell and digit that would leave `puzzle` one solution.
    fn completions(&mut self, puzzle: &Puzzle) -> Vec<(usize, u16)> {
        let side = puzzle.shape().side();
        let mut uses = vec![0_u16; puzzle.cells.len() * side];
        let listed = self.list(Candidates::of(puzzle), MOST_LISTED, |cells| {
            for (uses, &digit) in uses.chunks_mut(side).zip(cells) {
                uses[Digit::of(digit).index()] += 1;
            }
        });
        let once = uses.iter().enumerate().filter(|&(_, &uses)| listed.is_some() && uses == 1);
        once.map(|(slot, _)| (slot / side, Digit::at(slot % side).number()))
            .filter(|&(cell, digit)| self.pool.is_none_or(|pool| pool.cells[cell] == digit))
            .collect()
    }

    /// A maximal neighbour with no more clues.
    pub(super) fn exchange(&mut self, puzzle: &Puzzle) -> Option<Puzzle> {
        let clues: Vec<usize> = puzzle.clues().collect();
        let out = *clues.get(self.random.below(clues.len()))?;
        let mut fewer = puzzle.without(out);
        let mut choices = self.completions(&fewer);
        choices.retain(|&choice| choice != (out, puzzle.cells[out]));
        let (cell, digit) = *choices.get(self.random.below(choices.len()))?;
        fewer.cells[cell] = digit;
        self.prune(fewer)
    }

    /// A maximal puzzle with the same solution and some other clues, perhaps more of them.
    fn perturb(&mut self, puzzle: &Puzzle) -> Option<Puzzle> {
        let mut solution = Vec::new();
        self.list(Candidates::of(puzzle), 1, |cells| solution = cells.to_vec())?;
        let offered = self.pool.map_or(&solution, |pool| &pool.cells);
        let mut more = puzzle.clone();
        for _ in 0..puzzle.shape().side() {
            let cell = self.random.below(offered.len());
            more.cells[cell] = offered[cell];
        }
        self.prune(more)
    }

    /// Takes one step of a walk. Returns whether it came to another puzzle.
    pub(super) fn step(&mut self, walk: &mut Walk) -> bool {
        walk.idle += 1;
        let stalled = walk.idle > STALL * walk.current.shape().area().pow(2) / TUNED_AREA.pow(2);
        let next = if stalled { self.perturb(&walk.current) } else { self.exchange(&walk.current) };
        let Some(next) = next else { return false };
        if stalled || next.clue_count() < walk.current.clue_count() {
            walk.idle = 0;
        }
        walk.current = next;
        true
    }

    /// Walks from `best` until `self.work` reaches `until`, keeping the fewest clues in `best`.
    pub(super) fn walk(&mut self, best: &mut Puzzle, until: u64) -> Result<()> {
        let mut walk = Walk::starting_at(best.clone());
        while self.work < until && best.clue_count() > 0 {
            self.control.check()?;
            if self.step(&mut walk) && walk.current.clue_count() < best.clue_count() {
                best.clone_from(&walk.current);
            }
        }
        Ok(())
    }
}
