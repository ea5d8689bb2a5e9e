//! Shares instead of tonnes, no big M, and two rounding rows on the tanks.

use std::rc::Rc;

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::Result;
use wasteopt_data::Matrix;
use wasteopt_solver::mip::{Encoding, Fractional};
use wasteopt_solver::program::{Builder, Label, Values};
use wasteopt_solver::run::Task;
use wasteopt_solver::search::ascent::Sizes;

use crate::models::shared::location::packing::Bin;
use crate::models::shared::location::{Located, Network, Outlet, Route, Scope, Site};
use crate::models::shared::{Allocation, assignment, units_to_hold, units_to_spend, units_within};
use crate::models::sizing::data::{Rule, Sizing};
use crate::models::sizing::plan::{Haul, Plan};

/// The tanks from one station to one site.
#[derive(Clone, Copy)]
pub struct Tanks {
    pub station: usize,
    pub site: usize,
    pub count: Variable,
    pub tonnes: Variable,
}

impl Sizing {
    /// Building one tank, and hauling it daily for all years; infinite without a link.
    pub fn tank_cost(&self, station: usize, site: usize) -> f64 {
        let km = self.haul_km.at(station, site);
        if km.is_finite() { self.tank * (self.build_cost[station] + self.days * self.haul_cost * km) } else { km }
    }

    /// Collecting and handling one t/day for all years; infinite without a link.
    pub fn tonne_cost(&self, source: usize, station: usize) -> f64 {
        let km = self.collection_km.at(source, station);
        if km.is_finite() { self.days * (self.operating_cost[station] + self.collection_cost * km) } else { km }
    }

    pub fn lightest_tank(&self) -> f64 {
        self.min_load * self.tank
    }

    /// Adds the tanks of each station up to `most`, with the rules on what they hold (Eqs. 8, 11 and 12).
    pub fn add_tanks(&self, builder: &mut Builder, most: &[f64], loads: &[Expression]) -> Vec<Tanks> {
        let (mut all, total) = (Vec::new(), self.total_waste());
        for (station, &most) in most.iter().enumerate() {
            let first = all.len();
            for site in self.sites.positions().filter(|&site| most > 0.0 && self.haul_km.at(station, site).is_finite())
            {
                let ids = [self.stations.id(station), self.sites.id(site)];
                let (count, tonnes) = (builder.integer("tanks", &ids, most), builder.continuous("tonnes", &ids, total));
                builder.rule("tank-capacity", &ids, constraint!(tonnes <= self.tank.min(total) * count));
                if self.min_load > 0.0 {
                    builder.rule("min-load", &ids, constraint!(tonnes >= self.lightest_tank() * count));
                }
                all.push(Tanks { station, site, count, tonnes });
            }
            builder.rule(
                "balance",
                &[self.stations.id(station)],
                constraint!(
                    all[first..].iter().map(|tanks| tanks.tonnes).sum::<Expression>() == loads[station].clone()
                ),
            );
        }
        for (site, &capacity) in self.site_capacity.iter().enumerate() {
            let dumped: Expression = all.iter().filter(|tanks| tanks.site == site).map(|tanks| tanks.tonnes).sum();
            builder.rule("site-capacity", &[self.sites.id(site)], constraint!(dumped <= capacity));
        }
        all
    }

    pub fn tanks_by_station(&self, tanks: &[Tanks]) -> Vec<Expression> {
        let mut counts = vec![Expression::default(); self.stations.len()];
        tanks.iter().for_each(|tanks| counts[tanks.station] += tanks.count);
        counts
    }

    /// Eqs. 1–6 and 15, given the cost of collection and operation.
    pub fn add_objectives(&self, builder: &mut Builder, tanks: &[Tanks], mut cost: Expression) -> Vec<Expression> {
        tanks.iter().for_each(|tanks| cost.add_mul(self.tank_cost(tanks.station, tanks.site), tanks.count));
        builder.rule("budget", &[], constraint!(cost.clone() <= self.budget));
        let nuisance = self
            .nuisance
            .as_ref()
            .map(|per_tonne| tanks.iter().map(|tanks| per_tonne[tanks.station] * tanks.tonnes).sum());
        [cost].into_iter().chain(nuisance).collect()
    }

    /// If a station is open, a source goes there or to one that is no farther.
    pub fn add_nearest(&self, builder: &mut Builder, arcs: &[Vec<(usize, Variable)>], open: &[Variable], most: &[f64]) {
        for (source, arcs) in arcs.iter().enumerate().filter(|_| self.rule == Rule::Nearest) {
            let km = self.collection_km.row(source);
            for station in self.stations.positions().filter(|&station| most[station] > 0.0 && km[station].is_finite()) {
                let no_farther: Expression =
                    arcs.iter().filter(|arc| km[arc.0] <= km[station] * (1.0 + 1e-9)).map(|arc| arc.1).sum();
                builder.rule(
                    "nearest",
                    &[self.sources.id(source), self.stations.id(station)],
                    constraint!(no_farther >= open[station]),
                );
            }
        }
    }

