//! The list of a family's formulas: `manifest.json`.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::name::FormulaName;
use super::recipe::{FAMILY, Kind, Recipe};
use crate::sat::Label;
use crate::sat::Size;
use crate::support::error::{At, Error, Result};
use crate::support::text::json_cause;

pub(crate) const MANIFEST: &str = "manifest.json";
const FORMAT: &str = "sudoku-pair-suite";
/// Version 2 adds the kinds that have a hardness. Version 3 adds rectangular boxes, and
/// version 4 the kind `solutions`. A list is written in the lowest version that holds it.
const VERSION: u32 = 4;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Manifest {
    format: String,
    version: u32,
    family: String,
    pub(crate) author: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) affiliation: Option<String>,
    pub(crate) instances: Vec<Entry>,
}

/// Paths are relative to the manifest.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) hash: String,
    pub(crate) file: String,
    pub(crate) result: Label,
    /// The number of models, as text because JSON's readers round large numbers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) count: Option<String>,
    #[serde(flatten)]
    pub(crate) recipe: Recipe,
    pub(crate) clues: usize,
    pub(crate) variables: usize,
    pub(crate) clauses: u64,
    pub(crate) puzzle: String,
    pub(crate) solution: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) weights: Option<String>,
    /// For VeriPB. Older lists have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) proof: Option<String>,
    pub(crate) command: String,
}

impl Entry {
    pub(super) fn new(name: &FormulaName, clues: usize, size: Size) -> Self {
        let (recipe, stem) = (name.recipe, name.recipe.name());
        Self {
            hash: name.hash.clone(),
            file: name.file(),
            result: recipe.label(),
            count: None,
            recipe,
            clues,
            variables: size.variables,
            clauses: size.clauses,
            puzzle: format!("puzzles/{stem}.csv"),
            solution: recipe.kind.has_solution().then(|| format!("solutions/{stem}.csv")),
            weights: recipe.kind.has_weights().then(|| format!("weights/{stem}.json")),
            proof: recipe.has_proof().then(|| format!("proofs/{stem}.pbp")),
            command: recipe.command(),
        }
    }

    /// The evidence, and last the formula, which marks them all as done.
    pub(super) fn files(&self) -> impl Iterator<Item = &str> {
        self.solution
            .iter()
            .chain(&self.weights)
            .chain(&self.proof)
            .chain([&self.puzzle, &self.file])
            .map(String::as_str)
    }

    /// Whether presolving decided the puzzle, and left one variable to state the answer.
    pub(super) fn is_presolved(&self) -> bool {
        self.variables == 1
    }
}

impl Manifest {
    /// Of several entries for one file, the first counts.
    pub(crate) fn new(
        author: &str,
        affiliation: Option<String>,
        mut instances: Vec<Entry>,
    ) -> Self {
        instances.sort_by_cached_key(|entry| {
            let recipe = entry.recipe;
            (
                recipe.kind,
                (recipe.boxes.side(), recipe.boxes),
                recipe.fill,
                recipe.hardness,
                recipe.budget,
                recipe.seed,
                recipe.name(),
                entry.file.clone(),
            )
        });
        instances.dedup_by(|one, other| one.file == other.file);
        let version = |Entry { recipe, .. }: &Entry| match recipe.boxes.k() {
            _ if recipe.kind == Kind::Solutions => VERSION,
            Some(_) => 1 + u32::from(recipe.kind.has_hardness()),
            None => 3,
        };
        Self {
            format: FORMAT.to_owned(),
            version: instances.iter().map(version).max().unwrap_or(1),
            family: FAMILY.to_owned(),
            author: author.to_owned(),
            affiliation,
            instances,
        }
    }

    /// The manifest in `folder`. `None` if there is none, or the file of that name is not ours.
    pub(crate) fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(MANIFEST);
        if !path.is_file() {
            return Ok(None);
        }
        let (text, name) = (std::fs::read(&path).at(&path)?, path.display().to_string());
        if !String::from_utf8_lossy(&text).contains(FORMAT) {
            return Ok(None);
        }
        let damaged = |error: serde_json::Error| {
            let message = format!(
                "{}: delete the file, and run `sp suite` again to rebuild it",
                json_cause(&error)
            );
            Error::parse(&name, error.line(), error.column(), message)
        };
        let version =
            serde_json::from_slice::<serde_json::Value>(&text).map_err(damaged)?["version"].clone();
        if !(1..=VERSION).any(|known| version == known) {
            return Err(Error::parse(
                &name,
                1,
                1,
                format!(
                    "this is suite format {version}, and this sp reads up to format {VERSION}: upgrade it"
                ),
            ));
        }
        serde_json::from_slice(&text).map(Some).map_err(damaged)
    }
}
