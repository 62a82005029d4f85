//! Weights, simplified where they can be, and put into words.

use std::collections::BTreeMap;
use std::iter::repeat;

use super::crossing::{Crossing, DIGIT};
use super::{Weights, refute_after};
use crate::deduce::Candidates;
use crate::puzzle::{COLUMN, Candidate, Constraint, ROW, Rules};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::counted;

/// The sweeps of scaling after which its weights are clean enough to simplify.
const SETTLING: u32 = 200;

/// Why there is no solution.
pub(crate) struct Argument {
    /// They have passed their check.
    pub(crate) weights: Weights,
    pub(crate) words: String,
    /// Whether the words are the whole argument, with no need to look at the weights.
    pub(crate) is_plain: bool,
}

impl Argument {
    /// As [`refute`].
    pub(crate) fn find(candidates: &Candidates, control: &Control) -> Result<Option<Self>> {
        let Some(weights) = refute_after(SETTLING, candidates, control)? else { return Ok(None) };
        let plain = match weights.modulus {
            None => by_crossings(&weights, candidates),
            Some(modulus) => by_one_digit(&weights, modulus, candidates.rules)
                .map(|words| (weights.clone(), words)),
        };
        Ok(Some(match plain.filter(|(weights, _)| weights.rules_out(candidates)) {
            Some((weights, words)) => Self { weights, words, is_plain: true },
            None => Self { words: in_general(&weights), weights, is_plain: false },
        }))
    }
}

fn in_general(weights: &Weights) -> String {
    let each = weights.modulus.map_or("at most 0".to_owned(), |m| format!("a multiple of {m}"));
    format!(
        "there are weights for {} constraints (cells, and digits in houses or in twin cells) by which each candidate weighs {each}, as the sum of those that it meets. A solution would then weigh {each} too, but it must meet all the constraints, whose total is {}",
        weights.of.len(),
        weights.total()
    )
}

fn by_crossings(rough: &Weights, candidates: &Candidates) -> Option<(Weights, String)> {
    let grids = 0..candidates.rules.shape.grids();
    let crossings: Vec<_> = grids.map(|grid| Crossing::like(rough, candidates, grid)).collect();
    let overfull = crossings.iter().enumerate().find_map(|(grid, crossings)| {
        Some((grid, crossings.iter().find(|crossing| crossing.excess() > 0)?))
    });
    let Some((grid, crossing)) = overfull else {
        return by_pair_rule(&crossings[0], crossings.get(1)?, candidates);
    };
    let words = format!(
        "{}{}. That is {} to fill, but those rows and columns lack only {} such digits",
        in_grid(candidates.rules, grid),
        describe(crossing),
        counted(crossing.holes(), "hole"),
        crossing.holes() - crossing.excess() as usize
    );
    Some((Weights::counting(crossing.weights.clone()), words))
}

/// In each grid a crossing needs all of its digits, and that leaves a cell the same one in both.
fn by_pair_rule(
    first: &[Crossing],
    second: &[Crossing],
    candidates: &Candidates,
) -> Option<(Weights, String)> {
    let singles = |crossings, grid| -> BTreeMap<Candidate, &Crossing> {
        let each = |crossing| repeat(crossing).zip(Crossing::singles(crossing, candidates, grid));
        <[_]>::iter(crossings).flat_map(each).map(|(crossing, single)| (single, crossing)).collect()
    };
    let (shape, others) = (candidates.rules.shape, singles(second, 1));
    singles(first, 0).into_iter().find_map(|((cell, digit), first)| {
        let twin = candidates.rules.twin(cell)?;
        let second = others.get(&(twin, digit))?;
        let words = format!(
            "in grid 1, {}; in grid 2, {}. Those {} and {} holes use up all such digits, which leaves only {digit} for {} in both grids",
            describe(first),
            describe(second),
            first.holes(),
            second.holes(),
            shape.one_grid().describe(shape.cell(cell))
        );
        let cells = [cell, twin].map(|cell| (Constraint::Cell(cell), 1));
        let weights = first.weights.iter().chain(&second.weights).copied().chain(cells);
        Some((Weights::counting(weights.chain([(Constraint::Pair { cell, digit }, -1)])), words))
    })
}

fn describe(crossing: &Crossing) -> String {
    let [rows, columns, digits] = [ROW, COLUMN, DIGIT].map(|axis| {
        list((1..).zip(&crossing.chosen[axis]).filter(|&(_, &is_in)| is_in).map(|(name, _)| name))
    });
    format!(
        "each hole where rows {rows} cross columns {columns} needs one of the digits {digits} that its row lacks, or another digit that its column lacks"
    )
}

/// For weights that are all on the houses of one digit in one grid.
fn by_one_digit(weights: &Weights, modulus: u32, rules: &Rules) -> Option<String> {
    let mut houses: BTreeMap<i32, [Vec<usize>; 4]> = BTreeMap::new();
    let mut subject = None;
    for (&constraint, &weight) in &weights.of {
        let Constraint::House { house, digit } = constraint else { return None };
        let (grid, kind, number) = rules.locate(house);
        if *subject.get_or_insert((grid, digit)) != (grid, digit) {
            return None;
        }
        houses.entry(weight).or_default()[kind].push(number + 1);
    }
    let (grid, digit) = subject?;
    let scores = houses.into_iter().map(|(weight, kinds)| {
        let kinds = ["rows", "columns", "boxes", "diagonals"].into_iter().zip(kinds);
        let kinds = kinds.filter(|(_, numbers)| !numbers.is_empty());
        let named: Vec<_> =
            kinds.map(|(kind, numbers)| format!("{kind} {}", list(numbers))).collect();
        format!("{weight} for each of {}", named.join(" and "))
    });
    Some(format!(
        "{}the digit {digit} cannot be placed. Score a cell by its houses ({}): every cell that can still take {digit} scores a multiple of {modulus}, but one in each of those houses would score {} in all",
        in_grid(rules, grid),
        scores.collect::<Vec<_>>().join("; "),
        weights.total()
    ))
}

fn in_grid(rules: &Rules, grid: usize) -> String {
    if rules.shape.is_pair() { format!("in grid {}, ", grid + 1) } else { String::new() }
}

fn list(numbers: impl IntoIterator<Item = usize>) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(", ")
}
