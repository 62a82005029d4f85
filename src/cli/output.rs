//! Where results go: standard output, or a file that appears whole.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::Args;

use super::console::Console;
use super::input::STANDARD_STREAM;
use super::overwrite::protect;
use super::session::Session;
use crate::format::{Format, Look};
use crate::support::error::{At, Result};
use crate::support::whole_file::{WholeFile, create_parent};

/// Slow results are passed on as they come, and quick ones in batches.
const FLUSH_AFTER: Duration = Duration::from_millis(20);

#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArguments {
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "PATH")]
    pub(super) output: Option<PathBuf>,
    /// [default: grid on a terminal, csv elsewhere, line for a collection]
    #[arg(long)]
    pub(super) format: Option<Format>,
}

enum Target {
    Standard(BufWriter<File>),
    File(Box<WholeFile>),
}

pub(super) struct Output {
    target: Target,
    pub(super) name: String,
    pub(super) is_terminal: bool,
    console: Arc<Console>,
    flushed: Instant,
}

impl Output {
    pub(super) fn open(
        path: Option<&Path>,
        inputs: &[&Path],
        session: &Session<'_>,
    ) -> Result<Self> {
        let (target, name) =
            if let Some(path) = path.filter(|&path| path != Path::new(STANDARD_STREAM)) {
                // Until its folders exist, a path with `..` in it cannot be told from an input.
                create_parent(path)?;
                protect(inputs, path)?;
                (Target::File(Box::new(WholeFile::create(path)?)), path.display().to_string())
            } else {
                // Rust's own handle looks for line ends in everything that it is given.
                let name = "standard output";
                let file = File::from(io::stdout().as_fd().try_clone_to_owned().at(name)?);
                (Target::Standard(BufWriter::with_capacity(1 << 15, file)), name.to_owned())
            };
        let is_terminal = matches!(target, Target::Standard(_)) && io::stdout().is_terminal();
        Ok(Self {
            target,
            name,
            is_terminal,
            console: session.console.clone(),
            flushed: Instant::now(),
        })
    }

    /// Writes one whole result.
    pub(super) fn print(&mut self, text: impl AsRef<[u8]>) -> Result<()> {
        self.write_all(text.as_ref()).at(&self.name)?;
        if self.flushed.elapsed() > FLUSH_AFTER {
            self.flush().at(&self.name)?;
            self.flushed = Instant::now();
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result<()> {
        match self.target {
            Target::Standard(mut writer) => writer.flush().at(&self.name),
            Target::File(file) => file.commit(),
        }
    }

    /// Writes `text` as the whole output.
    pub(super) fn finish_with(mut self, text: impl AsRef<[u8]>) -> Result<()> {
        self.print(text)?;
        self.finish()
    }

    /// How grids can be drawn here.
    pub(super) fn look(&self) -> Look<'static> {
        if !matches!(self.target, Target::Standard(_)) {
            return Look::default();
        }
        let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        let locale =
            ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or_default();
        let window =
            terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
        Look {
            columns: window.or_else(|| variable("COLUMNS")?.parse().ok()),
            colour: anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never,
            unicode: self.is_terminal && locale.to_uppercase().replace('-', "").contains("UTF8"),
            ..Look::default()
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.target {
            Target::Standard(writer) if self.is_terminal => {
                self.console.suspend(|| writer.get_mut().write_all(bytes)).map(|()| bytes.len())
            }
            Target::Standard(writer) => writer.write(bytes),
            Target::File(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.target {
            Target::Standard(writer) => writer.flush(),
            Target::File(_) => Ok(()),
        }
    }
}
