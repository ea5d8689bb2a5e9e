//! Rows that are written in the instance file.

use indexmap::IndexSet;
use wasteopt_base::Result;

use crate::formats::grid::{Grid, GridWriter, Origin, Position, Stored};
use crate::formats::yaml::Yaml;

/// The header is every key of any row, in the order in which they first occur.
pub fn read(table: &Yaml, rows: &[Yaml]) -> Result<Grid> {
    let position = |node: &Yaml| Position { row: node.spot.line, column: node.spot.column };
    let mut grid = GridWriter::new(&*table.spot.file);
    let mut spots = Vec::new();
    let mut header = IndexSet::new();
    for row in rows {
        for (key, _) in row.entries()? {
            if header.insert(key.text()?) {
                grid.push(key.text()?, Stored::Typed);
                spots.push(position(key));
            }
        }
    }
    grid.end_header(table.spot.line as usize)?;
    grid.expect(header.len(), rows.len())?;
    for row in rows {
        let mut values = vec![None; header.len()];
        for (key, value) in row.entries()? {
            values[header.get_index_of(key.text()?).expect("the header has every key")] = Some(value);
        }
        for value in values {
            grid.push(value.map_or(Ok(""), Yaml::text)?, Stored::Typed);
            spots.push(position(value.unwrap_or(row)));
        }
        grid.end_row(row.spot.line as usize)?;
        // An empty row was dropped.
        spots.truncate(grid.rows() * header.len());
    }
    Ok(grid.finish(Origin::Inline { spots }))
}
