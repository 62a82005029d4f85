//! From the symbols of a puzzle to its digits, and from two grids to what they are together.

use super::text::symbol::Spelling;
use super::{Context, Field, Row, Symbol, boxes, sizes, variants};
use crate::puzzle::{Puzzle, Shape};
use crate::support::error::{Error, Result};

/// The shape that has as many cells as the row, with or without one trailing separator.
pub(super) fn shape_of(row: &Row) -> Option<Shape> {
    let count = row.fields.len();
    // 729 characters are the pencil marks of a 9×9 grid.
    let has_digits = |side| side <= row.largest_side() || sizes::is_square(side);
    sizes::with_cells(count)
        .or_else(|| (row.used_width() < count).then(|| sizes::with_cells(count - 1))?)
        .filter(|shape| has_digits(shape.side()))
}

/// The same if its boxes are square. A title or a ruled line often has one of the other lengths.
pub(super) fn square_shape_of(row: &Row) -> Option<Shape> {
    shape_of(row).filter(|shape| shape.boxes().k().is_some())
}

/// The digits, or else the place of the first symbol that cannot be in such a grid.
pub(super) fn digits(symbols: &[Symbol], side: usize) -> Result<Vec<u16>, usize> {
    spelt_digits(symbols, side, Spelling::detect(symbols, side, false))
}

fn spelt_digits(symbols: &[Symbol], side: usize, spelling: Spelling) -> Result<Vec<u16>, usize> {
    let mut cells = Vec::with_capacity(symbols.len());
    for &symbol in symbols {
        let digit = spelling.digit(symbol).filter(|&digit| digit as usize <= side);
        cells.push(digit.ok_or(cells.len())? as u16);
    }
    Ok(cells)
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
    let (side, (first, row), (last, _)) = (shape.side(), parts[0], parts[parts.len() - 1]);
    let spelling = Spelling::detect(&symbols, side, context.is_answer && context.is_from_zero);
    context.is_from_zero |= spelling.is_from_zero();
    let read = spelt_digits(&symbols, side, spelling);
    let numbers = read.as_deref().unwrap_or_default();
    let known = boxes::known(side, parts, context);
    if known.is_none()
        && let Some(cause) = boxes::misfit(numbers, side, context)
    {
        return Err(context.error(first, 0, cause));
    }
    if let Some(cause) =
        variants::in_cells(&symbols, numbers, shape, known).filter(|_| !context.is_answer)
    {
        // Clean CSV, or a size that the user stated, leaves no doubt that a sudoku is meant.
        let is_whole = first.fields.len() == row.len() && last.line - first.line < parts.len();
        let is_clean = first.is_csv() && is_whole && !symbols.iter().any(|it| it.is_hole());
        if read.is_err() || !(is_clean || context.expected.boxes.is_some()) {
            return Err(context.error(first, 0, cause));
        }
        context.warn(&format!("read as a plain sudoku, but {cause}"));
    }
    let cells = read.map_err(|place| {
        let (row, fields) = parts[place / row.len()];
        let field = fields[place % fields.len()];
        let hint = known.is_none().then(|| lost_cells(field.symbol, shape)).flatten();
        let message = hint.unwrap_or_default() + &why_bad(&row.quote(field), side);
        Error::parse(&context.name, row.line, field.start as usize + 1, message)
    })?;
    let has = |case: fn(char) -> bool| parts.iter().any(|(row, _)| row.text.contains(case));
    let may_need_cases = side > sizes::USUAL_LETTERED_SIDE && spelling.meaning().is_some();
    if may_need_cases && has(char::is_lowercase) && has(char::is_uppercase) {
        return Err(context.error(first, 0, "a letter is one digit in either case: write numbers"));
    }
    if let Some(meaning) = spelling.meaning() {
        context.note(meaning);
    }
    let boxes = known.or_else(|| sizes::open_boxes(side));
    Ok(Puzzle::from_parts(boxes.map_or(shape, |boxes| boxes::with_boxes(shape, boxes)), cells))
}

/// How a message begins if a digit that is too large would fit the next grid with square boxes.
fn lost_cells(symbol: Symbol, shape: Shape) -> Option<String> {
    let (side, cells) = (shape.side(), shape.cell_count());
    let larger = (side..=sizes::MAX_SIDE).find(|&side| sizes::is_square(side))?;
    matches!(symbol, Symbol::Number(digit) if (side + 1..=larger).contains(&(digit as usize))).then(|| {
        format!("found {cells} cells: if this is a {larger}×{larger} grid, add the missing rows and columns; otherwise ")
    })
}

pub(super) fn why_bad(word: &str, side: usize) -> String {
    format!(
        "`{word}` cannot be in a {side}×{side} grid: write a number from 1 to {side}, or 0 for a hole"
    )
}

pub(super) fn first_bad_cell(row: &Row, side: usize, context: &Context) -> Error {
    let bad = row.fields.iter().filter(|it| !it.symbol.is_numeric() && !it.symbol.is_hole());
    match bad.min_by_key(|field| field.symbol.is_mark()) {
        Some(&field) => {
            let message = why_bad(&row.quote(field), side);
            Error::parse(&context.name, row.line, field.start as usize + 1, message)
        }
        None => context.error(row, 0, "this is no row of a grid"),
    }
}

/// Whether `next` fills the holes of `puzzle`. Two such grids never have a solution as a pair.
pub(super) fn is_own_solution(puzzle: &Puzzle, next: &Puzzle) -> bool {
    !next.cells.contains(&0)
        && puzzle.shape() == next.shape()
        && (1..puzzle.cells.len()).contains(&puzzle.clue_count())
        && puzzle.is_solved_by(next)
}

/// The pair, if these are two single grids of one size.
pub(super) fn joined(grids: &[Puzzle]) -> Option<Puzzle> {
    let [first, second] = grids else { return None };
    let shape = Shape::of(first.shape().boxes(), 2).ok()?;
    let shape = shape.with_diagonal(first.shape().is_diagonal());
    (first.shape() == second.shape() && !first.shape().is_pair())
        .then(|| Puzzle::from_parts(shape, [first.cells(), second.cells()].concat()))
}

/// Two grids that nothing marks as a pair. They are one, unless the user asked for single grids.
pub(super) fn pair_or_singles(pair: Puzzle, is_csv: bool, context: &mut Context) -> Vec<Puzzle> {
    let [first, second] = pair.halves();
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
