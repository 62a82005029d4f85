//! Streaming clauses as DIMACS text.

use std::io::Write;

use super::{Lit, Member, Sink};
use crate::support::error::{At, Result};

const CHUNK: usize = 1 << 16;
/// Room for a sign, ten digits, a space and "0\n".
const WORD: usize = 16;

pub(crate) struct DimacsWriter<'a> {
    out: &'a mut dyn Write,
    name: &'a str,
    buffer: Vec<u8>,
    /// The members of the current group as text, and each one's length.
    words: Vec<([u8; WORD], usize)>,
}

impl<'a> DimacsWriter<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, name: &'a str) -> Self {
        Self { out, name, buffer: Vec::with_capacity(2 * CHUNK), words: Vec::new() }
    }

    fn drain_past(&mut self, length: usize) -> Result<()> {
        if self.buffer.len() > length {
            self.out.write_all(&self.buffer).at(self.name)?;
            self.buffer.clear();
        }
        Ok(())
    }

    /// A step of a DRAT proof.
    pub(super) fn deletion(&mut self, literals: &[Lit]) -> Result<()> {
        self.buffer.extend_from_slice(b"d ");
        self.clause(literals)
    }

    pub(crate) fn finish(mut self) -> Result<()> {
        self.drain_past(0)?;
        self.out.flush().at(self.name)
    }
}

impl Sink for DimacsWriter<'_> {
    fn clause(&mut self, literals: &[Lit]) -> Result<()> {
        for &literal in literals {
            self.buffer
                .extend_from_slice(itoa::Buffer::new().format(literal.to_dimacs()).as_bytes());
            self.buffer.push(b' ');
        }
        self.buffer.extend_from_slice(b"0\n");
        self.drain_past(CHUNK)
    }

    /// Formats each member once, then copies whole words, which needs no call to `memcpy`.
    fn pairwise(&mut self, members: &[Member]) -> Result<()> {
        self.words.clear();
        self.words.extend(members.iter().map(|member| {
            let mut digits = itoa::Buffer::new();
            let text = digits.format(member.variable.negative().to_dimacs()).as_bytes();
            let mut word = [0; WORD];
            word[..text.len()].copy_from_slice(text);
            word[text.len()..][..3].copy_from_slice(b" 0\n");
            (word, text.len())
        }));
        for (index, first) in members.iter().enumerate() {
            let (opening, opening_length) = self.words[index];
            let mut end = self.buffer.len();
            self.buffer.resize(end + 2 * WORD * (members.len() - index), 0);
            for (second, (closing, length)) in members.iter().zip(&self.words).skip(index + 1) {
                if !first.earlier.overlaps(second.earlier) {
                    self.buffer[end..][..WORD].copy_from_slice(&opening);
                    end += opening_length + 1;
                    self.buffer[end..][..WORD].copy_from_slice(closing);
                    end += length + 3;
                }
            }
            self.buffer.truncate(end);
            self.drain_past(CHUNK)?;
        }
        Ok(())
    }
}
