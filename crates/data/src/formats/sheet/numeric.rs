//! The cells of a sheet as numbers. Each file's decimal mark is settled first, from all of its numbers.

use wasteopt_base::text::quoted;
use wasteopt_base::{Remarks, Result, collect_all};

use super::{Column, Sheet};
use crate::formats::grid::{Origin, Position, Stored};
use crate::formats::spelling::guard::unguard;
use crate::formats::spelling::numbers::{self, Decimal, Evidence};

impl Sheet {
    /// Says that these columns hold names, which tell nothing of the decimal mark.
    pub fn mark_as_labels(&mut self, columns: &[Column]) {
        for column in columns {
            self.parts[column.part].labels.push(column.index);
        }
    }

    /// Decides each file's decimal mark. `degrees` are the `numeric` columns of longitudes and latitudes.
    pub fn settle_decimals(&mut self, numeric: &[Column], degrees: &[Column]) {
        for (position, part) in self.parts.iter_mut().enumerate() {
            let own = |columns: &[Column]| -> Vec<usize> {
                columns.iter().filter(|column| column.part == position).map(|column| column.index).collect()
            };
            part.settle_decimal(&own(numeric), &own(degrees));
        }
    }

    /// Whether some row has a number here, or a formula that may stand for one.
    pub fn has_numbers(&self, column: Column) -> bool {
        (0..self.rows()).any(|row| numbers::is_number(self.cell(row, column)) || self.is_unsaved_formula(row, column))
    }

    /// These columns, row by row; no cell may be empty.
    pub fn numbers(&mut self, columns: &[Column]) -> Result<Vec<Vec<f64>>> {
        self.settle_decimals(columns, &[]);
        let number = |row: usize, column: Column| self.number(row, column)?.ok_or_else(|| self.empty_cell(row, column));
        collect_all((0..self.rows()).map(|row| columns.iter().map(|&column| number(row, column)).collect()))
    }

    /// The number in a cell, `None` if the cell is empty.
    pub fn number(&self, row: usize, column: Column) -> Result<Option<f64>> {
        let number = match self.given_number(row, column) {
            Some(number) => Ok(number),
            None => match self.text(row, column)? {
                "" => return Ok(None),
                // A negative number that was written as a text has the guard of a formula.
                text => self.parse(&unguard(text), self.decimal_of(text, row, column)),
            },
        };
        number.and_then(numbers::admit).map(Some).map_err(|problem| self.error(row, column, problem))
    }

    /// A number that a program gave as one. Asking for its text would work too, but would spell its whole column.
    pub(crate) fn given_number(&self, row: usize, column: Column) -> Option<f64> {
        let (grid, row) = self.in_grid(row, column);
        grid.given_number(row, column.index)
    }

    /// The decimal mark of the cell that holds `text`, if anything tells it.
    fn decimal_of(&self, text: &str, row: usize, column: Column) -> Option<Decimal> {
        let settled = self.parts[column.part].decimal;
        if text.contains(',') {
            return settled;
        }
        let (grid, row) = self.in_grid(row, column);
        if grid.stored(row, column.index) == Stored::Typed {
            return Some(Decimal::Point);
        }
        // Whoever separates with commas writes decimal points, unless the file shows otherwise.
        settled.or((grid.delimiter() == Some(b',')).then_some(Decimal::Point))
    }

    fn parse(&self, text: &str, decimal: Option<Decimal>) -> Result<f64, String> {
        let problem = if decimal.is_none() && numbers::evidence(text) == Evidence::Ambiguous {
            if self.takes_keys {
                "could have a decimal mark or a thousands separator; set `decimal: \".\"` or `decimal: \",\"` on this \
                 table"
            } else {
                "could have a decimal mark or a thousands separator; write it without the separator, or with a fourth \
                 decimal"
            }
        } else if let Some(number) = numbers::parse(text, decimal.unwrap_or(Decimal::Point)) {
            return Ok(number);
        } else if numbers::evidence(text) != Evidence::Nothing {
            "has another decimal mark than this file's other numbers, or than its `decimal:`"
        } else if self.takes_keys && !text.contains(char::is_numeric) {
            "is not a number; if it stands for an empty cell, list it under `empty:`"
        } else {
            "is not a number"
        };
        Err(format!("{} {problem}", quoted(text)))
    }

    /// A number that is merged over several rows may be meant for each of them, or for all together.
    pub(crate) fn warn_of_merged_numbers(&self, numeric: &[Column], remarks: &mut Remarks) {
        for &column in numeric {
            let part = &self.parts[column.part];
            let Origin::Workbook { merged_down, .. } = &part.grid.origin else { continue };
            // The rows of a joined file are in their partners' order, and all count as used.
            let is_used = |row: u32| column.part > 0 || part.rows.binary_search(&row).is_ok();
            let matters = |cell: &&Position| {
                cell.column as usize == column.index && cell.row as usize > part.header && is_used(cell.row)
            };
            if let Some(cell) = merged_down.iter().find(matters) {
                remarks.warn(format!(
                    "{}: a merged cell counts in full for each of its rows; if they share it, give each its part",
                    part.grid.locate(cell.row as usize, column.index)
                ));
            }
        }
    }
}
