//! From a line of text to fields, whatever separates them.

use super::symbol::Symbol;
use crate::support::text::printable;

/// The longest number that could be a cell; a longer run is a character a cell.
const LONGEST_NUMBER: usize = 3;
/// From this length, a run of cells may have any comment after it.
const SHORTEST_PUZZLE: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub(super) symbol: Symbol,
    /// Where it is in the line, in characters from 0.
    pub(super) start: u32,
    pub(super) length: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Data,
    /// Only separators or dashes: a row of holes if the shape needs one, or else decoration.
    Filler,
    /// A title, or the names of columns.
    Text,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) line: usize,
    text: String,
    pub(super) fields: Vec<Field>,
    pub(super) kind: Kind,
    /// If each character is a cell, the number of runs that they come in; otherwise 0.
    pub(super) runs: usize,
}

impl Row {
    /// `None` for a blank line, a comment or a ruled line.
    pub(super) fn parse(line: usize, text: String) -> Option<Self> {
        let mut bytes: Vec<u8> = text.chars().map(simplify).collect();
        bytes.truncate(comment_start(&bytes));
        let only = |allowed: &[u8]| bytes.iter().all(|byte| allowed.contains(byte));
        let is_rule = only(b" \t-=+|:") && (bytes.iter().any(|byte| b"=+:".contains(byte)));
        if is_rule || only(b" ") {
            return None;
        }
        let is_dashes = only(b" -|") && bytes.contains(&b'-');
        unquote_whole_line(&mut bytes);
        let (fields, runs) = characters(&bytes).unwrap_or_else(|| (separated(&bytes), 0));
        let kind = if is_dashes { Kind::Filler } else { classify(&fields) };
        Some(Self { line, text, fields, kind, runs })
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone + '_ {
        self.fields.iter().map(|field| field.symbol)
    }

    /// The number of fields up to the last that is not blank.
    pub(super) fn used_width(&self) -> usize {
        self.fields
            .iter()
            .rposition(|field| field.symbol != Symbol::Blank)
            .map_or(0, |last| last + 1)
    }

    /// The column of a field, counted from 1; past the last field, the end of the line.
    pub(super) fn column(&self, field: usize) -> usize {
        let end = || self.fields.last().map_or(0, |last| last.start + last.length);
        self.fields.get(field).map_or_else(end, |field| field.start) as usize + 1
    }

    pub(super) fn quote(&self, field: Field) -> String {
        let word: String =
            self.text.chars().skip(field.start as usize).take(field.length as usize).collect();
        printable(&word, 24)
    }

    /// A line's only number, as in a first line that holds k.
    pub(super) fn lone_number(&self) -> Option<usize> {
        match self.fields.first()?.symbol {
            _ if self.runs == 1 => self.text.trim().parse().ok(),
            Symbol::Number(number) if self.used_width() == 1 => Some(number as usize),
            _ => None,
        }
    }
}

/// One ASCII byte for each character, so that positions stay as they were.
fn simplify(character: char) -> u8 {
    match character {
        '\t' => b'\t',
        '[' | ']' | '\u{feff}' | '\u{200b}' | '\u{1a}' => b' ',
        '\'' | '“' | '”' | '‘' | '’' => b'"',
        ' '..='~' => character as u8,
        '│' | '┃' | '║' => b'|',
        '─'..='╿' => b'+',
        '−' | '–' | '—' => b'-',
        '·' => b'.',
        // Full-width forms.
        '！'..='～' => (u32::from(character) - 0xfee0) as u8,
        _ if character.is_whitespace() => b' ',
        _ => b'?',
    }
}

fn comment_start(line: &[u8]) -> usize {
    let first = line.len() - line.trim_ascii_start().len();
    let starts_comment = |&at: &usize| match line[at..] {
        [b'#', ..] => !is_spreadsheet_error(&line[at + 1..]),
        [b'%', ..] | [b'`', b'`', b'`', ..] => at == first,
        [b'/', b'/', ..] => true,
        _ => false,
    };
    let Some(start) = (first..line.len()).find(starts_comment) else { return line.len() };
    if start == first { 0 } else { start }
}

/// `#N/A`, `#REF!` and their like are bad cells, not comments.
fn is_spreadsheet_error(after_hash: &[u8]) -> bool {
    let name =
        after_hash.iter().take_while(|byte| matches!(byte, b'A'..=b'Z' | b'/' | b'0')).count();
    after_hash.starts_with(b"N/A")
        || (name > 2 && matches!(after_hash.get(name), Some(b'!' | b'?')))
}

