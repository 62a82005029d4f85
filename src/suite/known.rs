//! What a benchmark run may know about a suite's formulas.

use std::path::Path;

use super::manifest::{Entry, MANIFEST, Manifest};
use super::name::FormulaName;
use super::recipe::Recipe;
use crate::bench::{Known, Maker, Tags};
use crate::support::error::Result;
use crate::support::text::name_of;

pub(crate) const MAKER: Maker = Maker { list: MANIFEST, read_list, read_name };

fn read_list(folder: &Path) -> Result<Vec<Known>> {
    let known = |Entry { file, hash, result, count, recipe, clues, .. }| {
        let fill = 100.0 * clues as f64 / Recipe::shape(&recipe)?.cell_count() as f64;
        let tags = Tags { fill: Some((fill * 100.0).round() / 100.0), ..tags(&recipe) };
        Ok(Known { file, hash, label: result, count, tags })
    };
    Manifest::read(folder)?.into_iter().flat_map(|manifest| manifest.instances).map(known).collect()
}

fn read_name(file: &str) -> Option<Known> {
    let FormulaName { hash, recipe, .. } = FormulaName::parse(file)?;
    Some(Known {
        file: file.to_owned(),
        hash,
        label: recipe.label(),
        count: None,
        tags: tags(&recipe),
    })
}

fn tags(recipe: &Recipe) -> Tags {
    let k = recipe.boxes.k();
    let hardness = recipe.hardness.map(|hardness| hardness.0);
    Tags {
        kind: Some(name_of(&recipe.kind)),
        k,
        boxes: k.is_none().then(|| recipe.boxes.to_string()),
        fill: None,
        hardness,
        encoding: Some(name_of(&recipe.encoding)),
        amo: Some(name_of(&recipe.amo)),
        variant: Some(recipe.variant()),
        seed: Some(recipe.seed),
    }
}
