//! What a report tells of an instance, and no model reads.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use wasteopt_base::Id;
use wasteopt_base::text::{count, list, number};
use wasteopt_roads::{By, Options};

use super::table::Table;
use super::tables::Tables;
use crate::geo::links::Measure;
use crate::geo::outlines::Outline;
use crate::geo::streets::Streets;
use crate::tables::schema::{COMMON_PARAMETERS, Kind};
use crate::tables::settings::units::Units;

/// A parameter as it took effect.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Assumption {
    pub name: String,
    pub value: Value,
    pub meaning: String,
    /// Otherwise it is the model's default.
    pub is_given: bool,
}

#[derive(Debug, Default)]
pub struct Particulars {
    pub units: Units,
    /// By table and by id, for the tables that have any.
    pub names: IndexMap<&'static str, IndexMap<Id, Id>>,
    pub outlines: IndexMap<&'static str, IndexMap<Id, Outline>>,
    pub parameters: Vec<Assumption>,
    /// Sentences on where the distances come from.
    pub distances: Vec<String>,
}

impl Tables {
    #[doc(hidden)]
    pub fn particulars(&self) -> Particulars {
        Particulars {
            units: self.units.clone(),
            names: self.by_id(|table| &table.looks.names),
            outlines: self.by_id(|table| &table.looks.outlines),
            parameters: self.assumptions(),
            distances: self.sources_of_distances(),
        }
    }

    #[doc(hidden)]
    pub fn units(&self) -> &Units {
        &self.units
    }

    fn by_id<T: Clone>(&self, values: fn(&Table) -> &[Option<T>]) -> IndexMap<&'static str, IndexMap<Id, T>> {
        let of_table = |table: &Table| {
            let given = table.rows().zip(values(table)).filter_map(|(row, value)| Some((row.id(), value.clone()?)));
            Some((table.name, given.collect::<IndexMap<_, _>>())).filter(|(_, given)| !given.is_empty())
        };
        self.tables.iter().filter_map(of_table).collect()
    }

    /// A default is left out where it says nothing: if a column may override it, or if all models have it.
    fn assumptions(&self) -> Vec<Assumption> {
        let mut assumptions = Vec::new();
        for (&name, parameter) in &self.parameters.by_name {
            let field = parameter.field;
            if !parameter.is_given && (field.shared || COMMON_PARAMETERS.iter().any(|common| common.name == name)) {
                continue;
            }
            let value = match parameter.value.text() {
                Some(word) if field.kind == Kind::FLAG => json!(word == "true"),
                Some(word) => json!(word),
                None => json!(parameter.value.number()),
            };
            let (name, meaning) = (name.to_owned(), field.help.to_owned());
            assumptions.push(Assumption { name, value, meaning, is_given: parameter.is_given });
        }
        assumptions
    }

    fn sources_of_distances(&self) -> Vec<String> {
        let geography = &self.geography;
        let mut sentences = Vec::new();
        if let Some(streets) = &geography.streets {
            sentences.push(along(streets));
        } else if self.tables.iter().any(|table| table.has("x") || table.has("lon")) {
            let shape = if geography.lines.is_manhattan { "run along a square grid" } else { "are straight lines" };
            sentences.push(match geography.lines.detour {
                1.0 => format!("The distances between places {shape}, so real drives are longer."),
                detour => format!("The distances between places {shape}, times {} for detours.", number(detour)),
            });
        }
        let linked = Measure::ALL.into_iter().filter(|&measure| geography.has(measure));
        let linked: Vec<String> = linked
            .map(|measure| format!("the {} of {}", measure.name(), count(geography.links.count(measure), "pair")))
            .collect();
        if !linked.is_empty() {
            let precedence = if sentences.is_empty() { "" } else { " Those figures come first." };
            sentences.push(format!("The table of links gives {}.{precedence}", list(linked)));
        }
        sentences
    }
}

fn along(streets: &Streets) -> String {
    let Options { by, truck, .. } = streets.roads.options();
    let way = if *by == By::Time { "quickest" } else { "shortest" };
    let file = streets.roads.path().file_name().unwrap_or_default().display();
    let sizes = [(truck.weight, "t in weight"), (truck.height, "m in height"), (truck.width, "m in width")];
    let sizes: Vec<String> =
        sizes.iter().filter_map(|&(size, unit)| Some(format!("{} {unit}", number(size?)))).collect();
    let truck = if sizes.is_empty() { "a truck".to_owned() } else { format!("a truck of {}", list(sizes)) };
    format!("Every drive takes the {way} way that {truck} may use on the streets of {file}, with no other traffic.")
}
