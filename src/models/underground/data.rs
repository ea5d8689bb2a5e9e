//! The validated input.

use indexmap::IndexMap;
use wasteopt_base::text::number;
use wasteopt_base::{Id, Result};
use wasteopt_data::{Field, Kind, Matrix, Measure, Row, Schema, TableSpec, Tables};

use super::plan::{Assignment, Hub, Plan};
use crate::models::contract::Audit;
use crate::models::shared::{Nodes, numbers};

pub const SCHEMA: Schema = Schema::new(
    &[
        Field::new("lifetime_days", Kind::Positive, "days over which what is paid once is spread").required(),
        Field::new("hub_cost", Kind::Amount, "money for each, paid once").required(),
        Field::new("station_cost", Kind::Amount, "money for each, paid once").required(),
        Field::new("device_cost", Kind::Amount, "money for each, paid once").required(),
        Field::new("feeder_pipe_cost", Kind::Amount, "money per km, paid once, from a source to a hub").required(),
        Field::new("trunk_pipe_cost", Kind::Amount, "money per km, paid once, from a hub to a station").required(),
        Field::new("outlet_pipe_cost", Kind::Amount, "money per km, paid once, from a station to a plant").required(),
        Field::new("handling_cost", Kind::Amount, "money per t").required(),
        Field::new("trunk_cost", Kind::Amount, "money per t·km in a trunk pipe").required(),
        Field::new("device_capacity", Kind::Amount, "t/day"),
        Field::new("lane_capacity", Kind::Amount, "t/day in one lane of a feeder pipe"),
        Field::new("trunk_capacity", Kind::Amount, "t/day"),
        Field::new("station_capacity", Kind::Amount, "t/day"),
        Field::new("hub_radius", Kind::Amount, "km from a source to its hub"),
        Field::new("station_radius", Kind::Amount, "km from a hub to its station"),
        Field::new("max_devices", Kind::Count, "the most devices at one hub"),
        Field::new("max_hubs", Kind::Count, "the most hubs to open"),
        Field::new("max_stations", Kind::Count, "the most stations to open"),
        Field::new("source_area", Kind::Amount, "m² of land freed at a source"),
        Field::new("hub_area", Kind::Amount, "m² of land freed at a hub"),
        Field::new("station_area", Kind::Amount, "m² of land freed at a station"),
        Field::new("land_cost", Kind::Amount, "money per m² and year"),
        Field::new("truck_load", Kind::Positive, "t on one of the trucks that the pipes replace"),
        Field::new("truck_km_cost", Kind::Amount, "money per km, for the pollution and fuel of a truck"),
    ],
    &[
        TableSpec::new("sources", &[Field::ID, Field::new("waste", Kind::Amount, "t/day").required()]).placed(),
        // Optional so that `candidates` can start from an instance without them.
        TableSpec::new("hubs", &[Field::ID, Field::MUST_OPEN]).placed().optional(),
        TableSpec::new("stations", &[Field::ID, Field::MUST_OPEN]).placed().optional(),
        TableSpec::new("plants", &[Field::ID]).placed(),
        TableSpec::new(
            "waste_types",
            &[
                Field::ID,
                Field::new("share", Kind::Fraction, "of each source's waste").required(),
                Field::new("lane", Kind::Text, "types with the same lane share its capacity").required(),
                Field::new("plant", Kind::Reference(&["plants"]), "where this type goes").required(),
                Field::new("mode", Kind::Choice(&["pipe", "road"]), "pipe or road, from a station to the plant")
                    .required(),
                Field::new("haul_cost", Kind::Amount, "money per t·km to the plant").required(),
            ],
        ),
    ],
);

const AREAS: [&str; 3] = ["source_area", "hub_area", "station_area"];

pub struct WasteType {
    /// Among the types.
    pub position: usize,
    pub id: Id,
    /// Of each source's waste.
    pub share: f64,
    pub lane: Id,
    /// A position among the plants.
    pub plant: usize,
    /// Whether it goes to its plant by pipe, and not by road.
    pub piped: bool,
    /// Per t·km to its plant.
    pub haul_cost: f64,
}

