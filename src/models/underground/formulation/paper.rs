//! The MILP of Liu et al. (2023), Section 4.2, in the paper's symbols: a flow for each type of waste, on every pair.
//!
//! Its UCPs i are sources, its CCPs j hubs and its UTSs m stations. Each type u has one plant, so the index n is
//! left out. The "large number" T is all that enters the network. Eq. 6, the capacity of the lanes, has no row: by
//! Eq. 15 it depends on the data alone, and `explain.rs` reports a source that breaks it.

use std::rc::Rc;

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::{Id, Result};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;
use wasteopt_solver::run::Task;

use super::common::Layout;
use crate::models::shared::translation::encoding;
use crate::models::underground::data::Underground;
use crate::models::underground::plan::Plan;

/// Roughly the variables, rows and coefficients for each possible pipe, and for each type of waste in it.
const SIZE_PER_PIPE: usize = 6;
const SIZE_PER_FLOW: usize = 7;

pub fn formulate<'a>(data: &'a Underground, task: &Task) -> Result<Encoding<'a, Plan>> {
    let pipes = data.feeder_km.values().len() + data.trunk_km.values().len();
    let mut builder = Builder::new((SIZE_PER_PIPE + SIZE_PER_FLOW * data.types.len()) * pipes)?;
    let b = &mut builder;
    let layout = layout(data, b, task); // Eq. 18
    let flows = Flows::new(&layout, b); // Eq. 18

    let cost = flows.construction_cost() + flows.equipment_cost() + flows.transport_cost(); // Eq. 4
    flows.device_capacities(b); // Eq. 5
    flows.radii(b); // Eq. 7
    flows.station_capacities(b); // Eq. 8
    flows.trunk_capacities(b); // Eq. 9
    flows.hub_balances(b); // Eq. 10
    flows.station_balances(b); // Eq. 11
    flows.only_where_allocated(b); // Eq. 12
    layout.one_feeder_each(b); // Eq. 13
    for j in data.hubs.positions() {
        layout.one_trunk(b, j); // Eq. 13
        layout.max_devices(b, j); // Eqs. 14 and 17
    }
    flows.feeder_flows(b); // Eq. 15
    layout.facility_counts(b); // Eq. 16

    // In none of the paper's equations.
    for j in data.hubs.positions() {
        layout.trunk_only_to_open(b, j);
    }
    layout.open_stations_have_trunks(b);
    flows.open_stations_have_outlets(b);
    tiny_sources_only_to_open(&layout, b);

    Ok(encoding(builder, [cost], &Rc::new(layout)))
}

/// A pipe for every pair that has a link, however long: Eq. 7 rules out the rest.
fn layout<'a>(data: &'a Underground, builder: &mut Builder, task: &Task) -> Layout<'a> {
    let linked = |i: usize| data.hubs.positions().filter(|&j| data.feeder_km.at(i, j).is_finite()).collect();
    let feeders: Vec<Vec<usize>> = data.sources.positions().map(linked).collect();
    let has_trunk = |j: usize, m: usize| data.trunk_km.at(j, m).is_finite() && data.reaches_plants(m);
    Layout::new(data, builder, &feeders, has_trunk, data.useful_devices(data.total_inflow(), task))
}

/// Eqs. 5 and 14 keep tonnes from a closed hub, but not a source that has next to none.
fn tiny_sources_only_to_open(layout: &Layout, builder: &mut Builder) {
    layout.feeders.tiny_sources_only_to_open(builder, |j| Some(layout.hubs[j]));
}

/// From source i to hub j.
struct Feeder {
    i: usize,
    j: usize,
    z: Variable,
    /// Q(i,j,u): the tonnes of each type.
    q: Vec<Variable>,
}

/// From hub j to station m.
struct Trunk {
    j: usize,
    m: usize,
    s: Variable,
    /// P(j,m,u): the tonnes of each type.
    p: Vec<Variable>,
}

/// From station m to the plant of type u.
struct Outlet {
    m: usize,
    u: usize,
    /// R(m,u): the tonnes.
    r: Variable,
    /// W(m,u): 1 if the station is allocated to that plant.
    w: Variable,
}

struct Flows<'a> {
    data: &'a Underground,
    layout: &'a Layout<'a>,
    feeders: Vec<Feeder>,
    trunks: Vec<Trunk>,
    outlets: Vec<Outlet>,
    /// Σi Q(i,j,u), by hub and type.
    into_hub: Vec<Vec<Expression>>,
    /// Σm P(j,m,u), by hub and type.
    out_of_hub: Vec<Vec<Expression>>,
    /// Σj P(j,m,u), by station and type.
    into_station: Vec<Vec<Expression>>,
    t: f64,
}

