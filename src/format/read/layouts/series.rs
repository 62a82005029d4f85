//! A collection of grids that take several lines each.
//!
//! The rows are counted out, so that a grid is known with its last row. The first grids show what
//! comes between rows, bands and grids, and a later grid that differs has lost or gained a row.

use super::{Layout, Recognised, grid};
use crate::format::read::{
    Content, Context, Input, Remedies, Row, Symbol, sizes, titles, unsupported,
};
use crate::puzzle::Puzzle;
use crate::support::error::Result;
use crate::support::text::counted;

/// What lies before a row of a grid, from the weakest division to the strongest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Gap {
    has_words: bool,
    empty_lines: usize,
    has_rule: bool,
}

impl Gap {
    const RULE: Self = Self { has_words: false, empty_lines: 0, has_rule: true };
}

/// What the rows of the grids look like.
#[derive(Clone, Copy)]
struct Pattern {
    width: usize,
    side: usize,
    /// How the grids write a hole, if a row of only those could also be decoration.
    faint_hole: Option<Symbol>,
}

impl Pattern {
    /// Whether a row belongs to a grid. If not, it widens the gap before the next one.
    fn accepts(self, row: &Row, gap: &mut Gap) -> bool {
        gap.empty_lines += row.after_empty;
        let is_row = match row.content {
            Content::Cells if row.is_border(self.width) => false,
            Content::Cells => row.fields.len() > 2 && !row.is_too_short_for(self.side),
            Content::Filler => {
                row.fields.len() == self.width
                    && row.symbols().all(|it| Some(it) == self.faint_hole)
            }
            Content::Words => grid::is_spoiled_row(row, self.side),
            Content::Rule => false,
        };
        if !is_row {
            *(if self.is_title(row) { &mut gap.has_words } else { &mut gap.has_rule }) = true;
        }
        is_row
    }

    fn is_title(self, row: &Row) -> bool {
        matches!(row.content, Content::Cells | Content::Words) && !row.is_border(self.width)
    }
}

struct Series {
    pattern: Pattern,
    /// Whether each puzzle is two grids, one under the other.
    are_pairs_stacked: bool,
    between_rows: Gap,
    between_bands: Gap,
    band_height: usize,
    /// Whether more lies between two puzzles than between two rows.
    is_divided: bool,
    count: usize,
}

pub(crate) fn recognise(input: &mut Input<'_>, context: &mut Context) -> Result<Recognised> {
    // Headings say where each puzzle ends.
    if input.is_under_heading {
        return Ok(None);
    }
    let Some(pattern) = find_pattern(input, context)? else { return Ok(None) };
    let (side, expected) = (pattern.side, context.expected);
    let (mut places, mut gaps) = (Vec::new(), Vec::new());
    let (mut index, mut gap) = (0, Gap::default());
    // Two grids are a pair unless the user says otherwise, so it takes a third.
    while places.len() < 3 * side {
        if expected.is_single() && places.len() == 2 * side && gaps[side] > gaps[1] {
            break;
        }
        let Some(row) = input.peek(index)? else { return Ok(None) };
        if pattern.accepts(row, &mut gap) {
            places.push(index);
            gaps.push(std::mem::take(&mut gap));
        }
        index += 1;
    }
    let rows: Vec<&Row> = places.iter().map(|&place| input.seen(place)).collect();
    let between_rows = gaps[1..side].iter().copied().min().unwrap_or_default();
    let is_band = |&row: &usize| side % row == 0 && gaps[row] > between_rows;
    let band_height = match expected.boxes_of(side) {
        None if sizes::is_square(side) => side.isqrt(),
        stated => (2..side).find(is_band).or(stated.map(|boxes| boxes.height)).unwrap_or(2),
    };
    let between_bands = Gap { has_words: false, ..gaps[band_height] }.max(between_rows);
    let is_divided = gaps[side - 1..].iter().enumerate().any(|(offset, &gap)| {
        // A division one row early or late is one too: the grid before it is at fault.
        gap > between_rows && (offset % side <= 2 || gap > between_bands.max(Gap::RULE))
    });
    let is_plain = |row: &&Row| row.content == Content::Cells;
    // Above a row without holes, one like a header may be part of a solution.
    let starts_with_header = grid::is_header(rows[0]) && !rows[1].symbols().all(Symbol::is_clue);
    let may_be_undivided = (expected.is_single() || !rows[0].is_csv())
        && rows.iter().all(is_plain)
        && !starts_with_header;
    if !(is_divided || may_be_undivided) || unsupported::in_rows(input.all_seen(index)).is_some() {
        return Ok(None);
    }
    let is_beside = pattern.width >= 2 * side;
    let is_divided_in_pairs = gaps[side] <= between_rows
        && gaps.get(2 * side).is_some_and(|&gap| gap > between_rows)
        && !expected.is_single();
    let are_pairs_stacked = !is_beside && (expected.is_pair() || is_divided_in_pairs);
    let Remedies { single, pair, .. } = context.remedies;
    if expected.grids.is_none() && !is_beside {
        context.note(&if are_pairs_stacked {
            format!("this is read as a collection of pairs; if each grid is a puzzle, {single}")
        } else {
            format!("this is read as a collection of single grids; if every two are a pair, {pair}")
        });
    }
    let series = Series {
        pattern,
        are_pairs_stacked,
        between_rows,
        between_bands,
        band_height,
        is_divided,
        count: 0,
    };
    Ok(Some(Box::new(series)))
}

