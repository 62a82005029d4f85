//! Parallel work. A thread that cannot start, or that panics, ends it with an error.

use std::collections::BTreeMap;
use std::io;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::error::{At, Result};

/// How far each worker may run ahead of the oldest unfinished item. It bounds the memory.
const LEAD_PER_WORKER: usize = 64;

/// Locks through poisoning: the panic behind it reaches the caller as an error.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn unwrap<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) type Task<'a, T> = Box<dyn FnOnce() -> T + Send + 'a>;

/// Runs `work`, with a panic as an error.
pub(crate) fn without_panic<T>(work: impl FnOnce() -> T) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .map_err(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
            io::Error::other(text.unwrap_or("no cause given").to_owned())
        })
        .at("internal error")
}

/// Runs each of `tasks` on a thread, and `own` on the caller's. Returns their values, in order.
///
/// If a thread cannot start or any of the work panics, `on_failure` must make the rest return: it
/// stops them, and wakes those that wait. It may be called more than once.
pub(crate) fn alongside<T: Send, O>(
    tasks: Vec<Task<'_, T>>,
    on_failure: impl Fn() + Sync,
    own: impl FnOnce() -> O,
) -> Result<(Vec<T>, O)> {
    start_and_join(tasks, on_failure, own, |_| thread::Builder::new())
}

fn start_and_join<T: Send, O>(
    tasks: Vec<Task<'_, T>>,
    on_failure: impl Fn() + Sync,
    own: impl FnOnce() -> O,
    builder: impl Fn(usize) -> thread::Builder,
) -> Result<(Vec<T>, O)> {
    let run = |task| without_panic(task).inspect_err(|_| on_failure());
    thread::scope(|scope| {
        let threads = tasks
            .into_iter()
            .enumerate()
            .map(|(index, task)| builder(index).spawn_scoped(scope, || run(task)))
            .collect::<io::Result<Vec<_>>>()
            .inspect_err(|_| on_failure())
            .at("cannot start a thread")?;
        let own = without_panic(own).inspect_err(|_| on_failure())?;
        let joined = threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)));
        Ok((joined.collect::<Result<_>>()?, own))
    })
}

