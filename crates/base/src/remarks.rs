//! What reading has to tell besides the data.

#[derive(Clone, Debug, Default)]
pub struct Remarks {
    pub warnings: Vec<String>,
    /// Every file that was read, so that no output overwrites one.
    pub files: Vec<std::path::PathBuf>,
}

impl Remarks {
    pub fn warn(&mut self, warning: String) {
        const KEPT: usize = 100;
        if self.warnings.len() < KEPT && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
