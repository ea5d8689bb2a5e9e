//! A front's progress on disk: one JSON line for each thing learned, appended at once.
//!
//! A line that a crash cut short is dropped on reading, and everything before it stands.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::input::FORMAT;

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Event {
    Point(Value),
    /// `None` is infinite.
    Floor {
        below: Vec<Option<f64>>,
        axis: usize,
    },
    Polished(Vec<f64>),
    /// A finished solve of a method without floors, with the vector that it found.
    Solved {
        task: String,
        found: Option<Vec<f64>>,
    },
}

#[derive(Default)]
pub struct Journal {
    file: Option<(File, PathBuf)>,
    /// Why saving has stopped.
    pub fault: Option<Error>,
}

impl Journal {
    /// `question` is all that the saved facts depend on. Returns those facts if `resume`.
    pub fn open(path: Option<&Path>, resume: bool, question: &Value) -> Result<(Self, Vec<Event>)> {
        let Some(path) = path else {
            return if resume { Err(Error::input("--resume needs --out")) } else { Ok(Default::default()) };
        };
        let header = json!({"format": FORMAT, "question": question});
        let saved = if resume && path.exists() {
            std::fs::read(path).map_err(|cause| Error::at(path.display(), cause))?
        } else {
            Vec::new()
        };
        let mut lines = saved.split_inclusive(|&byte| byte == b'\n').take_while(|line| line.ends_with(b"\n"));
        let (mut events, mut intact) = (Vec::new(), 0);
        if let Some(first) = lines.next() {
            let theirs: Value = serde_json::from_slice(first).unwrap_or_default();
            if theirs != header {
                let same_input = theirs["question"]["input"] == question["input"];
                let difference = if same_input {
                    "has other objectives, limits or fixed facilities"
                } else {
                    "is of another instance"
                };
                return Err(Error::at(path.display(), format!("cannot resume: the saved front {difference}")));
            }
            intact = first.len();
            events.extend(lines.map_while(|line| serde_json::from_slice(line).ok().inspect(|_| intact += line.len())));
        }
        let open = || {
            path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            let file = File::options().create(true).append(true).open(path)?;
            file.set_len(intact as u64).map(|()| file)
        };
        let mut journal = match open() {
            Ok(file) => Self { file: Some((file, path.to_owned())), fault: None },
            Err(cause) => Self { file: None, fault: Some(Error::output(path, cause)) },
        };
        if intact == 0 {
            journal.append(|| header);
        }
        Ok((journal, events))
    }

    pub fn append<T: Serialize>(&mut self, event: impl FnOnce() -> T) {
        let Some((file, path)) = &mut self.file else { return };
        if let Err(cause) = file.write_all(format!("{}\n", json!(event())).as_bytes()) {
            (self.fault, self.file) = (Some(Error::output(path, cause)), None);
        }
    }
}
