//! Sudokus that are well formed but not supported: pencil marks, and rectangular boxes.

use super::{Content, Row, Symbol};

pub(super) const PENCIL_MARKS: &str = "these are pencil marks (the candidates of each cell), which are not supported: save the clues alone, with 0 for a hole";
/// The sides that puzzles with rectangular boxes commonly have.
const RECTANGULAR_SIDES: [usize; 8] = [6, 8, 10, 12, 14, 15, 18, 20];

pub(super) fn rectangular(side: usize) -> Option<String> {
    RECTANGULAR_SIDES.contains(&side).then(|| {
        format!(
            "a {side}×{side} grid has rectangular boxes, which are not supported: boxes must be square, as in 4×4, 9×9 and 16×16 grids"
        )
    })
}

/// For rows that make no puzzle: the line and the cause, if they are an unsupported one.
pub(super) fn in_rows<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Option<(usize, String)> {
    let rows: Vec<&Row> = rows.into_iter().collect();
    let marked: Vec<(usize, usize)> = rows
        .iter()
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
    let mut cells = rows.into_iter().filter(|row| row.content == Content::Cells).peekable();
    while cells.next_if(|row| row.is_size_line()).is_some() {}
    let cells: Vec<&Row> = cells.collect();
    let first = cells.first()?;
    rectangular_rows(&cells).map(|cause| (first.line, cause))
}

/// The same for a puzzle on one line, which may have other columns beside it.
pub(super) fn in_line(text: &str) -> Option<String> {
    if open_cells(text, &[81]).is_some_and(|open| open >= 4) {
        return Some(PENCIL_MARKS.to_owned());
    }
    let words: Vec<&str> = text.split(|c: char| " \t,;\"[]".contains(c)).collect();
    let words = || words.iter().filter(|word| !word.is_empty()).map(|word| word.as_bytes());
    let in_word = |word: &[u8]| match word.len() {
        // HoDoKu's library format, with + before each digit that the player placed.
        82..=162 if word.iter().filter(|&&byte| byte != b'+').count() == 81 => {
            Some(PENCIL_MARKS.to_owned())
        }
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
    let cells: Vec<&str> = text.split([' ', '\t', ',', ';', '|']).filter(is_cell).collect();
    let side = if cells.len() == 4 { b'4' } else { b'9' };
    let mut open = 0;
    for cell in counts.contains(&cells.len()).then_some(cells)? {
        let digits: Vec<u8> = cell.bytes().filter(u8::is_ascii_digit).collect();
        if !digits.is_sorted_by(|a, b| *a > b'0' && a < b) || digits.last() > Some(&side) {
            return None;
        }
        open += usize::from(digits.len() > 1);
    }
    Some(open)
}
