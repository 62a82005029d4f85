//! Reading what a solver printed, in any dialect, from a stream of any length.

use std::io::{self, Read};

use super::Effort;
use super::incremental::SolverResult;
use crate::sat::dimacs_reader::{number, words};
use crate::sat::{Model, opb_reader};
use crate::support::text::printable;

/// The first words of status lines. `s CURRENT BEST` comes with values that are no model.
const GIVING_UP: &str =
    "UNKNOWN INDETERMINATE CURRENT UNSUPPORTED TIMELIMIT TIMEOUT MEMLIMIT MEMOUT";

/// What a status line says, before any model is looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Claim {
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
    claim: Option<Claim>,
    /// What a comment says, which counts only if no status line comes.
    aside: Option<Claim>,
    model: Model,
    has_values: bool,
    has_value_line: bool,
    /// Whether the last value was the closing 0, or of a pseudo-Boolean model, which has none.
    closed: bool,
    /// Whether bare numbers here are a model: first in a file, or after MiniSat's `SAT`.
    bare_values: bool,
    has_bare_values: bool,
    /// Whether a model may be a Python list, and whether one is open.
    takes_lists: bool,
    is_in_list: bool,
    fault: Option<String>,
    pub(super) effort: Effort,
    /// What a model counter says, as digits without a leading 0.
    pub(super) count: Option<String>,
}

impl AnswerReader {
    pub(crate) fn new(variables: usize) -> Self {
        Self {
            line: Vec::new(),
            longest: 24 * variables + (1 << 16),
            claim: None,
            aside: None,
            model: Model::new(variables),
            has_values: false,
            has_value_line: false,
            closed: false,
            bare_values: false,
            has_bare_values: false,
            takes_lists: false,
            is_in_list: false,
            fault: None,
            effort: Effort::default(),
            count: None,
        }
    }

    /// For text that may be Glucose's result file, which is a model and nothing else, or what a
    /// Python program printed.
    pub(crate) fn for_saved_output(variables: usize) -> Self {
        Self { bare_values: true, takes_lists: true, ..Self::new(variables) }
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
        self.effort.read(&line);
        self.count = model_count(&line).or(self.count.take());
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
        if self.takes_lists && first != b"c" && (self.is_in_list || opens_list(line).is_some()) {
            return self.read_list(&line[opens_list(line).unwrap_or(0)..]);
        }
        if self.bare_values && number::<i64>(first).is_some() {
            self.has_bare_values = true;
            return self.read_values(all());
        }
        self.bare_values = false;
        let claim = match (first, rest.next()) {
            (b"v", _) => {
                self.has_value_line = true;
                return self.read_values(all().skip(1));
            }
            (b"SAT", None) => {
                self.bare_values = true;
                Claim::Satisfiable
            }
            (b"s", Some(b"SATISFIABLE" | b"OPTIMUM")) | (b"SATISFIABLE", None) => {
                Claim::Satisfiable
            }
            (b"s", Some(b"UNSATISFIABLE")) | (b"UNSATISFIABLE" | b"UNSAT", None) => {
                Claim::Unsatisfiable
            }
            (b"s", Some(word)) if GIVING_UP.split(' ').any(|it| it.as_bytes() == word) => {
                Claim::Unknown
            }
            (b"INDET" | b"INDETERMINATE", None) => Claim::Unknown,
            // CaDiCaL and Lingeling give up so, but probSAT says it after each try.
            (b"c", Some(word)) => {
                if word == b"UNKNOWN" || (word == b"s" && rest.next() == Some(b"UNKNOWN")) {
                    self.aside = Some(Claim::Unknown);
                }
                return Ok(());
            }
            _ => return Ok(()),
        };
        match self.claim.replace(claim) {
            Some(before) if before != claim => Err("it gave two different verdicts".to_owned()),
            _ => Ok(()),
        }
    }

    /// A part of a model as Python prints it.
    fn read_list(&mut self, line: &[u8]) -> Result<(), String> {
        let list = line.split(|&byte| byte == b']').next().unwrap_or(line);
        (self.has_bare_values, self.is_in_list) = (true, list.len() == line.len());
        self.read_values(
            list.split(|byte| b"[, \t\r\n".contains(byte)).filter(|it| !it.is_empty()),
        )?;
        self.closed = !self.is_in_list;
        Ok(())
    }

