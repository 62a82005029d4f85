//! The formats that are only digits and separators: csv, plain and line.

use crate::puzzle::Puzzle;

fn push_line(text: &mut String, cells: &[u16], separator: char) {
    for &digit in cells {
        text.push_str(itoa::Buffer::new().format(digit));
        text.push(separator);
    }
    text.pop();
    text.push('\n');
}

pub(super) fn rows(puzzle: &Puzzle, separator: char) -> String {
    let mut text = String::new();
    puzzle.rows().for_each(|row| push_line(&mut text, row, separator));
    text
}

/// A character a cell from 4×4 to 9×9, as collections have it; otherwise numbers and commas.
pub(super) fn line(puzzle: &Puzzle) -> String {
    if (4..=9).contains(&puzzle.shape().side()) {
        // As bytes, which the compiler converts many at a time.
        let symbol = |&digit: &u16| if digit == 0 { b'.' } else { b'0' + digit as u8 };
        let bytes = puzzle.cells.iter().map(symbol).chain([b'\n']).collect();
        return String::from_utf8(bytes).expect("digits and dots are ASCII");
    }
    let mut text = String::new();
    push_line(&mut text, &puzzle.cells, ',');
    text
}
