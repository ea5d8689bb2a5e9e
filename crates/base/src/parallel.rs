//! Many pieces of work on all cores, under one deadline.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::stop::Stop;

/// A panic on another thread is reported there; what it guarded is still the best that is known.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The threads to use where the user names no number.
pub fn all_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Calls `work` with 0 to `count` − 1, each with its fair share of the time that is left, until `stop`.
pub fn each(count: usize, threads: usize, stop: &Stop, work: impl Fn(usize, &Stop) + Sync) {
    let next = AtomicUsize::new(0);
    let threads = threads.min(count);
    let worker = || {
        loop {
            let turn = next.fetch_add(1, Ordering::Relaxed);
            if turn >= count || stop.is_due() {
                break;
            }
            work(turn, &stop.share(1.0 / (count - turn).div_ceil(threads) as f64));
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(worker);
        }
    });
}
