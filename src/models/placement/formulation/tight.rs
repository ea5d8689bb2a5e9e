//! The direct formulation: a share for each source and station, and no products.

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::Result;
use wasteopt_data::Matrix;
use wasteopt_solver::mip::{Encoding, Fractional};
use wasteopt_solver::program::{Builder, Label, Values};
use wasteopt_solver::run::Task;
use wasteopt_solver::search::ascent::Sizes;

use crate::models::placement::data::Placement;
use crate::models::placement::plan::{Haul, Plan, Station};
use crate::models::shared::location::packing::Bin;
use crate::models::shared::location::{Located, Network, Outlet, Route, Scope, Site};
use crate::models::shared::{Allocation, assignment, fewest_to_hold, flag};

/// For each station, the landfills that it can reach with the tonnes hauled there.
pub type Hauls = Vec<Vec<(usize, Variable)>>;

impl Placement {
    fn room(&self, station: usize, total: f64) -> f64 {
        self.terms[station].capacity.min(total)
    }

    fn fewest_stations(&self) -> f64 {
        fewest_to_hold(self.total_waste(), self.terms.iter().map(|terms| terms.capacity)).max(1) as f64
    }

    /// Adds the hauls from the stations that have a load, and returns them with their cost.
    pub fn add_hauls(&self, builder: &mut Builder, loads: &[Option<Expression>]) -> (Hauls, Expression) {
        let (mut hauls, mut cost) = (vec![Vec::new(); loads.len()], Expression::default());
        let (mut dumped, total) = (vec![Expression::default(); self.landfills.len()], self.total_waste());
        for (station, load) in loads.iter().enumerate().filter(|_| !self.landfills.is_empty()) {
            let Some(load) = load else { continue };
            let id = self.stations.id(station);
            for landfill in self.landfills.positions().filter(|&landfill| self.haul.at(station, landfill).is_finite()) {
                let tonnes = builder.continuous("haul", &[id, self.landfills.id(landfill)], total);
                cost.add_mul(self.days * self.haul.at(station, landfill), tonnes);
                dumped[landfill] += tonnes;
                hauls[station].push((landfill, tonnes));
            }
            builder.rule(
                "balance",
                &[id],
                constraint!(hauls[station].iter().map(|haul| haul.1).sum::<Expression>() == load.clone()),
            );
        }
        for (landfill, dumped) in dumped.into_iter().enumerate() {
            builder.rule(
                "landfill-capacity",
                &[self.landfills.id(landfill)],
                constraint!(dumped <= self.landfill_capacity[landfill]),
            );
        }
        (hauls, cost)
    }

    pub fn limit_count(&self, builder: &mut Builder, open: &[Variable]) {
        let count: Expression = open.iter().sum();
        builder.rule("min-stations", &[], constraint!(count.clone() >= self.min_stations));
        builder.rule("max-stations", &[], constraint!(count <= self.max_stations));
    }

    pub fn plan(&self, values: &Values, open: &[Variable], shares: &[(usize, usize, f64)], hauls: &Hauls) -> Plan {
        let mut loads = vec![0.0; open.len()];
        shares.iter().for_each(|&(source, station, share)| loads[station] += share * self.waste[source]);
        let mut plan = Plan { assignments: assignment::rows(shares, &self.sources, &self.stations), ..Plan::default() };
        for station in self.stations.positions().filter(|&station| values.is_set(open[station])) {
            plan.stations.push(Station::named(self.stations.name(station)));
            // The solver's tonnes only give the proportions, so that the balance is exact.
            let sent: f64 = hauls[station].iter().map(|haul| values.of(haul.1)).sum();
            let used = hauls[station].iter().filter(|haul| values.is_set(haul.1) && loads[station] > 0.0);
            plan.hauls.extend(used.map(|&(landfill, tonnes)| Haul {
                station: self.stations.name(station),
                landfill: self.landfills.name(landfill),
                tonnes: values.of(tonnes) / sent * loads[station],
            }));
        }
        plan
    }

    /// The open flags and the hauls that a plan states.
    pub fn stated(&self, plan: &Plan, open: &[Variable], hauls: &Hauls) -> Option<Vec<(Variable, f64)>> {
        let flags = self.stations.flags(plan.stations.iter().map(|station| &station.id));
        let mut stated: Vec<_> =
            open.iter().copied().zip(flags.into_iter().map(flag)).filter(|_| !plan.stations.is_empty()).collect();
        for haul in plan.hauls.iter().filter(|haul| haul.tonnes > 0.0) {
            let landfill = self.landfills.find(&haul.landfill)?;
            stated.push((
                hauls[self.stations.find(&haul.station)?].iter().find(|known| known.0 == landfill)?.1,
                haul.tonnes,
            ));
        }
        Some(stated)
    }

