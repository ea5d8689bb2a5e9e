//! A plan as marks and lines, for maps and GIS files.

use serde::{Deserialize, Serialize};
use wasteopt_data::Node;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub id: String,
    /// Shown in place of the id.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The table that it comes from.
    pub role: String,
    pub place: Option<[f64; 2]>,
    /// The waste of a source, or the load of a facility.
    pub amount: f64,
    pub used: bool,
}

impl Mark {
    pub fn shown(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Line {
    /// Positions among the marks.
    pub path: Vec<usize>,
    pub kind: String,
    pub amount: f64,
    /// Otherwise it is driven, and follows the roads if there are any.
    #[serde(default)]
    pub is_pipe: bool,
    /// Its number among the trips of its kind, as in the plan's tables.
    #[serde(default)]
    pub trip: Option<usize>,
}

/// A stop in a truck's day, in minutes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Visit {
    pub id: String,
    pub arrives: f64,
    pub starts: f64,
    pub leaves: f64,
    /// What the truck carries as it leaves.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub load: Option<f64>,
    /// The start and the end of a break that follows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rest: Option<[f64; 2]>,
}

/// The places of a plan and the flows between them. The first layer is drawn as the sources.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Drawing {
    pub(crate) marks: Vec<Mark>,
    pub(crate) lines: Vec<Line>,
    pub(crate) timelines: Vec<(String, Vec<Visit>)>,
    /// Of each trip, counted from 1, if there are several.
    #[serde(default)]
    pub(crate) days: Vec<usize>,
}

impl Drawing {
    /// Adds a mark for each node, with its amount and whether the plan uses it. Returns the first mark's position.
    pub fn layer(&mut self, role: &str, nodes: &[Node], state: impl Fn(usize) -> (f64, bool)) -> usize {
        let first = self.marks.len();
        self.marks.extend(nodes.iter().enumerate().map(|(position, node)| {
            let (amount, used) = state(position);
            Mark {
                id: node.id.to_string(),
                name: None,
                role: role.to_owned(),
                place: node.place.map(|place| [place.x, place.y]),
                amount,
                used,
            }
        }));
        first
    }

    /// Adds a flow or a route through these marks. With `roads` it follows the streets.
    pub fn line(&mut self, kind: &str, path: impl Into<Vec<usize>>, amount: f64) {
        self.lines.push(Line { path: path.into(), kind: kind.to_owned(), amount, is_pipe: false, trip: None });
    }

    /// As [`line`](Self::line), but always straight.
    pub fn pipe(&mut self, kind: &str, path: impl Into<Vec<usize>>, amount: f64) {
        self.lines.push(Line { path: path.into(), kind: kind.to_owned(), amount, is_pipe: true, trip: None });
    }

    /// Adds a truck's trip, with a visit for each mark of its path. A drawing with trips has no other lines.
    pub(crate) fn trip(&mut self, kind: &str, vehicle: String, path: Vec<usize>, load: f64, visits: Vec<Visit>) {
        let before = self.lines.last().filter(|line| line.kind == kind).and_then(|line| line.trip);
        let trip = Some(before.unwrap_or(0) + 1);
        self.lines.push(Line { path, kind: kind.to_owned(), amount: load, is_pipe: false, trip });
        self.timelines.push((vehicle, visits));
    }
}
