//! The values under `parameters`.

use indexmap::IndexMap;
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Faults, Id, Result};

use super::overrides::Override;
use crate::formats::spelling::numbers::{self, Decimal};
use crate::formats::yaml::Yaml;
use crate::tables::schema::{Kind, Schema};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Text(Id),
}

impl Value {
    pub fn parse(kind: Kind, text: &str) -> Result<Self, String> {
        if !kind.is_numeric() {
            return kind.admit_text(text).map(|text| Self::Text(text.into()));
        }
        match numbers::parse(text, Decimal::Point).filter(|_| !text.contains(',')) {
            Some(number) => kind.admit(number).map(Self::Number),
            None if text.contains(',') => Err(format!("write {} with a decimal point and no commas", quoted(text))),
            None => Err(format!("{} is not a number", quoted(text))),
        }
    }

    pub fn of_node(kind: Kind, node: &Yaml) -> Result<Self> {
        Self::parse(kind, node.text()?).map_err(|problem| node.error(problem))
    }

    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn into_text(self) -> Option<Id> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

#[derive(Debug, Default)]
pub struct Parameters {
    /// Each value with where it came from.
    pub values: IndexMap<&'static str, (Value, String)>,
    /// Those that the user gave another value than their default.
    pub stated: Vec<&'static str>,
    /// Where a missing parameter belongs.
    pub home: String,
}

impl Parameters {
    pub fn read(schema: &Schema, root: &Yaml, overrides: &[Override]) -> Result<Self> {
        let (fields, node) = (schema.parameters(), root.get("parameters"));
        if let Some(node) = node {
            node.expect_keys("parameter", &fields.iter().map(|field| field.name).collect::<Vec<_>>())?;
        }
        let mut parameters = Self { home: node.unwrap_or(root).spot.to_string(), ..Self::default() };
        let mut faults = Faults::default();
        for field in fields {
            let given = node.and_then(|node| node.get(field.name));
            let mut origin = given.map_or_else(|| parameters.home.clone(), |given| given.spot.to_string());
            let default = match field.kind {
                Kind::Choice(words) => words.first().map(|&word| Value::Text(word.into())),
                _ => field.default.map(Value::Number),
            };
            let read = match given {
                Some(given) => Value::parse(field.kind, given.text()?).map(Some),
                None => Ok(default.clone()),
            };
            let Some(mut value) =
                faults.keep(read.map_err(|problem| Error::at(&origin, format!("`{}`: {problem}", field.name))))
            else {
                continue;
            };
            for change in overrides.iter().filter(|change| change.is_parameter(field.name)) {
                if change.is_scaling() && (value.is_none() || (field.shared && given.is_none())) {
                    return Err(change.error("that parameter is not given; a column is scaled as `table.column=120%`"));
                }
                value = change.apply(field.kind, value)?;
                origin = change.to_string();
            }
            if value.is_some() && value != default {
                parameters.stated.push(field.name);
            }
            match value {
                Some(value) => drop(parameters.values.insert(field.name, (value, origin))),
                None if field.required => {
                    faults.add(Error::at(origin, format!("the parameter `{}` is missing: {}", field.name, field.help)))
                }
                None => {}
            }
        }
        faults.finish().map(|()| parameters)
    }

    pub fn value(&self, name: &str) -> Option<&Value> {
        self.values.get(name).map(|(value, _)| value)
    }
}
