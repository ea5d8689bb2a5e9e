//! The log on standard error.

use std::io::Write;
use std::time::Instant;

use log::LevelFilter;
use wasteopt_base::text::printable;

/// Each line has the seconds since `started` and the thread. `verbosity` counts the `-v`.
pub fn start(verbosity: u8, started: Instant) {
    let level = match verbosity {
        0 => return,
        1 => LevelFilter::Info,
        _ => LevelFilter::Debug,
    };
    let mut builder = env_logger::Builder::new();
    // The workbook reader's own log says nothing that a user could act on.
    builder.filter_level(level).filter_module("calamine", LevelFilter::Off);
    builder.format(move |line, record| {
        let seconds = started.elapsed().as_secs_f64();
        let thread = std::thread::current();
        writeln!(line, "{seconds:8.3}  {:<12} {}", thread.name().unwrap_or(""), printable(&record.args().to_string()))
    });
    // A program with a command of its own may have set up its own log.
    builder.try_init().ok();
}
