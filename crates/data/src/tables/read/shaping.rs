//! `where` and `join`: the rows that an instance takes from its files.

use std::path::Path;

use indexmap::IndexSet;
use wasteopt_base::text::{list, quoted, unknown};
use wasteopt_base::{Faults, Id, Remarks, Result, collect_all};

use crate::formats::readers::source::{FILE_KEYS, FileSource};
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::ids::{IdIndex, LOOSE, loose_key};
use crate::formats::yaml::{Content, Yaml};
use crate::tables::checks::plausibility;

/// A table as the instance file describes it.
pub fn read(node: &Yaml, folder: &Path, is_column: &dyn Fn(&str) -> bool, remarks: &mut Remarks) -> Result<Sheet> {
    if let Content::List(rows) = &node.content {
        return Sheet::inline(node, rows);
    }
    let mut sheet = Sheet::of(&FileSource::parse(node, "file", folder)?, is_column, remarks)?;
    let mut own = Vec::new();
    let mut of_joined = Vec::new();
    for (name, wanted) in node.section("where")? {
        if node.get("join").is_none() || sheet.find(name.text()?)?.is_some() {
            own.push(Condition::new(&sheet, name, wanted, remarks)?);
        } else {
            of_joined.push((name, wanted));
        }
    }
    // Rows are dropped before the join where possible, as they need no partner.
    let keep = matching_rows(&sheet, &own, remarks)?;
    sheet.retain(&keep);
    let Some(join) = node.get("join") else { return Ok(sheet) };

    join.expect_keys("key", &[&FILE_KEYS[..], &["key", "other_key"]].concat())?;
    let other = Sheet::of(&FileSource::parse(join, "file", folder)?, is_column, remarks)?;
    let mut conditions = Vec::new();
    for (name, wanted) in of_joined {
        if other.find(name.text()?)?.is_none() {
            let problem = unknown("column", name.text()?, sheet.headers().chain(other.headers()));
            return Err(name.error(format!("in {}: {problem}", sheet.locate_header())));
        }
        conditions.push(Condition::new(&other, name, wanted, remarks)?);
    }
    let standings = standings(&other, &conditions, &own, remarks)?;
    add_partners(&mut sheet, other, &standings, join, remarks)?;
    match conditions.first() {
        Some(condition) if sheet.rows() == 0 => {
            Err(condition.wanted.error(format!("no row of {} has a partner with this value", sheet.file())))
        }
        _ => Ok(sheet),
    }
}

/// One entry of `where`.
struct Condition<'a> {
    name: &'a str,
    wanted: &'a Yaml,
    column: Column,
    /// As the file spells them.
    values: Vec<String>,
}

impl<'a> Condition<'a> {
    fn new(sheet: &Sheet, name: &'a Yaml, wanted: &'a Yaml, remarks: &mut Remarks) -> Result<Self> {
        let column = sheet.named_by(name)?;
        let given = wanted.texts()?;
        let keys: Vec<String> = given.iter().map(|value| loose_key(value)).collect();
        let mut alike = IndexSet::new();
        let mut previous = None;
        for row in 0..sheet.rows() {
            let cell = sheet.cell(row, column);
            if previous.replace(cell) != Some(cell) && keys.contains(&loose_key(cell)) {
                alike.insert(cell);
            }
        }
        let mut values = Vec::new();
        for (&value, key) in given.iter().zip(&keys) {
            let others: Vec<&str> =
                alike.iter().copied().filter(|cell| !given.contains(cell) && loose_key(cell) == *key).collect();
            let shown = list(others.iter().map(|cell| quoted(cell)));
            let place = format!("{}: in {}", wanted.spot, sheet.file());
            match (alike.contains(value), others.is_empty()) {
                (true, true) => {}
                (true, false) => {
                    remarks.warn(format!("{place}, the rows with {shown} were left out; to keep them, list that too"))
                }
                (false, true) => remarks.warn(format!("{place}, no row has {}; correct or remove it", quoted(value))),
                (false, false) => {
                    remarks.warn(format!("{place}, {} was matched with {shown}, as they {LOOSE}", quoted(value)));
                    values.extend(others.into_iter().map(str::to_owned));
                }
            }
            values.push(value.to_owned());
        }
        Ok(Self { name: name.text()?, wanted, column, values })
    }

    fn admits(&self, cell: &str) -> bool {
        self.values.iter().any(|value| value == cell)
    }

    /// Whether a row of the grid would match, if the cells that it has too many or too few were put right.
    fn could_admit(&self, sheet: &Sheet, row: usize) -> bool {
        let part = &sheet.parts[0];
        let shifted = (self.column.index + part.grid.width(row)).saturating_sub(part.grid.width(part.header));
        let mut columns = self.column.index.min(shifted)..=self.column.index.max(shifted);
        columns.any(|column| self.admits(part.grid.cell(row, column)))
    }
}

