//! The exit statuses, from best to worst.

use crate::support::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    Done = 0,
    No = 1,
    BadInput = 2,
    SolverFault = 3,
    OutOfTime = 4,
}

impl Exit {
    pub(super) fn yes_if(condition: bool) -> Self {
        if condition { Self::Done } else { Self::No }
    }

    pub(super) fn after(error: &Error) -> Self {
        match error {
            Error::Parse { .. } | Error::Invalid(_) | Error::Refused(..) | Error::Io { .. } => {
                Self::BadInput
            }
            Error::Solver { .. } => Self::SolverFault,
            Error::TimedOut | Error::Interrupted => Self::OutOfTime,
        }
    }
}
