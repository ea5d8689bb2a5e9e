//! Hashemi-Amiri et al.'s random keys (4.3), for their four algorithms.
//!
//! A bin has four keys: its centre, its vehicle there, its turn, and whether it is emptied if it need not be.
//! A delivering vehicle has two for each plant: whether it goes there, and when.

use rand::RngExt;
use wasteopt_data::Kind;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::metaheuristics::{Breed, Fitness, Plans, Trial, Variant, mokasa, mosa, nsga2};

use super::data::{Route, Routing};
use super::plan::{Delivery, Plan, Stop};
use crate::models::contract::{Baseline, Setting};

/// Table 8: each parameter's levels, and the one that the paper chose.
const fn genetic(generations: f64, population: f64) -> [Setting; 4] {
    [
        Setting::new("generations", Kind::Count, generations, [100.0, 200.0, 300.0]),
        Setting::new("population", Kind::Count, population, [100.0, 150.0, 200.0]),
        Setting::new("crossover", Kind::Fraction, 0.8, [0.7, 0.75, 0.8]),
        Setting::new("mutation", Kind::Fraction, 0.05, [0.05, 0.1, 0.15]),
    ]
}

const ITERATIONS: Setting = Setting::new("iterations", Kind::Count, 200.0, [100.0, 200.0, 300.0]);
const TEMPERATURE: Setting = Setting::new("temperature", Kind::Positive, 1000.0, [1000.0, 1500.0, 2000.0]);
const COOLING: Setting = Setting::new("cooling", Kind::Fraction, 0.9, [0.88, 0.9, 0.99]);
const MOKASA: &[Setting] = &[
    ITERATIONS,
    Setting::new("population", Kind::Count, 100.0, [100.0, 150.0, 200.0]),
    Setting::new("swirls", Kind::Count, 15.0, [10.0, 15.0, 20.0]),
    Setting::new("lucky", Kind::Fraction, 0.15, [0.05, 0.1, 0.15]),
    Setting::new("moving", Kind::Fraction, 0.25, [0.2, 0.25, 0.3]),
    Setting { default: 1500.0, ..TEMPERATURE },
    COOLING,
];

pub const BASELINES: [Baseline<Routing, Plan>; 4] = [
    Baseline {
        name: "mosa",
        settings: &[ITERATIONS, TEMPERATURE, COOLING],
        run: |data, trial| run(data, trial, |keys, trial| mosa(keys, trial)),
    },
    Baseline {
        name: "nsga2",
        settings: &genetic(300.0, 200.0),
        run: |data, trial| run(data, trial, |keys, trial| nsga2(keys, trial, Variant::Shares)),
    },
    Baseline {
        name: "nrga",
        settings: &genetic(100.0, 150.0),
        run: |data, trial| run(data, trial, |keys, trial| nsga2(keys, trial, Variant::Ranked)),
    },
    Baseline {
        name: "mokasa",
        settings: MOKASA,
        run: |data, trial| run(data, trial, |keys, trial| mokasa(keys, trial)),
    },
];

/// From this many bins on, decoding one genome takes long enough to be worth a look at the clock for each bin.
const MANY_BINS: usize = 200;

fn run<'a>(data: &'a Routing, trial: &mut Trial, algorithm: fn(&Keys, &mut Trial) -> Vec<Trips>) -> Plans<'a, Plan> {
    let copies = |collects: bool| {
        data.fleet(collects)
            .flat_map(|vehicle| vec![vehicle; (data.vehicles[vehicle].count as usize).min(data.bins.len().max(50))])
            .collect::<Vec<usize>>()
    };
    let collecting = copies(true);
    let at_centre = |centre: usize| {
        (0..collecting.len()).filter(|&slot| data.vehicles[collecting[slot]].centre == centre).collect::<Vec<_>>()
    };
    let keys = Keys {
        data,
        by_centre: data.centres.positions().map(at_centre).filter(|slots| !slots.is_empty()).collect(),
        collecting,
        delivering: copies(false),
        stop: trial.stop.clone(),
    };
    let front = algorithm(&keys, trial);
    trial.hand_over(front.into_iter().map(move |trips| keys.plan(trips)))
}

struct Keys<'a> {
    data: &'a Routing,
    /// The row of each single vehicle.
    collecting: Vec<usize>,
    delivering: Vec<usize>,
    /// Positions in `collecting`, for each centre that has any.
    by_centre: Vec<Vec<usize>>,
    stop: wasteopt_base::Stop,
}

/// A delivering trip: its vehicle, and each plant with the amount of each type.
type Tour = (usize, Vec<(usize, Vec<f64>)>);

