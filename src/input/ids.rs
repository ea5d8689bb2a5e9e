//! Ids, and finding rows by them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

/// A user's name for a row. Always text: `007` is not `7`.
pub type Id = Arc<str>;

/// Positions by id.
#[derive(Clone, Debug, Default)]
pub struct IdIndex {
    exact: FxHashMap<Id, usize>,
    /// By digits without leading zeros; `None` where two ids share them.
    unpadded: FxHashMap<Box<str>, Option<usize>>,
}

impl IdIndex {
    /// Of repeated ids, the first counts.
    pub fn new<'a>(ids: impl IntoIterator<Item = &'a Id>) -> Self {
        let mut index = Self::default();
        for (position, id) in ids.into_iter().enumerate() {
            if *index.exact.entry(id.clone()).or_insert(position) == position
                && let Some(digits) = unpadded(id)
            {
                index.unpadded.entry(digits.into()).and_modify(|shared| *shared = None).or_insert(Some(position));
            }
        }
        index
    }

    pub fn get(&self, id: &str) -> Option<usize> {
        self.exact.get(id).copied()
    }

    /// The one id that differs only in leading zeros, which spreadsheets drop.
    pub fn get_unpadded(&self, id: &str) -> Option<usize> {
        *self.unpadded.get(unpadded(id)?)?
    }
}

fn unpadded(id: &str) -> Option<&str> {
    (!id.is_empty() && id.bytes().all(|byte| byte.is_ascii_digit())).then(|| id.trim_start_matches('0'))
}
