//! What signals do to the command.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag::register;
use wasteopt_base::Interrupt;

/// Makes a write past `ulimit -f` fail as one to a full disk does. The system would otherwise end the process.
pub fn survive_oversized_files() {
    #[cfg(unix)]
    register(signal_hook::consts::SIGXFSZ, Interrupt::default().flag()).ok();
}

/// Raised by Ctrl-C, by `kill`, and when the terminal closes. Until this is called, those just end the process.
pub fn interrupt() -> Interrupt {
    let interrupt = Interrupt::default();
    for signal in [SIGINT, SIGTERM] {
        register(signal, interrupt.flag()).ok();
    }
    #[cfg(unix)]
    if !is_hangup_ignored() {
        register(libc::SIGHUP, interrupt.flag()).ok();
    }
    interrupt
}

/// As it is under `nohup`. Neither the standard library nor signal-hook can tell.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_hangup_ignored() -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only fills that in.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut current) == 0 && current.sa_sigaction == libc::SIG_IGN
    }
}
