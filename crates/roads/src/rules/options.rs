//! What the user says of the truck and its ways.

/// The usable values of `highway`, the largest first, each with the km/h of a loaded truck among other traffic.
pub const CLASSES: [(&str, f64); 15] = [
    ("motorway", 80.0),
    ("motorway_link", 45.0),
    ("trunk", 70.0),
    ("trunk_link", 40.0),
    ("primary", 50.0),
    ("primary_link", 30.0),
    ("secondary", 45.0),
    ("secondary_link", 25.0),
    ("tertiary", 35.0),
    ("tertiary_link", 20.0),
    ("unclassified", 30.0),
    ("residential", 25.0),
    ("road", 25.0),
    ("living_street", 7.0),
    ("service", 15.0),
];

/// Which way is taken. Ties go to the one that is better by the other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum By {
    #[default]
    Time,
    Distance,
}

/// In t and m. A road's limit applies only to what is given.
#[derive(Clone, Copy, Debug, Default)]
pub struct Truck {
    pub weight: Option<f64>,
    pub height: Option<f64>,
    pub width: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub by: By,
    pub truck: Truck,
    /// In km/h, for each of [`CLASSES`].
    pub speeds: [f64; CLASSES.len()],
}

impl Default for Options {
    fn default() -> Self {
        Self { by: By::default(), truck: Truck::default(), speeds: CLASSES.map(|(_, speed)| speed) }
    }
}
