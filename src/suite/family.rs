//! Making the formulas of a family, or those that an earlier run left undone.

use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Mutex;
use std::time::Instant;

use clap::ValueEnum;

use super::folder::{Finished, Folder};
use super::instance::Instance;
use super::manifest::Entry;
use super::name::FormulaName;
use super::preset::Submission;
use super::recipe::Recipe;
use crate::engine::Engine;
use crate::sat::Cnf;
use crate::sat::hash::GbdHash;
use crate::support::control::Control;
use crate::support::draft_folder::DraftFolder;
use crate::support::error::Result;
use crate::support::parallel::{self, lock};
use crate::support::shard::Shard;
use crate::support::stats::Progress;
use crate::support::whole_file::WholeFile;

/// Publishing rewrites the lists, so quick formulas wait for each other: after a batch, the next
/// is due in this many times as long as that one took.
const PAUSE_FACTOR: u32 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Compression {
    Xz,
    #[value(alias = "gzip")]
    Gz,
    #[value(alias = "plain")]
    None,
}

impl Compression {
    fn ending(self) -> &'static str {
        match self {
            Self::Xz => ".cnf.xz",
            Self::Gz => ".cnf.gz",
            Self::None => ".cnf",
        }
    }
}

pub(crate) struct Family<'a> {
    pub(crate) folder: &'a Path,
    pub(crate) recipes: Vec<Recipe>,
    /// Where the recipes are from.
    pub(crate) preset: Option<Submission<'a>>,
    pub(crate) compression: Compression,
    /// Whether each formula is written as equations too.
    pub(crate) with_opb: bool,
    pub(crate) one_line_header: bool,
    pub(crate) author: Option<&'a str>,
    pub(crate) shard: Shard,
}

#[derive(Debug, Default)]
pub(crate) struct Written {
    pub(crate) new: usize,
    pub(crate) kept: usize,
    /// The recipes of this run of which presolving left nothing.
    pub(crate) presolved: Vec<Recipe>,
    /// The other formulas in the manifest that are the same as another one there.
    pub(crate) repeats: Vec<Recipe>,
}

struct Batch {
    finished: Vec<Finished>,
    due: Instant,
}

impl Batch {
    fn add(&mut self, formula: Finished, folder: &Folder<'_>) -> Result<()> {
        let (start, is_news) = (Instant::now(), formula.is_draft);
        self.finished.push(formula);
        if is_news && start >= self.due {
            folder.publish(&std::mem::take(&mut self.finished))?;
            self.due = Instant::now() + PAUSE_FACTOR * start.elapsed();
        }
        Ok(())
    }
}

impl Family<'_> {
    pub(crate) fn write(&self, engine: &Engine) -> Result<Written> {
        let folder = Folder::open(self.folder, self.author, self.preset, &engine.stats)?;
        let batch = Mutex::new(Batch { finished: Vec::new(), due: Instant::now() });
        let outcome = self.make_share(engine, &folder, &batch);
        // Whatever cut the run short, the formulas that it finished are kept.
        let rest = parallel::unwrap(batch).finished;
        let mut written = outcome.inspect_err(|_| {
            if let Some(Err(error)) = (!rest.is_empty()).then(|| folder.publish(&rest)) {
                engine.stats.warn(error.to_string());
            }
        })?;
        let manifest = folder.publish(&rest)?;
        let mut hashes = HashSet::new();
        let open = manifest.instances.iter().filter(|entry| !entry.is_presolved());
        let repeats = open.filter(|entry| !hashes.insert(&entry.hash));
        written.repeats = repeats.map(|entry| entry.recipe).collect();
        Ok(written)
    }

    fn make_share(
        &self,
        engine: &Engine,
        folder: &Folder<'_>,
        batch: &Mutex<Batch>,
    ) -> Result<Written> {
        let share: Vec<&Recipe> = (self.recipes.iter().enumerate())
            .filter_map(|(index, recipe)| self.shard.owns(index).then_some(recipe))
            .collect();
        let total = Some(share.len() as u64);
        let mut progress = Progress { unit: "formulas", total, ..Progress::default() };
        engine.report(progress);
        let present: HashMap<String, FormulaName> =
            folder.formulas()?.into_iter().map(|name| (name.without_hash(), name)).collect();
        let control = engine.control.child();
        let work = |recipe: &Recipe| {
            let earlier = present.get(&(recipe.name() + self.compression.ending()));
            let kept = earlier.map_or(Ok(None), |name| folder.intact(name, &control))?;
            let is_draft = kept.is_none();
            let make = || self.make(recipe, &folder.drafts, &control);
            let (entry, instance) =
                kept.map_or_else(|| engine.stats.phases.time("making formulas", make), Ok)?;
            if self.with_opb {
                self.write_opb(recipe, &instance, &folder.drafts, &control)?;
            }
            let presolved = entry.is_presolved().then_some(*recipe);
            lock(batch).add(Finished { entry, is_draft }, folder)?;
            Ok((is_draft, presolved))
        };
        let mut written = Written::default();
        let consume = |(is_new, presolved)| {
            *(if is_new { &mut written.new } else { &mut written.kept }) += 1;
            written.presolved.extend(presolved);
            progress.done += 1;
            engine.report(progress);
            Ok(ControlFlow::Continue(()))
        };
        parallel::in_order(engine.jobs, share.into_iter(), work, consume, || control.stop())?;
        Ok(written)
    }

    /// It is quick to make, so it is written anew on each run, with the header that is asked for.
    fn write_opb(
        &self,
        recipe: &Recipe,
        instance: &Instance,
        drafts: &DraftFolder,
        control: &Control,
    ) -> Result<()> {
        let name =
            format!("opb/{}{}", recipe.name(), self.compression.ending().replace("cnf", "opb"));
        let mut formula = instance.formula(recipe)?;
        (formula.encoding, formula.at_most_one, formula.shuffle) = Default::default();
        formula.notes = vec![recipe.command() + " --format opb"];
        let mut file = WholeFile::create(&drafts.join(&name))?;
        formula.write_opb(&mut file, &name, self.one_line_header, control)?;
        file.commit().and_then(|()| drafts.publish(&name))
    }

    /// Writes the drafts of one formula and its evidence.
    fn make(
        &self,
        recipe: &Recipe,
        drafts: &DraftFolder,
        control: &Control,
    ) -> Result<(Entry, Instance)> {
        let instance = Instance::make(recipe, control)?;
        let formula = instance.formula(recipe)?;
        let mut hash = GbdHash::default();
        formula.emit(&mut hash, control)?;
        let name =
            FormulaName { hash: hash.finish(), recipe: *recipe, ending: self.compression.ending() };
        let mut entry = Entry::new(&name, instance.puzzle.clue_count(), formula.size(control)?);
        entry.count = instance.count.map(|count| count.to_string());
        for (file, text) in instance.evidence(&entry)? {
            drafts.write(file, text)?;
        }
        let mut file = WholeFile::create(&drafts.join(&entry.file))?;
        formula.write(&mut file, &self.folder.join(&entry.file).display().to_string(), control)?;
        file.commit().map(|()| (entry, instance))
    }
}
