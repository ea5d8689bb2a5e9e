//! The way back, from validated tables to a draft.

use wasteopt_base::Id;

use super::Draft;
use crate::geo::links::Measure;
use crate::tables::schema::LINKS;
use crate::tables::settings::roads;
use crate::tables::settings::value::Value;
use crate::tables::validated::tables::Tables;

impl Tables {
    /// The instance as it was understood, less some tables and the links that only they had an end in.
    #[doc(hidden)]
    pub fn to_draft(&self, model: &str, without: &[&str]) -> Draft {
        let mut draft = Draft::new(model);
        for (name, parameter) in self.parameters.essential() {
            draft = match &parameter.value {
                Value::Number(number) => draft.parameter(name, *number),
                Value::Text(text) => draft.parameter(name, &**text),
            };
        }
        draft = draft.roads(self.geography.streets.as_ref().map(roads::described));
        for (of, unit) in serde_json::json!(self.units).as_object().into_iter().flatten() {
            if let Some(unit) = unit.as_str() {
                draft = draft.unit(of, unit);
            }
        }
        let kept = || self.tables.iter().filter(|table| !without.contains(&table.name));
        for table in kept() {
            draft = draft.rows(table.name, table.rows().map(|row| row.to_record().into()));
        }
        let is_kept = |id: &Id| kept().any(|table| table.position(id).is_some());
        let links = &self.geography.links;
        for measure in Measure::ALL {
            for pair in links.pairs(measure) {
                let [from, to] = [pair.from, pair.to].map(|end| &links.ids[end]);
                if is_kept(from) && is_kept(to) {
                    let cells = [("from", (**from).into()), ("to", (**to).into()), (measure.name(), pair.value.into())];
                    draft = draft.row(LINKS.name, cells);
                }
            }
        }
        draft
    }
}
