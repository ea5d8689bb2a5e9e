//! A floor by column generation over whole shifts, with the days left out.
//!
//! Each bin is in as many shifts as it has visits, and a row of vehicles works as many shifts as it has for all days.
//! The labelling of `routing` finds them, with a site as a stop that empties the truck.

mod master;
mod pricer;

use wasteopt_base::{Result, Stop};
use wasteopt_solver::program::tolerance::NEGLIGIBLE;

use self::master::Master;
use self::pricer::{Column, Duals, Pricer};
use super::aim::Aim;
use super::network::Network;
use crate::models::collection::solver::tuning;
use crate::models::shared::routes::gave_up::GaveUp;
use crate::models::shared::routes::labelling::Thoroughness;

/// Each is tried once those before it find too little. Only the last proves anything.
const SEARCHES: [Thoroughness; 3] =
    [Thoroughness { arcs: 8, width: 2 }, Thoroughness { arcs: 20, width: 12 }, Thoroughness::EXACT];
/// The cheapest paths of a search that become columns.
const NEW_COLUMNS: usize = 100;
/// A search has found too little if its cheapest path, taken for every shift, would gain less than this share.
const LITTLE: f64 = 5e-4;

/// Paths end only because their time is up, and the labelling takes minutes for many bins.
pub fn suits(network: &Network) -> bool {
    let data = network.data;
    let is_timed = network.fleet.iter().all(|&row| data.most_work(&data.vehicles[row]).is_finite());
    is_timed && (network.bins.len() + network.sites.len()) <= tuning::MOST_STOPS_IN_COLUMNS
}

struct Generation<'a> {
    network: &'a Network<'a>,
    aim: &'a Aim<'a>,
    stop: &'a Stop,
    pricers: Vec<Pricer>,
}

pub fn prove(network: &Network, aim: &Aim, stop: &Stop) -> Result<()> {
    let pricers: Vec<Pricer> = network.fleet.iter().map(|&row| Pricer::new(network, row)).collect();
    let mut master = Master::new(network, &pricers, aim)?;
    let mut generation = Generation { network, aim, stop, pricers };
    while let Some(solution) = master.solve(aim.fewest_shifts(), stop).filter(|_| !aim.run.is_over()) {
        let least_gain = (LITTLE * solution.value / aim.fewest_shifts()).max(NEGLIGIBLE * solution.value);
        let columns = match generation.price(&solution.duals, least_gain) {
            Ok(columns) => columns,
            Err(why) => {
                log::debug!("column generation ends: {why}");
                break;
            }
        };
        if !columns.is_empty() {
            master.add(columns)?;
            continue;
        }
        log::debug!("column generation: value {:.1}, floor {:.1}", solution.value, aim.floor());
        let mut has_tightened = master.fewest_shifts() < aim.fewest_shifts();
        for column in &solution.used {
            has_tightened |= generation.pricers[column.pricer].forbid_cycles(column);
        }
        if !has_tightened {
            break;
        }
        master.retain(|column| generation.pricers[column.pricer].admits(column));
    }
    Ok(())
}

impl Generation<'_> {
    /// The shifts that would gain most; none if no shift gains `least_gain`. An exact search reports its floor.
    fn price(&self, duals: &Duals, least_gain: f64) -> Result<Vec<Column>, GaveUp> {
        for how in SEARCHES {
            let (mut found, mut loss) = (Vec::new(), 0.0);
            for (position, pricer) in self.pricers.iter().enumerate() {
                let own = pricer.cheapest(position, duals, how, &self.aim.run.cores, self.stop)?;
                loss += pricer.most_shifts * own.iter().map(|(reduced_cost, _)| *reduced_cost).fold(0.0, f64::min);
                found.extend(own);
            }
            if how == Thoroughness::EXACT {
                self.aim.report(self.network.fees + duals.earned + loss, self.network.fees + duals.size - loss);
            }
            found.sort_by(|a, b| a.0.total_cmp(&b.0));
            if found.first().is_some_and(|(reduced_cost, _)| *reduced_cost < -least_gain) {
                return Ok(found.into_iter().take(NEW_COLUMNS).map(|(_, column)| column).collect());
            }
        }
        Ok(Vec::new())
    }
}
