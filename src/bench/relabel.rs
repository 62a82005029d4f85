//! Bringing stored runs up to date with the labels in a folder, without running them again.

use std::collections::{BTreeMap, HashMap};

use super::judge::judge;
use super::record::{Record, now};
use super::results::Journal;
use crate::sat::Label;
use crate::support::error::Result;

/// Judges `asked` by today's labels and by all that is stored. Where a label has changed, one run
/// of that file is appended again with the new label, so that a report learns of it too.
pub(super) fn relabel(
    stored: Vec<Record>,
    asked: Vec<Record>,
    labels: &HashMap<&str, (Option<Label>, Option<String>)>,
    journal: &Journal,
) -> Result<Vec<Record>> {
    let (earlier, mut all) = (stored.len(), stored);
    all.extend(asked);
    judge(&mut all);
    let mut relabelled = BTreeMap::new();
    for run in &mut all {
        if let Some((label, count)) = labels.get(run.hash.as_str())
            && (run.expected != *label || (count.is_some() && run.expected_count != *count))
        {
            (run.expected, run.labelled_at) = (*label, Some(now()));
            run.expected_count = count.clone().or(run.expected_count.take());
            judge(std::slice::from_mut(run));
            relabelled.insert((run.hash.clone(), run.file.clone()), run.clone());
        }
    }
    relabelled.values().try_for_each(|run| journal.append(run))?;
    judge(&mut all);
    Ok(all.split_off(earlier))
}
