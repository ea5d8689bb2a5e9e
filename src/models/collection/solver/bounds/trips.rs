//! A floor from the dual ascent over single trips, which knows what a truck holds and which way it drives.
//!
//! It runs on what the drives cost beyond a share of the tolls of the LP over edges, and that share of what those earn
//! is added. So it has the empty land between villages from the LP, and sees by itself how full trucks pass bins by.

use wasteopt_base::Stop;
use wasteopt_data::Matrix;

use super::aim::Aim;
use super::edges::Tolls;
use super::network::Network;
use crate::models::collection::solver::tuning;
use crate::models::shared::routes::ascent::{Ascent, Demand, Rates};
use crate::models::shared::routes::leeway::with_leeway;
use crate::models::shared::routes::scope::{Resource, Scope};
use crate::models::shared::routes::streets::Streets;
use crate::models::shared::routes::window::Window;
use crate::models::shared::units_within;

/// The visits times the units in a truck. A round of the ascent takes a time in step with that.
const MOST_CELLS: f64 = 5e5;
/// The weights from which a unit is taken.
const SAMPLE_WEIGHTS: usize = 30;

/// A node for each visit, and then one home that stands for all depots and sites.
struct Visits {
    /// By node of a visit.
    bins: Vec<usize>,
    /// In whole units, as is the most that a trip carries.
    weights: Vec<f64>,
    room: f64,
    /// The prices of the drives less their tolls, plus the lifts of their ends.
    prices: Matrix,
    /// By node of a visit: what keeps the prices of its drives from being negative. Each plan pays it twice.
    lifts: Vec<f64>,
}

impl Streets for Visits {
    fn bin_count(&self) -> usize {
        self.bins.len()
    }

    fn minutes(&self) -> &Matrix {
        &self.prices
    }

    fn window(&self, _node: usize) -> Window {
        Window::new(0.0, f64::INFINITY, 0.0)
    }

    fn weight_at(&self, node: usize) -> f64 {
        self.weights.get(node).copied().unwrap_or(0.0)
    }

    fn horizon(&self) -> f64 {
        f64::MAX
    }
}

/// A share of the tolls, with none so high that an edge has a negative reduced cost.
struct Levy<'a> {
    network: &'a Network<'a>,
    tolls: &'a Tolls,
    share: f64,
}

impl Levy<'_> {
    /// By node: what the edge between it and `from` pays, and what is let off.
    fn from(&self, from: usize) -> Vec<[f64; 2]> {
        let Self { network, tolls, share } = *self;
        let of_edge = |(to, toll): (usize, f64)| {
            let most = network.edge_price([from, to]) - tolls.at_bin(network, from) - tolls.at_bin(network, to);
            [share * toll.min(most), share * (toll - most).max(0.0)]
        };
        tolls.from(network, from).into_iter().enumerate().map(of_edge).collect()
    }

    /// What every plan pays at least.
    fn earned(&self) -> f64 {
        let network = self.network;
        let let_off = |one: usize| -> f64 {
            let paid = self.from(one);
            network
                .nodes()
                .filter(|&other| other > one)
                .map(|other| paid[other][1] * network.most_drives(one, other))
                .sum()
        };
        self.share * self.tolls.of_cuts() - network.nodes().map(let_off).sum::<f64>()
    }

    /// The least that a drive home costs beyond its toll, which is not negative.
    fn way_home(&self) -> f64 {
        let network = self.network;
        let from = |&site: &usize| {
            let paid = self.from(site);
            network.depots.iter().map(move |&depot| network.price(site, depot) - paid[depot][0])
        };
        network.sites.iter().flat_map(from).fold(f64::INFINITY, f64::min)
    }
}

/// A unit to which the weights are rounded down, so that the ascent's tables stay small.
///
/// Bins come in few sizes, so some part of a usual weight loses next to nothing.
fn weight_unit(weights: &[f64], room: f64) -> f64 {
    let finest = room / (MOST_CELLS / weights.len() as f64);
    let usual = weights.iter().step_by(weights.len().div_ceil(SAMPLE_WEIGHTS)).filter(|&&weight| weight >= finest);
    let parts = usual.flat_map(|&weight| {
        let most = units_within(weight, finest);
        [weight / most, weight / (most - 1.0).max(1.0), weight / (most / 2.0).ceil()]
    });
    let trips = weights.iter().sum::<f64>() / room;
    let loss = |unit: f64| {
        // A bin of no unit gives every truck one more.
        let lost =
            |&weight: &f64| if weight < unit { unit * trips } else { weight - unit * units_within(weight, unit) };
        weights.iter().map(lost).sum::<f64>()
    };
    parts
        .chain([finest])
        .map(|unit| (loss(unit), unit))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(finest, |(_, unit)| unit)
}