    pub fn plan(&self, values: &Values, tanks: &[Tanks], shares: &[(usize, usize, f64)]) -> Plan {
        let [mut loads, mut sent] = [(); 2].map(|()| vec![0.0; self.stations.len()]);
        let used = || tanks.iter().filter(|tanks| values.is_set(tanks.count));
        shares.iter().for_each(|&(source, station, share)| loads[station] += share * self.waste[source]);
        used().for_each(|tanks| sent[tanks.station] += values.of(tanks.tonnes));
        let haul = |tanks: &Tanks| Haul {
            station: self.stations.name(tanks.station),
            site: self.sites.name(tanks.site),
            tanks: values.of(tanks.count),
            // The solver's tonnes only give the proportions, so that the balance is exact.
            tonnes: if sent[tanks.station] > 0.0 {
                values.of(tanks.tonnes) / sent[tanks.station] * loads[tanks.station]
            } else {
                0.0
            },
        };
        Plan { assignments: assignment::rows(shares, &self.sources, &self.stations), hauls: used().map(haul).collect() }
    }

    /// The tanks and tonnes that a plan states. With any haul, the pairs that it does not list have none.
    pub fn stated(&self, plan: &Plan, tanks: &[Tanks]) -> Option<Vec<(Variable, f64)>> {
        let mut given = vec![(0.0, 0.0); if plan.hauls.is_empty() { 0 } else { tanks.len() }];
        for haul in plan.hauls.iter().filter(|haul| haul.tanks != 0.0) {
            let pair = (self.stations.find(&haul.station)?, self.sites.find(&haul.site)?);
            let sums = &mut given[tanks.iter().position(|tanks| (tanks.station, tanks.site) == pair)?];
            *sums = (sums.0 + haul.tanks, sums.1 + haul.tonnes);
        }
        Some(
            tanks
                .iter()
                .zip(given)
                .flat_map(|(tanks, (count, tonnes))| [(tanks.count, count), (tanks.tonnes, tonnes)])
                .filter(|pin| !pin.1.is_nan())
                .collect(),
        )
    }

    fn build_network(&self) -> Network {
        let total = self.total_waste();
        let site = |station: usize| Site {
            lightest: self.lightest_tank(),
            heaviest: self.tank,
            routes: self
                .sites
                .positions()
                .map(|outlet| Route { outlet, per_module: self.tank_cost(station, outlet), per_tonne: 0.0 })
                .filter(|route| route.per_module.is_finite())
                .collect(),
            burden: self.nuisance.as_ref().map_or(0.0, |per_tonne| per_tonne[station]),
        };
        Network {
            waste: self.waste.clone(),
            cost: Matrix::from_fn(self.stations.len(), self.sources.len(), |station, source| {
                self.tonne_cost(source, station)
            }),
            sites: self.stations.positions().map(site).collect(),
            outlets: self
                .site_capacity
                .iter()
                .map(|&tonnes| Outlet { tonnes, modules: units_within(tonnes, self.lightest_tank()) })
                .collect(),
            modules: (
                units_to_hold(total, self.tank).max(1.0) as u32,
                units_within(total, self.lightest_tank()) as u32,
            ),
            whole: self.rule != Rule::Split,
            budget: self.budget,
        }
    }

    /// The most tanks that a station can have in a plan worth considering, whatever its capacity.
    pub fn useful_tanks(&self, station: usize, task: &Task) -> f64 {
        let cheapest = self
            .sites
            .positions()
            .map(|site| self.tank_cost(station, site))
            .filter(|&cost| cost > 0.0)
            .fold(f64::INFINITY, f64::min);
        let idle = units_to_spend(task.lower[0], cheapest);
        let reaches_a_site = self.haul_km.row(station).iter().any(|km| km.is_finite());
        let useful = (units_to_hold(self.total_waste(), self.tank) + self.sites.len() as f64 + idle)
            .min(units_within(self.total_waste(), self.lightest_tank()));
        if reaches_a_site { useful } else { 0.0 }
    }

    fn most_tanks(&self, station: usize, task: &Task) -> f64 {
        self.useful_tanks(station, task).min(units_within(self.capacity[station], self.tank))
    }
}

impl Located for Sizing {
    type Plan = Plan;

    fn network(&self) -> &Network {
        self.network.get_or_init(|| self.build_network())
    }

    fn sizes(&self, task: &Task) -> Sizes {
        let range = |station: usize| {
            let most = self.most_tanks(station, task) as u32;
            task.fixed(station).map_or((0, most), |open| if open { (most.min(1), most) } else { (0, 0) })
        };
        self.stations.positions().map(range).collect()
    }

