//! Parallel work whose results come out in order.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::error::Result;

/// How far each worker may run ahead of the oldest unfinished item. It bounds the memory.
const LEAD_PER_WORKER: usize = 64;

/// Locks through poisoning: the panic behind it reaches the caller when its thread is joined.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn unwrap<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `worker` on `jobs` threads, one of them the caller's.
pub(crate) fn spread(jobs: usize, worker: impl Fn() + Sync) {
    std::thread::scope(|scope| {
        for _ in 1..jobs {
            scope.spawn(&worker);
        }
        worker();
    });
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
    spread(jobs, || {
        loop {
            let Some((index, item)) = lock(&items).next() else { return };
            let result = work(item);
            let mut guard = lock(&outlet);
            let state = &mut *guard;
            state.waiting.insert(index, result);
            let was_full = state.waiting.len() >= lead;
            while state.outcome.is_none()
                && let Some(result) = state.waiting.remove(&state.next)
            {
                state.next += 1;
                match result.and_then(&mut state.consume) {
                    Ok(ControlFlow::Continue(())) => {}
                    end => {
                        state.outcome = Some(end.map(drop));
                        on_end();
                    }
                }
            }
            if was_full {
                advanced.notify_all();
            }
            let guard = advanced
                .wait_while(guard, |state| state.outcome.is_none() && state.waiting.len() >= lead)
                .unwrap_or_else(PoisonError::into_inner);
            if guard.outcome.is_some() {
                return;
            }
        }
    });
    unwrap(outlet).outcome.unwrap_or(Ok(()))
}

#[cfg(test)]
mod tests {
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
}
