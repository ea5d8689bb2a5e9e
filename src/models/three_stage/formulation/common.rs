//! The variables and rows that both formulations have. Equations are those of Yu and Solvang (2017).
//!
//! The paper writes each rule once for stations j, once for plants k and once for landfills l.

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::Id;
use wasteopt_solver::program::Builder;

use super::ceilings::Ceilings;
use crate::models::three_stage::data::{Link, SOURCES, STATIONS, ThreeStage};

/// Roughly the variables, rows and coefficients for each link.
pub const SIZE_PER_LINK: usize = 12;

pub struct Variables<'a> {
    pub data: &'a ThreeStage,
    /// x, for each facility in order: 1 if it is open.
    pub open: Vec<Variable>,
    /// w, by link: the amount carried.
    pub flows: Vec<Variable>,
    /// By source, under `exclusive_modes` only: 1 if its waste goes through stations.
    via_stations: Vec<Variable>,
    /// By node: the sum of what enters. For a landfill that is A(l) of Eq. 8, which therefore needs no row.
    loads: Vec<Expression>,
    pub ceilings: Ceilings,
}

impl<'a> Variables<'a> {
    /// Eq. 22 makes x binary, and Eq. 23 keeps w from being negative.
    pub fn new(data: &'a ThreeStage, builder: &mut Builder, ceilings: Ceilings) -> Self {
        let open = data.facility_nodes().map(|node| builder.binary("open", &[data.nodes.id(node)])).collect();
        let mut flows = Vec::with_capacity(data.links.len());
        let mut loads = vec![Expression::default(); data.nodes.len()];
        for (link, &most) in data.links.iter().zip(&ceilings.carried) {
            let flow = builder.continuous("flow", &link_ids(data, link), most);
            flows.push(flow);
            loads[link.to] += flow;
        }
        let mut via_stations = Vec::new();
        if data.exclusive_modes {
            for source in data.level(SOURCES) {
                via_stations.push(builder.binary("via-stations", &[data.nodes.id(source)]));
            }
        }
        Self { data, open, flows, via_stations, loads, ceilings }
    }

    /// The x of a node that is a facility.
    pub fn open_at(&self, node: usize) -> Variable {
        self.open[node - self.data.first_facility()]
    }

    /// The number of open facilities on a level.
    pub fn open_count(&self, level: usize) -> Expression {
        self.data.level(level).map(|node| self.open_at(node)).sum()
    }

    fn sent(&self, node: usize) -> Expression {
        self.flows[self.data.links_from(node)].iter().sum()
    }

    /// Eq. 1: transport, fixed costs and treatment.
    ///
    /// The treatment needs no factor x, as a closed facility has no load.
    /// Repair: the revenue b(k) is taken off. The paper defines it, but leaves it out.
    pub fn cost(&self) -> Expression {
        let facilities = &self.data.facilities;
        let mut cost =
            self.sum_of_flows(|link| link.cost + facilities[link.to].unit_cost - facilities[link.to].revenue);
        for node in self.data.facility_nodes() {
            cost.add_mul(facilities[node].fixed_cost, self.open_at(node));
        }
        cost
    }

    /// Eq. 2, with a link's `emissions` as E / L.
    pub fn emissions(&self) -> Expression {
        self.sum_of_flows(|link| link.emissions)
    }

    /// Eq. 3. Its sum over the communities is data: each facility's impact per unit that enters.
    pub fn impact(&self) -> Expression {
        self.sum_of_flows(|link| self.data.facilities[link.to].impact)
    }

    fn sum_of_flows(&self, per_unit: impl Fn(&Link) -> f64) -> Expression {
        let mut sum = Expression::default();
        for (link, &flow) in self.data.links.iter().zip(&self.flows) {
            sum.add_mul(per_unit(link), flow);
        }
        sum
    }

    /// Eq. 5: each source ships all its waste G(i).
    pub fn supply(&self, builder: &mut Builder) {
        for (source, &waste) in self.data.waste.iter().enumerate() {
            builder.rule("supply", &[self.data.nodes.id(source)], constraint!(self.sent(source) == waste));
        }
    }

    /// Eq. 6 for the stations, and Eq. 7 for the plants: what leaves is r times what enters.
    pub fn balance(&self, builder: &mut Builder, level: usize) {
        for node in self.data.level(level) {
            let output = self.data.facilities[node].output_rate * self.loads[node].clone();
            builder.rule("balance", &[self.data.nodes.id(node)], constraint!(self.sent(node) == output));
        }
    }

    /// Eq. 9 for the stations, Eq. 10 for the plants and Eq. 11 for the landfills: Limit · x ≤ load ≤ CA · x.
    ///
    /// Departure: CA is at most what can reach the facility, which keeps it finite without a `capacity`.
    pub fn throughput(&self, builder: &mut Builder, level: usize) {
        for node in self.data.level(level) {
            let ids = [self.data.nodes.id(node)];
            let facility = self.data.facilities[node];
            let load = &self.loads[node];
            let open = self.open_at(node);
            let most = facility.capacity.min(self.ceilings.entering[node]);
            builder.rule("capacity", &ids, constraint!(load.clone() <= most * open));
            if facility.min_throughput > 0.0 {
                builder.rule("min-throughput", &ids, constraint!(load.clone() >= facility.min_throughput * open));
            }
        }
    }

    /// Eq. 19 for the stations, Eq. 20 for the plants and Eq. 21 for the landfills: Σ x ≤ p.
    pub fn max_open(&self, builder: &mut Builder, level: usize) {
        let rule = ["max-stations", "max-plants", "max-landfills"][level - STATIONS];
        builder.rule(rule, &[], constraint!(self.open_count(level) <= self.data.max_open[level]));
    }

    /// Eq. 24, under `exclusive_modes`: a source ships directly or through stations, but not both.
    ///
    /// Repair: as printed it is not linear. Here a binary sends all of the source's waste to stations, or none.
    pub fn exclusive_modes(&self, builder: &mut Builder) {
        let data = self.data;
        for (source, &via_stations) in self.via_stations.iter().enumerate() {
            let links = data.links_from(source).filter(|&link| data.level(STATIONS).contains(&data.links[link].to));
            let to_stations: Expression = links.map(|link| self.flows[link]).sum();
            let row = constraint!(to_stations == data.waste[source] * via_stations);
            builder.rule("exclusive-modes", &[data.nodes.id(source)], row);
        }
    }
}

pub fn link_ids<'a>(data: &'a ThreeStage, link: &Link) -> [&'a Id; 2] {
    [data.nodes.id(link.from), data.nodes.id(link.to)]
}
