//! Puzzles that take one line each.

mod width;

use std::collections::VecDeque;

pub(super) use width::is_too_wide_for_a_row;
use width::{are_puzzles, fill_a_grid};

use super::{Layout, Recognised, grid};
use crate::format::read::cells::shape_of;
use crate::format::read::{Content, Context, Input, Row, cells, sizes, titles, unsupported};
use crate::puzzle::{Puzzle, Shape};
use crate::support::error::Result;

struct Lines {
    /// The shape of the first line, if each could also be a row of a larger puzzle.
    doubtful_shape: Option<Shape>,
    count: usize,
    single_grids: usize,
}

pub(crate) fn recognise(input: &mut Input<'_>, context: &mut Context) -> Result<Recognised> {
    let Some(first) = first_line(input)? else { return Ok(None) };
    let row = input.seen(first);
    let shape = shape_of(row);
    let doubtful_shape = shape.filter(|_| !is_too_wide_for_a_row(row));
    let applies = match doubtful_shape {
        Some(shape) => are_puzzles(input, first, shape, context)?,
        None => is_too_wide_for_a_row(row),
    };
    if !applies {
        return Ok(None);
    }
    let is_size = |number| shape.is_some_and(|shape| sizes::states(number, shape));
    for row in input.take(first) {
        if !row.is_decoration() && !row.lone_number().is_some_and(is_size) {
            skip(&row, context)?;
        }
    }
    if let Some(pair) = pair_on_two_lines(input, context)? {
        return Ok(Some(Box::new(VecDeque::from([pair]))));
    }
    input.ignores_headings = true;
    let doubtful_shape = doubtful_shape.filter(|_| context.expected.k.is_none());
    Ok(Some(Box::new(Lines { doubtful_shape, count: 0, single_grids: 0 })))
}

impl Layout for Lines {
    fn next(&mut self, input: &mut Input<'_>, context: &mut Context) -> Result<Option<Puzzle>> {
        while let Some(row) = input.next_row()? {
            if is_remark(&row) {
                skip(&row, context)?;
            } else if self.count == 0 || is_meant_as_puzzle(&row) {
                let puzzle = read(&row, context)?;
                if self.count == 0 && has_other_columns(&row) {
                    context.note("the puzzles are taken from column 1");
                }
                self.count += 1;
                self.single_grids += usize::from(!puzzle.shape().is_pair());
                return Ok(Some(puzzle));
            }
        }
        let remedies = context.remedies;
        if (self.count, self.single_grids, context.expected.grids) == (2, 2, None) {
            let pair = remedies.pair;
            context.note(&format!(
                "the two lines are read as two single grids; if they are a pair, {pair}"
            ));
        }
        if let Some(shape) = self.doubtful_shape.filter(|&shape| fill_a_grid(self.count, shape)) {
            context.note(&format!(
                "each line is read as a {shape}; if they are the rows of one puzzle, {}{}",
                remedies.k,
                shape.side()
            ));
        }
        Ok(None)
    }
}

/// The place of the first row of cells that does not state a size.
fn first_line(input: &mut Input<'_>) -> Result<Option<usize>> {
    let mut size_lines = 0;
    let first = input.position(0, |row| {
        size_lines += usize::from(row.content == Content::Cells && row.is_size_line());
        row.content == Content::Cells && (!row.is_size_line() || size_lines > 2)
    })?;
    // Alone, a row of only separators is a puzzle without clues.
    let is_filler = input.peek(0)?.is_some_and(|row| row.content == Content::Filler);
    Ok(if first.is_none() && is_filler && input.peek(1)?.is_none() { Some(0) } else { first })
}

fn is_remark(row: &Row) -> bool {
    row.content == Content::Words
        && (titles::is_statistic(&row.text) || titles::is_numbered_title(&row.text))
}

/// Whether a line in a collection must be answered, be it with an error.
fn is_meant_as_puzzle(row: &Row) -> bool {
    match row.content {
        Content::Cells | Content::Words => true,
        Content::Filler => row.runs > 0 && shape_of(row).is_some(),
        Content::Rule => false,
    }
}

fn skip(row: &Row, context: &mut Context) -> Result<()> {
    match shape_of(row).filter(|_| titles::has_cells_of_a_puzzle(row)) {
        Some(shape) => Err(grid::first_bad_cell(row, shape.side(), context)),
        None => titles::skip(row, context),
    }
}

fn has_other_columns(row: &Row) -> bool {
    let mut rest = row.text.chars().skip(row.column(row.fields.len()) - 1);
    row.runs == 1
        && rest
            .find(|c| c.is_alphanumeric() || "#/".contains(*c))
            .is_some_and(char::is_alphanumeric)
}

/// The puzzle on one line, whatever the user asserted.
pub(super) fn read_any(row: &Row, context: &mut Context) -> Result<Puzzle> {
    let Some(shape) = shape_of(row).filter(|_| row.content != Content::Words) else {
        let message = match (unsupported::in_line(&row.text), row.content) {
            (Some(cause), _) => return Err(context.error(row, 0, cause)),
            (None, Content::Words) => {
                "this line of a collection is no puzzle: remove it, or begin it with # to make it a comment"
            }
            _ => {
                return Err(context.error(
                    row,
                    row.fields.len(),
                    titles::wrong_length(row.fields.len()),
                ));
            }
        };
        return Err(
            titles::misspelt_puzzle(row, context).unwrap_or_else(|| context.error(row, 0, message))
        );
    };
    cells::puzzle(shape, &[(row, &row.fields[..shape.cell_count()])], context).map_err(|error| {
        unsupported::in_line(&row.text).map_or(error, |cause| context.error(row, 0, cause))
    })
}

pub(super) fn read(row: &Row, context: &mut Context) -> Result<Puzzle> {
    let mut puzzle = read_any(row, context)?;
    if row.runs == 2 && puzzle.shape().is_pair() && !context.expected.is_pair() {
        let [first, second] = cells::halves(&puzzle);
        if cells::is_own_solution(&first, &second) {
            context.note("a solution that follows its puzzle is passed over");
            puzzle = first;
        }
    }
    cells::confirmed(puzzle, row.line, context)
}

/// Two lines of one grid each, which are a pair if the user says so.
fn pair_on_two_lines(input: &mut Input<'_>, context: &mut Context) -> Result<Option<Puzzle>> {
    let shape = shape_of(input.seen(0)).filter(|it| context.expected.is_pair() && !it.is_pair());
    let Some(pair) = shape.and_then(|it| sizes::with_side(it.side(), 2)) else { return Ok(None) };
    let has_cells = |row: &Row| row.content == Content::Cells;
    let Some(second) = input.position(1, has_cells)? else { return Ok(None) };
    if shape_of(input.seen(second)) != shape || input.position(second + 1, has_cells)?.is_some() {
        return Ok(None);
    }
    let mut rows = Vec::new();
    while let Some(row) = input.next_row()? {
        match row.content {
            Content::Cells => rows.push(row),
            Content::Words => skip(&row, context)?,
            Content::Filler | Content::Rule => {}
        }
    }
    let parts: Vec<_> = rows.iter().map(|row| (row, &row.fields[..pair.area()])).collect();
    let puzzle = cells::puzzle(pair, &parts, context)?;
    cells::confirmed(puzzle, rows[0].line, context).map(Some)
}
