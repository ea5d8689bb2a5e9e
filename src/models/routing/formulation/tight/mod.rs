//! Whole trips where they can be listed, and one set of arcs for each row of vehicles where they cannot.

pub mod partitioning;
mod pooled;

use wasteopt_base::Result;
use wasteopt_solver::mip::{Encoding, Milp};
use wasteopt_solver::program::Builder;
use wasteopt_solver::run::{Run, Task};

use super::common::assemble;
use super::common::collection_arcs::{self as arcs, Fleet};
use super::common::delivery::{Deliveries, Tours, can_list_all};
use super::paper;
use crate::models::contract::{Formulation, Model};
use crate::models::routing::data::PROFIT;
use crate::models::routing::data::{Route, Routing};
use crate::models::routing::plan::Plan;
use crate::models::routing::solver::columns;

/// Beyond this size HiGHS gets nowhere with arcs.
const HOPELESS_ARCS: usize = 400_000;

impl Routing {
    /// The tours to offer where a bound must hold, or where a plan is wanted.
    pub fn tours(&self, task: &Task, for_bound: bool) -> Tours {
        match (self.min_delivered > 0.0 || task.involves(PROFIT), can_list_all(self), for_bound) {
            (false, ..) => Tours::None,
            (_, true, _) => Tours::All,
            (_, _, true) => Tours::Relaxed,
            _ => Tours::Short,
        }
    }

    fn all_deliveries(&self, builder: &mut Builder) -> Deliveries<'_> {
        if can_list_all(self) {
            Deliveries::by_tours(self, builder, Tours::All)
        } else {
            Deliveries::by_arcs(self, builder)
        }
    }

    fn delivery_size(&self) -> usize {
        if can_list_all(self) { 0 } else { paper::delivery_size(self) }
    }

    /// The MILP that chooses among these collecting trips. Without `tours`, every delivery is possible.
    pub fn among(&self, routes: Vec<Route>, tours: Option<Tours>) -> Result<Encoding<'_, Plan>> {
        let mut builder =
            Builder::new(partitioning::size(&routes) + if tours.is_none() { self.delivery_size() } else { 0 })?;
        let collections = partitioning::add(self, &mut builder, routes);
        let deliveries = match tours {
            Some(tours) => Deliveries::by_tours(self, &mut builder, tours),
            None => self.all_deliveries(&mut builder),
        };
        Ok(assemble(self, builder, collections, deliveries))
    }

    pub fn few_routes(&self) -> Option<&Vec<Route>> {
        self.all_routes.get_or_init(|| columns::all_routes(self)).as_ref()
    }

    /// Solves the relaxation without routes, proves its bound, and returns what each centre receives and sends on.
    pub fn pool(&self, run: &Run<Plan>) -> Result<Option<Vec<(f64, f64)>>> {
        let mut builder = Builder::new(self.bins.len())?;
        let (collections, received) = pooled::add(self, &mut builder);
        let deliveries = Deliveries::by_tours(self, &mut builder, self.tours(run.task(), true));
        let sent: Vec<_> =
            deliveries.sent().into_iter().map(|by_type| builder.milp.linear(&by_type.into_iter().sum())).collect();
        let encoding = assemble(self, builder, collections, deliveries);
        let solution = Milp::new(&encoding, run).prove_relaxation(200)?;
        Ok(solution.map(|values| {
            received
                .iter()
                .zip(sent)
                .map(|(&received, sent)| (encoding.formulated.milp.values(&values).of(received), sent.value(&values)))
                .collect()
        }))
    }
}

pub fn formulate(data: &Routing) -> Result<Encoding<'_, Plan>> {
    if let Some(routes) = data.few_routes() {
        return data.among(routes.clone(), None);
    }
    by_arcs(data)
}

pub fn by_arcs(data: &Routing) -> Result<Encoding<'_, Plan>> {
    let fleets: Vec<Fleet> = data
        .fleet(true)
        .map(|vehicle| Fleet {
            vehicle,
            name: data.vehicle_nodes.id(vehicle).clone(),
            count: data.vehicles[vehicle].count,
        })
        .collect();
    let mut builder = Builder::new(arcs::size(data, fleets.len()).saturating_add(data.delivery_size()))?;
    let in_time = |i: usize, j: usize| {
        data.bins.get(j).is_none_or(|to| {
            data.bins.get(i).map_or(0.0, |from| from.earliest + from.service) + data.minutes.at(i, j)
                <= to.latest * (1.0 + 1e-9)
        })
    };
    let collections = arcs::add(data, &mut builder, &fleets, &in_time, true);
    let deliveries = data.all_deliveries(&mut builder);
    Ok(assemble(data, builder, collections, deliveries))
}

pub fn prove(data: &Routing, run: &Run<Plan>) -> Result<()> {
    if run.task().prefers_better() && data.few_routes().is_none() {
        data.pool(run)?;
        columns::prove(data, run)?;
        if run.is_over() || arcs::size(data, data.fleet(true).count()) > HOPELESS_ARCS {
            return Ok(());
        }
    }
    Milp::new(&data.formulate(Formulation::Tight, run.task())?, run).prove(f64::INFINITY).map(drop)
}

/// Keeps a plan's collecting trips and adds the best deliveries. A plan with no trips is solved afresh.
pub fn complete(data: &Routing, partial: &Plan, run: &Run<Plan>) -> Result<()> {
    let Some(routes) = data.routes_of(partial) else { return Ok(()) };
    if routes.is_empty() {
        return prove(data, run);
    }
    if !partial.delivery.is_empty()
        || routes.iter().any(|route| data.driving(route.vehicle, route.bins.iter().copied()).is_infinite())
    {
        return Ok(());
    }
    let (given, mut encoding) = (routes.len(), data.among(routes, None)?);
    (0..given).for_each(|column| encoding.formulated.milp.program.fix(column, 1.0));
    Milp::new(&encoding, run).prove(f64::INFINITY).map(drop)
}
