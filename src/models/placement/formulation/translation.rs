//! Between the solutions of either formulation and plans.

use good_lp::Variable;
use wasteopt_base::Id;
use wasteopt_solver::program::Values;

use super::common::Hauls;
use super::paper::Pair;
use super::{paper, tight};
use crate::models::placement::data::Placement;
use crate::models::placement::plan::{Direct, Haul, Plan, Station};
use crate::models::shared::arcs;
use crate::models::shared::assignment::{self, Share};
use crate::models::shared::translation::{Stated, Translation, stated_flags};

impl Translation for tight::Variables<'_> {
    type Plan = Plan;

    fn facilities(&self) -> Vec<(Id, Variable)> {
        self.data.stations.ids().zip(self.open.iter().copied()).collect()
    }

    fn decode(&self, values: &Values) -> Plan {
        let shares = self.shares.decode(values, |station| values.is_set(self.open[station]));
        plan(self.data, values, &self.open, &shares, &self.hauls)
    }

    fn encode(&self, plan: &Plan) -> Option<Stated> {
        let data = self.data;
        let mut stated = stations_and_hauls(data, plan, &self.open, &self.hauls)?;
        stated.extend(self.shares.encode(&stated_shares(data, plan)?)?);
        Some(stated)
    }
}

impl Translation for paper::Variables<'_> {
    type Plan = Plan;

    fn facilities(&self) -> Vec<(Id, Variable)> {
        self.data.stations.ids().zip(self.z.iter().copied()).collect()
    }

    fn decode(&self, values: &Values) -> Plan {
        let shares: Vec<Share> = self.pairs.iter().flat_map(|pairs| shares_of(self.data, pairs, values)).collect();
        plan(self.data, values, &self.z, &shares, &self.t)
    }

    fn encode(&self, plan: &Plan) -> Option<Stated> {
        let data = self.data;
        let mut stated = stations_and_hauls(data, plan, &self.z, &self.t)?;
        for Share { source, station, .. } in stated_shares(data, plan)? {
            let pair = self.pairs[source].iter().find(|pair| pair.j == station)?;
            stated.push((pair.u, 1.0));
        }
        Some(stated)
    }
}

/// The shares of one source, from its pairs in the paper's formulation.
fn shares_of(data: &Placement, pairs: &[Pair], values: &Values) -> Vec<Share> {
    let share = |pair: &Pair, share: f64| Share { source: pair.i, station: pair.j, share };
    let serving = pairs.iter().filter(|pair| values.is_set(pair.u));
    let tonnes: f64 = serving.clone().map(|pair| values.of(pair.theta)).sum();
    if tonnes > 0.0 && !data.whole {
        let used = serving.filter(|pair| values.is_set(pair.theta));
        used.map(|pair| share(pair, values.of(pair.theta) / tonnes)).collect()
    } else {
        serving.take(1).map(|pair| share(pair, 1.0)).collect()
    }
}

fn plan(data: &Placement, values: &Values, open: &[Variable], shares: &[Share], hauls: &Hauls) -> Plan {
    let loads = assignment::loads(shares, &data.waste, &data.sites);
    let (shares, direct): (Vec<Share>, Vec<Share>) =
        shares.iter().partition(|share| data.behind(share.station).is_none());
    let mut plan = Plan { assignments: assignment::rows(&shares, &data.sources, &data.stations), ..Plan::default() };
    for Share { source, station: gate, share } in direct {
        let landfill = data.landfills.name(gate - data.stations.len());
        plan.direct.push(Direct { source: data.sources.name(source), landfill, share });
    }
    for station in data.stations.positions().filter(|&station| values.is_set(open[station])) {
        plan.stations.push(Station::named(data.stations.name(station)));
        let hauls = &hauls.by_station[station];
        // The solver's tonnes only give the proportions, so that the balance is exact.
        let sent: f64 = arcs::variables(hauls).map(|tonnes| values.of(tonnes)).sum();
        for &(landfill, tonnes) in hauls {
            if values.is_set(tonnes) && loads[station] > 0.0 {
                plan.hauls.push(Haul {
                    station: data.stations.name(station),
                    landfill: data.landfills.name(landfill),
                    tonnes: values.of(tonnes) / sent * loads[station],
                });
            }
        }
    }
    plan
}

/// A plan's shares by sites; `None` if an id is unknown, or if it has direct haul that the instance does not allow.
fn stated_shares(data: &Placement, plan: &Plan) -> Option<Vec<Share>> {
    let mut shares = assignment::positions(&plan.assignments, &data.sources, &data.stations)?;
    for row in plan.direct.iter().filter(|row| row.share != 0.0) {
        let gate = data.gates().nth(data.landfills.find(&row.landfill)?)?;
        shares.push(Share { source: data.sources.find(&row.source)?, station: gate, share: row.share });
    }
    Some(shares)
}

/// What a plan says of the stations and hauls. With any station, those that it does not list are closed.
fn stations_and_hauls(data: &Placement, plan: &Plan, open: &[Variable], hauls: &Hauls) -> Option<Stated> {
    let mut stated = if plan.stations.is_empty() { Stated::new() } else { stated_flags(open, data.open_in(plan)) };
    for haul in plan.hauls.iter().filter(|haul| haul.tonnes > 0.0) {
        let station = data.stations.find(&haul.station)?;
        let landfill = data.landfills.find(&haul.landfill)?;
        stated.push((arcs::ending_at(&hauls.by_station[station], landfill)?, haul.tonnes));
    }
    Some(stated)
}
