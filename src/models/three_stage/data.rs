//! The validated input.

use std::ops::Range;

use wasteopt_base::text::quoted;
use wasteopt_base::{Faults, Result};
use wasteopt_data::{Field, Kind, Measure, Row, Schema, TURN_ROUND, TableSpec, Tables};

use crate::models::shared::{Nodes, numbers};

/// The levels, in the direction of flow.
pub const TABLES: [&str; 4] = ["sources", "stations", "plants", "landfills"];
pub const STATIONS: usize = 1;
pub const PLANTS: usize = 2;
pub const LANDFILLS: usize = 3;
pub const FACILITY_LEVELS: Range<usize> = STATIONS..LANDFILLS + 1;

const FIXED_COST: Field = Field::new("fixed_cost", Kind::Amount, "of an open facility").required().shared();
const UNIT_COST: Field = Field::new("unit_cost", Kind::Amount, "per unit that enters").or(0.0).shared();
const CAPACITY: Field = Field::new("capacity", Kind::Amount, "the most that enters");
const MIN_THROUGHPUT: Field = Field::new("min_throughput", Kind::Amount, "the least that enters when open").or(0.0);
const OUTPUT_RATE: Field = Field::new("output_rate", Kind::Amount, "what leaves per unit that enters").or(1.0);
const IMPACT: Field = Field::new("impact", Kind::Amount, "its level of harm to communities");

pub const SCHEMA: Schema = Schema::new(
    &[
        Field::new("size_exponent", Kind::Number, "on a community's population"),
        Field::new("impact_exponent", Kind::Number, "on a facility's impact; without it there is no impact objective"),
        Field::new("distance_exponent", Kind::Number, "on the distance to a community"),
        Field::new("max_stations", Kind::Count, "the most stations to open"),
        Field::new("max_plants", Kind::Count, "the most plants to open"),
        Field::new("max_landfills", Kind::Count, "the most landfills to open"),
        Field::new("exclusive_modes", Kind::FLAG, "true if a source sends all or none of its waste through stations"),
        Field::new("transport_cost", Kind::Amount, "per unit·km, where no link gives a cost"),
        Field::new("transport_emissions", Kind::Amount, "per unit·km, where no link gives emissions"),
    ],
    &[
        TableSpec::new(
            "sources",
            &[
                Field::ID,
                Field::new("waste", Kind::Amount, "in any unit").required(),
                Field::new("population", Kind::Amount, "for the impact"),
            ],
        )
        .placed(),
        TableSpec::new("stations", &[Field::ID, FIXED_COST, UNIT_COST, CAPACITY, MIN_THROUGHPUT, OUTPUT_RATE])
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
                Field::new("revenue", Kind::Amount, "per unit that enters").or(0.0),
                IMPACT,
            ],
        )
        .placed()
        .optional(),
        TableSpec::new("landfills", &[Field::ID, FIXED_COST, UNIT_COST, CAPACITY, MIN_THROUGHPUT, IMPACT]).placed(),
        TableSpec::new(
            "exposure",
            &[
                Field::new("facility", Kind::Reference(&["plants", "landfills"]), "a plant or a landfill").required(),
                Field::new("community", Kind::Reference(&["sources"]), "a source").required(),
                Field::new("distance", Kind::Positive, "between the two").required(),
                Field::new("compensation", Kind::Amount, "a factor on the facility's impact").or(1.0),
            ],
        )
        .optional()
        .keyed(&["facility", "community"]),
    ],
)
.with_unique_ids();

#[derive(Clone, Copy, Debug, Default)]
pub struct Facility {
    pub fixed_cost: f64,
    pub unit_cost: f64,
    pub revenue: f64,
    pub capacity: f64,
    pub min_throughput: f64,
    /// 0 for a landfill.
    pub output_rate: f64,
    /// Per unit that enters.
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

pub struct ThreeStage {
    /// All four tables, one after another.
    pub nodes: Nodes,
    starts: [usize; 5],
    pub waste: Vec<f64>,
    /// By node; a source's is blank.
    pub facilities: Vec<Facility>,
    /// Sorted by `from`, then `to`.
    pub links: Vec<Link>,
    /// The most open facilities, by level.
    pub most: [f64; 4],
    pub exclusive_modes: bool,
    has_emissions: bool,
    has_impact: bool,
}

impl ThreeStage {
    pub fn level(&self, level: usize) -> Range<usize> {
        self.starts[level]..self.starts[level + 1]
    }

    pub fn facility_nodes(&self) -> Range<usize> {
        self.waste.len()..self.nodes.len()
    }

