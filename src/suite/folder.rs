//! A suite's folder, which several runs on several machines may write to at once.
//!
//! Each run finishes its formulas in a draft folder of its own. Under the folder's lock it then
//! adds them to the lists, and only after that moves them in: no formula is ever without a label.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::Path;

use super::description::{self, DESCRIPTION, Description};
use super::instance::Instance;
use super::manifest::{Entry, MANIFEST, Manifest};
use super::meta;
use super::name::FormulaName;
use super::paper::{self, PAPER};
use super::preset::Submission;
use super::recipe::Kind;
use super::solutions::count_again;
use crate::bench::META;
use crate::encode::Header;
use crate::puzzle::Puzzle;
use crate::sat::Sink;
use crate::sat::dimacs_reader::DimacsReader;
use crate::sat::hash::GbdHash;
use crate::support::compression;
use crate::support::control::Control;
use crate::support::draft_folder::DraftFolder;
use crate::support::error::{At, Error, Result};
use crate::support::stats::Stats;
use crate::support::text::json_page;
use crate::system::permissions;

/// Never removed: a run that waits for the old file would not see a new one.
const LOCK: &str = ".sp-lock";
/// What the lists say when nobody has been named.
const NO_AUTHOR: &str = "unknown";

/// A formula that is ready to be listed.
pub(super) struct Finished {
    pub(super) entry: Entry,
    /// Whether its files are still in the draft folder.
    pub(super) is_draft: bool,
}

pub(super) struct Folder<'a> {
    path: &'a Path,
    author: Option<&'a str>,
    preset: Option<Submission<'a>>,
    stats: &'a Stats,
    pub(super) drafts: DraftFolder,
}

impl<'a> Folder<'a> {
    /// Makes the folder if need be, and refuses one that holds another family's lists.
    pub(super) fn open(
        path: &'a Path,
        author: Option<&'a str>,
        preset: Option<Submission<'a>>,
        stats: &'a Stats,
    ) -> Result<Self> {
        fs::create_dir_all(path).at(path)?;
        let refuse = |name: &str, whose: &str| {
            let file = path.join(name);
            Err(Error::invalid(format!("{} is {whose}: choose another folder", file.display())))
        };
        // In the reverse of the order in which another run may be writing them just now.
        let (has_meta, has_manifest) = (path.join(META).exists(), path.join(MANIFEST).exists());
        if has_manifest && Manifest::read(path)?.is_none() {
            return refuse(MANIFEST, "not a suite's");
        }
        let this = Self { path, author, preset, stats, drafts: DraftFolder::new(path)? };
        if has_meta && !has_manifest && this.formulas()?.is_empty() {
            return refuse(META, "another family's");
        }
        Ok(this)
    }

    /// The formulas that a suite has written here.
    pub(super) fn formulas(&self) -> Result<Vec<FormulaName>> {
        let mut names = Vec::new();
        for entry in fs::read_dir(self.path).at(self.path)? {
            names.extend(entry.at(self.path)?.file_name().to_str().and_then(FormulaName::parse));
        }
        Ok(names)
    }

    /// A formula that has the hash that its name says, and its evidence beside it.
    pub(super) fn intact(
        &self,
        name: &FormulaName,
        control: &Control,
    ) -> Result<Option<(Entry, Instance)>> {
        let read = |file: &str| fs::read_to_string(self.path.join(file)).at(file);
        let checked = self.read(name, Some(control)).and_then(|(mut entry, puzzle)| {
            // The kinds that have weights are quick to make again, and the others may be slow.
            let instance = if entry.weights.is_some() {
                Instance::make(&entry.recipe, control)?
            } else {
                let cells = |text: String| {
                    text.split([',', '\n']).map_while(|it| it.parse::<u16>().ok()).collect()
                };
                let solution =
                    entry.solution.as_ref().map(|it| Puzzle::new(puzzle.shape(), cells(read(it)?)));
                Instance::new(puzzle, solution.transpose()?).checked()?
            };
            let is_there =
                |(file, text): &(&String, String)| read(file).is_ok_and(|it| it == *text);
            let is_whole = instance.evidence(&entry)?.iter().all(is_there);
            if is_whole && entry.recipe.kind == Kind::Solutions {
                entry.count = Some(count_again(&instance.puzzle, control)?.to_string());
            }
            Ok(is_whole.then_some((entry, instance)))
        });
        checked.or_else(|error| if error.is_stop() { Err(error) } else { Ok(None) })
    }

    /// Reads a formula's opening comments, and with `verify` its clauses too.
    fn read(&self, name: &FormulaName, verify: Option<&Control>) -> Result<(Entry, Puzzle)> {
        let (file, mut header) = (name.file(), Header::default());
        let input = compression::open(&self.path.join(&file))?;
        let reader = DimacsReader::open(input, &file, |comment| header.read(comment))?;
        let puzzle = header.puzzle().map_err(Error::invalid)?;
        let entry = Entry::new(name, puzzle.clue_count(), reader.size);
        if let Some(control) = verify {
            let mut actual = GbdHash::default();
            reader.clauses(control, |clause, _| actual.clause(clause))?;
            if actual.finish() != name.hash {
                return Err(Error::invalid(format!("{file} has another hash")));
            }
        }
        Ok((entry, puzzle))
    }

