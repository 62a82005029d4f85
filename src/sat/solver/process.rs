//! Running another program: without a shell, never past a deadline, and leaving no process behind.

use std::io;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use super::Effort;
use super::excerpt::Excerpt;
use crate::support::cleanup::{self, Leftover};
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::text::printable;
use crate::system::{Ending, OnSuspension, ProcessTree, TreeKiller, UsageMeter};

const POLL: Duration = Duration::from_millis(10);
/// How long to keep reading from a process that could not be killed and still writes.
const LINGER: Duration = Duration::from_secs(1);
const TAIL_BYTES: usize = 4096;

/// What a program is run for.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "for the command line"))]
pub(super) enum Purpose {
    Answer,
    /// Its cost matters too.
    Measurement(Limits),
}

/// For all of a run's processes together.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Limits {
    /// Resident bytes.
    pub(crate) memory: Option<u64>,
    pub(crate) cpu: Option<Duration>,
    /// How much of both output streams is kept.
    pub(crate) output_bytes: usize,
}

/// The times and the memory cover the program and all of its descendants.
#[derive(Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "for the command line"))]
pub(crate) struct Finished {
    pub(crate) status: ExitStatus,
    /// Why we ended it, if its control or a signal told us to.
    pub(crate) stopped: Option<Error>,
    /// A measurement was broken off, because we were suspended.
    pub(crate) was_suspended: bool,
    pub(crate) exceeded_memory: bool,
    pub(crate) exceeded_cpu: bool,
    pub(crate) wall: Duration,
    pub(crate) cpu: Duration,
    pub(crate) peak_bytes: u64,
    /// A flaw in its output that matters only if the answer turns out to be wrong.
    pub(crate) flaw: Option<&'static str>,
    pub(crate) effort: Effort,
    /// The number of models, if it is a counter that ended well.
    pub(crate) count: Option<String>,
    pub(crate) output: Excerpt,
    /// The ends of standard output and standard error.
    tails: [Vec<u8>; 2],
}

impl Finished {
    /// The last few lines of each stream, indented, with a heading.
    pub(crate) fn last_words(&self) -> String {
        let mut quoted = Vec::new();
        for tail in &self.tails {
            let text = String::from_utf8_lossy(tail);
            let lines: Vec<&str> =
                text.lines().map(str::trim).filter(|line| !["", "c"].contains(line)).collect();
            quoted.extend(
                lines[lines.len().saturating_sub(3)..].iter().map(|line| printable(line, 160)),
            );
        }
        if quoted.is_empty() {
            return "it printed nothing".to_owned();
        }
        let flaw = self.flaw.map(|flaw| format!("{flaw}; ")).unwrap_or_default();
        format!("{flaw}its last words:\n  | {}", quoted.join("\n  | "))
    }

    /// The end of standard error from its first `Error:` on, as one line.
    pub(super) fn first_error(&self) -> String {
        let text = String::from_utf8_lossy(&self.tails[1]);
        let error = text.split_once("Error:").map_or(&*text, |(_, error)| error);
        error.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Whether the end of either stream holds a phrase, which must be given in lower case.
    pub(crate) fn said(&self, phrase: &str) -> bool {
        self.tails.iter().any(|tail| String::from_utf8_lossy(tail).to_lowercase().contains(phrase))
    }
}

/// Runs `command` until its first process ends, and passes its standard output to `output`.
pub(super) fn run(
    command: Command,
    purpose: Purpose,
    control: &Control,
    mut output: impl FnMut(&[u8]),
) -> io::Result<Finished> {
    let (on_suspension, limits) = match purpose {
        Purpose::Answer => (OnSuspension::Pause, Limits::default()),
        Purpose::Measurement(limits) => (OnSuspension::End, limits),
    };
    let (limit, cpu_limit) =
        (limits.memory.unwrap_or(u64::MAX), limits.cpu.unwrap_or(Duration::MAX));
    // The listing is dropped first, for it names a process that is ours only while `tree` lives.
    let (mut tree, _listed) = cleanup::track(|| {
        let tree = ProcessTree::spawn(command, on_suspension)?;
        let killer = tree.killer();
        Ok((tree, killer))
    })?;
    let (mut tails, mut both) = ([Vec::new(), Vec::new()], Excerpt::within(limits.output_bytes));
    // Both streams are drained, or a talkative solver would block.
    let mut receive = |stream: usize, bytes: &[u8]| {
        if stream == 0 {
            output(bytes);
        }
        both.push(bytes);
        let tail = &mut tails[stream];
        tail.extend_from_slice(bytes);
        tail.drain(..tail.len().saturating_sub(TAIL_BYTES));
    };
    let (mut meter, mut stopped) = (UsageMeter::new(limits.cpu.is_some()), None);
    while stopped.is_none() && meter.peak_bytes <= limit && meter.cpu <= cpu_limit {
        if tree.read(POLL, &mut receive) {
            break;
        }
        if matches!(purpose, Purpose::Measurement(_)) {
            meter.update(&mut tree);
        }
        stopped = control.check_pausing(|paused| tree.set_paused(paused)).err();
    }
    let (report, ended) = (tree.end()?, Instant::now());
    while tree.has_open_streams() && ended.elapsed() < LINGER {
        tree.read(POLL, &mut receive);
    }
    // A peak between two samples counts too, unless it may be our own memory and not the program's.
    let is_own_peak = report.largest_bytes > 2 * report.inherited_bytes;
    Ok(Finished {
        status: report.status,
        stopped: match report.ending {
            Ending::Exited | Ending::Suspended => None,
            Ending::Requested => stopped,
            Ending::Interrupted => Some(stopped.unwrap_or(Error::Interrupted)),
        },
        was_suspended: report.ending == Ending::Suspended,
        exceeded_memory: meter.peak_bytes > limit || (is_own_peak && report.largest_bytes > limit),
        exceeded_cpu: report.cpu.max(meter.cpu) > cpu_limit,
        wall: report.wall,
        cpu: report.cpu,
        peak_bytes: report.largest_bytes.max(meter.peak_bytes),
        flaw: None,
        effort: Effort::default(),
        count: None,
        output: both,
        tails,
    })
}

impl Leftover for TreeKiller {
    fn remove(&self) {
        self.kill();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn the_callers_own_children_are_neither_collected_nor_killed() {
        let shell = |line: &str| {
            let mut command = Command::new("sh");
            command.args(["-c", line]);
            command
        };
        let mut ended = shell("exit 7").spawn().unwrap();
        let mut running = shell("exec sleep 600").spawn().unwrap();
        let leaves_orphan = shell("sleep 600 & exit 3");
        let finished = run(leaves_orphan, Purpose::Answer, &Control::default(), |_| {}).unwrap();
        let was_running = running.try_wait().unwrap().is_none();
        running.kill().and_then(|()| running.wait()).unwrap();
        assert!(was_running);
        assert_eq!((finished.status.code(), ended.wait().unwrap().code()), (Some(3), Some(7)));
    }
}
