//! What a model expects of its parameters and tables.

pub mod json;
mod kind;

use wasteopt_base::sphere::EARTH_RADIUS;

pub use self::kind::Kind;

/// Under `roads`: the values of `by`, and the keys of `truck`.
pub const WAYS: [&str; 2] = ["time", "distance"];
pub const TRUCK_KEYS: [&str; 3] = ["weight", "height", "width"];

/// The column that is shown to people in place of the id.
pub const NAME: &str = "name";

/// The keys of `units`, with what each is for.
pub const UNIT_KEYS: [(&str, &str); 4] = [
    ("money", "the currency, such as EUR"),
    ("weight", "such as t or kg"),
    ("emissions", "such as kg CO₂e"),
    ("period", "what the amounts are for, such as year, where the model does not say"),
];

/// The table that every model has besides its own.
pub const LINKS: TableSpec = TableSpec::new(
    "links",
    &[
        Field::new("from", Kind::Text, "an id").required(),
        Field::new("to", Kind::Text, "an id").required(),
        Field::new("distance", Kind::Amount, "km"),
        Field::new("cost", Kind::Amount, "per unit carried"),
        Field::new("emissions", Kind::Amount, "per unit carried"),
        Field::new("time", Kind::Amount, "minutes"),
    ],
)
.optional();

/// The parameters that every model has besides its own.
pub const COMMON_PARAMETERS: [Field; 3] = [
    Field::new("earth_radius", Kind::Positive, "km, for distances between lon/lat places").or(EARTH_RADIUS),
    Field::new("detour", Kind::Positive, "a factor on the distances that come from places").or(1.0).added(),
    Field::new("metric", Kind::Choice(&["straight", "manhattan"]), "straight, or manhattan for x and y").added(),
];

/// A parameter or a column. It is optional unless made [`required`](Self::required).
#[derive(Clone, Copy, Debug)]
pub struct Field {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub kind: Kind,
    pub(crate) help: &'static str,
    pub(crate) required: bool,
    pub(crate) shared: bool,
    pub(crate) default: Option<f64>,
    pub(crate) is_added: bool,
}

impl Field {
    /// The `id` column, whose values must differ.
    pub const ID: Self = Self::new("id", Kind::Text, "a name of your choice").required();

    /// The column with which a table of facilities keeps a row open, as `--open` does.
    pub const MUST_OPEN: Self = Self::new("must_open", Kind::FLAG, "true if it is open in every plan");

    pub(crate) const PLACE: [Self; 4] = [
        Self::new("lon", Kind::Number, "longitude in degrees"),
        Self::new("lat", Kind::Number, "latitude in degrees"),
        Self::new("x", Kind::Number, "km east"),
        Self::new("y", Kind::Number, "km north"),
    ];

    /// `help` is shown in templates and editors.
    pub const fn new(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { name, kind, help, required: false, shared: false, default: None, is_added: false }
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

    /// The parameter came after the first release. At its default it is left out of the input hash, so older runs resume.
    #[doc(hidden)]
    pub const fn added(self) -> Self {
        Self { is_added: true, ..self }
    }

    /// Whether this is one of [`PLACE`](Self::PLACE), and not a model's own field of such a name.
    pub(crate) fn is_coordinate(&self) -> bool {
        Self::PLACE.iter().any(|place| place.name == self.name && place.help == self.help)
    }
}

/// One table of a model.
#[derive(Clone, Copy, Debug)]
pub struct TableSpec {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub columns: &'static [Field],
    pub(crate) placed: bool,
    pub(crate) required: bool,
    /// The columns that together must differ from row to row, if not `id`.
    pub(crate) key: &'static [&'static str],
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

    /// Whether its rows may have a [`NAME`] beside their id.
    pub(crate) fn takes_names(&self) -> bool {
        let has = |name: &str| self.columns.iter().any(|field| field.name == name);
        has(Field::ID.name) && !has(NAME)
    }

    /// Its own columns, and those of a place if it may have one.
    pub(crate) fn fields(&self) -> impl Iterator<Item = &'static Field> + use<> {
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
    /// Every model also gets `links`, `roads`, `units`, `earth_radius`, `detour` and `metric`.
    pub const fn new(parameters: &'static [Field], tables: &'static [TableSpec]) -> Self {
        Self { own_parameters: parameters, tables, unique_ids: false }
    }

    /// No id may occur in two tables that have places.
    pub const fn with_unique_ids(self) -> Self {
        Self { unique_ids: true, ..self }
    }

    /// The model's own tables, and `links`.
    pub(crate) fn all_tables(&self) -> impl Iterator<Item = &'static TableSpec> + use<> {
        self.tables.iter().chain([&LINKS])
    }

    /// All that may stand under `parameters`.
    pub(crate) fn parameters(&self) -> Vec<Field> {
        let mut fields = self.own_parameters.to_vec();
        for column in self.tables.iter().flat_map(|table| table.columns).filter(|column| column.shared) {
            if !fields.iter().any(|field| field.name == column.name) {
                fields.push(Field { required: false, ..*column });
            }
        }
        // A model from outside may have had a parameter of such a name first.
        let is_free =
            |common: &&Field| !common.is_added || self.own_parameters.iter().all(|own| own.name != common.name);
        fields.extend(COMMON_PARAMETERS.iter().filter(is_free));
        fields
    }
}
