//! The options that say how clues are removed.

use clap::Args;

use super::session::Session;
use crate::generate::{GenerateOptions, Order};

#[derive(Clone, Copy, Debug, Args)]
#[command(next_help_heading = "Clue removal")]
pub(super) struct RemovalArguments {
    /// The order of removal; digits fills large grids evenly [default: random where that is quick, otherwise sweep]
    #[arg(long)]
    order: Option<Order>,
    /// Search for fewer clues, with ten times the work for each step; --clues does better
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(0..=9))]
    effort: u8,
    /// Leave exactly this many clues
    ///
    /// A low number is searched for until --timeout or Ctrl-C.
    #[arg(long, value_name = "N")]
    clues: Option<usize>,
}

impl RemovalArguments {
    /// Warns of a search that has neither a timeout nor, perhaps, an end.
    pub(super) fn mention_open_end(self, session: &Session<'_>) {
        if let (Some(clues), None) = (self.clues, session.shared.timeout) {
            session.note_if_slow(format!(
                "the search goes on until it gets to {clues}, which may be never; Ctrl-C or --timeout writes the puzzle with the fewest clues so far"
            ));
        }
    }

    pub(super) fn options(self, seed: u64) -> GenerateOptions {
        let Self { order, effort, clues } = self;
        GenerateOptions { seed, order, effort, clues, ..GenerateOptions::default() }
    }
}
