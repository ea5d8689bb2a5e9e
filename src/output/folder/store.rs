//! Replacing a folder's files: one run at a time, as one set, and only those that wasteopt wrote.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use wasteopt_base::files::{Locked, digest};
use wasteopt_base::{Error, Result};
use wasteopt_data::FORMAT;

use super::file::{NewFile, REPORT, RESULT, read_plain};
use super::unlisted;
use crate::solve::Instance;

/// The list of what wasteopt wrote in the folder.
const LEDGER: &str = "wasteopt-files.json";
/// The folder in which new files wait until all are written.
const DRAFTS: &str = ".wasteopt-drafts";
/// The draft of the ledger that holds while old and new files are both there.
const INTERIM_LEDGER: &str = "interim-ledger";

#[derive(Clone, Serialize, Deserialize)]
struct Ledger {
    format: u32,
    /// The digests of the contents that each file may have: one, or two while it is being replaced.
    sha256: BTreeMap<String, Vec<String>>,
}

impl Ledger {
    fn of(files: impl IntoIterator<Item = (String, String)>) -> Self {
        let mut sha256 = BTreeMap::<String, Vec<String>>::new();
        for (name, digest) in files {
            sha256.entry(name).or_default().push(digest);
        }
        Self { format: FORMAT, sha256 }
    }

    fn read(folder: &Path, instance: Option<&Instance>) -> Result<Self> {
        let path = folder.join(LEDGER);
        if !path.is_file() {
            return Ok(Self::of(unlisted::recognise(folder, instance)));
        }
        let ledger = std::fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        ledger.ok_or_else(|| {
            Error::at(
                path.display(),
                "this cannot be read as wasteopt's list of its files; move it, or choose another folder",
            )
        })
    }

    fn to_bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).unwrap_or_default()
    }
}

/// A folder that is this run's until the value is dropped.
pub struct Store {
    path: PathBuf,
    ledger: Ledger,
    was_absent: bool,
    _lock: Option<Locked>,
}

impl Store {
    /// `instance` helps to recognise the tables of a model that is not built in.
    pub fn claim(path: &Path, instance: Option<&Instance>) -> Result<Self> {
        let was_absent = !path.exists();
        // A folder that cannot be made fails the write, by which time there is a result to print.
        let handle = std::fs::create_dir_all(path).and_then(|()| File::open(path)).ok();
        let lock = handle.map(|handle| Locked::new(handle, path)).transpose()?;
        Ok(Self { path: path.to_owned(), ledger: Ledger::read(path, instance)?, was_absent, _lock: lock })
    }

    /// To see what was edited. It takes no lock, so nothing may be written through it.
    pub fn look(path: &Path) -> Result<Self> {
        Ok(Self { path: path.to_owned(), ledger: Ledger::read(path, None)?, was_absent: false, _lock: None })
    }

    /// The listed files that are there. Taking the names from the folder keeps a damaged list from pointing outside it.
    fn listed(&self) -> impl Iterator<Item = String> {
        let entries = std::fs::read_dir(&self.path).into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        names.filter(|name| self.ledger.sha256.contains_key(name))
    }

    /// The file's digest, if it is as wasteopt wrote it.
    fn digest_if_own(&self, name: &str) -> Option<String> {
        let written = self.ledger.sha256.get(name)?;
        Some(digest(&read_plain(&self.path.join(name))?)).filter(|found| written.contains(found))
    }

    /// The files that wasteopt wrote, and that somebody has changed since.
    fn edited(&self) -> Vec<PathBuf> {
        self.listed().filter(|name| self.digest_if_own(name).is_none()).map(|name| self.path.join(name)).collect()
    }

    /// A warning for each file of the earlier result that will stay beside a new one.
    pub fn leftovers(&self) -> Vec<String> {
        let warning = |path: PathBuf| {
            format!(
                "{} belongs to an earlier result, and is kept because it was changed; move it, so that it is not taken for part of this one",
                path.display()
            )
        };
        self.edited().into_iter().map(warning).collect()
    }

    /// A warning for each table that no longer says what the result does.
    pub fn edited_tables(&self) -> Vec<String> {
        let warning = |table: PathBuf| {
            format!(
                "{} was edited after the result was written, and the page shows the result; `wasteopt check` judges an edited plan",
                table.display()
            )
        };
        let is_table = |file: &PathBuf| file.is_file() && file.extension().is_some_and(|own| own == "csv");
        self.edited().into_iter().filter(is_table).map(warning).collect()
    }

