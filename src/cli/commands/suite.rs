//! `sp suite`.

use std::collections::HashSet;
use std::path::PathBuf;

use clap::Args;

use super::encode::ONLY_FOR_OPB;
use crate::cli::arguments::{VariantArguments, box_size};
use crate::cli::exit::Exit;
use crate::cli::session::Session;
use crate::encode::Encoding;
use crate::engine::Engine;
use crate::puzzle::Boxes;
use crate::sat::{AtMostOne, Syntax};
use crate::suite::{Compression, Family, Hardness, Holes, Kind, Preset, Recipe, Submission};
use crate::support::error::{Error, Result};
use crate::support::shard::Shard;
use crate::support::text::counted;

const MAX_FORMULAS: usize = 1_000_000;
const DEFAULT_FILL: u8 = 40;
const DEFAULT_HARDNESS: Hardness = Hardness(5);
const DEFAULT_BUDGET: u64 = 100;

/// Write benchmark formulas with known answers, for every combination of the lists
#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  sp suite family -k 3,4 --fill 40,50 --kind completion,uniqueness --count 2\n  sp suite ladder --kind counting --hardness 1,2,3 --reduce --count 5\n  sp suite entry --preset competition --author Surname"
)]
pub(in crate::cli) struct Suite {
    /// The folder to write. A second run finishes what the first left undone
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// A ready-made family
    #[arg(long, conflicts_with_all = [
        "k", "boxes", "fill", "hardness", "kind", "holes", "budget", "encoding", "amo", "reduce", "shuffle", "count",
        "pair", "single", "diagonal", "diagonal_switch",
    ])]
    preset: Option<Preset>,
    /// How the formulas are compressed
    #[arg(long, value_name = "HOW", default_value = "xz")]
    compress: Compression,
    /// With opb, each formula is also written as equations, in DIR/opb
    #[arg(long, value_enum, default_value_t)]
    format: Syntax,
    /// In OPB, put all four figures on the first line, as the Pseudo-Boolean Competition does
    #[arg(long)]
    one_line_header: bool,
    /// The name for meta.csv
    #[arg(long, value_name = "NAME", value_parser = author)]
    author: Option<String>,
    /// With --preset: the affiliation for description.tex
    #[arg(long, value_name = "TEXT", requires = "preset")]
    affiliation: Option<String>,
    /// Write only share I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    plan: FamilyArguments,
    #[command(flatten)]
    variant: VariantArguments,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Family")]
struct FamilyArguments {
    /// Sides of a box, from 2 to 20
    #[arg(short, long = "size", alias = "k", value_name = "K,…", value_delimiter = ',', default_value = "4", value_parser = box_size)]
    k: Vec<usize>,
    /// Rows and columns of a box, in place of -k
    #[arg(
        long = "box",
        value_name = "ROWSxCOLUMNS,…",
        value_delimiter = ',',
        conflicts_with = "k"
    )]
    boxes: Vec<Boxes>,
    /// Percentages of cells given [default: 40]
    ///
    /// For uniqueness and conflict, this is a floor.
    #[arg(long, value_name = "PERCENT,…", value_delimiter = ',', value_parser = clap::value_parser!(u8).range(0..=100))]
    fill: Vec<u8>,
    /// For counting, modular, modular-sat and solutions: from 1 to 10, the hardest at that size [default: 5]
    #[arg(long, value_name = "STEP,…", value_delimiter = ',')]
    hardness: Vec<Hardness>,
    /// Kinds of formula
    #[arg(
        long,
        value_name = "KIND,…",
        value_delimiter = ',',
        default_value = "completion,uniqueness,conflict"
    )]
    kind: Vec<Kind>,
    /// Where a completion's holes go [default: random]
    #[arg(long, value_name = "HOW,…", value_delimiter = ',')]
    holes: Vec<Holes>,
    /// For uniqueness and conflict: the conflicts allowed to prove that a clue can go [default: 100]
    #[arg(long, value_name = "CONFLICTS,…", value_delimiter = ',')]
    budget: Vec<u64>,
    /// Which constraints are written
    #[arg(long, value_name = "ENCODING,…", value_delimiter = ',', default_value = "extended")]
    encoding: Vec<Encoding>,
    /// How "at most one" is written
    #[arg(long, value_name = "AMO,…", value_delimiter = ',', default_value = "pairwise")]
    amo: Vec<AtMostOne>,
    /// Leave out what the clues decide, which makes far smaller files
    #[arg(long)]
    reduce: bool,
    /// Permute variables, polarities and clauses
    #[arg(long, value_name = "SEED")]
    shuffle: Option<u64>,
    /// Formulas for each combination, with seeds that count up
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=MAX_FORMULAS as u64))]
    count: u64,
    /// The first seed [default: 0, or 1 for --preset challenge]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

/// `meta.csv` has spaces between its columns, and may be opened in a spreadsheet.
fn author(text: &str) -> Result<String, &'static str> {
    let name = text.split_whitespace().collect::<Vec<_>>().join("_");
    let is_plain = name.starts_with(char::is_alphanumeric)
        && name.chars().all(|c| c.is_alphanumeric() || "._-'’".contains(c));
    is_plain.then_some(name).ok_or("write a name with letters, digits, spaces and . _ - ' only, that begins with a letter or digit")
}

/// Every recipe with every value.
fn vary<T: Copy>(
    recipes: Vec<Recipe>,
    values: &[T],
    set: impl Fn(&mut Recipe, T),
) -> Result<Vec<Recipe>> {
    if recipes.len().saturating_mul(values.len()) > MAX_FORMULAS {
        return Err(Error::invalid(format!(
            "that makes over {MAX_FORMULAS} formulas, which is the limit: lower --count"
        )));
    }
    let with = |mut recipe: Recipe, value| {
        set(&mut recipe, value);
        recipe
    };
    Ok(recipes
        .into_iter()
        .flat_map(|recipe| values.iter().map(move |&value| with(recipe, value)))
        .collect())
}

