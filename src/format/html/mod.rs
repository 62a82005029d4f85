//! Sheets to print, as one HTML page that needs no other file.
//!
//! The page is written a puzzle at a time. HTML lets its last end tags be left out, so it is whole
//! after each puzzle, even if the run ends there.

use askama::Template;

use super::Look;
use super::svg::Picture;
use crate::puzzle::{Puzzle, Shape};

/// One HTML page to print: the puzzles, numbered and several to a sheet where they fit, and then
/// the solutions on sheets of their own. `solutions` is in the order of `puzzles`, or empty.
///
/// ```
/// use sudoku_pair::{Engine, GenerateOptions, Shape, sheets};
///
/// let made = Engine::new().generate(Shape::pair(3)?, &GenerateOptions::default())?.unwrap();
/// let page = sheets(&[made.puzzle], &[made.solution]);
/// assert!(page.contains("Puzzle 1, grid 2") && page.contains("Solution 1, grid 2"));
/// # Ok::<(), sudoku_pair::Error>(())
/// ```
#[must_use]
pub fn sheets(puzzles: &[Puzzle], solutions: &[Puzzle]) -> String {
    let mut sheets = Sheets::default();
    let mut page = sheets.start();
    for (index, puzzle) in puzzles.iter().enumerate() {
        page += &sheets.entry(Part::Puzzle, index, puzzle, &Look::default());
    }
    for (index, solution) in solutions.iter().enumerate() {
        let clues = puzzles.get(index).filter(|puzzle| puzzle.shape() == solution.shape());
        page += &sheets.entry(Part::Solution, index, solution, &Look { clues, ..Look::default() });
    }
    page
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Puzzle,
    Solution,
    /// A puzzle that has no solution, in the place of one.
    #[cfg(feature = "cli")]
    Unsolvable,
}

impl Part {
    /// Grids that have more digits than their clues are a solution.
    pub(crate) fn of(grids: &Puzzle, look: &Look<'_>) -> Self {
        let is_filled_in = look.clues.is_some_and(|clues| clues.clue_count() < grids.clue_count());
        if is_filled_in { Self::Solution } else { Self::Puzzle }
    }
}

/// In millimetres: the room for grids under a sheet's heading, and a grid's margins or caption.
const WIDTH: usize = 180;
const HEIGHT: usize = 220;
const GAP: usize = 6;
/// So many of the widest characters fit on a line of the title.
const TITLE_LINE: usize = 33;

/// How the grids of one size fill a sheet.
struct Layout {
    across: usize,
    /// The width of a grid, in millimetres.
    width: usize,
}

impl Layout {
    /// Puzzles leave room to write in. Solutions need only be legible.
    fn usual_grids(side: usize, is_puzzle: bool) -> usize {
        match (side, is_puzzle) {
            (..=4, _) | (..=9, false) => 20,
            (..=9, true) => 6,
            (..=16, true) => 2,
            (..=25, false) => 4,
            _ => 1,
        }
    }

    /// The widest for so many grids. Those of a pair are side by side, or alone in their rows.
    fn of(grids: usize, shape: Shape, height: usize) -> Self {
        let layouts = (1..=grids).filter(|across| *across == 1 || across % shape.grids() == 0);
        let room = |across: usize| (WIDTH / across).min(height / grids.div_ceil(across));
        let across = layouts.rev().max_by_key(|&across| room(across)).unwrap_or(1);
        Self { across, width: room(across) - GAP }
    }
}

/// Keeps track of the room on the current sheet.
#[derive(Debug, Default)]
pub(crate) struct Sheets {
    /// Said of every puzzle, such as its grade.
    pub(crate) remark: Option<String>,
    /// Said of the next puzzle or solution, in its caption.
    pub(crate) note: Option<String>,
    /// The user's heading for every sheet.
    pub(crate) title: Option<String>,
    pub(crate) puzzles_per_sheet: Option<usize>,
    is_started: bool,
    /// The sheets so far.
    count: usize,
    /// The shape on the current sheet, and whether it has puzzles rather than solutions.
    current: Option<(Shape, bool)>,
    /// The grids that still fit on it.
    room: usize,
}

#[derive(Template)]
#[template(
    ext = "html",
    source = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{{ title }}</title>
<style>
{{ style|safe }}</style>
</head>
<body>
"#
)]
struct Start<'a> {
    title: &'a str,
    style: &'static str,
}

/// Grids that stay side by side. White space between sections would take room in a row of them.
#[derive(Template)]
#[template(
    ext = "html",
    source = r#"
{%- if let Some(heading) = heading -%}
<header><div><span>{{ heading.subject }}</span><span>Page {{ heading.page }}</span></div>
<h1>{{ heading.title }}</h1>{% if let Some(rule) = heading.rule %}<p>{{ rule }}</p>{% endif %}</header>
{% endif -%}
<section>
{%- for (caption, picture) in grids %}
<figure style="width: {{ width }}mm"><figcaption>{{ caption }}
{%- if let (true, Some(note)) = (loop.first, note) %}<i> ({{ note }})</i>{% endif %}</figcaption>
{{ picture|safe }}</figure>
{%- endfor %}
</section>"#
)]
struct Section<'a> {
    /// For the first section of a sheet.
    heading: Option<Heading>,
    width: usize,
    /// Captions and SVG pictures.
    grids: &'a [(String, String)],
    note: Option<&'a str>,
}

