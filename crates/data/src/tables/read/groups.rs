//! `sum`: which rows become one.

use indexmap::IndexMap;
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Result, collect_all};

use super::cells::FieldReader;
use crate::formats::sheet::Sheet;
use crate::formats::yaml::Yaml;
use crate::tables::schema::{Field, LINKS, TableSpec};

/// The rows of a sheet that make each row of its table.
pub enum Groups {
    /// Each by itself.
    Single,
    /// In the order of their first rows.
    Summed(Vec<Vec<usize>>),
}

impl Groups {
    /// Also tells the readers whether they add up.
    pub fn of(sum: Option<&Yaml>, spec: &TableSpec, readers: &mut [FieldReader], sheet: &Sheet) -> Result<Self> {
        let Some(sum) = sum else { return Ok(Self::Single) };
        for name in sum.texts()? {
            match readers.iter_mut().find(|reader| reader.field.name == name) {
                Some(reader) if reader.field.kind.is_numeric() && !reader.field.is_coordinate() => {
                    reader.is_summed = true
                }
                Some(_) => return Err(sum.error(format!("{} cannot be added up", quoted(name)))),
                None => return Err(sum.error(unknown("column", name, spec.columns.iter().map(|field| field.name)))),
            }
        }
        let key: &[&str] = match spec.key {
            [] if spec.name == LINKS.name => &["from", "to"],
            [] => &[Field::ID.name],
            key => key,
        };
        let key_readers = || readers.iter().filter(|reader| key.contains(&reader.field.name));
        if key_readers().next().is_none() {
            return Err(sum.error(format!("the rows of `{}` have no ids by which to add them up", spec.name)));
        }
        let key_of = |row: usize| key_readers().map(|reader| reader.label(sheet, row)).collect::<Result<Vec<_>>>();
        let mut groups = IndexMap::<_, Vec<usize>>::new();
        for (row, key) in collect_all((0..sheet.rows()).map(key_of))?.into_iter().enumerate() {
            groups.entry(key).or_default().push(row);
        }
        Ok(Self::Summed(groups.into_values().collect()))
    }

    /// For each group, the value of its first row that has one.
    pub fn first_of_each<T>(&self, sheet: &Sheet, mut value: impl FnMut(usize) -> Option<T>) -> Vec<Option<T>> {
        match self {
            Self::Single => (0..sheet.rows()).map(value).collect(),
            Self::Summed(groups) => groups.iter().map(|rows| rows.iter().copied().find_map(&mut value)).collect(),
        }
    }

    /// Leaves the sheet the first row of each group, at which later messages point.
    pub fn thin_out(&self, sheet: &mut Sheet) {
        let Self::Summed(groups) = self else { return };
        let mut is_first = vec![false; sheet.rows()];
        for group in groups {
            is_first[group[0]] = true;
        }
        sheet.retain(&is_first);
    }
}
