//! Naming what makes no puzzle: pencil marks, rectangular boxes, and formulas.

use super::{Content, Context, Row, SHORTEST_PUZZLE, Symbol, sizes, variants};
use crate::support::error::Error;

pub(super) const PENCIL_MARKS: &str = "these are pencil marks (the candidates of each cell), which are not supported: save the clues alone, with 0 for a hole";
const FORMULA: &str =
    "these are DIMACS clauses, not a puzzle: `sp decode` reads the formulas that sp wrote";
/// The sides that puzzles with rectangular boxes commonly have.
const RECTANGULAR_SIDES: [usize; 8] = [6, 8, 10, 12, 14, 15, 18, 20];

fn rectangular(side: usize) -> Option<String> {
    let why = "which are not supported: boxes must be square, as in 4×4, 9×9 and 16×16 grids";
    let cause = || format!("a {side}×{side} grid has rectangular boxes, {why}");
    RECTANGULAR_SIDES.contains(&side).then(cause)
}

/// The error for rows that make no puzzle, unless there is a better cause to name.
pub(super) fn or(error: Error, rows: &[Row], context: &Context) -> Error {
    in_rows(rows).map_or(error, |(line, cause)| context.error_at(line, cause))
}

/// For rows that make no puzzle: the line and the cause, if they are an unsupported one.
pub(super) fn in_rows<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Option<(usize, String)> {
    let rows: Vec<&Row> = rows.into_iter().filter(|row| row.content != Content::Rule).collect();
    if let Some((line, cause)) = variants::in_rows(&rows) {
        return Some((line, cause.to_owned()));
    }
    let clauses = || rows.iter().filter(|row| !row.text.starts_with('c'));
    let is_formula = |first: &&&Row| {
        first.text.starts_with("p cnf") || (rows.len() > 2 && clauses().all(|row| is_clause(row)))
    };
    if let Some(first) = clauses().next().filter(is_formula) {
        return Some((first.line, FORMULA.to_owned()));
    }
    let marked: Vec<(usize, usize)> = rows
        .iter()
        .filter(|row| row.runs > 0 || row.fields.len() < SHORTEST_PUZZLE)
        .filter_map(|row| Some((row.line, open_cells(&row.text, &[4, 9])?)))
        .filter(|&(_, open)| open > 0)
        .collect();
    if marked.len() >= 2 && marked.iter().map(|(_, open)| open).sum::<usize>() >= 4 {
        return Some((marked[0].0, PENCIL_MARKS.to_owned()));
    }
    // A table may have a title and a header above its first puzzle.
    if let Some(found) = rows.iter().take(3).find_map(|row| Some((row.line, in_line(&row.text)?))) {
        return Some(found);
    }
    let is_size =
        |it: &&Row| it.fields.len() < RECTANGULAR_SIDES[0] && !it.stated_sizes().is_empty();
    let cells = rows.into_iter().filter(|row| row.content == Content::Cells);
    let cells: Vec<&Row> = cells.skip_while(is_size).collect();
    Some((cells.first()?.line, rectangular_rows(&cells)?))
}

fn is_clause(row: &Row) -> bool {
    let is_literal = |word: &str| word.parse::<i64>().is_ok_and(|literal| literal != 0);
    row.text.trim().strip_suffix(" 0").is_some_and(|rest| rest.split_whitespace().all(is_literal))
}

/// The same for a puzzle on one line, which may have other columns beside it.
pub(super) fn in_line(text: &str) -> Option<String> {
    if open_cells(text, &[81]).is_some_and(|open| open >= 4) {
        return Some(PENCIL_MARKS.to_owned());
    }
    let words = || text.as_bytes().split(|c| b" \t,;\"[]".contains(c)).filter(|it| !it.is_empty());
    let in_word = |word: &[u8]| match word.len() {
        // Nine places for each cell.
        729 => Some(PENCIL_MARKS.to_owned()),
        _ => rectangular_cells(word.iter().map(|&byte| Symbol::of_character(byte))),
    };
    // 36, 64, 100 and 144 numbers are also the row of a supported grid, which has larger ones.
    let has_clues = words().filter(|word| matches!(word[0], b'1'..=b'9')).count() > 6;
    let in_words = || rectangular_cells(words().map(Symbol::of_word)).filter(|_| has_clues);
    words().find_map(in_word).or_else(in_words)
}

fn rectangular_cells(symbols: impl Iterator<Item = Symbol> + Clone) -> Option<String> {
    let count = symbols.clone().count();
    let side = count.isqrt();
    let fits = side * side == count && largest(symbols)? <= side;
    rectangular(side).filter(|_| fits)
}

fn rectangular_rows(rows: &[&Row]) -> Option<String> {
    let rows = &rows[..rows.len().min(rows[0].fields.len())];
    let side = rows.iter().map(|row| row.used_width()).max()?;
    let largest = largest(rows.iter().flat_map(|row| row.symbols()))?;
    // These widths are also those of a supported grid with a spare column, or beside another.
    let smaller_side = match side {
        8 => 4,
        10 | 18 => 9,
        _ => 0,
    };
    let fits = rows.len() >= side
        && rows.iter().all(|row| row.fields.len() >= side)
        && (smaller_side + 1..=side).contains(&largest);
    rectangular(side).filter(|_| fits)
}

/// The largest digit, where A is 10, unless something is no cell.
fn largest(mut symbols: impl Iterator<Item = Symbol>) -> Option<usize> {
    symbols.try_fold(0, |largest, symbol| match symbol {
        Symbol::Other => None,
        Symbol::Number(number) => Some(largest.max(number as usize)),
        Symbol::Letter(letter) if !symbol.is_mark() => Some(largest.max(usize::from(letter) + 10)),
        _ => Some(largest),
    })
}

/// If a line is one of `counts` lists of rising digits, how many of them have several.
fn open_cells(text: &str, counts: &[usize]) -> Option<usize> {
    let is_cell = |word: &&str| word.contains(|c: char| c.is_ascii_digit()) || *word == ".";
    let cells: Vec<&str> =
        text.split([' ', '\t', ',', ';', '|']).filter(is_cell).take(sizes::MOST_FIELDS).collect();
    let side = if cells.len() == 4 { b'4' } else { b'9' };
    let mut open = 0;
    for cell in counts.contains(&cells.len()).then_some(cells)? {
        let digits: Vec<u8> = cell.bytes().filter(u8::is_ascii_digit).collect();
        let is_decimal = cell.contains('.') && cell.parse::<f64>().is_ok();
        if is_decimal
            || !digits.is_sorted_by(|a, b| *a > b'0' && a < b)
            || digits.last() > Some(&side)
        {
            return None;
        }
        open += usize::from(digits.len() > 1);
    }
    Some(open)
}
