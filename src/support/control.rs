//! Deadlines and cancellation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::error::{Error, Result};

/// Tells long work when to give up. Clones stop together.
#[derive(Clone, Debug)]
pub(crate) struct Control {
    deadline: Option<Instant>,
    /// The flags of all ancestors, then this control's own.
    stops: Vec<Arc<AtomicBool>>,
}

impl Default for Control {
    fn default() -> Self {
        Self { deadline: None, stops: vec![Arc::default()] }
    }
}

impl Control {
    /// A control that stops with this one, and can also be stopped alone.
    pub(crate) fn child(&self) -> Self {
        let mut child = self.clone();
        child.stops.push(Arc::default());
        child
    }

    /// The same control, also ending `limit` from now.
    pub(crate) fn within(&self, limit: Option<Duration>) -> Self {
        let own = limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { deadline: own.into_iter().chain(self.deadline).min(), stops: self.stops.clone() }
    }

    pub(crate) fn stop(&self) {
        if let Some(own) = self.stops.last() {
            own.store(true, Ordering::Relaxed);
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::TimedOut)
        } else if self.stops.iter().any(|stop| stop.load(Ordering::Relaxed)) {
            Err(Error::Interrupted)
        } else {
            Ok(())
        }
    }
}