/// The collecting trips and the delivering ones.
type Trips = (Vec<Route>, Vec<Tour>);

impl Keys<'_> {
    fn is_on_time(&self, vehicle: usize, bins: impl Iterator<Item = usize>) -> bool {
        let (data, home) = (self.data, self.data.home(vehicle));
        let serve = |(at, clock): (usize, f64), bin: usize| {
            Some((clock + data.minutes.at(at, bin)).max(data.bins[bin].earliest))
                .filter(|&starts| starts <= data.bins[bin].latest)
                .map(|starts| (bin, starts + data.bins[bin].service))
        };
        let back = { bins }.try_fold((home, 0.0), serve).map(|(at, clock)| clock + data.minutes.at(at, home));
        back.is_some_and(|back| back.is_finite() && back <= data.closes[data.vehicles[vehicle].centre])
    }

    /// The trips, the weight at each centre, and the number of full bins that fit nowhere: infinite if time ran out.
    ///
    /// A bin that does not fit where its keys put it takes the latest place that does, on the same vehicle or the next.
    fn collect(&self, genome: &[f64]) -> (Vec<Route>, Vec<f64>, f64) {
        let (data, key) = (self.data, |bin: usize, which: usize| genome[4 * bin + which]);
        let mut order: Vec<usize> =
            (0..data.bins.len()).filter(|&bin| data.bins[bin].must_be_emptied || key(bin, 3) >= 0.5).collect();
        order.sort_by(|&a, &b| key(a, 2).total_cmp(&key(b, 2)));
        let mut routes: Vec<Route> =
            self.collecting.iter().map(|&vehicle| Route { vehicle, bins: Vec::new() }).collect();
        let (mut loads, mut received, mut unserved) = (vec![0.0; routes.len()], vec![0.0; data.centres.len()], 0.0);
        for bin in order {
            if data.bins.len() >= MANY_BINS && self.stop.is_due() {
                unserved = f64::INFINITY;
                break;
            }
            let slots = self.by_centre.get((key(bin, 0) * self.by_centre.len() as f64) as usize);
            let (first, weight) =
                (slots.map_or(0, |slots| slots[(key(bin, 1) * slots.len() as f64) as usize]), data.bins[bin].weight);
            let place = (first..routes.len()).chain(0..first).find_map(|slot| {
                let (Route { vehicle, bins }, of) = (&routes[slot], data.vehicles[routes[slot].vehicle]);
                let fits = loads[slot] + weight <= of.capacity
                    && received[of.centre] + weight <= data.centre_capacity[of.centre];
                let with = |position: usize| {
                    bins[..position].iter().copied().chain([bin]).chain(bins[position..].iter().copied())
                };
                fits.then(|| (0..=bins.len()).rev().find(|&position| self.is_on_time(*vehicle, with(position))))?
                    .map(|position| (slot, position))
            });
            let Some((slot, position)) = place else {
                unserved += f64::from(data.bins[bin].must_be_emptied);
                continue;
            };
            routes[slot].bins.insert(position, bin);
            loads[slot] += weight;
            received[data.vehicles[routes[slot].vehicle].centre] += weight;
        }
        routes.retain(|route| !route.bins.is_empty());
        (routes, received, unserved)
    }

    /// Loads each tour with what is owed, then with the types that pay, the best first. Also returns the weight still owed.
    fn deliver(&self, genome: &[f64], received: &[f64]) -> (Vec<Tour>, f64) {
        let (data, mut room, mut tours) = (self.data, self.data.plant_capacity.clone(), Vec::new());
        let mut sent = vec![vec![0.0; data.types.len()]; received.len()];
        let margin = |kind: usize| {
            data.types[kind].mean - data.quantile * data.types[kind].deviation / (data.types.len() as f64).sqrt()
        };
        let mut kinds: Vec<usize> = (0..data.types.len()).collect();
        kinds.sort_by(|&a, &b| margin(b).total_cmp(&margin(a)));
        for (&vehicle, keys) in
            self.delivering.iter().zip(genome[4 * data.bins.len()..].chunks(2 * data.plants.len().max(1)))
        {
            let (of, mut plants): (_, Vec<usize>) =
                (data.vehicles[vehicle], data.plants.positions().filter(|&plant| keys[2 * plant] >= 0.5).collect());
            plants.sort_by(|&a, &b| keys[2 * a + 1].total_cmp(&keys[2 * b + 1]));
            let (mut free, mut stops): (_, Vec<_>) =
                (of.capacity, plants.into_iter().map(|plant| (plant, vec![0.0; kinds.len()])).collect());
            for (share, &kind) in
                [data.min_delivered, 1.0].into_iter().flat_map(|share| kinds.iter().map(move |kind| (share, kind)))
            {
                for (plant, loads) in
                    stops.iter_mut().filter(|_| share == data.min_delivered || margin(kind) > of.unit_cost)
                {
                    let amount = (share * data.types[kind].share * received[of.centre] - sent[of.centre][kind])
                        .min(free)
                        .min(room.at(*plant, kind))
                        .max(0.0);
                    room.set(*plant, kind, room.at(*plant, kind) - amount);
                    (loads[kind], sent[of.centre][kind], free) =
                        (loads[kind] + amount, sent[of.centre][kind] + amount, free - amount);
                }
            }
            stops.retain(|(_, loads)| loads.iter().any(|&amount| amount > 1e-9));
            tours.extend((!stops.is_empty()).then_some((vehicle, stops)));
        }
        let owed = sent.iter().zip(received).flat_map(|(sent, received)| {
            sent.iter()
                .zip(&data.types)
                .map(move |(sent, kind)| (data.min_delivered * kind.share * received - sent - 1e-9).max(0.0))
        });
        (tours, owed.sum())
    }

    fn plan(&self, (routes, tours): Trips) -> Plan {
        let data = self.data;
        let stop = |(plant, loads): (usize, Vec<f64>)| Stop {
            plant: data.plants.name(plant),
            loads: loads
                .into_iter()
                .enumerate()
                .filter(|load| load.1 > 0.0)
                .map(|(kind, amount)| (data.type_nodes.name(kind), amount))
                .collect(),
        };
        let trip = |(vehicle, stops): Tour| Delivery {
            vehicle: data.vehicle_nodes.name(vehicle),
            stops: stops.into_iter().map(stop).collect(),
        };
        Plan { collection: data.collection(&routes), delivery: tours.into_iter().map(trip).collect() }
    }
}

