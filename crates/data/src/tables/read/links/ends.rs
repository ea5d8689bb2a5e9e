//! The ids that links may start and end at.

use rustc_hash::FxHashSet;
use wasteopt_base::text::{list, quoted};
use wasteopt_base::{Id, Remarks};

use crate::formats::spelling::guard::unguard;
use crate::formats::spelling::ids::IdIndex;
use crate::geo::links::Links;
use crate::tables::validated::table::Table;

/// Finds ids for one table of links.
pub struct Ends<'a> {
    index: IdIndex,
    placed: &'a [&'a Table],
    /// Whether some id was found only in another spelling.
    pub was_loose: bool,
}

impl<'a> Ends<'a> {
    pub fn new(links: &Links, placed: &'a [&'a Table]) -> Self {
        Self { index: links.index.clone(), placed, was_loose: false }
    }

    /// Whether a cell holds an id, in any spelling.
    pub fn is_id(&self, cell: &str) -> bool {
        let id = unguard(cell);
        self.index.get(&id).is_some() || self.index.get_loosely(&id).is_some()
    }

    /// The id's position among those of the [`Links`].
    pub fn resolve(&mut self, id: &str) -> Result<usize, String> {
        if let Some(position) = self.index.get(id) {
            return Ok(position);
        }
        let position = self.index.get_loosely(id).ok_or_else(|| format!("no table has the id {}", quoted(id)))?;
        self.was_loose = true;
        Ok(position)
    }

    pub fn id(&self, position: usize) -> &Id {
        self.index.id(position)
    }

    /// A matrix that has most ids of a table was probably meant to have them all. `side` is "row" or "column".
    pub fn warn_of_missing(&self, file: &str, side: &str, listed: &[usize], remarks: &mut Remarks) {
        let listed: FxHashSet<&Id> = listed.iter().map(|&position| self.id(position)).collect();
        for table in self.placed {
            let missing: Vec<&Id> = table.texts("id").iter().flatten().filter(|id| !listed.contains(id)).collect();
            if !missing.is_empty() && 2 * missing.len() <= table.len() {
                remarks.warn(format!("{file} has no {side} for {}", list(missing)));
            }
        }
    }
}
