//! Standard output for the result, and standard error for all else.

use std::io::Write;
use std::sync::Arc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use wasteopt_base::text::{count, number, percent, printable};
use wasteopt_base::{Error, ErrorKind, Result};

use super::signals;
use crate::front::{Front, FrontStatus};
use crate::output::folder::Folder;
use crate::output::premises::Premises;
use crate::output::terminal;
use crate::solve::{Instance, Options, Progress, Solution, Status};

/// How often the live line shows the time anew.
const REDRAW: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub enum Exit {
    Result = 0,
    Fault = 1,
    BadInput = 2,
    Refuted = 3,
    NoPlan = 4,
}

pub struct Console {
    json: bool,
    started: Instant,
    /// Draws only on a terminal.
    line: ProgressBar,
}

fn live_line(progress: &Progress, unit: &str) -> String {
    let (best, measure) = match (progress.points, progress.value) {
        (Some(points), _) => (count(points, unit), "tolerance"),
        (None, Some(value)) => (format!("best {}", number(value)), "gap"),
        (None, None) => ("no plan yet".to_owned(), "gap"),
    };
    match progress.gap {
        Some(gap) => format!("{best}, {measure} {}", percent(gap)),
        None => best,
    }
}

impl Console {
    pub fn new(json: bool, has_live_line: bool, started: Instant) -> Self {
        let style = ProgressStyle::with_template("{elapsed:>4}  {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let line = if has_live_line { ProgressBar::new_spinner().with_style(style) } else { ProgressBar::hidden() };
        Self { json, started, line }
    }

    /// Ties a run to the clock, to Ctrl-C and to the live line. `unit` is what its progress counts.
    pub fn attend(&self, options: Options, unit: &'static str) -> Options {
        let line = self.line.clone();
        if !line.is_hidden() {
            line.enable_steady_tick(REDRAW);
        }
        let show = move |progress: Progress| line.set_message(live_line(&progress, unit));
        Options {
            interrupt: signals::interrupt(),
            started: Some(self.started),
            progress: (!self.line.is_hidden()).then(|| Arc::new(show) as _),
            ..options
        }
    }

    fn say(&self, kind: &str, text: &str) {
        self.line.finish_and_clear();
        // With standard error gone there is nobody to tell.
        text.lines().try_for_each(|line| writeln!(std::io::stderr(), "{kind}: {}", printable(line))).ok();
    }

    fn warn(&self, warnings: &[String]) {
        for warning in warnings {
            self.say("warning", warning);
        }
    }

    pub fn fail(&self, error: &Error) -> Exit {
        self.say("error", &error.to_string());
        if matches!(error.kind(), ErrorKind::Input | ErrorKind::TooLarge) { Exit::BadInput } else { Exit::Fault }
    }

    /// A reader that has gone, as `head` does, is no fault.
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        self.line.finish_and_clear();
        let mut output = std::io::stdout().lock();
        match output.write_all(bytes).and_then(|()| output.flush()) {
            Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
                Err(Error::output("standard output".as_ref(), cause))
            }
            _ => Ok(()),
        }
    }

    pub fn print<T: Serialize>(
        &self,
        result: &T,
        warnings: &[String],
        as_text: impl FnOnce(&T) -> String,
    ) -> Result<Exit> {
        self.warn(warnings);
        let text =
            if self.json { serde_json::to_string(result).map_err(Error::internal)? + "\n" } else { as_text(result) };
        self.write(text.as_bytes()).map(|()| Exit::Result)
    }

    /// The result of a command that only makes a file.
    pub fn wrote(&self, path: &std::path::Path, warnings: &[String]) -> Result<Exit> {
        let path = path.display().to_string();
        self.print(&serde_json::json!({"file": path, "warnings": warnings}), warnings, |_| {
            format!("Wrote {}\n", printable(&path))
        })
    }

    /// Saves and prints, each even if the other fails.
    pub fn solution(&self, mut solution: Solution, instance: &Instance, folder: Option<Folder>) -> Result<Exit> {
        solution.warnings.extend(folder.iter().flat_map(Folder::warnings));
        let saved = folder.map(|folder| folder.write_solution(&solution)).transpose();
        let as_text = |solution: &Solution| terminal::solution(solution, &Premises::of(instance));
        if solution.status == Status::Unbounded && !self.json {
            self.warn(&solution.warnings);
            let exit = self.fail(&Error::input(as_text(&solution)));
            return saved.map(|_| exit);
        }
        self.print(&solution, &solution.warnings, as_text).and(saved)?;
        Ok(match solution.status {
            Status::Optimal | Status::Feasible => Exit::Result,
            Status::Infeasible => Exit::Refuted,
            Status::Unbounded => self.fail(&Error::input(format!("{} is unbounded", solution.objective))),
            Status::Unknown => Exit::NoPlan,
        })
    }

    pub fn front(&self, mut front: Front, instance: &Instance, folder: Option<Folder>) -> Result<Exit> {
        front.warnings.extend(folder.iter().flat_map(Folder::warnings));
        let saved = folder.map(|folder| folder.write_front(&front)).transpose();
        self.print(&front, &front.warnings, |front| terminal::front(front, &Premises::of(instance))).and(saved)?;
        Ok(match front.status {
            FrontStatus::Infeasible => Exit::Refuted,
            FrontStatus::Unknown => Exit::NoPlan,
            _ => Exit::Result,
        })
    }
}