    /// Of one item each for cost, emissions and impact, those that this instance has.
    pub fn among_objectives<T>(&self, items: [T; 3]) -> impl Iterator<Item = T> + use<T> {
        items
            .into_iter()
            .zip([true, self.has_emissions, self.has_impact])
            .filter(|(_, kept)| *kept)
            .map(|(item, _)| item)
    }

    pub fn link(&self, from: usize, to: usize) -> Option<usize> {
        self.links.binary_search_by_key(&(from, to), |link| (link.from, link.to)).ok()
    }

    fn read_links(&mut self, tables: &Tables) -> Result<()> {
        let (geography, mut faults) = (tables.geography(), Faults::default());
        let (cost_rate, emission_rate) = (tables.optional("transport_cost"), tables.optional("transport_emissions"));
        let forward = |measure: Measure| {
            geography.has(measure)
                && (0..LANDFILLS).any(|level| {
                    geography.listed(&self.nodes[self.level(level)], &self.nodes[self.starts[level + 1]..], &[measure])
                        > 0
                })
        };
        let has_costs = cost_rate.is_some() || forward(Measure::Cost);
        self.has_emissions = emission_rate.is_some() || forward(Measure::Emissions);
        if !has_costs {
            let mut problem = "give it, with places or distances, or give `links` with a `cost`".to_owned();
            if geography.has(Measure::Cost) {
                problem += &format!("; none of those given leads forward, so {TURN_ROUND}");
            }
            return Err(tables.error("transport_cost", problem));
        }
        for (from_level, to_level) in legs() {
            let (starts, ends) = (self.level(from_level), self.level(to_level));
            let (from_nodes, to_nodes) = (&self.nodes[starts.clone()], &self.nodes[ends.clone()]);
            let costs = geography.figures(from_nodes, to_nodes, Measure::Cost, cost_rate)?;
            let emissions = geography.figures(from_nodes, to_nodes, Measure::Emissions, emission_rate)?;
            if cost_rate.is_some() && from_nodes.iter().chain(to_nodes).all(|node| node.place.is_some()) {
                tables.warn_if_partly_listed(
                    from_nodes,
                    to_nodes,
                    Measure::Cost,
                    &format!("from `{}` to `{}`", TABLES[from_level], TABLES[to_level]),
                );
            }
            for (from, to) in starts.clone().flat_map(|from| ends.clone().map(move |to| (from, to))) {
                let (cost, emissions) = (
                    costs.at(from - starts.start, to - ends.start),
                    emissions.at(from - starts.start, to - ends.start),
                );
                let (start, end) = (&self.nodes[from], &self.nodes[to]);
                let is_listed = || {
                    [Measure::Emissions, Measure::Distance]
                        .iter()
                        .any(|&measure| geography.link(start, end, measure).is_some())
                };
                match (cost.is_finite(), emissions.is_finite() || !self.has_emissions) {
                    (true, true) => self.links.push(Link {
                        from,
                        to,
                        cost,
                        emissions: if self.has_emissions { emissions } else { 0.0 },
                    }),
                    _ if faults.is_full() => break,
                    (true, false) => {
                        faults.add(tables.link_error(&start.id, &end.id, "has no `emissions`, which the others have"))
                    }
                    (false, _) if is_listed() => {
                        faults.add(tables.link_error(&start.id, &end.id, "has no `cost`, which the others have"))
                    }
                    (false, _) => {}
                }
            }
        }
        self.links.sort_by_key(|link| (link.from, link.to));
        faults.finish()
    }

