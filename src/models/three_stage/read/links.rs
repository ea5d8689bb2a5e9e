//! The pairs that waste can use, with their cost and emissions per unit: from `links`, or from rates and distances.

use wasteopt_base::{Faults, Result};
use wasteopt_data::{Measure, Node, TURN_ROUND, Tables};

use crate::models::three_stage::data::{LANDFILLS, LEGS, Link, SOURCES, TABLES, ThreeStage};

/// The parameters that give a measure per unit·km.
pub struct Rates {
    pub transport: &'static str,
    /// From a source, and from a facility. Each replaces `transport` there.
    pub own: [&'static str; 2],
    measure: Measure,
}

pub const COST: Rates =
    Rates { transport: "transport_cost", own: ["collection_cost", "haul_cost"], measure: Measure::Cost };
pub const EMISSIONS: Rates = Rates {
    transport: "transport_emissions",
    own: ["collection_emissions", "haul_emissions"],
    measure: Measure::Emissions,
};

impl Rates {
    pub fn names(&self) -> [&'static str; 3] {
        [self.transport, self.own[0], self.own[1]]
    }

    pub fn are_given(&self, tables: &Tables) -> bool {
        self.names().iter().any(|name| tables.optional(name).is_some())
    }

    fn own_at(&self, level: usize) -> &'static str {
        self.own[usize::from(level != SOURCES)]
    }

    fn leaving(&self, level: usize, tables: &Tables) -> Option<f64> {
        tables.optional(self.own_at(level)).or(tables.optional(self.transport))
    }

    /// One rate without the other would leave a level's waste no way on.
    fn require_both(&self, model: &ThreeStage, tables: &Tables) -> Result<()> {
        let lacks_rate = |&level: &usize| {
            !model.level(level).is_empty()
                && self.leaving(level, tables).is_none()
                && !is_listed_from(model, tables, self.measure, level)
        };
        match (SOURCES..LANDFILLS).find(lacks_rate).filter(|_| self.are_given(tables)) {
            Some(level) => Err(tables.error(self.own_at(level), format!("give it too, or give `{}`", self.transport))),
            None => Ok(()),
        }
    }
}

/// Fills in the model's links, and whether it has emissions.
pub fn read(model: &mut ThreeStage, tables: &Tables) -> Result<()> {
    COST.require_both(model, tables)?;
    EMISSIONS.require_both(model, tables)?;
    if !COST.are_given(tables) && !is_listed_forward(model, tables, Measure::Cost) {
        let mut problem = "give it, with places or distances, or give `links` with a `cost`".to_owned();
        if tables.geography().has(Measure::Cost) {
            problem += &format!("; none of those given leads forward, so {TURN_ROUND}");
        }
        return Err(tables.error("transport_cost", problem));
    }
    model.has_emissions = EMISSIONS.are_given(tables) || is_listed_forward(model, tables, Measure::Emissions);
    let mut faults = Faults::default();
    for (from_level, to_level) in LEGS {
        read_leg(model, tables, from_level, to_level, &mut faults)?;
    }
    model.links.sort_by_key(|link| (link.from, link.to));
    faults.finish()
}

/// Whether `links` gives this measure for some pair that leads to a later level.
fn is_listed_forward(model: &ThreeStage, tables: &Tables, measure: Measure) -> bool {
    (SOURCES..LANDFILLS).any(|level| is_listed_from(model, tables, measure, level))
}

fn is_listed_from(model: &ThreeStage, tables: &Tables, measure: Measure, level: usize) -> bool {
    let starts = model.level(level);
    let later = &model.nodes[starts.end..];
    tables.geography().listed(&model.nodes[starts], later, &[measure]) > 0
}

/// Adds the links from one level to another. A pair with only some of the figures that the others have is a fault.
fn read_leg(
    model: &mut ThreeStage,
    tables: &Tables,
    from_level: usize,
    to_level: usize,
    faults: &mut Faults,
) -> Result<()> {
    let (from_nodes, to_nodes) = (model.level(from_level), model.level(to_level));
    let (starts, ends) = (&model.nodes[from_nodes.clone()], &model.nodes[to_nodes.clone()]);
    let geography = tables.geography();
    let cost_rate = COST.leaving(from_level, tables);
    let costs = geography.figures(starts, ends, Measure::Cost, cost_rate)?;
    let emissions = geography.figures(starts, ends, Measure::Emissions, EMISSIONS.leaving(from_level, tables))?;
    if cost_rate.is_some() && starts.iter().chain(ends).all(|node| node.place.is_some()) {
        let leg = format!("from `{}` to `{}`", TABLES[from_level], TABLES[to_level]);
        tables.warn_if_partly_listed(starts, ends, Measure::Cost, &leg);
    }
    for (row, start) in starts.iter().enumerate() {
        for (column, end) in ends.iter().enumerate() {
            let cost = costs.at(row, column);
            let emissions = if model.has_emissions { emissions.at(row, column) } else { 0.0 };
            if cost.is_finite() && emissions.is_finite() {
                model.links.push(Link { from: from_nodes.start + row, to: to_nodes.start + column, cost, emissions });
            } else if faults.is_full() {
                return Ok(());
            } else if cost.is_finite() {
                faults.add(tables.link_error(&start.id, &end.id, "has no `emissions`, which the others have"));
            } else if is_listed_without_cost(tables, start, end) {
                faults.add(tables.link_error(&start.id, &end.id, "has no `cost`, which the others have"));
            }
        }
    }
    Ok(())
}

fn is_listed_without_cost(tables: &Tables, start: &Node, end: &Node) -> bool {
    let has = |measure: Measure| tables.geography().link(start, end, measure).is_some();
    has(Measure::Emissions) || has(Measure::Distance)
}
