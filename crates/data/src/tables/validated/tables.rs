//! All tables of an instance, as a model reads them.

use std::cell::RefCell;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;
use sha2::{Digest, Sha256};
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Id, Remarks, Result, files};

use super::table::{Row, Table, Texts};
use crate::formats::spelling::ids::IdIndex;
use crate::geo::geography::{Geography, Matrix, Node};
use crate::geo::links::{MEASURES, Measure};
use crate::tables::checks::unused_links::TURN_ROUND;
use crate::tables::draft::Draft;
use crate::tables::settings::parameters::{Parameters, Value};

/// An instance's parameters and tables, validated against the model's [`Schema`].
pub struct Tables {
    pub(crate) parameters: Parameters,
    pub(crate) tables: Vec<Table>,
    pub(crate) link_tables: Vec<Table>,
    pub(crate) geography: Arc<Geography>,
    pub(crate) remarks: RefCell<Remarks>,
}

/// What was understood of one table.
#[derive(Clone, Debug, Serialize)]
pub struct TableReading {
    pub file: String,
    pub rows: usize,
    /// The file's own header for each column.
    pub columns: IndexMap<&'static str, String>,
    /// Of waste and of capacity; a capacity is null if any row has no limit.
    pub totals: IndexMap<&'static str, Option<f64>>,
}

/// What was understood of an instance.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Reading {
    pub tables: IndexMap<&'static str, TableReading>,
    pub links: IndexMap<&'static str, usize>,
    /// The least and the greatest value of each coordinate.
    pub extent: IndexMap<&'static str, [f64; 2]>,
    #[serde(skip)]
    ids: Vec<Texts>,
}

impl Reading {
    /// The ids of all tables.
    pub fn ids(&self) -> IdIndex {
        IdIndex::new(self.ids.iter().flat_map(|ids| ids.iter().flatten()))
    }
}

impl Tables {
    /// A table of the schema; empty if it is optional and absent.
    ///
    /// # Panics
    /// If the schema has no such table.
    pub fn table(&self, name: &str) -> &Table {
        self.tables
            .iter()
            .find(|table| table.name == name)
            .unwrap_or_else(|| panic!("the schema has no table `{name}`"))
    }

    /// A numeric parameter that may be absent.
    pub fn optional(&self, name: &str) -> Option<f64> {
        self.parameters.value(name)?.number()
    }

    /// A numeric parameter; an error if it is absent.
    pub fn number(&self, name: &str) -> Result<f64> {
        self.optional(name).ok_or_else(|| self.error(name, "this instance needs it under `parameters`"))
    }

    /// A parameter that is a limit: infinite if it is absent.
    pub fn limit(&self, name: &str) -> f64 {
        self.optional(name).unwrap_or(f64::INFINITY)
    }

    /// Whether a parameter with a choice of words has this one.
    pub fn is(&self, name: &str, word: &str) -> bool {
        matches!(self.parameters.value(name), Some(Value::Text(text)) if &**text == word)
    }

    /// The places and links.
    pub fn geography(&self) -> &Arc<Geography> {
        &self.geography
    }

    /// An error that names where this parameter stands, or should.
    pub fn error(&self, parameter: &str, message: impl std::fmt::Display) -> Error {
        let origin = self.parameters.values.get(parameter).map_or(&self.parameters.home, |(_, origin)| origin);
        Error::at(origin, format!("`{parameter}`: {message}"))
    }

    /// An error that names the row of `links` for this pair, if there is one.
    #[doc(hidden)]
    pub fn link_error(&self, from: &Id, to: &Id, message: impl std::fmt::Display) -> Error {
        let message = format!("the link from {} to {} {message}", quoted(from), quoted(to));
        match self
            .link_tables
            .iter()
            .flat_map(Table::rows)
            .find(|row| row.text("from") == *from && row.text("to") == *to)
        {
            Some(row) => row.error("from", message),
            None => Error::at(&self.parameters.home, message),
        }
    }

    /// Adds a warning to every result of this instance.
    pub fn warn(&self, warning: String) {
        self.remarks.borrow_mut().warn(warning);
    }

    /// Warns, if the user gave this parameter, that it has no effect; `reason` continues that sentence.
    #[doc(hidden)]
    pub fn warn_if_stated(&self, parameter: &str, reason: &str) {
        if self.parameters.stated.contains(&parameter) {
            self.warn(format!("{}: `{parameter}` has no effect {reason}", self.parameters.values[parameter].1));
        }
    }

    /// km between the rows of two tables.
    pub fn distances(&self, from: &str, to: &str) -> Result<Matrix> {
        self.leg(from, to, Measure::Distance, Some(1.0))
    }