/// Takes the pattern from the first two rows of cells that are equally wide.
fn find_pattern(input: &mut Input<'_>, context: &Context) -> Result<Option<Pattern>> {
    let (mut width, mut faint_hole) = (0, None);
    let found = input.position(0, |row| {
        if row.content != Content::Cells || row.fields.len() < 4 || row.is_border(0) {
            return false;
        }
        faint_hole =
            faint_hole.or(row.symbols().take(row.fields.len() - 1).find(|it| it.is_faint()));
        std::mem::replace(&mut width, row.fields.len()) == width
    })?;
    // No collection has fewer rows than this, so looking at their digits delays no answer.
    let (mut count, enough) =
        (0, sizes::square_side_for(width).map_or(width - width % 2, |side| 2 * side));
    let mut seen = 0;
    if found.is_none() || width > 2 * sizes::MAX_SIDE + 1 {
        return Ok(None);
    }
    input.position(0, |row| {
        (seen, count) = (seen + 1, count + usize::from(row.fields.len() == width));
        count == enough
    })?;
    let rows: Vec<&Row> = input.all_seen(seen).filter(|it| it.content == Content::Cells).collect();
    Ok(grid::side_of(&rows, width, context).map(|side| Pattern { width, side, faint_hole }))
}

impl Layout for Series {
    fn next(&mut self, input: &mut Input<'_>, context: &mut Context) -> Result<Option<Puzzle>> {
        let side = self.pattern.side;
        let height = if self.are_pairs_stacked { 2 * side } else { side };
        let (mut rows, mut gap) = (Vec::<Row>::with_capacity(height), Gap::default());
        while rows.len() < height
            && let Some(row) = input.next_row()?
        {
            if !self.pattern.accepts(&row, &mut gap) {
                if self.pattern.is_title(&row) {
                    titles::skip(&row, context)?;
                }
                continue;
            }
            let gap = std::mem::take(&mut gap);
            if rows.is_empty() && self.count > 0 && self.is_divided && gap <= self.between_rows {
                let message = format!(
                    "the grid before this row has its {side} rows already: remove the extra row, or put an empty line between the grids"
                );
                return Err(context.error(&row, 0, message));
            }
            if gap > self.widest_gap_before(rows.len()) && rows.len() % side != 0 {
                break;
            }
            rows.push(row);
        }
        let Some(last) = rows.last() else { return Ok(None) };
        if rows.len() < height {
            let what = if self.are_pairs_stacked { "pair" } else { "grid" };
            let message = format!(
                "this {what} ends after {}, but needs {height}: add the missing rows, or remove the stray ones",
                counted(rows.len(), "row")
            );
            return Err(context.error(last, 0, message));
        }
        self.count += 1;
        let puzzle = grid::read_exactly(&rows, context)?;
        context.confirm(puzzle, rows[0].line).map(Some)
    }

    fn passes_over_solutions(&self) -> bool {
        true
    }
}

impl Series {
    fn widest_gap_before(&self, row: usize) -> Gap {
        let is_band = row.is_multiple_of(self.band_height);
        if is_band { Gap { has_rule: true, ..self.between_bands } } else { self.between_rows }
    }
}
