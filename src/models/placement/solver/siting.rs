//! Good places for a number of stations: move one, then alternate between assigning and relocating (Cooper 1964).

use rand::RngExt;
use wasteopt_base::Stop;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::anneal::{Schedule, Walk, anneal};

use super::field::{Field, Point};
use crate::models::placement::check::examine;
use crate::models::placement::plan::Plan;

/// Places with every source at its cheapest station.
#[derive(Clone)]
struct Layout {
    places: Vec<Point>,
    hauls: Vec<f64>,
    /// Each source's station and cost per tonne.
    served: Vec<(usize, f64)>,
    cost: f64,
}

impl Layout {
    fn new(field: &Field, places: Vec<Point>) -> Self {
        let mut layout = Self {
            hauls: vec![0.0; places.len()],
            served: vec![(0, f64::INFINITY); field.sources.len()],
            places,
            cost: 0.0,
        };
        layout.reassign(field, &vec![true; layout.places.len()]);
        layout
    }

    /// Reassigns after the `moved` stations have moved, and returns those whose sources changed.
    fn reassign(&mut self, field: &Field, moved: &[bool]) -> Vec<bool> {
        let movers: Vec<usize> = (0..moved.len()).filter(|&station| moved[station]).collect();
        movers.iter().for_each(|&station| self.hauls[station] = field.outlet(self.places[station], &[]).0);
        let mut changed = vec![false; moved.len()];
        self.cost = 0.0;
        for (source, served) in self.served.iter_mut().enumerate() {
            let cost = |station: usize| {
                field.collection * field.space.between(field.sources[source], self.places[station])
                    + self.hauls[station]
            };
            let before = served.0;
            if moved[before] && cost(before) > served.1 {
                *served = field.cheapest(source, &self.places, &self.hauls);
            } else {
                *served = movers
                    .iter()
                    .map(|&station| (station, cost(station)))
                    .fold(*served, |best, next| if next.1 < best.1 { next } else { best });
            }
            if served.0 != before {
                (changed[before], changed[served.0]) = (true, true);
            }
            self.cost += field.waste[source] * served.1;
        }
        changed
    }

    /// Alternates, starting with the `unsettled` stations, until no source changes its station.
    fn descend(&mut self, field: &Field, mut unsettled: Vec<bool>, exactly: bool) {
        for _ in 0..40 {
            let mut pulls = vec![Vec::new(); unsettled.len()];
            for (source, &(station, _)) in self.served.iter().enumerate().filter(|(_, served)| unsettled[served.0]) {
                pulls[station].push((field.sources[source], field.collection * field.waste[source]));
            }
            let mut loads = vec![0.0; unsettled.len()];
            self.served.iter().zip(field.waste).for_each(|(served, waste)| loads[served.0] += waste);
            for (station, mut pulls) in pulls.into_iter().enumerate().filter(|(_, pulls)| !pulls.is_empty()) {
                let place = &mut self.places[station];
                pulls.extend(
                    field
                        .outlet(*place, &[])
                        .1
                        .map(|landfill| (field.landfills[landfill], field.haul * loads[station])),
                );
                *place = if exactly { field.exact_median(*place, &pulls) } else { field.median(*place, &pulls, 6) };
            }
            unsettled = self.reassign(field, &unsettled);
            if !unsettled.contains(&true) {
                break;
            }
        }
    }

    /// A source, the likelier the more it costs now.
    fn costly_source(&self, field: &Field, random: &mut Random) -> usize {
        let cost = |source: usize| field.waste[source] * (self.served[source].1 - self.hauls[self.served[source].0]);
        let (a, b) = (random.random_range(0..self.served.len()), random.random_range(0..self.served.len()));
        if cost(a) > cost(b) { a } else { b }
    }

