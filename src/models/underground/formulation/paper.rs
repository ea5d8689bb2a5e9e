//! Liu et al.'s Eqs. 4–18: a flow for each type of waste, on every pair. Eqs. 13, 14, 16 and 17 are in [`Decisions`].

use good_lp::{Expression, constraint};
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;
use wasteopt_solver::run::Task;

use super::tight::Decisions;
use crate::models::underground::data::Underground;
use crate::models::underground::plan::Plan;

/// By facility, then by type.
type Flows = Vec<Vec<Expression>>;

/// Eqs. 7, 12 and 15 for the feeder pipes; Eq. 6 depends on the data alone. Returns what reaches each hub.
fn feed(decisions: &Decisions, builder: &mut Builder, cost: &mut Expression) -> Flows {
    let data = decisions.data;
    let mut arriving = vec![vec![Expression::default(); data.types.len()]; data.hubs.len()];
    for (i, arcs) in decisions.feeders.arcs.iter().enumerate() {
        for &(j, z) in arcs {
            let (source, hub) = (data.sources.id(i), data.hubs.id(j));
            builder.rule("hub-radius", &[source, hub], constraint!(data.feeder_km.at(i, j) * z <= data.hub_radius));
            *cost += data.feeder_charge(i, j) * z;
            for (u, kind) in data.types.iter().enumerate() {
                let q = builder.continuous("Q", &[source, hub, &kind.id], data.waste[i] * kind.share);
                builder.rule("feeder-flow", &[source, hub, &kind.id], constraint!(q == data.waste[i] * kind.share * z));
                *cost += data.handling_cost * q;
                arriving[j][u] += q;
            }
        }
    }
    arriving
}

/// Eqs. 5, 7, 9, 10 and 12 for the hubs and trunk pipes. Returns what reaches each station.
fn gather(decisions: &Decisions, builder: &mut Builder, cost: &mut Expression, at_hubs: Flows) -> Flows {
    let (data, t) = (decisions.data, decisions.data.total_inflow());
    let mut arriving = vec![vec![Expression::default(); data.types.len()]; data.stations.len()];
    for (j, mut unsent) in at_hubs.into_iter().enumerate() {
        let (hub, eta) = (data.hubs.id(j), decisions.devices[j]);
        builder.rule(
            "device-capacity",
            &[hub],
            constraint!(unsent.iter().sum::<Expression>() <= data.device_capacity.min(t) * eta),
        );
        *cost += data.device_cost / data.lifetime * eta;
        for &(m, s) in &decisions.trunks[j] {
            let (station, km, mut carried) = (data.stations.id(m), data.trunk_km.at(j, m), Expression::default());
            builder.rule("station-radius", &[hub, station], constraint!(km * s <= data.station_radius));
            for (u, kind) in data.types.iter().enumerate() {
                let p = builder.continuous("P", &[hub, station, &kind.id], t);
                builder.rule("trunk-flow", &[hub, station, &kind.id], constraint!(p <= t * s));
                unsent[u] -= p;
                carried += p;
                arriving[m][u] += p;
            }
            *cost += data.trunk_charge(j, m) * s + data.trunk_cost * km * carried.clone();
            builder.rule("trunk-capacity", &[hub, station], constraint!(carried <= data.trunk_capacity));
        }
        data.types
            .iter()
            .zip(unsent)
            .for_each(|(kind, unsent)| builder.rule("hub-balance", &[hub, &kind.id], constraint!(unsent == 0)));
    }
    arriving
}

/// Eqs. 8, 11 and 12 for the stations and outlets. An open station has the outlet for every type.
fn dispatch(decisions: &Decisions, builder: &mut Builder, cost: &mut Expression, at_stations: Flows) {
    let (data, t) = (decisions.data, decisions.data.total_inflow());
    for (m, arriving) in at_stations.into_iter().enumerate().filter(|&(m, _)| data.reaches_plants(m)) {
        let (station, y) = (data.stations.id(m), decisions.stations[m]);
        builder.rule(
            "station-capacity",
            &[station],
            constraint!(arriving.iter().sum::<Expression>() <= data.station_capacity),
        );
        *cost += data.station_cost / data.lifetime * y;
        for (kind, arriving) in data.types.iter().zip(arriving) {
            let (ids, km) = ([station, &kind.id], data.outlet_km.at(m, kind.plant));
            let (r, w) = (builder.continuous("R", &ids, t), builder.binary("W", &ids));
            builder.rule("station-balance", &ids, constraint!(arriving == r));
            builder.rule("outlet-flow", &ids, constraint!(r <= t * w));
            builder.rule("outlet", &ids, constraint!(w == y));
            *cost +=
                kind.haul_cost * km * r + if kind.piped { data.outlet_pipe_cost * km / data.lifetime } else { 0.0 } * w;
        }
    }
}

pub fn formulate<'a>(data: &'a Underground, task: &Task) -> Result<Encoding<'a, Plan>> {
    let mut builder =
        Builder::new((6 + 7 * data.types.len()) * (data.feeder_km.values().len() + data.trunk_km.values().len()))?;
    let arcs: Vec<Vec<usize>> = data
        .sources
        .positions()
        .map(|i| data.hubs.positions().filter(|&j| data.feeder_km.at(i, j).is_finite()).collect())
        .collect();
    let most_devices = data.useful_devices(data.total_inflow(), task);
    let decisions = Decisions::new(
        data,
        &mut builder,
        &arcs,
        |j, m| data.trunk_km.at(j, m).is_finite() && data.reaches_plants(m),
        most_devices,
    );
    let mut cost = Expression::default();
    let at_hubs = feed(&decisions, &mut builder, &mut cost);
    let at_stations = gather(&decisions, &mut builder, &mut cost, at_hubs);
    dispatch(&decisions, &mut builder, &mut cost, at_stations);
    Ok(decisions.into_encoding(builder.without_strengthening(), cost))
}
