//! The validated input.

use std::sync::OnceLock;

use statrs::distribution::{ContinuousCDF, Normal};
use wasteopt_base::{Result, collect_all};
use wasteopt_data::{Field, Kind, Matrix, Measure, Node, Row, Schema, TableSpec, Tables};

use crate::models::contract::Audit;
use crate::models::shared::{Nodes, limits};

pub const SCHEMA: Schema = Schema::new(
    &[
        Field::new(
            "confidence",
            Kind::Fraction,
            "the probability with which the profit is reached, from 0.5 to below 1",
        )
        .or(0.95),
        Field::new("min_delivered", Kind::Fraction, "the share of each type that a centre must send on").or(0.0),
        Field::new("speed", Kind::Positive, "km/h, where no link gives a time"),
    ],
    &[
        TableSpec::new(
            "bins",
            &[
                Field::ID,
                Field::new("weight", Kind::Amount, "what is in it").required(),
                Field::new("capacity", Kind::Amount, "what a bin holds").shared(),
                Field::new("threshold", Kind::Fraction, "the fill from which a bin must be emptied; 0 for always")
                    .or(0.0)
                    .shared(),
                Field::new("earliest", Kind::Amount, "the first minute at which service may start").or(0.0).shared(),
                Field::new("latest", Kind::Amount, "the last minute at which service may start").shared(),
                Field::new("service", Kind::Amount, "minutes to empty a bin").or(0.0).shared(),
            ],
        )
        .placed(),
        TableSpec::new(
            "centres",
            &[
                Field::ID,
                Field::new("capacity", Kind::Amount, "the most it receives"),
                Field::new("closes", Kind::Amount, "the minute by which collecting trips are back"),
            ],
        )
        .placed(),
        TableSpec::new(
            "vehicles",
            &[
                Field::ID,
                Field::new("centre", Kind::Reference(&["centres"]), "where it starts and ends").required(),
                Field::new("role", Kind::Choice(&["collect", "deliver"]), "collect or deliver").required(),
                Field::new("capacity", Kind::Amount, "the most it carries"),
                Field::new("count", Kind::Count, "how many alike").or(1.0),
                Field::new("unit_cost", Kind::Amount, "per unit delivered").or(0.0),
            ],
        ),
        TableSpec::new("plants", &[Field::ID]).placed().optional(),
        TableSpec::new(
            "waste_types",
            &[
                Field::ID,
                Field::new("share", Kind::Fraction, "of the weight that a centre receives").required(),
                Field::new("profit_mean", Kind::Number, "per unit delivered").required(),
                Field::new("profit_sd", Kind::Amount, "its standard deviation").required(),
            ],
        )
        .optional(),
        TableSpec::new(
            "plant_capacities",
            &[
                Field::new("plant", Kind::Reference(&["plants"]), "a plant").required(),
                Field::new("type", Kind::Reference(&["waste_types"]), "a type that it takes").required(),
                Field::new("capacity", Kind::Amount, "the most it takes of that type"),
            ],
        )
        .optional()
        .keyed(&["plant", "type"]),
    ],
)
.with_unique_ids();

#[derive(Clone, Copy, Debug)]
pub struct Bin {
    pub weight: f64,
    pub must_be_emptied: bool,
    pub earliest: f64,
    pub latest: f64,
    pub service: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Vehicle {
    pub centre: usize,
    pub collects: bool,
    pub capacity: f64,
    pub count: f64,
    pub unit_cost: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct WasteType {
    pub share: f64,
    pub mean: f64,
    pub deviation: f64,
}

/// A collecting trip, by positions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Route {
    pub vehicle: usize,
    pub bins: Vec<usize>,
}

pub struct Routing {
    /// Φ⁻¹ of the confidence.
    pub quantile: f64,
    pub confidence: f64,
    pub min_delivered: f64,
    pub bin_nodes: Nodes,
    pub bins: Vec<Bin>,
    pub centres: Nodes,
    pub centre_capacity: Vec<f64>,
    pub closes: Vec<f64>,
    pub vehicle_nodes: Nodes,
    pub vehicles: Vec<Vehicle>,
    pub plants: Nodes,
    pub type_nodes: Nodes,
    pub types: Vec<WasteType>,
    /// By plant and type; 0 for a type that it does not take.
    pub plant_capacity: Matrix,
    /// Between bins, centres and plants, numbered in that order.
    pub minutes: Matrix,
    /// Whether all times come from places, so that a detour never saves any.
    pub is_metric: bool,
    /// Every collecting trip worth making, if they are few.
    pub all_routes: OnceLock<Option<Vec<Route>>>,
}

impl Routing {
    /// A vehicle's centre in `minutes`.
    pub fn home(&self, vehicle: usize) -> usize {
        self.bins.len() + self.vehicles[vehicle].centre
    }

