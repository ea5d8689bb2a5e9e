//! A plan as marks and lines, for maps and GIS files.

use serde::{Deserialize, Serialize};
use wasteopt_data::Node;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub id: String,
    /// The table that it comes from.
    pub role: String,
    pub place: Option<[f64; 2]>,
    /// The waste of a source, or the load of a facility.
    pub amount: f64,
    pub used: bool,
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
}

/// A stop in a truck's day, in minutes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Visit {
    pub id: String,
    pub arrives: f64,
    pub starts: f64,
    pub leaves: f64,
}

/// The places of a plan and the flows between them. The first layer is drawn as the sources.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Drawing {
    pub(crate) marks: Vec<Mark>,
    pub(crate) lines: Vec<Line>,
    pub(crate) timelines: Vec<(String, Vec<Visit>)>,
}

impl Drawing {
    /// Adds a mark for each node, with its amount and whether the plan uses it. Returns the first mark's position.
    pub fn layer(&mut self, role: &str, nodes: &[Node], state: impl Fn(usize) -> (f64, bool)) -> usize {
        let first = self.marks.len();
        self.marks.extend(nodes.iter().enumerate().map(|(position, node)| {
            let (amount, used) = state(position);
            Mark {
                id: node.id.to_string(),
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
        self.lines.push(Line { path: path.into(), kind: kind.to_owned(), amount, is_pipe: false });
    }

    /// As [`line`](Self::line), but always straight.
    pub fn pipe(&mut self, kind: &str, path: impl Into<Vec<usize>>, amount: f64) {
        self.lines.push(Line { path: path.into(), kind: kind.to_owned(), amount, is_pipe: true });
    }
}
