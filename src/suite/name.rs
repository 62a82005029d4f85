//! A formula's file name, which holds its hash and its whole recipe, and so its label.

use clap::ValueEnum;

use super::recipe::{FAMILY, Holes, Kind, Recipe};
use crate::encode::Encoding;
use crate::sat::AtMostOne;

const HASH_DIGITS: usize = 32;
const ENDINGS: [&str; 6] = [".cnf", ".cnf.xz", ".cnf.gz", ".cnf.bz2", ".cnf.lzma", ".cnf.zst"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FormulaName {
    pub(crate) hash: String,
    pub(crate) recipe: Recipe,
    pub(super) ending: &'static str,
}

impl FormulaName {
    /// `None` for any name that a suite would not give.
    pub(crate) fn parse(file: &str) -> Option<Self> {
        let (hash, rest) = file.split_once('-')?;
        let (stem, ending) =
            ENDINGS.into_iter().find_map(|ending| Some((rest.strip_suffix(ending)?, ending)))?;
        let mut recipe = Recipe { reduce: false, ..Recipe::BASE };
        for part in stem.strip_prefix(FAMILY)?.split('-').skip(1) {
            apply(part, &mut recipe)?;
        }
        let is_hash = hash.len() == HASH_DIGITS && hash.bytes().all(|c| c.is_ascii_hexdigit());
        let has_its_dial = if recipe.kind.has_hardness() {
            recipe.hardness.is_some()
        } else {
            recipe.fill.is_some()
        };
        (is_hash && has_its_dial && recipe.name() == stem && recipe.shape().is_ok()).then(|| Self {
            hash: hash.to_owned(),
            recipe,
            ending,
        })
    }

    pub(super) fn file(&self) -> String {
        format!("{}-{}", self.hash, self.without_hash())
    }

    /// The part that is known before the formula is made.
    pub(super) fn without_hash(&self) -> String {
        self.recipe.name() + self.ending
    }
}

/// Makes the setting that one part of a name stands for.
fn apply(part: &str, recipe: &mut Recipe) -> Option<()> {
    if let Ok(kind) = Kind::from_str(part, false) {
        recipe.kind = kind;
    } else if let Ok(holes) = Holes::from_str(part, false) {
        recipe.holes = Some(holes);
    } else if let Ok(encoding) = Encoding::from_str(part, false) {
        recipe.encoding = encoding;
    } else if let Ok(amo) = AtMostOne::from_str(part, false) {
        recipe.amo = amo;
    } else {
        match part.split_at(part.find(|c: char| c.is_ascii_digit()).unwrap_or(part.len())) {
            ("sat", "") => recipe.kind = Kind::ModularSat,
            ("single", "") => recipe.grids = 1,
            ("diagonal", "") => recipe.diagonal = true,
            ("reduced", "") => recipe.reduce = true,
            ("k", number) => recipe.boxes = format!("{number}x{number}").parse().ok()?,
            ("box", sides) => recipe.boxes = sides.parse().ok()?,
            ("f", number) => recipe.fill = Some(number.parse().ok()?),
            ("h", number) => recipe.hardness = Some(number.parse().ok()?),
            ("b", number) => recipe.budget = Some(number.parse().ok()?),
            ("shuffle", number) => recipe.shuffle = Some(number.parse().ok()?),
            ("s", number) => recipe.seed = number.parse().ok()?,
            _ => return None,
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_gives_back_its_recipe_and_other_names_give_none() {
        let unusual = Recipe {
            kind: Kind::Conflict,
            boxes: crate::puzzle::Boxes::square(12),
            grids: 1,
            diagonal: true,
            fill: Some(100),
            hardness: None,
            holes: None,
            budget: Some(0),
            encoding: Encoding::Dual,
            amo: AtMostOne::Product,
            reduce: false,
            shuffle: Some(7),
            seed: u64::MAX,
        };
        let balanced = Recipe { fill: Some(0), holes: Some(Holes::Balanced), ..Recipe::BASE };
        let modular =
            Recipe { kind: Kind::ModularSat, hardness: "10".parse().ok(), ..Recipe::BASE };
        for recipe in [unusual, balanced, modular] {
            let name = FormulaName { hash: "0f".repeat(16), recipe, ending: ".cnf.xz" };
            let file = name.file();
            assert_eq!(FormulaName::parse(&file), Some(name));
            for (old, new) in
                [("0f0f", "0f"), (".xz", ".bak"), ("-k", "-k9"), ("-k", "-mine-k"), ("-k", "-k3-k")]
            {
                assert_eq!(FormulaName::parse(&file.replacen(old, new, 1)), None, "{new}");
            }
        }
    }
}
