//! The options for sheets to print.

use clap::Args;

use super::output::OutputArguments;
use crate::format::Format;
use crate::puzzle::Shape;
use crate::support::error::{Error, Result};

/// A longer title would push the grids off their sheet.
const LONGEST_TITLE: usize = 60;

#[derive(Debug, Args)]
#[command(next_help_heading = "Sheets to print")]
pub(super) struct SheetArguments {
    /// With HTML output, add the solutions on sheets after the puzzles
    #[arg(long)]
    pub(super) with_solutions: bool,
    /// The heading of every sheet
    #[arg(long, value_name = "TEXT")]
    pub(super) title: Option<String>,
    /// Puzzles on a sheet, up to 20; fewer have larger cells [default: by their size]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=20))]
    pub(super) per_page: Option<u8>,
    /// Print 10 as A, 11 as B, and so on; also in SVG
    #[arg(long)]
    pub(super) letters: bool,
}

impl SheetArguments {
    /// Refuses what the output's format cannot show. `elsewhere` says how to get the solutions then.
    pub(super) fn validate(&self, output: &OutputArguments, elsewhere: &str) -> Result<()> {
        let format = output.format();
        let fault = match &self.title {
            Some(title) if title.chars().count() > LONGEST_TITLE => {
                format!("a --title has at most {LONGEST_TITLE} characters")
            }
            _ if format == Some(Format::Html) => return Ok(()),
            _ if self.with_solutions => {
                format!("--with-solutions needs --format html; for another format, {elsewhere}")
            }
            Some(_) => "--title needs --format html".to_owned(),
            _ if self.per_page.is_some() => "--per-page needs --format html".to_owned(),
            _ if self.letters && format != Some(Format::Svg) => {
                "--letters needs --format html or svg".to_owned()
            }
            _ => return Ok(()),
        };
        Err(Error::invalid(fault))
    }

    pub(super) fn check_letters(&self, shape: Shape) -> Result<()> {
        if self.letters && shape.side() > 35 {
            return Err(Error::invalid(format!(
                "--letters ends at Z for 35, too soon for a {shape}"
            )));
        }
        Ok(())
    }
}
