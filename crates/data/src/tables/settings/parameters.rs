//! The values under `parameters`.

use indexmap::IndexMap;
use wasteopt_base::{Error, Faults, Result};

use super::overrides::Override;
use super::value::Value;
use crate::formats::yaml::Yaml;
use crate::tables::schema::{Field, Kind, Schema};

/// A parameter that has a value.
#[derive(Debug)]
pub struct Parameter {
    pub value: Value,
    pub field: Field,
    /// Where it came from, for messages.
    pub origin: String,
    /// Whether the user gave it another value than its default.
    pub is_stated: bool,
    /// Whether the user gave it at all.
    pub is_given: bool,
}

#[derive(Debug, Default)]
pub struct Parameters {
    /// In the schema's order.
    pub by_name: IndexMap<&'static str, Parameter>,
    /// Where a missing parameter belongs.
    pub home: String,
}

impl Parameters {
    pub fn read(schema: &Schema, root: &Yaml, overrides: &[Override]) -> Result<Self> {
        let fields = schema.parameters();
        let section = root.get("parameters");
        if let Some(section) = section {
            section.expect_keys("parameter", &fields.iter().map(|field| field.name).collect::<Vec<_>>())?;
        }
        let home = section.unwrap_or(root).spot.to_string();
        let mut by_name = IndexMap::new();
        let mut faults = Faults::default();
        for field in fields {
            let given = section.and_then(|section| section.get(field.name));
            let mut origin = given.map_or_else(|| home.clone(), |given| given.spot.to_string());
            let default = default_of(&field);
            let mut value = default.clone();
            if let Some(given) = given {
                let parsed = Value::parse(field.kind, given.text()?);
                value = faults.keep(parsed.map_err(|problem| given.error(format!("`{}`: {problem}", field.name))));
                if value.is_none() {
                    continue;
                }
            }
            for change in overrides.iter().filter(|change| change.is_parameter(field.name)) {
                if change.is_scaling() && (value.is_none() || (field.shared && given.is_none())) {
                    return Err(change.error("that parameter is not given; a column is scaled as `table.column=120%`"));
                }
                value = change.apply(field.kind, value)?;
                origin = change.to_string();
            }
            let is_stated = value != default;
            let is_given = given.is_some() || overrides.iter().any(|change| change.is_parameter(field.name));
            if let Some(value) = value {
                by_name.insert(field.name, Parameter { value, field, origin, is_stated, is_given });
            } else if field.required {
                faults.add(Error::at(origin, format!("the parameter `{}` is missing: {}", field.name, field.help)));
            }
        }
        faults.finish()?;
        Ok(Self { by_name, home })
    }

    pub fn value(&self, name: &str) -> Option<&Value> {
        self.by_name.get(name).map(|parameter| &parameter.value)
    }

    /// All but the added ones that have their defaults.
    pub fn essential(&self) -> impl Iterator<Item = (&'static str, &Parameter)> {
        let all = self.by_name.iter().map(|(&name, parameter)| (name, parameter));
        all.filter(|(_, parameter)| parameter.is_stated || !parameter.field.is_added)
    }

    /// The value of an added parameter, and never that of an outside model's own with the same name.
    pub fn added(&self, name: &str) -> Option<&Value> {
        self.by_name.get(name).filter(|parameter| parameter.field.is_added).map(|parameter| &parameter.value)
    }

    /// Where a parameter stands, or should.
    pub fn origin(&self, name: &str) -> &str {
        self.by_name.get(name).map_or(&self.home, |parameter| &parameter.origin)
    }
}

fn default_of(field: &Field) -> Option<Value> {
    match field.kind {
        Kind::Choice(words) => words.first().map(|&word| Value::Text(word.into())),
        _ => field.default.map(Value::Number),
    }
}
