//! A binary for each listed shift on each day.

use good_lp::constraint;
use wasteopt_base::{Id, Result};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Values};

use super::calendar::Calendar;
use crate::models::collection::data::{Collection, Round};
use crate::models::collection::listing::Listing;
use crate::models::collection::plan::Plan;

/// HiGHS seldom finishes with more columns than this.
const MOST_COLUMNS: usize = 40_000;
/// Roughly what each adds to the size of the MILP.
const SIZE_PER_COLUMN: usize = 40;

pub fn suits(data: &Collection, listing: &Listing) -> bool {
    listing.shifts.len() * data.days <= MOST_COLUMNS
}

pub fn formulate<'a>(data: &'a Collection, listing: &Listing) -> Result<Encoding<'a, Plan>> {
    let mut builder = Builder::new(SIZE_PER_COLUMN * listing.shifts.len() * data.days)?;
    let mut calendar = Calendar::new(data);
    let mut columns = Vec::new();
    for shift in &listing.shifts {
        let (vehicle, stops) = (shift.vehicle, listing.stops(shift));
        for day in 0..data.days {
            let head = [&calendar.days[day], data.vehicle_nodes.id(vehicle)];
            let ids: Vec<&Id> = head.into_iter().chain(stops.iter().map(|&node| data.id(node))).collect();
            let is_worked = builder.binary("shift", &ids);
            for &node in stops.iter().chain([&data.vehicles[vehicle].home]) {
                match node.checked_sub(data.bins.len()) {
                    Some(facility) => calendar.calls[facility] += is_worked,
                    None => calendar.emptied[node][day] += is_worked,
                }
            }
            calendar.shifts[vehicle][day] += is_worked;
            calendar.cost.add_mul(shift.cost, is_worked);
            calendar.time.add_mul(shift.minutes, is_worked);
            columns.push((is_worked, Round { day, vehicle, stops: stops.clone() }));
        }
    }
    calendar.spread_visits(data, &mut builder);
    // Any plan can be turned round the cycle until its rarest bin is emptied on the first day.
    if let Some(bin) = data.due_bins().min_by_key(|&bin| data.visits[bin]) {
        builder.rule("first-day", &[data.bins.id(bin)], constraint!(calendar.emptied[bin][0].clone() >= 1));
    }
    let vehicles = calendar.count_vehicles(data, &mut builder, false);
    let (objectives, facilities) = calendar.close(data, vehicles);
    let decode = move |values: &Values| {
        let worked = columns.iter().filter(|&&(is_worked, _)| values.is_set(is_worked));
        data.timed_plan(worked.map(|(_, round)| round.clone()).collect())
    };
    Ok(Encoding::new(builder, objectives, decode).with_facilities(facilities))
}
