//! Links that are listed, a pair in each row.

use wasteopt_base::text::{list, quoted};
use wasteopt_base::{Faults, Remarks, Result};

use super::ends::Ends;
use crate::formats::spelling::ids::repeats;
use crate::formats::yaml::Yaml;
use crate::geo::links::{Links, MEASURES, Measure, Pair};
use crate::tables::read::context::Context;
use crate::tables::read::table::read_table;
use crate::tables::schema::LINKS;
use crate::tables::validated::table::Table;
use crate::tables::validated::values::Values;

/// The ends of a row, as positions among the ids. They are small, as there may be millions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RowEnds {
    from: u32,
    to: u32,
}

/// A table of links whose ids are all known.
pub struct Listed {
    pub table: Table,
    ends: Vec<RowEnds>,
}

pub fn read(node: &Yaml, ends: &mut Ends, context: &Context, remarks: &mut Remarks) -> Result<Listed> {
    let table = read_table(&LINKS, node, &["symmetric"], context, remarks)?;
    let measures: Vec<&Values> = stated_measures(&table).map(|(_, values)| values).collect();
    let mut faults = Faults::default();
    let mut found: Vec<Option<RowEnds>> = Vec::with_capacity(table.len());
    for (index, row) in table.rows().enumerate() {
        let mut resolve =
            |end: &str| faults.keep(ends.resolve(&row.text(end)).map_err(|problem| row.error(end, problem)));
        let from = resolve("from");
        let to = resolve("to");
        found.push(from.zip(to).map(|(from, to)| RowEnds { from: from as u32, to: to as u32 }));
        if measures.iter().all(|values| values.number(index).is_none()) {
            faults.add(row.error("to", format!("this link has none of {}", list(MEASURES.map(quoted)))));
        }
    }
    let known = (0..found.len()).filter(|&row| found[row].is_some());
    for repeat in repeats(known, |a, b| found[a].cmp(&found[b])) {
        let differs =
            |values: &&Values| values.number(repeat.first).zip(values.number(repeat.row)).is_some_and(|(a, b)| a != b);
        if measures.iter().any(differs) {
            let problem = format!("this pair has another value at {}", table.row(repeat.first).locate());
            faults.add(table.row(repeat.row).error("from", problem));
        }
    }
    faults.finish()?;
    let ends = found.into_iter().map(|ends| ends.expect("an unknown id is a fault")).collect();
    Ok(Listed { table, ends })
}

impl Listed {
    pub fn add_to(&self, links: &mut Links, symmetric: bool) {
        for (measure, values) in stated_measures(&self.table) {
            let pairs = self.ends.iter().enumerate().filter_map(|(row, ends)| {
                Some(Pair { from: ends.from as usize, to: ends.to as usize, value: values.number(row)? })
            });
            links.add(measure, pairs, symmetric);
        }
    }
}

/// The measures that some row has, with their columns.
fn stated_measures(table: &Table) -> impl Iterator<Item = (Measure, &Values)> {
    let columns = Measure::ALL.into_iter().filter_map(|measure| Some((measure, &table.column(measure.name())?.values)));
    columns.filter(|(_, values)| values.has_any())
}
