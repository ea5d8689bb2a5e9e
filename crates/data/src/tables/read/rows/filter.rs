//! `where`: the rows that have certain values.

use indexmap::IndexSet;
use wasteopt_base::text::{list, quoted};
use wasteopt_base::{Faults, Remarks, Result};

use crate::formats::sheet::part::Part;
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::ids::{LOOSE, loose_key};
use crate::formats::yaml::Yaml;

/// One entry of `where`.
pub struct Condition<'a> {
    /// Of the column, as the entry spells it.
    pub name: &'a str,
    /// The entry's value, for messages.
    pub wanted: &'a Yaml,
    column: Column,
    /// As the file spells them.
    values: Vec<String>,
}

impl<'a> Condition<'a> {
    /// A value that no cell has is matched with those that differ only in spelling, with a warning.
    pub fn new(sheet: &Sheet, name: &'a Yaml, wanted: &'a Yaml, remarks: &mut Remarks) -> Result<Self> {
        let column = sheet.named_by(name)?;
        let given = wanted.texts()?;
        let keys: Vec<String> = given.iter().map(|value| loose_key(value)).collect();
        let alike = cells_with_keys(sheet, column, &keys);
        let place = format!("{}: in {}", wanted.spot, sheet.file());
        let mut values = Vec::new();
        for (&value, key) in given.iter().zip(&keys) {
            let respelled: Vec<&str> =
                alike.iter().copied().filter(|cell| !given.contains(cell) && loose_key(cell) == *key).collect();
            let shown = list(respelled.iter().map(|cell| quoted(cell)));
            if alike.contains(value) {
                if !respelled.is_empty() {
                    remarks.warn(format!("{place}, the rows with {shown} were left out; to keep them, list that too"));
                }
            } else if respelled.is_empty() {
                remarks.warn(format!("{place}, no row has {}; correct or remove it", quoted(value)));
            } else {
                remarks.warn(format!("{place}, {} was matched with {shown}, as they {LOOSE}", quoted(value)));
                values.extend(respelled.into_iter().map(str::to_owned));
            }
            values.push(value.to_owned());
        }
        Ok(Self { name: name.text()?, wanted, column, values })
    }

    pub fn admits(&self, cell: &str) -> bool {
        self.values.iter().any(|value| value == cell)
    }

    /// Whether a row of the grid would match, if the cells that it has too many or too few were put right.
    fn could_admit(&self, part: &Part, row: usize) -> bool {
        let own = self.column.index;
        let shifted = (own + part.grid.width(row)).saturating_sub(part.grid.width(part.header));
        (own.min(shifted)..=own.max(shifted)).any(|column| self.admits(part.grid.cell(row, column)))
    }
}

/// The different cells of a column whose [`loose_key`] is one of `keys`.
fn cells_with_keys<'a>(sheet: &'a Sheet, column: Column, keys: &[String]) -> IndexSet<&'a str> {
    let mut found = IndexSet::new();
    let mut previous = None;
    for row in 0..sheet.rows() {
        let cell = sheet.cell(row, column);
        // A key is slow to make, and such a column has long runs of one value.
        if previous != Some(cell) && keys.contains(&loose_key(cell)) {
            found.insert(cell);
        }
        previous = Some(cell);
    }
    found
}

/// For each row, whether it meets all conditions. The others are not judged.
pub fn matching_rows(sheet: &Sheet, conditions: &[Condition], remarks: &mut Remarks) -> Result<Vec<bool>> {
    let part = sheet.own_part();
    part.check_widths(|row| conditions.iter().all(|condition| condition.could_admit(part, row)), remarks)?;
    let mut keep = vec![true; sheet.rows()];
    for condition in conditions {
        let cell = |row: usize| sheet.cell(row, condition.column);
        let may_match = |row: usize| condition.admits(cell(row)) || sheet.is_unsaved_formula(row, condition.column);
        let remaining = || (0..sheet.rows()).filter(|&row| keep[row]);
        if !remaining().any(may_match) {
            let held: IndexSet<&str> = remaining().map(cell).collect();
            let held = list(held.into_iter().map(quoted));
            let problem = format!("no row of {} has this value; the column holds {held}", sheet.file());
            return Err(condition.wanted.error(problem));
        }
        keep = (0..sheet.rows()).map(|row| keep[row] && may_match(row)).collect();
    }
    // A formula without a value has passed so far. It is refused only in a row that nothing else rules out.
    let mut faults = Faults::default();
    for condition in conditions {
        for row in (0..sheet.rows()).filter(|&row| keep[row]) {
            faults.keep(sheet.text(row, condition.column));
        }
    }
    faults.finish()?;
    Ok(keep)
}
