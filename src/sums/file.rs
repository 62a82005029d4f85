//! The file of weights.

use serde::Serialize;

use super::{Constraint, Weights};
use crate::puzzle::{Rules, Shape};
use crate::support::text::json_line;

const FORMAT_VERSION: u32 = 1;

/// Three numbers that name a constraint, counted from 1, and its weight.
type Entry = (usize, usize, usize, i32);

#[derive(Default, Serialize)]
struct File {
    format: &'static str,
    version: u32,
    modulus: Option<u32>,
    /// By grid, row and column.
    cells: Vec<Entry>,
    /// Houses go by grid, number and digit.
    rows: Vec<Entry>,
    columns: Vec<Entry>,
    boxes: Vec<Entry>,
    diagonals: Vec<Entry>,
    /// By row, column and digit.
    pairs: Vec<Entry>,
}

impl Weights {
    /// The text of the file, for a puzzle of this shape.
    pub(crate) fn file(&self, shape: Shape) -> String {
        let (side, per_grid) = (shape.side(), Rules::of(shape).house_count() / shape.grids());
        let mut file = File {
            format: "sudoku-pair-weights",
            version: FORMAT_VERSION,
            modulus: self.modulus,
            ..File::default()
        };
        for (&constraint, &weight) in &self.of {
            match constraint {
                Constraint::Cell(cell) => {
                    let cell = shape.cell(cell);
                    file.cells.push((cell.grid + 1, cell.row + 1, cell.column + 1, weight));
                }
                Constraint::House { house, digit } => {
                    let (grid, own) = (house / per_grid, house % per_grid);
                    let kinds =
                        [&mut file.rows, &mut file.columns, &mut file.boxes, &mut file.diagonals];
                    // Only in a 1×1 grid are there more diagonals than rows.
                    let kind = (own / side).min(kinds.len() - 1);
                    kinds[kind].push((
                        grid + 1,
                        own - kind * side + 1,
                        digit.number().into(),
                        weight,
                    ));
                }
                Constraint::Pair { cell, digit } => {
                    let cell = shape.cell(cell);
                    file.pairs.push((cell.row + 1, cell.column + 1, digit.number().into(), weight));
                }
            }
        }
        json_line(&file)
    }
}
