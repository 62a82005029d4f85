//! The JSON values that are one puzzle: a string of cells, an array of cells, or an array of rows.
//! Each is read as the same lines would be in a file of their own.

use crate::format::json::entries;
use crate::format::read::layouts::{grid, one_line};
use crate::format::read::{
    Content, Context, Row, Symbol, cells, sizes, titles, unsupported, variants,
};
use crate::puzzle::{Puzzle, Shape};
use crate::support::error::Error;

/// More numbers than this are a grid that has lost or gained some, and not a list of other things.
const LONGEST_LIST: usize = 64;

/// The text of a string, or of an array that holds only cells.
fn text(value: &str) -> Option<String> {
    let is_cell = |it: &str| match it.as_bytes()[0] {
        b'"' => it.len() <= r#""400""#.len(),
        first => matches!(first, b'-' | b'0'..=b'9' | b'n'),
    };
    match value.as_bytes()[0] {
        b'"' => serde_json::from_str(value).ok().map(unwrapped),
        b'[' if entries(value).all(is_cell) => Some(value.replace('\n', " ")),
        _ => None,
    }
}

/// A run of characters may be broken into lines anywhere.
fn unwrapped(text: String) -> String {
    let run = text.replace(['\r', '\n'], "");
    let is_run = run.bytes().all(|byte| Symbol::of_character(byte).is_numeric());
    if is_run && sizes::with_cells(run.len()).is_some() { run } else { text }
}

/// The lines of a value, unless it has other things in it or is larger than a puzzle.
fn rows(value: &str) -> Option<Vec<Row>> {
    let row = |(line, text): (usize, Option<String>)| Some(Row::parse(line, text?, 0));
    let one_line = |entry| text(entry).filter(|text| !text.contains('\n'));
    match text(value) {
        Some(text) => Row::gather((1..).zip(text.lines().map(|it| Some(it.to_owned()))).map(row)),
        None => Row::gather((1..).zip(entries(value).map(one_line)).map(row)),
    }
}

/// `None` if the value is not meant as one puzzle. An error is the cause.
pub(super) fn read(value: &str, context: &mut Context) -> Option<Result<Puzzle, String>> {
    read_supported(value, context).or_else(|| unsupported(value).map(Err))
}

fn read_supported(value: &str, context: &mut Context) -> Option<Result<Puzzle, String>> {
    let (rows, is_string) = (&rows(value)?, value.starts_with('"'));
    let is_prose = |row: &Row| row.content == Content::Words && !row.text.starts_with('[');
    let is_row = |row: &&Row| row.fields.len() >= sizes::SMALLEST_SIDE && !is_prose(row);
    let (first, count) = (rows.first()?, rows.iter().filter(is_row).count());
    let side = cells::shape_of(first).map(Shape::side);
    let is_long = count == 1 && (side.is_some() || first.fields.len() > LONGEST_LIST);
    let read = match rows.len() {
        1 if is_long || titles::looks_like_puzzle(&first.text) => {
            one_line::read_any(first, context)
        }
        _ if count + 1 < sizes::SMALLEST_SIDE => return None,
        _ if side.is_some_and(|side| are_puzzles(rows, side)) => return None,
        _ if is_string => grid::read_any(rows, context).map(|(puzzle, _)| puzzle),
        _ if rows.iter().any(is_prose) => return None,
        _ => grid::read_exactly(rows, context),
    };
    let Err(Error::Parse { line, message, .. }) = read else { return read.ok().map(Ok) };
    // The wrong cells of a small grid may be a hash, or the numbers of columns.
    let is_meant = side != Some(sizes::SMALLEST_SIDE)
        && (first.fields.len() > LONGEST_LIST || titles::looks_like_puzzle(&first.text));
    let is_meant = is_meant || message == variants::REGIONS;
    if rows.len() > 1 {
        Some(Err(format!("in row {line}: {message}")))
    } else {
        is_meant.then_some(Err(message))
    }
}

/// Whether rows that each have the cells of a small grid are such grids, and not one large one.
fn are_puzzles(rows: &[Row], side: usize) -> bool {
    let clues = || rows.iter().flat_map(Row::symbols).filter(|it| it.is_clue());
    let fill_a_grid = [side * side, 2 * side * side].contains(&rows.len());
    (side > sizes::SMALLEST_SIDE && !fill_a_grid)
        || (clues().all(|it| it.ordinal() <= Some(side)) && 2 * clues().count() > side * rows.len())
}

/// The cause, if the value is a puzzle of a kind that is not supported.
pub(super) fn unsupported(value: &str) -> Option<String> {
    let is_row = |row: &str| entries(row).count() == sizes::USUAL_SIDE;
    let is_marks = |cell: &&str| cell.starts_with('[') && !is_row(cell);
    let marks = || entries(value).flat_map(entries).filter(is_marks).count();
    if is_row(value) && entries(value).all(is_row) && marks() > sizes::USUAL_SIDE {
        return Some(unsupported::PENCIL_MARKS.to_owned());
    }
    unsupported::in_rows(&rows(value)?).map(|(_, cause)| cause)
}