struct Heading {
    title: String,
    /// What the sheet holds, unless the title says that.
    subject: String,
    page: usize,
    rule: Option<String>,
}

impl Sheets {
    /// What comes before the first sheet, unless it has been given out already.
    fn start(&mut self) -> String {
        if std::mem::replace(&mut self.is_started, true) {
            return String::new();
        }
        Start {
            title: self.title.as_deref().unwrap_or("Sudoku"),
            style: include_str!("sheets.css"),
        }
        .to_string()
    }

    /// The next piece of the page. `index` counts the puzzles from 0.
    pub(crate) fn entry(
        &mut self,
        part: Part,
        index: usize,
        grids: &Puzzle,
        look: &Look<'_>,
    ) -> String {
        let (shape, is_puzzle) = (grids.shape(), part == Part::Puzzle);
        let chosen = self.puzzles_per_sheet.filter(|_| is_puzzle).map(|it| it * shape.grids());
        let per_sheet = chosen.unwrap_or_else(|| Layout::usual_grids(shape.side(), is_puzzle));
        let may_wrap = self.title.as_ref().is_some_and(|it| it.chars().count() > TITLE_LINE);
        let layout = Layout::of(per_sheet, shape, HEIGHT - GAP * usize::from(may_wrap));
        let name = match part {
            Part::Puzzle => "Puzzle",
            Part::Solution => "Solution",
            #[cfg(feature = "cli")]
            Part::Unsolvable => "No solution to",
        };
        let caption = |grid: usize| {
            let grid = if shape.is_pair() { format!(", grid {}", grid + 1) } else { String::new() };
            format!("{name} {}{grid}", index + 1)
        };
        let figures: Vec<_> =
            (0..shape.grids()).map(|grid| (caption(grid), picture(grids, look, grid))).collect();
        let mut text = self.start();
        for grids in figures.chunks(layout.across) {
            let is_new = self.current.replace((shape, is_puzzle)) != Some((shape, is_puzzle));
            let heading = (is_new || self.room == 0).then(|| {
                (self.room, self.count) = (per_sheet, self.count + 1);
                let mut subject = self.subject(shape, is_puzzle);
                let title = self.title.clone().unwrap_or_else(|| std::mem::take(&mut subject));
                let rule = is_puzzle.then(|| rule(shape, look));
                Heading { title, subject, page: self.count, rule }
            });
            self.room -= grids.len();
            let note = self.note.as_deref();
            text += &Section { heading, width: layout.width, grids, note }.to_string();
        }
        text
    }

    fn subject(&self, shape: Shape, is_puzzle: bool) -> String {
        let side = shape.side();
        let diagonal = if shape.is_diagonal() { "diagonal " } else { "" };
        let pairs = if shape.is_pair() { " pairs" } else { "" };
        let remark = self.remark.as_ref().map_or_else(String::new, |remark| format!(", {remark}"));
        let solutions = if is_puzzle { "" } else { ": solutions" };
        format!("{side}×{side} {diagonal}sudoku{pairs}{remark}{solutions}")
    }
}

fn rule(shape: Shape, look: &Look<'_>) -> String {
    let side = shape.side();
    let houses = if shape.is_diagonal() {
        "row, column, box and shaded diagonal"
    } else {
        "row, column and box"
    };
    let (noun, last) = match look.letter(side as u16) {
        Some('A') => ("symbol", "9 and A".to_owned()),
        Some(letter) => ("symbol", format!("9 and A to {letter}")),
        None => ("number", side.to_string()),
    };
    let once = format!("every {houses} holds each {noun} from 1 to {last} once");
    if shape.is_pair() {
        format!(
            "Fill both grids so that {once}, and the two grids never have the same {noun} in the same place."
        )
    } else {
        format!("Fill the grid so that {once}.")
    }
}

/// One grid alone, since a large pair does not fit side by side.
fn picture(grids: &Puzzle, look: &Look<'_>, grid: usize) -> String {
    let shape = grids.shape().one_grid();
    let cells = grid * shape.area()..(grid + 1) * shape.area();
    let part = |puzzle: &Puzzle| Puzzle::from_parts(shape, puzzle.cells[cells.clone()].to_vec());
    let clues = look.clues.map(part);
    let marked = look.marked.iter().filter(|cell| cells.contains(cell));
    let marked: Vec<usize> = marked.map(|cell| cell - cells.start).collect();
    let look = Look { clues: clues.as_ref(), marked: &marked, ..*look };
    Picture { puzzle: &part(grids), look: &look, is_inline: true }.to_string()
}
