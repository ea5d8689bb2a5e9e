//! The validated input.

use std::sync::{Arc, OnceLock};

use wasteopt_data::{Field, Geography, Kind, Matrix, Node, Schema, TableSpec};

use super::plan::Plan;
use crate::models::shared::Nodes;
use crate::models::shared::location::Network;
use crate::models::shared::reach::{MAX_DISTANCE, MAX_TIME, Reach};

pub const SCHEMA: Schema = Schema::new(
    &[
        Field::new("days", Kind::Positive, "the days that all costs are for, the fixed ones too").or(365.0),
        Field::new("collection_cost", Kind::Amount, "money per t·km from a source to a station"),
        Field::new("haul_cost", Kind::Amount, "money per t·km from a station to a landfill"),
        Field::new("min_stations", Kind::Count, "the fewest stations to open").or(1.0),
        Field::new("max_stations", Kind::Count, "the most stations to open"),
        Field::new(
            "assignment",
            Kind::Choice(&["single", "split"]),
            "single, or split if a source may use several stations",
        ),
        Field::new("direct_haul", Kind::FLAG, "true if a source may go straight to a landfill").added(),
        MAX_DISTANCE,
        MAX_TIME,
        Field::new("speed", Kind::Positive, "km/h, for travel times without roads").or(30.0),
        Field::new("band", Kind::Positive, "km, for the table of distances").or(15.0),
    ],
    &[
        TableSpec::new(
            "sources",
            &[
                Field::ID,
                Field::new("waste", Kind::Amount, "t/day"),
                Field::new("population", Kind::Amount, "people, where waste is not given"),
                Field::new("waste_per_person", Kind::Amount, "t/day").shared(),
                Field::new("consumption", Kind::Amount, "a factor on the waste per person").or(1.0).shared(),
            ],
        )
        .placed(),
        TableSpec::new(
            "stations",
            &[
                Field::ID,
                Field::new(
                    "fixed_cost",
                    Kind::Amount,
                    "money for an open station, for the whole period: a year, unless days is given",
                )
                .or(0.0)
                .shared(),
                Field::new("processing_cost", Kind::Amount, "money per t handled").or(0.0).shared(),
                Field::new("capacity", Kind::Amount, "t/day").shared(),
                Field::MUST_OPEN,
            ],
        )
        .placed()
        .optional(),
        TableSpec::new(
            "landfills",
            &[Field::ID, Field::new("capacity", Kind::Amount, "t/day"), Field::new("fee", Kind::Amount, "money per t")],
        )
        .placed()
        .optional(),
    ],
);

/// What a station costs and holds.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    pub fixed_cost: f64,
    pub processing_cost: f64,
    pub capacity: f64,
}

/// An instance. Amounts are in t/day, and a limit that is absent is infinite.
pub struct Placement {
    /// The period that the cost covers.
    pub days: f64,
    /// Per t and km of a straight line; absent if links give every cost.
    pub collection_rate: Option<f64>,
    pub haul_rate: Option<f64>,
    pub min_stations: f64,
    pub max_stations: f64,
    /// Whether each source goes whole to one station.
    pub whole: bool,
    /// km/h, for the summary.
    pub speed: f64,
    /// The width of the summary's distance bands, in km.
    pub band: f64,
    pub sources: Nodes,
    pub waste: Vec<f64>,
    /// Empty if they may stand anywhere.
    pub stations: Nodes,
    /// By station.
    pub terms: Vec<Terms>,
    /// The terms of every station, if they may stand anywhere.
    pub anywhere: Option<Terms>,
    pub landfills: Nodes,
    pub landfill_capacity: Vec<f64>,
    /// By landfill, per tonne.
    pub fees: Vec<f64>,
    /// Whether a source may go straight to a landfill.
    pub direct_haul: bool,
    /// Per tonne, from source to landfill; infinite without a link, and empty without `direct_haul`.
    pub direct: Arc<Matrix>,
    /// From the sources to the stations, and to the landfills.
    pub reach: Reach,
    pub direct_reach: Reach,
    /// Where the formulations send waste: the stations, and then the gates of direct haul.
    pub sites: Nodes,
    /// Per tonne, from source to station; infinite without a link.
    pub collection: Matrix,
    /// Per tonne, from station to landfill; infinite without a link.
    pub haul: Matrix,
    pub geography: Arc<Geography>,
    /// Built when a method first asks for it.
    pub network: OnceLock<Network>,
}

impl Placement {
    pub fn total_waste(&self) -> f64 {
        self.waste.iter().sum()
    }

    /// For each given station, whether the plan lists it.
    pub fn open_in(&self, plan: &Plan) -> Vec<bool> {
        self.stations.flags(plan.stations.iter().map(|station| &station.id))
    }

    /// Free placement narrowed down to these stations, of which from `least` to `most` open.
    pub fn among(&self, stations: Vec<Node>, terms: Terms, least: usize, most: usize) -> Self {
        let leg = |from: &[Node], to: &[Node], rate: Option<f64>| straight_costs(&self.geography, from, to, rate);
        Self {
            min_stations: least as f64,
            max_stations: most as f64,
            sources: self.sources.clone(),
            waste: self.waste.clone(),
            terms: vec![terms; stations.len()],
            anywhere: None,
            landfills: self.landfills.clone(),
            landfill_capacity: self.landfill_capacity.clone(),
            fees: self.fees.clone(),
            direct: self.direct.clone(),
            reach: Reach::default(),
            direct_reach: Reach::default(),
            sites: sites_of(&stations, &self.landfills, self.direct_haul),
            collection: leg(&self.sources, &stations, self.collection_rate),
            haul: leg(&stations, &self.landfills, self.haul_rate),
            stations: Nodes::new("stations", stations),
            geography: self.geography.clone(),
            network: OnceLock::new(),
            ..*self
        }
    }
}

/// The cost per tonne of every pair, at `rate` for a km of the straight line.
pub fn straight_costs(geography: &Geography, from: &[Node], to: &[Node], rate: Option<f64>) -> Matrix {
    Matrix::from_fn(from.len(), to.len(), |a, b| {
        rate.zip(geography.straight(&from[a], &to[b])).map_or(f64::INFINITY, |(rate, km)| rate * km)
    })
}

pub fn sites_of(stations: &[Node], landfills: &[Node], direct_haul: bool) -> Nodes {
    // A landfill may have a station's id.
    let gate = |landfill: &Node| Node { id: format!("direct:{}", landfill.id).into(), place: landfill.place };
    Nodes::new("stations", stations.iter().cloned().chain(landfills.iter().filter(|_| direct_haul).map(gate)).collect())
}
