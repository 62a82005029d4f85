//! The picture for print. Clues differ from filled cells in weight too, for printers without colour.

use std::fmt;

use super::Look;
use crate::puzzle::{Boxes, Puzzle, Rules};

/// The side of a cell, in the picture's own units.
const CELL: usize = 40;
const MARGIN: usize = 20;
/// The widest that the picture asks to be shown, in pixels.
const WIDEST: usize = 1800;

pub(super) struct Picture<'a> {
    pub(super) puzzle: &'a Puzzle,
    pub(super) look: &'a Look<'a>,
    /// Within an HTML page, a picture needs no namespace.
    pub(super) is_inline: bool,
}

impl Picture<'_> {
    fn extent(&self) -> usize {
        self.puzzle.shape().side() * CELL
    }

    /// From the left edge of one grid to that of the next.
    fn stride(&self) -> usize {
        self.extent() + CELL * (1 + self.puzzle.shape().boxes().order() / 5)
    }

    fn corner(&self, index: usize) -> (usize, usize) {
        let cell = self.puzzle.shape().cell(index);
        (MARGIN + cell.grid * self.stride() + cell.column * CELL, MARGIN + cell.row * CELL)
    }

    fn shade(
        &self,
        out: &mut fmt::Formatter<'_>,
        colour: &str,
        cells: impl Iterator<Item = usize>,
    ) -> fmt::Result {
        cells.map(|cell| self.corner(cell)).try_for_each(|(x, y)| {
            writeln!(
                out,
                r#"<rect x="{x}" y="{y}" width="{CELL}" height="{CELL}" fill="{colour}"/>"#
            )
        })
    }

    fn lines(
        &self,
        out: &mut fmt::Formatter<'_>,
        every: Boxes,
        colour: &str,
        width: usize,
    ) -> fmt::Result {
        let (shape, extent) = (self.puzzle.shape(), self.extent());
        write!(
            out,
            r#"<path fill="none" stroke="{colour}" stroke-width="{width}" stroke-linecap="square" d=""#
        )?;
        for grid in 0..shape.grids() {
            let (x, y) = self.corner(grid * shape.area());
            for line in 0..=shape.side() {
                if line % every.height == 0 {
                    write!(out, "M{x} {}h{extent}", y + line * CELL)?;
                }
                if line % every.width == 0 {
                    write!(out, "M{} {y}v{extent}", x + line * CELL)?;
                }
            }
        }
        writeln!(out, r#""/>"#)
    }

    fn digits(&self, out: &mut fmt::Formatter<'_>, clues: bool, style: &str) -> fmt::Result {
        let size = match self.puzzle.shape().side() {
            0..=9 => 27,
            10..=99 => 24,
            _ => 17,
        };
        writeln!(
            out,
            r#"<g font-family="Helvetica, Arial, sans-serif" font-size="{size}" text-anchor="middle" {style}>"#
        )?;
        for cell in
            self.puzzle.clues().filter(|&cell| self.look.is_clue(self.puzzle, cell) == clues)
        {
            let (x, y) = self.corner(cell);
            // Not every renderer centres text upright, so the baseline is placed by hand.
            let (x, y) = (x + CELL / 2, y + CELL / 2 + size * 36 / 100);
            let digit = self.puzzle.cells[cell];
            let symbol = self.look.letter(digit).map_or_else(|| digit.to_string(), String::from);
            writeln!(out, r#"<text x="{x}" y="{y}">{symbol}</text>"#)?;
        }
        writeln!(out, "</g>")
    }
}

impl fmt::Display for Picture<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shape = self.puzzle.shape();
        let height = self.extent() + 2 * MARGIN;
        let width = height + (shape.grids() - 1) * self.stride();
        let namespace = if self.is_inline { "" } else { r#" xmlns="http://www.w3.org/2000/svg""# };
        let shown = width.min(WIDEST);
        writeln!(
            out,
            r#"<svg{namespace} width="{shown}" height="{}" viewBox="0 0 {width} {height}" role="img">"#,
            (height * shown).div_ceil(width)
        )?;
        writeln!(out, "<title>Sudoku: {shape}</title>")?;
        writeln!(out, r##"<rect width="{width}" height="{height}" fill="#fff"/>"##)?;
        let rules = Rules::of(shape);
        self.shade(
            out,
            "#e2e2e2",
            (0..shape.cell_count()).filter(|&cell| !rules.diagonals(cell).is_empty()),
        )?;
        self.shade(out, "#ffd08a", self.look.marked.iter().copied())?;
        self.lines(out, Boxes::square(1), "#8c8c8c", 1)?;
        self.lines(out, shape.boxes(), "#000", 3 + shape.boxes().order() / 4)?;
        self.digits(out, true, r##"class="clues" font-weight="bold" fill="#000""##)?;
        self.digits(out, false, r##"class="filled" fill="#2458b3""##)?;
        writeln!(out, "</svg>")
    }
}
