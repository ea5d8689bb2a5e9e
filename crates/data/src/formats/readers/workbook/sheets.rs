//! What all formats of workbooks need before their cells are read.

use std::io::{Cursor, Read};

use calamine::{Sheet, SheetType, SheetVisible};
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Remarks, Result, limits};

/// The sheet to read and, if none was `wanted`, the others.
pub fn choose_sheet(
    sheets: &[Sheet],
    wanted: Option<&str>,
    file: &str,
    remarks: &mut Remarks,
) -> Result<(String, Vec<String>)> {
    if let Some(wanted) = wanted {
        return Ok((named_sheet(sheets, wanted, file)?, Vec::new()));
    }
    let name = first_visible_sheet(sheets, file, remarks)?;
    let others = sheets.iter().map(|sheet| sheet.name.clone()).filter(|other| *other != name).collect();
    Ok((name, others))
}

fn is_visible(sheet: &Sheet) -> bool {
    sheet.visible == SheetVisible::Visible
}

fn named_sheet(sheets: &[Sheet], wanted: &str, file: &str) -> Result<String> {
    if let Some(sheet) = sheets.iter().find(|sheet| sheet.name.trim().to_lowercase() == wanted.to_lowercase()) {
        return Ok(sheet.name.clone());
    }
    let label = |sheet: &Sheet| quoted(&sheet.name) + if is_visible(sheet) { "" } else { " (hidden)" };
    let names: Vec<String> = sheets.iter().map(label).collect();
    Err(Error::at(file, format!("unknown sheet {}; the workbook has {}", quoted(wanted), names.join(", "))))
}

/// The sheet that a reader of the workbook sees first.
fn first_visible_sheet(sheets: &[Sheet], file: &str, remarks: &mut Remarks) -> Result<String> {
    let mut tables = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let first = tables.clone().next().ok_or_else(|| damaged(file, "it has no sheet of cells"))?;
    let chosen = tables.find(|sheet| is_visible(sheet)).unwrap_or(first);
    if chosen.name != first.name {
        remarks.warn(format!(
            "{file}: the sheet {} is hidden, so {} was read; name the one you mean with `sheet:`",
            quoted(&first.name),
            quoted(&chosen.name)
        ));
    }
    Ok(chosen.name.clone())
}

pub fn damaged(file: &str, cause: impl std::fmt::Display) -> Error {
    Error::at(file, format!("this is not a readable workbook ({cause})"))
}

/// Unpacks into nothing, as the sizes that an archive states may be false.
pub fn check_unpacked_size(bytes: &[u8], file: &str) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(file, cause))?;
    let mut room = limits::UNPACKED_WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|cause| damaged(file, cause))?;
        let size = match part.size() {
            stated if stated > room => stated,
            _ => std::io::copy(&mut part.take(room + 1), &mut std::io::sink()).map_err(|cause| damaged(file, cause))?,
        };
        room = room.checked_sub(size).ok_or_else(|| {
            Error::too_large(format!(
                "{file}: the workbook unpacks to over the limit of {} MiB",
                limits::UNPACKED_WORKBOOK_BYTES >> 20
            ))
        })?;
    }
    Ok(())
}