    /// Why writing `name` would lose something, if it would.
    pub fn objection(&self, name: &str) -> Option<&'static str> {
        let present = self.path.join(name).symlink_metadata().ok()?;
        if present.is_dir() || self.digest_if_own(name).is_some() {
            None
        } else if self.ledger.sha256.contains_key(name) {
            Some("this file was changed after wasteopt wrote it, and would be lost; move it, or choose another folder")
        } else {
            Some(
                "this file is not as wasteopt wrote it, or is somebody else's, and would be lost; move it, or choose another folder",
            )
        }
    }

    pub fn refuse_if_lost(&self, name: &str) -> Result<()> {
        match self.objection(name) {
            Some(objection) => Err(Error::at(self.path.join(name).display(), objection)),
            None => Ok(()),
        }
    }

    /// Writes `files`, and removes those of wasteopt's other files that are not to be kept.
    ///
    /// Nothing changes before all are written in full, so a full disk leaves the earlier result whole.
    pub fn replace(&self, files: &[NewFile], keep: impl Fn(&str) -> bool) -> Result<()> {
        let drafts = self.path.join(DRAFTS);
        // A run that was killed may have left some.
        std::fs::remove_dir_all(&drafts).ok();
        std::fs::create_dir_all(&drafts).map_err(|cause| Error::output(&self.path, cause))?;
        let outcome = self.draft_and_swap(files, keep);
        std::fs::remove_dir_all(&drafts).ok();
        outcome
    }

    fn draft_and_swap(&self, files: &[NewFile], keep: impl Fn(&str) -> bool) -> Result<()> {
        for file in files {
            self.draft(&file.name, &file.bytes)?;
        }
        // The folder may have changed during the run.
        for file in files {
            let path = self.path.join(&file.name);
            if let Some(objection) = self.objection(&file.name) {
                return Err(Error::output(&path, objection));
            }
            if path.is_dir() {
                return Err(Error::output(&path, "this is a folder"));
            }
        }
        let is_new = |name: &str| files.iter().any(|file| file.name == name);
        let own = self.listed().filter_map(|name| self.digest_if_own(&name).map(|digest| (name, digest)));
        let (kept, outdated): (Vec<_>, Vec<_>) = own.partition(|(name, _)| keep(name) && !is_new(name));
        let new = files.iter().map(|file| (file.name.clone(), digest(&file.bytes)));
        let mut lasting: Vec<_> = kept.into_iter().chain(new).collect();
        // While the result stays, so does the record of what its edited files were.
        if !is_new(RESULT) {
            for name in self.listed().filter(|name| !is_new(name) && self.digest_if_own(name).is_none()) {
                lasting.extend(self.ledger.sha256[&name].iter().map(|digest| (name.clone(), digest.clone())));
            }
        }
        self.draft(INTERIM_LEDGER, &Ledger::of([&lasting[..], &outdated].concat()).to_bytes())?;
        self.draft(LEDGER, &Ledger::of(lasting).to_bytes())?;
        self.swap(outdated.into_iter().map(|(name, _)| name).collect(), files)
    }

    /// Wherever a crash ends these steps, every file is listed, and none stands beside the result of another run.
    fn swap(&self, mut outdated: Vec<String>, files: &[NewFile]) -> Result<()> {
        self.publish(INTERIM_LEDGER, LEDGER)?;
        // The page goes first, as it is what people open. The result stays until the new one takes its place.
        outdated.sort_by_key(|name| name != REPORT);
        outdated.retain(|name| name != RESULT);
        for name in outdated {
            let path = self.path.join(name);
            std::fs::remove_file(&path).map_err(|cause| Error::output(&path, cause))?;
        }
        for file in files {
            self.publish(&file.name, &file.name)?;
        }
        self.publish(LEDGER, LEDGER)
    }

    fn draft(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let attempt = || {
            let mut file = File::create_new(self.path.join(DRAFTS).join(name))?;
            file.write_all(bytes)?;
            file.sync_data()
        };
        attempt().map_err(|cause| Error::output(&self.path.join(name), cause))
    }

    fn publish(&self, draft: &str, name: &str) -> Result<()> {
        let path = self.path.join(name);
        std::fs::rename(self.path.join(DRAFTS).join(draft), &path).map_err(|cause| Error::output(&path, cause))
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        // A run that was refused leaves no empty folder. One that holds anything is not removed by this.
        if self.was_absent {
            std::fs::remove_dir(&self.path).ok();
        }
    }
}
