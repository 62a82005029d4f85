//! Reading OPB, the format of the Pseudo-Boolean Competition: linear constraints over 0 and 1.

use std::io::BufRead;

use super::dimacs_reader::{LONGEST_LINE, number, words};
use super::{Lit, Model};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::lines::Lines;

/// Reads a decision problem with a constraint on each line.
pub(crate) struct OpbReader<R> {
    /// At the first line after the opening comments.
    lines: Lines<R>,
    pub(super) variables: usize,
    constraints: u64,
}

impl<R: BufRead> OpbReader<R> {
    /// Reads the opening comments. `comment` gets each, and may say what is wrong with it.
    pub(super) fn open(
        reader: R,
        name: &str,
        mut comment: impl FnMut(&[u8]) -> Result<(), String>,
    ) -> Result<Self> {
        let mut lines = Lines::new(reader, name, LONGEST_LINE);
        lines.advance()?;
        let size = |parts: Vec<&[u8]>| match parts[..] {
            [b"*", b"#variable=", variables, b"#constraint=", constraints] => {
                Some((usize::try_from(number::<i32>(variables)?).ok()?, number(constraints)?))
            }
            _ => None,
        };
        let (variables, constraints) = size(words(lines.line()).take(5).map(|it| it.1).collect())
            .ok_or_else(|| {
            lines.error(1, "expected the line `* #variable= N #constraint= M`")
        })?;
        let mut read = 0;
        while read <= LONGEST_LINE && lines.advance()? && is_remark(lines.line()) {
            read += lines.line().len() + 1;
            let text = lines.line().get(1..).unwrap_or_default();
            comment(text).map_err(|message| lines.error(1, message))?;
        }
        Ok(Self { lines, variables, constraints })
    }

    pub(super) fn error(&self, message: String) -> Error {
        self.lines.error(1, message)
    }

    /// The line of the first constraint that `model` breaks. It holds the file to its header.
    pub(super) fn first_broken(
        mut self,
        model: &Model,
        control: &Control,
    ) -> Result<Option<usize>> {
        let (mut broken, mut count, promised) = (None, 0, self.constraints);
        loop {
            if !is_remark(self.lines.line()) {
                let holds = self.holds(model).ok_or_else(|| {
                    let most = self.variables;
                    self.error(format!(
                        "expected a constraint on x1 to x{most}, such as `+1 x1 >= 1 ;`"
                    ))
                })?;
                if count == promised {
                    return Err(self.error(format!("the header promises only {count} constraints")));
                }
                broken = broken.or((!holds).then(|| self.lines.number()));
                count += 1;
            }
            control.check()?;
            if !self.lines.advance()? {
                break;
            }
        }
        if count < promised {
            return Err(
                self.error(format!("the file is cut off after {count} of {promised} constraints"))
            );
        }
        Ok(broken)
    }

    /// Whether `model` meets the current line, if that is a constraint.
    fn holds(&self, model: &Model) -> Option<bool> {
        let line = self.lines.line().trim_ascii_end().strip_suffix(b";")?;
        let (terms, bound) = line.split_at(line.iter().position(|&byte| byte == b'=')?);
        let at_least = terms.strip_suffix(b">");
        let mut terms = words(at_least.unwrap_or(terms)).map(|(_, word)| word);
        let mut sum: i64 = 0;
        while let Some(coefficient) = terms.next() {
            let variable =
                literal(terms.next()?).filter(|&it| it > 0 && it <= self.variables as i64)?;
            let value = model.satisfies(Lit::from_dimacs(variable as i32)?);
            sum = sum.checked_add(number::<i64>(coefficient)? * i64::from(value))?;
        }
        let bound = number(bound[1..].trim_ascii())?;
        Some(if at_least.is_some() { sum >= bound } else { sum == bound })
    }
}

fn is_remark(line: &[u8]) -> bool {
    line.starts_with(b"*") || line.trim_ascii().is_empty()
}

/// `x7` as 7, and a model's `-x7` as −7.
pub(super) fn literal(word: &[u8]) -> Option<i64> {
    let (sign, name) = word.strip_prefix(b"-").map_or((1, word), |name| (-1, name));
    let variable = number::<std::num::NonZeroU32>(name.strip_prefix(b"x")?)?;
    Some(sign * i64::from(variable.get()))
}
