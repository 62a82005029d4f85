//! `description.tex`: the page or two in IEEE style that the SAT Competition asks for.

use md5::{Digest, Md5};

use super::description::sizes;
use super::manifest::Manifest;
use super::preset::Preset;
use crate::support::text::{hex, name_of};

pub(super) const PAPER: &str = "description.tex";
const SEAL: &str = "% sp suite updates this file until you edit it. The rest has the MD5 ";

/// About the formulas of the preset that the manifest lists.
pub(super) fn text(preset: Preset, manifest: &Manifest) -> String {
    let recipes = preset.recipes();
    let mut entries = manifest.instances.clone();
    entries.retain(|entry| recipes.contains(&entry.recipe));
    let rows: Vec<String> = sizes(&entries).map(|row| row.join(" & ") + r" \\").collect();
    let families = match preset {
        Preset::Competition => include_str!("competition.tex"),
        Preset::Challenge => include_str!("challenge.tex"),
    };
    let body = include_str!("frame.tex")
        .replace("<families>", families.trim_end())
        .replace("<rows>", &rows.join("\n"))
        .replace("<preset>", &name_of(&preset))
        .replace("<author>", &as_text(&manifest.author));
    format!("{}\n{body}", seal(&body))
}

/// Whether `text` is without a word of a user's own.
pub(super) fn is_generated(text: &str) -> bool {
    text.split_once('\n').is_some_and(|(first, body)| first == seal(body))
}

fn seal(body: &str) -> String {
    format!("{SEAL}{}", hex(&Md5::digest(body)))
}

/// The lists write `_` for a space, and a name that was edited there may hold anything.
fn as_text(author: &str) -> String {
    author.replace(|c: char| !c.is_alphanumeric() && !".-'’".contains(c), " ")
}
