//! What reading has to tell besides the data.

use crate::error::{Error, Faults};

/// Nobody reads more, and each is compared with all before it.
const MOST_WARNINGS: usize = 100;

#[derive(Clone, Debug, Default)]
pub struct Remarks {
    pub warnings: Vec<String>,
    /// Every file that was read, so that no output overwrites one.
    pub files: Vec<std::path::PathBuf>,
    /// The warnings that a text was misread, which can be the cause of an error in another file.
    misreadings: Vec<String>,
}

impl Remarks {
    /// Adds a warning, unless it is there already.
    pub fn warn(&mut self, warning: String) {
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Adds a warning that [`explain`](Self::explain) repeats.
    pub fn warn_of_misreading(&mut self, warning: String) {
        if !self.misreadings.contains(&warning) {
            self.misreadings.push(warning.clone());
        }
        self.warn(warning);
    }

    /// The error, and below it the misreadings. It ends the reading, so that nobody would see them as warnings.
    pub fn explain(&self, error: Error) -> Error {
        let mut faults = Faults::default();
        faults.add(error);
        for misreading in &self.misreadings {
            faults.add(Error::input(misreading));
        }
        faults.finish().expect_err("a fault was added")
    }
}
