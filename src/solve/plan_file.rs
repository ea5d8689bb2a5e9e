//! Plans as users bring them: bare, inside a result or a front, or as a folder of tables.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::{Map, Value};
use wasteopt_base::text::{list, quoted};
use wasteopt_base::{Error, Remarks, Result, collect_all};
use wasteopt_data::{FORMAT, LOOSE, Table, read_json};
use wasteopt_solver::run::AnyPlan;

use super::instance::Instance;

impl Instance {
    /// The JSON of a plan file, or of the tables in a folder. The tables win over its `result.json`, since people edit them.
    pub(crate) fn read_plan(&self, path: &Path, remarks: &mut Remarks) -> Result<Value> {
        let document = if path.is_dir() { self.read_folder(path, remarks)? } else { read_json(path, remarks)? };
        self.plans_in(&document).map_err(|cause| Error::at(path.display(), cause)).map(|_| document)
    }

    fn read_folder(&self, folder: &Path, remarks: &mut Remarks) -> Result<Value> {
        let file = |name: &str| {
            ["csv", "xlsx", "tsv"]
                .iter()
                .map(|extension| folder.join(format!("{name}.{extension}")))
                .find(|path| path.exists())
        };
        let present = self.model.plan_tables().iter().filter_map(|spec| Some((spec, file(spec.name)?)));
        let tables: Map<String, Value> = collect_all(present.map(|(spec, path)| {
            let table = Table::from_file(spec, &path, remarks)?;
            Ok((spec.name.to_owned(), table.rows().map(|row| Value::Object(row.to_record())).collect()))
        }))?
        .into_iter()
        .collect();
        match folder.join("result.json") {
            _ if !tables.is_empty() => Ok(self.model.unflatten(self.respelled(tables.into(), folder, remarks))),
            result if result.exists() => read_json(&result, remarks),
            _ => Err(Error::at(
                folder.display(),
                format!(
                    "no plan here: expected {}, or result.json",
                    list(self.model.plan_tables().iter().map(|spec| format!("{}.csv", spec.name)))
                ),
            )),
        }
    }

    /// A spreadsheet that saves a plan's tables turns `007` into `7`. Ids that the checker knows are left alone.
    fn respelled(&self, mut tables: Value, folder: &Path, remarks: &mut Remarks) -> Value {
        let Ok(plan) = self.model.parse(&self.model.unflatten(tables.clone())) else { return tables };
        let violations = self.model.check(&*plan).violations;
        let ids = self.reading.ids();
        let unknown = violations.iter().filter(|broken| broken.rule == "unknown-id").map(|broken| broken.at.as_str());
        let spellings: FxHashMap<&str, &str> =
            unknown.filter_map(|id| Some((id, &**ids.spelling(id)?))).filter(|(id, known)| id != known).collect();
        if spellings.is_empty() {
            return tables;
        }
        remarks.warn(format!("{}: ids that {LOOSE} were matched with those of the instance", folder.display()));
        let rows =
            tables.as_object_mut().into_iter().flat_map(Map::values_mut).filter_map(Value::as_array_mut).flatten();
        for cell in rows.filter_map(Value::as_object_mut).flat_map(Map::values_mut) {
            if let Some(&known) = cell.as_str().and_then(|id| spellings.get(id)) {
                *cell = known.into();
            }
        }
        tables
    }

    /// The plan of a bare plan or a result, or all plans of a front.
    pub(crate) fn plans_in(&self, document: &Value) -> Result<Vec<Arc<dyn AnyPlan>>> {
        if let Some(model) = document["model"].as_str().filter(|&model| model != self.model()) {
            return Err(Error::input(format!(
                "this is a result of {}, but the instance is of {}",
                quoted(model),
                self.model()
            )));
        }
        if document["format"].as_u64().is_some_and(|format| format > FORMAT.into()) {
            return Err(Error::input(format!("this wasteopt reads format {FORMAT}, not {}", document["format"])));
        }
        let holders = document["points"].as_array().map_or(std::slice::from_ref(document), Vec::as_slice);
        if holders.is_empty() {
            return Err(Error::input("this front has no plan"));
        }
        collect_all(holders.iter().map(|holder| {
            let (mut plan, tables) = (holder.get("plan").unwrap_or(holder).clone(), self.model.plan_tables());
            if !plan.is_object() || !(tables.is_empty() || tables.iter().any(|spec| plan.get(spec.name).is_some())) {
                return Err(Error::input(format!(
                    "there is no plan here: expected {}",
                    list(tables.iter().map(|spec| quoted(spec.name)))
                )));
            }
            for spec in tables {
                let is_text =
                    |name: &str| spec.columns.iter().any(|field| field.name == name && !field.kind.is_numeric());
                plan.get_mut(spec.name)
                    .filter(|rows| rows.is_array())
                    .into_iter()
                    .for_each(|rows| ids_as_text(rows, &is_text));
            }
            self.model.parse(&plan)
        }))
    }
}

/// Programs write the id 7 as a number; here it is text.
fn ids_as_text(value: &mut Value, is_text: &dyn Fn(&str) -> bool) {
    match value {
        Value::Number(number) => *value = number.to_string().into(),
        Value::Array(items) => items.iter_mut().for_each(|item| ids_as_text(item, is_text)),
        Value::Object(cells) => cells
            .iter_mut()
            .filter(|(name, cell)| is_text(name) || cell.is_array())
            .for_each(|(_, cell)| ids_as_text(cell, is_text)),
        _ => {}
    }
}
