//! Keeping a second run out of a file or a folder.

use std::fs::{File, TryLockError};
use std::path::Path;

use crate::error::{Error, Result};

/// An open file or folder that no other run can lock. The system lets go of it however the process ends.
pub struct Locked(pub File);

impl Locked {
    /// `path` names `file` in the refusal.
    pub fn new(file: File, path: &Path) -> Result<Self> {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => Err(Error::at(
                path.display(),
                "this is in use by another run; wait until that has ended, or choose another place for the output",
            )),
            // Some cluster file systems have no locks, and must stay usable.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Self(file)),
        }
    }
}

impl Drop for Locked {
    fn drop(&mut self) {
        // Closing is not enough while a child process that is being started holds a copy of the handle.
        self.0.unlock().ok();
    }
}
