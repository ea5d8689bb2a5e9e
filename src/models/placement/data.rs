//! The validated input.

use std::sync::{Arc, OnceLock};

use wasteopt_base::{Result, collect_all};
use wasteopt_data::{Field, Geography, Kind, Matrix, Measure, Node, Row, Schema, TableSpec, Tables};

use super::plan::Plan;
use crate::models::shared::location::Network;
use crate::models::shared::{Nodes, limits};

pub const SCHEMA: Schema = Schema::new(
    &[
        Field::new("days", Kind::Positive, "the period that fixed_cost pays for").or(365.0),
        Field::new("collection_cost", Kind::Amount, "per t·km from a source to a station"),
        Field::new("haul_cost", Kind::Amount, "per t·km from a station to a landfill"),
        Field::new("min_stations", Kind::Count, "the fewest stations to open").or(1.0),
        Field::new("max_stations", Kind::Count, "the most stations to open"),
        Field::new(
            "assignment",
            Kind::Choice(&["single", "split"]),
            "single, or split if a source may use several stations",
        ),
        Field::new("speed", Kind::Positive, "km/h, for the table of travel times").or(30.0),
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
                Field::new("fixed_cost", Kind::Amount, "of an open station, for the period").or(0.0).shared(),
                Field::new("processing_cost", Kind::Amount, "per t handled").or(0.0).shared(),
                Field::new("capacity", Kind::Amount, "t/day").shared(),
            ],
        )
        .placed()
        .optional(),
        TableSpec::new("landfills", &[Field::ID, Field::new("capacity", Kind::Amount, "t/day")]).placed().optional(),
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
    /// Per t·km; absent if links give every cost.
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
        let leg = |from: &[Node], to: &[Node], rate: Option<f64>| {
            Matrix::from_fn(from.len(), to.len(), |a, b| {
                rate.zip(self.geography.straight(&from[a], &to[b])).map_or(f64::INFINITY, |(rate, km)| rate * km)
            })
        };
        Self {
            min_stations: least as f64,
            max_stations: most as f64,
            sources: self.sources.clone(),
            waste: self.waste.clone(),
            terms: vec![terms; stations.len()],
            anywhere: None,
            landfills: self.landfills.clone(),
            landfill_capacity: self.landfill_capacity.clone(),
            collection: leg(&self.sources, &stations, self.collection_rate),
            haul: leg(&stations, &self.landfills, self.haul_rate),
            stations: Nodes::new("stations", stations),
            geography: self.geography.clone(),
            network: OnceLock::new(),
            ..*self
        }
    }
}

/// As given, or by the paper's D = λ · q · n (Section 2.1.3).
fn waste(row: Row) -> Result<f64> {
    let by_population =
        || Some(row.optional("population")? * row.optional("waste_per_person")? * row.number("consumption"));
    row.optional("waste")
        .or_else(by_population)
        .ok_or_else(|| row.error("waste", "no amount: give `waste`, or `population` with `waste_per_person`"))
}

/// The cost per tonne on a leg. Its rate may be absent only if links give every cost that can be needed.
fn leg(tables: &Tables, from: &str, to: &str, rate: &str) -> Result<Matrix> {
    let geography = tables.geography();
    let has_pairs = !tables.table(from).is_empty() && !tables.table(to).is_empty();
    if has_pairs && (tables.optional(rate).is_none() || geography.has(Measure::Cost)) {
        let (starts, ends) = (tables.table(from).nodes(), tables.table(to).nodes());
        // Any rate shows which pairs can be used.
        let costs = geography.figures(&starts, &ends, Measure::Cost, Some(1.0))?;
        let usable = costs.values().iter().filter(|cost| cost.is_finite()).count();
        let needs_rate = usable > geography.listed(&starts, &ends, &[Measure::Cost]);
        if needs_rate {
            // The error for a missing parameter, if it is missing.
            tables.number(rate)?;
        } else {
            tables.warn_if_stated(rate, "as `links` gives each pair its own `cost`; change those, or remove it");
        }
    }
    tables.leg(from, to, Measure::Cost, tables.optional(rate))
}

fn warn_of_unused(tables: &Tables) {
    if !tables.table("stations").is_empty() {
        let legs = [("sources", "stations"), ("stations", "landfills")];
        tables.warn_of_unused_links(&legs, &[Measure::Distance, Measure::Cost, Measure::Time]);
    } else if tables.geography().has_links() {
        tables.warn(
            "`links` is not used when stations may stand anywhere; add a table of `stations`, or remove it".into(),
        );
    }
    if tables.table("landfills").is_empty() {
        tables.warn_if_stated("haul_cost", "without a table of `landfills`; add one, or remove it");
    }
    if tables.table("sources").rows().all(|row| row.optional("waste").is_some()) {
        for parameter in ["waste_per_person", "consumption"] {
            tables.warn_if_stated(parameter, "as every source has its `waste`; leave that empty to go by `population`");
        }
    }
}

/// The terms of stations that may stand anywhere, once all is there that free placement needs.
fn terms_anywhere(tables: &Tables) -> Result<Terms> {
    if tables.optional("max_stations").is_none() {
        return Err(tables.error("max_stations", "it is required when there is no table of `stations`"));
    }
    let mut rows = ["sources", "landfills"].iter().flat_map(|name| tables.table(name).rows());
    if let Some(row) = rows.find(|row| row.node().place.is_none()) {
        return Err(row.error("id", "without a table of `stations`, every source and landfill needs a place"));
    }
    tables.number("collection_cost")?;
    if !tables.table("landfills").is_empty() {
        tables.number("haul_cost")?;
    }
    Ok(Terms {
        fixed_cost: tables.number("fixed_cost")?,
        processing_cost: tables.number("processing_cost")?,
        capacity: tables.limit("capacity"),
    })
}

pub fn read(tables: &Tables) -> Result<Placement> {
    let stations = tables.table("stations");
    if stations.is_given() && stations.is_empty() {
        return Err(tables.error("stations", "the table has no rows; leave it out to place stations anywhere"));
    }
    let terms = |row: Row| Terms {
        fixed_cost: row.number("fixed_cost"),
        processing_cost: row.number("processing_cost"),
        capacity: row.limit("capacity"),
    };
    let waste = collect_all(tables.table("sources").rows().map(waste))?;
    let anywhere = if stations.is_empty() { Some(terms_anywhere(tables)?) } else { None };
    // Each leg makes a passing copy of its nodes, so the legs come before the nodes that are kept.
    let collection = leg(tables, "sources", "stations", "collection_cost")?;
    let haul = leg(tables, "stations", "landfills", "haul_cost")?;
    warn_of_unused(tables);
    Ok(Placement {
        days: tables.number("days")?,
        collection_rate: tables.optional("collection_cost"),
        haul_rate: tables.optional("haul_cost"),
        min_stations: tables.number("min_stations")?,
        max_stations: tables.limit("max_stations"),
        whole: tables.is("assignment", "single"),
        speed: tables.number("speed")?,
        band: tables.number("band")?,
        sources: Nodes::read(tables, "sources"),
        waste,
        stations: Nodes::read(tables, "stations"),
        terms: stations.rows().map(terms).collect(),
        anywhere,
        landfills: Nodes::read(tables, "landfills"),
        landfill_capacity: limits(tables.table("landfills"), "capacity"),
        collection,
        haul,
        geography: tables.geography().clone(),
        network: OnceLock::new(),
    })
}
