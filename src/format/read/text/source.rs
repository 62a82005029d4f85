//! From bytes in any common encoding to lines of text.

use std::io::{BufReader, Chain, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use crate::support::error::{At, Error, Result};
use crate::support::lines::Lines;

/// The most text for one puzzle: over twenty bytes for each cell of the largest pair.
const MAX_PUZZLE_BYTES: usize = 8 << 20;

const SAVE_AS_CSV: &str = "save the sheet as CSV";
const FOREIGN: [(&[u8], &str, &str); 12] = [
    (b"\x1f\x8b", "gzip data", "decompress it first"),
    (b"\xfd7zXZ", "xz data", "decompress it first"),
    (b"PK\x03\x04", "a spreadsheet (.xlsx, .ods) or a zip archive", SAVE_AS_CSV),
    (b"\xd0\xcf\x11\xe0", "an Excel .xls workbook", SAVE_AS_CSV),
    (b"%PDF", "a PDF", "type the grids as CSV"),
    (b"\x89PNG", "a picture", "type the grids as CSV"),
    (b"\xff\xd8\xff", "a picture", "type the grids as CSV"),
    (b"<svg", "a picture", "sp reads every format that it writes but this one"),
    (b"{\\rtf", "rich text", "save it as plain text"),
    (b"c sudoku-p", "a formula", "`sp decode` reads those"),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
];

type Decoded<R> = BufReader<DecodeReaderBytes<Chain<Cursor<Vec<u8>>, R>, Vec<u8>>>;

pub(crate) trait LineSource {
    /// The next line and its number.
    fn next_line(&mut self) -> Result<Option<(usize, String)>>;
    /// Starts the count towards the limit on one puzzle's text again.
    fn end_puzzle(&mut self);
    /// Whether the input stops within this line.
    fn is_unfinished(&self, line: usize) -> bool;
    /// An error about the last line.
    fn error(&self, message: &str) -> Error;
}

pub(crate) struct Source<R> {
    lines: Lines<Decoded<R>>,
    /// Bytes since the last puzzle ended.
    spent: usize,
}

impl<R: Read> Source<R> {
    pub(crate) fn open(mut input: R, name: &str) -> Result<Self> {
        let mut start = Vec::new();
        input.by_ref().take(12).read_to_end(&mut start).at(name)?;
        if let Some((_, what, fix)) = FOREIGN.iter().find(|(magic, ..)| start.starts_with(magic)) {
            let message = format!("this is {what}, not a puzzle as text: {fix}");
            return Err(Error::parse(name, 1, 1, message));
        }
        let unmarked = match start[..] {
            [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
            [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
            _ => None,
        };
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(unmarked)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new(start).chain(input));
        Ok(Self { lines: Lines::new(BufReader::new(decoded), name, MAX_PUZZLE_BYTES), spent: 0 })
    }
}

impl<R: Read> LineSource for Source<R> {
    fn next_line(&mut self) -> Result<Option<(usize, String)>> {
        if !self.lines.advance()? {
            return Ok(None);
        }
        let bytes = self.lines.line();
        self.spent += bytes.len() + 1;
        if self.spent > MAX_PUZZLE_BYTES {
            return Err(self.error("over 8 MiB of text without a whole puzzle, which is the limit"));
        }
        if let Some(position) = memchr::memchr(0, bytes) {
            let message = "this is binary data, not text: save the puzzle as CSV";
            return Err(self.lines.error(position + 1, message));
        }
        // Only titles and odd spaces can differ between code pages, so any will do.
        let text = std::str::from_utf8(bytes).map_or_else(
            |_| WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(),
            str::to_owned,
        );
        Ok(Some((self.lines.number(), text)))
    }

    fn end_puzzle(&mut self) {
        self.spent = 0;
    }

    fn is_unfinished(&self, line: usize) -> bool {
        self.lines.number() == line && !self.lines.is_terminated()
    }

    fn error(&self, message: &str) -> Error {
        self.lines.error(1, message)
    }
}
