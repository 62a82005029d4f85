//! Writing a family into a folder, or finishing one that is partly there.

use std::collections::HashMap;
use std::fs;
use std::ops::ControlFlow;
use std::path::Path;

use clap::ValueEnum;

use super::description::{DESCRIPTION, Description};
use super::hash::GbdHash;
use super::instance::Instance;
use super::manifest::{Entry, MANIFEST, META, Manifest};
use super::recipe::{Kind, Recipe};
use super::shard::Shard;
use crate::cnf::dimacs_reader::DimacsReader;
use crate::cnf::{Cnf, EncodeOptions, Formula, Header, Sink, Size};
use crate::engine::Engine;
use crate::support::control::Control;
use crate::support::error::{At, Error, Result};
use crate::support::stats::Progress;
use crate::support::whole_file::{self, DRAFT_PREFIX, WholeFile};
use crate::support::{compression, parallel};

/// What `meta.csv` says when nobody has been named.
const NO_AUTHOR: &str = "unknown";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Compression {
    Xz,
    #[value(alias = "gzip")]
    Gz,
    #[value(alias = "plain")]
    None,
}

pub(crate) struct Family<'a> {
    pub(crate) folder: &'a Path,
    pub(crate) recipes: Vec<Recipe>,
    pub(crate) compression: Compression,
    pub(crate) author: Option<&'a str>,
    pub(crate) shard: Shard,
}

#[derive(Debug, Default)]
pub(crate) struct Written {
    pub(crate) new: usize,
    pub(crate) kept: usize,
    /// Formulas in the manifest that are the same as another one there.
    pub(crate) repeats: usize,
}

