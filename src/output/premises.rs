//! What is told of an instance beside its results. `views.json` stores it in this form, so it may only gain fields.

use std::path::Path;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use wasteopt_base::Id;
use wasteopt_base::text::number;
use wasteopt_data::{Assumption, Units};

use super::figures::{Style, Unit};
use crate::models::shared::DAYS_A_YEAR;
use crate::solve::{Instance, Models};

/// The currencies whose signs no other major one shares. Any other keeps its code.
const SIGNS: [(&str, &str); 5] = [("EUR", "€"), ("GBP", "£"), ("USD", "US$"), ("INR", "₹"), ("KRW", "₩")];
const DAYS_A_WEEK: f64 = 7.0;

/// One table of the input.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Input {
    pub table: String,
    /// Without its folder, as a report is passed on.
    pub file: String,
    pub rows: usize,
    /// A capacity is null if any row has no limit.
    pub totals: IndexMap<String, Option<f64>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Premises {
    /// Whether the model's names mean what the glossary says.
    pub uses_glossary: bool,
    pub units: Units,
    /// "a year"; empty if nobody said.
    pub cost_period: String,
    pub flow_period: String,
    /// All that the costs pay for; 0 if that is unknown.
    pub waste: f64,
    pub maximised: Vec<String>,
    /// The number of rows of each table of facilities.
    pub facilities: IndexMap<String, usize>,
    /// By table and by id.
    pub names: IndexMap<String, IndexMap<Id, Id>>,
    pub parameters: Vec<Assumption>,
    pub inputs: Vec<Input>,
    pub distances: Vec<String>,
}

fn period_of(days: f64) -> String {
    match days {
        1.0 => "a day".to_owned(),
        DAYS_A_WEEK => "a week".to_owned(),
        DAYS_A_YEAR => "a year".to_owned(),
        _ if days > DAYS_A_YEAR && (2.0 * days / DAYS_A_YEAR).fract() == 0.0 => {
            format!("over {} years", number(days / DAYS_A_YEAR))
        }
        _ => format!("over {} days", number(days)),
    }
}

/// From `year`, or from `20 years`.
fn stated_period(word: &str) -> String {
    if word.starts_with(|c: char| c.is_ascii_digit()) {
        format!("over {word}")
    } else if ["a ", "per ", "over "].iter().any(|start| word.starts_with(start)) {
        word.to_owned()
    } else {
        format!("a {word}")
    }
}

/// "disposal_sites", from the role "disposal site".
pub fn table_of(role: &str) -> String {
    let name = role.replace(' ', "_");
    name.strip_suffix('y').map_or_else(|| format!("{name}s"), |stem| format!("{stem}ies"))
}

impl Premises {
    pub fn of(instance: &Instance) -> Self {
        let (basis, particulars) = (instance.model.basis(), &instance.particulars);
        let mut units = particulars.units.clone();
        let period = |days: Option<f64>| days.map(period_of).or(units.period.as_deref().map(stated_period));
        let cost_period = period(basis.and_then(|basis| basis.cost_days)).unwrap_or_default();
        let flow_period = period(basis.and_then(|basis| basis.flow_days)).unwrap_or_default();
        if basis.is_some_and(|basis| basis.flow_days.is_some()) {
            units.weight.get_or_insert_with(|| "t".to_owned());
        }
        let mut facilities = IndexMap::new();
        for facility in instance.model.facilities() {
            *facilities.entry(facility.table.to_owned()).or_default() += 1;
        }
        let inputs = instance.reading.tables.iter().map(|(&table, reading)| Input {
            table: table.to_owned(),
            file: Path::new(&reading.file).file_name().unwrap_or_default().display().to_string(),
            rows: reading.rows,
            totals: reading.totals.iter().map(|(&column, &total)| (column.to_owned(), total)).collect(),
        });
        Self {
            uses_glossary: basis.is_some(),
            units,
            cost_period,
            flow_period,
            waste: basis.map_or(0.0, |basis| basis.waste),
            maximised: instance.maximised(),
            facilities,
            names: particulars.names.iter().map(|(&table, names)| (table.to_owned(), names.clone())).collect(),
            parameters: particulars.parameters.clone(),
            inputs: inputs.collect(),
            distances: particulars.distances.clone(),
        }
    }

    /// The little that a result tells by itself.
    pub fn of_result(model: &str, run: &Map<String, Value>) -> Self {
        let uses_glossary = Models::default().entry(model).is_ok();
        // The results of version 0.1.0 do not say.
        let usual = if uses_glossary { vec!["profit".to_owned()] } else { Vec::new() };
        let maximised = run.get("maximised").and_then(|names| Vec::deserialize(names).ok()).unwrap_or(usual);
        Self { uses_glossary, maximised, ..Self::default() }
    }

    pub fn name(&self, table: &str, id: &str) -> Option<&str> {
        self.names.get(table)?.get(id).map(|name| &**name)
    }

    /// The name, or else the id.
    pub fn shown<'a>(&'a self, table: &str, id: &'a str) -> &'a str {
        self.name(table, id).unwrap_or(id)
    }

    /// The same for a facility as `--open` takes it: an `id`, or `table:id`.
    pub fn shown_facility<'a>(&'a self, given: &'a str) -> &'a str {
        let in_table = given.split_once(':').and_then(|(table, id)| self.name(table, id));
        self.facilities.keys().find_map(|table| self.name(table, given)).or(in_table).unwrap_or(given)
    }

    pub fn is_maximised(&self, objective: &str) -> bool {
        self.maximised.iter().any(|name| name == objective)
    }

    pub fn money(&self) -> Unit {
        let code = self.units.money.as_deref().unwrap_or_default();
        let symbol = SIGNS.iter().find(|(known, _)| known.eq_ignore_ascii_case(code)).map_or(code, |(_, sign)| sign);
        Unit { symbol: symbol.to_owned(), period: self.cost_period.clone(), ..Unit::of(Style::Amount) }
    }

    /// Of a load or a flow.
    pub fn weight(&self) -> Unit {
        Unit { period: self.flow_period.clone(), ..Unit::named(self.units.weight.as_deref().unwrap_or(Units::UNNAMED)) }
    }

    pub fn emissions(&self) -> Unit {
        Unit {
            period: self.cost_period.clone(),
            ..Unit::named(self.units.emissions.as_deref().unwrap_or(Units::UNNAMED))
        }
    }
}
