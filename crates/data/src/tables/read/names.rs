//! The `name` beside an `id`. It is only shown, so nothing in it can be wrong.

use wasteopt_base::text::number;
use wasteopt_base::{Id, Remarks, Result};

use super::cells::FieldReader;
use super::columns;
use super::description::Description;
use super::groups::Groups;
use crate::formats::sheet::Sheet;
use crate::formats::spelling::guard::unguard;
use crate::formats::spelling::names::normalise;
use crate::tables::schema::{NAME, TableSpec};

/// The names of a longer table would take much of the memory, and no page could show them.
const MOST_ROWS: usize = 1_000_000;

/// One for each row of the table, or none at all.
pub fn read(
    spec: &TableSpec,
    readers: &[FieldReader],
    groups: &Groups,
    sheet: &Sheet,
    description: &Description,
    remarks: &mut Remarks,
) -> Result<Vec<Option<Id>>> {
    if !spec.takes_names() || !description.is_of_instance() {
        return Ok(Vec::new());
    }
    let column = match description.name_column() {
        Some(header) => Some(sheet.named_by(header)?),
        None => columns::spare(readers, sheet).find(|&column| normalise(sheet.header(column)) == NAME),
    };
    let Some(column) = column else { return Ok(Vec::new()) };
    if sheet.rows() > MOST_ROWS {
        let most = number(MOST_ROWS as f64);
        remarks.warn(format!("{}: names are shown only for up to {most} rows", sheet.locate_name(column)));
        return Ok(Vec::new());
    }
    let blanks = description.blank_words()?;
    let name = |row: usize| {
        let text = sheet.text(row, column).ok().filter(|text| !text.is_empty() && !blanks.contains(text))?;
        Some(Id::from(unguard(text)))
    };
    Ok(groups.first_of_each(sheet, name))
}
