//! Keeps threads out of HiGHS while the process ends.
//!
//! A solve returns at its time limit without waiting for HiGHS, so a thread may still be in there when the host program
//! exits and C++ frees HiGHS's static objects. Every call therefore passes a gate. An exit handler, which runs before
//! those destructors, closes it and waits for the threads inside. Whoever comes to a closed gate stays there.

use std::ffi::c_int;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

/// How often the exit looks whether HiGHS is empty.
const PAUSE: Duration = Duration::from_millis(1);

/// The threads that are running HiGHS's code.
static INSIDE: AtomicUsize = AtomicUsize::new(0);
static IS_CLOSED: AtomicBool = AtomicBool::new(false);

fn enter() {
    INSIDE.fetch_add(1, SeqCst);
    if IS_CLOSED.load(SeqCst) {
        leave();
        loop {
            std::thread::park();
        }
    }
}

fn leave() {
    INSIDE.fetch_sub(1, SeqCst);
}

/// Makes a call into HiGHS, which must not panic.
pub fn inside<T>(call: impl FnOnce() -> T) -> T {
    enter();
    let outcome = call();
    leave();
    outcome
}

/// Does our own work in a callback from HiGHS. It must not panic. A long solve ends up at the gate here.
pub fn outside<T>(work: impl FnOnce() -> T) -> T {
    leave();
    let outcome = work();
    enter();
    outcome
}

/// Handlers run in the reverse order of their registration, so call this once HiGHS's static objects exist.
///
/// Windows ends all other threads before a library's handlers run, and the wait would never end there.
pub fn guard_the_exit() {
    #[cfg(unix)]
    {
        extern "C" fn close_and_wait() {
            IS_CLOSED.store(true, SeqCst);
            while INSIDE.load(SeqCst) > 0 {
                std::thread::sleep(PAUSE);
            }
        }

        /// A forked process has only the thread that forked.
        extern "C" fn forget_other_threads() {
            INSIDE.store(0, SeqCst);
        }

        // SAFETY: both handlers touch nothing but atomics.
        unsafe {
            libc::atexit(close_and_wait);
            libc::pthread_atfork(None, None, Some(forget_other_threads));
        }
    }
}

/// Ends the process without exit handlers, and so without waiting for a presolve, which cannot be interrupted.
pub fn exit_now(code: u8) -> ! {
    unsafe extern "C" {
        safe fn _exit(code: c_int) -> !;
    }
    _exit(code.into())
}

#[cfg(all(test, unix))]
mod tests {
    use std::process::Command;

    use wasteopt_base::Stop;
    use wasteopt_dice::Dice;

    use super::*;
    use crate::program::proof::{self, Settings};
    use crate::program::{Linear, Observer, Program};

    const AS_HOST: &str = "WASTEOPT_TEST_AS_HOST";
    const STILL_SOLVING: u8 = 77;

    /// How often the solver has called back.
    static CALLS: AtomicUsize = AtomicUsize::new(0);

    struct Counter;

    impl Observer for Counter {
        fn bounded(&mut self, _: f64) -> bool {
            CALLS.fetch_add(1, SeqCst);
            true
        }
    }

    /// A market split problem (Cornuéjols and Dawande 1999), which keeps a branch and bound busy for hours.
    fn solve_for_ever() {
        let mut dice = Dice::new(1);
        let mut program = Program::default();
        let columns: Vec<usize> = (0..60).map(|_| program.add_column(0.0, 1.0, true)).collect();
        let mut misses = Vec::new();
        for _ in 0..7 {
            let mut terms: Vec<_> = columns.iter().map(|&column| (column as u32, dice.int(1, 99) as f64)).collect();
            let half = (terms.iter().map(|term| term.1).sum::<f64>() / 2.0).floor();
            let miss = program.add_column(0.0, half, false);
            terms.push((miss as u32, 1.0));
            program.rows.push(terms, half, half);
            misses.push((miss, 1.0));
        }
        proof::solve(&program, &Linear::of(misses, 0.0), Settings::default(), &Stop::after(1e6), &mut Counter).unwrap();
    }

    /// Stands where the destructors stand: after our handler.
    extern "C" fn watch_the_solver() {
        let before = CALLS.load(SeqCst);
        std::thread::sleep(Duration::from_millis(300));
        // A callback that was under way may still end.
        if INSIDE.load(SeqCst) > 0 || CALLS.load(SeqCst) > before + 1 {
            exit_now(STILL_SOLVING);
        }
    }

    #[test]
    fn no_thread_is_in_the_solver_once_a_host_exits() {
        if std::env::var_os(AS_HOST).is_some() {
            unsafe { libc::atexit(watch_the_solver) };
            std::thread::spawn(solve_for_ever);
            while CALLS.load(SeqCst) < 10 {
                std::thread::sleep(PAUSE);
            }
            std::process::exit(3);
        }
        let mut host = Command::new(std::env::current_exe().unwrap());
        host.arg("no_thread_is_in_the_solver_once_a_host_exits").env(AS_HOST, "1");
        assert_eq!(host.output().unwrap().status.code(), Some(3));
    }
}