impl Breed for Keys<'_> {
    type Genome = Vec<f64>;
    type Decoded = Trips;

    fn random(&self, random: &mut Random) -> Vec<f64> {
        (0..4 * self.data.bins.len() + 2 * self.delivering.len() * self.data.plants.len())
            .map(|_| random.random())
            .collect()
    }

    /// Uniform crossover that keeps a bin's keys together.
    fn cross(&self, a: &mut Vec<f64>, b: &mut Vec<f64>, random: &mut Random) {
        a.chunks_mut(4)
            .zip(b.chunks_mut(4))
            .filter(|_| random.random_bool(0.5))
            .for_each(|(a, b)| a.swap_with_slice(b));
    }

    fn mutate(&self, genome: &mut Vec<f64>, random: &mut Random) {
        let [one, other] = [(); 2].map(|()| 4 * random.random_range(0..self.data.bins.len()));
        match random.random_range(0..4) {
            0 => genome.swap(one + 2, other + 2),
            1 => genome.copy_within(other..other + 2, one),
            _ => (0..random.random_range(1..=2)).for_each(|_| {
                let key = random.random_range(0..genome.len());
                genome[key] = random.random();
            }),
        }
    }

    fn decode(&self, genome: &mut Vec<f64>) -> (Fitness, Trips) {
        let (data, (routes, received, unserved)) = (self.data, self.collect(genome));
        let (tours, owed) = self.deliver(genome, &received);
        let (mut time, mut profit, mut delivered) = (
            routes.iter().map(|route| data.driving(route.vehicle, route.bins.iter().copied())).sum::<f64>(),
            0.0,
            vec![0.0; data.types.len()],
        );
        for (vehicle, stops) in &tours {
            time += data.driving(*vehicle, stops.iter().map(|stop| data.plant_node(stop.0)));
            for (kind, amount) in stops.iter().flat_map(|stop| stop.1.iter().enumerate()) {
                profit += amount * (data.types[kind].mean - data.vehicles[*vehicle].unit_cost);
                delivered[kind] += amount;
            }
        }
        profit -= data.quantile
            * delivered
                .iter()
                .zip(&data.types)
                .map(|(amount, kind)| (amount * kind.deviation).powi(2))
                .sum::<f64>()
                .sqrt();
        let objectives = [time.min(f64::MAX), (routes.len() + tours.len()) as f64]
            .into_iter()
            .chain((!data.plants.is_empty()).then_some(-profit))
            .collect();
        (Fitness { objectives, violation: unserved + owed + f64::from(time.is_infinite()) }, (routes, tours))
    }
}
