//! A plan without the trips and stops that carry nothing.

use super::plan::{Plan, Stop};

/// First without every empty stop. A stop can be a short cut, so then without the empty trips only.
pub fn without_empty_trips(plan: &Plan) -> Vec<Plan> {
    let has_load = |stop: &Stop| stop.loads.values().any(|&amount| amount > 0.0);
    let mut loaded_trips = plan.clone();
    loaded_trips.collection.retain(|trip| !trip.bins.is_empty());
    loaded_trips.delivery.retain(|trip| trip.stops.iter().any(has_load));
    let mut loaded_stops = loaded_trips.clone();
    for trip in &mut loaded_stops.delivery {
        trip.stops.retain(has_load);
    }
    [loaded_stops, loaded_trips].into_iter().filter(|lean| lean != plan).collect()
}
