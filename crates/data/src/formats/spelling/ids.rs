//! Ids, and finding rows by them, also where a spreadsheet or a typist has changed their spelling.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use wasteopt_base::Id;

/// What [`loose_key`] overlooks, for warnings.
pub const LOOSE: &str = "differ only in leading zeros, a final `.0`, case, spacing or how an accent is encoded";

/// The warning that `subject`, such as "ids in `vehicles`", had to be matched loosely.
pub fn loosely_matched(subject: impl std::fmt::Display) -> String {
    format!("{subject} that {LOOSE} were matched")
}

/// Positions by id. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct IdIndex {
    maps: Arc<Maps>,
}

/// The maps are made when first needed: they take more memory than the table, and often nothing is looked up.
#[derive(Debug, Default)]
struct Maps {
    ids: Vec<Id>,
    exact: OnceLock<FxHashMap<Id, usize>>,
    /// By [`loose_key`]; `None` where two ids share one.
    loose: OnceLock<FxHashMap<String, Option<usize>>>,
}

impl IdIndex {
    /// Of repeated ids, the first counts.
    pub fn new<'a>(ids: impl IntoIterator<Item = &'a Id>) -> Self {
        Self { maps: Arc::new(Maps { ids: ids.into_iter().cloned().collect(), ..Maps::default() }) }
    }

    pub fn get(&self, id: &str) -> Option<usize> {
        self.exact().get(id).copied()
    }

    /// The one id that differs only in what spreadsheets and typists change.
    pub fn get_loosely(&self, id: &str) -> Option<usize> {
        if id.is_empty() {
            return None;
        }
        *self.loose().get(&loose_key(id))?
    }

    /// How the id that [`get_loosely`](Self::get_loosely) finds is spelled.
    pub fn spelling(&self, id: &str) -> Option<&Id> {
        self.get_loosely(id).map(|position| self.id(position))
    }

    pub(crate) fn id(&self, position: usize) -> &Id {
        &self.maps.ids[position]
    }

    fn exact(&self) -> &FxHashMap<Id, usize> {
        let ids = &self.maps.ids;
        // Backwards, so that the first of repeated ids is entered last.
        self.maps.exact.get_or_init(|| ids.iter().cloned().zip(0..ids.len()).rev().collect())
    }

    fn loose(&self) -> &FxHashMap<String, Option<usize>> {
        self.maps.loose.get_or_init(|| {
            let mut loose = FxHashMap::default();
            for (id, &position) in self.exact() {
                loose.entry(loose_key(id)).and_modify(|shared| *shared = None).or_insert(Some(position));
            }
            loose
        })
    }
}

/// A whole number without leading zeros or a final `.0`; another id in one case, with plain spaces and composed
/// accents.
pub fn loose_key(id: &str) -> String {
    let unsigned = id.strip_prefix('-').unwrap_or(id);
    let (whole, fraction) = unsigned.split_once(['.', ',']).unwrap_or((unsigned, ""));
    // `11.000` may be eleven thousand.
    let is_whole = fraction.len() != 3 && fraction.bytes().all(|byte| byte == b'0');
    if is_whole && !whole.is_empty() && whole.bytes().all(|byte| byte.is_ascii_digit()) {
        let sign = &id[..id.len() - unsigned.len()];
        return format!("{sign}0{}", whole.trim_start_matches('0'));
    }
    id.nfc().collect::<String>().to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A row whose key an earlier one has.
pub struct Repeat {
    pub row: usize,
    /// The first row with that key.
    pub first: usize,
}

/// The repeats among `rows`, in their order. Sorting takes less memory than a map.
pub fn repeats(rows: impl Iterator<Item = usize>, compare: impl Fn(usize, usize) -> Ordering) -> Vec<Repeat> {
    let mut order: Vec<u32> = rows.map(|row| row as u32).collect();
    order.sort_by(|&a, &b| compare(a as usize, b as usize));
    let mut repeats = Vec::new();
    for alike in order.chunk_by(|&a, &b| compare(a as usize, b as usize).is_eq()) {
        repeats.extend(alike[1..].iter().map(|&row| Repeat { row: row as usize, first: alike[0] as usize }));
    }
    repeats.sort_unstable_by_key(|repeat| repeat.row);
    repeats
}
