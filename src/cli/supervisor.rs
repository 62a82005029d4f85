//! The thread that watches the clock and the signals while the main thread works.
//!
//! Work is first asked to stop, so that it can save what it has. If it does not, as when it is
//! blocked on a pipe, the process is ended from here. So this thread never writes to a pipe or a
//! terminal itself: it leaves that to others, which it need not wait for.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};
use std::{io, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

use super::console::Console;
use super::destination;
use super::exit::Exit;
use crate::support::cleanup;
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::parallel::lock;
use crate::support::stats::Stats;
use crate::system::{die_of, is_ignored};

const TICK: Duration = Duration::from_millis(50);
const PROGRESS_AFTER: Duration = Duration::from_secs(1);
/// How long work has to stop by itself.
const GRACE: Duration = Duration::from_millis(700);
/// How long a last write to a pipe or a terminal may take.
const LAST_WRITE: Duration = Duration::from_millis(400);
const STACK_BYTES: usize = 1 << 19;

#[derive(Clone, Debug)]
pub(super) struct Supervisor {
    /// The signal that arrived, or 0.
    signal: Arc<AtomicUsize>,
    console: Arc<Console>,
    stats: Arc<Stats>,
    pub(super) started: Instant,
}

impl Supervisor {
    /// Ends the process if its thread cannot start, since no limit or signal would be obeyed.
    pub(super) fn start(control: Control, stats: Arc<Stats>, console: Arc<Console>) -> Self {
        let this = Self { signal: Arc::default(), console, stats, started: Instant::now() };
        for signal in [SIGINT, SIGTERM, SIGQUIT, SIGHUP] {
            // Under `nohup`, a hang-up must stay ignored.
            if signal != SIGHUP || !is_ignored(signal) {
                let _ =
                    signal_hook::flag::register_usize(signal, this.signal.clone(), signal as usize);
            }
        }
        // A write past the file size limit then fails like any other, and is cleaned up.
        let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
        let watcher = this.clone();
        if let Err(error) = in_background(move || watcher.watch(&control)) {
            this.console.error(format!("cannot start a thread: {error}"));
            signal_hook::low_level::exit(Exit::BadInput as i32);
        }
        this
    }

    fn watch(&self, control: &Control) {
        let mut is_updating = false;
        while !self.has_signal() && control.check().is_ok() {
            thread::sleep(TICK);
            if !is_updating && (self.is_progress_due() || destination::has_unsent_results()) {
                let updater = self.clone();
                is_updating = in_background(move || updater.keep_updating()).is_ok();
            }
        }
        control.stop();
        thread::sleep(GRACE);
        self.end_process();
    }

    fn has_signal(&self) -> bool {
        self.signal.load(Ordering::Relaxed) != 0
    }

    fn is_progress_due(&self) -> bool {
        self.console.has_progress_line && self.started.elapsed() > PROGRESS_AFTER
    }

    /// Redraws the progress line, and passes on results that no later result has pushed out.
    fn keep_updating(&self) {
        loop {
            destination::send_results();
            if self.is_progress_due() {
                let progress = *lock(&self.stats.progress);
                self.console.show_progress(progress, self.started.elapsed());
            }
            thread::sleep(TICK);
        }
    }

    fn end_process(&self) {
        let mut warnings = destination::save_files(true);
        cleanup::abandon_everything();
        warnings.extend(unless_blocked(|| destination::save_streams(true)).unwrap_or_default());
        let this = self.clone();
        unless_blocked(move || {
            this.console.end_progress();
            warnings.extend(lock(&this.stats.warnings).drain(..).map(|(warning, _)| warning));
            for warning in warnings {
                this.console.warn(warning);
            }
            if !this.has_signal() {
                this.console.error(Error::TimedOut);
            }
        });
        self.die_of_signal();
        signal_hook::low_level::exit(Exit::OutOfTime as i32);
    }

    /// If a signal has arrived, cleans up and dies of it, so that the shell knows what happened.
    pub(super) fn obey_signal(&self) {
        if self.has_signal() {
            cleanup::abandon_everything();
            self.die_of_signal();
        }
    }

    fn die_of_signal(&self) {
        if let signal @ 1.. = self.signal.load(Ordering::Relaxed) {
            die_of(signal as i32);
        }
    }
}

fn in_background(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn(work).map(drop)
}

/// The value of `write`, or `None` if it takes too long, as it does when a pipe is full.
fn unless_blocked<T: Send + 'static>(write: impl FnOnce() -> T + Send + 'static) -> Option<T> {
    let (sender, receiver) = mpsc::channel();
    in_background(move || drop(sender.send(write()))).ok()?;
    receiver.recv_timeout(LAST_WRITE).ok()
}