/// Runs `worker` on `jobs` threads, one of them the caller's. See [`alongside`] for `on_failure`.
pub(crate) fn on_threads(
    jobs: usize,
    on_failure: impl Fn() + Sync,
    worker: impl Fn() + Sync,
) -> Result<()> {
    let tasks = (1..jobs).map(|_| Box::new(&worker) as Task<'_, ()>).collect();
    alongside(tasks, on_failure, &worker).map(drop)
}

/// Work that threads share, where one item may split into more.
pub(crate) struct WorkStack<T>(Mutex<Stack<T>>);

struct Stack<T> {
    waiting: Vec<T>,
    taken: usize,
}

pub(crate) enum Work<T> {
    /// Call [`WorkStack::finish`] after pushing what is left of it.
    Taken(T),
    /// Other threads have all that is left, and may push more.
    Wait,
    Done,
}

impl<T> WorkStack<T> {
    pub(crate) fn new(whole: T) -> Self {
        Self(Mutex::new(Stack { waiting: vec![whole], taken: 0 }))
    }

    pub(crate) fn take(&self) -> Work<T> {
        let mut stack = lock(&self.0);
        match stack.waiting.pop() {
            Some(item) => {
                stack.taken += 1;
                Work::Taken(item)
            }
            None if stack.taken > 0 => Work::Wait,
            None => Work::Done,
        }
    }

    pub(crate) fn push(&self, item: T) {
        lock(&self.0).waiting.push(item);
    }

    pub(crate) fn finish(&self) {
        lock(&self.0).taken -= 1;
    }

    pub(crate) fn unfinished(&self) -> usize {
        let stack = lock(&self.0);
        stack.waiting.len() + stack.taken
    }
}

struct Outlet<R, C> {
    consume: C,
    next: usize,
    waiting: BTreeMap<usize, Result<R>>,
    outcome: Option<Result<()>>,
}

/// Feeds `work(item)` to `consume` in the items' order, until either fails or `consume` breaks.
///
/// `on_end` is called at that point, to cancel work that is no longer wanted.
pub(crate) fn in_order<T, R: Send>(
    jobs: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> Result<R> + Sync,
    consume: impl FnMut(R) -> Result<ControlFlow<()>> + Send,
    on_end: impl Fn() + Sync,
) -> Result<()> {
    let items = Mutex::new(items.fuse().enumerate());
    let outlet = Mutex::new(Outlet { consume, next: 0, waiting: BTreeMap::new(), outcome: None });
    let advanced = Condvar::new();
    let lead = LEAD_PER_WORKER * jobs;
    let on_failure = || {
        lock(&outlet).outcome.get_or_insert(Ok(()));
        on_end();
        advanced.notify_all();
    };
    on_threads(jobs, on_failure, || {
        loop {
            let Some((index, item)) = lock(&items).next() else { return };
            // As this item's result, so that the items before it are still consumed.
            let result = without_panic(|| work(item)).flatten();
            let mut guard = lock(&outlet);
            let state = &mut *guard;
            state.waiting.insert(index, result);
            let was_full = state.waiting.len() >= lead;
            while state.outcome.is_none()
                && let Some(result) = state.waiting.remove(&state.next)
            {
                state.next += 1;
                // Caught under the lock, or other workers would go on with the next item.
                match without_panic(|| result.and_then(&mut state.consume)).flatten() {
                    Ok(ControlFlow::Continue(())) => {}
                    end => {
                        state.outcome = Some(end.map(drop));
                        on_end();
                    }
                }
            }
            if was_full || state.outcome.is_some() {
                advanced.notify_all();
            }
            let guard = advanced
                .wait_while(guard, |state| state.outcome.is_none() && state.waiting.len() >= lead)
                .unwrap_or_else(PoisonError::into_inner);
            if guard.outcome.is_some() {
                return;
            }
        }
    })?;
    unwrap(outlet).outcome.unwrap_or(Ok(()))
}

#[cfg(test)]
mod tests {
    use std::sync::OnceLock;

    use super::*;

    #[test]
    fn results_keep_their_order_behind_a_slow_item_and_stop_on_a_break() {
        let mut seen = Vec::new();
        let work = |item: usize| {
            if item == 3 {
                std::thread::sleep(std::time::Duration::from_millis(30));
            }
            Ok(item)
        };
        let consume = |item| {
            seen.push(item);
            Ok(if item == 999 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        };
        in_order(3, 0.., work, consume, || {}).unwrap();
        assert_eq!(seen, (0..1000).collect::<Vec<_>>());
    }

    #[test]
    fn a_panic_in_any_part_of_an_endless_stream_is_an_error_after_the_results_before_it() {
        for part in ["items", "work", "consume"].repeat(200) {
            let fail = |here: &str, item: usize| assert!(here != part || item != 5, "in {here}");
            let mut seen = 0;
            let consume = |item| {
                fail("consume", item);
                seen += 1;
                Ok(ControlFlow::Continue(()))
            };
            let items = (0..).inspect(|&item| fail("items", item));
            let work = |item| {
                fail("work", item);
                Ok(item)
            };
            let error = in_order(4, items, work, consume, || {}).unwrap_err();
            assert_eq!(error.to_string(), format!("internal error: in {part}"));
            assert!(seen == 5 || part == "items", "{seen} results before a panic in {part}");
        }
    }

    /// Two tasks that return only once they are told of a failure.
    fn waiting_tasks(failed: &OnceLock<()>) -> Vec<Task<'_, ()>> {
        (0..2).map(|_| Box::new(|| *failed.wait()) as Task<'_, ()>).collect()
    }

    #[test]
    fn a_task_that_panics_releases_the_others() {
        let failed = OnceLock::new();
        let mut tasks = waiting_tasks(&failed);
        tasks.push(Box::new(|| panic!("broken")));
        let outcome = alongside(tasks, || *failed.get_or_init(|| ()), || failed.wait());
        assert_eq!(outcome.unwrap_err().to_string(), "internal error: broken");
    }

    #[test]
    fn a_panic_of_the_caller_releases_the_tasks() {
        let failed = OnceLock::new();
        let release = || *failed.get_or_init(|| ());
        let outcome = alongside(waiting_tasks(&failed), release, || panic!("broken"));
        assert_eq!(outcome.unwrap_err().to_string(), "internal error: broken");
    }

    #[test]
    fn a_thread_that_cannot_start_releases_those_that_did() {
        let failed = OnceLock::new();
        let release = || *failed.get_or_init(|| ());
        let builder = |index: usize| thread::Builder::new().stack_size([1 << 20, 1 << 60][index]);
        let outcome = start_and_join(waiting_tasks(&failed), release, || (), builder);
        assert!(outcome.unwrap_err().to_string().starts_with("cannot start a thread: "));
    }

    #[test]
    fn values_come_in_the_order_of_their_tasks() {
        let tasks = (0..3).map(|value| Box::new(move || value) as Task<'_, i32>).collect();
        assert_eq!(alongside(tasks, || {}, || "own").unwrap(), (vec![0, 1, 2], "own"));
    }
}
