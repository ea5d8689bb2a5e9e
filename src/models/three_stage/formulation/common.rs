//! What both formulations have: the variables, Eqs. 1–3, 5–11 and 19–24, and the way to a plan.

use std::rc::Rc;

use good_lp::{Expression, Variable, constraint};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Values};

use crate::models::shared::flag;
use crate::models::three_stage::data::{FACILITY_LEVELS, LANDFILLS, STATIONS, ThreeStage};
use crate::models::three_stage::plan::{Flow, Plan};

pub struct Flows<'a> {
    pub data: &'a ThreeStage,
    /// By node; `None` for a source.
    pub open: Vec<Option<Variable>>,
    /// By link.
    pub flows: Vec<Variable>,
    /// By node: the most that can enter.
    pub room: Vec<f64>,
    /// By link: the most that it can carry.
    pub most: Vec<f64>,
    loads: Vec<Expression>,
}

/// The most that can enter each node and pass each link. With `capped` false, capacities are not used.
fn ceilings(data: &ThreeStage, capped: bool) -> (Vec<f64>, Vec<f64>) {
    let capacity = |node: usize| if capped { data.facilities[node].capacity } else { f64::INFINITY };
    let (mut room, mut reaching) = (vec![0.0; data.nodes.len()], data.waste.iter().sum::<f64>());
    for level in FACILITY_LEVELS {
        data.level(level).for_each(|node| room[node] = capacity(node).min(reaching));
        reaching *= data.level(level).map(|node| data.facilities[node].output_rate).fold(1.0, f64::max);
    }
    let leaving = |node: usize| data.waste.get(node).copied().unwrap_or(room[node] * data.facilities[node].output_rate);
    let most = data.links.iter().map(|link| leaving(link.from).min(room[link.to])).collect();
    (room, most)
}

impl<'a> Flows<'a> {
    pub fn new(data: &'a ThreeStage, builder: &mut Builder, capped: bool) -> Self {
        let ((room, most), id) = (ceilings(data, capped), |node: usize| data.nodes.id(node));
        let open = data
            .nodes
            .positions()
            .map(|node| data.facility_nodes().contains(&node).then(|| builder.binary("open", &[id(node)])))
            .collect();
        let flows: Vec<Variable> = data
            .links
            .iter()
            .zip(&most)
            .map(|(link, &most)| builder.continuous("flow", &[id(link.from), id(link.to)], most))
            .collect();
        let mut loads = vec![Expression::default(); data.nodes.len()];
        data.links.iter().zip(&flows).for_each(|(link, &flow)| loads[link.to] += flow);
        let this = Self { data, open, flows, room, most, loads };
        this.balance(builder);
        this.bound_loads(builder);
        this.limit_counts(builder);
        this.exclude_modes(builder);
        this
    }

    /// The links that leave a node.
    fn leaving(&self, node: usize) -> std::ops::Range<usize> {
        self.data.links.partition_point(|link| link.from < node)
            ..self.data.links.partition_point(|link| link.from <= node)
    }

    /// Eqs. 5–8.
    fn balance(&self, builder: &mut Builder) {
        for node in 0..self.data.level(LANDFILLS).start {
            let (id, sent) = ([self.data.nodes.id(node)], self.flows[self.leaving(node)].iter().sum::<Expression>());
            match self.data.waste.get(node) {
                Some(&waste) => builder.rule("supply", &id, constraint!(sent == waste)),
                None => builder.rule(
                    "balance",
                    &id,
                    constraint!(sent == self.data.facilities[node].output_rate * self.loads[node].clone()),
                ),
            }
        }
    }

    /// Eqs. 9–11.
    fn bound_loads(&self, builder: &mut Builder) {
        for (node, open) in self.open.iter().enumerate().filter_map(|(node, open)| Some((node, (*open)?))) {
            let (id, facility, load) = ([self.data.nodes.id(node)], self.data.facilities[node], &self.loads[node]);
            builder.rule("capacity", &id, constraint!(load.clone() <= facility.capacity.min(self.room[node]) * open));
            if facility.min_throughput > 0.0 {
                builder.rule("min-throughput", &id, constraint!(load.clone() >= facility.min_throughput * open));
            }
        }
    }