impl<'a> Flows<'a> {
    /// Eq. 18, for Q, P, R and W.
    fn new(layout: &'a Layout<'a>, builder: &mut Builder) -> Self {
        let data = layout.data;
        let by_type = vec![Expression::default(); data.types.len()];
        let mut flows = Self {
            data,
            layout,
            feeders: Vec::new(),
            trunks: Vec::new(),
            outlets: Vec::new(),
            into_hub: vec![by_type.clone(); data.hubs.len()],
            out_of_hub: vec![by_type.clone(); data.hubs.len()],
            into_station: vec![by_type; data.stations.len()],
            t: data.total_inflow(),
        };
        for (i, j, z) in layout.feeders.each() {
            flows.add_feeder(builder, i, j, z);
        }
        for (j, pipes) in layout.trunks.iter().enumerate() {
            for &(m, s) in pipes {
                flows.add_trunk(builder, j, m, s);
            }
        }
        for m in data.stations_that_reach_plants() {
            flows.add_outlets(builder, m);
        }
        flows
    }

    fn add_feeder(&mut self, builder: &mut Builder, i: usize, j: usize, z: Variable) {
        let data = self.data;
        let mut q = Vec::new();
        for (u, kind) in data.types.iter().enumerate() {
            let ids = [data.sources.id(i), data.hubs.id(j), &kind.id];
            q.push(builder.continuous("Q", &ids, data.waste[i] * kind.share));
            self.into_hub[j][u] += q[u];
        }
        self.feeders.push(Feeder { i, j, z, q });
    }

    fn add_trunk(&mut self, builder: &mut Builder, j: usize, m: usize, s: Variable) {
        let data = self.data;
        let mut p = Vec::new();
        for (u, kind) in data.types.iter().enumerate() {
            p.push(builder.continuous("P", &[data.hubs.id(j), data.stations.id(m), &kind.id], self.t));
            self.out_of_hub[j][u] += p[u];
            self.into_station[m][u] += p[u];
        }
        self.trunks.push(Trunk { j, m, s, p });
    }

    fn add_outlets(&mut self, builder: &mut Builder, m: usize) {
        for u in 0..self.data.types.len() {
            let ids = self.outlet_ids(m, u);
            let r = builder.continuous("R", &ids, self.t);
            let w = builder.binary("W", &ids);
            self.outlets.push(Outlet { m, u, r, w });
        }
    }

    fn outlet_ids(&self, m: usize, u: usize) -> [&'a Id; 2] {
        [self.data.stations.id(m), &self.data.types[u].id]
    }

    /// F₁ of Eq. 4: the hubs, the stations and the three tiers of pipes.
    ///
    /// Repair: capital is divided by the days of its life. The paper divides it by π = 1/3650.
    /// Repair: a type that goes by road builds no outlet pipe.
    /// Departure: a hub's h₂ is charged with its trunk pipe, of which it has exactly one.
    fn construction_cost(&self) -> Expression {
        let data = self.data;
        let mut cost = self.layout.feeders.total(|i, j| data.feeder_charge(i, j));
        for &Trunk { j, m, s, .. } in &self.trunks {
            cost.add_mul(data.trunk_charge(j, m), s);
        }
        for m in data.stations_that_reach_plants() {
            cost.add_mul(data.station_cost / data.lifetime, self.layout.stations[m]);
        }
        for &Outlet { m, u, w, .. } in self.outlets.iter().filter(|outlet| data.types[outlet.u].piped) {
            cost.add_mul(data.outlet_pipe_cost * data.outlet_km.at(m, u) / data.lifetime, w);
        }
        cost
    }

    /// F₂ of Eq. 4: the devices, with the same repair of π.
    fn equipment_cost(&self) -> Expression {
        self.layout.devices.iter().map(|&eta| self.data.device_charge() * eta).sum()
    }

    /// F₃ of Eq. 4: the transport in the trunk pipes and to the plants, and the handling at the hubs.
    ///
    /// Repair: every type pays its haul to the plant. The paper leaves out hazardous waste.
    fn transport_cost(&self) -> Expression {
        let data = self.data;
        let mut cost = Expression::default();
        for Trunk { j, m, p, .. } in &self.trunks {
            cost.add_mul(data.trunk_cost * data.trunk_km.at(*j, *m), p.iter().sum::<Expression>());
        }
        for &Outlet { m, u, r, .. } in &self.outlets {
            let kind = &data.types[u];
            cost.add_mul(kind.haul_cost * data.outlet_km.at(m, kind.position), r);
        }
        for &q in self.feeders.iter().flat_map(|feeder| &feeder.q) {
            cost.add_mul(data.handling_cost, q);
        }
        cost
    }

