//! A saved game, with the clues under `[Puzzle]` and the player's work under other names.

use super::{Layout, Recognised, grid, one_line};
use crate::format::read::{Content, Context, Input, Row};
use crate::puzzle::Puzzle;
use crate::support::error::Result;

struct Sections {
    /// The second grid of a section, when the user asked for single grids.
    waiting: Vec<Puzzle>,
}

fn section_name(row: &Row) -> Option<String> {
    let name = row.text.trim().strip_prefix('[')?.strip_suffix(']')?.trim();
    let is_name = name.starts_with(char::is_alphabetic) && row.content == Content::Words;
    is_name.then(|| name.to_lowercase())
}

fn begins_puzzle(row: &Row) -> bool {
    section_name(row).is_some_and(|name| name == "puzzle")
}

pub(crate) fn recognise(input: &mut Input<'_>, _: &mut Context) -> Result<Recognised> {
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
    let is_first = (0..start).all(|index| section_name(input.seen(index)).is_none());
    let is_title = lines == 2 || (end.is_none() && is_first);
    Ok((!is_title).then(|| Box::new(Sections { waiting: Vec::new() }) as _))
}

impl Layout for Sections {
    fn next(&mut self, input: &mut Input<'_>, context: &mut Context) -> Result<Option<Puzzle>> {
        while self.waiting.is_empty()
            && let Some(row) = input.next_row()?
        {
            if begins_puzzle(&row) {
                self.waiting = read_section(input, &row, context)?;
                self.waiting.reverse();
            } else if section_name(&row).is_some() {
                context.note("only the [Puzzle] section is read");
            }
        }
        Ok(self.waiting.pop())
    }
}

fn read_section(input: &mut Input<'_>, name: &Row, context: &mut Context) -> Result<Vec<Puzzle>> {
    let mut rows = Vec::new();
    while input.peek(0)?.is_some_and(|row| section_name(row).is_none()) {
        rows.extend(input.next_row()?.filter(|row| row.content != Content::Rule));
    }
    match &rows[..] {
        [] => Err(context.error(name, 0, "this section is empty: write the grid under it")),
        [line] => Ok(vec![one_line::read(line, context)?]),
        _ => grid::read(&rows, context),
    }
}
