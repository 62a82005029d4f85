//! Puzzles that take one line each.

mod plain;
mod width;

pub(super) use width::is_too_wide_for_a_row;
use width::{are_puzzles, fill_a_grid};

use super::{Layout, Recognised, grid};
use crate::format::read::cells::shape_of;
use crate::format::read::{
    Content, Context, Input, Remedies, Row, cells, sizes, titles, unsupported,
};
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
    // What is half as wide may be a puzzle that was cut off, or the start of a grid.
    let is_wide = |it: &Row| it.content == Content::Cells && 2 * it.used_width() > row.fields.len();
    let applies = match doubtful_shape {
        _ if input.all_seen(first).any(|it| is_wide(it) && !grid::is_header(it)) => false,
        Some(shape) => are_puzzles(input, first, shape, context)?,
        None => is_too_wide_for_a_row(row),
    };
    if !applies {
        return Ok(None);
    }
    let mut above = input.take(first);
    above.retain(|row| !shape.is_some_and(|shape| row.states_size_of(shape)));
    titles::skip_all(&above, context)?;
    input.ignores_headings = true;
    let doubtful_shape = doubtful_shape.filter(|_| context.expected.boxes.is_none());
    Ok(Some(Box::new(Lines { doubtful_shape, count: 0, single_grids: 0 })))
}

impl Lines {
    fn counted(&mut self, puzzle: Puzzle) -> Puzzle {
        self.count += 1;
        self.single_grids += usize::from(!puzzle.shape().is_pair());
        puzzle
    }
}

impl Layout for Lines {
    fn next(&mut self, input: &mut Input<'_>, context: &mut Context) -> Result<Option<Puzzle>> {
        if self.count > 0
            && let Some((line, puzzle)) = input.next_as(plain::read)?
        {
            return context.confirm_line(self.counted(puzzle), line, input).map(Some);
        }
        while let Some(row) = input.next_row()? {
            if is_remark(&row) {
                titles::skip(&row, context)?;
            } else if self.count == 0 || is_meant_as_puzzle(&row) {
                let mut puzzle = read(&row, context)?;
                // Two lines of one grid each are a pair if the user says so.
                if self.count == 0 && context.expected.is_pair() && !puzzle.shape().is_pair() {
                    let second = last_line(input, context)?;
                    puzzle = second
                        .and_then(|it| cells::joined(&[puzzle.clone(), it]))
                        .unwrap_or(puzzle);
                }
                let rest: String =
                    row.text.chars().skip(row.column(row.fields.len()) - 1).collect();
                if rest.contains(char::is_alphanumeric) {
                    context.name_next(&rest);
                }
                if self.count == 0 && has_other_columns(&row) {
                    context.note("the puzzles are taken from column 1");
                }
                return context.confirm_line(self.counted(puzzle), row.line, input).map(Some);
            }
        }
        let Remedies { pair, k: ask_for_k, .. } = context.remedies;
        if (self.count, self.single_grids, context.expected.grids) == (2, 2, None) {
            let guess = "the two lines are read as two single grids";
            context.note(&format!("{guess}; if they are a pair, {pair}"));
        }
        if let Some(shape) = self.doubtful_shape.filter(|&shape| fill_a_grid(self.count, shape))
            && shape.side() <= Shape::MAX_K
        {
            let other = format!("if they are the rows of one puzzle, {ask_for_k}{}", shape.side());
            let shape = sizes::in_words(shape);
            context.note(&format!("each line is read as a {shape}; {other}"));
        }
        Ok(None)
    }
}

/// The place of the first row of cells, past those that may be a size, a title or a header.
fn first_line(input: &mut Input<'_>) -> Result<Option<usize>> {
    const MOST_PASSED: usize = 2;
    let mut rows = 0;
    let first = input.position(0, |row| {
        rows += usize::from(row.content == Content::Cells);
        let may_be_puzzle = || shape_of(row).is_some() && !grid::is_header(row);
        row.content == Content::Cells
            && (rows > MOST_PASSED || is_too_wide_for_a_row(row) || may_be_puzzle())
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
        Content::Filler => row.runs > 0 && cells::square_shape_of(row).is_some(),
        Content::Rule => false,
    }
}

fn has_other_columns(row: &Row) -> bool {
    let mut rest = row.text.chars().skip(row.column(row.fields.len()) - 1);
    let next = rest.find(|c| c.is_alphanumeric() || "#/".contains(*c));
    row.runs == 1 && next.is_some_and(char::is_alphanumeric)
}

/// The puzzle on one line, whatever the user asserted.
pub(crate) fn read_any(row: &Row, context: &mut Context) -> Result<Puzzle> {
    let count = row.fields.len();
    if row.runs > 0 && row.text.contains('+') && row.fields.iter().any(|field| field.length > 1) {
        context.note("a digit after + was placed by the player, and is left out");
    }
    let read = match shape_of(row) {
        _ if row.content == Content::Words => {
            let message = "this line of a collection is no puzzle: remove it, or begin it with # to make it a comment";
            Err(titles::misspelt_puzzle(row, context).unwrap_or(context.error(row, 0, message)))
        }
        Some(shape) => cells::puzzle(shape, &[(row, &row.fields[..shape.cell_count()])], context),
        None => Err(context.error(row, count, titles::wrong_length(count))),
    };
    read.map_err(|error| unsupported::or(error, std::slice::from_ref(row), context))
}

/// The same without its solution beside it.
pub(super) fn read(row: &Row, context: &mut Context) -> Result<Puzzle> {
    let puzzle = read_any(row, context)?;
    if row.runs == 2 && puzzle.shape().is_pair() && !context.expected.is_pair() {
        let [first, second] = puzzle.halves();
        if cells::is_own_solution(&first, &second) {
            context.note("a solution that follows its puzzle is passed over");
            return Ok(first);
        }
    }
    Ok(puzzle)
}

/// Takes the next puzzle, if no other follows it.
fn last_line(input: &mut Input<'_>, context: &mut Context) -> Result<Option<Puzzle>> {
    let has_cells = |row: &Row| row.content == Content::Cells;
    let Some(next) = input.position(0, has_cells)? else { return Ok(None) };
    if input.position(next + 1, has_cells)?.is_some() {
        return Ok(None);
    }
    titles::skip_all(&input.take(next), context)?;
    input.next_row()?.map(|row| read_any(&row, context)).transpose()
}
