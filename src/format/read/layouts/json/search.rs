//! Finding the puzzles in JSON that another program wrote.

use serde_json::{Map, Value};

use super::grids;
use crate::format::json;
use crate::format::read::readings::{Reading, listed, pick};
use crate::format::read::{Context, cells};
use crate::puzzle::Puzzle;

/// Keys that describe a puzzle, and cannot have been meant to change its rules.
const DESCRIPTIVE_KEYS: [&str; 14] = [
    "answer",
    "author",
    "clues",
    "date",
    "difficulty",
    "id",
    "level",
    "message",
    "name",
    "rating",
    "results",
    "solution",
    "source",
    "title",
];

/// Whether an object is meant to be in our own format.
pub(super) fn is_ours(value: &Value) -> bool {
    value["format"].as_str().is_some_and(|name| name.starts_with(json::NAME))
        || value.get("grids").is_some_and(|grids| !grids[0].is_object() && !grids[0].is_string())
}

pub(super) fn warn_of_keys(keys: &[String], context: &mut Context) {
    let names = listed(keys.iter());
    match keys.len() {
        0 => {}
        1 => context.warn(&format!("the JSON key {names} is unknown, and is ignored")),
        _ => context.warn(&format!("the JSON keys {names} are unknown, and are ignored")),
    }
}

/// At least one puzzle, or else the cause.
pub(super) fn puzzles_in(value: &Value, context: &mut Context) -> Result<Vec<Puzzle>, String> {
    let puzzles = search(value, context)?;
    if puzzles.is_empty() {
        return Err("this JSON holds no puzzle: write an array of rows, or an object with one under `puzzle`".to_owned());
    }
    Ok(puzzles)
}

fn search(value: &Value, context: &mut Context) -> Result<Vec<Puzzle>, String> {
    if let Some(puzzle) = grids::read(value, context) {
        return Ok(vec![puzzle?]);
    }
    match value {
        Value::Array(entries) => search_array(entries, context),
        Value::Object(_) if is_ours(value) => {
            let (puzzle, keys) = json::read(&value.to_string()).map_err(|(_, _, cause)| cause)?;
            warn_of_keys(&keys, context);
            Ok(vec![puzzle])
        }
        Value::Object(object) => search_object(object, context),
        _ => Ok(Vec::new()),
    }
}

/// Either every entry holds puzzles or none does, so that none goes missing in silence.
fn search_array(entries: &[Value], context: &mut Context) -> Result<Vec<Puzzle>, String> {
    let (mut puzzles, mut first_without) = (Vec::new(), None);
    for (number, entry) in (1..).zip(entries) {
        let found = search(entry, context).map_err(|cause| format!("entry {number}: {cause}"))?;
        first_without = first_without.or(found.is_empty().then_some(number));
        puzzles.extend(found);
    }
    match first_without {
        Some(number) if !puzzles.is_empty() => Err(format!("entry {number} holds no puzzle")),
        _ => Ok(puzzles),
    }
}

fn search_object(
    object: &Map<String, Value>,
    context: &mut Context,
) -> Result<Vec<Puzzle>, String> {
    let (mut readings, mut found, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
    let diagonal = object.get("diagonal").and_then(Value::as_bool);
    for (key, value) in object {
        let result = search(value, context);
        if result.as_ref().is_ok_and(Vec::is_empty) {
            let is_known = DESCRIPTIVE_KEYS.contains(&key.to_lowercase().as_str());
            if !is_known && (key != "diagonal" || diagonal.is_none()) {
                unknown.push(key.clone());
            }
            continue;
        }
        // A misspelt puzzle must be reported, and not give way to the solution beside it.
        let has_holes = result.as_ref().map_or(true, |puzzles| puzzles[0].cells.contains(&0));
        readings.push(Reading { name: key.clone(), has_holes });
        found.push((value, result));
    }
    if found.is_empty() {
        return Ok(Vec::new());
    }
    warn_of_keys(&unknown, context);
    // An object that only wraps others has no say in the choice.
    let is_wrapper = matches!(found[..], [(value, _)] if value.is_object() || value[0].is_object());
    let places = if is_wrapper { vec![0] } else { pick(&readings, context)? };
    let names = listed(places.iter().map(|&place| &readings[place].name));
    if !is_wrapper && readings.len() > 1 {
        context.note(&format!("the puzzles are taken from the key {names}"));
    }
    let mut chosen = Vec::new();
    for (place, (_, result)) in found.into_iter().enumerate() {
        if places.contains(&place) {
            chosen.extend(result.map_err(|cause| format!("under {names}: {cause}"))?);
        }
    }
    if places.len() == 2 {
        let pair =
            if let [first, second] = &chosen[..] { cells::joined(first, second) } else { None };
        chosen = vec![pair.ok_or_else(|| format!("{names} are not two single grids of one size"))?];
    }
    let with_rule =
        |puzzle: Puzzle| if diagonal == Some(true) { puzzle.with_diagonal(true) } else { puzzle };
    Ok(chosen.into_iter().map(with_rule).collect())
}
