//! Puzzles that a count refutes.
//!
//! Choose rows, columns and half of the digits; the *core* is where those lines cross. Outside it, a
//! solution gives the chosen rows their chosen digits, and the chosen columns their other digits.
//! Each cell of the core must then take a chosen digit that its row lacks, or another digit that
//! its column lacks, and there are exactly as many of these as cells. One more chosen digit in a
//! chosen row, in the *spare* cell, leaves the core one short.

use super::recipe::Hardness;
use super::subset::Subset;
use crate::deduce::Candidates;
use crate::generate::full_grids;
use crate::puzzle::{COLUMN, Constraint, Digit, Puzzle, ROW, Rules, Shape};
use crate::sums::Weights;
use crate::support::bits::Element;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::random::Random;

/// The holes in the core at each hardness. It has the fewest lines that hold them.
const HOLES: [usize; Hardness::STEPS] = [12, 14, 16, 20, 24, 28, 30, 33, 34, 36];
/// The side of the grid that `HOLES` is for. Others get it in proportion.
const TUNED_SIDE: usize = 16;
/// Deduction refutes a smaller core.
const FEWEST_HOLES: usize = 9;
/// How much more an uneven line counts than an uneven digit or a lost candidate.
const LINE_WEIGHT: usize = 8;
/// The exchanges that are tried to even out a core.
const EXCHANGES: usize = 3_000;
/// The ways to rename a second grid's digits that are tried.
const RENAMINGS: usize = 500;

/// One attempt at a puzzle and its weights.
pub(super) fn attempt(
    shape: Shape,
    hardness: Hardness,
    random: &mut Random,
    control: &Control,
) -> Result<Option<(Puzzle, Weights)>> {
    let spare = random.below(shape.area());
    let holes = (HOLES[hardness.index()] * shape.side() / TUNED_SIDE).max(FEWEST_HOLES);
    let mut grids = Vec::new();
    while grids.len() < shape.grids() {
        let Some(solution) = full_grids(shape.one_grid(), random, control)? else {
            return Ok(None);
        };
        let choice = Choice::draw(&solution, spare, shape.is_pair(), holes, random);
        let Some(grid) = choice.evened(random, control)?.trimmed(holes) else { return Ok(None) };
        grids.push(grid);
    }
    Ok(match &grids[..] {
        [first, second] => join(shape, first, second, spare, random),
        _ => grids.pop().map(|Grid { mut puzzle, weights, extra, .. }| {
            puzzle.cells[spare] = extra.number();
            let house = Rules::of(shape).homes(spare)[ROW].into();
            let no_longer_lacking = (Constraint::House { house, digit: extra }, 1);
            (puzzle, Weights::counting(weights.into_iter().chain([no_longer_lacking])))
        }),
    })
}

/// A grid that has a solution, but none with `extra` in the spare cell.
struct Grid {
    puzzle: Puzzle,
    core: Vec<usize>,
    /// They add up to 0.
    weights: Vec<(Constraint, i32)>,
    extra: Digit,
    /// What the solution has in the spare cell.
    escape: Digit,
}

/// Each grid is solved only with its escape in the spare cell. Renaming gives both the same one.
fn join(
    shape: Shape,
    first: &Grid,
    second: &Grid,
    spare: usize,
    random: &mut Random,
) -> Option<(Puzzle, Weights)> {
    let in_second = |cell: usize| shape.area() + cell;
    let cores = first.core.iter().copied().chain(second.core.iter().copied().map(in_second));
    let renamed = (0..RENAMINGS).filter_map(|_| {
        let mut names =
            random.shuffled(Digit::all(shape.side()).filter(|&name| name != first.escape));
        names.insert(second.escape.index(), first.escape);
        let mut cells = first.puzzle.cells.clone();
        cells.resize(shape.cell_count(), 0);
        for (cell, digit) in second.puzzle.clues().map(|cell| second.puzzle.candidate(cell)) {
            cells[in_second(cell)] = names[digit.index()].number();
        }
        let puzzle = Puzzle::from_parts(shape, cells);
        let candidates = Candidates::of(&puzzle).ok()?;
        Some((cores.clone().map(|cell| candidates.count(cell)).sum::<usize>(), puzzle, names))
    });
    // The clues of one grid should take few candidates from the core of the other.
    let (_, puzzle, names) = renamed.max_by_key(|&(candidates, ..)| candidates)?;
    let houses = Rules::of(shape.one_grid()).house_count();
    let moved = second.weights.iter().map(|&(constraint, weight)| match constraint {
        Constraint::Cell(cell) => (Constraint::Cell(in_second(cell)), weight),
        Constraint::House { house, digit } => {
            (Constraint::House { house: houses + house, digit: names[digit.index()] }, weight)
        }
        Constraint::Pair { .. } => (constraint, weight),
    });
    let spares = [
        (Constraint::Cell(spare), 1),
        (Constraint::Cell(in_second(spare)), 1),
        (Constraint::Pair { cell: spare, digit: first.escape }, -1),
    ];
    Some((puzzle, Weights::counting(moved.chain(first.weights.clone()).chain(spares))))
}

/// The chosen rows, columns and digits of one grid. The spare cell's row is among them, and neither
/// its column nor its digit is.
#[derive(Clone)]
struct Choice<'a> {
    solution: &'a Puzzle,
    spare: usize,
    is_half_of_pair: bool,
    rows: Subset,
    columns: Subset,
    digits: Subset,
    /// The cells that leave the core as clues.
    given: Vec<usize>,
}

