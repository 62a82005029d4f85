//! The file of weights.

use serde::Serialize;

use super::Weights;
use crate::puzzle::{Constraint, Rules, Shape};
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
                    let (grid, kind, number) = Rules::of(shape).locate(house);
                    let kinds =
                        [&mut file.rows, &mut file.columns, &mut file.boxes, &mut file.diagonals];
                    kinds[kind].push((grid + 1, number + 1, digit.number().into(), weight));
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