impl Family<'_> {
    pub(crate) fn write(&self, engine: &Engine) -> Result<Written> {
        fs::create_dir_all(self.folder).at(self.folder)?;
        if Manifest::read(self.folder)?.is_none() && self.folder.join(MANIFEST).exists() {
            return Err(Error::invalid(format!(
                "{} is not a suite's: choose another folder",
                self.folder.join(MANIFEST).display()
            )));
        }
        if self.folder.join(META).exists()
            && self.files()?.is_empty()
            && !self.folder.join(MANIFEST).exists()
        {
            return Err(Error::invalid(format!(
                "{} is another family's: choose another folder",
                self.folder.join(META).display()
            )));
        }
        let (mut written, mut entries) = (Written::default(), Vec::new());
        let share = |own: bool| {
            self.recipes
                .iter()
                .enumerate()
                .filter(move |(index, _)| self.shard.owns(*index) == own)
                .map(|(_, recipe)| recipe)
        };
        let mut progress = Progress {
            unit: "formulas",
            total: Some(share(true).count() as u64),
            ..Progress::default()
        };
        engine.report(progress);
        let (files, control) = (self.files()?, engine.control.child());
        let work = |recipe| match self.found(recipe, &files, Some(&control))? {
            Some(entry) => Ok((entry, false)),
            None => engine
                .stats
                .phases
                .time("making formulas", || Ok((self.make(recipe, &files, &control)?, true))),
        };
        let consume = |(entry, is_new)| {
            *(if is_new { &mut written.new } else { &mut written.kept }) += 1;
            entries.push(entry);
            progress.done += 1;
            engine.report(progress);
            Ok(ControlFlow::Continue(()))
        };
        parallel::in_order(engine.jobs, share(true), work, consume, || control.stop())?;

        // Other shards and earlier runs may have written here too, and their labels must stay.
        let files = self.files()?;
        for recipe in share(false) {
            entries.extend(self.found(recipe, &files, None)?);
        }
        let earlier = Manifest::read(self.folder)?;
        let author = self
            .author
            .or(earlier.as_ref().map(|earlier| earlier.author.as_str()))
            .unwrap_or(NO_AUTHOR);
        let still_here = earlier
            .iter()
            .flat_map(|earlier| &earlier.instances)
            .filter(|entry| self.folder.join(&entry.file).exists());
        entries.extend(still_here.cloned());
        let manifest = Manifest::new(author, entries);
        manifest.write(self.folder)?;
        whole_file::write(&self.folder.join(DESCRIPTION), Description(&manifest).to_string())?;
        if self.shard.count == 1 {
            self.remove_drafts();
        }
        let distinct: std::collections::HashSet<&str> =
            manifest.instances.iter().map(|entry| entry.hash.as_str()).collect();
        written.repeats = manifest.instances.len() - distinct.len();
        Ok(written)
    }

    /// What follows the hash and its dash in a formula's file name.
    fn tail(&self, recipe: &Recipe) -> String {
        let ending = match self.compression {
            Compression::Xz => ".xz",
            Compression::Gz => ".gz",
            Compression::None => "",
        };
        format!("{}.cnf{ending}", recipe.name())
    }

    /// The hash of each of our formulas in the folder, by the rest of its name.
    fn files(&self) -> Result<HashMap<String, String>> {
        let names = fs::read_dir(self.folder)
            .at(self.folder)?
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok());
        let split = |name: String| {
            name.split_once('-').map(|(hash, tail)| (tail.to_owned(), hash.to_owned()))
        };
        Ok(names
            .filter_map(split)
            .filter(|(tail, hash)| hash.len() == 32 && tail.starts_with(super::recipe::FAMILY))
            .collect())
    }

    /// What a run that was killed outright left behind. Shards leave them, as they may be in use.
    fn remove_drafts(&self) {
        for folder in ["", "puzzles", "solutions"] {
            for entry in fs::read_dir(self.folder.join(folder)).into_iter().flatten().flatten() {
                if entry.file_name().to_string_lossy().starts_with(DRAFT_PREFIX) {
                    let _ = fs::remove_file(entry.path());
                }
            }
        }
    }

    fn entry(&self, recipe: &Recipe, hash: String, clues: usize, size: Size) -> Entry {
        let name = recipe.name();
        Entry {
            file: format!("{hash}-{}", self.tail(recipe)),
            hash,
            result: recipe.label(),
            recipe: *recipe,
            clues,
            variables: size.variables,
            clauses: size.clauses,
            puzzle: format!("puzzles/{name}.csv"),
            solution: (recipe.kind != Kind::Conflict).then(|| format!("solutions/{name}.csv")),
            command: recipe.command(),
        }
    }

    /// The entry for a formula that is already there. With `verify`, only if its hash is right.
    fn found(
        &self,
        recipe: &Recipe,
        files: &HashMap<String, String>,
        verify: Option<&Control>,
    ) -> Result<Option<Entry>> {
        let tail = self.tail(recipe);
        let Some(hash) = files.get(&tail) else { return Ok(None) };
        let read = || {
            let mut header = Header::default();
            let input = compression::open(&self.folder.join(format!("{hash}-{tail}")))?;
            let reader = DimacsReader::open(input, &tail, |comment| header.read(comment))?;
            let clues = header.puzzle().map_err(Error::invalid)?.clue_count();
            let entry = self.entry(recipe, hash.clone(), clues, reader.size);
            let has_grids = entry
                .solution
                .iter()
                .chain([&entry.puzzle])
                .all(|file| self.folder.join(file).exists());
            let Some(control) = verify else { return Ok(has_grids.then_some(entry)) };
            let mut actual = GbdHash::default();
            reader.clauses(control, |clause, _| actual.clause(clause))?;
            Ok((has_grids && actual.finish() == *hash).then_some(entry))
        };
        read().or_else(|error: Error| if error.is_stop() { Err(error) } else { Ok(None) })
    }

    /// Writes one instance. Its formula comes last, and marks it as done.
    fn make(
        &self,
        recipe: &Recipe,
        files: &HashMap<String, String>,
        control: &Control,
    ) -> Result<Entry> {
        let Instance { puzzle, solution } = Instance::make(recipe, control)?;
        let options = EncodeOptions {
            encoding: recipe.encoding,
            at_most_one: recipe.amo,
            reduce: recipe.reduce,
            block: solution.clone().filter(|_| recipe.kind == Kind::Uniqueness),
            shuffle: recipe.shuffle,
        };
        let mut formula = Formula::new(&puzzle, &options)?;
        formula.notes.push(recipe.command());
        let mut hash = GbdHash::default();
        formula.emit(&mut hash, control)?;
        let entry = self.entry(recipe, hash.finish(), puzzle.clue_count(), formula.size(control)?);

        whole_file::write(&self.folder.join(&entry.puzzle), puzzle.to_string())?;
        if let Some((file, solution)) = entry.solution.as_ref().zip(solution) {
            whole_file::write(&self.folder.join(file), solution.to_string())?;
        }
        let path = self.folder.join(&entry.file);
        let mut file = WholeFile::create(&path)?;
        formula.write(&mut file, &path.display().to_string(), control)?;
        file.commit()?;
        // A damaged file under another hash would otherwise be found again next time.
        let tail = self.tail(recipe);
        if let Some(stale) = files.get(&tail).filter(|stale| **stale != entry.hash) {
            let stale = self.folder.join(format!("{stale}-{tail}"));
            fs::remove_file(&stale).at(&stale)?;
        }
        Ok(entry)
    }
}
