//! The thread that watches the clock and the signals while the main thread works.
//!
//! Work is first asked to stop, so that it can save what it has. If it does not, as when it is
//! blocked on a pipe, the process is ended from here.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

use super::Exit;
use super::console::Console;
use crate::support::cleanup;
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::parallel::lock;
use crate::support::stats::Stats;

const TICK: Duration = Duration::from_millis(50);
const PROGRESS_AFTER: Duration = Duration::from_secs(1);
const GRACE: Duration = Duration::from_millis(700);

#[derive(Clone, Debug)]
pub(super) struct Supervisor {
    /// The signal that arrived, or 0.
    signal: Arc<AtomicUsize>,
    console: Arc<Console>,
    pub(super) started: Instant,
}

impl Supervisor {
    pub(super) fn start(control: Control, stats: Arc<Stats>, console: Arc<Console>) -> Self {
        let this = Self { signal: Arc::default(), console, started: Instant::now() };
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
        std::thread::spawn(move || watcher.watch(&control, &stats));
        this
    }

    fn watch(&self, control: &Control, stats: &Stats) {
        while self.signal.load(Ordering::Relaxed) == 0 && control.check().is_ok() {
            std::thread::sleep(TICK);
            if self.started.elapsed() > PROGRESS_AFTER {
                let progress = *lock(&stats.progress);
                self.console.show_progress(progress, self.started.elapsed());
            }
        }
        control.stop();
        std::thread::sleep(GRACE);
        self.obey_signal();
        cleanup::abandon_everything();
        self.console.end_progress();
        self.console.error(Error::TimedOut);
        signal_hook::low_level::exit(Exit::OutOfTime as i32);
    }

    /// If a signal has arrived, dies of it, so that the shell knows what happened.
    pub(super) fn obey_signal(&self) {
        let signal = self.signal.load(Ordering::Relaxed) as i32;
        if signal != 0 {
            cleanup::abandon_everything();
            self.console.end_progress();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    }
}

#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
