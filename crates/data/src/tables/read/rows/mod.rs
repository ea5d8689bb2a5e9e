//! The rows that an instance takes from its files: those that `where` keeps, with their partners from `join`.

mod filter;
mod join;
pub mod totals;

use std::path::Path;

use wasteopt_base::{Remarks, Result};

use self::filter::{Condition, matching_rows};
use self::join::Join;
use crate::formats::readers::source::FileSource;
use crate::formats::readers::{draft, inline};
use crate::formats::sheet::Sheet;
use crate::formats::sheet::part::Part;
use crate::formats::spelling::names::IsColumn;
use crate::formats::yaml::{Content, Yaml};

/// The sheet that `node` holds or describes.
pub fn read(node: &Yaml, folder: &Path, is_column: IsColumn, remarks: &mut Remarks) -> Result<Sheet> {
    let grid = match &node.content {
        Content::List(rows) => inline::read(node, rows)?,
        Content::Records(records) => draft::read(node, records)?,
        Content::Text(_) | Content::Map(_) => return read_files(node, folder, is_column, remarks),
    };
    Sheet::alone(Part::new(grid, None, is_column)?, remarks)
}

fn read_files(node: &Yaml, folder: &Path, is_column: IsColumn, remarks: &mut Remarks) -> Result<Sheet> {
    let mut sheet = Sheet::of(&FileSource::parse(node, "file", folder)?, is_column, remarks)?;
    let join = node.get("join");
    let mut own_conditions = Vec::new();
    let mut left_for_join = Vec::new();
    for entry @ (name, wanted) in node.section("where")? {
        if join.is_none() || sheet.find(name.text()?)?.is_some() {
            own_conditions.push(Condition::new(&sheet, name, wanted, remarks)?);
        } else {
            left_for_join.push(entry);
        }
    }
    // Rows are dropped before the join where possible, as they need no partner.
    let keep = matching_rows(&sheet, &own_conditions, remarks)?;
    sheet.retain(&keep);
    if let Some(node) = join {
        Join::open(node, folder, is_column, remarks)?.add_to(&mut sheet, &own_conditions, &left_for_join, remarks)?;
    }
    Ok(sheet)
}
