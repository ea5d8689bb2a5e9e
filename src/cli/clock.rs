//! The time limit and Ctrl-C while the input is read.

use std::time::Instant;

use serde_json::{Value, json};
use wasteopt_base::{Interrupt, Result, Stop};
use wasteopt_data::FORMAT;

use super::console::{Console, Exit};
use crate::solve::{Options, Stopped};

pub struct Clock {
    started: Instant,
    interrupt: Interrupt,
    stop: Stop,
}

impl Clock {
    pub fn new(options: &Options, default_limit: f64) -> Self {
        let started = options.started.unwrap_or_else(Instant::now);
        let stop = options.end_of_loading(default_limit);
        Self { started, interrupt: options.interrupt.clone(), stop }
    }

    /// `None` if the command was stopped first.
    pub fn load<T: Send + 'static>(&self, read: impl FnOnce() -> Result<T> + Send + 'static) -> Result<Option<T>> {
        self.stop.wait_for(read)?.transpose()
    }

    /// Prints that there is nothing to tell, with the fields that every result has and these of the command's own.
    pub fn give_up(&self, console: &Console, fields: &[Value]) -> Result<Exit> {
        let (stopped, cause) = if self.interrupt.is_raised() {
            (Stopped::Interrupt, "the run was interrupted")
        } else {
            (Stopped::Time, "--time-limit ran out")
        };
        let warnings = [format!("{cause} before there was a result, so no file was written; give it more time")];
        let mut result = json!({
            "format": FORMAT, "model": "", "name": "", "status": "unknown", "stopped": stopped,
            "reasons": [], "warnings": warnings, "seconds": self.started.elapsed().as_secs_f64(),
            "run": {"versions": {"wasteopt": env!("CARGO_PKG_VERSION")}},
        });
        for (name, value) in fields.iter().filter_map(Value::as_object).flatten() {
            result[name] = value.clone();
        }
        console.print(&result, &warnings, |_| "No plan was found, and none was ruled out.\n".to_owned())?;
        Ok(Exit::NoPlan)
    }
}

/// The fields of a solution, for [`Clock::give_up`].
pub fn no_solution() -> Value {
    json!({
        "objective": "", "value": null, "bound": null, "gap": null, "objectives": null,
        "open": [], "plan": null, "summary": {},
    })
}

/// The fields of a front, for [`Clock::give_up`].
pub fn no_front() -> Value {
    json!({"senses": {}, "tolerance": null, "points": [], "highlights": {}, "solves": 0})
}