/// A spreadsheet that failed to split a row saves it as one quoted field.
fn unquote_whole_line(line: &mut [u8]) {
    if let [open @ b'"', inside @ .., close @ b'"'] = line
        && !inside.contains(&b'"')
    {
        (*open, *close) = (b' ', b' ');
    }
}

/// The pieces between separators outside quotes, without their quotes and spaces.
fn pieces<'a>(line: &'a [u8], separators: &'a [u8]) -> impl Iterator<Item = (usize, &'a [u8])> {
    let (mut quoted, mut next) = (false, 0);
    let is_separator = move |byte: &u8| {
        quoted ^= *byte == b'"';
        !quoted && separators.contains(byte)
    };
    line.split(is_separator).map(move |piece| {
        let start = std::mem::replace(&mut next, 0);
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
    let has_zeros = || {
        word.split(|&byte| byte == b'.').nth(1).is_some_and(|fraction| fraction.starts_with(b"0"))
    };
    (word.windows(2).any(|pair| pair == b"e+") || has_zeros())
        && Symbol::of_word(word) != Symbol::Other
}

/// The fields of a line with a character a cell, and the number of its runs.
fn characters(line: &[u8]) -> Option<(Vec<Field>, usize)> {
    let mut words = pieces(line, ANY_SEPARATOR).filter(|(_, word)| !word.is_empty());
    let first = words.next().filter(|(_, word)| word.len() > 1)?;
    let length = first.1.len();
    let is_run = |word: &[u8]| {
        let strange =
            word.iter().filter(|&&byte| Symbol::of_character(byte) == Symbol::Other).count();
        word.len() == length && 2 * strange < length
    };
    if !is_run(first.1) {
        return None;
    }
    let mut runs = vec![first];
    if length >= SHORTEST_PUZZLE {
        runs.extend(
            words
                .next()
                .filter(|(_, word)| is_run(word) && !word.iter().all(u8::is_ascii_lowercase)),
        );
    } else {
        runs.extend(words.take(2 * length));
        let whole_rows = length > LONGEST_NUMBER && runs.len() <= 2;
        // As in 530 070 000. Four runs of two would be four numbers.
        let by_box =
            length <= 5 && (runs.len() == length || (runs.len() == 2 * length && length > 2));
        // Numbers of equal length among empty cells, as in ,,10,,12,,
        let has_empty_cells =
            line.iter().filter(|byte| b",;\t".contains(byte)).count() > runs.len();
        let are_names = runs.len() > 2
            && runs.iter().all(|(_, word)| {
                word[0].is_ascii_alphabetic() && word.starts_with(&first.1[..length - 1])
            });
        if !(whole_rows || by_box)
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
    let mut fields = Vec::with_capacity(length * runs.len());
    for &(start, word) in &runs {
        let field = |(start, &byte)| Field { symbol: Symbol::of_character(byte), start, length: 1 };
        fields.extend((start as u32..).zip(word).map(field));
    }
    Some((fields, runs.len()))
}

/// The fields under the first separator that makes them all cells, or else under the best one.
fn separated(line: &[u8]) -> Vec<Field> {
    let field = |(start, word): (usize, &[u8])| Field {
        symbol: Symbol::of_word(word),
        start: start as u32,
        length: word.len() as u32,
    };
    let strict = |separator: u8| {
        let mut fields: Vec<Field> = pieces(line, &[separator]).map(field).collect();
        if separator == b'|'
            && line.trim_ascii().starts_with(b"|")
            && line.trim_ascii().ends_with(b"|")
        {
            fields.pop();
            fields.remove(0);
        }
        fields
    };
    let loose = |separators| {
        pieces(line, separators).filter(|(_, word)| !word.is_empty()).map(field).collect::<Vec<_>>()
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
    if cells(&mixed) == mixed.len() && inner.all(|((_, word), _)| !word.is_empty()) {
        return mixed;
    }
    attempts.into_iter().rev().max_by_key(cells).unwrap_or_default()
}

fn classify(fields: &[Field]) -> Kind {
    let count = |test: fn(Symbol) -> bool| fields.iter().filter(|field| test(field.symbol)).count();
    if count(|symbol| !matches!(symbol, Symbol::Blank | Symbol::Dash)) == 0 {
        return Kind::Filler;
    }
    let (mut cells, mut others) =
        (count(Symbol::is_numeric), count(|symbol| symbol == Symbol::Other));
    let letters = count(|symbol| matches!(symbol, Symbol::Letter(_)));
    *(if fields.len() >= SHORTEST_PUZZLE { &mut cells } else { &mut others }) += letters;
    if others > 0 && (others >= cells || cells < 3) { Kind::Text } else { Kind::Data }
}