fn or<'a, T>(values: &'a [T], default: &'a [T; 1]) -> &'a [T] {
    if values.is_empty() { default } else { values }
}

impl FamilyArguments {
    /// A kind has either a hardness or a fill, and the options of the other sort are a mistake.
    fn refuse_unused(&self) -> Result<()> {
        let has = |hardness| self.kind.iter().any(|kind| kind.has_hardness() == hardness);
        let given =
            [("fill", self.fill.len()), ("holes", self.holes.len()), ("budget", self.budget.len())];
        let message = match given.iter().find(|&&(_, values)| values > 0) {
            Some((option, _)) if !has(false) => {
                format!(
                    "--{option} does not apply to counting, modular, modular-sat or solutions: use --hardness"
                )
            }
            _ if !self.hardness.is_empty() && !has(true) => {
                "--hardness applies only to --kind counting, modular, modular-sat and solutions"
                    .to_owned()
            }
            _ => return Ok(()),
        };
        Err(Error::invalid(message))
    }

    fn recipes(&self, variant: VariantArguments) -> Result<Vec<Recipe>> {
        let squares: Vec<Boxes> = self.k.iter().copied().map(Boxes::square).collect();
        let boxes = if self.boxes.is_empty() { &squares } else { &self.boxes };
        if boxes.contains(&Boxes::square(1)) {
            return Err(Error::invalid("a 1×1 grid makes no benchmark: pass -k 2 or more"));
        }
        self.refuse_unused()?;
        let (grids, diagonal) = (variant.grids(), variant.is_diagonal());
        let mut recipes = vec![Recipe {
            grids,
            diagonal,
            reduce: self.reduce,
            shuffle: self.shuffle,
            ..Recipe::BASE
        }];
        recipes = vary(recipes, &self.kind, |recipe, kind| recipe.kind = kind)?;
        recipes = vary(recipes, boxes, |recipe, boxes| recipe.boxes = boxes)?;
        recipes.iter().try_for_each(|recipe| recipe.kind.check(recipe.shape()?))?;
        recipes = vary(recipes, or(&self.fill, &[DEFAULT_FILL]), |recipe, fill| {
            recipe.fill = (!recipe.kind.has_hardness()).then_some(fill);
        })?;
        recipes = vary(recipes, or(&self.hardness, &[DEFAULT_HARDNESS]), |recipe, hardness| {
            recipe.hardness = recipe.kind.has_hardness().then_some(hardness);
        })?;
        recipes = vary(recipes, or(&self.holes, &[Holes::Random]), |recipe, holes| {
            recipe.holes = (recipe.kind == Kind::Completion).then_some(holes);
        })?;
        recipes = vary(recipes, or(&self.budget, &[DEFAULT_BUDGET]), |recipe, budget| {
            recipe.budget = recipe.kind.has_budget().then_some(budget);
        })?;
        recipes = vary(recipes, &self.encoding, |recipe, encoding| recipe.encoding = encoding)?;
        recipes = vary(recipes, &self.amo, |recipe, amo| recipe.amo = amo)?;
        let mut names = HashSet::new();
        recipes.retain(|recipe| names.insert(recipe.name()));
        let seeds: Vec<u64> =
            (0..self.count).map(|offset| self.seed.unwrap_or(0).wrapping_add(offset)).collect();
        vary(recipes, &seeds, |recipe, seed| recipe.seed = seed)
    }
}

impl Suite {
    pub(super) fn run(self, session: &Session<'_>) -> Result<Exit> {
        if self.one_line_header && self.format != Syntax::Opb {
            return Err(Error::invalid(ONLY_FOR_OPB));
        }
        let (seed, affiliation) = (self.plan.seed, self.affiliation.as_deref());
        let preset = self.preset.map(|preset| Submission { preset, seed, affiliation });
        let family = Family {
            folder: &self.folder,
            recipes: preset.map_or_else(|| self.plan.recipes(self.variant), Submission::recipes)?,
            preset,
            compression: self.compress,
            with_opb: self.format == Syntax::Opb,
            one_line_header: self.one_line_header,
            author: self.author.as_deref(),
            shard: self.shard.unwrap_or(Shard::WHOLE),
        };
        let written = family.write(&session.adopt(Engine::new())).inspect_err(|error| {
            if error.is_stop() {
                session
                    .console
                    .note("the finished formulas are kept, and the same command makes the rest");
            }
        })?;
        let kept = if written.kept > 0 {
            format!(", {} already there", written.kept)
        } else {
            String::new()
        };
        session.console.note(format!(
            "{}: {} written{kept}",
            self.folder.display(),
            counted(written.new, "formula")
        ));
        if preset.and_then(Submission::unmeasured_seed).is_some() {
            session
                .console
                .note("the times of these seeds are unmeasured: `sp bench` measures them");
        }
        if let Some(first) = written.presolved.first() {
            session.console.warn(format!(
                "presolving reduced {} to nothing, such as {}: one variable only states the answer. Try a lower --fill, a larger -k or --budget, or no --reduce",
                counted(written.presolved.len(), "formula"),
                first.name()
            ));
        }
        if let Some(first) = written.repeats.first() {
            let has_hardness = first.kind.has_hardness();
            session.console.warn(format!(
                "{} with the same clauses as another, such as {}: try {} or a larger -k",
                counted(written.repeats.len(), "formula"),
                first.name(),
                if has_hardness { "wider steps of --hardness" } else { "a lower --fill" }
            ));
        }
        Ok(Exit::Done)
    }
}