impl<'a> Choice<'a> {
    /// With just enough lines for the holes.
    fn draw(
        solution: &'a Puzzle,
        spare: usize,
        is_half_of_pair: bool,
        holes: usize,
        random: &mut Random,
    ) -> Self {
        let shape = solution.shape();
        let (side, boxes, place) = (shape.side(), shape.boxes(), shape.cell(spare));
        let lines = (0..side).find(|lines| lines * lines / 4 >= holes).unwrap_or(side);
        let escape = solution.candidate(spare).1.index();
        Self {
            solution,
            spare,
            is_half_of_pair,
            given: Vec::new(),
            rows: Subset::draw(side, boxes.height, lines / 2, (place.row, true), random),
            columns: Subset::draw(
                side,
                boxes.width,
                lines.div_ceil(2),
                (place.column, false),
                random,
            ),
            digits: Subset::draw(side, side, side / 2, (escape, false), random),
        }
    }

    /// An uneven core has a corner that is easy to refute, which makes seeds differ a hundredfold.
    fn evened(mut self, random: &mut Random, control: &Control) -> Result<Self> {
        let mut least = self.flaws().unwrap_or(usize::MAX);
        for _ in 0..EXCHANGES {
            control.check()?;
            let mut next = self.clone();
            let subsets = [&mut next.rows, &mut next.columns, &mut next.digits];
            subsets[random.below(subsets.len())].exchange(random);
            let flaws = next.flaws().unwrap_or(usize::MAX);
            if flaws <= least {
                (self, least) = (next, flaws);
            }
        }
        Ok(self)
    }

    /// Gives the cells that leave the core the most even, until it has so many holes.
    fn trimmed(mut self, holes: usize) -> Option<Grid> {
        loop {
            let grid = self.grid()?;
            if grid.core.len() <= holes {
                return Some(grid);
            }
            let giving =
                |&cell| Self { given: [&self.given[..], &[cell]].concat(), ..self.clone() };
            let rated = grid.core.iter().map(giving).filter_map(|next| Some((next.flaws()?, next)));
            self = rated.min_by_key(|&(flaws, _)| flaws)?.1;
        }
    }

    /// With the extra digit: the candidates that the core has lost, and how unevenly its lines and
    /// digits share its holes. `None` if singles refute it.
    fn flaws(&self) -> Option<usize> {
        let Grid { mut puzzle, core, extra, .. } = self.grid()?;
        puzzle.cells[self.spare] = extra.number();
        let candidates = Candidates::of(&puzzle).ok()?;
        let (side, houses) = (candidates.rules.side, candidates.rules.house_count());
        let line = |cell, kind: usize| usize::from(candidates.rules.homes(cell)[kind]);
        let (mut holes, mut lacking, mut uses) = (vec![0; houses], vec![0; houses], vec![0; side]);
        for &cell in &core {
            holes[line(cell, ROW)] += 1;
            holes[line(cell, COLUMN)] += 1;
            lacking[self.line_that_lacks(cell)] += 1;
            uses[self.solution.candidate(cell).1.index()] += 1;
        }
        lacking[line(self.spare, ROW)] -= 1;
        let squares = |counts: Vec<usize>| counts.iter().map(|count| count * count).sum::<usize>();
        let lost: usize = core.iter().map(|&cell| side - candidates.count(cell)).sum();
        Some(LINE_WEIGHT * (squares(holes) + squares(lacking)) + squares(uses) + lost)
    }

    /// The chosen line that lacks the solution's digit for a cell of the core.
    fn line_that_lacks(&self, cell: usize) -> usize {
        let kind = if self.has_chosen_digit(cell) { ROW } else { COLUMN };
        Rules::of(self.solution.shape()).homes(cell)[kind].into()
    }

    fn has_chosen_digit(&self, cell: usize) -> bool {
        self.digits.has(self.solution.candidate(cell).1.index())
    }

    /// In a pair, more clues leave the spare cell only the extra digit and the escape.
    /// `None` if no chosen digit fits there.
    fn grid(&self) -> Option<Grid> {
        let (solution, side) = (self.solution, self.solution.shape().side());
        let in_lines = |cell| (self.rows.has(cell / side), self.columns.has(cell % side));
        let in_core = |cell| in_lines(cell) == (true, true) && !self.given.contains(&cell);
        let mut puzzle = solution.only((0..side * side).filter(|&cell| {
            let is_chosen = self.has_chosen_digit(cell);
            in_lines(cell) == (is_chosen, !is_chosen) || self.given.contains(&cell)
        }));
        let core: Vec<usize> = (0..side * side).filter(|&cell| in_core(cell)).collect();

        let candidates = Candidates::of(&puzzle).ok()?;
        let rules = candidates.rules;
        let peers = |cell| {
            let houses = rules.homes(cell).iter().map(|&house| rules.house(house.into()));
            houses.flatten().map(|&peer| peer as usize)
        };
        let lost_to_core = |cell, digit| {
            peers(cell).filter(|&peer| candidates.allows(peer, digit) && in_core(peer)).count()
        };
        let chosen = candidates.digits(self.spare).filter(|digit| self.digits.has(digit.index()));
        let extra = chosen.min_by_key(|&digit| lost_to_core(self.spare, digit))?;
        let escape = solution.candidate(self.spare).1;
        for digit in candidates.digits(self.spare) {
            if self.is_half_of_pair && digit != extra && digit != escape {
                let holders = peers(self.spare)
                    .filter(|&peer| solution.candidate(peer).1 == digit && !in_core(peer));
                puzzle.cells[holders.min_by_key(|&cell| lost_to_core(cell, digit))?] =
                    digit.number();
            }
        }

        let weigh = |&cell: &usize| {
            let (house, digit) = (self.line_that_lacks(cell), solution.candidate(cell).1);
            [(Constraint::Cell(cell), 1), (Constraint::House { house, digit }, -1)]
        };
        Some(Grid { puzzle, weights: core.iter().flat_map(weigh).collect(), core, extra, escape })
    }
}
