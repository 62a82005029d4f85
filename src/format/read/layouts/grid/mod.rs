//! One puzzle with a row a line: a grid, or two that are stacked or side by side.

mod columns;
mod diagnose;
mod fillers;
mod headers;

use std::collections::VecDeque;

use columns::Placement;
use diagnose::{diagnose, usual_width};
pub(crate) use diagnose::{is_spoiled_row, side_of};
use fillers::best_placement;
pub(crate) use headers::is_header;
use headers::without_headers;

use super::Layout;
use crate::format::read::{
    Content, Context, Input, Row, Symbol, cells, sizes, titles, unsupported, variants,
};
use crate::puzzle::Puzzle;
use crate::support::error::Result;

struct Grids(VecDeque<Puzzle>);

impl Layout for Grids {
    fn next(&mut self, input: &mut Input<'_>, context: &mut Context) -> Result<Option<Puzzle>> {
        while self.0.is_empty()
            && let Some(row) = input.next_row()?
        {
            match row.content {
                Content::Cells => {
                    let message = "the puzzle ended before this row: remove it, or put a line `# puzzle N` before it";
                    return Err(context.error(&row, 0, message));
                }
                Content::Words => titles::skip(&row, context)?,
                Content::Filler | Content::Rule => {}
            }
        }
        Ok(self.0.pop_front())
    }
}

/// Reads the rest of the input, or of its part under a heading, as one puzzle.
pub(crate) fn take(input: &mut Input<'_>, context: &mut Context) -> Result<Box<dyn Layout>> {
    let (mut rows, mut counted) = (Vec::new(), 0);
    while counted < sizes::MOST_ROWS
        && let Some(row) = input.next_row()?
    {
        counted += usize::from(matches!(row.content, Content::Cells | Content::Filler));
        rows.extend(Some(row).filter(|row| row.content != Content::Rule));
        if input.is_under_heading && is_complete(&rows, context) {
            break;
        }
    }
    let puzzles = read(&rows, context)?;
    if let ([puzzle], None) = (&puzzles[..], context.expected.grids)
        && !puzzle.shape().is_pair()
    {
        let (shape, single) = (sizes::in_words(puzzle.shape()), context.remedies.single);
        context.note(&format!("this holds one {shape}, not a pair; {single} if that is right"));
    }
    Ok(Box::new(Grids(puzzles.into())))
}

/// Whether these rows are a puzzle that no further row could belong to. Under a heading, there is
/// then no need to wait for the next one.
fn is_complete(rows: &[Row], context: &Context) -> bool {
    let Some(width) = rows.first().map(|row| row.fields.len()) else { return false };
    // Small grids side by side could also be the top of a larger one.
    width > 1
        && sizes::with_side(width, 1).is_some()
        && rows.len() == context.expected.grids.unwrap_or(2) * width
        && rows.iter().all(|row| row.content == Content::Cells && row.fields.len() == width)
        && !is_header(&rows[0])
}

/// The puzzle in rows that may have titles and decoration among them. Two grids are two puzzles if
/// the user asked for single grids.
pub(super) fn read(all: &[Row], context: &mut Context) -> Result<Vec<Puzzle>> {
    let (puzzle, placement) = read_any(all, context)?;
    let puzzles = if puzzle.shape().is_pair() && may_be_two_puzzles(&placement, &puzzle) {
        cells::pair_or_singles(puzzle, placement.rows.iter().all(|row| row.is_csv()), context)
    } else {
        vec![puzzle]
    };
    puzzles.into_iter().map(|puzzle| context.confirm(puzzle, placement.rows[0].line)).collect()
}

/// The same as one puzzle, whatever the user asserted.
pub(super) fn read_any<'a>(
    all: &'a [Row],
    context: &mut Context,
) -> Result<(Puzzle, Placement<'a>)> {
    read_supported(all, context).map_err(|error| unsupported::or(error, all, context))
}

fn read_supported<'a>(all: &'a [Row], context: &mut Context) -> Result<(Puzzle, Placement<'a>)> {
    let mut words = all.iter().filter(|row| row.content == Content::Words);
    if let Some(error) = words.find_map(|row| titles::misspelt_puzzle(row, context)) {
        return Err(error);
    }
    let is_plain =
        |row: &Row| row.content == Content::Cells && row.fields.len() == all[0].fields.len();
    let rows =
        if all.iter().all(is_plain) { all.iter().collect() } else { without_decoration(all) };
    let choices = without_headers(&rows);
    // Among lines of words, a stray separator is no 1×1 grid.
    let is_stray = |found: &Placement<'_>| {
        found.shape.side() == 1
            && rows.len() < all.len()
            && found.rows.iter().all(|row| row.is_decoration())
    };
    let Some(placement) = best_placement(&choices, context)?.filter(|found| !is_stray(found))
    else {
        return Err(diagnose(all, choices.last().unwrap_or(&rows), context));
    };
    if placement.rows.len() < all.len() {
        account_for_other_rows(all, &rows, &placement, context)?;
    }
    Ok((puzzle_at(&placement, context)?, placement))
}

