//! A draft's rows as the cells of a grid, without a copy. Row 0 is the header, so the others count from 1.

use std::sync::{Arc, OnceLock};

use crate::formats::records::{Held, Records};
use crate::formats::spelling::{plain, trim};

#[derive(Debug)]
pub struct RecordCells {
    records: Arc<Records>,
    /// By column. Most numbers are read as numbers, so a column is spelled only once someone asks for its text.
    spelled: Vec<OnceLock<Spelled>>,
}

/// The cells of one column that are no texts, as a file would have them.
#[derive(Debug)]
struct Spelled {
    text: String,
    /// Where each row ends in `text`, the header first.
    ends: Vec<usize>,
}

impl RecordCells {
    pub fn new(records: Arc<Records>) -> Self {
        Self { spelled: records.names().iter().map(|_| OnceLock::new()).collect(), records }
    }

    pub fn rows(&self) -> usize {
        1 + self.records.rows()
    }

    pub fn width(&self) -> usize {
        self.spelled.len()
    }

    pub fn text(&self, row: usize, column: usize) -> &str {
        if row == 0 {
            return trim(&self.records.names()[column]);
        }
        if let Held::Text(text) = self.records.held(row - 1, column) {
            return text;
        }
        let Spelled { text, ends } = self.spelled[column].get_or_init(|| self.spell(column));
        &text[ends[row - 1]..ends[row]]
    }

    pub fn number(&self, row: usize, column: usize) -> Option<f64> {
        match self.records.held(row.checked_sub(1)?, column) {
            // Adding 0 turns −0 into 0, as parsing does.
            Held::Number(number) => Some(number + 0.0),
            _ => None,
        }
    }

    pub fn is_blank(&self, row: usize) -> bool {
        row > 0 && self.records.is_blank(row - 1)
    }

    pub fn forget_rows(&mut self) {
        *self = Self::new(Arc::new(self.records.without_rows()));
    }

    fn spell(&self, column: usize) -> Spelled {
        let mut text = String::new();
        let mut ends = Vec::with_capacity(self.rows());
        ends.push(0);
        for row in 0..self.records.rows() {
            if !matches!(self.records.held(row, column), Held::Text(_)) {
                text += &plain(&self.records.value(row, column));
            }
            ends.push(text.len());
        }
        Spelled { text, ends }
    }
}
