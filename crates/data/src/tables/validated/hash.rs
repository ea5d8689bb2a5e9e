//! The input hash. Saved runs are resumed by it, so what goes into it, and in which order, must never change.

use sha2::{Digest, Sha256};
use wasteopt_base::files;

use super::tables::Tables;
use crate::geo::links::Measure;

/// Ends a text, as no UTF-8 holds this byte.
const END_OF_TEXT: u8 = 0xff;

impl Tables {
    /// A digest of all that was understood, whichever way the files spell it.
    #[doc(hidden)]
    pub fn hash(&self) -> String {
        let mut digest = Sha256::new();
        let mut add = |text: &str, number: f64| {
            digest.update(text);
            digest.update([END_OF_TEXT]);
            digest.update(number.to_le_bytes());
        };
        for (name, parameter) in self.parameters.essential() {
            add(name, parameter.value.number().unwrap_or_default());
            add(parameter.value.text().unwrap_or_default(), 0.0);
        }
        for table in &self.tables {
            for name in table.columns.iter().map(|column| column.field.name).filter(|name| table.has(name)) {
                add(name, table.len() as f64);
                for row in table.rows() {
                    add(&row.text(name), row.limit(name));
                }
            }
        }
        let links = &self.geography.links;
        for measure in Measure::ALL {
            for pair in links.pairs(measure) {
                add(&links.ids[pair.from], measure as usize as f64);
                add(&links.ids[pair.to], pair.value);
            }
        }
        // An added parameter may change another's default, so it then matters which were given.
        if self.parameters.essential().any(|(_, parameter)| parameter.field.is_added) {
            for (name, _) in self.parameters.essential().filter(|(_, parameter)| parameter.is_given) {
                add(name, 1.0);
            }
        }
        if let Some(streets) = &self.geography.streets {
            add(streets.roads.digest(), streets.snap);
        }
        files::hex(&digest.finalize())
    }
}

/// The digest of an input that is one text.
pub fn hash_text(text: &str) -> String {
    files::digest(text.as_bytes())
}
