//! From the symbols of a puzzle to its digits, and from two grids to what they are together.

use super::text::symbol::Spelling;
use super::{Context, Field, Row, Symbol, sizes};
use crate::puzzle::{Puzzle, Shape};
use crate::support::error::{Error, Result};

/// The shape that has as many cells as the row, with or without one trailing separator.
pub(super) fn shape_of(row: &Row) -> Option<Shape> {
    let count = row.fields.len();
    sizes::with_cells(count)
        .or_else(|| (row.used_width() < count).then(|| sizes::with_cells(count - 1))?)
}

/// The digits, or else the place of the first symbol that cannot be in such a grid.
pub(super) fn digits(symbols: &[Symbol], side: usize) -> Result<(Vec<u16>, Spelling), usize> {
    let spelling = Spelling::detect(symbols, side);
    let mut cells = Vec::with_capacity(symbols.len());
    for &symbol in symbols {
        let digit = spelling.digit(symbol).filter(|&digit| digit as usize <= side);
        cells.push(digit.ok_or(cells.len())? as u16);
    }
    Ok((cells, spelling))
}

pub(super) fn note_spelling(spelling: Spelling, context: &mut Context) {
    if let Some(meaning) = spelling.meaning() {
        context.note(meaning);
    }
}

/// The puzzle whose cells are these stretches of rows, in order, whatever the user asserted.
pub(super) fn puzzle(
    shape: Shape,
    parts: &[(&Row, &[Field])],
    context: &mut Context,
) -> Result<Puzzle> {
    let mut symbols = Vec::with_capacity(shape.cell_count());
    for (_, fields) in parts {
        symbols.extend(fields.iter().map(|field| field.symbol));
    }
    let (cells, spelling) = digits(&symbols, shape.side()).map_err(|place| {
        let (row, fields) = parts[place / parts[0].1.len()];
        bad_cell(row, fields[place % fields.len()], shape.side(), context)
    })?;
    note_spelling(spelling, context);
    Ok(Puzzle::from_parts(shape, cells))
}

/// The puzzle, if it is what the user asserted, under the rules that they asked for.
pub(super) fn confirmed(puzzle: Puzzle, line: usize, context: &Context) -> Result<Puzzle> {
    let shape = context.confirm(puzzle.shape(), line)?;
    Ok(puzzle.with_diagonal(shape.is_diagonal()))
}

pub(super) fn why_bad(word: &str, side: usize) -> String {
    format!(
        "`{word}` cannot be in a {side}×{side} grid: write a number from 1 to {side}, or 0 for a hole"
    )
}

pub(super) fn bad_cell(row: &Row, field: Field, side: usize, context: &Context) -> Error {
    let message = why_bad(&row.quote(field), side);
    Error::parse(&context.name, row.line, field.start as usize + 1, message)
}

/// Whether `next` fills the holes of `puzzle`. Two such grids never have a solution as a pair.
pub(super) fn is_own_solution(puzzle: &Puzzle, next: &Puzzle) -> bool {
    !next.cells.contains(&0)
        && puzzle.shape() == next.shape()
        && (1..puzzle.cells.len()).contains(&puzzle.clue_count())
        && puzzle.is_solved_by(next)
}

pub(super) fn halves(pair: &Puzzle) -> [Puzzle; 2] {
    let (first, second) = pair.cells.split_at(pair.shape().area());
    [first, second].map(|cells| Puzzle::from_parts(pair.shape().one_grid(), cells.to_vec()))
}

/// The pair of two single grids of one size.
pub(super) fn joined(first: &Puzzle, second: &Puzzle) -> Option<Puzzle> {
    let shape = sizes::with_side(first.shape().side(), 2)?;
    let shape = shape.with_diagonal(first.shape().is_diagonal());
    (first.shape() == second.shape() && !first.shape().is_pair())
        .then(|| Puzzle::from_parts(shape, [first.cells(), second.cells()].concat()))
}

/// Two grids that nothing marks as a pair. They are one, unless the user asked for single grids.
pub(super) fn pair_or_singles(pair: Puzzle, is_csv: bool, context: &mut Context) -> Vec<Puzzle> {
    let [first, second] = halves(&pair);
    let single = context.remedies.single;
    match context.expected.grids {
        Some(1) => return vec![first, second],
        None if is_own_solution(&first, &second) => context.note(&format!(
            "the two grids are read as a pair, but the second looks like the solution of the first; to read the first alone, {single}"
        )),
        None if !is_csv => {
            context.note_if_unsolvable = Some(format!(
                "{}: the two grids are read as a pair; if they are two puzzles, {single}",
                context.name
            ));
        }
        _ => {}
    }
    vec![pair]
}
