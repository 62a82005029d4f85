//! Simulated annealing of a fixed number of clues, until the deductions of a grade solve them.
//!
//! The clues need not have one solution, or any. Their energy is the number of candidates that the
//! deductions leave to spare, and at 0 the puzzle is solved, and so unique. A step takes a group of
//! clues out, tries many others in its place, and draws one with odds that fall with the energy.
//! Each find loses a group, and the annealing goes on with one fewer.

use std::ops::ControlFlow;

use super::noise::{exponential, log2};
use super::space::Space;
use crate::generate::deducible::Pass;
use crate::generate::transposition::Transposition;
use crate::grade::Board;
use crate::puzzle::{Candidate, Digit, Puzzle};
use crate::support::bits::with_width;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::random::Random;

/// The groups that are tried in one step, for each row in which clues may move.
const TRIALS_PER_ROW: usize = 6;
/// Where transpositions are allowed, one step in this many tries them.
const TRANSPOSING_ODDS: usize = 6;
/// The share by which one step can move the temperature.
const TEMPERATURE_GAIN: f32 = 0.006;
/// It is in candidates: a start near where it settles, and a floor below any difference in energy.
const FIRST_TEMPERATURE_PER_ROW: f32 = 0.7;
const COLDEST: f32 = 0.5;

#[derive(Clone, Debug)]
pub(super) struct Annealer {
    clues: Puzzle,
    /// The number of groups that are to solve the puzzle.
    pub(super) size: usize,
    temperature: f32,
}

impl Annealer {
    /// Starts from `clues`, and adds or drops groups until there are `size`.
    pub(super) fn new(clues: Puzzle, size: usize) -> Self {
        Self { temperature: clues.shape().side() as f32 * FIRST_TEMPERATURE_PER_ROW, clues, size }
    }

    /// Takes some steps, and calls `visit` with each puzzle that is solved and its solution.
    pub(super) fn run(
        &mut self,
        space: Space<'_>,
        steps: usize,
        (random, control): (&mut Random, &Control),
        mut visit: impl FnMut(&Puzzle, Puzzle) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        with_width!(self.clues.shape().side(), W => {
            let mut run = Run::<W>::new(self, space, random, control)?;
            for _ in 0..steps {
                control.check()?;
                if run.step()? == 0 {
                    let solution = run.prune()?;
                    if visit(&run.state.clues, solution)?.is_break() {
                        break;
                    }
                    run.shrink();
                }
            }
            Ok(())
        })
    }
}

/// An annealer at work, with its boards.
struct Run<'a, const W: usize> {
    state: &'a mut Annealer,
    space: Space<'a>,
    random: &'a mut Random,
    control: &'a Control,
    group_of: Vec<Option<&'a [usize]>>,
    /// The groups that are clues and may move.
    groups: Vec<&'a [usize]>,
    /// What follows from the clues that never move.
    fixed: Board<W>,
    /// What follows from all the clues but the group that is being replaced.
    others: Board<W>,
    trial: Board<W>,
    candidates: Vec<Candidate>,
    /// That of all the clues, if it is known.
    energy: Option<usize>,
}

impl<'a, const W: usize> Run<'a, W> {
    fn new(
        state: &'a mut Annealer,
        space: Space<'a>,
        random: &'a mut Random,
        control: &'a Control,
    ) -> Result<Self> {
        let clues = &state.clues;
        let mut group_of = space.orbits.index(clues.shape());
        group_of[..space.first_cell].fill(None);
        let mut fixed = Board::empty(clues.shape(), space.grade);
        fixed.give(clues, clues.clues().filter(|&cell| group_of[cell].is_none()));
        fixed.deduce(control)?;
        let (others, trial) = (fixed.emptied(), fixed.emptied());
        let (groups, candidates, energy) = (Vec::new(), Vec::new(), None);
        let mut run = Self {
            state,
            space,
            random,
            control,
            group_of,
            groups,
            fixed,
            others,
            trial,
            candidates,
            energy,
        };
        run.list_groups();
        while run.groups.len() > run.state.size {
            run.take_out_group();
        }
        Ok(run)
    }

    /// Returns the energy that it comes to.
    fn step(&mut self) -> Result<usize> {
        let is_complete = self.groups.len() >= self.state.size;
        match self.energy {
            Some(energy)
                if is_complete && self.space.transposes && self.random.one_in(TRANSPOSING_ODDS) =>
            {
                self.transpose(energy)?;
            }
            _ => self.replace_group(is_complete)?,
        }
        Ok(self.energy.unwrap_or(usize::MAX))
    }

    fn take_out_group(&mut self) -> Vec<Candidate> {
        if self.groups.is_empty() {
            return Vec::new();
        }
        let group = self.groups.swap_remove(self.random.below(self.groups.len()));
        let cells = &mut self.state.clues.cells;
        group.iter().map(|&cell| (cell, Digit::of(std::mem::take(&mut cells[cell])))).collect()
    }