    fn read_values<'a>(&mut self, words: impl Iterator<Item = &'a [u8]>) -> Result<(), String> {
        for word in words {
            let named = opb_reader::literal(word);
            let literal = named.or_else(|| number(word)).ok_or_else(|| {
                format!(
                    "its model holds `{}`, which is no literal",
                    printable(&String::from_utf8_lossy(word), 20)
                )
            })?;
            (self.has_values, self.closed) = (true, literal == 0 || named.is_some());
            if literal != 0 {
                self.model.set(literal)?;
            }
        }
        Ok(())
    }

    /// Call this after the last `feed`. Z3 never closes its model, so an open one is still an
    /// answer. But if it then fails its check, it was cut off rather than wrong.
    pub(crate) fn flaw(&mut self) -> Option<&'static str> {
        self.end_line();
        (self.has_model() && !self.closed).then_some("its model is cut off before the closing 0")
    }

    fn has_model(&self) -> bool {
        self.has_values || self.has_value_line
    }

    /// The answer, or why the output is none.
    pub(crate) fn finish(mut self) -> Result<SolverResult, String> {
        self.end_line();
        if let Some(fault) = self.fault {
            return Err(fault);
        }
        let claim = self.claim.or(self.has_bare_values.then_some(Claim::Satisfiable));
        let fault = match claim.or(self.aside) {
            Some(Claim::Unknown) => return Ok(SolverResult::Unknown),
            Some(Claim::Satisfiable) if self.has_model() => {
                return Ok(SolverResult::Satisfiable(self.model));
            }
            Some(Claim::Unsatisfiable) if !self.has_values => {
                return Ok(SolverResult::Unsatisfiable);
            }
            Some(Claim::Unsatisfiable) => "it said unsatisfiable, and gave a model too",
            Some(Claim::Satisfiable) => {
                "it said satisfiable but gave no model (MiniSat writes that to a second argument; Glucose needs -model, and probSAT -a)"
            }
            None => "it gave no verdict (no `s` line)",
        };
        Err(fault.to_owned())
    }
}

/// As the Model Counting Competition has it, or had it in 2020.
fn model_count(line: &[u8]) -> Option<String> {
    let rest = [&b"c s exact "[..], b"s "].iter().find_map(|start| line.strip_prefix(*start))?;
    let words: Vec<&[u8]> = words(rest).map(|(_, word)| word).collect();
    let ([_, b"int", digits] | [b"mc" | b"pmc", digits]) = words[..] else { return None };
    let start = digits.iter().position(|&digit| digit != b'0').unwrap_or(digits.len() - 1);
    digits.iter().all(u8::is_ascii_digit).then(|| String::from_utf8_lossy(&digits[start..]).into())
}

/// Where a line has a bracket, a number and a comma, which no solver's log has outside its comments.
fn opens_list(line: &[u8]) -> Option<usize> {
    let start = line.iter().position(|&byte| byte == b'[')?;
    let end = start + line[start..].iter().position(|&byte| byte == b',')?;
    number::<i64>(line[start + 1..end].trim_ascii()).map(|_| start)
}

#[cfg(test)]
mod tests {
    use super::{AnswerReader, SolverResult};

    fn read(text: &str) -> (bool, Result<SolverResult, String>) {
        let mut reader = AnswerReader::new(2);
        text.as_bytes().chunks(3).for_each(|chunk| reader.feed(chunk));
        (reader.flaw().is_some(), reader.finish())
    }

    #[test]
    fn a_model_without_its_closing_zero_is_an_answer_with_a_flaw() {
        for (values, is_open) in [("v 1 -2 \n", true), ("v \n", true), ("v 1\nv -2 0", false)] {
            let (flawed, answer) = read(&format!("s SATISFIABLE\n{values}"));
            assert!(
                flawed == is_open && matches!(answer, Ok(SolverResult::Satisfiable(_))),
                "{values}"
            );
        }
        assert!(read("s SATISFIABLE\n").1.is_err());
    }

    #[test]
    fn only_an_exact_whole_number_is_a_count() {
        for (line, count) in [
            (
                "c s exact arb int 340282366920938463463374607431768211456",
                Some("340282366920938463463374607431768211456"),
            ),
            ("c s exact quadruple int  0012\r\n", Some("12")),
            ("s mc 00", Some("0")),
            ("c s approx arb int 12", None),
            ("c s exact double prec-sci 1.2e1", None),
            ("c s exact arb int -12", None),
            ("c o c s exact arb int 12", None),
        ] {
            assert_eq!(super::model_count(line.as_bytes()).as_deref(), count, "{line}");
        }
    }

    #[test]
    fn a_limit_or_a_refusal_means_that_the_solver_gave_up() {
        for word in ["TIMELIMIT", "TIMEOUT", "MEMLIMIT", "MEMOUT", "UNSUPPORTED"] {
            assert!(matches!(read(&format!("s {word}\n")).1, Ok(SolverResult::Unknown)), "{word}");
        }
    }

    #[test]
    fn a_comment_can_say_that_the_solver_gave_up_and_nothing_else() {
        assert!(matches!(read("c s UNKNOWN\n").1, Ok(SolverResult::Unknown)));
        assert!(matches!(
            read("s UNSATISFIABLE\nc s UNKNOWN\n").1,
            Ok(SolverResult::Unsatisfiable)
        ));
        assert!(read("c s UNSATISFIABLE\n").1.is_err());
    }
}
