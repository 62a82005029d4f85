//! Reading what a solver printed, in any dialect, from a stream of any length.

use std::io::{self, Read};

use crate::cnf::Model;
use crate::cnf::dimacs_reader::{number, words};
use crate::support::text::printable;

#[derive(Clone, Debug)]
pub(crate) enum Answer {
    Satisfiable(Model),
    Unsatisfiable,
    /// The solver said that it does not know.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

/// Reads `s` and `v` lines in any order, and the result files of MiniSat and Glucose.
#[derive(Debug)]
pub(crate) struct AnswerReader {
    line: Vec<u8>,
    /// Enough for a whole model on one line. What a longer line holds beyond it is dropped.
    longest: usize,
    verdict: Option<Verdict>,
    model: Model,
    has_values: bool,
    /// Whether the last value was the closing 0.
    closed: bool,
    /// Whether bare numbers here are a model: first in a file, or after MiniSat's `SAT`.
    bare_values: bool,
    has_bare_values: bool,
    fault: Option<String>,
}

impl AnswerReader {
    pub(crate) fn new(variables: usize) -> Self {
        Self {
            line: Vec::new(),
            longest: 24 * variables + (1 << 16),
            verdict: None,
            model: Model::new(variables),
            has_values: false,
            closed: false,
            bare_values: false,
            has_bare_values: false,
            fault: None,
        }
    }

    /// For text that may be Glucose's result file, which is a model and nothing else.
    pub(crate) fn for_saved_output(variables: usize) -> Self {
        Self { bare_values: true, ..Self::new(variables) }
    }

    pub(crate) fn feed(&mut self, bytes: &[u8]) {
        for piece in bytes.split_inclusive(|byte| b"\r\n".contains(byte)) {
            let room = self.longest - self.line.len();
            self.line.extend_from_slice(&piece[..piece.len().min(room)]);
            if piece.last().is_some_and(|byte| b"\r\n".contains(byte)) {
                self.end_line();
            }
        }
    }

    /// Feeds all that is left of `input`.
    pub(crate) fn feed_from(&mut self, input: &mut impl Read) -> io::Result<()> {
        let mut buffer = [0; 1 << 14];
        while let length @ 1.. = input.read(&mut buffer)? {
            self.feed(&buffer[..length]);
        }
        Ok(())
    }

    fn end_line(&mut self) {
        let mut line = std::mem::take(&mut self.line);
        if self.fault.is_none() {
            self.fault = self.read_line(&line).err();
        }
        line.clear();
        self.line = line;
    }

    fn read_line(&mut self, line: &[u8]) -> Result<(), String> {
        let all = || words(line).map(|(_, word)| word);
        let mut rest = all();
        let Some(first) = rest.next() else { return Ok(()) };
        if self.bare_values && number::<i64>(first).is_some() {
            self.has_bare_values = true;
            return self.read_values(all());
        }
        self.bare_values = false;
        let verdict = match (first, rest.next()) {
            (b"v", _) => return self.read_values(all().skip(1)),
            (b"SAT", None) => {
                self.bare_values = true;
                Verdict::Satisfiable
            }
            (b"s", Some(b"SATISFIABLE")) | (b"SATISFIABLE", None) => Verdict::Satisfiable,
            (b"s", Some(b"UNSATISFIABLE")) | (b"UNSATISFIABLE" | b"UNSAT", None) => {
                Verdict::Unsatisfiable
            }
            (b"s", Some(b"UNKNOWN" | b"INDETERMINATE")) | (b"INDET" | b"INDETERMINATE", None) => {
                Verdict::Unknown
            }
            // CaDiCaL has no `s` line for this.
            (b"c", Some(b"UNKNOWN")) if self.verdict.is_none() => Verdict::Unknown,
            _ => return Ok(()),
        };
        match self.verdict.replace(verdict) {
            Some(before) if before != verdict => Err("it gave two different verdicts".to_owned()),
            _ => Ok(()),
        }
    }

    fn read_values<'a>(&mut self, words: impl Iterator<Item = &'a [u8]>) -> Result<(), String> {
        for word in words {
            let literal: i64 = number(word).ok_or_else(|| {
                format!(
                    "its model holds `{}`, which is no literal",
                    printable(&String::from_utf8_lossy(word), 20)
                )
            })?;
            (self.has_values, self.closed) = (true, literal == 0);
            if literal != 0 {
                self.model.set(literal)?;
            }
        }
        Ok(())
    }

    /// The answer, or why the output is none.
    pub(crate) fn finish(mut self) -> Result<Answer, String> {
        self.end_line();
        if let Some(fault) = self.fault {
            return Err(fault);
        }
        let verdict = self.verdict.or(self.has_bare_values.then_some(Verdict::Satisfiable));
        let fault = match verdict {
            Some(Verdict::Unknown) => return Ok(Answer::Unknown),
            Some(Verdict::Satisfiable) if self.closed => {
                return Ok(Answer::Satisfiable(self.model));
            }
            Some(Verdict::Unsatisfiable) if !self.has_values => return Ok(Answer::Unsatisfiable),
            Some(Verdict::Unsatisfiable) => "it said unsatisfiable, and gave a model too",
            Some(Verdict::Satisfiable) if self.has_values => {
                "its model is cut off before the closing 0"
            }
            Some(Verdict::Satisfiable) => {
                "it said satisfiable but gave no model (MiniSat writes that to a second argument; Glucose needs -model)"
            }
            None => "it gave no verdict (no `s` line)",
        };
        Err(fault.to_owned())
    }
}
