//! The values of one column.

use std::sync::Arc;

use wasteopt_base::Id;

use crate::tables::schema::Kind;
use crate::tables::settings::value::Value;

/// Shared, as the ids outlive their table.
pub type Texts = Arc<Vec<Option<Id>>>;

/// One for each row, or none at all when nothing gives any.
#[derive(Debug)]
pub enum Values {
    /// NaN where there is none.
    Numbers(Vec<f64>),
    /// The same number in every row.
    Constant(f64),
    Texts(Texts),
}

impl Values {
    pub fn empty(kind: Kind) -> Self {
        if kind.is_numeric() { Self::Numbers(Vec::new()) } else { Self::Texts(Texts::default()) }
    }

    pub fn reserve(&mut self, rows: usize) {
        match self {
            Self::Numbers(numbers) => numbers.reserve_exact(rows),
            Self::Texts(texts) => Arc::make_mut(texts).reserve_exact(rows),
            Self::Constant(_) => {}
        }
    }

    pub fn push(&mut self, value: Option<Value>) {
        match self {
            Self::Numbers(numbers) => numbers.push(value.and_then(|value| value.number()).unwrap_or(f64::NAN)),
            Self::Texts(texts) => Arc::make_mut(texts).push(value.and_then(Value::into_text)),
            Self::Constant(_) => {}
        }
    }

    /// Whether any row has a value.
    pub fn has_any(&self) -> bool {
        match self {
            Self::Numbers(numbers) => numbers.iter().any(|number| !number.is_nan()),
            Self::Texts(texts) => texts.iter().any(Option::is_some),
            Self::Constant(_) => true,
        }
    }

    pub fn number(&self, row: usize) -> Option<f64> {
        match self {
            Self::Numbers(numbers) => numbers.get(row).copied().filter(|number| !number.is_nan()),
            Self::Constant(number) => Some(*number),
            Self::Texts(_) => None,
        }
    }

    /// Empty for a column of numbers.
    pub fn texts(&self) -> &[Option<Id>] {
        if let Self::Texts(texts) = self { texts } else { &[] }
    }

    pub fn texts_mut(&mut self) -> &mut [Option<Id>] {
        if let Self::Texts(texts) = self { Arc::make_mut(texts).as_mut_slice() } else { &mut [] }
    }
}