    /// A plant in `minutes`.
    pub fn plant_node(&self, plant: usize) -> usize {
        self.bins.len() + self.centres.len() + plant
    }

    /// The rows of `vehicles` that collect, or that deliver, and have any.
    pub fn fleet(&self, collects: bool) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.vehicles.len())
            .filter(move |&vehicle| self.vehicles[vehicle].collects == collects && self.vehicles[vehicle].count > 0.0)
    }

    /// The most that one collecting trip can bring in.
    pub fn trip_room(&self, vehicle: usize) -> f64 {
        self.vehicles[vehicle].capacity.min(self.centre_capacity[self.vehicles[vehicle].centre])
    }

    pub fn total_weight(&self) -> f64 {
        self.bins.iter().map(|bin| bin.weight).sum()
    }

    pub fn due_weight(&self) -> f64 {
        self.bins.iter().filter(|bin| bin.must_be_emptied).map(|bin| bin.weight).sum::<f64>() + 0.0
    }
}

fn bin(row: Row) -> Result<Bin> {
    let (weight, threshold, earliest, latest) =
        (row.number("weight"), row.number("threshold"), row.number("earliest"), row.limit("latest"));
    if earliest > latest {
        return Err(row.error("latest", "it is before `earliest`"));
    }
    let full = if threshold == 0.0 {
        0.0
    } else {
        row.optional("capacity")
            .ok_or_else(|| row.error("capacity", "a `threshold` above 0 needs the bin's `capacity`"))?
    };
    Ok(Bin {
        weight,
        must_be_emptied: weight >= threshold * full - 1e-9,
        earliest,
        latest,
        service: row.number("service"),
    })
}

fn minutes(tables: &Tables, legs: [&Nodes; 3]) -> Result<Matrix> {
    let (nodes, geography): (Vec<Node>, _) =
        (legs.iter().flat_map(|nodes| nodes.iter().cloned()).collect(), tables.geography());
    let has_places = nodes.iter().any(|node| node.place.is_some());
    if has_places || !geography.has(Measure::Time) {
        tables.number("speed")?;
    }
    if !has_places && !geography.has_links() {
        return Err(tables
            .table("bins")
            .row(0)
            .error("id", "there are no places (`lon`, `lat` or `x`, `y`) and no `links`"));
    }
    if has_places {
        tables.warn_if_partly_listed(legs[0], legs[0], Measure::Time, "between bins");
        tables.warn_if_partly_listed(legs[1], legs[0], Measure::Time, "from centres to bins");
        tables.warn_if_partly_listed(legs[0], legs[1], Measure::Time, "from bins to centres");
    }
    let mut minutes =
        geography.figures(&nodes, &nodes, Measure::Time, tables.optional("speed").map(|speed| 60.0 / speed))?;
    (0..nodes.len()).for_each(|node| minutes.set(node, node, 0.0));
    Ok(minutes)
}

fn warn_of_unused_links(tables: &Tables) {
    let legs = [
        ("centres", "bins"),
        ("bins", "bins"),
        ("bins", "centres"),
        ("centres", "plants"),
        ("plants", "plants"),
        ("plants", "centres"),
    ];
    tables.warn_of_unused_links(&legs, &[Measure::Time, Measure::Distance]);
    let has_distances = tables.geography().has(Measure::Distance);
    if has_distances && tables.optional("speed").is_none() {
        tables.warn("the `distance` of `links` is not used without `speed`; give that, or remove it".into());
    }
    if ["bins", "centres", "plants"].iter().any(|table| tables.table(table).has("x") || tables.table(table).has("lon"))
    {
        return;
    }
    if !has_distances {
        tables.warn_if_stated("speed", "without places or a `distance` in `links`; give those, or remove it");
    }
    if !tables.has_links_both_ways() {
        tables
            .warn("every link leads one way only; if they hold both ways, add `symmetric: true` to their file".into());
    }
}

