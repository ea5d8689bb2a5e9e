//! The rules and the cost of a plan.

use std::borrow::Cow;

use wasteopt_data::Node;

use super::data::Placement;
use super::plan::Plan;
use crate::models::contract::Audit;
use crate::models::shared::{Nodes, assignment};

/// All that follows from a plan.
pub struct Examined<'a> {
    pub audit: Audit,
    /// The instance's, or the plan's own if they may stand anywhere.
    pub stations: Cow<'a, Nodes>,
    pub open: Vec<bool>,
    /// Source, station and share.
    pub shares: Vec<(usize, usize, f64)>,
    /// Station, landfill and tonnes.
    pub hauls: Vec<(usize, usize, f64)>,
    pub load: Vec<f64>,
    pub dumped: Vec<f64>,
    pub cost: [(&'static str, f64); 4],
}

pub fn examine<'a>(data: &'a Placement, plan: &Plan) -> Examined<'a> {
    let mut audit = Audit::default();
    let stations = match data.anywhere {
        Some(_) => Cow::Owned(Nodes::new(
            "stations",
            plan.stations.iter().map(|station| station.node(data.geography.space)).collect(),
        )),
        None => Cow::Borrowed(&data.stations),
    };
    let terms = |station: usize| data.anywhere.unwrap_or_else(|| data.terms[station]);
    // A station without a place is reported once, below.
    let by_rate = |from: &Node, to: &Node, rate: Option<f64>| {
        rate.zip(data.geography.straight(from, to)).map_or(0.0, |(rate, km)| rate * km)
    };
    let [mut fixed, mut processing, mut collection, mut haul] = [0.0; 4];

    let mut open = vec![false; stations.len()];
    for listed in &plan.stations {
        let Some(station) = stations.audit(&mut audit, &listed.id) else { continue };
        if std::mem::replace(&mut open[station], true) {
            audit.fail("repeated", &listed.id, "the station is listed twice".into());
        } else {
            fixed += terms(station).fixed_cost;
        }
        if data.anywhere.is_some() && stations[station].place.is_none() {
            audit.fail(
                "no-place",
                &listed.id,
                "a freely placed station needs the instance's kind of coordinates".into(),
            );
        }
    }
    let count = open.iter().filter(|&&open| open).count() as f64;
    audit.at_least("min-stations", "", "the number of stations", count, data.min_stations);
    audit.at_most("max-stations", "", "the number of stations", count, data.max_stations);

    let shares = assignment::audit(&mut audit, &plan.assignments, &data.sources, &stations, data.whole);
    let mut load = vec![0.0; stations.len()];
    for &(source, station, share) in &shares {
        let (from, to, tonnes) = (&data.sources[source], &stations[station], share * data.waste[source]);
        if !open[station] {
            audit.fail(
                "closed-station",
                &to.id,
                format!("it serves {}, but is not among the plan's stations", from.id),
            );
        }
        let unit = if data.anywhere.is_some() {
            by_rate(from, to, data.collection_rate)
        } else {
            data.collection.at(source, station)
        };
        collection += data.days * tonnes * audit.linked(&from.id, &to.id, unit);
        processing += data.days * tonnes * terms(station).processing_cost;
        load[station] += tonnes;
    }

    let (mut sent, mut dumped, mut hauls) = (vec![0.0; stations.len()], vec![0.0; data.landfills.len()], Vec::new());
    for row in &plan.hauls {
        let (station, landfill) =
            (stations.audit(&mut audit, &row.station), data.landfills.audit(&mut audit, &row.landfill));
        let tonnes = audit.amount(&row.station, "the tonnage hauled", row.tonnes);
        let Some((station, landfill)) = station.zip(landfill).filter(|_| tonnes != 0.0) else { continue };
        let unit = if data.anywhere.is_some() {
            by_rate(&stations[station], &data.landfills[landfill], data.haul_rate)
        } else {
            data.haul.at(station, landfill)
        };
        haul += data.days * tonnes * audit.linked(&row.station, &row.landfill, unit);
        sent[station] += tonnes;
        dumped[landfill] += tonnes;
        hauls.push((station, landfill, tonnes));
    }
    for (station, node) in stations.iter().enumerate() {
        audit.at_most("station-capacity", &node.id, "the load", load[station], terms(station).capacity);
        if !data.landfills.is_empty() {
            audit.equal("balance", &node.id, "the tonnage hauled", sent[station], load[station]);
        }
    }
    for (landfill, node) in data.landfills.iter().enumerate() {
        audit.at_most("landfill-capacity", &node.id, "the load", dumped[landfill], data.landfill_capacity[landfill]);
    }
    let cost = [("fixed", fixed), ("processing", processing), ("collection", collection), ("haul", haul)];
    Examined {
        audit: audit.with_objectives([fixed + processing + collection + haul]),
        stations,
        open,
        shares,
        hauls,
        load,
        dumped,
        cost,
    }
}
