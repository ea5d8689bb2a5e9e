//! The validated input.

use std::sync::OnceLock;

use wasteopt_base::text::quoted;
use wasteopt_base::{Result, collect_all};
use wasteopt_data::{Field, Kind, Matrix, Measure, Node, Row, Schema, TableSpec, Tables};

use crate::models::shared::location::Network;
use crate::models::shared::reach::{MAX_DISTANCE, MAX_TIME, Reach};
use crate::models::shared::{DAYS_A_YEAR, Nodes, limits, numbers};

/// A station this near a source, offset included, stands on it: the nuisance would divide by next to nothing.
const SAME_PLACE_KM: f64 = 1e-9;

pub const SCHEMA: Schema = Schema::new(
    &[
        Field::new("years", Kind::Positive, "years of service that the cost covers").required(),
        Field::new("tank_capacity", Kind::Positive, "t in a full tank").required(),
        Field::new("min_load", Kind::Fraction, "the share of a tank that must be filled").or(0.0),
        Field::new("collection_cost", Kind::Amount, "money per t·km from a source to a station").required(),
        Field::new("haul_cost", Kind::Amount, "money per t·km to a disposal site, paid for full tanks").required(),
        Field::new(
            "nuisance_scale",
            Kind::Amount,
            "θ, the scale of the nuisance; without it there is no nuisance objective",
        ),
        Field::new("nuisance_offset", Kind::Amount, "ε, km added to each distance in the nuisance"),
        Field::new(
            "alpha",
            Kind::Fraction,
            "how much the likely amount counts against the low and the high one; it is no safety margin",
        )
        .or(0.5),
        Field::new("budget", Kind::Amount, "money for the whole cost, over all years"),
        Field::new("assignment", Kind::Choice(&["single", "split", "nearest"]), "single, split or nearest"),
        MAX_DISTANCE,
        MAX_TIME,
        Field::new("speed", Kind::Positive, "km/h, for max_time without roads").or(30.0).added(),
    ],
    &[
        TableSpec::new(
            "sources",
            &[
                Field::ID,
                Field::new("population", Kind::Amount, "people who live there, for the nuisance"),
                Field::new("waste", Kind::Amount, "t/day, if it is known"),
                Field::new("waste_low", Kind::Amount, "t/day at least"),
                Field::new("waste_mid", Kind::Amount, "t/day most likely"),
                Field::new("waste_high", Kind::Amount, "t/day at most"),
            ],
        )
        .placed(),
        TableSpec::new(
            "stations",
            &[
                Field::ID,
                Field::new("capacity", Kind::Amount, "the most t/day that can be built"),
                Field::new("build_cost", Kind::Amount, "money per t/day built, paid once").required().shared(),
                Field::new("operating_cost", Kind::Amount, "money per t handled").required().shared(),
                Field::MUST_OPEN,
            ],
        )
        .placed(),
        TableSpec::new("disposal_sites", &[Field::ID, Field::new("capacity", Kind::Amount, "t/day")]).placed(),
    ],
);

/// How sources choose stations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Whole, to any open station.
    Single,
    /// In any shares.
    Split,
    /// Whole, to an open station that is nearest.
    Nearest,
}

/// An instance. Amounts are in t/day, and a limit that is absent is infinite.
pub struct Sizing {
    /// In all years.
    pub days: f64,
    /// The tonnes in a full tank.
    pub tank: f64,
    /// The share of a tank that must be filled.
    pub min_load: f64,
    /// Per t·km, as is `haul_cost`.
    pub collection_cost: f64,
    pub haul_cost: f64,
    pub budget: f64,
    pub rule: Rule,
    /// Whether some source has three estimates instead of its `waste`.
    pub is_fuzzy: bool,
    pub sources: Nodes,
    pub waste: Vec<f64>,
    pub stations: Nodes,
    pub capacity: Vec<f64>,
    pub build_cost: Vec<f64>,
    pub operating_cost: Vec<f64>,
    /// For each station, the nuisance of one t/day over all years.
    pub nuisance: Option<Vec<f64>>,
    /// The disposal sites.
    pub sites: Nodes,
    pub site_capacity: Vec<f64>,
    /// From source to station; infinite without a link, and beyond the source's reach.
    pub collection_km: Matrix,
    pub reach: Reach,
    /// The same as `collection_km` for the pairs beyond reach, by which the checker prices a plan that uses one.
    /// Absent where `reach` has them.
    pub km_beyond_reach: Option<Matrix>,
    /// From station to site; infinite without a link.
    pub haul_km: Matrix,
    /// Built when a method first asks for it.
    pub network: OnceLock<Network>,
}

impl Sizing {
    pub fn total_waste(&self) -> f64 {
        self.waste.iter().sum()
    }

    /// Whether each source goes whole to one station.
    pub fn is_whole(&self) -> bool {
        self.rule != Rule::Split
    }
}

