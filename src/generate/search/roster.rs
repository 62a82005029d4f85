//! Which searches there are for a goal, and where each one starts.

use super::anneal::Annealer;
use super::automorphism::Automorphism;
use super::lane::Lane;
use super::space::Space;
use crate::generate::exchange::{LISTING_MAX_SIDE, Walk};
use crate::generate::goal::Goal;
use crate::generate::options::{Generated, fewest_possible};
use crate::generate::partner::doubled;
use crate::generate::symmetry::Orbits;
use crate::grade::Grade;
use crate::puzzle::{Digit, Puzzle};
use crate::support::control::Control;
use crate::support::error::Result;

/// Up to this side, annealing soon has fewer clues than a solver's pass of removal leaves.
pub(in crate::generate) const ANNEALING_ALONE_MAX_SIDE: usize = 36;

/// The share of steps that change a clue, which sets the temperature. These did best in trials.
const WHOLE_ACCEPTANCE: f32 = 0.12;
const GRID_ACCEPTANCE: f32 = 0.2;
const AUTOMORPHIC_ACCEPTANCE: f32 = 0.45;

/// Which automorphism of a [`Roster`] the clues keep to, if any.
type Mapped = Option<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Anneals one grid, which is much cheaper than two and serves for both.
    OneGrid(Mapped),
    /// Anneals the second grid of a pair, while the first is the best that `OneGrid` has found.
    Partner,
    /// Anneals all the clues of the best puzzle.
    Whole,
    Exchange,
    Refill,
}

/// What the searches for a goal share.
pub(super) struct Roster<'a> {
    goal: &'a Goal<'a>,
    wanted: usize,
    /// Whether deductions can reach the goal.
    anneals: bool,
    one_grid: Orbits,
    /// Each automorphism for one grid, and for the whole puzzle.
    automorphisms: Vec<(Automorphism, Automorphism)>,
}

impl<'a> Roster<'a> {
    pub(super) fn new(goal: &'a Goal<'a>, wanted: usize, control: &Control) -> Result<Self> {
        let is_solved = |pool| goal.is_solved_at(goal.grade(), pool, control);
        let anneals = goal.options.difficulty != Some(Grade::Expert)
            && goal.pool.map_or(Ok(true), is_solved)?;
        let grid = goal.shape.one_grid();
        let one_grid = Orbits::of(grid, None);
        let automorphisms = Automorphism::all(grid).into_iter().zip(Automorphism::all(goal.shape));
        Ok(Self { goal, wanted, anneals, one_grid, automorphisms: automorphisms.collect() })
    }

    pub(super) fn roles(&self) -> Vec<Role> {
        let (Goal { shape, options, .. }, anneals) = (self.goal, self.anneals);
        let mut roles = Vec::new();
        if anneals && self.is_free() {
            roles.extend((0..self.automorphisms.len()).map(|index| Role::OneGrid(Some(index))));
            if shape.is_pair() {
                roles.extend(self.automorphisms.is_empty().then_some(Role::OneGrid(None)));
                // It starts from a copy, and its first finds are close to that.
                roles.extend(self.goal.copy.is_none().then_some(Role::Partner));
            }
        }
        roles.extend(anneals.then_some(Role::Whole));
        if options.deductions().is_none() {
            if shape.side() <= LISTING_MAX_SIDE && options.symmetry.is_none() {
                roles.push(Role::Exchange);
            } else if !anneals || shape.side() == 4 || shape.side() > ANNEALING_ALONE_MAX_SIDE {
                roles.push(Role::Refill);
            }
        }
        roles
    }

    /// Whether a role is one that makes the last and hardest finds, and so gets most of the work.
    pub(super) fn is_main(&self, role: Role) -> bool {
        let roles = self.roles();
        match role {
            Role::OneGrid(_) | Role::Partner => !self.automorphisms.is_empty(),
            Role::Whole => !roles.contains(&Role::OneGrid(Some(0))),
            Role::Exchange | Role::Refill => {
                self.goal.shape.side() == 4 || !roles.contains(&Role::Whole)
            }
        }
    }

    /// Whether any clue may go anywhere.
    fn is_free(&self) -> bool {
        self.goal.pool.is_none() && self.goal.options.symmetry.is_none()
    }

    fn whole_space(&self) -> Space<'_> {
        Space {
            grade: self.goal.grade(),
            orbits: &self.goal.orbits,
            first_cell: 0,
            automorphism: None,
            pool: self.goal.pool,
            transposes: self.goal.shape.is_pair() && self.is_free(),
            acceptance: WHOLE_ACCEPTANCE,
            floor: self.wanted,
        }
    }

    /// A lane that starts from the best puzzle so far. A partner needs a first grid instead.
    pub(super) fn lane(&self, role: Role, best: &Generated) -> Option<Lane<'_>> {
        let (shape, clues) = (self.goal.shape, best.puzzle.clue_count());
        Some(match role {
            Role::OneGrid(mapped) => {
                let automorphism = mapped.map(|index| &self.automorphisms[index].0);
                let orbits = automorphism.map_or(&self.one_grid, |it| &it.orbits);
                let space = Space {
                    orbits,
                    automorphism,
                    transposes: false,
                    acceptance: if mapped.is_some() {
                        AUTOMORPHIC_ACCEPTANCE
                    } else {
                        GRID_ACCEPTANCE
                    },
                    floor: self.wanted / shape.grids(),
                    ..self.whole_space()
                };
                let size = (clues / shape.grids()).div_ceil(orbits.groups[0].len());
                Lane::Anneal(space, Annealer::new(Puzzle::empty(shape.one_grid()), size))
            }
            Role::Partner => return None,
            Role::Whole => {
                let size =
                    (clues - self.goal.orbits.fixed.len()) / self.goal.orbits.groups[0].len();
                Lane::Anneal(
                    self.whole_space(),
                    Annealer::new(best.puzzle.clone(), size.saturating_sub(1)),
                )
            }
            Role::Exchange => Lane::Exchange(Walk::starting_at(best.puzzle.clone())),
            Role::Refill => Lane::Refill(best.clone()),
        })
    }

    /// A lane that starts from a unique grid and a copy of it with other digits.
    pub(super) fn partner_lane(&self, grid: &Puzzle, mapped: Mapped) -> Lane<'_> {
        let shape = self.goal.shape;
        let mut pair = doubled(grid, shape);
        let mut space =
            Space { first_cell: shape.area(), acceptance: GRID_ACCEPTANCE, ..self.whole_space() };
        let automorphism = mapped.map(|index| &self.automorphisms[index].1);
        if let Some(automorphism) = automorphism.filter(|it| it.renames_every_digit()) {
            for cell in grid.clues() {
                let digit = automorphism.rename(Digit::of(grid.cells[cell]));
                pair.cells[shape.area() + cell] = digit.number();
            }
            space.orbits = &automorphism.orbits;
            (space.automorphism, space.transposes, space.acceptance) =
                (Some(automorphism), false, AUTOMORPHIC_ACCEPTANCE);
        }
        Lane::Anneal(
            space,
            Annealer::new(pair, grid.clue_count().div_ceil(space.orbits.groups[0].len())),
        )
    }

    /// Whether no single grid has fewer clues than this one.
    pub(super) fn is_optimal(grid: &Puzzle) -> bool {
        grid.clue_count() <= fewest_possible(grid.shape()).0
    }
}
