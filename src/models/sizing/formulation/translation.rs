//! Between the solutions of either formulation and plans.

use good_lp::Variable;
use wasteopt_base::Id;
use wasteopt_solver::program::Values;

use super::common::Variables;
use crate::models::shared::assignment;
use crate::models::shared::translation::{Stated, Translation};
use crate::models::sizing::plan::{Haul, Plan};

impl Translation for Variables<'_> {
    type Plan = Plan;

    fn facilities(&self) -> Vec<(Id, Variable)> {
        self.data.stations.ids().zip(self.open.iter().copied()).collect()
    }

    fn decode(&self, values: &Values) -> Plan {
        let data = self.data;
        let shares = self.shares.decode(values, |station| values.is_set(self.open[station]));
        let mut hauls = Vec::new();
        for (station, load) in assignment::loads(&shares, &data.waste, &data.stations).into_iter().enumerate() {
            let used = self.tanks_from(station).iter().filter(|tanks| values.is_set(tanks.count));
            // The solver's tonnes only give the proportions, so that the balance is exact.
            let sent: f64 = used.clone().map(|tanks| values.of(tanks.tonnes)).sum();
            hauls.extend(used.map(|tanks| Haul {
                station: data.stations.name(station),
                site: data.sites.name(tanks.site),
                tanks: values.of(tanks.count),
                tonnes: if sent > 0.0 { values.of(tanks.tonnes) / sent * load } else { 0.0 },
            }));
        }
        Plan { assignments: assignment::rows(&shares, &data.sources, &data.stations), hauls }
    }

    fn encode(&self, plan: &Plan) -> Option<Stated> {
        let data = self.data;
        let mut stated = if plan.hauls.is_empty() { Stated::new() } else { stated_tanks(self, &plan.hauls)? };
        stated.extend(self.shares.encode(&assignment::positions(&plan.assignments, &data.sources, &data.stations)?)?);
        Some(stated)
    }
}

/// The tanks and tonnes that these hauls state. The pairs that they do not list have none.
fn stated_tanks(model: &Variables, hauls: &[Haul]) -> Option<Stated> {
    let mut counts = vec![0.0; model.tanks.len()];
    let mut tonnes = vec![0.0; model.tanks.len()];
    for haul in hauls.iter().filter(|haul| haul.tanks != 0.0) {
        let station = model.data.stations.find(&haul.station)?;
        let site = model.data.sites.find(&haul.site)?;
        let pair = model.tanks.iter().position(|tanks| tanks.station == station && tanks.site == site)?;
        counts[pair] += haul.tanks;
        tonnes[pair] += haul.tonnes;
    }
    let mut stated = Stated::new();
    for (pair, tanks) in model.tanks.iter().enumerate() {
        stated.push((tanks.count, counts[pair]));
        stated.push((tanks.tonnes, tonnes[pair]));
    }
    // A number that the plan leaves out is left to the solver.
    stated.retain(|(_, value)| !value.is_nan());
    Some(stated)
}