    /// Adds a group, and first takes one out if there are enough.
    fn replace_group(&mut self, is_complete: bool) -> Result<()> {
        let old = if is_complete { self.take_out_group() } else { Vec::new() };
        self.others.copy_from(&self.fixed);
        self.others.give(&self.state.clues, self.groups.iter().copied().flatten().copied());
        self.others.deduce(self.control)?;
        if self.others.is_solved() {
            self.energy = Some(0);
            return Ok(());
        }
        let Some((energy, new)) = self.draw_group(&old)? else {
            // Every group that was tried is contradicted, so the others must be to blame.
            self.take_out_group();
            self.energy = None;
            return Ok(());
        };
        if is_complete {
            let changed = f32::from(u8::from(!old.contains(&new[0])));
            let factor = 1.0 + TEMPERATURE_GAIN * (self.space.acceptance - changed);
            let hottest = self.state.clues.cells.len() as f32;
            self.state.temperature = (self.state.temperature * factor).clamp(COLDEST, hottest);
        }
        for &(cell, digit) in &new {
            self.state.clues.cells[cell] = digit.number();
        }
        self.groups.extend(self.group_of[new[0].0]);
        self.energy = Some(energy);
        Ok(())
    }

    /// Draws from the old group and a sample of new ones, each with the odds of its energy.
    fn draw_group(&mut self, old: &[Candidate]) -> Result<Option<(usize, Vec<Candidate>)>> {
        self.space.list_candidates(&self.others, &self.group_of, &mut self.candidates);
        let (mut lowest, mut drawn, mut group) = (f32::INFINITY, None, old.to_vec());
        let shape = self.state.clues.shape();
        let rows = (shape.cell_count() - self.space.first_cell) / shape.side();
        let trials = (TRIALS_PER_ROW * rows).min(self.candidates.len());
        for trial in 0..=trials {
            let energy = if trial == 0 {
                match self.energy {
                    _ if old.is_empty() => None,
                    None => self.energy_with(old)?,
                    known => known,
                }
            } else {
                let next = self.candidates.swap_remove(self.random.below(self.candidates.len()));
                if old.contains(&next) && self.space.automorphism.is_some() || old == [next] {
                    continue;
                }
                let Some(cells) = self.group_of[next.0] else { return Ok(None) };
                let completed =
                    self.space.complete(&self.others, cells, next, self.random, &mut group);
                completed.map_or(Ok(None), |()| self.energy_with(&group))?
            };
            let Some(energy) = energy else { continue };
            if energy == 0 {
                return Ok(Some((0, group)));
            }
            // The least of these scores is a draw with the odds 2^(-energy / temperature).
            let score = energy as f32 + self.state.temperature * log2(exponential(self.random));
            if score < lowest {
                (lowest, drawn) = (score, Some((energy, group.clone())));
            }
        }
        Ok(drawn)
    }

    fn energy_with(&mut self, group: &[Candidate]) -> Result<Option<usize>> {
        self.trial.copy_from(&self.others);
        for &candidate in group {
            self.trial.place(candidate);
        }
        energy_of(&mut self.trial, self.control)
    }

    /// Tries transpositions of the last grid, each kept by the Metropolis rule.
    fn transpose(&mut self, mut energy: usize) -> Result<()> {
        let shape = self.state.clues.shape();
        let mut changed = self.state.clues.clone();
        for _ in 0..shape.side() {
            let transposition = Transposition::random(shape, self.random);
            if transposition.breaks_diagonals(shape) {
                continue;
            }
            changed.cells.copy_from_slice(&self.state.clues.cells);
            transposition.apply(shape, &mut changed.cells[shape.area()..]);
            self.trial.copy_from(&self.fixed);
            self.trial.give(&changed, changed.clues());
            let tolerated = energy as f32 + self.state.temperature * exponential(self.random);
            if let Some(next) =
                energy_of(&mut self.trial, self.control)?.filter(|&next| next as f32 <= tolerated)
            {
                std::mem::swap(&mut self.state.clues, &mut changed);
                energy = next;
            }
            if energy == 0 {
                break;
            }
        }
        self.energy = Some(energy);
        self.list_groups();
        Ok(())
    }

    fn list_groups(&mut self) {
        let group_at = |cell: usize| self.group_of[cell].filter(|group| group[0] == cell);
        self.groups = self.state.clues.clues().filter_map(group_at).collect();
    }

    /// Removes the spare groups of a solved puzzle, and returns its solution.
    fn prune(&mut self) -> Result<Puzzle> {
        let (grade, control) = (self.space.grade, self.control);
        self.random.shuffle(&mut self.groups);
        let pass = Pass { order: &self.groups, floor: 0, control, report: &|_, _| {} };
        pass.run(grade, &mut self.state.clues)?;
        self.list_groups();
        let mut board = Board::<W>::of(grade, &self.state.clues);
        board.deduce(control)?;
        Ok(board.to_puzzle())
    }

    /// Leaves a find behind: for one with fewer groups or, at the floor, for another of that size.
    fn shrink(&mut self) {
        if self.state.clues.clue_count() > self.space.floor {
            self.state.size = self.groups.len().saturating_sub(1);
        } else {
            self.take_out_group();
            self.take_out_group();
        }
        self.take_out_group();
        self.energy = None;
    }
}

/// `None` for a contradiction.
fn energy_of<const W: usize>(board: &mut Board<W>, control: &Control) -> Result<Option<usize>> {
    board.deduce(control)?;
    Ok((!board.is_contradicted()).then(|| board.spare_candidates()))
}