/// The yearly worth of the land that is freed at one node of each kind.
pub struct Land {
    pub source: f64,
    pub hub: f64,
    pub station: f64,
}

/// An instance. The parameters have the units that [`SCHEMA`] gives them, and a limit that is absent is infinite.
pub struct Underground {
    /// The days over which capital is spread.
    pub lifetime: f64,
    pub hub_cost: f64,
    pub station_cost: f64,
    pub device_cost: f64,
    pub feeder_pipe_cost: f64,
    pub trunk_pipe_cost: f64,
    pub outlet_pipe_cost: f64,
    pub handling_cost: f64,
    pub trunk_cost: f64,
    pub device_capacity: f64,
    pub lane_capacity: f64,
    pub trunk_capacity: f64,
    pub station_capacity: f64,
    pub hub_radius: f64,
    pub station_radius: f64,
    pub max_devices: f64,
    pub max_hubs: f64,
    pub max_stations: f64,
    pub land: Option<Land>,
    /// What a truck's pollution and fuel cost per t·km, one way.
    pub trucking: Option<f64>,
    pub sources: Nodes,
    /// All of a source's waste.
    pub waste: Vec<f64>,
    /// The part of it that enters the network.
    pub inflow: Vec<f64>,
    pub hubs: Nodes,
    pub stations: Nodes,
    pub plants: Nodes,
    pub types: Vec<WasteType>,
    /// From source to hub; infinite without a link, as are the next two.
    pub feeder_km: Matrix,
    /// From hub to station.
    pub trunk_km: Matrix,
    /// From station to plant.
    /// Its columns are the types, as one may go by road to a plant that another reaches by pipe.
    pub outlet_km: Matrix,
}

impl Underground {
    pub fn total_inflow(&self) -> f64 {
        self.inflow.iter().sum()
    }

    /// A type's share of what is in the network.
    pub fn part(&self, kind: &WasteType) -> f64 {
        if kind.share > 0.0 { kind.share / self.types.iter().map(|other| other.share).sum::<f64>() } else { 0.0 }
    }

    /// Each lane with its share of a source's waste.
    pub fn lanes(&self) -> IndexMap<&Id, f64> {
        let mut lanes = IndexMap::new();
        for kind in &self.types {
            *lanes.entry(&kind.lane).or_default() += kind.share;
        }
        lanes
    }

