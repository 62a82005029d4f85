//! Running another program: without a shell, in its own process group, and never past a deadline.
#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use crate::support::cleanup::{self, Leftover};
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::text::printable;

const POLL: Duration = Duration::from_millis(10);
/// How long to keep reading from a process that left its group and still holds the pipes.
const LINGER: Duration = Duration::from_secs(1);
const TAIL_BYTES: usize = 2048;

#[derive(Debug)]
pub(crate) struct Finished {
    pub(crate) status: ExitStatus,
    /// Why we ended it, if we did.
    pub(crate) stopped: Option<Error>,
    pub(crate) wall: Duration,
    pub(crate) cpu: Duration,
    pub(crate) peak_bytes: u64,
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
        format!("its last words:\n  | {}", quoted.join("\n  | "))
    }
}

/// Runs `command`, passing its standard output to `output`. `memory` limits its address space.
pub(crate) fn run(
    command: &mut Command,
    memory: Option<u64>,
    control: &Control,
    mut output: impl FnMut(&[u8]),
) -> io::Result<Finished> {
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).process_group(0);
    confine(command, memory);
    let start = Instant::now();
    let (mut child, group) = cleanup::track(|| {
        let child = command.spawn()?;
        let group = Leftover::ProcessGroup(child.id() as i32);
        Ok((child, group))
    })?;
    let pipes = [child.stdout.take().map(OwnedFd::from), child.stderr.take().map(OwnedFd::from)];
    let mut pipes =
        Pipes { open: pipes.map(|pipe| pipe.map(File::from)), tails: Default::default() };
    let mut pause = Duration::from_micros(20);
    let mut stopped = None;
    while stopped.is_none() && !has_exited(child.id()) {
        stopped = control.check().err();
        if pipes.is_open() {
            pipes.read(&mut output);
        } else {
            std::thread::sleep(pause);
            pause = POLL.min(pause * 2);
        }
    }
    let wall = start.elapsed();
    drop(group);
    // The leader may have moved to another group.
    let _ = child.kill();
    while pipes.is_open() && start.elapsed() < wall + LINGER {
        pipes.read(&mut output);
    }
    let (status, usage) = reap(child.id())?;
    let time = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    let (cpu, peak_bytes) =
        (time(usage.ru_utime) + time(usage.ru_stime), usage.ru_maxrss as u64 * unit);
    Ok(Finished { status, stopped, wall, cpu, peak_bytes, tails: pipes.tails })
}

fn confine(command: &mut Command, memory: Option<u64>) {
    let in_child = move || {
        // Should we be killed outright, nobody else would stop the solver.
        #[cfg(target_os = "linux")]
        // SAFETY: this `prctl` takes no pointers.
        unsafe {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
        }
        let Some(bytes) = memory else { return Ok(()) };
        let limit = libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
        // SAFETY: `limit` outlives the call.
        match unsafe { libc::setrlimit(libc::RLIMIT_AS, &raw const limit) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    };
    // SAFETY: the closure makes only plain system calls, and does not allocate.
    unsafe { command.pre_exec(in_child) };
}

/// Leaves the process unreaped, which keeps its number ours until its group has been killed.
fn has_exited(id: u32) -> bool {
    // SAFETY: all zeros is a valid `siginfo_t`, and it outlives the call.
    unsafe {
        let mut info: libc::siginfo_t = std::mem::zeroed();
        let flags = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
        libc::waitid(libc::P_PID, id, &raw mut info, flags) != 0 || info.si_pid() != 0
    }
}

fn reap(id: u32) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: all zeros is a valid `rusage`.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers outlive the call.
    while unsafe { libc::wait4(id as i32, &raw mut status, 0, &raw mut usage) } < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok((ExitStatus::from_raw(status), usage))
}

/// Standard output and standard error. Both are drained, or a talkative solver would block.
struct Pipes {
    open: [Option<File>; 2],
    tails: [Vec<u8>; 2],
}

impl Pipes {
    fn is_open(&self) -> bool {
        self.open.iter().any(Option::is_some)
    }

    /// Reads what arrives within a moment.
    fn read(&mut self, output: &mut impl FnMut(&[u8])) {
        let mut polls = self.open.each_ref().map(|pipe| libc::pollfd {
            fd: pipe.as_ref().map_or(-1, AsRawFd::as_raw_fd),
            events: libc::POLLIN,
            revents: 0,
        });
        // SAFETY: `polls` has two entries and outlives the call.
        unsafe { libc::poll(polls.as_mut_ptr(), 2, POLL.as_millis() as i32) };
        let mut buffer = [0; 1 << 14];
        for (stream, poll) in polls.iter().enumerate() {
            let Some(pipe) = self.open[stream].as_mut().filter(|_| poll.revents != 0) else {
                continue;
            };
            match pipe.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => self.open[stream] = None,
                Ok(length) => {
                    if stream == 0 {
                        output(&buffer[..length]);
                    }
                    let tail = &mut self.tails[stream];
                    tail.extend_from_slice(&buffer[..length]);
                    tail.drain(..tail.len().saturating_sub(TAIL_BYTES));
                }
            }
        }
    }
}