    fn sizes_of(&self, plan: &Plan) -> Vec<u32> {
        let mut tanks = vec![0_u32; self.stations.len()];
        plan.hauls
            .iter()
            .filter_map(|haul| Some((self.stations.find(&haul.station)?, haul.tanks)))
            .for_each(|(station, count)| tanks[station] = tanks[station].saturating_add(count as u32));
        tanks
    }

    fn restricted(&self, scope: &Scope, task: &Task) -> Result<Encoding<'_, Plan>> {
        // A size that does not fit its type is whatever the task allows.
        let most_at = |station: usize| match scope.sizes[station].1 {
            u32::MAX => self.most_tanks(station, task),
            most => f64::from(most),
        };
        let most: Vec<f64> = self.stations.positions().map(most_at).collect();
        let nearest_rows =
            if self.rule == Rule::Nearest { scope.arcs.iter().map(|arcs| arcs.len().pow(2) / 2).sum() } else { 0 };
        let mut builder = Builder::new(Allocation::SIZE_PER_ARC * scope.arc_count() + nearest_rows)?;
        let flag = |(station, &(least, most)): (usize, &(u32, u32))| {
            builder.column(
                Label::new("open", &[self.stations.id(station)]),
                least.min(1).into(),
                most.min(1).into(),
                true,
            )
        };
        let open: Vec<Variable> = scope.sizes.iter().enumerate().map(flag).collect();
        let allocation = Allocation::new(
            &mut builder,
            (&self.sources, &self.waste),
            &self.stations,
            &scope.arcs,
            self.rule != Rule::Split,
        );
        allocation.only_to_open(&mut builder, |station| (scope.sizes[station].0 == 0).then_some(open[station]));
        self.add_nearest(&mut builder, &allocation.arcs, &open, &most);
        let tanks = self.add_tanks(&mut builder, &most, &allocation.loads());
        for (station, count) in
            self.tanks_by_station(&tanks).into_iter().enumerate().filter(|&(station, _)| scope.sizes[station].1 > 0)
        {
            let (id, least) = ([self.stations.id(station)], scope.sizes[station].0);
            builder.rule("station-capacity", &id, constraint!(count.clone() <= most[station] * open[station]));
            builder.rule("open-has-tank", &id, constraint!(count >= f64::from(least.max(1)) * open[station]));
        }
        builder.rule(
            "enough-tanks",
            &[],
            constraint!(
                tanks.iter().map(|tanks| tanks.count).sum::<Expression>() >= f64::from(self.network().modules.0)
            ),
        );
        for (site, outlet) in self.network().outlets.iter().enumerate() {
            let count: Expression = tanks.iter().filter(|tanks| tanks.site == site).map(|tanks| tanks.count).sum();
            // Whole sources seldom fill many tanks to exactly their minimum load, so a rough plan does with one fewer.
            let spare =
                (outlet.tonnes / outlet.modules - self.lightest_tank()) * self.waste.len() as f64 / self.total_waste();
            let is_tight = scope.is_rough && self.rule == Rule::Single && outlet.modules >= 8.0 && spare < 0.01;
            builder.rule(
                "tanks-to-site",
                &[self.sites.id(site)],
                constraint!(count <= outlet.modules - f64::from(is_tight)),
            );
        }
        let objectives = self.add_objectives(
            &mut builder,
            &tanks,
            allocation.total(|source, station| self.waste[source] * self.tonne_cost(source, station)),
        );

        let (facilities, variables) = (self.stations.ids().zip(open.clone()), Rc::new((allocation, tanks)));
        let (known, sized) = (variables.clone(), variables.clone());
        let pack = move |fractional: &Fractional| {
            let values = fractional.milp.values(fractional.values);
            let mut bins: Vec<Option<Bin>> = self.stations.iter().map(|_| None).collect();
            for tanks in sized.1.iter().filter(|tanks| values.is_set(tanks.count)) {
                let bin = bins[tanks.station].get_or_insert(Bin { least: 0.0, most: 0.0, carriers: Vec::new() });
                bin.least += self.lightest_tank() * values.of(tanks.count);
                bin.most += self.tank * values.of(tanks.count);
                bin.carriers.push((tanks.site, tanks.tonnes));
            }
            if self.rule != Rule::Single {
                return None;
            }
            sized.0.packing(bins, self.site_capacity.clone()).pack(fractional)
        };
        let encode = move |plan: &Plan| {
            Some(
                [
                    self.stated(plan, &known.1)?,
                    known.0.encode(&assignment::positions(&plan.assignments, &self.sources, &self.stations)?)?,
                ]
                .concat(),
            )
        };
        let decode = move |values: &Values| {
            self.plan(values, &variables.1, &variables.0.decode(values, |station| values.is_set(open[station])))
        };
        Ok(Encoding::new(builder, objectives, decode)
            .with_facilities(facilities)
            .with_encoder(encode)
            .with_rounding(pack))
    }
}
