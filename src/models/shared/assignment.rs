//! Sources sent to stations, as plans state it and checkers read it.

use serde::{Deserialize, Serialize};
use wasteopt_data::{Field, Kind, TableSpec};

use super::nodes::Nodes;
use super::plan_numbers;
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

/// An [`Assignment`] by positions in the instance's tables.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    pub source: usize,
    pub station: usize,
    pub share: f64,
}

impl From<(usize, usize, f64)> for Share {
    fn from((source, station, share): (usize, usize, f64)) -> Self {
        Self { source, station, share }
    }
}

/// For checkers: requires that every source is served in full.
///
/// Returns the rows whose ids are known and whose share is not 0.
pub fn audit(audit: &mut Audit, rows: &[Assignment], sources: &Nodes, stations: &Nodes, whole: bool) -> Vec<Share> {
    let mut served = vec![0.0; sources.len()];
    let rows = rows.iter().map(|row| (&*row.source, &*row.station, row.share));
    let known = audit_shares(audit, rows, sources, stations, whole, &mut served);
    audit_served(audit, sources, &served);
    known
}

/// The first half of [`audit`], for rows of a source, where it goes, and a share. They are added to `served`.
pub fn audit_shares<'a>(
    audit: &mut Audit,
    rows: impl Iterator<Item = (&'a str, &'a str, f64)>,
    sources: &Nodes,
    stations: &Nodes,
    whole: bool,
    served: &mut [f64],
) -> Vec<Share> {
    let mut known = Vec::new();
    for (from, to, share) in rows {
        let source = sources.audit(audit, from);
        let station = stations.audit(audit, to);
        let share = audit.amount(from, "the share", share);
        // Other tools list every pair, with zeros.
        if share == 0.0 {
            continue;
        }
        if whole {
            audit.equal("single-source", from, "the share sent to one station", share, 1.0);
        }
        let Some(source) = source else { continue };
        served[source] += share;
        if let Some(station) = station {
            known.push(Share { source, station, share });
        }
    }
    known
}

/// The second half.
pub fn audit_served(audit: &mut Audit, sources: &Nodes, served: &[f64]) {
    for (source, &served) in sources.iter().zip(served) {
        audit.equal("assignment", &source.id, "the share that is served", served, 1.0);
    }
}

/// The shares as a plan states them.
pub fn rows(shares: &[impl Into<Share> + Copy], sources: &Nodes, stations: &Nodes) -> Vec<Assignment> {
    let row = |Share { source, station, share }| Assignment {
        source: sources.name(source),
        station: stations.name(station),
        share,
    };
    shares.iter().map(|&share| row(share.into())).collect()
}

/// The reverse of [`rows`]; `None` if an id is unknown.
pub fn positions(rows: &[Assignment], sources: &Nodes, stations: &Nodes) -> Option<Vec<Share>> {
    let share = |row: &Assignment| {
        Some(Share { source: sources.find(&row.source)?, station: stations.find(&row.station)?, share: row.share })
    };
    rows.iter().map(share).collect()
}

/// The tonnes that reach each station.
pub fn loads(shares: &[Share], waste: &[f64], stations: &Nodes) -> Vec<f64> {
    let mut loads = vec![0.0; stations.len()];
    for &Share { source, station, share } in shares {
        loads[station] += share * waste[source];
    }
    loads
}