/// As given, or the three estimates of a triangular fuzzy amount as one number, by Eq. 20.
fn waste(row: Row, alpha: f64) -> Result<f64> {
    if let Some(waste) = row.optional("waste") {
        return Ok(waste);
    }
    let columns = ["waste_low", "waste_mid", "waste_high"];
    let estimates = columns.map(|column| row.optional(column));
    let [Some(low), Some(mid), Some(high)] = estimates else {
        // The error points at the cell that is most likely meant.
        let first_empty = columns.into_iter().find(|column| row.optional(column).is_none());
        let column = match first_empty {
            Some(column) if estimates.iter().any(Option::is_some) => column,
            _ => "waste",
        };
        return Err(row.error(column, "no amount: give `waste`, or all of `waste_low`, `waste_mid` and `waste_high`"));
    };
    if !(low..=high).contains(&mid) {
        return Err(row.error("waste_mid", "it must lie between `waste_low` and `waste_high`"));
    }
    Ok((low + alpha * (mid - low) + 4.0 * mid + high - alpha * (high - mid)) / 6.0)
}

/// Eq. 6 for one t/day at each station: Σ people · `scale` / (km + offset)² over the sources, in straight lines.
fn nuisance(tables: &Tables, scale: f64) -> Result<Vec<f64>> {
    let offset = tables.number("nuisance_offset")?;
    let sources = tables.table("sources");
    let people = collect_all(sources.rows().map(|row| {
        row.optional("population").ok_or_else(|| row.error("population", "the nuisance needs a `population`"))
    }))?;
    let nodes = sources.nodes();
    let of_station = |row: Row| {
        let station = row.node();
        let felt_at = |(source, people): (&Node, &f64)| {
            let Some(km) = tables.geography().straight(source, &station) else {
                return Err(row.error("id", "the nuisance needs places for sources and stations"));
            };
            if km + offset < SAME_PLACE_KM {
                let source = quoted(&source.id);
                let problem = format!("it stands on the source {source}, so `nuisance_offset` must be above 0");
                return Err(row.error("id", problem));
            }
            Ok(people * scale / (km + offset).powi(2))
        };
        nodes.iter().zip(&people).filter(|&(_, people)| people * scale > 0.0).map(felt_at).sum()
    };
    collect_all(tables.table("stations").rows().map(of_station))
}

fn rule(tables: &Tables) -> Rule {
    if tables.is("assignment", "split") {
        Rule::Split
    } else if tables.is("assignment", "nearest") {
        Rule::Nearest
    } else {
        Rule::Single
    }
}

fn warn_of_unused(tables: &Tables, is_fuzzy: bool) {
    let has_max_time = tables.optional(MAX_TIME.name).is_some();
    let measures: &[Measure] = if has_max_time { &[Measure::Distance, Measure::Time] } else { &[Measure::Distance] };
    tables.warn_of_unused_links(&[("sources", "stations"), ("stations", "disposal_sites")], measures);
    if tables.geography().roads().is_some() {
        tables.warn_if_stated("speed", "with `roads`; remove it");
    } else if !has_max_time {
        tables.warn_if_stated("speed", "without `max_time`; give that too, or remove it");
    }
    if tables.optional("nuisance_scale").is_none() {
        tables.warn_if_stated("nuisance_offset", "without `nuisance_scale`; give that too, or remove it");
    }
    if !is_fuzzy {
        tables.warn_if_stated("alpha", "as every source has its `waste`; leave that empty to go by the fuzzy amounts");
    }
}

pub fn read(tables: &Tables) -> Result<Sizing> {
    let sources = tables.table("sources");
    let stations = tables.table("stations");
    let days = DAYS_A_YEAR * tables.number("years")?;
    let alpha = tables.number("alpha")?;
    let is_fuzzy = sources.rows().any(|row| row.optional("waste").is_none());
    let waste = collect_all(sources.rows().map(|row| waste(row, alpha)))?;
    // Each of these makes a passing copy of the nodes, so they come before the nodes that are kept.
    let km = tables.distances("sources", "stations")?;
    let reach = Reach::read(tables, "stations")?;
    let within_reach =
        |source, station| if reach.allows(source, station) { km.at(source, station) } else { f64::INFINITY };
    let (collection_km, km_beyond_reach) = if reach.parameters().is_empty() {
        (km, None)
    } else {
        (Matrix::from_fn(sources.len(), stations.len(), within_reach), reach.km().is_none().then_some(km))
    };
    let haul_km = tables.distances("stations", "disposal_sites")?;
    let nuisance = tables.optional("nuisance_scale").map(|scale| nuisance(tables, days * scale)).transpose()?;
    warn_of_unused(tables, is_fuzzy);
    Ok(Sizing {
        days,
        tank: tables.number("tank_capacity")?,
        min_load: tables.number("min_load")?,
        collection_cost: tables.number("collection_cost")?,
        haul_cost: tables.number("haul_cost")?,
        budget: tables.limit("budget"),
        rule: rule(tables),
        is_fuzzy,
        sources: Nodes::read(tables, "sources"),
        waste,
        stations: Nodes::read(tables, "stations"),
        capacity: limits(stations, "capacity"),
        build_cost: numbers(stations, "build_cost"),
        operating_cost: numbers(stations, "operating_cost"),
        collection_km,
        reach,
        km_beyond_reach,
        haul_km,
        nuisance,
        sites: Nodes::read(tables, "disposal_sites"),
        site_capacity: limits(tables.table("disposal_sites"), "capacity"),
        network: OnceLock::new(),
    })
}
