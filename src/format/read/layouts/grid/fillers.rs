//! Which rows of only separators are rows of holes, and which are decoration.

use super::columns::Placement;
use super::is_header;
use crate::format::read::{Content, Context, Row, sizes};
use crate::support::error::Result;

/// The most literal reading that makes a puzzle, with square boxes if there is one.
pub(super) fn best_placement<'a>(
    choices: &[Vec<&'a Row>],
    context: &Context,
) -> Result<Option<Placement<'a>>> {
    let square = best_of_kind(choices, true, context)?;
    let is_allowed = |it: &Placement<'_>| context.expected.allows(it.shape);
    let Some(square) = square else { return best_of_kind(choices, false, context) };
    if is_allowed(&square) && !is_header(square.rows[0]) {
        return Ok(Some(square));
    }
    // With its header and its index, an 8×8 grid has the form of a 9×9 grid whose clues clash.
    let is_better = |it: &Placement<'_>| is_allowed(it) && (it.has_index || !is_allowed(&square));
    Ok(best_of_kind(choices, false, context)?.filter(is_better).or(Some(square)))
}

fn best_of_kind<'a>(
    choices: &[Vec<&'a Row>],
    is_square: bool,
    context: &Context,
) -> Result<Option<Placement<'a>>> {
    let is_of_kind = |it: &Placement<'_>| it.is_square() == is_square;
    let fit = |rows: &[&'a Row]| Placement::fit(rows).filter(is_of_kind);
    let without_fillers = |rows: &Vec<&'a Row>| {
        let cells = rows.iter().copied().filter(|row| row.content == Content::Cells);
        fit(&cells.collect::<Vec<_>>())
    };
    let is_sure = |it: &Placement<'_>| it.shape.side() > 1 && !it.has_faint_holes();
    let mut plain = fit(&choices[0])
        .into_iter()
        .chain(choices.iter().filter_map(without_fillers).filter(is_sure))
        .chain(choices[1..].iter().filter_map(|rows| fit(rows)))
        .peekable();
    let first = plain.peek().cloned();
    if let Some(placement) = plain.find(|placement| context.expected.allows(placement.shape)) {
        return Ok(Some(placement));
    }
    let mut trimmed: Vec<Placement<'a>> =
        choices.iter().flat_map(|rows| trimmings(rows, is_square)).filter(is_of_kind).collect();
    trimmed.sort_by_key(|it| (!context.expected.allows(it.shape), it.shape.grids()));
    let Some(best) =
        trimmed.first().filter(|best| first.is_none() || context.expected.allows(best.shape))
    else {
        return Ok(first.or_else(|| choices.iter().find_map(without_fillers)));
    };
    if trimmed.iter().any(|other| other.shape == best.shape && !other.symbols().eq(best.symbols()))
    {
        let row =
            choices[0].iter().find(|row| row.content == Content::Filler).unwrap_or(&best.rows[0]);
        let message = "there are more empty rows than the grid has room for, so it is unclear which belong to it: remove the others, or write holes as 0";
        return Err(context.error(row, 0, message));
    }
    Ok(Some(best.clone()))
}

/// Every puzzle that is left by dropping filler rows before, between and after the grids.
fn trimmings<'a>(rows: &[&'a Row], is_square: bool) -> Vec<Placement<'a>> {
    /// Enough to find a reading and a rival to it, however many fillers there are.
    const MOST_DROPPED: usize = 3;
    let fillers =
        |rows: &[&Row]| rows.iter().take_while(|row| row.content == Content::Filler).count();
    let widest = rows.iter().map(|row| row.fields.len()).max().unwrap_or(0);
    let mut placements = Vec::new();
    let used = rows.iter().map(|row| row.used_width()).max().unwrap_or(0);
    let sides =
        if is_square { [widest, widest / 2].map(sizes::side_within) } else { [widest, used] };
    for side in sides {
        let leading = fillers(rows);
        for start in
            (0..=leading).filter(|&start| start <= MOST_DROPPED || leading - start <= MOST_DROPPED)
        {
            let Some((first, rest)) = rows[start..].split_at_checked(side) else { continue };
            if fillers(rest) == rest.len() {
                placements.extend(Placement::fit(first));
            }
            for gap in 0..=fillers(rest).min(MOST_DROPPED) {
                if let Some((second, after)) = rest[gap..].split_at_checked(side)
                    && fillers(after) == after.len()
                {
                    placements.extend(Placement::fit(&[first, second].concat()));
                }
            }
        }
    }
    placements
}
