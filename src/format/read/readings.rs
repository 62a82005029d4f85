//! Which of several columns, keys or variables holds the puzzle.

use super::Context;
use crate::support::text::printable;

/// Names that only a puzzle has.
const PUZZLE_NAMES: [&str; 9] =
    ["puzzle", "quiz", "quizzes", "question", "problem", "given", "task", "mission", "unsolved"];
/// Names that a puzzle or its solution may have.
const GRID_NAMES: [&str; 6] = ["board", "grid", "sudoku", "value", "start", "input"];

/// A value that has the form of a puzzle.
pub(super) struct Reading {
    /// Its name, or its number if it has none.
    pub(super) name: String,
    pub(super) has_holes: bool,
}

fn is_one_of(names: &[&str], name: &str) -> bool {
    let name = name.to_lowercase();
    names.iter().any(|&known| name == known || name.strip_suffix('s') == Some(known))
}

pub(super) fn is_puzzle_name(name: &str) -> bool {
    is_one_of(&PUZZLE_NAMES, name)
}

/// The place of the puzzle among at least one reading, or of a pair's two grids if the user asked
/// for pairs. An error is the doubt, in words.
pub(super) fn pick(readings: &[Reading], context: &Context) -> Result<Vec<usize>, String> {
    let names = |places: &[usize]| listed(places.iter().map(|&place| &readings[place].name));
    let all: Vec<usize> = (0..readings.len()).collect();
    if let Some(wanted) = &context.column {
        let place = readings.iter().position(|found| found.name.eq_ignore_ascii_case(wanted));
        return place.map(|place| vec![place]).ok_or_else(|| {
            format!("there are no puzzles under `{wanted}`, but there are under {}", names(&all))
        });
    }
    let rank = |&place: &usize| {
        let Reading { name, has_holes } = &readings[place];
        (*has_holes, is_puzzle_name(name), is_one_of(&GRID_NAMES, name))
    };
    let best = all.iter().map(rank).max();
    let tied: Vec<usize> = all.iter().copied().filter(|place| Some(rank(place)) == best).collect();
    let (remedies, names) = (context.remedies, names(&tied));
    match tied.len() {
        1 => Ok(tied),
        2 if context.expected.is_pair() => Ok(tied),
        2 => Err(format!(
            "{names} could each be the puzzle: {}, or {} if they are its two grids",
            remedies.column, remedies.pair
        )),
        _ => Err(format!("{names} could each be the puzzle: {}", remedies.column)),
    }
}

/// "`a`", "`a` and `b`", "`a`, `b` and `c`", and no more than five.
pub(super) fn listed(names: impl Iterator<Item = impl AsRef<str>>) -> String {
    let mut quoted: Vec<String> =
        names.take(6).map(|name| format!("`{}`", printable(name.as_ref(), 40))).collect();
    if let Some(sixth) = quoted.get_mut(5) {
        "others".clone_into(sixth);
    }
    match quoted.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => quoted.concat(),
    }
}