fn warn_of_unused_terms(tables: &Tables) {
    if tables.table("bins").rows().all(|row| row.number("threshold") == 0.0) {
        tables
            .warn_if_stated("capacity", "without a `threshold`, as it is a bin's; a truck's is a column of `vehicles`");
    }
    let fleet = |role: &'static str| tables.table("vehicles").rows().filter(move |row| &*row.text("role") == role);
    if let Some(row) = fleet("collect").find(|row| row.number("unit_cost") > 0.0) {
        tables
            .warn(format!("{}: `unit_cost` counts only for vehicles that deliver; leave it empty here", row.locate()));
    }
    if tables.table("plants").is_empty() {
        let reason = "without a table of `plants`; add one, or remove it";
        tables.warn_if_stated("confidence", reason);
        if tables.table("waste_types").is_empty() {
            tables.warn_if_stated("min_delivered", reason);
        } else if tables.optional("min_delivered") == Some(0.0) {
            tables.warn(format!("the table `waste_types` has no effect {reason}"));
        }
        if let Some(row) = fleet("deliver").next() {
            tables.warn(format!("{}: a vehicle that delivers has no effect {reason}", row.locate()));
        }
    } else if fleet("deliver").next().is_none() {
        tables.warn("no vehicle has the role `deliver`, so the `plants` get nothing; add one, or remove them".into());
    }
}

pub fn read(tables: &Tables) -> Result<Routing> {
    let [bin_nodes, centres, vehicle_nodes, plants, type_nodes] =
        ["bins", "centres", "vehicles", "plants", "waste_types"].map(|table| Nodes::read(tables, table));
    let confidence = tables.number("confidence")?;
    if !(0.5..1.0).contains(&confidence) {
        return Err(tables.error("confidence", "it must be from 0.5 to below 1"));
    }
    let types: Vec<WasteType> = tables
        .table("waste_types")
        .rows()
        .map(|row| WasteType {
            share: row.number("share"),
            mean: row.number("profit_mean"),
            deviation: row.number("profit_sd"),
        })
        .collect();
    if !Audit::holds(types.iter().map(|kind| kind.share).sum(), 1.0) {
        return Err(tables
            .table("waste_types")
            .row(types.len() - 1)
            .error("share", "the shares add up to more than 1"));
    }
    let mut plant_capacity = Matrix::from_fn(plants.len(), types.len(), |_, _| 0.0);
    for row in tables.table("plant_capacities").rows() {
        plant_capacity.set(
            plants.find(&row.text("plant")).unwrap_or_default(),
            type_nodes.find(&row.text("type")).unwrap_or_default(),
            row.limit("capacity"),
        );
    }
    if !plants.is_empty() && tables.table("plant_capacities").is_empty() {
        tables.warn("there is no table of `plant_capacities`, so no plant takes any waste".into());
    }
    warn_of_unused_links(tables);
    warn_of_unused_terms(tables);
    let vehicle = |row: Row| Vehicle {
        centre: centres.find(&row.text("centre")).unwrap_or_default(),
        collects: &*row.text("role") == "collect",
        capacity: row.limit("capacity"),
        count: row.number("count"),
        unit_cost: row.number("unit_cost"),
    };
    Ok(Routing {
        quantile: Normal::standard().inverse_cdf(confidence),
        confidence,
        min_delivered: tables.number("min_delivered")?,
        bins: collect_all(tables.table("bins").rows().map(bin))?,
        centre_capacity: limits(tables.table("centres"), "capacity"),
        closes: limits(tables.table("centres"), "closes"),
        vehicles: tables.table("vehicles").rows().map(vehicle).collect(),
        minutes: minutes(tables, [&bin_nodes, &centres, &plants])?,
        is_metric: !tables.geography().has(Measure::Time) && !tables.geography().has(Measure::Distance),
        all_routes: OnceLock::new(),
        bin_nodes,
        centres,
        vehicle_nodes,
        plants,
        type_nodes,
        types,
        plant_capacity,
    })
}
