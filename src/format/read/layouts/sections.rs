//! A saved game, with the clues under `[Puzzle]` and the player's work under other names.

use super::{Recognised, grid, one_line, whole};
use crate::format::read::{Content, Context, Input, Row};
use crate::support::error::Result;

fn section_name(row: &Row) -> Option<String> {
    let name = row.text.trim().strip_prefix('[')?.strip_suffix(']')?.trim();
    let is_name = name.starts_with(char::is_alphabetic) && row.content == Content::Words;
    is_name.then(|| name.to_lowercase())
}

fn begins_puzzle(row: &Row) -> bool {
    section_name(row).is_some_and(|name| name == "puzzle")
}

pub(crate) fn recognise(input: &mut Input<'_>, context: &mut Context) -> Result<Recognised> {
    // Only these sections have cells and may come first.
    let mut may_have_cells = false;
    let found = input.position(0, |row| {
        if let Some(name) = section_name(row) {
            may_have_cells = ["state", "solution", "pencilmarks"].contains(&name.as_str());
        }
        begins_puzzle(row) || (row.content == Content::Cells && !may_have_cells)
    })?;
    let Some(start) = found.filter(|&index| begins_puzzle(input.seen(index))) else {
        return Ok(None);
    };
    // Without another section it is only a title, as it is above puzzles that take a line each.
    let mut lines = 0;
    let end = input.position(start + 1, |row| {
        lines += usize::from(one_line::is_too_wide_for_a_row(row));
        lines == 2 || section_name(row).is_some()
    })?;
    let is_first = input.all_seen(start).all(|row| section_name(row).is_none());
    if lines == 2 || (end.is_none() && is_first) {
        return Ok(None);
    }
    let (line, mut rows, mut is_puzzle) = (input.take(start + 1)[start].line, Vec::new(), true);
    while input.peek(0)?.is_some_and(|row| !begins_puzzle(row))
        && let Some(row) = input.next_row()?
    {
        is_puzzle &= section_name(&row).is_none();
        rows.extend(Some(row).filter(|row| is_puzzle && row.content != Content::Rule));
    }
    if !(is_first && is_puzzle) {
        context.note("only the [Puzzle] section is read");
    }
    let puzzles = match &rows[..] {
        [] => return Err(context.error_at(line, "this section is empty: write the grid under it")),
        [line] => vec![one_line::read(line, context)?],
        _ => grid::read(&rows, context)?,
    };
    whole(puzzles, rows[0].line, context)
}
