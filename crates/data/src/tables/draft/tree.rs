//! A draft as the tree that its instance file would give, with the rows of its tables shared and not copied.

use std::rc::Rc;

use serde_json::Value;
use wasteopt_base::Result;
use wasteopt_base::text::quoted;

use super::Draft;
use crate::formats::records::DRAFT_NAME;
use crate::formats::spelling::plain;
use crate::formats::yaml::{Content, Spot, Yaml};

impl Draft {
    /// Fails if a table has the name of another key, such as `name`.
    pub(crate) fn to_tree(&self) -> Result<Yaml> {
        let whole = Spot::named(DRAFT_NAME);
        let section = Spot::named(&format!("{DRAFT_NAME}, parameters"));
        let parameters = self.parameters.iter().map(|(name, value)| (text(name, &section), single(value, &section)));
        let mut entries = vec![
            (text("format", &whole), single(&crate::FORMAT.into(), &whole)),
            (text("model", &whole), text(&self.model, &whole)),
            (text("name", &whole), text(&self.name, &whole)),
            (text("parameters", &whole), Yaml::map(parameters.collect(), section)?),
        ];
        for (name, value) in &self.sections {
            entries.push((text(name, &whole), nested(value, &Spot::named(&format!("{DRAFT_NAME}, {name}")))?));
        }
        for (name, records) in self.filled_tables() {
            let spot = Spot::named(&format!("{DRAFT_NAME}, table {}", quoted(name)));
            entries.push((text(name, &whole), Yaml { content: Content::Records(records.clone()), spot }));
        }
        Yaml::map(entries, whole)
    }
}

fn text(text: &str, spot: &Spot) -> Yaml {
    Yaml { content: Content::Text(text.into()), spot: spot.clone() }
}

fn nested(value: &Value, spot: &Spot) -> Result<Yaml> {
    let Value::Object(entries) = value else { return Ok(single(value, spot)) };
    let entries = entries.iter().map(|(key, value)| Ok((text(key, spot), nested(value, spot)?)));
    Yaml::map(entries.collect::<Result<_>>()?, spot.clone())
}

/// Where a single value belongs, a list or a map is refused whatever it holds, so that is left out.
fn single(value: &Value, spot: &Spot) -> Yaml {
    match value {
        Value::Array(_) | Value::Object(_) => Yaml { content: Content::List(Rc::default()), spot: spot.clone() },
        _ => text(&plain(value), spot),
    }
}
