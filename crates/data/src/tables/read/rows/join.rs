//! `join`: the columns of another file, from the row with the same key.

use std::cmp::Ordering;
use std::path::Path;

use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Faults, Id, Remarks, Result, collect_all};

use super::filter::{Condition, matching_rows};
use super::totals;
use crate::formats::readers::source::{FILE_KEYS, FileSource};
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::ids::{IdIndex, loosely_matched};
use crate::formats::spelling::names::IsColumn;
use crate::formats::yaml::Yaml;

/// How well a row of the joined file meets `where`. Of the rows with one key, the best is the partner.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Dropped,
    /// It fails a condition on a column that both files have, which is first of all for the table's own file.
    Tolerated,
    Wanted,
}

/// The best of the joined file's rows with one key.
#[derive(Clone, Copy)]
struct Candidate {
    row: usize,
    standing: Standing,
    /// Another row that is as good.
    rival: Option<usize>,
}

/// A table's `join`, with its file read.
pub struct Join<'a> {
    node: &'a Yaml,
    other: Sheet,
}

impl<'a> Join<'a> {
    pub fn open(node: &'a Yaml, folder: &Path, is_column: IsColumn, remarks: &mut Remarks) -> Result<Self> {
        node.expect_keys("key", &[&FILE_KEYS[..], &["key", "other_key"]].concat())?;
        Ok(Self { node, other: Sheet::of(&FileSource::parse(node, "file", folder)?, is_column, remarks)? })
    }

    /// `sheet` has met `own_conditions`. The other `entries` of `where` name no column of it.
    pub fn add_to(
        self,
        sheet: &mut Sheet,
        own_conditions: &[Condition],
        entries: &[&(Yaml, Yaml)],
        remarks: &mut Remarks,
    ) -> Result<()> {
        let mut conditions = Vec::new();
        for (name, wanted) in entries {
            if self.other.find(name.text()?)?.is_none() {
                let problem = unknown("column", name.text()?, sheet.headers().chain(self.other.headers()));
                return Err(name.error(format!("in {}: {problem}", sheet.locate_header())));
            }
            conditions.push(Condition::new(&self.other, name, wanted, remarks)?);
        }
        let standings = self.standings(&conditions, own_conditions, remarks)?;

        let key = self.node.require("key")?;
        let own_key = sheet.named_by(key)?;
        let other_key = self.other.named_by(self.node.get("other_key").unwrap_or(key))?;
        // A row of totals has no partner.
        let amounts: Vec<Column> = sheet.columns().filter(|&column| column != own_key).collect();
        totals::drop_total_row(sheet, own_key, &amounts, remarks);

        let partners = Keys::new(&self.other, other_key, &standings)?.partners(sheet, own_key, remarks)?;
        sheet.join(self.other, &partners);
        match conditions.first() {
            Some(condition) if sheet.rows() == 0 => {
                Err(condition.wanted.error(format!("no row of {} has a partner with this value", sheet.file())))
            }
            _ => Ok(()),
        }
    }

    fn standings(&self, conditions: &[Condition], own: &[Condition], remarks: &mut Remarks) -> Result<Vec<Standing>> {
        let other = &self.other;
        let on_shared_columns: Vec<(&Condition, Column)> =
            own.iter().filter_map(|condition| Some((condition, other.find(condition.name).ok().flatten()?))).collect();
        let standing = |(row, is_kept): (usize, bool)| {
            if !is_kept {
                Standing::Dropped
            } else if on_shared_columns.iter().all(|(condition, column)| condition.admits(other.cell(row, *column))) {
                Standing::Wanted
            } else {
                Standing::Tolerated
            }
        };
        Ok(matching_rows(other, conditions, remarks)?.into_iter().enumerate().map(standing).collect())
    }
}

/// The rows of the joined file by their keys.
struct Keys<'a> {
    other: &'a Sheet,
    column: Column,
    /// The first row of each key.
    index: IdIndex,
    /// A key's candidate stands at its first row.
    candidates: Vec<Candidate>,
}

impl<'a> Keys<'a> {
    fn new(other: &'a Sheet, column: Column, standings: &[Standing]) -> Result<Self> {
        let key_of = |row: usize| match standings[row] {
            Standing::Dropped => Ok(other.cell(row, column).into()),
            _ => other.text(row, column).map(Id::from),
        };
        let keys = collect_all((0..other.rows()).map(key_of))?;
        let index = IdIndex::new(&keys);
        let alone = |row: usize| Candidate { row, standing: standings[row], rival: None };
        let mut candidates: Vec<Candidate> = (0..keys.len()).map(alone).collect();
        for (row, key) in keys.iter().enumerate() {
            let Some(first) = index.get(key).filter(|&first| first != row) else { continue };
            let best = &mut candidates[first];
            match standings[row].cmp(&best.standing) {
                Ordering::Greater => *best = alone(row),
                Ordering::Equal => best.rival = Some(row),
                Ordering::Less => {}
            }
        }
        Ok(Self { other, column, index, candidates })
    }

    /// The partner of each row of `sheet`; none where `where` has dropped all that have its key.
    fn partners(&self, sheet: &Sheet, own_key: Column, remarks: &mut Remarks) -> Result<Vec<Option<usize>>> {
        let other = self.other;
        let mut partners = Vec::with_capacity(sheet.rows());
        let mut faults = Faults::default();
        let mut was_loose = false;
        for row in 0..sheet.rows() {
            let Some(key) = faults.keep(sheet.text(row, own_key)) else { continue };
            let exact = self.index.get(key);
            was_loose |= exact.is_none();
            let first = if key.is_empty() { None } else { exact.or_else(|| self.index.get_loosely(key)) };
            match first.map(|first| self.candidates[first]) {
                Some(Candidate { standing: Standing::Dropped, .. }) => partners.push(None),
                Some(Candidate { row: partner, rival: None, .. }) => partners.push(Some(partner)),
                Some(Candidate { rival: Some(rival), .. }) => {
                    let problem = format!("the key {} is repeated, so the join is ambiguous", quoted(key));
                    faults.add(other.error(rival, self.column, problem));
                }
                None => {
                    let problem = format!("{} has no partner in {}", quoted(key), other.file());
                    faults.add(sheet.error(row, own_key, problem));
                }
            }
        }
        faults.finish()?;
        if was_loose {
            remarks.warn(loosely_matched(format!("keys of {} and {}", sheet.file(), other.file())));
        }
        Ok(partners)
    }
}
