//! JSON: our own objects, other programs' objects, and arrays.
//!
//! An array with a row or a puzzle on each line is left to the layouts for those, which can point
//! at a wrong cell and also read the lists that Python prints.

mod grids;
mod search;

use std::collections::VecDeque;

use serde_json::Value;

use super::{Recognised, one_line};
use crate::format::json::{self, Nesting};
use crate::format::read::{Context, Input, cells};
use crate::puzzle::Puzzle;
use crate::support::error::{Error, Result};
use crate::support::text::json_cause;

pub(crate) fn recognise(input: &mut Input<'_>, context: &mut Context) -> Result<Recognised> {
    let Some(first) = input.peek(0)? else { return Ok(None) };
    let line = first.line;
    // A collection in our own format has an object a line, whose end need not be searched for.
    let ours = first.text.starts_with('{').then(|| json::read(&first.text).ok()).flatten();
    let puzzles = match (first.text.trim_start().as_bytes(), ours) {
        (_, Some((puzzle, unknown_keys))) => {
            input.next_line()?;
            search::warn_of_keys(&unknown_keys, context);
            Some(vec![puzzle])
        }
        ([b'{', ..], _) => Some(read_object(&take_object(input)?, line, context)?),
        ([b'[', ..], _) => read_array(input, line, context)?,
        _ => None,
    };
    let Some(puzzles) = puzzles else { return Ok(None) };
    let confirmed = puzzles.into_iter().map(|puzzle| cells::confirmed(puzzle, line, context));
    Ok(Some(Box::new(confirmed.collect::<Result<VecDeque<_>>>()?)))
}

/// Adds a line to the text of a value, with the empty lines that keep the line numbers true.
fn append(text: &mut String, line: &str, after_empty: usize) {
    let breaks = if text.is_empty() { 0 } else { after_empty + 1 };
    text.extend(std::iter::repeat_n('\n', breaks));
    text.push_str(line);
}

fn take_object(input: &mut Input<'_>) -> Result<String> {
    let (mut text, mut nesting) = (String::new(), Nesting::default());
    while (text.is_empty() || nesting.is_open())
        && let Some(line) = input.next_line()?
    {
        nesting.feed(&line.text);
        append(&mut text, &line.text, line.after_empty);
    }
    Ok(text)
}

/// Python writes a missing number as `NaN`, which JSON does not have.
fn parse(text: &str) -> serde_json::Result<Value> {
    serde_json::from_str(text)
        .or_else(|error| serde_json::from_str(&text.replace("NaN", "null")).or(Err(error)))
}

fn read_object(text: &str, line: usize, context: &mut Context) -> Result<Vec<Puzzle>> {
    let (offset, column, cause) = match json::read(text) {
        Ok((puzzle, unknown_keys)) => {
            search::warn_of_keys(&unknown_keys, context);
            return Ok(vec![puzzle]);
        }
        Err(fault) => fault,
    };
    let as_ours = |context: &Context| Error::parse(&context.name, line + offset, column, &cause);
    let value = parse(text).map_err(|_| as_ours(context))?;
    if !search::is_ours(&value) {
        return search::puzzles_in(&value, context).map_err(|cause| context.error_at(line, cause));
    }
    Err(grids::unsupported(&value["grids"][0])
        .map_or_else(|| as_ours(context), |cause| context.error_at(line, cause)))
}

fn read_array(
    input: &mut Input<'_>,
    line: usize,
    context: &mut Context,
) -> Result<Option<Vec<Puzzle>>> {
    let (mut text, mut nesting, mut lines) = (String::new(), Nesting::default(), 0);
    let (mut has_object, mut has_row) = (false, false);
    while (lines == 0 || nesting.is_open())
        && let Some(row) = input.peek(lines)?
    {
        nesting.feed(&row.text);
        append(&mut text, &row.text, row.after_empty);
        lines += 1;
        has_object |= row.text.contains('{');
        has_row |= row.fields.len() >= 4 && (row.runs > 0 || row.used_width() >= 4);
        // Such a collection can be answered as it comes, however long it is.
        if !has_object && nesting.is_open() && one_line::is_too_wide_for_a_row(row) {
            return Ok(None);
        }
    }
    let is_only_json = has_object || (lines > 4 && !has_row);
    let value = match parse(&text) {
        Ok(value) => value,
        Err(error) if is_only_json => {
            let (line, column) = (line + error.line().saturating_sub(1), error.column().max(1));
            return Err(Error::parse(&context.name, line, column, json_cause(&error)));
        }
        Err(_) => return Ok(None),
    };
    let mut trial = Context::new(&context.name, context.expected);
    let is_claimed = is_only_json
        || match search::puzzles_in(&value, &mut trial) {
            Ok(puzzles) => {
                let has_strings = value[0].as_str().is_some_and(|first| first.len() >= 4);
                puzzles.len() > 2 || value[0][0].is_array() || (lines == 1 && has_strings)
            }
            Err(_) => grids::unsupported(&value).is_some(),
        };
    if !is_claimed {
        return Ok(None);
    }
    input.take(lines);
    let puzzles =
        search::puzzles_in(&value, context).map_err(|cause| context.error_at(line, cause))?;
    let pair = match &puzzles[..] {
        [first, second]
            if value[0][0].is_array() || (!has_object && context.expected.is_pair()) =>
        {
            cells::joined(first, second)
        }
        _ => None,
    };
    Ok(Some(pair.map_or(puzzles, |pair| cells::pair_or_singles(pair, false, context))))
}
