//! `MiniZinc` data, such as `start = [| 5, 3, _, … | … |];` or `x = array2d(1..9, 1..9, […]);`.

use std::collections::VecDeque;

use super::Recognised;
use crate::format::read::readings::{Reading, listed, pick};
use crate::format::read::{Content, Context, Input, Symbol, cells, sizes, unsupported};
use crate::puzzle::{Puzzle, Shape};
use crate::support::error::{Error, Result};
use crate::support::text::{counted, printable};

/// A word or a sign of punctuation.
struct Token {
    text: String,
    line: usize,
    column: usize,
}

pub(crate) fn recognise(input: &mut Input<'_>, context: &mut Context) -> Result<Recognised> {
    let (mut has_assignment, mut has_array) = (false, false);
    input.position(0, |row| {
        has_assignment |= row.text.contains('=');
        has_array =
            has_assignment && ["[|", "array2d(", "array3d("].iter().any(|it| row.text.contains(it));
        let digits = row.text.bytes().filter(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
        let has_cells = digits >= 16 || (row.content == Content::Cells && row.fields.len() >= 4);
        has_array || (has_cells && !row.text.contains('='))
    })?;
    if !has_array {
        return Ok(None);
    }
    let line = input.seen(0).line;
    let tokens = tokens(input)?;
    let (mut readings, mut grids, mut first_error) = (Vec::new(), Vec::new(), None);
    let mut ignored = Vec::new();
    for (name, array) in tokens.split(|token| token.text == ";").filter_map(assignment) {
        match read_array(array, name, context) {
            Ok(grid) => {
                let has_holes = grid.cells.contains(&0);
                readings.push(Reading { name: name.text.clone(), has_holes });
                grids.push(grid);
            }
            Err(error) => {
                // An array as large as a grid is a mistyped one.
                first_error = first_error.or(Some(error).filter(|_| array.len() >= 30));
                ignored.push(name.text.clone());
            }
        }
    }
    if grids.is_empty() || (first_error.is_some() && context.column.is_none()) {
        return Err(
            first_error.unwrap_or_else(|| context.error_at(line, "no array here is a sudoku grid"))
        );
    }
    let are_two_puzzles = context.expected.is_pair() || readings.iter().all(|it| it.has_holes);
    let puzzles = if let [first, second] = &grids[..]
        && are_two_puzzles
        && context.column.is_none()
        && let Some(pair) = cells::joined(first, second)
    {
        cells::pair_or_singles(pair, false, context)
    } else {
        let place = pick(&readings, context).map_err(|doubt| context.error_at(line, doubt))?[0];
        let (puzzle, name) = (grids.remove(place), readings.remove(place).name);
        if !grids.is_empty() {
            context.note(&format!("the puzzle is taken from {}", listed([name].into_iter())));
        }
        let others =
            grids.iter().zip(readings).filter(|(grid, _)| !cells::is_own_solution(&puzzle, grid));
        ignored.extend(others.map(|(_, reading)| reading.name));
        vec![puzzle]
    };
    if !ignored.is_empty() && context.column.is_none() {
        context.warn(&format!("other arrays are ignored: {}", listed(ignored.iter())));
    }
    let confirmed = puzzles.into_iter().map(|puzzle| cells::confirmed(puzzle, line, context));
    Ok(Some(Box::new(confirmed.collect::<Result<VecDeque<_>>>()?)))
}

/// The rest of the input, without its comments.
fn tokens(input: &mut Input<'_>) -> Result<Vec<Token>> {
    let (mut tokens, mut in_comment) = (Vec::<Token>::new(), false);
    while let Some(line) = input.next_line()? {
        let mut characters = (1..).zip(line.text.chars()).peekable();
        let mut in_word = false;
        while let Some((column, character)) = characters.next() {
            let mut is_followed_by =
                |wanted| characters.next_if(|&(_, next)| next == wanted).is_some();
            let is_sign = "[]|,;=():".contains(character);
            match (character, tokens.last_mut()) {
                ('*', _) if in_comment && is_followed_by('/') => in_comment = false,
                _ if in_comment => {}
                ('/', _) if is_followed_by('*') => in_comment = true,
                ('%', _) => break,
                _ if character.is_whitespace() => {}
                (_, Some(word)) if in_word && !is_sign => word.text.push(character),
                _ => tokens.push(Token { text: character.into(), line: line.number, column }),
            }
            in_word = !is_sign && !in_comment && !character.is_whitespace() && character != '*';
        }
    }
    Ok(tokens)
}

/// The name of a statement that assigns an array, and what is between its brackets.
fn assignment(statement: &[Token]) -> Option<(&Token, &[Token])> {
    let find = |tokens: &[Token], sign| tokens.iter().position(|token| token.text == sign);
    let (left, right) = statement.split_at(find(statement, "=")?);
    let is_array = right.get(1).is_some_and(|it| it.text == "[" || it.text.starts_with("array"));
    let inside = &right[find(right, "[").filter(|_| is_array)? + 1..];
    Some((left.last()?, &inside[..find(inside, "]").unwrap_or(inside.len())]))
}

fn read_array(array: &[Token], name: &Token, context: &mut Context) -> Result<Puzzle> {
    let error = |at: &Token, message| Error::parse(&context.name, at.line, at.column, message);
    let rows: Vec<Vec<&Token>> = array
        .split(|token| token.text == "|")
        .map(|row| row.iter().filter(|token| token.text != ",").collect::<Vec<_>>())
        .filter(|row| !row.is_empty())
        .collect();
    if let Some(row) = rows.iter().find(|row| row.len() != rows[0].len()) {
        let (has, others) = (counted(row.len(), "cell"), rows[0].len());
        return Err(error(row[0], format!("this row has {has}, but the first has {others}")));
    }
    let words = rows.concat();
    let fits = |shape: &Shape| rows.len() == 1 || rows[0].len() == shape.side();
    let Some(shape) = sizes::with_cells(words.len()).filter(fits) else {
        let side = words.len().isqrt();
        let cause = unsupported::rectangular(side).filter(|_| side * side == words.len());
        let wrong_size = || {
            format!(
                "this array has {}, but a grid has k² rows of k² cells",
                counted(words.len(), "cell")
            )
        };
        return Err(error(name, cause.unwrap_or_else(wrong_size)));
    };
    let symbols: Vec<Symbol> =
        words.iter().map(|word| Symbol::of_word(word.text.as_bytes())).collect();
    let (digits, spelling) = cells::digits(&symbols, shape.side()).map_err(|at| {
        error(words[at], cells::why_bad(&printable(&words[at].text, 24), shape.side()))
    })?;
    cells::note_spelling(spelling, context);
    Ok(Puzzle::from_parts(shape, digits))
}
