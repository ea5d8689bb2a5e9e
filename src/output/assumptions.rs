//! What a report's answer rests on: the parameters, the totals, and where the distances come from.

use serde::Serialize;
use serde_json::json;
use wasteopt_base::text::whole_list;
use wasteopt_data::Assumption;

use super::display::{Column, Table};
use super::figures::{Style, Unit};
use super::glossary::{capitalised, spoken};
use super::premises::{Input, Premises};
use super::words::question::parameter;

#[derive(Serialize)]
pub struct Assumptions {
    sentences: Vec<String>,
    tables: Vec<Table>,
}

impl Assumptions {
    pub fn of<'a>(premises: &Premises, objectives: impl Iterator<Item = &'a String>) -> Self {
        let mut sentences = premises.distances.clone();
        if !premises.inputs.is_empty() && premises.uses_glossary {
            sentences.extend(on_units(premises, &Vec::from_iter(objectives.map(String::as_str))));
        }
        let tables = [parameters(premises), inputs(premises)];
        Self { sentences, tables: tables.into_iter().filter(|table| !table.rows.is_empty()).collect() }
    }
}

fn on_units(premises: &Premises, objectives: &[&str]) -> Vec<String> {
    let has = |name: &str| objectives.contains(&name);
    let units = &premises.units;
    let mut sentences = Vec::new();
    for name in ["nuisance", "impact"].into_iter().filter(|name| has(name)) {
        sentences.push(format!(
            "The {name} grows with the waste handled and the people nearby, and falls with their distance. \
             Its points only serve to compare plans."
        ));
    }
    let unnamed = [
        (units.money.is_none() && (has("cost") || has("profit")), "currency"),
        (units.weight.is_none(), "unit of weight"),
        (units.emissions.is_none() && has("emissions"), "unit of emissions"),
        (premises.cost_period.is_empty() && has("cost"), "period"),
    ];
    let unnamed: Vec<String> = unnamed.iter().filter(|(is, _)| *is).map(|(_, what)| format!("no {what}")).collect();
    if !unnamed.is_empty() {
        let unnamed = whole_list(unnamed);
        sentences
            .push(format!("The input names {unnamed} under `units`, so the figures are counted as its tables are."));
    }
    sentences
}

/// The models' help says `money` for the currency, and `t` for the unit of weight.
fn in_units(help: &str, premises: &Premises) -> String {
    let money = Some(premises.money().symbol).filter(|symbol| !symbol.is_empty());
    let units = [("money", money.as_ref()), ("t", premises.units.weight.as_ref())];
    let named = |word: &str| {
        let (letters, rest) = word.split_at(word.find(|c: char| !c.is_alphabetic()).unwrap_or(word.len()));
        let unit = units.iter().find_map(|&(general, own)| own.filter(|_| letters == general));
        unit.map_or_else(|| word.to_owned(), |unit| format!("{unit}{rest}"))
    };
    help.split(' ').map(named).collect::<Vec<_>>().join(" ")
}

fn parameters(premises: &Premises) -> Table {
    let row = |Assumption { name, value, meaning, is_given }: &Assumption| {
        let meaning = if premises.uses_glossary { in_units(meaning, premises) } else { meaning.clone() };
        let origin = if *is_given { "" } else { " (the default)" };
        vec![json!(capitalised(&parameter(name))), value.clone(), json!(meaning + origin)]
    };
    let columns = ["Parameter", "Value", "Meaning"].map(Column::text);
    Table::new("Parameters", columns.into(), premises.parameters.iter().map(row).collect())
}

fn inputs(premises: &Premises) -> Table {
    let row = |Input { table, file, rows, totals }: &Input| {
        let total = |(column, total): (&String, &Option<f64>)| match (column.as_str(), *total) {
            ("capacity", None) => Some("no limit on capacity".to_owned()),
            // Some rows state it in another way.
            (_, None) => None,
            ("population", Some(people)) => Some(Unit::named("people").figure(people)),
            ("capacity", Some(room)) => Some(format!("room for {}", premises.weight().figure(room))),
            (_, Some(weight)) => Some(format!("waste of {}", premises.weight().figure(weight))),
        };
        let totals: Vec<String> = totals.iter().filter_map(total).collect();
        vec![json!(capitalised(&spoken(table))), json!(rows), json!(totals.join("; ")), json!(file)]
    };
    let count = Column::new("Rows", Unit::of(Style::Count));
    let columns = vec![Column::text("Table"), count, Column::text("In all"), Column::text("File")];
    Table::new("Data", columns, premises.inputs.iter().map(row).collect())
}
