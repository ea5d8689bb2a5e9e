//! A front's progress on disk: one JSON line for each thing learned, appended at once.
//!
//! The first line names the question, and each later one is sealed for it. A line that a crash cut short is dropped on
//! reading, and all others stand.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use wasteopt_base::files::{Locked, sealed, unseal};
use wasteopt_base::{Error, Result};
use wasteopt_data::FORMAT;

/// How the journals of all releases begin.
const OPENING: &[u8] = br#"{"format":1,"question":"#;
/// The key of a line which notes that the user has been told of the untrusted records above it.
const TOLD: &str = "untrusted_above";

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
    file: Option<Locked>,
    path: PathBuf,
    question: Value,
    /// Why saving has stopped.
    pub fault: Option<Error>,
    /// Says that saved proofs were set aside.
    pub warning: Option<String>,
}

/// What a journal holds.
#[derive(Default)]
struct Saved {
    events: Vec<Event>,
    /// The records that were set aside, and of which the user has not been told.
    untrusted: usize,
    /// The length of the whole lines, in bytes.
    intact: usize,
}

impl Journal {
    /// `question` is all that the saved facts depend on. Returns those facts if `resume`.
    ///
    /// The plans among them may stem from another question, and must be checked against this one.
    pub fn open(path: Option<&Path>, resume: bool, question: &Value) -> Result<(Self, Vec<Event>)> {
        let Some(path) = path else {
            return if resume { Err(Error::input("--resume needs --out")) } else { Ok(Default::default()) };
        };
        let mut journal = Self { path: path.to_owned(), question: question.clone(), ..Self::default() };
        // The lock comes first, so that nothing is read or cut while another run is writing.
        match open_to_append(path) {
            Ok(file) => journal.file = Some(Locked::new(file, path)?),
            Err(cause) => journal.fault = Some(Error::output(path, cause)),
        }
        let mut saved = Saved::default();
        if path.is_file() {
            refuse_other_file(path)?;
            if resume {
                saved = read(path, question)?;
            }
        }
        journal.attempt(|file| file.set_len(saved.intact as u64));
        if saved.intact == 0 {
            // Version 0.1.0 refuses this header. It would otherwise cut off the sealed lines, which it cannot read.
            journal.write_line(json!({"format": FORMAT, "question": question, "sealed": true}).to_string());
        }
        if saved.untrusted > 0 {
            journal.warning = Some(format!(
                "{} holds proofs from an earlier release or from another run, which may be wrong; \
                 its plans are kept, and the guarantee is proved again",
                path.display()
            ));
            journal.append(|| json!({TOLD: saved.untrusted}));
        }
        Ok((journal, saved.events))
    }

    pub fn append<T: Serialize>(&mut self, event: impl FnOnce() -> T) {
        if self.file.is_some() && self.fault.is_none() {
            self.write_line(sealed(json!(event()), &self.question));
        }
    }

    fn write_line(&mut self, line: String) {
        self.attempt(|file| file.write_all((line + "\n").as_bytes()));
    }

    /// After one failure the file is left as it is, since it may end in half a line.
    fn attempt(&mut self, change: impl FnOnce(&mut File) -> std::io::Result<()>) {
        if let Some(Locked(file)) = &mut self.file
            && self.fault.is_none()
        {
            self.fault = change(file).err().map(|cause| Error::output(&self.path, cause));
        }
    }
}

fn open_to_append(path: &Path) -> std::io::Result<File> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    File::options().create(true).read(true).append(true).open(path)
}

/// A crash may have cut a journal short anywhere, even in its opening.
fn refuse_other_file(path: &Path) -> Result<()> {
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(OPENING.len() as u64).read_to_end(&mut start))
        .map_err(|cause| Error::at(path.display(), cause))?;
    if !OPENING.starts_with(&start) {
        return Err(Error::at(
            path.display(),
            "this is not the progress of a front, and would be lost; move it, or choose another place for the output",
        ));
    }
    Ok(())
}

fn read(path: &Path, question: &Value) -> Result<Saved> {
    let bytes = std::fs::read(path).map_err(|cause| Error::at(path.display(), cause))?;
    let mut lines = bytes.split_inclusive(|&byte| byte == b'\n').take_while(|line| line.ends_with(b"\n"));
    let Some(header) = lines.next() else { return Ok(Saved::default()) };
    let theirs = &serde_json::from_slice::<Value>(header).unwrap_or_default()["question"];
    if theirs != question {
        let difference = if theirs["input"] == question["input"] {
            "has other objectives, limits or fixed facilities"
        } else {
            "is of another instance"
        };
        return Err(Error::at(path.display(), format!("cannot resume: the saved front {difference}")));
    }
    let mut saved = Saved { intact: header.len(), ..Saved::default() };
    for line in lines {
        saved.intact += line.len();
        let mut record: Value = serde_json::from_slice(line).unwrap_or_default();
        let is_trusted = unseal(&mut record, question);
        if is_trusted && record.get(TOLD).is_some() {
            saved.untrusted = 0;
            continue;
        }
        match serde_json::from_value(record) {
            Ok(event) if is_trusted || matches!(event, Event::Point(_)) => saved.events.push(event),
            _ => saved.untrusted += 1,
        }
    }
    Ok(saved)
}
