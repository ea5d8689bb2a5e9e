//! A JSON Schema of instance files, made from the same declarations that validate them.

use serde_json::{Map, Value, json};
use wasteopt_roads::CLASSES;

use super::{Field, Kind, LINKS, NAME, Schema, TRUCK_KEYS, TableSpec, UNIT_KEYS, WAYS};
use crate::FORMAT;
use crate::geo::links::MEASURES;

/// `models` are the name and the schema of each.
pub fn json_schema(models: &[(&str, &Schema)]) -> Value {
    let cases = models.iter().map(|(name, schema)| {
        let names_it = json!({"properties": {"model": {"const": name}}, "required": ["model"]});
        json!({"if": names_it, "then": model(schema)})
    });
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "wasteopt instance",
        "type": "object",
        "required": ["model"],
        "properties": {"model": {"enum": models.iter().map(|(name, _)| name).collect::<Vec<_>>()}},
        "allOf": cases.collect::<Vec<_>>(),
    })
}

/// An object with no other properties than these.
fn closed(properties: Value) -> Value {
    json!({"type": "object", "properties": properties, "additionalProperties": false})
}

fn by_field(fields: impl IntoIterator<Item = Field>, describe: impl Fn(&Field) -> Value) -> Value {
    Value::Object(fields.into_iter().map(|field| (field.name.to_owned(), describe(&field))).collect::<Map<_, _>>())
}

fn model(schema: &Schema) -> Value {
    let matrix = closed(json!({
        "matrix": {"type": "string"},
        "value": {"enum": MEASURES},
        "symmetric": {"type": "boolean"},
        "scale": {},
        "sheet": {},
        "encoding": {},
        "decimal": {},
        "empty": {},
    }));
    let one_link_table = json!({"anyOf": [table(&LINKS), matrix]});
    let mut properties = json!({
        "format": {"const": FORMAT},
        "model": {},
        "name": {},
        "parameters": closed(by_field(schema.parameters(), value)),
        "units": closed(UNIT_KEYS.iter().map(|&(key, help)| (key, json!({"description": help}))).collect()),
        "roads": roads(),
        "links": {"anyOf": [one_link_table, {"type": "array", "items": one_link_table}]},
    });
    for spec in schema.tables {
        properties[spec.name] = table(spec);
    }
    let mut model = closed(properties);
    model["required"] = schema.tables.iter().filter(|spec| spec.required).map(|spec| spec.name).collect();
    model
}

fn roads() -> Value {
    let positive = |name: &str| (name.to_owned(), json!({"type": "number", "exclusiveMinimum": 0}));
    let file = json!({"type": "string", "description": "an OpenStreetMap file, relative to this file"});
    let described = closed(json!({
        "file": file,
        "by": {"enum": WAYS},
        "truck": closed(TRUCK_KEYS.into_iter().map(positive).collect()),
        "speeds": closed(CLASSES.iter().map(|(class, _)| positive(class)).collect()),
        "snap": {"type": "number", "exclusiveMinimum": 0, "description": "the most km from a place to its road"},
    }));
    json!({"anyOf": [file, described]})
}

fn table(spec: &TableSpec) -> Value {
    let fields = || spec.fields().copied();
    let mut file = json!({
        "file": {"type": "string", "description": "CSV, a workbook or a GIS file, relative to this file"},
        "layer": {"description": "of a GIS file; the first if absent"},
        "sheet": {"description": "of a workbook; the first visible one if absent"},
        "encoding": {"type": "string"},
        "decimal": {"enum": [".", ",", "point", "dot", "comma"]},
    });
    let mut join = file.clone();
    join["key"] = json!({});
    join["other_key"] = json!({});
    file["join"] = closed(join);
    file["empty"] = json!({"description": "a word, or a list of words, that stands for an empty cell"});
    file["where"] = json!({"type": "object", "description": "keeps the rows that match, by the file's own names"});
    file["columns"] = closed(by_field(fields(), |field| json!({"description": field.help})));
    if spec.takes_names() {
        file["columns"]["properties"][NAME] = json!({"description": "shown to people in place of the id"});
    }
    if spec.placed {
        file["columns"]["properties"]["place"] = json!({"description": "WKT, or `lat, lon` in one cell"});
        file["crs"] = json!({"description": "the coordinate system of a file that names none, such as EPSG:27700"});
    }
    file["sum"] = json!({"description": "the columns to add up over the rows with one id"});
    file["scale"] = closed(by_field(fields().filter(|field| field.kind.is_numeric()), |_| json!({"type": "number"})));
    file["defaults"] = closed(by_field(fields(), value));
    if spec.name == LINKS.name {
        file["symmetric"] = json!({"type": "boolean"});
    }
    let path = json!({"type": "string"});
    let rows = json!({"type": "array", "items": {"type": "object", "properties": by_field(fields(), value)}});
    json!({"anyOf": [path, rows, closed(file)]})
}

fn value(field: &Field) -> Value {
    let mut value = match field.kind {
        Kind::Text | Kind::Reference(_) => json!({}),
        kind if kind == Kind::FLAG => json!({"type": "boolean"}),
        Kind::Choice(words) => json!({"enum": words}),
        Kind::Number => json!({"type": "number"}),
        Kind::Amount => json!({"type": "number", "minimum": 0}),
        Kind::TimeOfDay => json!({"type": ["number", "string"], "minimum": 0, "pattern": "^[0-9]+(:[0-5][0-9]){1,2}$"}),
        Kind::Positive => json!({"type": "number", "exclusiveMinimum": 0}),
        Kind::Count => json!({"type": "integer", "minimum": 0}),
        Kind::Fraction => json!({"type": "number", "minimum": 0, "maximum": 1}),
    };
    value["description"] = field.help.into();
    if let Some(default) = field.default {
        value["default"] = default.into();
    }
    value
}