/// For each row, whether it meets all conditions. The others are not judged.
fn matching_rows(sheet: &Sheet, conditions: &[Condition], remarks: &mut Remarks) -> Result<Vec<bool>> {
    sheet.parts[0].check_widths(|row| conditions.iter().all(|condition| condition.could_admit(sheet, row)), remarks)?;
    let mut keep = vec![true; sheet.rows()];
    for condition in conditions {
        let cell = |row: usize| sheet.cell(row, condition.column);
        let may_match = |row: usize| condition.admits(cell(row)) || sheet.is_unsaved_formula(row, condition.column);
        let left = || (0..sheet.rows()).filter(|&row| keep[row]);
        if !left().any(may_match) {
            let seen: IndexSet<&str> = left().map(cell).collect();
            let held = list(seen.into_iter().map(quoted));
            return Err(condition
                .wanted
                .error(format!("no row of {} has this value; the column holds {held}", sheet.file())));
        }
        keep = (0..sheet.rows()).map(|row| keep[row] && may_match(row)).collect();
    }
    let mut faults = Faults::default();
    for condition in conditions {
        for row in (0..sheet.rows()).filter(|&row| keep[row]) {
            faults.keep(sheet.text(row, condition.column));
        }
    }
    faults.finish().map(|()| keep)
}

/// How well a row of the joined file meets `where`. Of the rows with one key, the best is the partner.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Dropped,
    /// It fails a condition on a column that both files have, which is first of all for the table's own file.
    Tolerated,
    Wanted,
}

fn standings(
    other: &Sheet,
    conditions: &[Condition],
    own: &[Condition],
    remarks: &mut Remarks,
) -> Result<Vec<Standing>> {
    let shared: Vec<_> =
        own.iter().filter_map(|condition| Some((condition, other.find(condition.name).ok()??))).collect();
    let standing = |(row, is_kept): (usize, bool)| {
        if !is_kept {
            Standing::Dropped
        } else if shared.iter().all(|(condition, column)| condition.admits(other.cell(row, *column))) {
            Standing::Wanted
        } else {
            Standing::Tolerated
        }
    };
    Ok(matching_rows(other, conditions, remarks)?.into_iter().enumerate().map(standing).collect())
}

fn add_partners(
    sheet: &mut Sheet,
    mut other: Sheet,
    standings: &[Standing],
    join: &Yaml,
    remarks: &mut Remarks,
) -> Result<()> {
    let key = join.get("key").ok_or_else(|| join.error("`key:` is missing"))?;
    let own_key = sheet.named_by(key)?;
    let other_key = other.named_by(join.get("other_key").unwrap_or(key))?;
    // A row of totals has no partner.
    let amounts: Vec<Column> = sheet.columns().filter(|&column| column != own_key).collect();
    plausibility::drop_total_row(sheet, own_key, &amounts, remarks);

    let key_of = |row: usize| match standings[row] {
        Standing::Dropped => Ok(other.cell(row, other_key).into()),
        _ => other.text(row, other_key).map(Id::from),
    };
    let keys = collect_all((0..other.rows()).map(key_of))?;
    let index = IdIndex::new(&keys);
    // At the first row of each key: its best row, and another that is as good.
    let mut best: Vec<(usize, Option<usize>)> = (0..keys.len()).map(|row| (row, None)).collect();
    for (row, key) in keys.iter().enumerate() {
        let Some(first) = index.get(key).filter(|&first| first != row) else { continue };
        match standings[row].cmp(&standings[best[first].0]) {
            std::cmp::Ordering::Greater => best[first] = (row, None),
            std::cmp::Ordering::Equal => best[first].1 = Some(row),
            std::cmp::Ordering::Less => {}
        }
    }

    let mut was_loose = false;
    let partner_of = |row: usize| -> Result<Option<usize>> {
        let key = sheet.text(row, own_key)?;
        let first = index.get(key).or_else(|| index.get_loosely(key).inspect(|_| was_loose = true));
        match first.filter(|_| !key.is_empty()).map(|first| best[first]) {
            Some((partner, _)) if standings[partner] == Standing::Dropped => Ok(None),
            Some((partner, None)) => Ok(Some(partner)),
            Some((_, Some(repeat))) => Err(other.error(
                repeat,
                other_key,
                format!("the key {} is repeated, so the join is ambiguous", quoted(key)),
            )),
            None => Err(sheet.error(row, own_key, format!("{} has no partner in {}", quoted(key), other.file()))),
        }
    };
    let partners = collect_all((0..sheet.rows()).map(partner_of))?;
    if was_loose {
        remarks.warn(format!("keys of {} and {} that {LOOSE} were matched", sheet.file(), other.file()));
    }
    sheet.retain(&partners.iter().map(Option::is_some).collect::<Vec<_>>());
    other.parts[0].rows = partners.into_iter().flatten().map(|partner| other.parts[0].rows[partner]).collect();
    sheet.parts.append(&mut other.parts);
    Ok(())
}
