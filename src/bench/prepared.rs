//! Getting a formula ready for timed runs.

use std::fs::File;
use std::hash::{BuildHasher, Hasher, RandomState};
use std::io::{BufRead, Read, Write};
use std::path::{Path, PathBuf};

use super::labels::Benchmark;
use crate::sat::dimacs_reader::DimacsReader;
use crate::sat::hash::GbdHash;
use crate::sat::{DimacsWriter, Model, Sink};
use crate::support::cleanup::Scratch;
use crate::support::compression;
use crate::support::control::Control;
use crate::support::error::{At, Error, Remedy, Result};

/// A formula as plain DIMACS that every solver accepts, so that no run pays for decompression.
pub(super) struct Prepared {
    scratch: Scratch,
    pub(super) hash: String,
    pub(super) variables: usize,
    pub(super) had_wrong_header: bool,
    header_line: usize,
    keys: RandomState,
    digest: Option<u64>,
}

const PREPARED: &str = "formula.cnf";

impl Prepared {
    pub(super) fn path(&self) -> PathBuf {
        self.scratch.join(PREPARED)
    }

    /// With `fix_header`, the copy gets the counts that its clauses have.
    pub(super) fn new(benchmark: &Benchmark, fix_header: bool, control: &Control) -> Result<Self> {
        let name = benchmark.path.display().to_string();
        let open = || {
            let mut opening = Vec::new();
            let reader = DimacsReader::open(compression::open(&benchmark.path)?, &name, |text| {
                keep_directive(text, &mut opening);
                Ok(())
            });
            reader.map(|reader| (reader, opening))
        };
        let error = match Self::copy(open()?, benchmark, control) {
            Err(error @ Error::Parse { .. }) => error,
            copied => return copied,
        };
        match open()?.0.true_size(control) {
            Ok(size) if fix_header => {
                let mut opened = open()?;
                opened.0.size = size;
                Ok(Self { had_wrong_header: true, ..Self::copy(opened, benchmark, control)? })
            }
            Ok(_) => Err(Error::invalid(error.to_string()).with_remedies(&[Remedy::FixHeaders])),
            Err(other) => Err(if fix_header || other.is_stop() { other } else { error }),
        }
    }

    fn copy(
        (reader, opening): (DimacsReader<impl BufRead>, Vec<Vec<u8>>),
        benchmark: &Benchmark,
        control: &Control,
    ) -> Result<Self> {
        let (size, scratch) = (reader.size, Scratch::new()?);
        let path = scratch.join(PREPARED);
        let (mut file, copy_name) = (File::create(&path).at(&path)?, path.display().to_string());
        file.write_all(&opening.concat()).at(&path)?;
        writeln!(file, "p cnf {} {}", size.variables, size.clauses).at(&path)?;
        let (mut hash, mut copy) = (GbdHash::default(), DimacsWriter::new(&mut file, &copy_name));
        let mut closing = Vec::new();
        reader.clauses_and_comments(
            control,
            |text| keep_directive(text, &mut closing),
            |clause, _| hash.clause(clause).and_then(|()| copy.clause(clause)),
        )?;
        copy.finish()?;
        file.write_all(&closing.concat()).at(&path)?;
        let hash = hash.finish();
        if benchmark.hash.as_ref().is_some_and(|listed| *listed != hash) {
            return Err(Error::invalid(format!(
                "{}: the clauses are not those that the suite wrote: run `sp suite` again to restore them",
                benchmark.path.display()
            )));
        }
        let keys = RandomState::new();
        let (variables, digest) = (size.variables, digest(&path, &keys));
        Ok(Self {
            scratch,
            hash,
            variables,
            had_wrong_header: false,
            header_line: opening.len() + 1,
            keys,
            digest,
        })
    }

    /// False once a solver has changed the file or removed it, as a preprocessor might.
    pub(super) fn is_intact(&self) -> bool {
        digest(&self.path(), &self.keys) == self.digest
    }

    /// The number of the first clause that `model` leaves false, counted from 1.
    pub(super) fn first_broken_clause(
        &self,
        model: &Model,
        control: &Control,
    ) -> Result<Option<usize>> {
        let reader = DimacsReader::open(compression::open(&self.path())?, PREPARED, |_| Ok(()))?;
        // After its header, the copy has a clause on each line.
        Ok(reader.first_broken_clause(model, control)?.map(|line| line - self.header_line))
    }
}

/// Keeps the comments that tell a model counter what to count, such as `c t mc` and `c p show`.
fn keep_directive(comment: &[u8], lines: &mut Vec<Vec<u8>>) {
    const DIRECTIVES: [&str; 6] =
        [" t mc", " t pmc", " t wmc", " t pwmc", " p show ", " p weight "];
    if DIRECTIVES.iter().any(|start| comment.starts_with(start.as_bytes())) {
        lines.push([b"c", comment.trim_ascii_end(), b"\n"].concat());
    }
}

/// Of the bytes, because a solver can keep a file's size and time.
fn digest(path: &Path, keys: &RandomState) -> Option<u64> {
    let mut file = path.is_file().then(|| File::open(path))?.ok()?;
    let (mut hasher, mut buffer) = (keys.build_hasher(), [0; 1 << 14]);
    while let length @ 1.. = file.read(&mut buffer).ok()? {
        hasher.write(&buffer[..length]);
    }
    Some(hasher.finish())
}