    /// [`Geography::figures`] between the rows of two tables, with a complaint if the leg is not covered.
    pub fn leg(&self, from: &str, to: &str, measure: Measure, per_km: Option<f64>) -> Result<Matrix> {
        let (starts, ends) = (self.table(from).nodes(), self.table(to).nodes());
        let matrix = self.geography.figures(&starts, &ends, measure, per_km)?;
        let unplaced =
            [from, to].into_iter().find(|name| self.table(name).rows().any(|row| row.node().place.is_none()));
        match unplaced {
            Some(name) if !matrix.values().is_empty() && matrix.values().iter().all(|value| value.is_infinite()) => {
                let mut problem = format!(
                    "`{name}` has no places (`lon`, `lat` or `x`, `y`), and no link leads from `{from}` to `{to}`"
                );
                if self.geography.listed(&starts, &ends, &Measure::ALL) > 0 {
                    problem += &format!(" with a `{}`", measure.name());
                } else if self.geography.listed(&ends, &starts, &Measure::ALL) > 0 {
                    problem += &format!("; some lead the other way, so {TURN_ROUND}");
                }
                return Err(self.table(name).row(0).error("id", problem));
            }
            None if per_km.is_some() => {
                self.warn_if_partly_listed(&starts, &ends, measure, &format!("from `{from}` to `{to}`"))
            }
            _ => {}
        }
        Ok(matrix)
    }

    #[doc(hidden)]
    pub fn warn_if_partly_listed(&self, from: &[Node], to: &[Node], measure: Measure, leg: &str) {
        let listed = self.geography.listed(from, to, &[measure, Measure::Distance]);
        if listed == 0 {
            return;
        }
        let ends = IdIndex::new(to.iter().map(|node| &node.id));
        let pairs = from.len() * to.len() - from.iter().filter(|node| ends.get(&node.id).is_some()).count();
        if listed < pairs {
            self.warn(format!("`links` lists {listed} of the {pairs} pairs {leg}; the others use the straight line"));
        }
    }

    #[doc(hidden)]
    pub fn remarks(&self) -> Remarks {
        self.remarks.borrow().clone()
    }

    /// A digest of all that was understood, whichever way the files spell it.
    #[doc(hidden)]
    pub fn hash(&self) -> String {
        let mut digest = Sha256::new();
        let mut add = |text: &str, number: f64| {
            digest.update(text);
            digest.update([0xff]);
            digest.update(number.to_le_bytes());
        };
        for (name, (value, _)) in &self.parameters.values {
            add(name, value.number().unwrap_or_default());
            add(&value.clone().into_text().unwrap_or_default(), 0.0);
        }
        for table in &self.tables {
            for (field, ..) in table.columns.iter().filter(|(field, ..)| table.has(field.name)) {
                add(field.name, table.len() as f64);
                table.rows().for_each(|row| add(&row.text(field.name), row.limit(field.name)));
            }
        }
        for (measure, from, to, value) in self.geography.links.all() {
            add(from, measure as f64);
            add(to, value);
        }
        files::hex(&digest.finalize())
    }

    /// The instance as it was understood, less some tables and the links that only they had an end in.
    #[doc(hidden)]
    pub fn to_draft(&self, model: &str, without: &[&str]) -> Draft {
        let parameter = |draft: Draft, (name, (value, _)): (&&str, &(Value, String))| match value {
            Value::Number(number) => draft.parameter(name, *number),
            Value::Text(text) => draft.parameter(name, &**text),
        };
        let mut draft = self.parameters.values.iter().fold(Draft::new(model), parameter);
        let kept = || self.tables.iter().filter(|table| !without.contains(&table.name));
        for table in kept() {
            draft = draft.rows(table.name, table.rows().map(|row| row.to_record().into()));
        }
        let is_kept = |id: &Id| kept().any(|table| table.position(id).is_some());
        let links = self.geography.links.all().filter(|(_, from, to, _)| is_kept(from) && is_kept(to));
        draft.rows(
            "links",
            links.map(
                |(measure, from, to, value)| serde_json::json!({"from": from, "to": to, MEASURES[measure]: value}),
            ),
        )
    }

    #[doc(hidden)]
    pub fn reading(&self) -> Reading {
        let ids = self.tables.iter().filter_map(Table::id_column).collect();
        let mut reading = Reading { ids, ..Reading::default() };
        for table in &self.tables {
            let Some(sheet) = &table.sheet else { continue };
            let columns = table
                .columns
                .iter()
                .filter_map(|(field, column, _)| Some((field.name, sheet.header((*column)?).to_owned())));
            // A row of vehicles stands for `count` alike.
            let amount = |row: Row, name: &str| match row.optional("count") {
                Some(0.0) => 0.0,
                count => count.unwrap_or(1.0) * row.limit(name),
            };
            let total =
                |name| Some(table.rows().map(|row| amount(row, name)).sum::<f64>()).filter(|total| total.is_finite());
            let totals = ["waste", "waste_mid", "weight", "population", "capacity"]
                .into_iter()
                .filter(|name| table.has(name))
                .map(|name| (name, total(name)));
            reading.tables.insert(
                table.name,
                TableReading {
                    file: sheet.file().to_owned(),
                    rows: table.len(),
                    columns: columns.collect(),
                    totals: totals.collect(),
                },
            );
        }
        for axis in ["lon", "lat", "x", "y"] {
            for value in self.tables.iter().flat_map(Table::rows).filter_map(|row| row.optional(axis)) {
                let [least, most] = reading.extent.entry(axis).or_insert([value; 2]);
                (*least, *most) = (least.min(value), most.max(value));
            }
        }
        let counts = Measure::ALL.map(|measure| self.geography.links.count(measure));
        reading.links = MEASURES.into_iter().zip(counts).filter(|&(_, count)| count > 0).collect();
        reading
    }
}

/// The digest of an input that is one text.
pub fn hash_text(text: &str) -> String {
    files::digest(text.as_bytes())
}
