//! Scores, charts and the page, from the records of runs.

mod axis;
mod caveats;
mod chart;
mod curves;
mod measure;
mod names;
mod page;
mod plots;
mod scatter;
mod scores;
mod table;
mod window;

pub(crate) use caveats::{caveats, count_caveats, mixed_processors};
pub(crate) use page::page;
pub(crate) use plots::Plots;
pub(crate) use scatter::Pair;
pub(crate) use scores::Scores;
pub(crate) use table::{FORMULA_FIELDS, Table};
pub(crate) use window::Window;
