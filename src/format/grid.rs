//! The boxed format for terminals.

use std::fmt::{self, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};

use super::Look;
use crate::puzzle::{Puzzle, Rules};

const BETWEEN_GRIDS: &str = "   ";
/// The width to fit when the output is not a window.
const DEFAULT_COLUMNS: usize = 120;

const CLUE: Style = Style::new().bold();
const FILLED: Style = AnsiColor::Cyan.on_default();
const HOLE: Style = Style::new().dimmed();
const MARKED: Style = AnsiColor::Red.on_default().bold().invert();

/// Left end, crossing and right end of the top, inner and bottom rules; then the two lines.
struct Pen([[char; 3]; 3], char, char);
const ASCII: Pen = Pen([['+'; 3]; 3], '-', '|');
const UNICODE: Pen = Pen([['┌', '┬', '┐'], ['├', '┼', '┤'], ['└', '┴', '┘']], '─', '│');

pub(super) struct Drawing<'a> {
    puzzle: &'a Puzzle,
    look: &'a Look<'a>,
    pen: &'static Pen,
    marked: Vec<bool>,
    digit_width: usize,
    /// Without colour, brackets mark cells, and every cell leaves room for them.
    bracketed: bool,
    /// Whether boxes lose their inner margins, to fit a narrow window.
    tight: bool,
}

impl<'a> Drawing<'a> {
    pub(super) fn new(puzzle: &'a Puzzle, look: &'a Look<'a>) -> Self {
        let mut marked = vec![false; puzzle.cells.len()];
        for &cell in look.marked {
            marked[cell] = true;
        }
        let mut drawing = Self {
            puzzle,
            look,
            pen: if look.unicode { &UNICODE } else { &ASCII },
            marked,
            digit_width: puzzle.shape().side().ilog10() as usize + 1,
            bracketed: !look.colour && !look.marked.is_empty(),
            tight: false,
        };
        drawing.tight = look.columns.is_some_and(|columns| drawing.grid_width() > columns);
        drawing
    }

    fn box_width(&self) -> usize {
        let cells = self.puzzle.shape().boxes().width;
        match (self.bracketed, self.tight) {
            (true, _) => cells * (self.digit_width + 2),
            (false, true) => cells * (self.digit_width + 1) - 1,
            (false, false) => cells * (self.digit_width + 1) + 1,
        }
    }

    fn grid_width(&self) -> usize {
        self.puzzle.shape().boxes().stacks() * (self.box_width() + 1) + 1
    }

    fn rule(
        &self,
        out: &mut fmt::Formatter<'_>,
        [left, crossing, right]: [char; 3],
    ) -> fmt::Result {
        let span = self.pen.1.to_string().repeat(self.box_width());
        let spans = vec![span; self.puzzle.shape().boxes().stacks()].join(&crossing.to_string());
        write!(out, "{left}{spans}{right}")
    }

    fn cell(&self, out: &mut fmt::Formatter<'_>, cell: usize) -> fmt::Result {
        let (digit, width) = (self.puzzle.cells[cell], self.digit_width);
        let text = if digit == 0 { ".".to_owned() } else { digit.to_string() };
        if self.bracketed {
            let [open, close] = if self.marked[cell] { ['[', ']'] } else { [' '; 2] };
            return write!(out, "{open}{text:>width$}{close}");
        }
        let on_diagonal = !Rules::of(self.puzzle.shape()).diagonals(cell).is_empty();
        let style = match digit {
            _ if self.marked[cell] => MARKED,
            0 => HOLE,
            _ if self.look.is_clue(self.puzzle, cell) => CLUE,
            _ => FILLED,
        };
        let style = match (self.look.colour, on_diagonal) {
            (false, _) => Style::new(),
            (true, false) => style,
            (true, true) => style.underline(),
        };
        write!(out, "{style}{text:>width$}{style:#}")
    }

    fn row(&self, out: &mut fmt::Formatter<'_>, first: usize) -> fmt::Result {
        let (width, side) = (self.puzzle.shape().boxes().width, self.puzzle.shape().side());
        let gap = if self.bracketed { "" } else { " " };
        let margin = if self.tight { "" } else { gap };
        out.write_char(self.pen.2)?;
        for column in 0..side {
            out.write_str(if column % width == 0 { margin } else { gap })?;
            self.cell(out, first + column)?;
            if column % width == width - 1 {
                write!(out, "{margin}{}", self.pen.2)?;
            }
        }
        Ok(())
    }

    /// Draws some grids side by side.
    fn grids(&self, out: &mut fmt::Formatter<'_>, grids: Range<usize>) -> fmt::Result {
        let shape = self.puzzle.shape();
        let mut line = |part: &dyn Fn(&mut fmt::Formatter<'_>, usize) -> fmt::Result| {
            grids.clone().try_for_each(|grid| {
                part(out, grid)?;
                out.write_str(if grid + 1 == grids.end { "\n" } else { BETWEEN_GRIDS })
            })
        };
        for row in 0..shape.side() {
            if row % shape.boxes().height == 0 {
                line(&|out, _| self.rule(out, self.pen.0[usize::from(row > 0)]))?;
            }
            line(&|out, grid| self.row(out, grid * shape.area() + row * shape.side()))?;
        }
        line(&|out, _| self.rule(out, self.pen.0[2]))
    }
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let grids = self.puzzle.shape().grids();
        let fits = 2 * self.grid_width() + BETWEEN_GRIDS.len()
            <= self.look.columns.unwrap_or(DEFAULT_COLUMNS);
        if fits || grids == 1 {
            return self.grids(out, 0..grids);
        }
        self.grids(out, 0..1)?;
        writeln!(out)?;
        self.grids(out, 1..2)
    }
}
