//! `max_distance` and `max_time`: how far a source's waste may travel.

use wasteopt_base::Result;
use wasteopt_data::{Field, Kind, Matrix, Tables};

use crate::models::contract::Audit;

pub const MAX_DISTANCE: Field = Field::new("max_distance", Kind::Amount, "km from a source to where it is sent");
pub const MAX_TIME: Field = Field::new("max_time", Kind::Amount, "minutes from a source to where it is sent");

/// The limits on one leg. The default has none.
#[derive(Default)]
pub struct Reach(Vec<Limit>);

struct Limit {
    parameter: &'static str,
    rule: &'static str,
    what: &'static str,
    most: f64,
    figures: Matrix,
}

impl Reach {
    /// From the sources to the rows of a table. The model must have a `speed`.
    pub fn read(tables: &Tables, to: &str) -> Result<Self> {
        let mut limits = Vec::new();
        if let Some(most) = tables.optional(MAX_DISTANCE.name) {
            let figures = tables.distances("sources", to)?;
            limits.push(Limit { parameter: MAX_DISTANCE.name, rule: "max-distance", what: "distance", most, figures });
        }
        if let Some(most) = tables.optional(MAX_TIME.name) {
            let (sources, ends) = (tables.table("sources").nodes(), tables.table(to).nodes());
            let figures = tables.geography().minutes(&sources, &ends, tables.optional("speed"))?;
            if figures.values().iter().all(|minutes| minutes.is_infinite()) {
                return Err(tables.error(MAX_TIME.name, "it needs places, or `links` with a `time` or a `distance`"));
            }
            limits.push(Limit { parameter: MAX_TIME.name, rule: "max-time", what: "time", most, figures });
        }
        Ok(Self(limits))
    }

    /// It has the checker's tolerance, so that no bound leaves out a pair that a valid plan could use.
    pub fn allows(&self, source: usize, end: usize) -> bool {
        self.0.iter().all(|limit| Audit::holds(limit.figures.at(source, end), limit.most))
    }

    /// For checkers: notes each limit that this pair breaks.
    pub fn audit(&self, audit: &mut Audit, (source, end): (usize, usize), from: &str, to: &str) {
        for Limit { rule, what, most, figures, .. } in &self.0 {
            let figure = figures.at(source, end);
            if !Audit::holds(figure, *most) {
                audit.at_most(rule, from, &format!("the {what} to {to}"), figure, *most);
            }
        }
    }

    /// The km of every pair, if `max_distance` is given.
    pub fn km(&self) -> Option<&Matrix> {
        self.0.iter().find(|limit| limit.parameter == MAX_DISTANCE.name).map(|limit| &limit.figures)
    }

    /// The parameters that are given.
    pub fn parameters(&self) -> Vec<&'static str> {
        self.0.iter().map(|limit| limit.parameter).collect()
    }
}
