//! The rows above a grid that look like cells: its size, and numbers for its columns.

use super::columns::is_run;
use crate::format::read::{Content, Row, Symbol, sizes};

/// The rows as they are, then without one or two first lines that hold sizes, then without a
/// header too.
pub(super) fn without_headers<'a>(rows: &[&'a Row]) -> Vec<Vec<&'a Row>> {
    let mut choices = vec![rows.to_vec()];
    let mut rest = rows.to_vec();
    let first_cells = |rows: &[&Row]| rows.iter().position(|row| row.content == Content::Cells);
    let has_grid = rows.len() > 4 && rows.iter().any(|row| row.fields.len() >= 4);
    if let Some(first) = first_cells(&rest).filter(|&first| match rest[first].lone_number() {
        Some(size) => (1..=sizes::MAX_SIDE).contains(&size),
        None => has_grid && rest[first].is_size_line(),
    }) {
        rest.drain(..=first);
        choices.push(rest.clone());
        if has_grid && rest.first().is_some_and(|row| row.is_size_line() && row.runs == 0) {
            rest.remove(0);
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

/// Whether a row has no holes, so that one like a header above it may be part of a solution.
pub(crate) fn is_full(row: &Row) -> bool {
    row.symbols().all(|symbol| !symbol.is_mark() && symbol.ordinal().is_some_and(|digit| digit > 0))
}
