//! The cheapest unloading stops for a shift's bins in their order: a shortest path, in one pass for each fee.
//!
//! It keeps the capacity, but sees no windows. The caller prices the outcome.

use std::collections::VecDeque;

use super::shift::{Shift, drive};
use super::tariff::Tariff;
use crate::models::collection::data::Collection;
use crate::models::shared::routes::leeway::with_leeway;

/// The cheapest way to have emptied some first bins, and unloaded.
#[derive(Clone, Copy)]
struct Unloaded {
    price: f64,
    /// The weight of those bins.
    weight: f64,
    site: usize,
    /// The number of bins before the last trip.
    before: usize,
}

pub struct Unloader {
    /// The different fees, and by node the position of a site's among them.
    fees: Vec<f64>,
    fee_of: Vec<usize>,
    /// By fee: the starts of a trip that may yet be the cheapest, in order of position and of price.
    starts: Vec<VecDeque<usize>>,
    bins: Vec<usize>,
    table: Vec<Unloaded>,
}

impl Unloader {
    pub fn new(data: &Collection) -> Self {
        let mut fees = data.fees[data.site_nodes()].to_vec();
        fees.sort_by(f64::total_cmp);
        fees.dedup();
        let fee_of = data.fees.iter().map(|fee| fees.partition_point(|other| other < fee)).collect();
        Self { starts: vec![VecDeque::new(); fees.len()], fees, fee_of, bins: Vec::new(), table: Vec::new() }
    }

    /// `None` if a bin alone is too heavy. `avoided` is a site that is not to be used.
    pub fn stops(
        &mut self,
        data: &Collection,
        tariff: &Tariff,
        shift: &Shift,
        avoided: Option<usize>,
    ) -> Option<Vec<usize>> {
        let (vehicle, mut rates) = (&data.vehicles[shift.vehicle], tariff.rates[shift.vehicle]);
        // A shift that is late also pays for the minutes themselves.
        let per_minute = if shift.totals.lateness > 0.0 { tariff.per_late_minute() } else { 0.0 };
        rates.per_minute += per_minute;
        let Self { fees, fee_of, starts, bins, table } = self;
        bins.clear();
        bins.extend(shift.stops().filter(|&node| data.is_bin(node)));
        table.clear();
        table.push(Unloaded { price: 0.0, weight: 0.0, site: 0, before: 0 });
        for starts in starts.iter_mut() {
            starts.clear();
        }
        for (position, &bin) in bins.iter().enumerate() {
            let weight = table[position].weight + data.weights[bin];
            let key = |start: usize, fee: f64| table[start].price - rates.per_fee * fee * table[start].weight;
            for (starts, &fee) in starts.iter_mut().zip(fees.iter()) {
                while starts.back().is_some_and(|&last| key(last, fee) > key(position, fee)) {
                    starts.pop_back();
                }
                starts.push_back(position);
                while weight - table[*starts.front()?].weight > with_leeway(vehicle.capacity) {
                    starts.pop_front();
                }
            }
            let next = bins.get(position + 1).copied();
            let straight_on = next.map_or(0.0, |next| rates.of_drive(drive(data, bin, next)));
            let mut best = Unloaded { price: f64::INFINITY, weight, site: 0, before: 0 };
            for &site in tariff.near_sites[bin].iter().filter(|&&site| Some(site) != avoided) {
                let (before, fee) = (starts[fee_of[site]][0], data.fees[site]);
                let driving = rates.of_drive(drive(data, bin, site))
                    + rates.of_drive(drive(data, site, next.unwrap_or(vehicle.home)));
                let price = key(before, fee) + rates.per_fee * fee * weight + driving - straight_on
                    + per_minute * data.hours[site].service;
                if price < best.price {
                    best = Unloaded { price, weight, site, before };
                }
            }
            table.push(Some(best).filter(|best| best.price.is_finite())?);
        }
        let (mut stops, mut end) = (Vec::new(), bins.len());
        while end > 0 {
            stops.push(table[end].site);
            stops.extend(bins[table[end].before..end].iter().rev());
            end = table[end].before;
        }
        stops.reverse();
        Some(stops)
    }
}