    fn build_network(&self) -> Network {
        let total = self.total_waste();
        let site = |station: usize| {
            let per_module = self.terms[station].fixed_cost;
            let hauls = self.haul.row(station).iter().enumerate().filter(|(_, cost)| cost.is_finite());
            let mut routes: Vec<Route> =
                hauls.map(|(outlet, cost)| Route { outlet, per_module, per_tonne: self.days * cost }).collect();
            // A station that reaches no landfill can open, but take no waste.
            let heaviest =
                if routes.is_empty() && !self.landfills.is_empty() { 0.0 } else { self.room(station, total) };
            routes.extend(routes.is_empty().then_some(Route { outlet: 0, per_module, per_tonne: 0.0 }));
            Site { lightest: 0.0, heaviest, routes, burden: 0.0 }
        };
        let capacities = if self.landfills.is_empty() { &[f64::INFINITY][..] } else { &self.landfill_capacity };
        let unlimited =
            self.terms.iter().map(|terms| &terms.capacity).chain(capacities).all(|&capacity| capacity >= total);
        Network {
            waste: self.waste.clone(),
            cost: Matrix::from_fn(self.stations.len(), self.sources.len(), |station, source| {
                self.days * (self.collection.at(source, station) + self.terms[station].processing_cost)
            }),
            sites: self.stations.positions().map(site).collect(),
            outlets: capacities.iter().map(|&tonnes| Outlet { tonnes, modules: f64::INFINITY }).collect(),
            modules: (self.min_stations.max(self.fewest_stations()) as u32, self.max_stations as u32),
            whole: self.whole || unlimited,
            budget: f64::INFINITY,
        }
    }
}

impl Located for Placement {
    type Plan = Plan;

    fn network(&self) -> &Network {
        self.network.get_or_init(|| self.build_network())
    }

    fn sizes(&self, task: &Task) -> Sizes {
        self.stations
            .positions()
            .map(|station| task.fixed(station).map_or((0, 1), |open| (open.into(), open.into())))
            .collect()
    }

    fn sizes_of(&self, plan: &Plan) -> Vec<u32> {
        self.stations.flags(plan.stations.iter().map(|station| &station.id)).into_iter().map(u32::from).collect()
    }

    fn restricted(&self, scope: &Scope, _task: &Task) -> Result<Encoding<'_, Plan>> {
        let (mut builder, total) = (Builder::new(Allocation::SIZE_PER_ARC * scope.arc_count())?, self.total_waste());
        let flag = |(station, &(least, most)): (usize, &(u32, u32))| {
            builder.column(Label::new("open", &[self.stations.id(station)]), least.into(), most.into(), true)
        };
        let open: Vec<Variable> = scope.sizes.iter().enumerate().map(flag).collect();
        let allocation =
            Allocation::new(&mut builder, (&self.sources, &self.waste), &self.stations, &scope.arcs, self.whole);
        allocation.only_to_open(&mut builder, |station| (scope.sizes[station].0 == 0).then_some(open[station]));
        let loads: Vec<Option<Expression>> =
            allocation.loads().into_iter().zip(&scope.sizes).map(|(load, size)| (size.1 > 0).then_some(load)).collect();
        for (station, load) in loads.iter().enumerate() {
            let Some(load) = load else { continue };
            builder.rule(
                "station-capacity",
                &[self.stations.id(station)],
                constraint!(load.clone() <= self.room(station, total) * open[station]),
            );
        }
        let (hauls, mut cost) = self.add_hauls(&mut builder, &loads);
        self.limit_count(&mut builder, &open);
        builder.strengthening(
            "enough-stations",
            &[],
            constraint!(open.iter().sum::<Expression>() >= self.fewest_stations()),
        );

        cost += allocation.total(|source, station| self.waste[source] * self.network().cost.at(station, source));
        open.iter().zip(&self.terms).for_each(|(&open, terms)| cost.add_mul(terms.fixed_cost, open));
        let variables = std::rc::Rc::new((open, allocation, hauls));
        let (for_decoding, for_encoding, facilities) =
            (variables.clone(), variables.clone(), self.stations.ids().zip(variables.0.clone()));
        let decode = move |values: &Values| {
            let (open, allocation, hauls) = &*for_decoding;
            self.plan(values, open, &allocation.decode(values, |station| values.is_set(open[station])), hauls)
        };
        let encode = move |plan: &Plan| {
            let (open, allocation, hauls) = &*for_encoding;
            Some(
                [
                    self.stated(plan, open, hauls)?,
                    allocation.encode(&assignment::positions(&plan.assignments, &self.sources, &self.stations)?)?,
                ]
                .concat(),
            )
        };
        let pack = move |fractional: &Fractional| {
            let values = fractional.milp.values(fractional.values);
            let (open, allocation, hauls) = &*variables;
            let bin = |station: usize| {
                values.is_set(open[station]).then(|| Bin {
                    least: 0.0,
                    most: self.network().sites[station].heaviest,
                    carriers: hauls[station].clone(),
                })
            };
            allocation
                .packing(self.stations.positions().map(bin).collect(), self.landfill_capacity.clone())
                .pack(fractional)
        };
        Ok(Encoding::new(builder, [cost], decode).with_facilities(facilities).with_encoder(encode).with_rounding(pack))
    }
}
