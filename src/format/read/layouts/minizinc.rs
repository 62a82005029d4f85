//! `MiniZinc` data, such as `start = [| 5, 3, _, … | … |];` or `x = array2d(1..9, 1..9, […]);`.

use super::{Recognised, grid, one_line, whole};
use crate::format::read::readings::{Reading, listed, pick};
use crate::format::read::{Content, Context, Input, Row, SHORTEST_PUZZLE, cells};
use crate::puzzle::Puzzle;
use crate::support::error::{Error, Result};

pub(crate) fn recognise(input: &mut Input<'_>, context: &mut Context) -> Result<Recognised> {
    let (mut has_assignment, mut has_array) = (false, false);
    input.position(0, |row| {
        has_assignment |= row.text.contains('=');
        has_array =
            has_assignment && ["[|", "array2d(", "array3d("].iter().any(|it| row.text.contains(it));
        let digits = row.text.bytes().filter(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
        let has_cells = digits >= 16 || (row.content == Content::Cells && row.fields.len() >= 4);
        has_array || (has_cells && !row.text.contains('='))
    })?;
    if !has_array {
        return Ok(None);
    }
    let line = input.seen(0).line;
    let text = without_comments(&input.take_text(|_| true)?);
    let (mut readings, mut grids, mut ignored) = (Vec::new(), Vec::new(), Vec::new());
    for (name, array) in text.split(';').filter_map(assignment) {
        // An array about as large as a grid is a mistyped one.
        let is_large = array.split([',', '|']).count() >= SHORTEST_PUZZLE;
        let is_wanted = context.column.as_ref().is_none_or(|wanted| wanted == name);
        match read_array(array, &text, context) {
            Ok(grid) => {
                let has_holes = grid.cells.contains(&0);
                readings.push(Reading { name: name.to_owned(), has_holes });
                grids.push(grid);
            }
            Err(Error::Parse { line: start, column, message, .. }) if is_large && is_wanted => {
                let before = text[..start].chars().chain(text[start..].chars().take(column - 1));
                let line = line + before.clone().filter(|&c| c == '\n').count();
                let column = before.fold(1, |column, c| if c == '\n' { 1 } else { column + 1 });
                return Err(Error::parse(&context.name, line, column, message));
            }
            Err(_) => ignored.push(name),
        }
    }
    if grids.is_empty() {
        return Err(context.error_at(line, "no array here is a sudoku grid"));
    }
    let are_two_puzzles = context.expected.is_pair() || readings.iter().all(|it| it.has_holes);
    let pair = cells::joined(&grids).filter(|_| are_two_puzzles && context.column.is_none());
    let puzzles = if let Some(pair) = pair {
        cells::pair_or_singles(pair, false, context)
    } else {
        let place = pick(&readings, context).map_err(|doubt| context.error_at(line, doubt))?[0];
        let (puzzle, name) = (grids.remove(place), readings.remove(place).name);
        if !grids.is_empty() {
            context.note(&format!("the puzzle is taken from {}", listed([name].into_iter())));
        }
        let is_other = |(grid, _): &(&Puzzle, _)| !cells::is_own_solution(&puzzle, grid);
        ignored.extend(grids.iter().zip(&readings).filter(is_other).map(|(_, it)| &*it.name));
        vec![puzzle]
    };
    if !ignored.is_empty() && context.column.is_none() {
        context.warn(&format!("other arrays are ignored: {}", listed(ignored.iter())));
    }
    whole(puzzles, line, context)
}

/// Spaces take their place, so that positions stay as they are.
fn without_comments(text: &str) -> String {
    let mut comment_end = 0;
    let blank = |(at, character): (usize, char)| {
        for (open, close) in [("%", "\n"), ("/*", "*/")] {
            if at >= comment_end && text[at..].starts_with(open) {
                comment_end = at + text[at..].find(close).unwrap_or(text.len()) + close.len();
            }
        }
        if at < comment_end && character != '\n' { ' ' } else { character }
    };
    text.char_indices().map(blank).collect()
}

/// The name of a statement that assigns an array, and what is between its brackets.
fn assignment(statement: &str) -> Option<(&str, &str)> {
    let (left, right) = statement.split_once('=')?;
    let (before, inside) = right.trim_start().split_once('[')?;
    let name = left.split_whitespace().last()?.rsplit(':').next()?;
    (before.is_empty() || before.starts_with("array")).then_some((name, inside.split(']').next()?))
}

/// In an error, the line is the byte of `text` at which the row starts.
fn read_array(array: &str, text: &str, context: &mut Context) -> Result<Puzzle> {
    let start = |row: &str| row.as_ptr().addr() - text.as_ptr().addr();
    let row = |row: &str| Row::parse(start(row) - 1, format!("[{}", row.replace('\n', " ")), 0);
    let rows = array.split('|').filter(|row| !row.trim().is_empty());
    match Row::gather(rows.map(|it| Some(row(it)))).as_deref() {
        None | Some([]) => {
            Err(context.error_at(start(array), "this array is too large for a grid"))
        }
        Some([line]) => one_line::read_any(line, context),
        Some(rows) => grid::read_exactly(rows, context),
    }
}
