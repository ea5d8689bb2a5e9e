//! Files of objective vectors: JSON, tables, and the bare lists of numbers that optimisers print.

mod layout;

use std::path::Path;

use wasteopt_base::text::count;
use wasteopt_base::{Error, Remarks, Result};

pub use self::layout::Heading;
use self::layout::{Layout, Line};
use super::grid::{GridWriter, Origin, Stored};
use super::readers::source::{FileSource, Loaded};
use super::sheet::Sheet;
use super::sheet::part::Part;
use super::spelling::names::IsColumn;
use super::spelling::numbers::{Decimal, is_number};

pub enum PointFile {
    Json(serde_json::Value),
    Table(PointTable),
}

pub struct PointTable {
    pub sheet: Sheet,
    pub heading: Heading,
    /// The rows that follow a blank line in a bare list. In a table, blank lines mean nothing.
    pub breaks: Vec<usize>,
}

impl PointFile {
    pub fn open(path: &Path, is_column: IsColumn, remarks: &mut Remarks) -> Result<Self> {
        let file = path.display().to_string();
        let loaded = FileSource::at(path).load(remarks)?;
        if let Loaded::Text(text) = &loaded {
            if text.trim_start().starts_with('{') {
                return serde_json::from_str(text).map(Self::Json).map_err(|cause| Error::at(&file, cause));
            }
            if let Some(layout) = Layout::of(text) {
                return read_bare_list(text, &layout, &file, remarks).map(Self::Table);
            }
        }
        let part = Part::new(loaded.into_grid(&file, is_column)?, None, is_column)?;
        Ok(Self::Table(PointTable {
            sheet: Sheet::alone(part, remarks)?,
            heading: Heading::Header,
            breaks: Vec::new(),
        }))
    }
}

fn read_bare_list(text: &str, layout: &Layout, file: &str, remarks: &mut Remarks) -> Result<PointTable> {
    let width = layout.width();
    let mut grid = GridWriter::new(file);
    for name in layout.names() {
        grid.push(&name, Stored::Text);
    }
    grid.end_header(layout.header.unwrap_or(layout.first_row).number)?;

    let mut breaks = Vec::new();
    let mut is_after_blank = false;
    let mut comment_above = None;
    let mut decimal = Decimal::Point;
    for line in Line::all(text).skip(layout.first_row.number - 1) {
        if line.is_blank() {
            is_after_blank = true;
            continue;
        }
        if line.is_comment() || layout.header.is_some_and(|header| header.text == line.text) {
            comment_above = Some(line.number);
            continue;
        }
        if is_after_blank {
            breaks.push(grid.rows() - 1);
        } else if let Some(comment) = comment_above {
            remarks.warn(format!("{file}, line {comment}: this line does not start a new run; a blank line does"));
        }
        is_after_blank = false;
        comment_above = None;

        let cells = line.cells(layout.separator);
        if cells.len() != width {
            let problem = format!("this row has {}, and the first has {width}", count(cells.len(), "value"));
            return Err(Error::at(format!("{file}, line {}", line.number), problem));
        }
        for cell in cells {
            // Programs print no thousands separators.
            if cell.contains(',') && is_number(cell) {
                decimal = Decimal::Comma;
            }
            grid.push(cell, Stored::Text);
        }
        grid.end_row(line.number)?;
    }
    let part = Part::new(grid.finish(Origin::BareList), Some(decimal), &|_| false)?;
    Ok(PointTable { sheet: Sheet::alone(part, remarks)?, heading: layout.heading, breaks })
}
