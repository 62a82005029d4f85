//! A line of text, and whether it is cells, decoration or words.

use super::decoration::{
    blank_program_syntax, cut_comment, is_date, is_rule, simplified, unquote_whole_line,
    with_plain_frame,
};
use super::fields::{Field, SHORTEST_PUZZLE, characters, separated};
use super::symbol::Symbol;
use crate::format::read::sizes;
use crate::support::text::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Cells,
    /// Only separators, dashes or stars: a row of holes if the shape needs one, or else decoration.
    Filler,
    /// A title, a remark, or the names of columns.
    Words,
    /// Part of a frame, or only brackets.
    Rule,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) line: usize,
    pub(crate) text: String,
    /// How many empty lines and comments come just before it.
    pub(crate) after_empty: usize,
    pub(crate) fields: Vec<Field>,
    pub(crate) content: Content,
    /// If each character is a cell, the number of runs that they come in; otherwise 0.
    pub(crate) runs: usize,
}

impl Row {
    pub(crate) fn parse(line: usize, text: String, after_empty: usize) -> Self {
        let (content, fields, runs) = analyse(&text);
        Self { line, text, after_empty, fields, content, runs }
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone + '_ {
        self.fields.iter().map(|field| field.symbol)
    }

    /// The number of fields up to the last that is not blank.
    pub(crate) fn used_width(&self) -> usize {
        self.fields
            .iter()
            .rposition(|field| field.symbol != Symbol::Blank)
            .map_or(0, |last| last + 1)
    }

    /// The column of a field, counted from 1; past the last field, the end of the line.
    pub(crate) fn column(&self, field: usize) -> usize {
        let end = || self.fields.last().map_or(0, |last| last.start + last.length);
        self.fields.get(field).map_or_else(end, |field| field.start) as usize + 1
    }

    pub(crate) fn quote(&self, field: Field) -> String {
        let word: String =
            self.text.chars().skip(field.start as usize).take(field.length as usize).collect();
        printable(&word, 24)
    }

    /// A line's only number, as in a first line that holds k.
    pub(crate) fn lone_number(&self) -> Option<usize> {
        match self.fields.first()?.symbol {
            _ if self.runs == 1 => self.text.trim().parse().ok(),
            Symbol::Number(number) if self.used_width() == 1 => Some(number as usize),
            _ => None,
        }
    }

    /// Whether this could state a size above a grid, as `3` or `9 9` does.
    pub(crate) fn is_size_line(&self) -> bool {
        let is_number = |symbol| matches!(symbol, Symbol::Number(_) | Symbol::Blank);
        (self.fields.len() < SHORTEST_PUZZLE && self.lone_number().is_some())
            || ((1..4).contains(&self.fields.len()) && self.symbols().all(is_number))
    }

    /// Whether this is a line of dots or stars that is too long for a row of `width` holes.
    pub(crate) fn is_border(&self, width: usize) -> bool {
        self.fields.len() > width + 1
            && self.symbols().all(|symbol| matches!(symbol, Symbol::Hole | Symbol::Mark))
    }

    /// Whether there is neither a digit nor a word in it.
    pub(crate) fn is_decoration(&self) -> bool {
        matches!(self.content, Content::Filler | Content::Rule)
    }

    pub(crate) fn is_csv(&self) -> bool {
        self.runs == 0 && self.text.contains([',', ';']) && !self.text.contains('[')
    }
}

fn analyse(text: &str) -> (Content, Vec<Field>, usize) {
    // JSON, which needs no fields.
    if text.starts_with("{\"") {
        return (Content::Words, Vec::new(), 0);
    }
    let mut bytes = simplified(text);
    cut_comment(&mut bytes);
    if text.contains('[') || text.contains(']') {
        blank_program_syntax(&mut bytes, text);
    }
    if is_rule(&bytes, text) {
        return (Content::Rule, Vec::new(), 0);
    }
    if is_date(&bytes) {
        return (Content::Words, Vec::new(), 0);
    }
    let is_dashes = bytes.iter().all(|byte| b" -|".contains(byte)) && bytes.contains(&b'-');
    unquote_whole_line(&mut bytes);
    let split = |bytes: &[u8]| characters(bytes).unwrap_or_else(|| (separated(bytes), 0));
    let (mut fields, mut runs) = split(&bytes);
    let is_side = |count: usize| count > 1 && sizes::side_within(count) == count;
    let are_cells = |fields: &[Field]| fields.iter().all(|field| field.symbol != Symbol::Other);
    let is_row = |fields: &[Field]| is_side(fields.len()) && are_cells(fields);
    let is_two_rows = || fields.len() % 2 == 0 && is_row(&fields[..fields.len() / 2]);
    if !is_row(&fields)
        && !is_two_rows()
        && let Some(inside) = with_plain_frame(&bytes).map(|plain| split(&plain))
        && is_row(&inside.0)
    {
        (fields, runs) = inside;
    }
    (if is_dashes { Content::Filler } else { classify(&fields, &bytes) }, fields, runs)
}

fn classify(fields: &[Field], line: &[u8]) -> Content {
    let is_plain = |field: &Field| matches!(field.symbol, Symbol::Number(_) | Symbol::Hole);
    if fields.len() >= 4 && fields.iter().all(is_plain) {
        return Content::Cells;
    }
    let (mut cells, mut others, mut letters, mut marks, mut faint, mut words) = (0, 0, 0, 0, 0, 0);
    for field in fields {
        let is_word = || field.length > 1 && line[field.start as usize].is_ascii_alphabetic();
        match field.symbol {
            Symbol::Blank => faint += 1,
            Symbol::Dash => (cells, faint) = (cells + 1, faint + 1),
            symbol if symbol.is_mark() => marks += 1,
            // Alone, `None` is an answer and not a hole.
            Symbol::Hole if fields.len() < 4 && is_word() => others += 1,
            Symbol::Hole | Symbol::Number(_) => cells += 1,
            Symbol::Letter(_) => letters += 1,
            _ => (others, words) = (others + 1, words + usize::from(is_word() && field.length > 3)),
        }
    }
    if faint == fields.len() || (faint + marks == fields.len() && fields.len() >= 4) {
        return Content::Filler;
    }
    *(if fields.len() >= SHORTEST_PUZZLE { &mut cells } else { &mut others }) += letters;
    // A row may have a label before it. "Sudoku 9 x 9" is no row.
    let marks_are_cells = fields.len() >= 4 && others <= usize::from(fields.len() > 4);
    *(if marks_are_cells { &mut cells } else { &mut others }) += marks;
    if words >= 3 || (others > 0 && (others >= cells || cells < 3)) {
        Content::Words
    } else {
        Content::Cells
    }
}
