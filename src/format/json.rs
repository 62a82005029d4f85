//! The JSON format, the only one that also records the diagonal rule.

use serde::{Deserialize, Serialize};

use crate::puzzle::{Puzzle, Shape};

const NAME: &str = "sudoku-pair";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Document {
    #[serde(default)]
    format: Option<String>,
    #[serde(default)]
    version: Option<u32>,
    #[serde(default)]
    k: Option<usize>,
    #[serde(default)]
    diagonal: bool,
    /// Grids of rows of cells. A hole is written as 0, and may be read as `null`.
    grids: Vec<Vec<Vec<Option<u16>>>>,
}

pub(super) fn write(puzzle: &Puzzle) -> String {
    let shape = puzzle.shape();
    let rows = |grid: &[u16]| {
        grid.chunks(shape.side()).map(|row| row.iter().copied().map(Some).collect()).collect()
    };
    let document = Document {
        format: Some(NAME.to_owned()),
        version: Some(VERSION),
        k: Some(shape.k()),
        diagonal: shape.is_diagonal(),
        grids: puzzle.cells.chunks(shape.area()).map(rows).collect(),
    };
    crate::support::text::json_line(&document)
}

/// An error has its line in `text`, counted from 0, its column, and its cause.
pub(super) fn read(text: &str) -> Result<Puzzle, (usize, usize, String)> {
    let document: Document = serde_json::from_str(text).map_err(|error| {
        let cause = crate::support::text::json_cause(&error);
        (
            error.line().saturating_sub(1),
            error.column().max(1),
            format!("{cause}: `sp show --format json` shows the layout"),
        )
    })?;
    document.into_puzzle().map_err(|cause| (0, 1, cause))
}

impl Document {
    fn into_puzzle(self) -> Result<Puzzle, String> {
        if self.format.is_some_and(|name| name != NAME) {
            return Err(format!("this JSON is no puzzle: its `format` is not \"{NAME}\""));
        }
        if let Some(version) = self.version.filter(|&version| version != VERSION) {
            return Err(format!(
                "this is puzzle format {version}, and this sp reads format {VERSION}: upgrade it"
            ));
        }
        let k = self.k.unwrap_or_else(|| self.grids.first().map_or(0, Vec::len).isqrt());
        let shape = Shape::new(k, self.grids.len()).map_err(|error| error.to_string())?;
        let side = shape.side();
        for (number, grid) in (1..).zip(&self.grids) {
            if grid.len() != side {
                return Err(format!(
                    "grid {number} has {} rows, but k={k} needs {side}",
                    grid.len()
                ));
            }
            if let Some((row, cells)) = (1..).zip(grid).find(|(_, cells)| cells.len() != side) {
                return Err(format!(
                    "row {row} of grid {number} has {} cells, but k={k} needs {side}",
                    cells.len()
                ));
            }
        }
        let cells =
            self.grids.into_iter().flatten().flatten().map(Option::unwrap_or_default).collect();
        Puzzle::new(shape.with_diagonal(self.diagonal), cells).map_err(|error| error.to_string())
    }
}

/// Finds the end of a JSON object that spans lines.
#[derive(Default)]
pub(super) struct Nesting {
    depth: usize,
    in_string: bool,
    escaped: bool,
}

impl Nesting {
    pub(super) fn is_open(&self) -> bool {
        self.depth > 0
    }

    pub(super) fn feed(&mut self, text: &str) {
        for byte in text.bytes() {
            match byte {
                _ if self.escaped => self.escaped = false,
                b'\\' => self.escaped = true,
                b'"' => self.in_string ^= true,
                b'{' if !self.in_string => self.depth += 1,
                b'}' if !self.in_string => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
        }
    }
}