/// The puzzle that exactly these rows make, whatever the user asserted.
pub(crate) fn read_exactly(rows: &[Row], context: &mut Context) -> Result<Puzzle> {
    let kept: Vec<&Row> = rows.iter().collect();
    let placement = Placement::fit(&kept).ok_or_else(|| diagnose(rows, &kept, context));
    let read = placement.and_then(|placement| puzzle_at(&placement, context));
    read.map_err(|error| unsupported::or(error, rows, context))
}

fn may_be_two_puzzles(placement: &Placement<'_>, pair: &Puzzle) -> bool {
    !placement.is_side_by_side() || {
        let [first, second] = pair.halves();
        cells::is_own_solution(&first, &second)
    }
}

fn without_decoration(all: &[Row]) -> Vec<&Row> {
    let cells = || all.iter().filter(|row| row.content == Content::Cells);
    let is_compact = cells().any(|row| row.runs > 0);
    let has_cells = cells().any(|row| row.fields.len() > 1);
    let with_digits: Vec<&Row> = cells().filter(|row| !row.is_border(0)).collect();
    let width = usual_width(&with_digits);
    let is_decoration = |row: &Row| {
        let is_stroke =
            row.symbols().any(|symbol| symbol == Symbol::Other) || (row.runs > 0 && !is_compact);
        (has_cells && row.content == Content::Filler && is_stroke)
            || (width >= 4 && row.is_border(width))
    };
    all.iter().filter(|row| row.content != Content::Words && !is_decoration(row)).collect()
}

/// Notes each row that is left out, and refuses to leave out one that seems to matter.
fn account_for_other_rows(
    all: &[Row],
    undecorated: &[&Row],
    placement: &Placement<'_>,
    context: &mut Context,
) -> Result<()> {
    if let Some((line, cause)) = variants::in_rows(&all.iter().collect::<Vec<_>>()) {
        return Err(context.error_at(line, cause));
    }
    let shape = placement.shape;
    let is_among = |rows: &[&Row], row: &Row| rows.iter().any(|other| other.line == row.line);
    let left_out = || all.iter().filter(|row| !is_among(&placement.rows, row));
    let numbers: Vec<usize> = left_out().flat_map(Row::stated_sizes).collect();
    let is_size_stated = sizes::states(&numbers, shape);
    context.listed_boxes = sizes::listed_boxes(&numbers, shape.side());
    for row in left_out() {
        match (row.content, &row.stated_sizes()[..]) {
            (Content::Filler, _) => {}
            (Content::Cells, _) if row.states_size_of(shape) || !is_among(undecorated, row) => {}
            // A number such as 0001 or 2024 is a title.
            (Content::Cells, [_]) if row.runs == 1 && row.is_too_short_for(shape.side()) => {
                titles::skip(row, context)?;
            }
            (Content::Cells, stated @ [number, ..]) if !is_size_stated => {
                let k = shape.boxes().k().map(|k| format!(" (k={k})")).unwrap_or_default();
                let name = if stated.len() == 1 && !k.is_empty() { "k=" } else { "a side of " };
                let message = format!(
                    "this line says {name}{number}, but a {} follows{k}: correct or remove it",
                    sizes::in_words(shape)
                );
                return Err(context.error(row, 0, message));
            }
            (Content::Words, _) if is_spoiled_row(row, shape.side()) => {
                return Err(cells::first_bad_cell(row, shape.side(), context));
            }
            _ => titles::skip(row, context)?,
        }
    }
    Ok(())
}

fn puzzle_at(placement: &Placement<'_>, context: &mut Context) -> Result<Puzzle> {
    if placement.has_index {
        context.note("the first column is taken for row labels, and skipped");
    }
    if let Some((first, second)) = placement.doubtful_starts() {
        context.note(&format!("the two grids are taken to begin in columns {first} and {second}"));
    }
    cells::puzzle(placement.shape, &placement.parts(), context)
}
