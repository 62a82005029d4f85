//! The formulas in a folder, with what is known about each.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::meta;
use super::record::Tags;
use crate::sat::Label;
use crate::support::compression::plain_name;
use crate::support::error::{At, Error, Result};
use crate::support::text::stored_path;

pub(crate) const META: &str = "meta.csv";
/// Endings of compressed files that we cannot read, and must not pass over in silence.
const UNREAD_ENDINGS: [&str; 6] = ["7z", "br", "lz", "lz4", "Z", "zip"];

#[derive(Clone, Debug, Default)]
pub(super) struct Benchmark {
    pub(super) path: PathBuf,
    /// The path from the folder that was searched.
    pub(super) name: String,
    /// The hash that the label is for.
    pub(super) hash: Option<String>,
    pub(super) label: Option<Label>,
    /// The number of models.
    pub(super) count: Option<String>,
    pub(super) tags: Tags,
}

/// What the maker of a formula knows about it.
pub(crate) struct Known {
    pub(crate) file: String,
    pub(crate) hash: String,
    pub(crate) label: Label,
    pub(crate) count: Option<String>,
    pub(crate) tags: Tags,
}

/// How to ask that maker.
pub(crate) struct Maker {
    /// The name of its list in a folder.
    pub(crate) list: &'static str,
    pub(crate) read_list: fn(folder: &Path) -> Result<Vec<Known>>,
    /// So that a formula keeps its label without the list.
    pub(crate) read_name: fn(file: &str) -> Option<Known>,
}

impl Benchmark {
    fn learn(&mut self, known: &Known) {
        (self.hash, self.label) = (Some(known.hash.clone()), Some(known.label));
        (self.count, self.tags) = (known.count.clone(), known.tags.clone());
    }
}

/// Every CNF file in and below `folder`, sorted by name. Links to folders are not followed.
pub(super) fn benchmarks(
    folder: &Path,
    maker: &Maker,
    warn: &dyn Fn(String),
) -> Result<Vec<Benchmark>> {
    let mut found = Vec::new();
    let mut folders = vec![folder.to_owned()];
    while let Some(here) = folders.pop() {
        for entry in fs::read_dir(&here).at(&here)? {
            let entry = entry.at(&here)?;
            let (path, file) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            if file.starts_with('.') {
                continue;
            }
            if entry.file_type().at(&path)?.is_dir() {
                folders.push(path);
            } else if stem(&file).is_some() {
                let name = stored_path(path.strip_prefix(folder).unwrap_or(&path));
                found.push(Benchmark { path, name, ..Benchmark::default() });
            } else if let Some((plain, ending)) = file.rsplit_once('.')
                && UNREAD_ENDINGS.contains(&ending)
                && stem(plain).is_some()
            {
                warn(format!("{}: left out, as .{ending} files cannot be read", path.display()));
            }
        }
        add_facts(&here, maker, &mut found, warn)?;
    }
    for benchmark in found.iter_mut().filter(|benchmark| benchmark.label.is_none()) {
        let file = benchmark.path.file_name().and_then(|file| file.to_str());
        if let Some(known) = file.and_then(maker.read_name) {
            benchmark.learn(&known);
        }
    }
    found.sort_by(|one, other| one.name.cmp(&other.name));
    Ok(found)
}

/// A formula's file name without its endings, which is the same compressed or not.
fn stem(file: &str) -> Option<&str> {
    let plain = plain_name(file);
    [".cnf", ".CNF", ".dimacs"].into_iter().find_map(|ending| plain.strip_suffix(ending))
}

/// Adds what the maker's list and `meta.csv` in `folder` say about the formulas beside them.
fn add_facts(
    folder: &Path,
    maker: &Maker,
    found: &mut [Benchmark],
    warn: &dyn Fn(String),
) -> Result<()> {
    let mut by_stem: HashMap<String, Vec<&mut Benchmark>> = HashMap::new();
    // This folder's formulas were found last.
    for benchmark in found.iter_mut().rev() {
        let Ok(file) = benchmark.path.strip_prefix(folder) else { break };
        let file = file.to_string_lossy().into_owned();
        by_stem.entry(stem(&file).unwrap_or(&file).to_owned()).or_default().push(benchmark);
    }
    for known in (maker.read_list)(folder)? {
        let named = by_stem.get_mut(stem(&known.file).unwrap_or(&known.file));
        named.into_iter().flatten().for_each(|benchmark| benchmark.learn(&known));
    }
    let path = folder.join(META);
    if !path.is_file() {
        return Ok(());
    }
    let name = path.display().to_string();
    let (rows, unread) = meta::read(&String::from_utf8_lossy(&fs::read(&path).at(&path)?));
    for (line, cause) in unread {
        warn(format!("{name}:{line}: {cause}"));
    }
    let mut is_used = rows.is_empty();
    for row in rows {
        let plain = stem(&row.file).unwrap_or(&row.file);
        // The Global Benchmark Database puts the hash in front of a file's name on download.
        let downloaded = row.hash.as_ref().map(|hash| format!("{hash}-{plain}"));
        for stem in [plain].into_iter().chain(downloaded.as_deref()) {
            for benchmark in by_stem.get_mut(stem).into_iter().flatten() {
                is_used = true;
                if benchmark.label.replace(row.label).is_some_and(|other| other != row.label) {
                    let source =
                        if benchmark.hash.is_some() { maker.list } else { "an earlier row" };
                    let message = format!(
                        "this result contradicts the one in {source}: correct the wrong one"
                    );
                    return Err(Error::parse(&name, row.line, 1, message));
                }
            }
        }
    }
    if !is_used {
        warn(format!("{name}: no row names a formula in this folder, so no label is used"));
    }
    Ok(())
}