impl Visits {
    fn new(levy: &Levy) -> Self {
        let (network, data) = (levy.network, levy.network.data);
        let bins: Vec<usize> = network.bins.iter().flat_map(|&bin| vec![bin; data.visits[bin]]).collect();
        let (home, side) = (bins.len(), bins.len() + 1);
        let mut prices = Matrix::from_fn(side, side, |_, _| f64::INFINITY);
        for (visit, &bin) in bins.iter().enumerate() {
            let paid = levy.from(bin);
            let out = |to: usize| network.price(bin, to) - paid[to][0];
            for (other, &to) in bins.iter().enumerate() {
                prices.set(visit, other, out(to));
            }
            prices.set(visit, home, network.sites.iter().map(|&site| out(site)).fold(f64::INFINITY, f64::min));
            let starts = network.sites.iter().chain(&network.depots);
            let ways_in = starts.map(|&start| network.price(start, bin) - paid[start][0]);
            prices.set(home, visit, ways_in.fold(f64::INFINITY, f64::min));
        }
        let lift = |visit: usize| {
            let cheapest = |other: usize| prices.at(visit, other).min(prices.at(other, visit));
            -(0..home).map(|other| cheapest(other) / 2.0).fold(cheapest(home).min(0.0), f64::min)
        };
        let lifts: Vec<f64> = (0..home).map(lift).collect();
        let lift = |node: usize| lifts.get(node).copied().unwrap_or(0.0);
        for (from, to) in (0..side).flat_map(|from| (0..side).map(move |to| (from, to))) {
            prices.set(from, to, (prices.at(from, to) + lift(from) + lift(to)).max(0.0));
        }
        let weights: Vec<f64> = bins.iter().map(|&bin| data.weights[bin]).collect();
        let room = network.room.min(data.total_weight());
        let unit = weight_unit(&weights, room);
        let weights = weights.into_iter().map(|weight| units_within(weight, unit)).collect();
        log::debug!("dual ascent: weights in units of {unit}");
        Self { weights, room: units_within(with_leeway(room), unit), bins, prices, lifts }
    }
}

pub fn prove(network: &Network, tolls: &Tolls, aim: &Aim, stop: &Stop) {
    let levy = Levy { network, tolls, share: tuning::TOLL_SHARE };
    let way_home = levy.way_home();
    if !way_home.is_finite() || network.data.total_weight() == 0.0 || network.room == 0.0 || stop.is_due() {
        return;
    }
    let visits = Visits::new(&levy);
    let count = visits.bins.len();
    let (earned, lifts) = (network.fees + levy.earned(), 2.0 * visits.lifts.iter().sum::<f64>());
    let scope = Scope { bins: (0..count).collect(), homes: vec![count], room: visits.room };
    let rates = Rates { per_minute: 1.0, per_trip: 0.0 };
    let demand = Demand { is_due: vec![true; count], most_trips: count as f64, rates };
    let radial = 1.0 - levy.share;
    let guess = |visit: usize| {
        let round_trip = visits.prices.at(count, visit) + visits.prices.at(visit, count);
        let ride = if round_trip.is_finite() { radial * round_trip * visits.weights[visit] / visits.room } else { 0.0 };
        2.0 * (levy.share * tolls.at_bin(network, visits.bins[visit]) + visits.lifts[visit]) + ride
    };
    let guess: Vec<f64> = (0..count).map(guess).collect();
    let Some(mut ascent) = Ascent::new(&visits, &scope, Resource::Load, &demand, &guess, &aim.run.cores, stop) else {
        return;
    };
    let mut highest = f64::NEG_INFINITY;
    for (proof, rounds) in tuning::ASCENT_PROOFS.into_iter().enumerate() {
        let Ok(of_trips) = ascent.prove_after(rounds) else { return };
        let ways_home = way_home * aim.fewest_shifts();
        let floor = earned + ways_home + of_trips - lifts;
        aim.report(floor, network.fees + tolls.of_cuts() + ways_home + of_trips + lifts);
        log::debug!("dual ascent, round {rounds}: floor {floor:.1}, of {:.1} so far", aim.floor());
        let is_behind = floor < aim.floor() * tuning::ASCENT_KEEPS_UP.get(proof).unwrap_or(&tuning::ASCENT_KEEPS_UP[1]);
        if aim.run.is_over() || is_behind || (floor - highest).abs() <= tuning::LEAST_GAIN * floor {
            return;
        }
        highest = highest.max(floor);
    }
}
