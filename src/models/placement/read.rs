//! From validated tables to an instance.

use std::sync::OnceLock;

use wasteopt_base::{Result, collect_all};
use wasteopt_data::{Matrix, Measure, Row, Tables};

use super::data::{Placement, Terms, sites_of, straight_costs};
use crate::models::shared::reach::{MAX_DISTANCE, MAX_TIME, Reach};
use crate::models::shared::{Nodes, limits};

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
        let mut legs = vec![("sources", "stations"), ("stations", "landfills")];
        legs.extend(tables.is("direct_haul", "true").then_some(("sources", "landfills")));
        tables.warn_of_unused_links(&legs, &[Measure::Distance, Measure::Cost, Measure::Time]);
    } else if tables.geography().has_links() {
        tables.warn(
            "`links` is not used when stations may stand anywhere; add a table of `stations`, or remove it".into(),
        );
    }
    if tables.geography().roads().is_some() {
        tables.warn_if_stated("speed", "with `roads`; remove it");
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
    let problem = "it needs a table of `stations`, as those that may stand anywhere are placed by straight lines";
    if let Some(parameter) =
        [MAX_DISTANCE.name, MAX_TIME.name, "metric"].into_iter().find(|name| tables.is_stated(name))
    {
        return Err(tables.error(parameter, problem));
    }
    if tables.geography().roads().is_some() {
        return Err(tables.error("roads", problem));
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
    let (sources, landfills) = (tables.table("sources"), tables.table("landfills"));
    let direct_haul = tables.is("direct_haul", "true");
    if direct_haul && landfills.is_empty() {
        return Err(tables.error("direct_haul", "it needs a table of `landfills`"));
    }
    let detour = tables.number("detour")?;
    let [collection_rate, haul_rate] =
        ["collection_cost", "haul_cost"].map(|rate| Some(detour * tables.optional(rate)?));
    let (direct, direct_reach) = match (direct_haul, anywhere) {
        (false, _) => Default::default(),
        (true, None) => (leg(tables, "sources", "landfills", "collection_cost")?, Reach::read(tables, "landfills")?),
        (true, Some(_)) => (
            straight_costs(tables.geography(), &sources.nodes(), &landfills.nodes(), collection_rate),
            Reach::default(),
        ),
    };
    let reach = Reach::read(tables, "stations")?;
    let has_no_least = direct_haul && !tables.is_given("min_stations");
    warn_of_unused(tables);
    Ok(Placement {
        days: tables.number("days")?,
        collection_rate,
        haul_rate,
        min_stations: if has_no_least { 0.0 } else { tables.number("min_stations")? },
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
        landfill_capacity: limits(landfills, "capacity"),
        fees: landfills.rows().map(|row| row.optional("fee").unwrap_or(0.0)).collect(),
        direct_haul,
        direct: direct.into(),
        reach,
        direct_reach,
        sites: sites_of(&stations.nodes(), &landfills.nodes(), direct_haul),
        collection,
        haul,
        geography: tables.geography().clone(),
        network: OnceLock::new(),
    })
}
