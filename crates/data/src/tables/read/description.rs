//! What the instance file says about a table's columns and cells.

use wasteopt_base::Result;

use crate::formats::readers::source::FILE_KEYS;
use crate::formats::spelling::names::normalise;
use crate::formats::yaml::Yaml;
use crate::tables::schema::{Field, NAME, TableSpec};

const SHAPING_KEYS: [&str; 7] = ["columns", "where", "join", "scale", "defaults", "empty", "sum"];
/// The sections that hold a value for some of the model's fields.
const SECTIONS_BY_FIELD: [&str; 3] = ["columns", "scale", "defaults"];

/// What `columns` calls a column that holds a whole place.
const PLACE: &str = "place";

/// The default is that of a file about which nothing is said.
#[derive(Default)]
pub struct Description<'a> {
    node: Option<&'a Yaml>,
    /// The file's own columns that the instance file names, normalised.
    pub mentioned: Vec<String>,
}

impl<'a> Description<'a> {
    /// `more_keys` are further keys that the caller reads itself.
    pub fn of(node: &'a Yaml, spec: &TableSpec, more_keys: &[&str]) -> Result<Self> {
        if node.is_map() {
            let of_places: &[&str] = if spec.placed { &["crs"] } else { &[] };
            node.expect_keys("key", &[&FILE_KEYS[..], &SHAPING_KEYS, of_places, more_keys].concat())?;
        }
        let fields: Vec<&str> = spec.fields().map(|field| field.name).collect();
        for key in SECTIONS_BY_FIELD {
            let mut known = fields.clone();
            if key == "columns" {
                known.extend(spec.placed.then_some(PLACE).into_iter().chain(spec.takes_names().then_some(NAME)));
            }
            node.get(key).map_or(Ok(()), |section| section.expect_keys("column", &known))?;
        }
        Ok(Self { node: Some(node), mentioned: mentioned_names(node)? })
    }

    /// Whether the table is one of an instance, and not of a plan.
    pub fn is_of_instance(&self) -> bool {
        self.node.is_some()
    }

    /// The file's own name for a field, from `columns`.
    pub fn column_name(&self, field: &Field) -> Option<&'a Yaml> {
        self.setting("columns", field)
    }

    /// The file's own name for the column that holds whole places.
    pub fn place_column(&self, spec: &TableSpec) -> Option<&'a Yaml> {
        let is_free = spec.columns.iter().all(|field| field.name != PLACE);
        self.node?.get("columns")?.get(PLACE).filter(|_| is_free)
    }

    /// The file's own header of the names that are shown.
    pub fn name_column(&self) -> Option<&'a Yaml> {
        self.node?.get("columns")?.get(NAME)
    }

    pub fn crs(&self) -> Option<&'a Yaml> {
        self.node?.get("crs")
    }

    /// The fields that are added up over rows with one id.
    pub fn sum(&self) -> Option<&'a Yaml> {
        self.node?.get("sum")
    }

    pub fn scale(&self, field: &Field) -> Option<&'a Yaml> {
        self.setting("scale", field)
    }

    pub fn default_value(&self, field: &Field) -> Option<&'a Yaml> {
        self.setting("defaults", field)
    }

    pub fn blank_words(&self) -> Result<Vec<&'a str>> {
        self.node.map_or(Ok(Vec::new()), blank_words)
    }

    fn setting(&self, section: &str, field: &Field) -> Option<&'a Yaml> {
        self.node?.get(section)?.get(field.name)
    }
}

/// The words under `empty:`, which stand for an empty cell.
pub fn blank_words(node: &Yaml) -> Result<Vec<&str>> {
    node.get("empty").map_or(Ok(Vec::new()), Yaml::texts)
}

fn mentioned_names(node: &Yaml) -> Result<Vec<String>> {
    let renamed = node.section("columns")?.iter().map(|(_, name)| name);
    let filtered = node.section("where")?.iter().map(|(name, _)| name);
    let keys = ["key", "other_key"].into_iter().filter_map(|key| node.get("join")?.get(key));
    renamed.chain(filtered).chain(keys).map(|name| name.text().map(normalise)).collect()
}
