//! The rows above a grid that look like cells: its size, and numbers for its columns.

use super::columns::is_run;
use crate::format::read::{Content, Row, Symbol, sizes};

/// The rows as they are, then without one or two first lines that hold sizes, then without a
/// header too.
pub(super) fn without_headers<'a>(rows: &[&'a Row]) -> Vec<Vec<&'a Row>> {
    let mut choices = vec![rows.to_vec()];
    let mut rest = rows.to_vec();
    let first_cells = |rows: &[&Row]| rows.iter().position(|row| row.content == Content::Cells);
    let widest = rows.iter().map(|row| row.fields.len()).max().unwrap_or(0);
    let has_grid = rows.len() > sizes::SMALLEST_SIDE && widest >= sizes::SMALLEST_SIDE;
    let is_size = |row: &Row| match row.stated_sizes()[..] {
        [] => false,
        [size] => (1..=sizes::MAX_SIDE).contains(&size) || row.is_too_short_for(widest),
        _ => has_grid,
    };
    for _ in 0..=usize::from(has_grid) {
        if let Some(first) = first_cells(&rest).filter(|&first| is_size(rest[first])) {
            rest.drain(..=first);
            choices.push(rest.clone());
        }
    }
    if let Some(first) = first_cells(&rest).filter(|&first| is_header(rest[first])) {
        let header = rest[first];
        rest.drain(..=first);
        choices.push(rest.clone());
        // Each grid of a pair may have its own.
        if let Some(again) = rest.iter().position(|row| row.symbols().eq(header.symbols())) {
            rest.remove(again);
            choices.push(rest);
        }
    }
    choices
}

pub(crate) fn is_header(row: &Row) -> bool {
    let labels: Vec<Symbol> = row
        .symbols()
        .skip_while(|&symbol| symbol == Symbol::Other)
        .filter(|&symbol| symbol != Symbol::Blank)
        .collect();
    labels.len() >= 4 && is_run(&labels, labels.len() / 2)
}
