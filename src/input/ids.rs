//! Ids, and finding rows by them.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

/// A user's name for a row. Always text: `007` is not `7`.
pub type Id = Arc<str>;

/// Positions by id.
#[derive(Clone, Debug, Default)]
pub struct IdIndex {
    exact: FxHashMap<Id, usize>,
    /// By [`loose_key`]; `None` where two ids share one. Seldom needed.
    loose: OnceLock<FxHashMap<String, Option<usize>>>,
}

impl IdIndex {
    /// Of repeated ids, the first counts.
    pub fn new<'a>(ids: impl IntoIterator<Item = &'a Id>) -> Self {
        let mut index = Self::default();
        for (position, id) in ids.into_iter().enumerate() {
            index.exact.entry(id.clone()).or_insert(position);
        }
        index
    }

    pub fn get(&self, id: &str) -> Option<usize> {
        self.exact.get(id).copied()
    }

    /// The one id that differs only in what spreadsheets and typists change.
    pub fn get_loosely(&self, id: &str) -> Option<usize> {
        let loose = self.loose.get_or_init(|| {
            let mut loose = FxHashMap::default();
            for (id, &position) in &self.exact {
                loose.entry(loose_key(id)).and_modify(|shared| *shared = None).or_insert(Some(position));
            }
            loose
        });
        *loose.get(&loose_key(id)).filter(|_| !id.is_empty())?
    }
}

/// Without leading zeros if it is a number, and else in one case, with plain spaces and composed accents.
fn loose_key(id: &str) -> String {
    if id.bytes().all(|byte| byte.is_ascii_digit()) {
        return id.trim_start_matches('0').to_owned();
    }
    id.nfc().collect::<String>().to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}
