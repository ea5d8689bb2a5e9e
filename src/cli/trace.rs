//! `--trace`: a run's progress over time, as CSV.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use wasteopt_base::parallel::lock;
use wasteopt_base::{Error, Result, files};
use wasteopt_data::{Record, to_csv};

use crate::solve::{Options, Progress, Solution};

const SOLVE_COLUMNS: [&str; 5] = ["seconds", "objective", "value", "bound", "gap"];
const FRONT_COLUMNS: [&str; 3] = ["seconds", "points", "tolerance"];
/// Times are written to the microsecond.
const TICKS_PER_SECOND: f64 = 1e6;

#[derive(clap::Args)]
pub struct TraceFile {
    /// Write the value and the bound over time to this CSV file; for a front, the points and the tolerance
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
}

/// Collects the changes of a run. Without a file it does nothing.
pub struct Trace {
    path: Option<PathBuf>,
    inputs: Vec<PathBuf>,
    changes: Arc<Mutex<Vec<Progress>>>,
}

fn is_same(a: &Progress, b: &Progress) -> bool {
    (&a.objective, a.value, a.bound, a.gap, a.points) == (&b.objective, b.value, b.bound, b.gap, b.points)
}

fn is_empty(progress: &Progress) -> bool {
    progress.value.is_none() && progress.bound.is_none() && progress.points.is_none()
}

impl Trace {
    /// Refuses, before any work is done, a file that is an input or a folder, or that lies among the files of `out`.
    pub fn claim(path: Option<PathBuf>, inputs: Vec<PathBuf>, out: Option<&Path>) -> Result<Self> {
        if let Some(path) = &path {
            files::refuse_if_input(path, &inputs)?;
            if path.is_dir() {
                return Err(Error::at(path.display(), "--trace needs a file, and this is a folder"));
            }
            if out.is_some_and(|out| is_among_results(path, out)) {
                let problem =
                    "inside --out, the name of the trace must begin with `trace`, since others may be a result's";
                return Err(Error::at(path.display(), problem));
            }
        }
        Ok(Self { path, inputs, changes: Arc::default() })
    }

    /// Listens to the run, beside whoever already does.
    pub fn follow(&self, options: Options) -> Options {
        if self.path.is_none() {
            return options;
        }
        let changes = self.changes.clone();
        let other = options.progress.clone();
        let note = move |progress: Progress| {
            let mut changes = lock(&changes);
            if !is_empty(&progress) && changes.last().is_none_or(|last| !is_same(last, &progress)) {
                changes.push(progress.clone());
            }
            drop(changes);
            if let Some(show) = &other {
                show(progress);
            }
        };
        Options { progress: Some(Arc::new(note)), ..options }
    }

    /// The last row is the result.
    pub fn save_solution(&self, solution: &Solution) -> Result<()> {
        lock(&self.changes).push(Progress {
            seconds: solution.seconds,
            objective: Some(solution.objective.clone()),
            value: solution.value,
            bound: solution.bound,
            gap: solution.gap,
            points: None,
        });
        self.save_solves()
    }

    pub fn save_solves(&self) -> Result<()> {
        self.save(&SOLVE_COLUMNS)
    }

    pub fn save_front(&self) -> Result<()> {
        self.save(&FRONT_COLUMNS)
    }

    fn save(&self, columns: &[&str]) -> Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        let row = |change: &Progress| -> Record {
            let cells: Value = json!({
                "seconds": (change.seconds * TICKS_PER_SECOND).round() / TICKS_PER_SECOND,
                "objective": change.objective, "value": change.value, "bound": change.bound, "gap": change.gap,
                "points": change.points, "tolerance": change.gap,
            });
            columns.iter().map(|&column| (column.to_owned(), cells[column].clone())).collect()
        };
        let rows: Vec<Record> = lock(&self.changes).iter().map(row).collect();
        files::write(path, &to_csv(columns, &rows), &self.inputs)
    }
}

/// Which tables a result has depends on the model, and none is called `trace…`.
fn is_among_results(path: &Path, out: &Path) -> bool {
    let resolved = |folder: &Path| folder.canonicalize().or_else(|_| std::path::absolute(folder)).ok();
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let is_named_trace = path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("trace"));
    resolved(folder) == resolved(out) && !is_named_trace
}