    /// Eq. 3, summed over the communities for each facility.
    fn read_impacts(&mut self, tables: &Tables, rows: &[Row], power: f64) -> Result<()> {
        let (size_power, distance_power) = (tables.number("size_exponent")?, tables.number("distance_exponent")?);
        let (exposure, mut faults) = (tables.table("exposure"), Faults::default());
        let needed = |node: usize, column: &str| {
            rows[node]
                .optional(column)
                .ok_or_else(|| rows[node].error(column, format!("the impact objective needs `{column}` here")))
        };
        let harmful = self.starts[PLANTS]..self.nodes.len();
        let mut exposed: Vec<(usize, usize, f64, f64)> = Vec::new();
        for row in exposure.rows() {
            let [facility, community] =
                ["facility", "community"].map(|column| self.nodes.find(&row.text(column)).unwrap_or_default());
            exposed.push((facility, community, row.number("distance"), row.number("compensation")));
        }
        for (facility, community) in harmful
            .filter(|_| !exposure.is_given())
            .flat_map(|facility| self.level(0).map(move |community| (facility, community)))
        {
            match tables.geography().straight(&self.nodes[facility], &self.nodes[community]) {
                Some(0.0) => faults.add(rows[facility].error(
                    "id",
                    format!(
                        "it is at distance 0 from {}; move it, or give a table of `exposure`",
                        quoted(self.nodes.id(community))
                    ),
                )),
                Some(km) => exposed.push((facility, community, km, 1.0)),
                None => return Err(tables.error("impact_exponent", "it needs a table of `exposure`, or places")),
            }
        }
        let mut reported = vec![false; rows.len()];
        for (facility, community, km, compensation) in exposed {
            let mut value = |node: usize, column: &str| {
                needed(node, column)
                    .map_err(|fault| (!std::mem::replace(&mut reported[node], true)).then(|| faults.add(fault)))
                    .ok()
            };
            let (Some(people), Some(level)) = (value(community, "population"), value(facility, "impact")) else {
                continue;
            };
            self.facilities[facility].impact +=
                people.powf(size_power) * (compensation * level).powf(power) / km.powf(distance_power);
        }
        for node in self.facility_nodes().filter(|&node| !self.facilities[node].impact.is_finite()) {
            faults.add(rows[node].error("impact", "with these exponents its impact is not a finite number"));
        }
        self.has_impact = true;
        faults.finish()
    }
}

/// Every pair of levels between which waste can move.
fn legs() -> impl Iterator<Item = (usize, usize)> {
    (0..LANDFILLS).flat_map(|from| (from + 1..=LANDFILLS).map(move |to| (from, to)))
}

fn warn_of_unused(tables: &Tables, model: &ThreeStage) {
    let legs: Vec<_> = legs().map(|(from, to)| (TABLES[from], TABLES[to])).collect();
    tables.warn_of_unused_links(&legs, &[Measure::Cost, Measure::Emissions, Measure::Distance]);
    let rates = ["transport_cost", "transport_emissions"];
    let has_distances = tables.geography().has(Measure::Distance);
    if has_distances && rates.iter().all(|rate| tables.optional(rate).is_none()) {
        let cure = "give `transport_cost` or `transport_emissions`, or remove it";
        tables.warn(format!("the `distance` of `links` is not used without a rate; {cure}"));
    }
    if !has_distances && model.nodes.iter().all(|node| node.place.is_none()) {
        for rate in rates {
            tables.warn_if_stated(rate, "without places or a `distance` in `links`; give those, or remove it");
        }
    }
    for (parameter, table) in [("max_stations", "stations"), ("exclusive_modes", "stations"), ("max_plants", "plants")]
    {
        if tables.table(table).is_empty() {
            tables.warn_if_stated(parameter, &format!("without a table of `{table}`; add one, or remove it"));
        }
    }
    if !model.has_impact {
        let reason = "without `impact_exponent`; give that to have the objective `impact`";
        tables.warn_if_stated("size_exponent", reason);
        tables.warn_if_stated("distance_exponent", reason);
        if !tables.table("exposure").is_empty() {
            tables.warn(format!("the table `exposure` has no effect {reason}"));
        }
        if TABLES.iter().any(|table| tables.table(table).has("impact")) {
            tables.warn(format!("the column `impact` has no effect {reason}"));
        }
    }
}

pub fn read(tables: &Tables) -> Result<ThreeStage> {
    let rows: Vec<Row> = TABLES.iter().flat_map(|name| tables.table(name).rows()).collect();
    let facility = |row: &Row| {
        let [fixed_cost, unit_cost, revenue, min_throughput, output_rate] =
            ["fixed_cost", "unit_cost", "revenue", "min_throughput", "output_rate"]
                .map(|column| row.optional(column).unwrap_or(0.0));
        Facility {
            fixed_cost,
            unit_cost,
            revenue,
            capacity: row.limit("capacity"),
            min_throughput,
            output_rate,
            impact: 0.0,
        }
    };
    let mut model = ThreeStage {
        nodes: Nodes::new("sources, stations, plants and landfills", rows.iter().map(Row::node).collect()),
        starts: std::array::from_fn(|level| TABLES[..level].iter().map(|name| tables.table(name).len()).sum()),
        waste: numbers(tables.table("sources"), "waste"),
        facilities: rows.iter().map(facility).collect(),
        links: Vec::new(),
        most: TABLES.map(|name| tables.limit(&format!("max_{name}"))),
        exclusive_modes: tables.is("exclusive_modes", "true"),
        has_emissions: false,
        has_impact: false,
    };
    model.read_links(tables)?;
    if let Some(power) = tables.optional("impact_exponent") {
        model.read_impacts(tables, &rows, power)?;
    }
    warn_of_unused(tables, &model);
    Ok(model)
}
