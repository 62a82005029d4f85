//! Where the cells are in a set of rows: past any index column, and in one grid or two.

use crate::format::read::{Content, Field, Row, Symbol, sizes};
use crate::puzzle::Shape;

/// The most empty columns between two grids that stand side by side.
const WIDEST_GAP: usize = 3;
const WIDEST_MARGIN: usize = 20;

#[derive(Clone, Debug)]
pub(crate) struct Placement<'a> {
    pub(crate) shape: Shape,
    pub(crate) rows: Vec<&'a Row>,
    /// The first field of each grid in a row.
    starts: Vec<usize>,
    pub(crate) has_index: bool,
}

impl<'a> Placement<'a> {
    /// The puzzle that exactly these rows make, if they make one.
    pub(crate) fn fit(rows: &[&'a Row]) -> Option<Self> {
        let count = rows.len();
        let narrowest = rows.iter().map(|row| row.fields.len()).min()?;
        let used = rows.iter().map(|row| row.used_width()).max()?;
        let is_blank =
            |column: usize| rows.iter().all(|row| row.fields[column].symbol == Symbol::Blank);
        let margin =
            (0..narrowest).take_while(|&column| is_blank(column)).take(WIDEST_MARGIN).count();
        let mut placements = Vec::new();
        for (stacked, beside) in [(1, 1), (2, 1), (1, 2)] {
            let Some(shape) = sizes::with_side(count / stacked, stacked * beside) else { continue };
            let side = shape.side();
            for start in (0..=margin + 1).filter(|_| side * stacked == count) {
                for gap in 0..=WIDEST_GAP * (beside - 1) {
                    let end = start + beside * side + gap;
                    let has_index = start > margin;
                    if (used..=narrowest).contains(&end)
                        && (start + side..start + side + gap).all(is_blank)
                        && (!has_index || is_index(rows, margin, side))
                    {
                        let starts = (0..beside).map(|grid| start + grid * (side + gap)).collect();
                        placements.push((
                            narrowest - end + start - usize::from(has_index) + usize::from(gap > 1),
                            Self { shape, rows: rows.to_vec(), starts, has_index },
                        ));
                    }
                }
            }
        }
        // Where a blank can be a hole, only one spare column can be put down to a separator.
        placements.retain(|(spare, placement)| *spare <= 1 || !placement.has_blank_cells());
        let rank = |(spare, it): &(usize, Self)| {
            (!it.is_square(), it.has_blank_cells(), !it.has_index, *spare)
        };
        placements.into_iter().min_by_key(rank).map(|(_, placement)| placement)
    }

    /// The stretches of rows that hold the cells, in the cells' order.
    pub(crate) fn parts(&self) -> Vec<(&'a Row, &'a [Field])> {
        let side = self.shape.side();
        let grid = |&start: &usize| {
            self.rows.iter().map(move |&row| (row, &row.fields[start..start + side]))
        };
        self.starts.iter().flat_map(grid).collect()
    }

    pub(crate) fn is_square(&self) -> bool {
        sizes::is_square(self.shape.side())
    }

    pub(crate) fn is_side_by_side(&self) -> bool {
        self.starts.len() == 2
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> + use<'a> {
        self.parts().into_iter().flat_map(|(_, fields)| fields.iter().map(|field| field.symbol))
    }

    /// The columns, from 1, where two grids side by side begin, if empty cells leave room for doubt.
    pub(crate) fn doubtful_starts(&self) -> Option<(usize, usize)> {
        let &[first, second] = self.starts.as_slice() else { return None };
        let has_spare_columns = self.rows[0].fields.len() > 2 * self.shape.side();
        (has_spare_columns && self.has_blank_cells()).then_some((first + 1, second + 1))
    }

    fn has_blank_cells(&self) -> bool {
        self.symbols().any(|symbol| symbol == Symbol::Blank)
    }

    /// Whether the rows with digits write holes in a way that a filler row could share.
    pub(crate) fn has_faint_holes(&self) -> bool {
        let mut data = self.parts().into_iter().filter(|(row, _)| row.content == Content::Cells);
        data.any(|(_, fields)| fields.iter().any(|field| field.symbol.is_faint()))
    }
}

/// Whether a column numbers or names the rows.
fn is_index(rows: &[&Row], column: usize, side: usize) -> bool {
    let labels = || rows.iter().map(|row| row.fields[column].symbol);
    side > 1
        && (is_run(&labels().collect::<Vec<_>>(), side)
            || labels().all(|label| label == Symbol::Other))
}

/// Whether labels count up from 0, 1 or A, perhaps starting again after `period`.
pub(crate) fn is_run(labels: &[Symbol], period: usize) -> bool {
    let Some(first @ 0..=1) = labels.first().and_then(|label| label.ordinal()) else {
        return false;
    };
    let counts =
        |period: usize| (0..).zip(labels).all(|(at, it)| it.ordinal() == Some(first + at % period));
    counts(period) || counts(usize::MAX)
}
