//! The rules and the objectives of a plan.

use super::data::{Rule, Sizing};
use super::plan::Plan;
use crate::models::contract::Audit;
use crate::models::shared::assignment;

/// All that follows from a plan.
pub struct Examined {
    pub audit: Audit,
    /// Source, station and share.
    pub shares: Vec<(usize, usize, f64)>,
    /// Station, site and tonnes.
    pub hauls: Vec<(usize, usize, f64)>,
    pub tanks: Vec<f64>,
    pub load: Vec<f64>,
    pub dumped: Vec<f64>,
    pub cost: [(&'static str, f64); 4],
}

pub fn examine(data: &Sizing, plan: &Plan) -> Examined {
    let mut audit = Audit::default();
    let [mut building, mut operation, mut collection, mut haul] = [0.0; 4];
    let [mut tanks, mut sent, mut load] = [(); 3].map(|()| vec![0.0; data.stations.len()]);
    let (mut dumped, mut hauls) = (vec![0.0; data.sites.len()], Vec::new());

    for row in &plan.hauls {
        let (station, site) = (data.stations.audit(&mut audit, &row.station), data.sites.audit(&mut audit, &row.site));
        let (count, tonnes) = (
            audit.count(&row.station, "the number of tanks", row.tanks),
            audit.amount(&row.station, "the tonnage hauled", row.tonnes),
        );
        let what = format!("the tonnage in the tanks to {}", row.site);
        audit.at_most("tank-capacity", &row.station, &what, tonnes, data.tank * count);
        audit.at_least("min-load", &row.station, &what, tonnes, data.min_load * data.tank * count);
        let Some((station, site)) = station.zip(site).filter(|_| count != 0.0 || tonnes != 0.0) else { continue };
        building += data.tank * count * data.build_cost[station];
        haul += data.days
            * data.haul_cost
            * data.tank
            * count
            * audit.linked(&row.station, &row.site, data.haul_km.at(station, site));
        tanks[station] += count;
        sent[station] += tonnes;
        dumped[site] += tonnes;
        hauls.push((station, site, tonnes));
    }

    let open: Vec<usize> = data.stations.positions().filter(|&station| tanks[station] > 0.0).collect();
    let shares =
        assignment::audit(&mut audit, &plan.assignments, &data.sources, &data.stations, data.rule != Rule::Split);
    for &(source, station, share) in &shares {
        let (from, to, tonnes) = (data.sources.id(source), data.stations.id(station), share * data.waste[source]);
        if tanks[station] <= 0.0 {
            audit.fail("closed-station", to, format!("it serves {from}, but has no tank"));
        }
        let km = audit.linked(from, to, data.collection_km.at(source, station));
        if data.rule == Rule::Nearest {
            let nearest = open.iter().map(|&other| data.collection_km.at(source, other)).fold(f64::INFINITY, f64::min);
            audit.at_most("nearest", from, "the distance to its station", km, nearest);
        }
        operation += data.days * tonnes * data.operating_cost[station];
        collection += data.days * tonnes * data.collection_cost * km;
        load[station] += tonnes;
    }

    for (station, node) in data.stations.iter().enumerate() {
        audit.equal("balance", &node.id, "the tonnage hauled", sent[station], load[station]);
        audit.at_most(
            "station-capacity",
            &node.id,
            "the capacity of its tanks",
            data.tank * tanks[station],
            data.capacity[station],
        );
    }
    for (site, node) in data.sites.iter().enumerate() {
        audit.at_most("site-capacity", &node.id, "the load", dumped[site], data.site_capacity[site]);
    }
    let total = building + operation + collection + haul;
    audit.at_most("budget", "", "the cost", total, data.budget);
    let nuisance = data
        .nuisance
        .as_ref()
        .map(|per_tonne| per_tonne.iter().zip(&load).map(|(per_tonne, load)| per_tonne * load).sum());
    let cost = [("building", building), ("operation", operation), ("collection", collection), ("haul", haul)];
    Examined {
        audit: audit.with_objectives([total].into_iter().chain(nuisance)),
        shares,
        hauls,
        tanks,
        load,
        dumped,
        cost,
    }
}
