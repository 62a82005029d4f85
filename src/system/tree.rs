//! A running program with all of its descendants, as seen from our side of its reaper.

use std::fs::File;
use std::io::{self, Read, Write};
use std::net::Shutdown;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::io::Errno;
use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions};

use super::raw::{before_exec, is_ignored, set_ignored};
use super::reaper::{self, OnSuspension, PAUSE, RESUME};
use super::report::{Message, Report};
use crate::support::cleanup::Leftover;
use crate::support::parallel::lock;

/// Dropping it ends the tree.
#[derive(Debug)]
pub(crate) struct ProcessTree {
    reaper: Child,
    channel: UnixStream,
}

impl ProcessTree {
    /// Starts `command`, and also returns its standard output and standard error.
    pub(crate) fn spawn(
        mut command: Command,
        on_suspension: OnSuspension,
    ) -> io::Result<(Self, [Option<File>; 2])> {
        let (channel, far_end) = UnixStream::pair()?;
        let owner = process::getpid();
        // In a group of its own, the reaper outlasts a signal that stops or kills our group.
        command.stdout(Stdio::piped()).stderr(Stdio::piped()).process_group(0);
        // SAFETY: `split_off` and `procfs` keep to system calls on buffers on the stack, and the
        // process that closes its descriptors ends in `Forked::exit`.
        #[allow(unsafe_code)]
        unsafe {
            before_exec(&mut command, move |forked| {
                reaper::split_off(&forked, far_end.as_raw_fd(), owner, on_suspension)
            });
        }
        let mut reaper = spawn_waitable(&mut command)?;
        let pipes =
            [reaper.stdout.take().map(OwnedFd::from), reaper.stderr.take().map(OwnedFd::from)];
        Ok((Self { reaper, channel }, pipes.map(|pipe| pipe.map(File::from))))
    }

    /// Valid until the tree is dropped.
    pub(crate) fn reaper(&self) -> ReaperId {
        ReaperId(Pid::from_child(&self.reaper))
    }

    /// Becomes readable when the tree has ended.
    pub(crate) fn end_notice(&self) -> BorrowedFd<'_> {
        self.channel.as_fd()
    }

    pub(crate) fn set_paused(&self, paused: bool) {
        // This fails only if the tree has ended already.
        let _ = (&self.channel).write_all(&[if paused { PAUSE } else { RESUME }]);
    }

    /// Kills whatever is left of the tree, and waits until it is gone.
    pub(crate) fn end(&self) -> io::Result<Report> {
        let _ = self.channel.shutdown(Shutdown::Write);
        let mut message = Message::default();
        let received = (&self.channel).read_exact(message.as_flattened_mut());
        self.reaper().has_exited(WaitIdOptions::empty());
        received
            .ok()
            .and_then(|()| Report::from_message(message))
            .ok_or_else(|| io::Error::other("the process that watched over it was killed"))
    }
}

impl Drop for ProcessTree {
    fn drop(&mut self) {
        let _ = self.channel.shutdown(Shutdown::Write);
        let _ = self.reaper.wait();
    }
}

/// The standard library waits for a child whose program could not be loaded, and panics if it is
/// gone, as it is when SIGCHLD is ignored. That setting is our caller's, so it is put back.
fn spawn_waitable(command: &mut Command) -> io::Result<Child> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = lock(&ONE_AT_A_TIME);
    if !is_ignored(libc::SIGCHLD) {
        return command.spawn();
    }
    set_ignored(libc::SIGCHLD, false);
    let child = command.spawn();
    set_ignored(libc::SIGCHLD, true);
    child
}

/// Lets another thread end a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ReaperId(pub(super) Pid);

impl Leftover for ReaperId {
    /// Waits a short time at most: a process that is stuck in the kernel must not hold us up.
    fn remove(&self) {
        let start = Instant::now();
        while !self.has_exited(WaitIdOptions::NOHANG) && start.elapsed() < Duration::from_secs(2) {
            let _ = process::kill_process(self.0, Signal::TERM);
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

impl ReaperId {
    /// Leaves the reaper uncollected, so that its number cannot go to another process.
    fn has_exited(self, options: WaitIdOptions) -> bool {
        let options = options | WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        loop {
            match process::waitid(WaitId::Pid(self.0), options) {
                Err(Errno::INTR) => {}
                Ok(None) => return false,
                Ok(Some(_)) | Err(_) => return true,
            }
        }
    }
}

/// Which of `sources` can be read without blocking. Waits up to `limit` for one that can.
pub(crate) fn readable<const N: usize>(
    sources: [Option<BorrowedFd<'_>>; N],
    limit: Duration,
) -> [bool; N] {
    let mut polls: Vec<PollFd<'_>> =
        sources.iter().flatten().map(|source| PollFd::new(source, PollFlags::IN)).collect();
    // After a signal, nothing is ready, and the caller asks again.
    let _ = rustix::event::poll(&mut polls, Timespec::try_from(limit).ok().as_ref());
    let mut ready = polls.iter().map(|poll| !poll.revents().is_empty());
    sources.map(|source| source.is_some() && ready.next() == Some(true))
}
