//! Splitting a line into fields, whatever separates them.

use super::symbol::{Symbol, is_missing_value};
use crate::format::read::sizes::{MOST_FIELDS, USUAL_SIDE};

/// The longest number that could be a cell; a longer run is a character a cell.
const LONGEST_NUMBER: usize = 3;
/// Twice what `NumPy` writes.
const LONGEST_DECIMAL: usize = 50;
/// From this length, a run of cells may have any comment after it.
pub(crate) const SHORTEST_PUZZLE: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub(crate) symbol: Symbol,
    /// Where it is in the line, in characters from 0.
    pub(crate) start: u32,
    pub(crate) length: u32,
}

/// The pieces between separators outside quotes, without their quotes and spaces.
pub(crate) fn pieces<'a>(
    line: &'a [u8],
    separators: &'a [u8],
) -> impl Iterator<Item = (usize, &'a [u8])> {
    let (mut quoted, mut next) = (false, 0);
    let is_separator = move |byte: &u8| {
        quoted ^= *byte == b'"';
        !quoted && separators.contains(byte)
    };
    line.split(is_separator).map(move |piece| {
        let start = next;
        next = start + piece.len() + 1;
        let matters = |byte: &u8| !b" \t\"".contains(byte);
        match (piece.iter().position(matters), piece.iter().rposition(matters)) {
            (Some(first), Some(last)) => (start + first, &piece[first..=last]),
            _ => (start, &piece[..0]),
        }
    })
}

const ANY_SEPARATOR: &[u8] = b" \t|,;";

/// Whether a word is written like 3.0, -1.00 or NumPy's 1.200e+01.
fn is_decimal(word: &[u8]) -> bool {
    let has_zeros = || word.split(|&it| it == b'.').nth(1).is_some_and(|it| it.starts_with(b"0"));
    word.len() <= LONGEST_DECIMAL
        && (word.windows(2).any(|pair| pair == b"e+") || has_zeros())
        && Symbol::of_word(word) != Symbol::Other
}

/// The fields of a line with a character a cell, and the number of its runs.
pub(crate) fn characters(line: &[u8]) -> Option<(Vec<Field>, usize)> {
    let mut words = pieces(line, ANY_SEPARATOR).filter(|(_, word)| !word.is_empty());
    let first = words.next().filter(|(_, word)| word.len() > 1)?;
    let length = first.1.len();
    let is_run = |word: &[u8]| {
        if word.iter().fold(true, |plain, byte| plain & matches!(byte, b'0'..=b'9' | b'.')) {
            return word.len() == length;
        }
        let strange = word.iter().filter(|&&it| Symbol::of_character(it) == Symbol::Other).count();
        word.len() == length && 2 * strange < length && !is_missing_value(word)
    };
    if !is_run(first.1) {
        return None;
    }
    let mut runs = vec![first];
    if length >= SHORTEST_PUZZLE {
        let is_comment = |word: &[u8]| word.iter().all(u8::is_ascii_lowercase);
        runs.extend(words.next().filter(|(_, word)| is_run(word) && !is_comment(word)));
    } else {
        runs.extend(words.take(2 * length));
        let whole_rows = length > LONGEST_NUMBER && runs.len() <= 2;
        // As in 530 070 000. Four runs of two would be four numbers.
        let by_box =
            length <= 5 && (runs.len() == length || (runs.len() == 2 * length && length > 2));
        // Boxes that are one wider than tall, but no title such as 2024 2025 2026.
        let has_repeats =
            || (b'1'..=b'9').any(|digit| line.iter().filter(|&&it| it == digit).nth(1).is_some());
        let by_box =
            by_box || ((3..=5).contains(&length) && runs.len() + 1 == length && !has_repeats());
        // A 9×9 grid on one line, with spaces between its rows.
        let by_row =
            length == 9 && runs.len() == 9 && runs.iter().any(|(_, word)| *word != first.1);
        // Numbers of equal length among empty cells, as in ,,10,,12,,
        let has_empty_cells =
            line.iter().filter(|byte| b",;\t".contains(byte)).count() > runs.len();
        let are_names = runs.len() > 2
            && runs.iter().all(|(_, word)| {
                word[0].is_ascii_alphabetic() && word.starts_with(&first.1[..length - 1])
            });
        if !(whole_rows || by_box || by_row)
            || has_empty_cells
            || are_names
            || !runs.iter().all(|(_, word)| is_run(word))
        {
            return None;
        }
    }
    if runs.iter().all(|(_, word)| is_decimal(word)) {
        return None;
    }
    let mut fields = Vec::with_capacity(MOST_FIELDS.min(length * runs.len()));
    for &(start, word) in &runs {
        let field = |(start, &byte)| Field { symbol: Symbol::of_character(byte), start, length: 1 };
        fields.extend((start as u32..).zip(word).map(field).take(MOST_FIELDS));
    }
    // HoDoKu writes + before a digit that the player placed, which is no clue.
    let pluses = length.saturating_sub(USUAL_SIDE.pow(2));
    if pluses > 0 && first.1.split(|&byte| byte == b'+').count() == pluses + 1 {
        let is_plus = |at: u32| line[at as usize] == b'+';
        fields.retain(|field| field.start == 0 || !is_plus(field.start - 1));
        for field in fields.iter_mut().filter(|field| is_plus(field.start)) {
            (field.symbol, field.length) = (Symbol::Hole, 2);
        }
    }
    Some((fields, runs.len()))
}

/// The fields under the first separator that makes them all cells, or else under the best one.
pub(crate) fn separated(line: &[u8]) -> Vec<Field> {
    let field = |(start, word): (usize, &[u8])| Field {
        symbol: Symbol::of_word(word),
        start: start as u32,
        length: word.len() as u32,
    };
    let strict = |separator: u8| {
        let mut fields = Vec::with_capacity(MOST_FIELDS.min(line.len() / 2 + 1));
        fields.extend(pieces(line, &[separator]).map(field).take(MOST_FIELDS));
        if separator == b'|' && matches!(line.trim_ascii(), [b'|'] | [b'|', .., b'|']) {
            fields.pop();
            fields.remove(0);
        }
        fields
    };
    let loose = |separators| {
        let words = pieces(line, separators).filter(|(_, word)| !word.is_empty());
        words.map(field).take(MOST_FIELDS).collect::<Vec<_>>()
    };
    let cells =
        |fields: &Vec<Field>| fields.iter().filter(|field| field.symbol != Symbol::Other).count();
    let mut attempts = Vec::new();
    for separator in [b';', b'\t', b',', b'|', b' '] {
        let fields = match separator {
            b' ' => loose(b" \t|"),
            _ if line.contains(&separator) => strict(separator),
            _ => continue,
        };
        if cells(&fields) == fields.len() {
            return fields;
        }
        attempts.push(fields);
    }
    // Two comma-separated grids with spaces between them. An empty cell would go unseen.
    let mixed = loose(b" \t|,");
    let mut inner = pieces(line, b",").skip(1).zip(pieces(line, b",").skip(2));
    let is_plain = |field: &Field| !matches!(field.symbol, Symbol::Other | Symbol::Mark);
    if mixed.iter().all(is_plain) && inner.all(|((_, word), _)| !word.is_empty()) {
        return mixed;
    }
    attempts.into_iter().rev().max_by_key(cells).unwrap_or_default()
}
