//! What a model expects of its parameters and tables.

pub mod json;

use wasteopt_base::limits::{LARGEST_COUNT, LARGEST_NUMBER};
use wasteopt_base::text::{number, unknown};

/// The values that a [`Field`] may take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// Any text.
    Text,
    /// One of these words; a parameter defaults to the first.
    Choice(&'static [&'static str]),
    /// An id of one of these tables.
    Reference(&'static [&'static str]),
    /// Any finite number.
    Number,
    /// 0 or more.
    Amount,
    /// More than 0.
    Positive,
    /// A whole number, 0 or more.
    Count,
    /// From 0 to 1.
    Fraction,
}

impl Kind {
    /// `false` or `true`.
    pub const FLAG: Self = Self::Choice(&["false", "true"]);

    #[doc(hidden)]
    pub fn is_numeric(self) -> bool {
        !matches!(self, Self::Text | Self::Choice(_) | Self::Reference(_))
    }

    #[doc(hidden)]
    pub fn admit(self, value: f64) -> Result<f64, String> {
        let needed = match self {
            _ if value.is_nan() => "a number",
            _ if value.abs() > LARGEST_NUMBER => "within the limit of 10¹⁸ (1e18) in size",
            Self::Amount if value < 0.0 => "0 or more",
            Self::Positive if value <= 0.0 => "more than 0",
            Self::Count if value.fract() != 0.0 || !(0.0..=LARGEST_COUNT).contains(&value) => {
                "a whole number from 0 to 10⁹"
            }
            Self::Fraction if !(0.0..=1.0).contains(&value) => "from 0 to 1",
            _ => return Ok(value),
        };
        Err(format!("it must be {needed}, not {}", number(value)))
    }

    pub(crate) fn admit_text(self, text: &str) -> Result<&str, String> {
        match self {
            Self::Choice(words) => {
                let word = words.iter().find(|word| word.eq_ignore_ascii_case(text));
                word.copied().ok_or_else(|| unknown("value", text, words.iter().copied()))
            }
            _ => Ok(text),
        }
    }
}

/// A parameter or a column. It is optional unless made [`required`](Self::required).
#[derive(Clone, Copy, Debug)]
pub struct Field {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub kind: Kind,
    pub(crate) help: &'static str,
    #[doc(hidden)]
    pub required: bool,
    #[doc(hidden)]
    pub shared: bool,
    #[doc(hidden)]
    pub default: Option<f64>,
}

impl Field {
    /// The `id` column, whose values must differ.
    pub const ID: Self = Self::new("id", Kind::Text, "a name of your choice").required();

    pub(crate) const PLACE: [Self; 4] = [
        Self::new("lon", Kind::Number, "longitude in degrees"),
        Self::new("lat", Kind::Number, "latitude in degrees"),
        Self::new("x", Kind::Number, "km east"),
        Self::new("y", Kind::Number, "km north"),
    ];

    /// `help` is shown in templates and editors.
    pub const fn new(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { name, kind, help, required: false, shared: false, default: None }
    }

    /// Leaving it out is an error.
    pub const fn required(self) -> Self {
        Self { required: true, ..self }
    }

    /// The value when it is left out.
    pub const fn or(self, default: f64) -> Self {
        Self { default: Some(default), ..self }
    }

    /// The column may be given once under `parameters` instead; a filled cell wins.
    pub const fn shared(self) -> Self {
        Self { shared: true, ..self }
    }
}

/// One table of a model.
#[derive(Clone, Copy, Debug)]
pub struct TableSpec {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub columns: &'static [Field],
    #[doc(hidden)]
    pub placed: bool,
    #[doc(hidden)]
    pub required: bool,
    /// The columns that together must differ from row to row, if not `id`.
    #[doc(hidden)]
    pub key: &'static [&'static str],
}

impl TableSpec {
    /// A table that must be there, with at least one row.
    pub const fn new(name: &'static str, columns: &'static [Field]) -> Self {
        Self { name, columns, placed: false, required: true, key: &[] }
    }

    /// Its rows may have places, and `links` may name them.
    pub const fn placed(self) -> Self {
        Self { placed: true, ..self }
    }

    /// It may be absent or empty.
    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    /// No two rows may agree in all of these columns.
    pub const fn keyed(self, key: &'static [&'static str]) -> Self {
        Self { key, ..self }
    }

    #[doc(hidden)]
    pub fn fields(&self) -> impl Iterator<Item = &'static Field> + use<> {
        self.columns.iter().chain(if self.placed { &Field::PLACE[..] } else { &[] })
    }
}

/// A model's parameters and tables.
#[derive(Clone, Copy, Debug)]
pub struct Schema {
    own_parameters: &'static [Field],
    #[doc(hidden)]
    pub tables: &'static [TableSpec],
    pub(crate) unique_ids: bool,
}

impl Schema {
    /// Every model also gets `links` and `earth_radius`.
    pub const fn new(parameters: &'static [Field], tables: &'static [TableSpec]) -> Self {
        Self { own_parameters: parameters, tables, unique_ids: false }
    }

    /// No id may occur in two tables that have places.
    pub const fn with_unique_ids(self) -> Self {
        Self { unique_ids: true, ..self }
    }

    /// All that may stand under `parameters`.
    #[doc(hidden)]
    pub fn parameters(&self) -> Vec<Field> {
        let mut fields = self.own_parameters.to_vec();
        for column in self.tables.iter().flat_map(|table| table.columns).filter(|column| column.shared) {
            if !fields.iter().any(|field| field.name == column.name) {
                fields.push(Field { required: false, ..*column });
            }
        }
        fields
            .push(Field::new("earth_radius", Kind::Positive, "km, for distances between lon/lat places").or(6371.0088));
        fields
    }
}
