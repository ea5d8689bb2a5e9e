//! The bound that is there from the first second: the dual ascent, on the trips of all rows of vehicles together.
//!
//! It bounds what the collecting trips cost at some rates for a minute and a trip. The relaxation without routes takes
//! that as a floor, and so turns it into a bound on any goal.

use wasteopt_base::Result;
use wasteopt_solver::program::tolerance::NEGLIGIBLE;
use wasteopt_solver::run::{Run, Task};

use super::notes::Notes;
use super::outline::relax_routes;
use crate::models::routing::data::{Bin, PROFIT, Routing, TIME, VEHICLES};
use crate::models::routing::formulation::tight::pooled::Floor;
use crate::models::routing::plan::Plan;
use crate::models::shared::routes::ascent::{Ascent, Demand, Rates, radial_minutes};
use crate::models::shared::routes::scope::{Resource, Scope};

/// The rounds after which there is a proof. Each takes as long as many rounds, so they become ever rarer.
const PROOFS: [usize; 7] = [12, 45, 120, 250, 500, 1000, 2000];
/// Where column generation soon takes over, this many of them give it good prices to start from.
const PROOFS_FOR_A_START: usize = 3;
/// It does so up to this many bins. With more, its first bound takes longer than all further rounds.
const FEW_BINS: usize = 400;
/// The ascent ends once a proof gains less than this share on the one before.
const LEAST_GAIN: f64 = 3e-4;
/// An ascent over the load is tried too if more than this share of the trips over time are too heavy.
///
/// With fewer the load hardly binds, so that its paths are long, slow to find, and say less.
const MANY_OVERLOADED: f64 = 0.5;

pub const BY_TIME: Rates = Rates { per_minute: 1.0, per_trip: 0.0 };
const BY_TRIPS: Rates = Rates { per_minute: 0.0, per_trip: 1.0 };

/// The rates at which a floor does most for a task; `None` if it is only about the profit.
fn rates_for(task: &Task) -> Option<Rates> {
    if task.involves(TIME) { Some(BY_TIME) } else { task.involves(VEHICLES).then_some(BY_TRIPS) }
}

/// Proves bounds, unless an earlier solve has. Returns prices by bin, if they are for the run's own goal.
pub fn prove(data: &Routing, run: &Run<Plan>) -> Result<Option<Vec<f64>>> {
    let fleet = data.available_fleet(run.task());
    let scope = data.scope(&fleet, &data.useful_bins(run.task()));
    let Some(rates) = rates_for(run.task()) else { return Ok(None) };
    if fleet.is_empty() || !data.bins.iter().any(|bin| bin.must_be_emptied) || run.is_over() {
        return Ok(None);
    }
    let notes = Notes::of(run);
    if notes.prices(rates).is_none() {
        let _phase = run.phase("dual ascent");
        let demand = Demand {
            is_due: data.bins.iter().map(|bin| bin.must_be_emptied).collect(),
            most_trips: fleet.iter().map(|&vehicle| data.vehicles[vehicle].count).sum(),
            rates,
        };
        if let Some(prices) = (Prover { data, run, scope, demand }).ascend()? {
            notes.keep_prices(rates, prices);
        }
    }
    let objective = if rates == BY_TIME { TIME } else { VEHICLES };
    Ok(notes.prices(rates).filter(|_| run.task().objective() == Some(objective)))
}

struct Prover<'a> {
    data: &'a Routing,
    run: &'a Run<Plan>,
    scope: Scope,
    demand: Demand,
}

/// An ascent with what it has proved so far.
struct Climber<'a> {
    ascent: Ascent<'a, Routing>,
    bound: f64,
}

impl<'a> Prover<'a> {
    /// Returns the best prices; `None` if the run is over first, or there is no grid.
    fn ascend(&'a self) -> Result<Option<Vec<f64>>> {
        let Self { data, run, scope, demand } = self;
        let guess = self.prove_radial_bound()?;
        let first = scope.tighter_resource(*data);
        let is_large = scope.bins.len() > FEW_BINS;
        let start = |resource| {
            let ascent = Ascent::new(*data, scope, resource, demand, &guess, &run.cores, &run.stop)?;
            Some(Climber { ascent, bound: 0.0 })
        };
        let mut climbers: Vec<Climber> = start(first).into_iter().collect();

        for (proof, &rounds) in PROOFS.iter().enumerate().take(if is_large { PROOFS.len() } else { PROOFS_FOR_A_START })
        {
            let before = climbers.iter().map(|climber| climber.bound).fold(0.0, f64::max);
            if !self.climb(&mut climbers, rounds)? {
                return Ok(None);
            }
            // Where both resources bind, only a trial tells which of them says more.
            let load_binds = climbers.iter().any(|climber| climber.ascent.overloaded_share() > MANY_OVERLOADED);
            if proof == 0 && is_large && first == Resource::Time && load_binds {
                climbers.extend(start(Resource::Load));
                if !self.climb(&mut climbers[1..], rounds)? {
                    return Ok(None);
                }
            }
            climbers.sort_by(|a, b| b.bound.total_cmp(&a.bound));
            if proof + 1 >= PROOFS_FOR_A_START {
                climbers.truncate(1);
                if climbers.iter().all(|climber| climber.bound < (1.0 + LEAST_GAIN) * before) {
                    break;
                }
            }
        }
        Ok(climbers.first().map(|climber| climber.ascent.prices()))
    }

    /// Takes each climber up to this round, and reports its bound. False if the run is over first.
    fn climb(&self, climbers: &mut [Climber], rounds: usize) -> Result<bool> {
        for climber in climbers {
            let Ok(bound) = climber.ascent.prove_after(rounds) else { return Ok(false) };
            climber.bound = bound;
            self.report(bound)?;
            let overloaded = 100.0 * climber.ascent.overloaded_share();
            log::debug!(
                "dual ascent, round {rounds}, {overloaded:.0}% of its trips too heavy: {}",
                self.run.in_words()
            );
        }
        Ok(true)
    }

    /// Returns each bin's part of it.
    fn prove_radial_bound(&self) -> Result<Vec<f64>> {
        let Rates { per_minute, per_trip } = self.demand.rates;
        let most_load = self.scope.most_load(self.data);
        let part = |(minutes, bin): (f64, &Bin)| {
            let of_trip = if most_load > 0.0 { bin.weight / most_load } else { 0.0 };
            if bin.must_be_emptied { per_minute * minutes + per_trip * of_trip } else { 0.0 }
        };
        let parts: Vec<f64> =
            radial_minutes(self.data, &self.scope).into_iter().zip(&self.data.bins).map(part).collect();
        self.report((1.0 - NEGLIGIBLE) * parts.iter().sum::<f64>())?;
        Ok(parts)
    }

    /// The collecting trips of every plan cost `least` or more.
    fn report(&self, least: f64) -> Result<()> {
        let Self { data, run, demand, .. } = self;
        let Rates { per_minute, per_trip } = demand.rates;
        let centres = data.centres.len();
        Notes::of(run).add_floor(Floor {
            per_minute,
            per_trip: vec![per_trip; centres],
            per_weight: vec![0.0; centres],
            least,
        });
        if !run.task().involves(PROFIT) {
            let mut objectives = vec![0.0; run.task().upper.len()];
            objectives[if demand.rates == BY_TIME { TIME } else { VEHICLES }] = least;
            run.prove(run.task().value(&objectives));
        }
        relax_routes(data, run).map(drop)
    }
}
