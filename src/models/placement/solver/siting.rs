//! Good places for a number of stations: annealing that moves one station to a source, and lets the others settle.
//!
//! It first ignores the capacities, which is quick. Only if its plan breaks one does a slower search follow that keeps
//! them. It proves nothing.

use rand::RngExt;
use wasteopt_base::Stop;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::anneal::{Schedule, Walk, anneal};

use super::field::{Field, Point};
use super::layout::{Layout, Medians};
use super::median::{self, Pull};
use super::tuning::{
    ANY_STATION_MOVES, COLD, DISPENSABLE_STATION_MOVES, HOT, LEAST_LIMITED_GAIN, OWN_STATION_MOVES,
    STEPS_PER_LIMITED_MOVE,
};
use crate::models::placement::check::{Examined, examine};
use crate::models::placement::plan::Plan;

/// Anneals for `steps` from `places`, filled up to `stations`, and offers the plans it ends with.
pub fn improve(
    field: &Field,
    mut places: Vec<Point>,
    stations: usize,
    steps: usize,
    random: &mut Random,
    stop: &Stop,
    offer: &dyn Fn(Plan),
) {
    if stations == 0 {
        let plan = field.unlimited_plan(&[]);
        if examine(field.data, &plan).audit.violations.is_empty() {
            offer(plan);
        } else if let Ok(Some(plan)) = field.serve(Vec::new(), None, stop) {
            offer(plan);
        }
        return;
    }
    while places.len() < stations {
        places.push(random_source(field, random));
    }
    let mut layout = Layout::new(field, places.clone());
    layout.descend(field, vec![true; stations], Medians::Rough);
    let per_station = layout.cost / stations as f64;
    let mut unlimited = Relocation { field, best: layout.clone(), layout };
    anneal(&mut unlimited, Schedule { steps, hot: HOT * per_station, cold: COLD * per_station }, random, stop);
    unlimited.best.descend(field, vec![true; stations], Medians::Exact);
    let plan = field.unlimited_plan(&unlimited.best.places);
    if !field.is_limited() || examine(field.data, &plan).audit.violations.is_empty() {
        offer(plan);
        return;
    }
    // The given places may already suit the capacities better than those that ignore them, so both are tried.
    let mut limited = LimitedRelocation { field, places: places.clone(), cost: f64::INFINITY, stop, offer };
    limited.descend(places, f64::INFINITY);
    limited.descend(unlimited.best.places, limited.cost);
    anneal(&mut limited, Schedule::descent(steps / STEPS_PER_LIMITED_MOVE), random, stop);
}

fn random_source(field: &Field, random: &mut Random) -> Point {
    field.sources[random.random_range(0..field.sources.len())]
}

/// Ignores capacities.
struct Relocation<'a> {
    field: &'a Field<'a>,
    layout: Layout,
    best: Layout,
}

impl Relocation<'_> {
    fn station_to_move(&self, source: usize, random: &mut Random) -> usize {
        let draw = random.random_range(0..OWN_STATION_MOVES + ANY_STATION_MOVES + DISPENSABLE_STATION_MOVES);
        if draw < OWN_STATION_MOVES {
            self.layout.station_of(source)
        } else if draw < OWN_STATION_MOVES + ANY_STATION_MOVES {
            random.random_range(0..self.layout.places.len())
        } else {
            self.layout.most_dispensable(self.field, self.field.sources[source])
        }
    }
}

impl Walk for Relocation<'_> {
    fn cost(&self) -> f64 {
        self.layout.cost
    }

    fn step(&mut self, threshold: f64, random: &mut Random) {
        let source = self.layout.costly_source(self.field, random);
        let station = self.station_to_move(source, random);
        let mut trial = self.layout.clone();
        trial.relocate(self.field, station, self.field.sources[source]);
        if trial.cost < threshold {
            self.layout = trial;
        }
    }

    fn record(&mut self) {
        self.best = self.layout.clone();
    }
}

/// Keeps capacities, at the price of an LP for every assignment.
struct LimitedRelocation<'a> {
    field: &'a Field<'a>,
    places: Vec<Point>,
    cost: f64,
    stop: &'a Stop,
    offer: &'a dyn Fn(Plan),
}

impl LimitedRelocation<'_> {
    /// Alternates between assigning and relocating. It offers every plan, and keeps the places that beat `threshold`.
    fn descend(&mut self, mut places: Vec<Point>, threshold: f64) {
        let field = self.field;
        let mut before = f64::INFINITY;
        while let Ok(Some(plan)) = field.serve(field.nodes(&places), None, self.stop) {
            let seen = examine(field.data, &plan);
            let cost = seen.audit.objectives[0];
            if cost < threshold.min(before) {
                self.places.clone_from(&places);
                self.cost = cost;
            }
            for (place, pulls) in places.iter_mut().zip(self.pulls(&seen)) {
                *place = median::exact(field.space, *place, &pulls);
            }
            (self.offer)(plan);
            if cost >= before * (1.0 - LEAST_LIMITED_GAIN) {
                break;
            }
            before = cost;
        }
    }

    /// For each station of a plan, its sources and its landfills.
    fn pulls(&self, seen: &Examined) -> Vec<Vec<Pull>> {
        let field = self.field;
        let mut pulls = vec![Vec::new(); seen.stations.len()];
        for &(source, station, share) in &seen.shares {
            let weight = field.collection * share * field.waste[source];
            pulls[station].push(Pull { point: field.sources[source], weight });
        }
        for &(station, landfill, tonnes) in &seen.hauls {
            pulls[station].push(Pull { point: field.landfills[landfill], weight: field.haul * tonnes });
        }
        pulls
    }
}

impl Walk for LimitedRelocation<'_> {
    fn cost(&self) -> f64 {
        self.cost
    }

    fn step(&mut self, threshold: f64, random: &mut Random) {
        let mut places = self.places.clone();
        let station = random.random_range(0..places.len());
        places[station] = random_source(self.field, random);
        self.descend(places, threshold);
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::models::bound_tests::read;
    use crate::models::contract::Model;
    use crate::models::placement::data::Placement;

    #[test]
    fn the_running_cost_is_the_checked_one_after_every_move() {
        let data = read::<Placement>(&Placement::generate(Some("40,0,2"), 1).unwrap());
        let field = Field::new(&data, data.anywhere.unwrap());
        let mut random = Random::seed_from_u64(1);
        let layout = Layout::new(&field, field.sources[..5].to_vec());
        let mut walk = Relocation { field: &field, best: layout.clone(), layout };
        for _ in 0..200 {
            walk.step(f64::INFINITY, &mut random);
            crate::support::assert_near(
                walk.cost() + field.unavoidable(5),
                data.check(&field.unlimited_plan(&walk.layout.places)).objectives[0],
            );
        }
    }
}
