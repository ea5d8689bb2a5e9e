//! The schema, and the validated input. `read/` builds it.

use std::ops::Range;

use wasteopt_data::{Field, Kind, Schema, TableSpec};

use crate::models::shared::Nodes;

/// The levels, in the direction of flow.
pub const TABLES: [&str; 4] = ["sources", "stations", "plants", "landfills"];
/// One node of each level.
pub const ROLES: [&str; 4] = ["source", "station", "plant", "landfill"];
pub const SOURCES: usize = 0;
pub const STATIONS: usize = 1;
pub const PLANTS: usize = 2;
pub const LANDFILLS: usize = 3;
pub const FACILITY_LEVELS: Range<usize> = STATIONS..LANDFILLS + 1;
/// Every pair of levels between which waste can move.
pub const LEGS: [(usize, usize); 6] = [
    (SOURCES, STATIONS),
    (SOURCES, PLANTS),
    (SOURCES, LANDFILLS),
    (STATIONS, PLANTS),
    (STATIONS, LANDFILLS),
    (PLANTS, LANDFILLS),
];

const FIXED_COST: Field =
    Field::new("fixed_cost", Kind::Amount, "money for an open facility, for the period of the waste")
        .required()
        .shared();
const UNIT_COST: Field = Field::new("unit_cost", Kind::Amount, "money per unit that enters").or(0.0).shared();
const CAPACITY: Field = Field::new("capacity", Kind::Amount, "the most that enters in the period");
const MIN_THROUGHPUT: Field =
    Field::new("min_throughput", Kind::Amount, "the least that enters in the period when open").or(0.0);
const OUTPUT_RATE: Field = Field::new("output_rate", Kind::Amount, "what leaves per unit that enters").or(1.0);
const IMPACT: Field = Field::new("impact", Kind::Amount, "its level of harm to communities");

pub const SCHEMA: Schema = Schema::new(
    &[
        Field::new("size_exponent", Kind::Number, "the power of a community's population"),
        Field::new(
            "impact_exponent",
            Kind::Number,
            "the power of a facility's impact; without it there is no impact objective",
        ),
        Field::new("distance_exponent", Kind::Number, "the power of the distance to a community"),
        Field::new("max_stations", Kind::Count, "the most stations to open"),
        Field::new("max_plants", Kind::Count, "the most plants to open"),
        Field::new("max_landfills", Kind::Count, "the most landfills to open"),
        Field::new("exclusive_modes", Kind::FLAG, "true if a source sends all or none of its waste through stations"),
        Field::new("transport_cost", Kind::Amount, "money per unit·km, where no link gives a cost"),
        Field::new("transport_emissions", Kind::Amount, "per unit·km, where no link gives emissions"),
        Field::new("collection_cost", Kind::Amount, "money per unit·km from a source, in place of transport_cost"),
        Field::new("haul_cost", Kind::Amount, "money per unit·km from a facility, in place of transport_cost"),
        Field::new("collection_emissions", Kind::Amount, "per unit·km from a source, in place of transport_emissions"),
        Field::new("haul_emissions", Kind::Amount, "per unit·km from a facility, in place of transport_emissions"),
    ],
    &[
        TableSpec::new(
            "sources",
            &[
                Field::ID,
                Field::new("waste", Kind::Amount, "in any unit of weight, for any one period").required(),
                Field::new("population", Kind::Amount, "for the impact"),
            ],
        )
        .placed(),
        TableSpec::new(
            "stations",
            &[Field::ID, FIXED_COST, UNIT_COST, CAPACITY, MIN_THROUGHPUT, OUTPUT_RATE, Field::MUST_OPEN],
        )
        .placed()
        .optional(),
        TableSpec::new(
            "plants",
            &[
                Field::ID,
                FIXED_COST,
                UNIT_COST,
                CAPACITY,
                MIN_THROUGHPUT,
                OUTPUT_RATE,
                Field::new("revenue", Kind::Amount, "money per unit that enters").or(0.0),
                IMPACT,
                Field::MUST_OPEN,
            ],
        )
        .placed()
        .optional(),
        TableSpec::new(
            "landfills",
            &[Field::ID, FIXED_COST, UNIT_COST, CAPACITY, MIN_THROUGHPUT, IMPACT, Field::MUST_OPEN],
        )
        .placed(),
        TableSpec::new(
            "exposure",
            &[
                Field::new("facility", Kind::Reference(&["plants", "landfills"]), "a plant or a landfill").required(),
                Field::new("community", Kind::Reference(&["sources"]), "a source").required(),
                Field::new("distance", Kind::Positive, "km between the two").required(),
                Field::new("compensation", Kind::Amount, "a factor on the facility's impact").or(1.0),
            ],
        )
        .optional()
        .keyed(&["facility", "community"]),
    ],
)
.with_unique_ids();

