//! Work on other threads. Each has a stack that is deep enough for the nesting limit, and a fresh Z3
//! context, so that earlier work cannot change a tie.

use std::collections::{BTreeMap, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, mpsc};
use std::thread::{self, Scope, ScopedJoinHandle};

use crate::fault::joined;
use crate::limits;

/// The most pieces of work that run at once, and the most that may be held before their turn.
const MOST_RUNNING: usize = 8;
const MOST_AHEAD: usize = 16;

/// Runs work on a new thread, and waits for it.
pub fn on_own_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| joined(start(scope, work)))
}

/// Ends the process, whatever its other threads are doing. It does not flush standard output.
pub fn exit_now(code: i32) -> ! {
    // The usual way kills the other threads, and then has Z3 clean up. That waits for ever if one of
    // them held a lock.
    #[cfg(windows)]
    {
        use std::os::windows::raw::HANDLE;
        unsafe extern "system" {
            safe fn GetCurrentProcess() -> HANDLE;
            safe fn TerminateProcess(process: HANDLE, code: i32) -> i32;
        }
        TerminateProcess(GetCurrentProcess(), code);
    }
    std::process::exit(code)
}

/// Does the first job on a new thread, and meanwhile the second on this one.
pub fn side_by_side<A: Send, B>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B,
) -> (A, B) {
    thread::scope(|scope| {
        let first = start(scope, first);
        let second = second();
        (joined(first), second)
    })
}

/// Makes a result for each item, on so many threads at once. One item, or one thread, needs no new thread.
pub fn map<I: Sync, T: Send>(items: &[I], at_once: usize, make: impl Fn(&I) -> T + Sync) -> Vec<T> {
    let count = at_once.min(items.len());
    if count <= 1 {
        return items.iter().map(make).collect();
    }
    let waiting = Mutex::new(items.iter().enumerate());
    let next = || waiting.lock().ok()?.next();
    let work = || Vec::from_iter(std::iter::from_fn(next).map(|(index, item)| (index, make(item))));
    let results: BTreeMap<usize, T> = thread::scope(|scope| {
        let workers = Vec::from_iter((0..count).map(|_| start(scope, work)));
        workers.into_iter().flat_map(joined).collect()
    });
    results.into_values().collect()
}

/// Like [`map`] on all cores, with a new thread for each item. So no result depends on which came before.
pub fn map_apart<I: Sync, T: Send>(items: &[I], make: impl Fn(&I) -> T + Sync) -> Vec<T> {
    map(items, cores(), |item| on_own_thread(|| make(item)))
}

/// How many pieces of work [`in_order`] runs at once.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_RUNNING))
}

/// Makes a result for each index on all cores, and takes them in order, until that fails.
pub fn in_order<T: Send, E>(
    count: usize,
    make: impl Fn(usize) -> T + Sync,
    mut take: impl FnMut(usize, T) -> Result<(), E>,
) -> Result<(), E> {
    let cores = cores();
    let (sender, receiver) = mpsc::channel();
    let make_and_send = &|index| {
        _ = sender.send((index, catch_unwind(AssertUnwindSafe(|| make(index)))));
    };
    thread::scope(|scope| {
        let mut ready = HashMap::new();
        let mut started = 0;
        let mut taken = 0;
        while taken < count {
            let finished = taken + ready.len();
            if started < count.min(finished + cores).min(taken + MOST_AHEAD) {
                start(scope, move || make_and_send(started));
                started += 1;
            } else if let Some(result) = ready.remove(&taken) {
                take(taken, result)?;
                taken += 1;
            } else {
                let (index, result) = receiver.recv().expect("the sender outlives the threads");
                ready.insert(index, result.unwrap_or_else(|panic| resume_unwind(panic)));
            }
        }
        Ok(())
    })
}

fn start<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> ScopedJoinHandle<'scope, T> {
    let thread = thread::Builder::new().stack_size(limits::STACK_BYTES);
    thread.spawn_scoped(scope, work).expect("a thread can be started")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_until_one_is_refused() {
        let mut taken = Vec::new();
        let end = in_order(
            100,
            |index| index * index,
            |index, square| {
                taken.push(square);
                if index < 40 { Ok(()) } else { Err(index) }
            },
        );
        assert_eq!(end, Err(40));
        assert_eq!(taken, Vec::from_iter((0..=40).map(|index| index * index)));
    }
}
