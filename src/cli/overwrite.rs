//! Guards against one file being written over another.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::input::STANDARD_STREAM;
use crate::support::error::{Error, Result};

/// Refuses to write over any of `inputs`, under whatever name.
pub(super) fn protect(inputs: &[&Path], output: &Path) -> Result<()> {
    let identity = |path: &Path| {
        let metadata = if path == Path::new(STANDARD_STREAM) {
            File::from(io::stdin().as_fd().try_clone_to_owned().ok()?).metadata()
        } else {
            path.metadata()
        };
        metadata.ok().filter(std::fs::Metadata::is_file).map(|file| (file.dev(), file.ino()))
    };
    match identity(output) {
        Some(target) if inputs.iter().any(|input| identity(input) == Some(target)) => {
            Err(Error::invalid(format!(
                "{} is an input, and would be overwritten: choose another name for the output",
                output.display()
            )))
        }
        _ => Ok(()),
    }
}

/// Refuses two outputs with one name. Neither need exist yet, but their folders must.
pub(super) fn keep_apart(one: Option<&Path>, other: Option<&Path>) -> Result<()> {
    let resolve = |path: &Path| {
        let absolute = std::path::absolute(path).ok()?;
        absolute
            .canonicalize()
            .ok()
            .or_else(|| Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?)))
    };
    match (one.and_then(resolve), other.and_then(resolve)) {
        (Some(one), Some(other)) if one == other && !one.starts_with("/dev") => {
            Err(Error::invalid(format!(
                "two outputs would go to {}: give each its own name",
                one.display()
            )))
        }
        _ => Ok(()),
    }
}
