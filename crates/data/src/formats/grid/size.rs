//! The limits on the size of a table.

use wasteopt_base::{Error, Result, limits};

/// What is known so far of a table's size.
#[derive(Default)]
pub struct Size {
    pub columns: usize,
    /// Without the header.
    pub rows: usize,
    pub cells: usize,
    pub text_bytes: usize,
}

impl Size {
    /// Refuses the table at `place` if it is over a limit.
    pub fn check(self, place: &str) -> Result<()> {
        let (limit, what) = if self.columns > limits::COLUMNS {
            (limits::COLUMNS, "columns")
        } else if self.rows > limits::ROWS {
            (limits::ROWS, "rows")
        } else if self.cells > limits::CELLS {
            (limits::CELLS, "cells")
        } else if self.text_bytes > limits::FILE_BYTES as usize {
            (limits::FILE_BYTES as usize, "bytes of text")
        } else {
            return Ok(());
        };
        Err(Error::too_large(format!("{place}: the table is over the limit of {limit} {what}")))
    }
}
