//! The linearised model of Liang and Liu (2018), Sections 2.2 and 3.1, in the paper's symbols.
//!
//! The sites are given, so the coordinates of Eq. 13 are data and the model is a MILP. Eqs. 6 and 8 stand here in their
//! linear forms, Eqs. 24 and 19. Each "large positive number" M is as small as the data allow.

use std::rc::Rc;

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::{Id, Result};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;

use super::common::{Hauls, station_count};
use crate::models::placement::data::Placement;
use crate::models::placement::plan::Plan;
use crate::models::shared::translation::encoding;

/// Roughly the variables, rows and coefficients for each pair of source and station.
const SIZE_PER_PAIR: usize = 22;

pub fn formulate(data: &Placement) -> Result<Encoding<'_, Plan>> {
    let mut builder = Builder::new(SIZE_PER_PAIR * data.sources.len() * data.sites.len())?;
    let b = &mut builder;
    let model = Variables::new(data, b); // Eqs. 11, 12, 18 and 23
    let loads = model.loads();

    for j in data.sites.positions() {
        model.throughput(b, j, &loads[j]); // Eq. 3
    }
    for i in data.sources.positions() {
        model.single_sourcing(b, i); // Eq. 7
        model.only_open_stations_serve(b, i); // Eq. 9
        model.demand(b, i); // Eq. 10
        model.demand_is_served(b, i); // a repair of Eq. 10
    }
    for pair in model.pairs.iter().flatten() {
        let theta = model.theta_as_product(pair); // Eq. 14
        theta.is_zero_when_off(b); // Eq. 15
        theta.is_at_most_the_amount(b); // Eq. 16
        theta.is_the_amount_when_on(b); // Eq. 17
    }
    for j in data.sites.positions() {
        model.t.balance(b, j, &loads[j]); // Eq. 19
        let psi = model.psi_as_product(j);
        psi.is_zero_when_off(b); // Eq. 20
        psi.is_at_most_the_amount(b); // Eq. 21
        psi.is_the_amount_when_on(b); // Eq. 22
    }
    let cost = model.cost(); // Eq. 24

    // Not in the paper.
    model.station_capacities(b);
    model.gates_are_open(b);
    model.t.landfill_capacities(b);
    station_count(data, b, &model.z);

    Ok(encoding(builder, [cost], &Rc::new(model)))
}

/// A source i and a station j that have a link.
pub struct Pair {
    pub i: usize,
    pub j: usize,
    /// 1 if j serves i.
    pub u: Variable,
    /// The tonnes a day that i ships to j.
    s: Variable,
    /// s · u.
    pub theta: Variable,
}

pub struct Variables<'a> {
    pub data: &'a Placement,
    /// 1 if station j is open.
    pub z: Vec<Variable>,
    /// By source.
    pub pairs: Vec<Vec<Pair>>,
    /// The tonnes a day that pass through station j.
    e: Vec<Variable>,
    /// z · E.
    psi: Vec<Variable>,
    pub t: Hauls<'a>,
    total_waste: f64,
}

impl<'a> Variables<'a> {
    /// Eq. 11 makes u and z binary. Repair: s and t (Eq. 12), θ (Eq. 18) and ψ (Eq. 23) are continuous, not whole.
    fn new(data: &'a Placement, builder: &mut Builder) -> Self {
        let total_waste = data.total_waste();
        let z = data.sites.iter().map(|station| builder.binary("z", &[&station.id])).collect();
        let pairs = data.sources.positions().map(|i| Self::pairs_of(data, builder, i)).collect();
        let mut e = Vec::new();
        let mut psi = Vec::new();
        for station in data.sites.iter() {
            e.push(builder.continuous("E", &[&station.id], total_waste));
            psi.push(builder.continuous("psi", &[&station.id], total_waste));
        }
        let t = Hauls::new(data, builder, |_| true);
        Self { data, z, pairs, e, psi, t, total_waste }
    }

    fn pairs_of(data: &Placement, builder: &mut Builder, i: usize) -> Vec<Pair> {
        let pair = |j: usize| {
            let ids = [data.sources.id(i), data.sites.id(j)];
            let u = builder.binary("u", &ids);
            let s = builder.continuous("s", &ids, data.waste[i]);
            let theta = builder.continuous("theta", &ids, data.waste[i]);
            Pair { i, j, u, s, theta }
        };
        data.sites.positions().filter(|&j| data.collection_to(i, j).is_finite()).map(pair).collect()
    }

    /// Σi θ(i,j), for each station j.
    fn loads(&self) -> Vec<Expression> {
        let mut loads = vec![Expression::default(); self.z.len()];
        for pair in self.pairs.iter().flatten() {
            loads[pair.j] += pair.theta;
        }
        loads
    }

    /// Eq. 3: E(j) is what the sources ship to j.
    ///
    /// Departure: it sums θ, where the paper sums s. After the repair of Eq. 10 they are equal.
    fn throughput(&self, builder: &mut Builder, j: usize, load: &Expression) {
        builder.rule("load", &[self.data.sites.id(j)], constraint!(load.clone() == self.e[j]));
    }