    /// The station that would be missed least if a new one stood at `place`.
    fn most_dispensable(&self, field: &Field, place: Point) -> usize {
        let (mut loss, haul) = (vec![0.0; self.places.len()], field.outlet(place, &[]).0);
        let cost = |from: Point, to: Point, haul: f64| field.collection * field.space.between(from, to) + haul;
        // Each station's sources are assumed to fall back on one of its few nearest neighbours.
        let neighbours = |station: usize| {
            let mut others: Vec<(f64, usize)> = (0..loss.len())
                .filter(|&other| other != station)
                .map(|other| (field.space.between(self.places[station], self.places[other]), other))
                .collect();
            if others.len() > 4 {
                others.select_nth_unstable_by(4, |a, b| a.0.total_cmp(&b.0));
                others.truncate(4);
            }
            others
        };
        let neighbours: Vec<_> = (0..loss.len()).map(neighbours).collect();
        for (source, &(station, now)) in self.served.iter().enumerate() {
            let (point, new) = (field.sources[source], cost(field.sources[source], place, haul));
            let fallback = neighbours[station]
                .iter()
                .map(|&(_, other)| cost(point, self.places[other], self.hauls[other]))
                .fold(new, f64::min);
            loss[station] += field.waste[source] * (fallback - now.min(new));
        }
        (0..loss.len()).min_by(|&a, &b| loss[a].total_cmp(&loss[b])).unwrap_or(0)
    }
}

/// Ignores capacities.
struct Relocation<'a> {
    field: &'a Field<'a>,
    layout: Layout,
    best: Layout,
}

impl Walk for Relocation<'_> {
    fn cost(&self) -> f64 {
        self.layout.cost
    }

    fn step(&mut self, threshold: f64, random: &mut Random) {
        let (field, mut trial) = (self.field, self.layout.clone());
        let source = trial.costly_source(field, random);
        let station = match random.random_range(0..10) {
            0..3 => trial.served[source].0,
            3..6 => random.random_range(0..trial.places.len()),
            _ => trial.most_dispensable(field, field.sources[source]),
        };
        trial.places[station] = field.sources[source];
        let moved: Vec<bool> = (0..trial.places.len()).map(|other| other == station).collect();
        let mut unsettled = trial.reassign(field, &moved);
        unsettled[station] = true;
        trial.descend(field, unsettled, false);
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
    fn descend(&mut self, mut places: Vec<Point>, threshold: f64) {
        let (field, mut cost) = (self.field, f64::INFINITY);
        while let Ok(Some(plan)) = field.serve(field.nodes(&places), None, self.stop) {
            let seen = examine(field.data, &plan);
            let before = std::mem::replace(&mut cost, seen.audit.objectives[0]);
            if cost < threshold.min(before) {
                (self.places, self.cost) = (places.clone(), cost);
            }
            for (station, place) in places.iter_mut().enumerate() {
                let sources =
                    seen.shares.iter().filter(|arc| arc.1 == station).map(|&(source, _, share)| {
                        (field.sources[source], field.collection * share * field.waste[source])
                    });
                let landfills = seen
                    .hauls
                    .iter()
                    .filter(|haul| haul.0 == station)
                    .map(|&(_, landfill, tonnes)| (field.landfills[landfill], field.haul * tonnes));
                *place = field.exact_median(*place, &sources.chain(landfills).collect::<Vec<_>>());
            }
            (self.offer)(plan);
            if cost >= before * (1.0 - 1e-6) {
                break;
            }
        }
    }
}

impl Walk for LimitedRelocation<'_> {
    fn cost(&self) -> f64 {
        self.cost
    }

    fn step(&mut self, threshold: f64, random: &mut Random) {
        let (mut places, station) = (self.places.clone(), random.random_range(0..self.places.len()));
        places[station] = self.field.sources[random.random_range(0..self.field.sources.len())];
        self.descend(places, threshold);
    }
}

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
    while places.len() < stations {
        places.push(field.sources[random.random_range(0..field.sources.len())]);
    }
    let mut layout = Layout::new(field, places.clone());
    layout.descend(field, vec![true; stations], false);
    let per_station = layout.cost / stations as f64;
    let mut walk = Relocation { field, best: layout.clone(), layout };
    anneal(&mut walk, Schedule { steps, hot: 0.03 * per_station, cold: 3e-4 * per_station }, random, stop);
    walk.best.descend(field, vec![true; stations], true);
    let plan = field.unlimited_plan(&walk.best.places);
    if !field.is_limited() || examine(field.data, &plan).audit.violations.is_empty() {
        return offer(plan);
    }
    let mut limited = LimitedRelocation { field, places: places.clone(), cost: f64::INFINITY, stop, offer };
    limited.descend(places, f64::INFINITY);
    limited.descend(walk.best.places, limited.cost);
    anneal(&mut limited, Schedule::descent(steps / 100), random, stop);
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
        let (field, mut random) = (Field::new(&data, data.anywhere.unwrap()), Random::seed_from_u64(1));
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
