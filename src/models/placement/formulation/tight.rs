//! The direct formulation: one share for each source and station stands for the paper's u, s and θ.
//!
//! A closed station has no load, so ψ and E are that load, and no product is left (Eqs. 3, 14–17 and 20–22).
//!
//! It holds every plan within its [`Scope`], and no other: stations outside their sizes and arcs that are not listed
//! are left out. So its bound holds for the whole model only if the caller has ruled those out by a bound of its own.

use std::rc::Rc;

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Label};

use super::common::{Hauls, station_count};
use super::rounding;
use crate::models::placement::data::Placement;
use crate::models::placement::plan::Plan;
use crate::models::shared::Allocation;
use crate::models::shared::location::Scope;
use crate::models::shared::translation::encoding;

pub fn formulate<'a>(data: &'a Placement, scope: &Scope) -> Result<Encoding<'a, Plan>> {
    let mut builder = Builder::new(Allocation::SIZE_PER_ARC * scope.arc_count())?;
    let b = &mut builder;
    let model = Variables::new(data, b, scope);
    let loads = model.shares.loads();
    let usable = || data.sites.positions().filter(|&station| can_open(scope, station));

    model.shares.served_in_full(b); // for Eqs. 7 and 10
    model.only_open_stations_serve(b, scope); // for Eq. 9
    for station in usable() {
        model.station_capacity(b, station, &loads[station]);
    }
    for station in usable() {
        model.hauls.balance(b, station, &loads[station]); // Eq. 19
    }
    model.hauls.landfill_capacities(b);
    station_count(data, b, &model.open);
    model.enough_stations(b);
    let cost = model.cost(); // for Eq. 24

    let model = Rc::new(model);
    Ok(encoding(builder, [cost], &model)
        .with_rounding(move |fractional| rounding::pack(data, &model.open, &model.shares, &model.hauls, fractional)))
}

fn can_open(scope: &Scope, station: usize) -> bool {
    let (_, most) = scope.sizes[station];
    most > 0
}

pub struct Variables<'a> {
    pub data: &'a Placement,
    pub open: Vec<Variable>,
    pub shares: Allocation<'a>,
    pub hauls: Hauls<'a>,
    total_waste: f64,
}

impl<'a> Variables<'a> {
    fn new(data: &'a Placement, builder: &mut Builder, scope: &Scope) -> Self {
        let mut open = Vec::new();
        for (station, &(least, most)) in data.sites.iter().zip(&scope.sizes) {
            open.push(builder.column(Label::new("open", &[&station.id]), least.into(), most.into(), true));
        }
        let shares = Allocation::new(builder, &data.sources, &data.waste, &data.sites, &scope.arcs, data.whole);
        let hauls = Hauls::new(data, builder, |station| can_open(scope, station));
        Self { data, open, shares, hauls, total_waste: data.total_waste() }
    }

    /// Replaces Eq. 9: share ≤ open, where the scope leaves it undecided whether the station opens.
    ///
    /// In whole numbers the capacity rows imply it, so the solver sees only the rows that a relaxation breaks.
    fn only_open_stations_serve(&self, builder: &mut Builder, scope: &Scope) {
        self.shares.only_to_open(builder, |station| {
            let (least, _) = scope.sizes[station];
            (least == 0).then_some(self.open[station])
        });
    }

    /// Replaces Eq. 20, with the capacity as M: an open station handles at most that, and a closed one nothing.
    fn station_capacity(&self, builder: &mut Builder, station: usize, load: &Expression) {
        let room = self.data.terms_of(station).capacity.min(self.total_waste);
        let id = self.data.sites.id(station);
        builder.rule("station-capacity", &[id], constraint!(load.clone() <= room * self.open[station]));
    }

    /// Only strengthens: fewer stations cannot hold the waste, even if they are the largest.
    fn enough_stations(&self, builder: &mut Builder) {
        let count: Expression = self.open[..self.data.stations.len()].iter().sum();
        builder.strengthening("enough-stations", &[], constraint!(count >= self.data.fewest_stations()));
    }

    /// Replaces Eq. 24: a share pays for its processing as well as its collection.
    fn cost(&self) -> Expression {
        let data = self.data;
        let mut cost = self.hauls.cost();
        cost += self.shares.total(|source, station| data.waste[source] * data.tonne_cost(source, station));
        for (&open, terms) in self.open.iter().zip(&data.terms) {
            cost.add_mul(terms.fixed_cost, open);
        }
        cost
    }
}
