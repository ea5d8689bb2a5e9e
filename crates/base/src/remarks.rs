//! What reading has to tell besides the data.

/// Nobody reads more, and each is compared with all before it.
const MOST_WARNINGS: usize = 100;

#[derive(Clone, Debug, Default)]
pub struct Remarks {
    pub warnings: Vec<String>,
    /// Every file that was read, so that no output overwrites one.
    pub files: Vec<std::path::PathBuf>,
}

impl Remarks {
    /// Adds a warning, unless it is there already.
    pub fn warn(&mut self, warning: String) {
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