    /// Eq. 5: Σi Σu Q(i,j,u) ≤ η(j) · cap. A device without a limit holds T.
    fn device_capacities(&self, builder: &mut Builder) {
        let cap = self.data.device_capacity.min(self.t);
        for (j, hub) in self.data.hubs.iter().enumerate() {
            let load: Expression = self.into_hub[j].iter().sum();
            builder.rule("device-capacity", &[&hub.id], constraint!(load <= cap * self.layout.devices[j]));
        }
    }

    /// Eq. 7: d(i,j) · Z(i,j) ≤ r₁ and d(j,m) · S(j,m) ≤ r₂.
    fn radii(&self, builder: &mut Builder) {
        let data = self.data;
        for &Feeder { i, j, z, .. } in &self.feeders {
            let ids = [data.sources.id(i), data.hubs.id(j)];
            builder.rule("hub-radius", &ids, constraint!(data.feeder_km.at(i, j) * z <= data.hub_radius));
        }
        for &Trunk { j, m, s, .. } in &self.trunks {
            let ids = [data.hubs.id(j), data.stations.id(m)];
            builder.rule("station-radius", &ids, constraint!(data.trunk_km.at(j, m) * s <= data.station_radius));
        }
    }

    /// Eq. 8: Σj Σu P(j,m,u) ≤ cap(m).
    fn station_capacities(&self, builder: &mut Builder) {
        let data = self.data;
        for m in data.stations_that_reach_plants() {
            let load: Expression = self.into_station[m].iter().sum();
            builder.rule("station-capacity", &[data.stations.id(m)], constraint!(load <= data.station_capacity));
        }
    }

    /// Eq. 9: Σu P(j,m,u) ≤ cap₂.
    fn trunk_capacities(&self, builder: &mut Builder) {
        let data = self.data;
        for trunk in &self.trunks {
            let ids = [data.hubs.id(trunk.j), data.stations.id(trunk.m)];
            let load: Expression = trunk.p.iter().sum();
            builder.rule("trunk-capacity", &ids, constraint!(load <= data.trunk_capacity));
        }
    }

    /// Eq. 10: Σi Q(i,j,u) = Σm P(j,m,u).
    fn hub_balances(&self, builder: &mut Builder) {
        for (j, hub) in self.data.hubs.iter().enumerate() {
            for (u, kind) in self.data.types.iter().enumerate() {
                let row = constraint!(self.into_hub[j][u].clone() == self.out_of_hub[j][u].clone());
                builder.rule("hub-balance", &[&hub.id, &kind.id], row);
            }
        }
    }

    /// Eq. 11: Σj P(j,m,u) = R(m,u).
    fn station_balances(&self, builder: &mut Builder) {
        for &Outlet { m, u, r, .. } in &self.outlets {
            builder.rule("station-balance", &self.outlet_ids(m, u), constraint!(self.into_station[m][u].clone() == r));
        }
    }

    /// Eq. 12: P(j,m,u) ≤ T · S(j,m) and R(m,u) ≤ T · W(m,u).
    ///
    /// Departure: its first line, Q(i,j,u) ≤ T · Z(i,j), has no row, as Eq. 15 implies it.
    fn only_where_allocated(&self, builder: &mut Builder) {
        let data = self.data;
        for trunk in &self.trunks {
            for (kind, &p) in data.types.iter().zip(&trunk.p) {
                let ids = [data.hubs.id(trunk.j), data.stations.id(trunk.m), &kind.id];
                builder.rule("trunk-flow", &ids, constraint!(p <= self.t * trunk.s));
            }
        }
        for &Outlet { m, u, r, w } in &self.outlets {
            builder.rule("outlet-flow", &self.outlet_ids(m, u), constraint!(r <= self.t * w));
        }
    }

    /// Eq. 15: Q(i,j,u) = q(i) · β(u) · Z(i,j).
    fn feeder_flows(&self, builder: &mut Builder) {
        let data = self.data;
        for feeder in &self.feeders {
            for (kind, &q) in data.types.iter().zip(&feeder.q) {
                let ids = [data.sources.id(feeder.i), data.hubs.id(feeder.j), &kind.id];
                builder.rule("feeder-flow", &ids, constraint!(q == data.waste[feeder.i] * kind.share * feeder.z));
            }
        }
    }

    /// Not in the paper: W(m,u) = y(m). An open station has the outlet for every type, even one that carries nothing.
    fn open_stations_have_outlets(&self, builder: &mut Builder) {
        for &Outlet { m, u, w, .. } in &self.outlets {
            builder.rule("outlet", &self.outlet_ids(m, u), constraint!(w == self.layout.stations[m]));
        }
    }
}