    /// Eqs. 19–21.
    fn limit_counts(&self, builder: &mut Builder) {
        for (level, rule) in FACILITY_LEVELS.zip(["max-stations", "max-plants", "max-landfills"]) {
            builder.rule(
                rule,
                &[],
                constraint!(
                    self.open[self.data.level(level)].iter().flatten().sum::<Expression>() <= self.data.most[level]
                ),
            );
        }
    }

    /// Eq. 24, linearised: all of a source's waste goes to stations, or none.
    fn exclude_modes(&self, builder: &mut Builder) {
        for (source, &waste) in self.data.waste.iter().enumerate().filter(|_| self.data.exclusive_modes) {
            let (id, links) = ([self.data.nodes.id(source)], self.leaving(source));
            let via: Expression = links
                .filter(|&link| self.data.level(STATIONS).contains(&self.data.links[link].to))
                .map(|link| self.flows[link])
                .sum();
            let uses_stations = builder.binary("via-stations", &id);
            builder.rule("exclusive-modes", &id, constraint!(via == waste * uses_stations));
        }
    }

    /// Eqs. 1–3.
    fn objectives(&self) -> [Expression; 3] {
        let [mut cost, mut emissions, mut impact] = [(); 3].map(|()| Expression::default());
        for (link, &flow) in self.data.links.iter().zip(&self.flows) {
            let facility = self.data.facilities[link.to];
            cost.add_mul(link.cost + facility.unit_cost - facility.revenue, flow);
            emissions.add_mul(link.emissions, flow);
            impact.add_mul(facility.impact, flow);
        }
        self.open
            .iter()
            .zip(&self.data.facilities)
            .for_each(|(open, facility)| open.iter().for_each(|&open| cost.add_mul(facility.fixed_cost, open)));
        [cost, emissions, impact]
    }

    /// The solver's flows only give the proportions, so that every balance is exact.
    fn decode(&self, values: &Values) -> Plan {
        let (data, mut plan) = (self.data, Plan::default());
        let is_open = |node: usize| self.open[node].is_some_and(|open| values.is_set(open));
        let mut loads = vec![0.0; data.nodes.len()];
        for node in data.nodes.positions() {
            plan.open.extend(is_open(node).then(|| data.nodes.name(node)));
            let used = || {
                self.leaving(node)
                    .map(|link| (data.links[link].to, values.of(self.flows[link])))
                    .filter(|&(to, amount)| amount > 0.0 && is_open(to))
            };
            let (due, sum) = (
                data.waste.get(node).copied().unwrap_or(data.facilities[node].output_rate * loads[node]),
                used().map(|flow| flow.1).sum::<f64>(),
            );
            for (to, amount) in used().filter(|_| due > 0.0) {
                loads[to] += amount / sum * due;
                plan.flows.push(Flow {
                    from: data.nodes.name(node),
                    to: data.nodes.name(to),
                    amount: amount / sum * due,
                });
            }
        }
        plan
    }

    fn encode(&self, plan: &Plan) -> Option<Vec<(Variable, f64)>> {
        let flags = self
            .open
            .iter()
            .zip(self.data.nodes.flags(&plan.open))
            .filter_map(|(open, is_open)| Some(((*open)?, flag(is_open))));
        let flow = |flow: &Flow| {
            Some((
                self.flows[self.data.link(self.data.nodes.find(&flow.from)?, self.data.nodes.find(&flow.to)?)?],
                flow.amount,
            ))
        };
        flags
            .filter(|_| !plan.open.is_empty())
            .map(Some)
            .chain(plan.flows.iter().filter(|flow| flow.amount > 0.0).map(flow))
            .collect()
    }

    pub fn into_encoding(self, builder: Builder) -> Encoding<'a, Plan> {
        let facilities: Vec<_> =
            self.data.nodes.ids().zip(&self.open).filter_map(|(id, open)| Some((id, (*open)?))).collect();
        let (objectives, this) = (self.data.among_objectives(self.objectives()), Rc::new(self));
        let decoder = this.clone();
        Encoding::new(builder, objectives, move |values| decoder.decode(values))
            .with_facilities(facilities)
            .with_encoder(move |plan| this.encode(plan))
    }
}
