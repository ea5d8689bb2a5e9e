//! What a table is read with, besides its own file.

use std::path::Path;

use crate::tables::schema::Schema;
use crate::tables::settings::overrides::Override;
use crate::tables::settings::parameters::Parameters;

pub struct Context<'a> {
    /// Where the paths in the instance file start.
    pub folder: &'a Path,
    pub schema: &'a Schema,
    pub parameters: &'a Parameters,
    pub overrides: &'a [Override],
    /// Whether a table without places takes them from a column that looks like some.
    pub guesses_places: bool,
}

impl<'a> Context<'a> {
    /// What `--set` does to a column, in the order given.
    pub fn changes_to(&self, table: &str, column: &str) -> Vec<&'a Override> {
        self.overrides.iter().filter(|change| change.is_column(table, column)).collect()
    }
}
