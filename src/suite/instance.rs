//! The puzzle behind a recipe. Its label follows from how it is made.

use super::manifest::Entry;
use super::modular::Pattern;
use super::recipe::{Hardness, Holes, Kind, Recipe};
use super::{counting, solutions};
use crate::deduce::Candidates;
use crate::encode::{EncodeOptions, Formula};
use crate::engine::{checked, internal_fault};
use crate::generate::{Budgeted, full_grids};
use crate::puzzle::{Digit, Puzzle, Rules, Shape};
use crate::sat::Size;
use crate::sums::Weights;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::random::Random;

/// The wrong clues that are tried for a conflict.
const WRONG_CLUES_TRIED: usize = 20;
/// The attempts at a puzzle of some hardness. The smallest grids need the most.
const ATTEMPTS: usize = 10_000;
/// The conflicts allowed to prove that a clue can go, on the way to many solutions.
const UNIQUENESS_BUDGET: u64 = 100;

pub(super) struct Instance {
    pub(super) puzzle: Puzzle,
    pub(super) solution: Option<Puzzle>,
    /// They have been checked to refute the puzzle.
    pub(super) weights: Option<Weights>,
    /// The number of solutions, for the kind that is about it.
    pub(super) count: Option<u64>,
}

impl Instance {
    pub(super) fn new(puzzle: Puzzle, solution: Option<Puzzle>) -> Self {
        Self { puzzle, solution, weights: None, count: None }
    }

    pub(super) fn make(recipe: &Recipe, control: &Control) -> Result<Self> {
        let shape = recipe.shape()?;
        // The encoding has no say in this, so that encodings can be compared on the same puzzles.
        let random = &mut Random::new(recipe.seed, u64::MAX - recipe.kind as u64);
        let Some(hardness) = recipe.hardness else {
            return Self::to_fill(recipe, shape, random, control);
        };
        if recipe.kind == Kind::Solutions {
            let solution = random_solution(shape, random, control)?;
            let budgeted = Budgeted { solution: &solution, conflicts: UNIQUENESS_BUDGET, control };
            let mut puzzle = unique(budgeted, random, |_| false)?;
            let count = Some(solutions::loosen(&mut puzzle, hardness, random, control)?);
            return Self { count, ..Self::new(puzzle, Some(solution)) }.checked();
        }
        for _ in 0..ATTEMPTS {
            if let Some(instance) =
                Self::to_hardness(recipe.kind, shape, hardness, random, control)?
            {
                return instance.checked();
            }
        }
        Err(Error::invalid(format!(
            "no puzzle was found for {}: try another --seed",
            recipe.name()
        )))
    }

    pub(super) fn formula(&self, recipe: &Recipe) -> Result<Formula> {
        let options = EncodeOptions {
            encoding: recipe.encoding,
            at_most_one: recipe.amo,
            reduce: recipe.reduce,
            block: self.solution.clone().filter(|_| recipe.kind == Kind::Uniqueness),
            shuffle: recipe.shuffle,
        };
        let mut formula = Formula::new(&self.puzzle, &options)?;
        formula.notes.push(recipe.command());
        // The Model Counting Competition's mark. The grids determine every helper variable.
        formula.notes.extend((recipe.kind == Kind::Solutions).then(|| "t mc".to_owned()));
        Ok(formula)
    }

    /// The files that go with its formula, each with its text.
    pub(super) fn evidence<'a>(&self, entry: &'a Entry) -> Result<Vec<(&'a String, String)>> {
        let (weights, mut files) =
            (self.weights.as_ref(), vec![(&entry.puzzle, self.puzzle.to_string())]);
        files.extend(entry.solution.as_ref().zip(self.solution.as_ref().map(Puzzle::to_string)));
        files.extend(entry.weights.as_ref().zip(weights.map(|it| it.file(self.puzzle.shape()))));
        if let Some((file, weights)) = entry.proof.as_ref().zip(weights) {
            let size = Size { variables: entry.variables, clauses: entry.clauses };
            files.extend(Some(file).zip(self.formula(&entry.recipe)?.refutation(weights, size)));
        }
        Ok(files)
    }

    /// One attempt at a puzzle that deduction does not refute.
    fn to_hardness(
        kind: Kind,
        shape: Shape,
        hardness: Hardness,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Self>> {
        if kind == Kind::Counting {
            return Ok(match counting::attempt(shape, hardness, random, control)? {
                Some((puzzle, weights)) if outlasts_deduction(&puzzle, control)? => {
                    Some(Self { weights: Some(weights), ..Self::new(puzzle, None) })
                }
                _ => None,
            });
        }
        let Some(pattern) = Pattern::attempt(shape, kind.has_solution(), random, control)? else {
            return Ok(None);
        };
        let hints = pattern.hints(hardness);
        // A small grid may not bear them all.
        for count in (0..=hints.len()).rev() {
            let puzzle = pattern.puzzle(&hints[..count]);
            if outlasts_deduction(&puzzle, control)? {
                let solution = kind.has_solution().then(|| pattern.solution());
                let weights = kind.has_weights().then(|| pattern.weights());
                return Ok(Some(Self { weights, ..Self::new(puzzle, solution) }));
            }
        }
        Ok(None)
    }

    pub(super) fn checked(self) -> Result<Self> {
        if self.weights.as_ref().is_some_and(|weights| !weights.refutes(&self.puzzle)) {
            return Err(internal_fault("the weights do not refute their puzzle".to_owned()));
        }
        let solution = self.solution.map(|grids| checked(&self.puzzle, grids)).transpose()?;
        Ok(Self { solution, ..self })
    }

    fn to_fill(
        recipe: &Recipe,
        shape: Shape,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let solution = random_solution(shape, random, control)?;
        let clues = (shape.cell_count() * usize::from(recipe.fill.unwrap_or(0)) + 50) / 100;
        let budgeted =
            Budgeted { solution: &solution, conflicts: recipe.budget.unwrap_or(0), control };
        let puzzle = match (recipe.kind, recipe.holes) {
            (Kind::Completion, Some(Holes::Balanced)) => {
                balanced(&solution, clues, random, control)?
            }
            (Kind::Completion, _) => {
                solution.only(random.shuffled(0..shape.cell_count()).into_iter().take(clues))
            }
            (Kind::Conflict, _) => {
                let puzzle = unique(budgeted, random, |puzzle| {
                    puzzle.clue_count() < clues.max(1)
                        && wrong_clues(puzzle, &solution).next().is_some()
                })?;
                let puzzle = spoil(&puzzle, budgeted, random)?;
                return Ok(Self::new(puzzle, None));
            }
            _ => unique(budgeted, random, |puzzle| puzzle.clue_count() <= clues)?,
        };
        Ok(Self::new(puzzle, Some(solution)))
    }
}

