//! Grids as a command's result, in the format that suits where they go.

use std::path::Path;

use super::destination::check_for_readers;
use super::output::{Output, OutputArguments};
use super::session::Session;
use super::sheet_arguments::SheetArguments;
use crate::format::{Format, Look, Part, Sheets};
use crate::puzzle::{Boxes, Puzzle};
use crate::support::error::{At, Error, Result};

/// Prints grids, or `None`, so that they can be read back.
pub(super) struct GridPrinter {
    output: Output,
    format: Format,
    look: Look<'static>,
    /// For a collection, the number of entries so far.
    entries: Option<usize>,
    has_lost_boxes: bool,
    pub(super) sheets: Sheets,
}

impl GridPrinter {
    pub(super) fn open(
        arguments: &OutputArguments,
        many: bool,
        inputs: &[&Path],
        session: &Session<'_>,
    ) -> Result<Self> {
        if many && arguments.format() == Some(Format::Svg) {
            return Err(Error::invalid(
                "a picture holds one puzzle, and there are several: choose another ending or --format, such as html",
            ));
        }
        let output = arguments.open(inputs, session)?;
        let default = match (many, output.is_terminal) {
            (true, _) => Format::Line,
            (false, true) => Format::Grid,
            (false, false) => Format::Csv,
        };
        Ok(Self {
            format: arguments.format().unwrap_or(default),
            look: output.look(),
            output,
            entries: many.then_some(0),
            has_lost_boxes: false,
            sheets: Sheets::default(),
        })
    }

    pub(super) fn with_sheets(mut self, arguments: &SheetArguments) -> Self {
        self.sheets.title.clone_from(&arguments.title);
        self.sheets.puzzles_per_sheet = arguments.per_page.map(usize::from);
        self.look.letters = arguments.letters;
        self
    }

    /// Says once that a reader would guess other boxes than these.
    fn mention_lost_boxes(&mut self, boxes: Boxes) {
        if matches!(self.format, Format::Csv | Format::Plain | Format::Line)
            && !self.has_lost_boxes
            && Boxes::squarest(boxes.side()) != Some(boxes)
        {
            self.has_lost_boxes = true;
            self.output.console.note(format!(
                "{}: this format does not record the boxes: pass --box {boxes} to read it, or use --format json",
                self.output.name
            ));
        }
    }

    /// `clues` is the puzzle that `grids` came from, or are.
    pub(super) fn print(&mut self, grids: Option<&Puzzle>, clues: &Puzzle) -> Result<()> {
        if grids.is_some() {
            self.mention_lost_boxes(clues.shape().boxes());
        }
        let index = self.entries;
        if let Some(entries) = &mut self.entries {
            check_for_readers().at(&self.output.name)?;
            *entries += 1;
        }
        let look = Look { clues: Some(clues), ..self.look };
        if self.format == Format::Html {
            let part = grids.map_or(Part::Unsolvable, |grids| Part::of(grids, &look));
            let entry = self.sheets.entry(part, index.unwrap_or(0), grids.unwrap_or(clues), &look);
            return self.output.print(entry);
        }
        let heading = index.map(|index| self.format.heading(clues.shape().side(), index));
        let text = grids.map_or_else(|| "None\n".to_owned(), |it| self.format.render(it, &look));
        self.output.print(match heading {
            Some(heading) if !heading.is_empty() => heading + &text,
            _ => text,
        })
    }

    /// Adds the solution of the puzzle at `index` to a page of sheets, or says that there is none.
    pub(super) fn append_solution(
        &mut self,
        index: usize,
        solution: Option<&Puzzle>,
        clues: &Puzzle,
    ) -> Result<()> {
        let look = Look { clues: Some(clues), ..self.look };
        let part = if solution.is_some() { Part::Solution } else { Part::Unsolvable };
        self.output.print(self.sheets.entry(part, index, solution.unwrap_or(clues), &look))
    }

    pub(super) fn finish(self) -> Result<()> {
        self.output.finish()
    }
}