/// A station, a plant or a landfill. Its figures are as [`SCHEMA`] describes them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Facility {
    pub fixed_cost: f64,
    pub unit_cost: f64,
    pub revenue: f64,
    pub capacity: f64,
    pub min_throughput: f64,
    /// 0 for a landfill.
    pub output_rate: f64,
    /// Per unit that enters, summed over all communities.
    pub impact: f64,
}

/// A pair that waste can use, with its figures per unit carried.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub cost: f64,
    pub emissions: f64,
}

/// An instance. A *node* is a position in `nodes`, and a limit that is absent is infinite.
pub struct ThreeStage {
    /// All four tables, one after another.
    pub nodes: Nodes,
    /// The first node of each level, and then the number of nodes.
    pub starts: [usize; 5],
    /// By source.
    pub waste: Vec<f64>,
    /// By node; a source's is blank.
    pub facilities: Vec<Facility>,
    /// Sorted by `from`, then `to`.
    pub links: Vec<Link>,
    /// The most open facilities, by level.
    pub max_open: [f64; 4],
    pub exclusive_modes: bool,
    pub has_emissions: bool,
    pub has_impact: bool,
}

impl ThreeStage {
    pub fn total_waste(&self) -> f64 {
        self.waste.iter().sum()
    }

    /// The nodes of a level.
    pub fn level(&self, level: usize) -> Range<usize> {
        self.starts[level]..self.starts[level + 1]
    }

    /// Tasks count the facilities from this node on.
    pub fn first_facility(&self) -> usize {
        self.starts[STATIONS]
    }

    pub fn facility_nodes(&self) -> Range<usize> {
        self.first_facility()..self.nodes.len()
    }

    pub fn is_source(&self, node: usize) -> bool {
        node < self.first_facility()
    }

    /// For each facility, whether `ids` names it.
    pub fn named_facilities(&self, ids: &[String]) -> Vec<bool> {
        self.nodes.flags(ids).split_off(self.first_facility())
    }

    /// What leaves a node with this load. A source sends its waste, whatever the load.
    pub fn output(&self, node: usize, load: f64) -> f64 {
        if self.is_source(node) { self.waste[node] } else { self.facilities[node].output_rate * load }
    }

    /// The largest factor by which a level can change the amount of waste. It is at least 1, as waste may skip it.
    pub fn most_growth(&self, level: usize) -> f64 {
        self.level(level).map(|node| self.facilities[node].output_rate).fold(1.0, f64::max)
    }

    /// Of one item each for cost, emissions and impact, those that this instance has.
    pub fn among_objectives<T>(&self, [cost, emissions, impact]: [T; 3]) -> Vec<T> {
        let mut kept = vec![cost];
        if self.has_emissions {
            kept.push(emissions);
        }
        if self.has_impact {
            kept.push(impact);
        }
        kept
    }

    /// The position of a link, if there is one.
    pub fn link(&self, from: usize, to: usize) -> Option<usize> {
        self.links.binary_search_by_key(&(from, to), |link| (link.from, link.to)).ok()
    }

    /// The positions of the links that leave a node.
    pub fn links_from(&self, node: usize) -> Range<usize> {
        let start = self.links.partition_point(|link| link.from < node);
        let end = self.links.partition_point(|link| link.from <= node);
        start..end
    }
}
