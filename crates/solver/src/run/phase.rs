//! The log's line for one step of a method.

use std::time::Instant;

use log::Level;
use wasteopt_base::text::{number, percent};

use super::board::Board;
use super::gap::relative_gap;

/// A step in progress. When it is dropped, `-v` shows its name and its time, with the plan and the bound by then.
#[must_use = "the phase ends when this is dropped"]
pub struct Phase<'a> {
    board: &'a Board,
    name: &'a str,
    level: Option<Level>,
    started: Instant,
}

impl Board {
    pub fn phase<'a>(&'a self, name: &'a str) -> Phase<'a> {
        if self.log_level == Some(Level::Info) {
            log::debug!("{name} begins");
        }
        Phase { board: self, name, level: self.log_level, started: Instant::now() }
    }

    /// A phase that comes up many times in a run, and so is only shown by `-vv`.
    pub fn minor_phase<'a>(&'a self, name: &'a str) -> Phase<'a> {
        Phase { board: self, name, level: self.log_level.and(Some(Level::Debug)), started: Instant::now() }
    }

    /// "plan 120, bound 90, gap 25%", with the objective's natural sign.
    pub fn in_words(&self) -> String {
        let (value, bound) = (self.value(), self.bound());
        let shown = |figure: f64| number(if self.is_mirrored { -figure } else { figure });
        match (value.is_finite(), bound.is_finite()) {
            (true, true) => {
                let bound = bound.min(value);
                format!("plan {}, bound {}, gap {}", shown(value), shown(bound), percent(relative_gap(value, bound)))
            }
            (true, false) => format!("plan {}, no bound", shown(value)),
            (false, true) => format!("no plan, bound {}", shown(bound)),
            (false, false) if bound > 0.0 => "no plan exists".to_owned(),
            (false, false) => "no plan, no bound".to_owned(),
        }
    }
}

impl Drop for Phase<'_> {
    fn drop(&mut self) {
        if let Some(level) = self.level {
            let seconds = self.started.elapsed().as_secs_f64();
            log::log!(level, "{} took {seconds:.3} s: {}", self.name, self.board.in_words());
        }
    }
}
