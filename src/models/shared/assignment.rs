//! Sources sent to stations, as plans state it and checkers read it.

use serde::{Deserialize, Serialize};
use wasteopt_data::{Field, Kind, TableSpec};

use super::{Nodes, plan_numbers};
use crate::models::contract::Audit;

/// A source, or a share of it, sent to a station.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assignment {
    /// The source's id.
    pub source: String,
    /// The station's id.
    pub station: String,
    /// The share of the source's waste; 1 unless given.
    #[serde(default = "plan_numbers::one")]
    pub share: f64,
}

pub const TABLE: TableSpec = TableSpec::new(
    "assignments",
    &[
        Field::new("source", Kind::Text, "").required(),
        Field::new("station", Kind::Text, "").required(),
        Field::new("share", Kind::Number, ""),
    ],
);

/// Checks that every source is served in full. Returns source, station and share of the rows whose ids are known.
pub fn audit(
    audit: &mut Audit,
    rows: &[Assignment],
    sources: &Nodes,
    stations: &Nodes,
    whole: bool,
) -> Vec<(usize, usize, f64)> {
    let (mut served, mut known) = (vec![0.0; sources.len()], Vec::with_capacity(rows.len()));
    for row in rows {
        let (source, station) = (sources.audit(audit, &row.source), stations.audit(audit, &row.station));
        let share = audit.amount(&row.source, "the share", row.share);
        // Other tools list every pair, with zeros.
        if whole && share != 0.0 {
            audit.equal("single-source", &row.source, "the share sent to one station", share, 1.0);
        }
        source.into_iter().for_each(|source| served[source] += share);
        known.extend(source.zip(station).filter(|_| share != 0.0).map(|(source, station)| (source, station, share)));
    }
    for (source, served) in sources.iter().zip(served) {
        audit.equal("assignment", &source.id, "the share that is served", served, 1.0);
    }
    known
}

pub fn rows(shares: &[(usize, usize, f64)], sources: &Nodes, stations: &Nodes) -> Vec<Assignment> {
    shares
        .iter()
        .map(|&(source, station, share)| Assignment {
            source: sources.name(source),
            station: stations.name(station),
            share,
        })
        .collect()
}

/// The reverse of [`rows`]; `None` if an id is unknown.
pub fn positions(rows: &[Assignment], sources: &Nodes, stations: &Nodes) -> Option<Vec<(usize, usize, f64)>> {
    rows.iter().map(|row| Some((sources.find(&row.source)?, stations.find(&row.station)?, row.share))).collect()
}
