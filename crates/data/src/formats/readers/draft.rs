//! The rows of a draft. Nothing is read or copied: they are only held to what a file's rows must be.

use std::sync::Arc;

use wasteopt_base::{Error, Faults, Result};

use crate::formats::grid::{Grid, Size};
use crate::formats::records::Records;
use crate::formats::yaml::{SINGLE_VALUE, Yaml};

/// `table` is the node that holds `records`.
pub fn read(table: &Yaml, records: &Arc<Records>) -> Result<Grid> {
    let place = table.spot.to_string();
    let columns = records.names().len();
    let rows = records.rows();
    // A file's header counts among its cells.
    Size { columns, rows, cells: columns.saturating_mul(rows + 1), ..Size::default() }.check(&place)?;
    let grid = Grid::of_draft(place, records.clone());
    let mut faults = Faults::default();
    for (row, column) in records.nested() {
        faults.add(Error::at(grid.locate(row + 1, column), SINGLE_VALUE));
    }
    faults.finish()?;
    Ok(grid)
}
