//! The rules and the objectives of a plan. Shares no code with the formulations.

use super::data::{Rule, Sizing};
use super::plan::{Haul, Plan};
use crate::models::contract::Audit;
use crate::models::shared::assignment::{self, Share};

/// All that follows from a plan.
pub struct Examined {
    pub audit: Audit,
    pub shares: Vec<Share>,
    pub hauls: Vec<Hauled>,
    /// By station.
    pub tanks: Vec<f64>,
    pub load: Vec<f64>,
    sent: Vec<f64>,
    /// By site.
    pub dumped: Vec<f64>,
    pub cost: Cost,
}

/// A haul by positions.
pub struct Hauled {
    pub station: usize,
    pub site: usize,
    pub tonnes: f64,
}

/// Over all years.
#[derive(Default)]
pub struct Cost {
    building: f64,
    operation: f64,
    collection: f64,
    haul: f64,
}

impl Cost {
    pub fn parts(&self) -> [(&'static str, f64); 4] {
        let Self { building, operation, collection, haul } = *self;
        [("building", building), ("operation", operation), ("collection", collection), ("haul", haul)]
    }

    fn total(&self) -> f64 {
        self.building + self.operation + self.collection + self.haul
    }
}

pub fn examine(data: &Sizing, plan: &Plan) -> Examined {
    let mut seen = Examined {
        audit: Audit::default(),
        shares: Vec::new(),
        hauls: Vec::new(),
        tanks: vec![0.0; data.stations.len()],
        load: vec![0.0; data.stations.len()],
        sent: vec![0.0; data.stations.len()],
        dumped: vec![0.0; data.sites.len()],
        cost: Cost::default(),
    };
    for row in &plan.hauls {
        seen.add_haul(data, row);
    }
    seen.add_assignments(data, plan);
    seen.check_loads(data);
    let cost = seen.cost.total();
    seen.audit.at_most("budget", "", "the cost", cost, data.budget);
    let nuisance = seen.nuisance(data);
    seen.audit = seen.audit.with_objectives(std::iter::once(cost).chain(nuisance));
    seen
}

impl Examined {
    fn add_haul(&mut self, data: &Sizing, row: &Haul) {
        let audit = &mut self.audit;
        let station = data.stations.audit(audit, &row.station);
        let site = data.sites.audit(audit, &row.site);
        let count = audit.count(&row.station, "the number of tanks", row.tanks);
        let tonnes = audit.amount(&row.station, "the tonnage hauled", row.tonnes);
        let what = format!("the tonnage in the tanks to {}", row.site);
        audit.at_most("tank-capacity", &row.station, &what, tonnes, data.tank * count);
        audit.at_least("min-load", &row.station, &what, tonnes, data.min_load * data.tank * count);
        let (Some(station), Some(site)) = (station, site) else { return };
        if count == 0.0 && tonnes == 0.0 {
            return;
        }
        let km = audit.linked(&row.station, &row.site, data.haul_km.at(station, site));
        self.cost.building += data.tank * count * data.build_cost[station];
        self.cost.haul += data.days * data.haul_cost * data.tank * count * km;
        self.tanks[station] += count;
        self.sent[station] += tonnes;
        self.dumped[site] += tonnes;
        self.hauls.push(Hauled { station, site, tonnes });
    }

    /// After the hauls, as their tanks say which stations are open.
    fn add_assignments(&mut self, data: &Sizing, plan: &Plan) {
        let audit = &mut self.audit;
        let open: Vec<usize> = data.stations.positions().filter(|&station| self.tanks[station] > 0.0).collect();
        self.shares =
            assignment::audit(audit, &plan.assignments, &data.sources, &data.stations, data.rule != Rule::Split);
        for &Share { source, station, share } in &self.shares {
            let (from, to) = (data.sources.id(source), data.stations.id(station));
            if self.tanks[station] <= 0.0 {
                audit.fail("closed-station", to, format!("it serves {from}, but has no tank"));
            }
            data.reach.audit(audit, (source, station), from, to);
            let km =
                data.km_beyond_reach.as_ref().or(data.reach.km()).unwrap_or(&data.collection_km).at(source, station);
            let km = audit.linked(from, to, km);
            if data.rule == Rule::Nearest {
                let to_open = open.iter().map(|&other| data.collection_km.at(source, other));
                let nearest = to_open.fold(f64::INFINITY, f64::min);
                audit.at_most("nearest", from, "the distance to its station", km, nearest);
            }
            let tonnes = share * data.waste[source];
            self.cost.operation += data.days * tonnes * data.operating_cost[station];
            self.cost.collection += data.days * tonnes * data.collection_cost * km;
            self.load[station] += tonnes;
        }
    }

    fn check_loads(&mut self, data: &Sizing) {
        let audit = &mut self.audit;
        for (station, node) in data.stations.iter().enumerate() {
            audit.equal("balance", &node.id, "the tonnage hauled", self.sent[station], self.load[station]);
            let built = data.tank * self.tanks[station];
            audit.at_most("station-capacity", &node.id, "the capacity of its tanks", built, data.capacity[station]);
        }
        for (site, node) in data.sites.iter().enumerate() {
            audit.at_most("site-capacity", &node.id, "the load", self.dumped[site], data.site_capacity[site]);
        }
    }

    fn nuisance(&self, data: &Sizing) -> Option<f64> {
        let per_tonne = data.nuisance.as_ref()?;
        Some(per_tonne.iter().zip(&self.load).map(|(per_tonne, load)| per_tonne * load).sum())
    }
}