fn random_solution(shape: Shape, random: &mut Random, control: &Control) -> Result<Puzzle> {
    full_grids(shape, random, control)?
        .ok_or_else(|| Error::invalid(format!("a {shape} has no solution")))
}

/// Whether singles and matchings neither refute a puzzle nor solve it.
fn outlasts_deduction(puzzle: &Puzzle, control: &Control) -> Result<bool> {
    let Ok(mut candidates) = Candidates::of(puzzle) else { return Ok(false) };
    Ok(candidates.filter_by_matchings(control)? && !candidates.is_solved())
}

/// The cells with one digit in any full grid meet every row, column and box once. So the clues go
/// where a second, unrelated grid has its lowest digits, and no two houses differ by more than one.
fn balanced(
    solution: &Puzzle,
    clues: usize,
    random: &mut Random,
    control: &Control,
) -> Result<Puzzle> {
    let shape = solution.shape();
    let mut given = Vec::new();
    for grid in 0..shape.grids() {
        let stencil = full_grids(shape.one_grid(), random, control)?
            .unwrap_or_else(|| Puzzle::empty(shape.one_grid()));
        let mut cells = random.shuffled(0..shape.area());
        cells.sort_by_key(|&cell| stencil.cells[cell]);
        let count = (clues + grid) / shape.grids();
        given.extend(cells[..count].iter().map(|cell| grid * shape.area() + cell));
    }
    Ok(solution.only(given))
}

/// Removes clues in random order, each only with a proof, until the puzzle is sparse enough.
fn unique(
    budgeted: Budgeted<'_>,
    random: &mut Random,
    is_enough: impl Fn(&Puzzle) -> bool,
) -> Result<Puzzle> {
    let mut puzzle = budgeted.solution.clone();
    for cell in random.shuffled(0..puzzle.cells.len()) {
        if is_enough(&puzzle) {
            break;
        }
        budgeted.try_to_remove(&mut puzzle, cell)?;
    }
    Ok(puzzle)
}

/// The digits that clash with no clue, yet are not the solution's.
fn wrong_clues<'a>(
    puzzle: &'a Puzzle,
    solution: &'a Puzzle,
) -> impl Iterator<Item = (usize, u16)> + 'a {
    let rules = Rules::of(puzzle.shape());
    puzzle.differences(solution).flat_map(move |cell| {
        let mut taken = vec![false; rules.side + 1];
        let peers = rules.homes(cell).iter().flat_map(|&house| rules.house(usize::from(house)));
        for peer in peers.map(|&peer| peer as usize).chain(rules.twin(cell)) {
            taken[usize::from(puzzle.cells[peer])] = true;
        }
        let is_wrong =
            move |&digit: &u16| !taken[usize::from(digit)] && digit != solution.cells[cell];
        (1..=rules.side as u16).filter(is_wrong).map(move |digit| (cell, digit))
    })
}

/// Adds a clue that the only solution does not have, choosing one that is hard to refute.
fn spoil(puzzle: &Puzzle, budgeted: Budgeted<'_>, random: &mut Random) -> Result<Puzzle> {
    let mut choices = random.shuffled(wrong_clues(puzzle, budgeted.solution));
    let left = Candidates::of(puzzle);
    choices.sort_by_key(|&(cell, digit)| {
        !left.as_ref().is_ok_and(|left| left.allows(cell, Digit::of(digit)))
    });
    let mut hardest: Option<(u64, Puzzle)> = None;
    for &(cell, digit) in choices.iter().take(WRONG_CLUES_TRIED) {
        let mut spoiled = puzzle.clone();
        spoiled.cells[cell] = digit;
        let cost = budgeted.cost_to_refute(&spoiled, Candidates::of(&spoiled))?.unwrap_or(u64::MAX);
        if hardest.as_ref().is_none_or(|(most, _)| cost > *most) {
            hardest = Some((cost, spoiled));
        }
    }
    let message =
        "every wrong digit clashes with a clue of this puzzle: try another --seed or a larger -k";
    hardest.map(|(_, spoiled)| spoiled).ok_or_else(|| Error::invalid(message))
}
