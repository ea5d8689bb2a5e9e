//! The objective vectors of a file: a result, or any table whose header names the objectives.

use std::path::Path;

use serde_json::Value;

use crate::error::{Error, Result, collect_all};
use crate::input::{Log, Sheet, limits, normalise, read_text};
use crate::text::{quoted, unknown};

/// The columns of `front.csv`, and of other tools' files, that are no objectives.
const NOT_OBJECTIVES: [&str; 5] = ["", "open", "proved", "id", "point"];

pub struct Sample {
    pub file: String,
    pub names: Vec<String>,
    /// −1 for an objective that is maximised.
    pub signs: Vec<f64>,
    /// Mirrored.
    pub vectors: Vec<Vec<f64>>,
    pub tolerance: Option<Vec<f64>>,
    pub seconds: Option<f64>,
}

impl Sample {
    /// Reads the objectives of `reference` if there is one, and else all. `maximised` is for tables, which state no sense.
    pub fn read(path: &Path, reference: Option<&Self>, maximised: &[String], log: &mut Log) -> Result<Self> {
        let path = if path.is_dir() { &path.join("result.json") } else { path };
        let text = read_text(path, limits::FILE_BYTES, &mut Log::default()).unwrap_or_default();
        let mut sample = Self {
            file: path.display().to_string(),
            names: Vec::new(),
            signs: Vec::new(),
            vectors: Vec::new(),
            tolerance: None,
            seconds: None,
        };
        reference
            .into_iter()
            .for_each(|reference| (sample.names, sample.signs) = (reference.names.clone(), reference.signs.clone()));
        let sign = |name: &String| if maximised.contains(name) { -1.0 } else { 1.0 };
        if text.trim_start().starts_with('{') {
            let result: Value = serde_json::from_str(&text).map_err(|cause| Error::at(path.display(), cause))?;
            sample.read_result(&result, &sign).map_err(|cause| Error::at(path.display(), cause))?;
        } else {
            sample.read_table(path, &sign, log)?;
        }
        if let Some(name) = maximised.iter().find(|name| !sample.names.contains(name)) {
            return Err(Error::input(unknown("objective", name, sample.names.iter().map(String::as_str))));
        }
        sample
            .vectors
            .iter_mut()
            .for_each(|vector| vector.iter_mut().zip(&sample.signs).for_each(|(value, sign)| *value *= sign));
        Ok(sample)
    }

    fn read_result(&mut self, result: &Value, sign: &dyn Fn(&String) -> f64) -> Result<(), String> {
        let stated =
            |name: &String| result["senses"][name].as_str().map(|sense| if sense == "max" { -1.0 } else { 1.0 });
        if self.names.is_empty() {
            self.names = result
                .get("senses")
                .unwrap_or(&result["objectives"])
                .as_object()
                .into_iter()
                .flatten()
                .map(|(name, _)| name.clone())
                .collect();
            self.signs = self.names.iter().map(|name| stated(name).unwrap_or_else(|| sign(name))).collect();
        }
        if self.names.is_empty() || (result.get("points").is_none() && result.get("objectives").is_none()) {
            return Err("this is not the result of a front or of a solve".into());
        }
        if let Some((name, _)) =
            self.names.iter().zip(&self.signs).find(|(name, sign)| stated(name).is_some_and(|stated| stated != **sign))
        {
            return Err(format!("{} has the other sense in the reference; for a table, give --maximize", quoted(name)));
        }
        let vector = |values: &Value| {
            self.names
                .iter()
                .map(|name| values[name].as_f64().ok_or_else(|| format!("a point has no {}", quoted(name))))
                .collect::<Result<Vec<f64>, String>>()
        };
        let holders = result["points"].as_array().map_or(std::slice::from_ref(result), Vec::as_slice);
        let vectors = holders
            .iter()
            .filter(|holder| !holder["objectives"].is_null())
            .map(|holder| vector(&holder["objectives"]))
            .collect::<Result<_, _>>()?;
        (self.vectors, self.tolerance, self.seconds) =
            (vectors, vector(&result["tolerance"]).ok(), result["seconds"].as_f64());
        Ok(())
    }

    fn read_table(&mut self, path: &Path, sign: &dyn Fn(&String) -> f64, log: &mut Log) -> Result<()> {
        let mut sheet =
            Sheet::open(path, &|cell| self.names.iter().any(|name| normalise(name) == normalise(cell)), log)?;
        if self.names.is_empty() {
            self.names = sheet
                .numeric_headers()
                .into_iter()
                .filter(|name| !NOT_OBJECTIVES.contains(&normalise(name).as_str()))
                .collect();
            self.signs = self.names.iter().map(sign).collect();
        }
        if self.names.is_empty() || self.names.iter().any(|name| name.parse::<f64>().is_ok()) {
            return Err(Error::at(sheet.locate_header(), "the header must name the objectives"));
        }
        let missing = |name: &str| Error::at(sheet.locate_header(), format!("there is no column {}", quoted(name)));
        let columns = collect_all(self.names.iter().map(|name| sheet.find(name)?.ok_or_else(|| missing(name))))?;
        self.vectors = sheet.numbers(&columns)?;
        Ok(())
    }
}