    /// The plan with these pipes: each source with its hub, and each open hub with its station and devices.
    pub fn plan(
        &self,
        feeders: impl IntoIterator<Item = (usize, usize)>,
        trunks: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Plan {
        let assignment = |(source, hub)| Assignment { source: self.sources.name(source), hub: self.hubs.name(hub) };
        let hub =
            |(hub, station, devices)| Hub { id: self.hubs.name(hub), station: self.stations.name(station), devices };
        Plan { assignments: feeders.into_iter().map(assignment).collect(), hubs: trunks.into_iter().map(hub).collect() }
    }
}

pub fn read(tables: &Tables) -> Result<Underground> {
    if let Some(table) = ["hubs", "stations"].into_iter().find(|table| tables.table(table).is_empty()) {
        return Err(tables.error(
            table,
            "the table is missing or empty; `wasteopt candidates` can choose hubs and stations among the sources",
        ));
    }
    warn_of_unused(tables);
    read_any(tables)
}

fn warn_of_unused(tables: &Tables) {
    let legs = [("sources", "hubs"), ("hubs", "stations"), ("stations", "plants")];
    tables.warn_of_unused_links(&legs, &[Measure::Distance]);
    let pairs = AREAS.map(|area| (area, "land_cost")).into_iter();
    for (parameter, partner) in pairs.chain([("truck_load", "truck_km_cost"), ("truck_km_cost", "truck_load")]) {
        if tables.optional(partner).is_none() {
            tables.warn_if_stated(parameter, &format!("without `{partner}`; give that too, or remove it"));
        }
    }
    if AREAS.iter().all(|area| tables.optional(area).is_none()) {
        tables
            .warn_if_stated("land_cost", "without `source_area`, `hub_area` or `station_area`; give one, or remove it");
    }
}

/// The share of each source's waste that enters the network.
fn total_share(tables: &Tables) -> Result<f64> {
    let types = tables.table("waste_types");
    let total: f64 = numbers(types, "share").iter().sum();
    if !Audit::holds(total, 1.0) {
        let problem = format!("the shares add up to {}, which is more than 1", number(total));
        return Err(types.row(types.len() - 1).error("share", problem));
    }
    Ok(total)
}

fn waste_type(position: usize, row: Row, plants: &Nodes) -> WasteType {
    WasteType {
        position,
        id: row.id(),
        share: row.number("share"),
        lane: row.text("lane"),
        // The schema has made sure that the plant exists.
        plant: plants.find(&row.text("plant")).unwrap_or_default(),
        piped: &*row.text("mode") == "pipe",
        haul_cost: row.number("haul_cost"),
    }
}

fn land(tables: &Tables) -> Option<Land> {
    let cost = tables.optional("land_cost")?;
    let [source, hub, station] = AREAS.map(|area| tables.optional(area).unwrap_or(0.0) * cost);
    Some(Land { source, hub, station })
}

/// From each station to each type's plant, along its pipe or along the roads.
fn outlet_km(tables: &Tables, types: &[WasteType], plants: &Nodes) -> Result<Matrix> {
    let piped = tables.pipe_distances("stations", "plants")?;
    let stations = tables.table("stations").nodes();
    let mut km = Matrix::from_fn(stations.len(), types.len(), |station, kind| piped.at(station, types[kind].plant));
    for kind in types.iter().filter(|kind| !kind.piped) {
        let driven = tables.geography().distances(&stations, std::slice::from_ref(&plants[kind.plant]))?;
        for station in 0..stations.len() {
            km.set(station, kind.position, driven.at(station, 0));
        }
    }
    Ok(km)
}

/// As [`read`], but also without hubs and stations, and with no warnings.
pub fn read_any(tables: &Tables) -> Result<Underground> {
    let plants = Nodes::read(tables, "plants");
    let waste = numbers(tables.table("sources"), "waste");
    let total_share = total_share(tables)?;
    let types: Vec<WasteType> = tables
        .table("waste_types")
        .rows()
        .enumerate()
        .map(|(position, row)| waste_type(position, row, &plants))
        .collect();
    let outlet_km = outlet_km(tables, &types, &plants)?;
    Ok(Underground {
        lifetime: tables.number("lifetime_days")?,
        hub_cost: tables.number("hub_cost")?,
        station_cost: tables.number("station_cost")?,
        device_cost: tables.number("device_cost")?,
        feeder_pipe_cost: tables.number("feeder_pipe_cost")?,
        trunk_pipe_cost: tables.number("trunk_pipe_cost")?,
        outlet_pipe_cost: tables.number("outlet_pipe_cost")?,
        handling_cost: tables.number("handling_cost")?,
        trunk_cost: tables.number("trunk_cost")?,
        device_capacity: tables.limit("device_capacity"),
        lane_capacity: tables.limit("lane_capacity"),
        trunk_capacity: tables.limit("trunk_capacity"),
        station_capacity: tables.limit("station_capacity"),
        hub_radius: tables.limit("hub_radius"),
        station_radius: tables.limit("station_radius"),
        max_devices: tables.limit("max_devices"),
        max_hubs: tables.limit("max_hubs"),
        max_stations: tables.limit("max_stations"),
        land: land(tables),
        trucking: tables.optional("truck_km_cost").zip(tables.optional("truck_load")).map(|(cost, load)| cost / load),
        sources: Nodes::read(tables, "sources"),
        inflow: waste.iter().map(|waste| waste * total_share).collect(),
        waste,
        hubs: Nodes::read(tables, "hubs"),
        stations: Nodes::read(tables, "stations"),
        types,
        plants,
        feeder_km: tables.pipe_distances("sources", "hubs")?,
        trunk_km: tables.pipe_distances("hubs", "stations")?,
        outlet_km,
    })
}