    /// Lists `batch` along with every formula that is here already, and then moves its drafts in.
    pub(super) fn publish(&self, batch: &[Finished]) -> Result<Manifest> {
        let _lock = self.lock()?;
        let present = self.remove_damaged(batch)?;
        let earlier = Manifest::read(self.path)?;
        let table = self.replaceable(META, meta::is_generated);
        let author = self.author(earlier.as_ref(), table.as_deref());

        let affiliation = self.preset.and_then(|preset| preset.affiliation).map(str::to_owned);
        let affiliation = affiliation.or_else(|| earlier.as_ref()?.affiliation.clone());

        let mut entries: Vec<Entry> = batch.iter().map(|done| done.entry.clone()).collect();
        let listed = earlier.into_iter().flat_map(|earlier| earlier.instances);
        let files: HashSet<String> = present.iter().map(FormulaName::file).collect();
        entries.extend(
            listed.filter(|old| files.contains(&old.file) || self.path.join(&old.file).exists()),
        );
        // These were copied in, or their list was lost.
        let known: HashSet<String> = entries.iter().map(|entry| entry.file.clone()).collect();
        let unlisted = present.iter().filter(|name| !known.contains(&name.file()));
        for (mut entry, _) in unlisted.filter_map(|name| self.read(name, None).ok()) {
            entry.proof.take_if(|file| !self.path.join(file).exists());
            entries.push(entry);
        }

        let manifest = Manifest::new(&author, affiliation, entries);
        self.drafts.write_and_publish(MANIFEST, json_page(&manifest))?;
        if table.is_some() {
            self.drafts.write_and_publish(META, meta::table(&manifest))?;
        }
        for done in batch.iter().filter(|done| done.is_draft) {
            done.entry.files().try_for_each(|file| self.drafts.publish(file))?;
        }
        if self.replaceable(DESCRIPTION, description::is_generated).is_some() {
            self.drafts.write_and_publish(DESCRIPTION, Description(&manifest).to_string())?;
        }
        if let Some(preset) = self.preset
            && self.replaceable(PAPER, paper::is_generated).is_some()
        {
            self.drafts.write_and_publish(PAPER, paper::text(preset, &manifest)?)?;
        }
        Ok(manifest)
    }

    /// Waits for the folder's lock, which lasts until the file is closed or the process dies.
    fn lock(&self) -> Result<File> {
        let path = self.path.join(LOCK);
        if let Some((new, anybody)) = File::create_new(&path).ok().zip(permissions(0o666)) {
            // For the other users of a shared folder.
            let _ = new.set_permissions(anybody);
        }
        // NFS grants an exclusive lock only on a file that is open for writing, and Windows on
        // none that is open only for appending.
        let file = File::options().read(true).append(true).create(true).open(&path).at(&path)?;
        while let Err(error) = file.lock() {
            if error.kind() != ErrorKind::Interrupted {
                self.stats.warn(format!(
                    "{} cannot be locked ({error}): if other runs write to this folder, run the suite once more when they have ended, to complete its lists",
                    path.display()
                ));
                break;
            }
        }
        Ok(file)
    }

    /// Removes each file that has a new formula's name but another hash. Returns the others.
    fn remove_damaged(&self, batch: &[Finished]) -> Result<Vec<FormulaName>> {
        let drafts = batch.iter().filter(|done| done.is_draft);
        let hashes: HashMap<&str, &str> = drafts
            .filter_map(|done| done.entry.file.split_once('-'))
            .map(|(hash, rest)| (rest, hash))
            .collect();
        let (damaged, others): (Vec<_>, Vec<_>) = self.formulas()?.into_iter().partition(|name| {
            hashes.get(name.without_hash().as_str()).is_some_and(|&hash| hash != name.hash)
        });
        for path in damaged.iter().map(|name| self.path.join(name.file())) {
            fs::remove_file(&path).at(&path)?;
        }
        Ok(others)
    }

    /// The text of a file that may be written anew, which is empty if there is no file.
    /// `None`, with a warning, if a user wrote or changed it.
    fn replaceable(&self, name: &str, is_generated: fn(&str) -> bool) -> Option<String> {
        let path = self.path.join(name);
        match fs::read_to_string(&path) {
            Ok(text) if is_generated(&text) => Some(text),
            Err(error) if error.kind() == ErrorKind::NotFound => Some(String::new()),
            _ => {
                self.stats.warn(format!(
                    "{} is not as sp wrote it, so it is kept and not updated; move it away to get a new one",
                    path.display()
                ));
                None
            }
        }
    }

    /// The author who is named now, or else the one on record, where a user may have renamed them.
    fn author(&self, earlier: Option<&Manifest>, table: Option<&str>) -> String {
        let in_manifest = earlier.map(|earlier| earlier.author.as_str());
        let renamed = table
            .and_then(meta::author)
            .filter(|&author| in_manifest.is_none_or(|known| meta::spelling(known) != author));
        self.author.or(renamed).or(in_manifest).unwrap_or(NO_AUTHOR).to_owned()
    }
}
