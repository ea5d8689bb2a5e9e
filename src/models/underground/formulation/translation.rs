//! Between the solutions of either formulation and plans.

use good_lp::Variable;
use wasteopt_base::Id;
use wasteopt_solver::program::Values;

use super::common::Layout;
use crate::models::shared::arcs;
use crate::models::shared::assignment::Share;
use crate::models::shared::translation::{Stated, Translation, stated_flags};
use crate::models::underground::plan::Plan;

impl Translation for Layout<'_> {
    type Plan = Plan;

    fn facilities(&self) -> Vec<(Id, Variable)> {
        let ids = self.data.hubs.ids().chain(self.data.stations.ids());
        ids.zip(self.hubs.iter().chain(&self.stations).copied()).collect()
    }

    fn decode(&self, values: &Values) -> Plan {
        let data = self.data;
        let mut feeders = Vec::new();
        let mut loads = vec![0.0; self.hubs.len()];
        for Share { source, station: hub, .. } in self.feeders.decode(values, |_| true) {
            feeders.push((source, hub));
            loads[hub] += data.inflow[source];
        }
        let mut trunks = Vec::new();
        for (hub, pipes) in self.trunks.iter().enumerate() {
            let Some(&(station, _)) = pipes.iter().find(|&&(_, pipe)| values.is_set(pipe)) else { continue };
            let mut devices = values.of(self.devices[hub]);
            if self.spares_devices {
                devices = devices.min(data.devices_for(loads[hub]));
            }
            trunks.push((hub, station, devices));
        }
        data.plan(feeders, trunks)
    }

    /// With any hub, those that the plan does not list are closed.
    fn encode(&self, plan: &Plan) -> Option<Stated> {
        let data = self.data;
        let mut stated = Stated::new();
        for row in &plan.assignments {
            let source = data.sources.find(&row.source)?;
            let hub = data.hubs.find(&row.hub)?;
            stated.push((arcs::ending_at(&self.feeders.arcs[source], hub)?, 1.0));
        }
        if !plan.hubs.is_empty() {
            stated.extend(stated_flags(&self.hubs, data.hubs.flags(plan.hubs.iter().map(|hub| &hub.id))));
        }
        for row in &plan.hubs {
            let hub = data.hubs.find(&row.id)?;
            if !row.devices.is_nan() {
                stated.push((self.devices[hub], row.devices));
            }
            if !row.station.is_empty() {
                let station = data.stations.find(&row.station)?;
                stated.push((arcs::ending_at(&self.trunks[hub], station)?, 1.0));
            }
        }
        Some(stated)
    }
}
