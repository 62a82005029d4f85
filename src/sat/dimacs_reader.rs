//! Reading anyone's DIMACS CNF, one clause at a time.

use std::io::BufRead;

use super::{Lit, Model, Size};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::lines::Lines;
use crate::support::text::printable;

/// Also bounds the comments, and a clause that runs over many lines.
pub(super) const LONGEST_LINE: usize = 1 << 28;

const NO_HEADER: &str = "expected the line `p cnf VARIABLES CLAUSES`: is this a DIMACS CNF file?";

pub(crate) struct DimacsReader<R> {
    lines: Lines<R>,
    pub(crate) size: Size,
    /// Whether the header's counts may be wrong.
    is_lenient: bool,
    /// Whether it lacks a header, so that the current line is the first of its clauses.
    is_bare: bool,
}

/// The words of a line, each with its column.
pub(crate) fn words(line: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut column = 1;
    line.split(u8::is_ascii_whitespace).filter_map(move |word| {
        let start = column;
        column += word.len() + 1;
        (!word.is_empty()).then_some((start, word))
    })
}

pub(crate) fn number<T: std::str::FromStr>(word: &[u8]) -> Option<T> {
    std::str::from_utf8(word).ok()?.parse().ok()
}

impl<R: BufRead> DimacsReader<R> {
    /// Reads up to the `p cnf` line. `comment` gets each comment, and may say what is wrong with it.
    pub(crate) fn open(
        reader: R,
        name: &str,
        comment: impl FnMut(&[u8]) -> Result<(), String>,
    ) -> Result<Self> {
        let this = Self::open_any(reader, name, comment)?;
        if this.is_bare {
            Err(this.error(NO_HEADER))
        } else {
            Ok(Self { is_lenient: false, ..this })
        }
    }

    /// The same for a file whose header may be wrong, misplaced or missing.
    pub(crate) fn open_any(
        reader: R,
        name: &str,
        mut comment: impl FnMut(&[u8]) -> Result<(), String>,
    ) -> Result<Self> {
        let mut lines = Lines::new(reader, name, LONGEST_LINE);
        let mut read = 0;
        while read <= LONGEST_LINE && lines.advance()? {
            read += lines.line().len() + 1;
            let line = lines.line().trim_ascii();
            if let Some(text) = line.strip_prefix(b"c") {
                comment(text).map_err(|message| lines.error(1, message))?;
            } else if !line.is_empty() {
                let parts: Vec<&[u8]> = words(line).take(5).map(|(_, word)| word).collect();
                if let [b"p", b"cnf", variables, clauses] = parts[..]
                    && let (Some(variables @ 0..), Some(clauses)) =
                        (number::<i32>(variables), number(clauses))
                {
                    let size = Size { variables: variables as usize, clauses };
                    return Ok(Self { lines, size, is_lenient: true, is_bare: false });
                }
                let size = Size { variables: 0, clauses: u64::MAX };
                return Ok(Self { lines, size, is_lenient: true, is_bare: true });
            }
        }
        Err(lines.error(1, NO_HEADER))
    }

    /// An error about the line that was read last.
    pub(crate) fn error(&self, message: impl Into<String>) -> Error {
        self.lines.error(1, message)
    }

    /// What the header should say. Variables that it announces count even if they are unused.
    #[cfg(feature = "cli")]
    pub(crate) fn true_size(self, control: &Control) -> Result<Size> {
        let mut size = Size { clauses: 0, ..self.size };
        Self { is_lenient: true, ..self }.clauses(control, |clause, _| {
            let variables = clause.iter().map(|literal| literal.var().index() + 1);
            size = Size {
                variables: variables.fold(size.variables, usize::max),
                clauses: size.clauses + 1,
            };
            Ok(())
        })?;
        Ok(size)
    }

    /// Calls `visit` with each clause and its line, and holds the file to its header.
    pub(crate) fn clauses(
        self,
        control: &Control,
        visit: impl FnMut(&[Lit], usize) -> Result<()>,
    ) -> Result<()> {
        self.clauses_and_comments(control, |_| (), visit)
    }

    /// The same, and `comment` gets each comment after the header, without its mark.
    pub(crate) fn clauses_and_comments(
        mut self,
        control: &Control,
        mut comment: impl FnMut(&[u8]),
        mut visit: impl FnMut(&[Lit], usize) -> Result<()>,
    ) -> Result<()> {
        let (lines, size, is_lenient) = (&mut self.lines, self.size, self.is_lenient);
        let most = if is_lenient { i32::MAX as usize } else { size.variables };
        let (mut clause, mut count) = (Vec::new(), 0);
        // How many lines end inside a clause, and the first and the last of them.
        let (mut open_lines, mut first_open, mut last_open) = (0, None, 0);
        let (mut has_spare_zero, mut holds_line) = (false, self.is_bare);
        while std::mem::take(&mut holds_line) || lines.advance()? {
            if lines.number().is_multiple_of(4096) {
                control.check()?;
            }
            // The files of SATLIB end so.
            if lines.line().trim_ascii_start().starts_with(b"%") {
                break;
            }
            let literals_before = (count, clause.len());
            for (column, word) in words(lines.line()) {
                match number::<i32>(word) {
                    // SATLIB's pret files have one after their last clause.
                    Some(0) if count == size.clauses && clause.is_empty() && !has_spare_zero => {
                        has_spare_zero = true;
                    }
                    Some(_) if count == size.clauses && (has_spare_zero || !is_lenient) => {
                        return Err(lines
                            .error(column, format!("the header promises only {count} clauses")));
                    }
                    Some(0) => {
                        visit(&clause, lines.number())?;
                        clause.clear();
                        count += 1;
                    }
                    // Solvers take a comment wherever a literal could stand.
                    None if word.starts_with(b"c") => {
                        comment(&lines.line()[column..]);
                        break;
                    }
                    None if self.is_bare && word == b"p" => break,
                    _ if clause.len() > LONGEST_LINE / 4 => {
                        return Err(lines.error(column, "this clause never ends"));
                    }
                    Some(literal) if literal.unsigned_abs() as usize <= most => {
                        clause.extend(Lit::from_dimacs(literal));
                    }
                    _ => {
                        let word = printable(&String::from_utf8_lossy(word), 20);
                        return Err(lines.error(
                            column,
                            format!("`{word}` is no literal of variables 1 to {most}"),
                        ));
                    }
                }
            }
            if !clause.is_empty() && (count, clause.len()) != literals_before {
                (open_lines, last_open) = (open_lines + 1, lines.number());
                first_open.get_or_insert(last_open);
            }
        }
        let unclosed = |line| Err(lines.error_at(line, 1, "this clause lacks its closing 0"));
        match (size.clauses.saturating_sub(count), first_open) {
            _ if is_lenient && !clause.is_empty() => unclosed(last_open),
            (0, _) => Ok(()),
            (1, _) if !clause.is_empty() => unclosed(last_open),
            // Each of those lines ran into the next clause.
            (missing, Some(line)) if missing == open_lines => unclosed(line),
            _ if is_lenient => Ok(()),
            _ => Err(lines.error(
                1,
                format!("the file is cut off after {count} of {} clauses", size.clauses),
            )),
        }
    }

    /// The line of the first clause that `model` leaves false.
    pub(crate) fn first_broken_clause(
        self,
        model: &Model,
        control: &Control,
    ) -> Result<Option<usize>> {
        let mut broken = None;
        self.clauses(control, |clause, line| {
            if broken.is_none() && !clause.iter().any(|&literal| model.satisfies(literal)) {
                broken = Some(line);
            }
            Ok(())
        })?;
        Ok(broken)
    }
}
