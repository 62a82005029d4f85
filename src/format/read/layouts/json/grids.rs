//! The JSON values that are one puzzle: a string of cells, an array of cells, or an array of rows.

use serde_json::Value;

use crate::format::read::{Content, Context, Row, Symbol, cells, sizes, titles, unsupported};
use crate::puzzle::{Puzzle, Shape};
use crate::support::text::{counted, printable};

/// A cell, with its spelling for messages.
type Written = (Symbol, String);

fn cell(value: &Value) -> Option<Written> {
    let word = match value {
        Value::String(word) if word.len() <= 3 => word.trim().to_owned(),
        Value::Number(_) | Value::Null => value.to_string(),
        _ => return None,
    };
    Some((Symbol::of_word(word.as_bytes()), word))
}

/// The cells of a string, or of an array that holds nothing else.
fn cells_of(value: &Value) -> Option<Vec<Written>> {
    let Value::String(text) = value else { return value.as_array()?.iter().map(cell).collect() };
    let mut written = Vec::new();
    for line in text.lines() {
        let row = Row::parse(0, line.to_owned(), 0);
        if row.content == Content::Words {
            return None;
        }
        written.extend(row.fields.iter().map(|&field| (field.symbol, row.quote(field))));
    }
    Some(written).filter(|written| written.len() >= 4)
}

fn rows_of(value: &Value) -> Option<Vec<Vec<Written>>> {
    value.as_array().filter(|rows| !rows.is_empty())?.iter().map(cells_of).collect()
}

/// `None` if the value is not meant as one puzzle. An error is the cause.
pub(super) fn read(value: &Value, context: &mut Context) -> Option<Result<Puzzle, String>> {
    if let Some(cause) = unsupported(value) {
        return Some(Err(cause));
    }
    let (shape, written) = if let Some(written) = cells_of(value) {
        match sizes::with_cells(written.len()) {
            Some(shape) => (shape, written),
            None => return (written.len() > 64).then(|| Err(wrong_count(written.len()))),
        }
    } else if let Some(rows) = rows_of(value) {
        match shape_of_rows(&rows)? {
            Ok(shape) => (shape, rows.concat()),
            Err(cause) => return Some(Err(cause)),
        }
    } else {
        let word = value.as_str().filter(|word| titles::looks_like_puzzle(word))?;
        return Some(Err(format!(
            "`{}` has marks that are neither digits nor holes",
            printable(word, 24)
        )));
    };
    let symbols: Vec<Symbol> = written.iter().map(|(symbol, _)| *symbol).collect();
    let side = shape.side();
    match cells::digits(&symbols, side) {
        Ok((digits, spelling)) => {
            cells::note_spelling(spelling, context);
            Some(Ok(Puzzle::from_parts(shape, digits)))
        }
        // A hash, or the numbers of 16 columns.
        Err(_) if shape.side() == sizes::SMALLEST_SIDE && !value[0].is_array() => None,
        Err(at) => {
            let cause = cells::why_bad(&written[at].1, side);
            Some(Err(format!("in row {}, {cause}", at / side + 1)))
        }
    }
}

fn wrong_count(cells: usize) -> String {
    format!("there are {cells} cells, but a grid has k⁴ (16, 81, 256, …)")
}

/// `None` if the rows are rather a puzzle each.
fn shape_of_rows(rows: &[Vec<Written>]) -> Option<Result<Shape, String>> {
    let width = rows[0].len();
    let shape = sizes::with_cells(rows.len() * width).filter(|shape| shape.side() == width);
    let has_large_digits = |side: usize| {
        let symbols = || rows.iter().flatten().map(|(symbol, _)| *symbol);
        let clues = symbols().filter(|it| it.ordinal() > Some(0)).count();
        clues <= side * rows.len() / 2
            || symbols().any(|it| !it.is_mark() && it.ordinal() > Some(side))
    };
    if sizes::with_cells(width).is_some_and(|small| {
        !has_large_digits(small.side()) || (shape.is_none() && small.side() > sizes::SMALLEST_SIDE)
    }) {
        return None;
    }
    if let Some((number, row)) = (1..).zip(rows).find(|(_, row)| row.len() != width) {
        let has = counted(row.len(), "cell");
        return Some(Err(format!("row {number} has {has}, but the first has {width}")));
    }
    let wrong_size = || {
        format!(
            "found {} of {width} cells, but a grid has k² rows of k² cells",
            counted(rows.len(), "row")
        )
    };
    (width >= 4 && rows.len() >= 3).then(|| shape.ok_or_else(wrong_size))
}

/// The cause, if the value is a grid with rectangular boxes or with pencil marks.
pub(super) fn unsupported(value: &Value) -> Option<String> {
    let Value::Array(rows) = value else { return unsupported::in_line(value.as_str()?) };
    let side = rows.len();
    let is_row = |row: &Value| row.as_array().is_some_and(|row| row.len() == side);
    let is_candidates = |cell: &Value| cell.as_array().is_some_and(|digits| digits.len() != side);
    let all = || rows.iter().filter_map(Value::as_array).flatten();
    if side == sizes::USUAL_SIDE
        && rows.iter().all(is_row)
        && all().filter(|cell| is_candidates(cell)).count() > side
    {
        return Some(unsupported::PENCIL_MARKS.to_owned());
    }
    let cause = unsupported::rectangular(side)?;
    rows_of(value)?.iter().all(|row| row.len() == side).then_some(cause)
}