    /// Eq. 7: Σj u(i,j) = 1.
    ///
    /// Departure: with `assignment: split` it is at least 1.
    fn single_sourcing(&self, builder: &mut Builder, i: usize) {
        let stations: Expression = self.pairs[i].iter().map(|pair| pair.u).sum();
        let row = if self.data.whole { constraint!(stations == 1) } else { constraint!(stations >= 1) };
        builder.rule("assignment", &[self.data.sources.id(i)], row);
    }

    /// Eq. 9: u(i,j) ≤ z(j).
    fn only_open_stations_serve(&self, builder: &mut Builder, i: usize) {
        for pair in &self.pairs[i] {
            let ids = [self.data.sources.id(i), self.data.sites.id(pair.j)];
            builder.rule("closed", &ids, constraint!(pair.u <= self.z[pair.j]));
        }
    }

    /// Eq. 10: Σj s(i,j) = D(i).
    fn demand(&self, builder: &mut Builder, i: usize) {
        let shipped: Expression = self.pairs[i].iter().map(|pair| pair.s).sum();
        builder.rule("demand", &[self.data.sources.id(i)], constraint!(shipped == self.data.waste[i]));
    }

    /// Repair of Eq. 10: Σj θ(i,j) = D(i).
    ///
    /// As printed, s may go to a station with u = 0, where it costs nothing and is never hauled.
    fn demand_is_served(&self, builder: &mut Builder, i: usize) {
        let served: Expression = self.pairs[i].iter().map(|pair| pair.theta).sum();
        builder.rule("demand-served", &[self.data.sources.id(i)], constraint!(served == self.data.waste[i]));
    }

    /// Eq. 14: θ(i,j) = s(i,j) · u(i,j), with the source's waste as M.
    fn theta_as_product(&self, pair: &Pair) -> Product<'a> {
        let ids = vec![self.data.sources.id(pair.i), self.data.sites.id(pair.j)];
        Product { ids, product: pair.theta, binary: pair.u, amount: pair.s, m: self.data.waste[pair.i] }
    }

    /// ψ(j) = z(j) · E(j), as the text before Eq. 20 has it, with all the waste as M.
    fn psi_as_product(&self, j: usize) -> Product<'a> {
        let ids = vec![self.data.sites.id(j)];
        Product { ids, product: self.psi[j], binary: self.z[j], amount: self.e[j], m: self.total_waste }
    }

    /// Eq. 24: collection, haul, fixed cost and processing.
    ///
    /// Departures: `days` stands for 365, and a link's own `cost` for rate · distance.
    fn cost(&self) -> Expression {
        let data = self.data;
        let mut cost = self.t.cost();
        for pair in self.pairs.iter().flatten() {
            cost.add_mul(data.days * data.collection_to(pair.i, pair.j), pair.theta);
        }
        for (j, terms) in data.terms.iter().enumerate() {
            cost.add_mul(terms.fixed_cost, self.z[j]);
            cost.add_mul(data.days * terms.processing_cost, self.psi[j]);
        }
        cost
    }

    /// Not in the paper: direct haul goes through a landfill's gate, which is a site that is always open.
    fn gates_are_open(&self, builder: &mut Builder) {
        for j in self.data.gates() {
            builder.rule("gate", &[self.data.sites.id(j)], constraint!(self.z[j] == 1));
        }
    }

    /// Not in the paper: E(j) is at most the station's capacity.
    fn station_capacities(&self, builder: &mut Builder) {
        for (j, terms) in self.data.terms.iter().enumerate() {
            builder.rule("station-capacity", &[self.data.sites.id(j)], constraint!(self.e[j] <= terms.capacity));
        }
    }
}

/// `product` = `binary` · `amount` for an amount of at most `m`, by McCormick's three inequalities.
struct Product<'a> {
    ids: Vec<&'a Id>,
    product: Variable,
    binary: Variable,
    amount: Variable,
    m: f64,
}

impl Product<'_> {
    /// Eq. 15: θ − u · M ≤ 0. Eq. 20: ψ − z · M ≤ 0.
    fn is_zero_when_off(&self, builder: &mut Builder) {
        builder.rule("product-off", &self.ids, constraint!(self.product - self.m * self.binary <= 0));
    }

    /// Eq. 16: θ − s ≤ 0. Eq. 21: ψ − E ≤ 0.
    fn is_at_most_the_amount(&self, builder: &mut Builder) {
        builder.rule("product-below", &self.ids, constraint!(self.product - self.amount <= 0));
    }

    /// Eq. 17: s − θ + u · M ≤ M. Eq. 22: E − ψ + z · M ≤ M.
    fn is_the_amount_when_on(&self, builder: &mut Builder) {
        builder.rule("product-on", &self.ids, constraint!(self.amount - self.product + self.m * self.binary <= self.m));
    }
}
