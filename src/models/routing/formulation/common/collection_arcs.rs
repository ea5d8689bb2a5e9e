//! Collection as arcs: Hashemi-Amiri et al.'s Eqs. 4–10 and 14–18.

use std::rc::Rc;

use good_lp::{Expression, Variable, constraint};
use rustc_hash::FxHashMap;
use wasteopt_base::Id;
use wasteopt_solver::program::{Builder, Values};

use super::Collections;
use crate::models::routing::data::{Route, Routing};

/// Some vehicles of one row that share a set of arcs.
pub struct Fleet {
    pub vehicle: usize,
    pub name: Id,
    pub count: f64,
}

struct ArcSet {
    vehicle: usize,
    count: usize,
    /// The number of trips, empty ones included.
    trips: Variable,
    /// Between positions in the matrix of minutes.
    arcs: Vec<(usize, usize, Variable)>,
}

/// Each single vehicle as a fleet of its own.
pub fn one_by_one(data: &Routing, collects: bool) -> Vec<Fleet> {
    let copies = |vehicle: usize| {
        (1..=data.vehicles[vehicle].count as usize).map(move |copy| Fleet {
            vehicle,
            name: format!("{}.{copy}", data.vehicle_nodes.id(vehicle)).into(),
            count: 1.0,
        })
    };
    data.fleet(collects).flat_map(copies).collect()
}

/// Roughly the size of the MILP with this many sets of arcs.
pub fn size(data: &Routing, fleets: usize) -> usize {
    (data.bins.len() + 1).pow(2).saturating_mul(8 * fleets + 6)
}

/// Eqs. 5–7, 10 and 14, for one fleet.
fn arc_set(data: &Routing, builder: &mut Builder, fleet: &Fleet, is_useful: &dyn Fn(usize, usize) -> bool) -> ArcSet {
    let (home, vehicle) = (data.home(fleet.vehicle), data.vehicles[fleet.vehicle]);
    let id = |node: usize| if node == home { data.centres.id(vehicle.centre) } else { data.bin_nodes.id(node) };
    let nodes = || (0..data.bins.len()).chain([home]);
    let pairs = nodes()
        .flat_map(|i| nodes().map(move |j| (i, j)))
        .filter(|&(i, j)| i != j && data.minutes.at(i, j).is_finite() && is_useful(i, j));
    let arcs: Vec<_> = pairs.map(|(i, j)| (i, j, builder.binary("X", &[&fleet.name, id(i), id(j)]))).collect();
    let (mut balance, mut departures, mut load) =
        (vec![Expression::default(); data.bins.len()], Expression::default(), Expression::default());
    for &(i, j, x) in &arcs {
        if i == home {
            departures += x
        } else {
            balance[i] -= x
        }
        if j != home {
            balance[j] += x;
            load += data.bins[j].weight * x;
        }
    }
    balance
        .into_iter()
        .enumerate()
        .for_each(|(j, balance)| builder.rule("flow", &[&fleet.name, id(j)], constraint!(balance == 0)));
    let trips = builder.integer("LCV", &[&fleet.name], fleet.count);
    builder.rule("fleet", &[&fleet.name], constraint!(departures <= trips));
    builder.rule(
        "vehicle-capacity",
        &[&fleet.name],
        constraint!(load <= vehicle.capacity.min(data.total_weight()) * trips),
    );
    ArcSet { vehicle: fleet.vehicle, count: fleet.count as usize, trips, arcs }
}

/// A minute far beyond every deadline and every ordinary drive.
///
/// A truck that is this late can keep no deadline, so the schedule takes all longer times for this one. A link that
/// stands for "no road" would otherwise set every M.
fn never(data: &Routing) -> f64 {
    const DEADLINES: f64 = 10.0;
    const SHORTEST_DRIVES: f64 = 1e3;
    let deadlines = data.bins.iter().map(|bin| bin.latest).chain(data.closes.iter().copied());
    let last_deadline = deadlines.filter(|minute| minute.is_finite()).fold(0.0, f64::max);
    let drives = data.minutes.values().iter().copied().filter(|minutes| minutes.is_normal());
    (DEADLINES * last_deadline).max(SHORTEST_DRIVES * drives.reduce(f64::min).unwrap_or(1.0))
}

/// Eqs. 15–18, with waiting allowed. Arcs that take next to no time get an order of their own, or they could form a loop.
fn schedule(
    data: &Routing,
    builder: &mut Builder,
    sets: &[ArcSet],
    between: &[((usize, usize), Expression)],
    windows_hold: bool,
) {
    let (never, bins, id) =
        (if windows_hold { never(data) } else { f64::INFINITY }, &data.bins, |bin: usize| data.bin_nodes.id(bin));
    let horizon = data.horizon().min((bins.len() + 1) as f64 * never);
    let earliest = |bin: usize| bins[bin].earliest.min(never);
    let step = |i: usize, j: usize| (bins.get(i).map_or(0.0, |bin| bin.service) + data.minutes.at(i, j)).min(never);
    let latest = |bin: usize| if windows_hold { bins[bin].latest.min(horizon) } else { horizon };
    let start: Vec<Variable> = (0..bins.len()).map(|bin| builder.continuous("Ar", &[id(bin)], horizon)).collect();
    for (bin, &start) in start.iter().enumerate() {
        builder.rule("not-before", &[id(bin)], constraint!(start >= earliest(bin)));
        builder.rule("window", &[id(bin)], constraint!(start <= bins[bin].latest));
    }
    let order: Vec<Variable> =
        (0..bins.len()).map(|bin| builder.continuous("order", &[id(bin)], bins.len() as f64)).collect();
    for &((i, j), ref x) in between {
        let (step, ids) = (step(i, j), [id(i), id(j)]);
        let m = (latest(i) + step - earliest(j)).max(0.0);
        builder.rule("arrival", &ids, constraint!(start[i] + step - start[j] <= m * (1.0 - x.clone())));
        if step <= 1e-4 * m.max(1e-3) {
            builder.rule(
                "no-loop",
                &ids,
                constraint!(order[i] + 1.0 - order[j] <= (bins.len() + 1) as f64 * (1.0 - x.clone())),
            );
        }
    }
    for set in sets {
        let (home, closes) = (data.home(set.vehicle), data.closes[data.vehicles[set.vehicle].centre]);
        for &(i, j, x) in &set.arcs {
            if i == home {
                builder.rule(
                    "first-arrival",
                    &[data.vehicle_nodes.id(set.vehicle), id(j)],
                    constraint!(start[j] >= step(i, j) * x),
                );
            } else if j == home && closes < latest(i) + step(i, j) {
                let m = latest(i) + step(i, j) - closes;
                builder.rule(
                    "closing-time",
                    &[data.vehicle_nodes.id(set.vehicle), id(i)],
                    constraint!(start[i] <= latest(i) - m * x),
                );
            }
        }
    }
}

/// Where several trips share a set of arcs, the load is followed from bin to bin.
fn follow_loads(data: &Routing, builder: &mut Builder, sets: &[ArcSet], between: &[((usize, usize), Expression)]) {
    let (total, id) = (data.total_weight(), |bin: usize| data.bin_nodes.id(bin));
    let limited: Vec<&ArcSet> =
        sets.iter().filter(|set| set.count > 1 && data.vehicles[set.vehicle].capacity < total).collect();
    if limited.is_empty() {
        return;
    }
    // What is on board before a bin is emptied.
    let before: Vec<Variable> = (0..data.bins.len())
        .map(|bin| builder.continuous("on-board", &[id(bin)], total - data.bins[bin].weight))
        .collect();
    for &((i, j), ref x) in between {
        builder.rule(
            "loading",
            &[id(i), id(j)],
            constraint!(before[i] + data.bins[i].weight - before[j] <= total * (1.0 - x.clone())),
        );
    }
    for set in limited {
        for &(i, _, x) in set.arcs.iter().filter(|arc| arc.1 == data.home(set.vehicle)) {
            let excess = total - data.vehicles[set.vehicle].capacity;
            builder.rule(
                "vehicle-capacity",
                &[data.vehicle_nodes.id(set.vehicle), id(i)],
                constraint!(before[i] + data.bins[i].weight <= total - excess * x),
            );
        }
    }
}

fn decode(data: &Routing, sets: &[ArcSet], values: &Values) -> Vec<Route> {
    let mut routes = Vec::new();
    for set in sets {
        let (home, used) = (data.home(set.vehicle), set.arcs.iter().filter(|arc| values.is_set(arc.2)));
        let next: FxHashMap<usize, usize> = used.clone().map(|arc| (arc.0, arc.1)).collect();
        let way = |first: usize| {
            std::iter::successors(Some(first), |bin| next.get(bin).copied().filter(|&node| node != home))
                .take(data.bins.len())
                .collect()
        };
        let ways = used.filter(|arc| arc.0 == home).map(|arc| way(arc.1)).chain(std::iter::repeat(Vec::new()));
        routes.extend(ways.take(values.of(set.trips) as usize).map(|bins| Route { vehicle: set.vehicle, bins }));
    }
    routes
}

fn encode(data: &Routing, sets: &[ArcSet], routes: &[Route]) -> Option<Vec<(Variable, f64)>> {
    let (mut driven, mut trips) = (vec![rustc_hash::FxHashSet::default(); sets.len()], vec![0; sets.len()]);
    for route in routes {
        let set = (0..sets.len()).find(|&set| sets[set].vehicle == route.vehicle && trips[set] < sets[set].count)?;
        let home = [data.home(route.vehicle)];
        trips[set] += 1;
        driven[set].extend([&home, &route.bins[..], &home].concat().windows(2).map(|pair| (pair[0], pair[1])));
    }
    let of_set = |((set, driven), trips): ((&ArcSet, rustc_hash::FxHashSet<_>), usize)| {
        set.arcs
            .iter()
            .map(|&(i, j, x)| (x, f64::from(driven.contains(&(i, j)))))
            .chain([(set.trips, trips as f64)])
            .collect::<Vec<_>>()
    };
    Some(sets.iter().zip(driven).zip(trips).flat_map(of_set).collect())
}

/// `is_useful` may leave out arcs that no plan uses.
pub fn add<'a>(
    data: &'a Routing,
    builder: &mut Builder,
    fleets: &[Fleet],
    is_useful: &dyn Fn(usize, usize) -> bool,
    windows_hold: bool,
) -> Collections<'a> {
    let sets: Rc<[ArcSet]> = fleets.iter().map(|fleet| arc_set(data, builder, fleet, is_useful)).collect();
    let (mut all, mut visits) = (Collections::none(data), vec![Expression::default(); data.bins.len()]);
    let mut between = std::collections::BTreeMap::<(usize, usize), Expression>::new();
    for set in sets.iter() {
        let (home, centre) = (data.home(set.vehicle), data.vehicles[set.vehicle].centre);
        all.trips += set.trips;
        for &(i, j, x) in &set.arcs {
            all.time.add_mul(data.minutes.at(i, j), x);
            if j == home {
                all.used[centre] += x;
                continue;
            }
            // Eqs. 9 and 11.
            visits[j] += x;
            all.received[centre].add_mul(data.bins[j].weight, x);
            if i != home {
                *between.entry((i, j)).or_default() += x;
            }
        }
    }
    let between: Vec<_> = between.into_iter().collect();
    data.limit_visits(builder, visits);
    schedule(data, builder, &sets, &between, windows_hold);
    follow_loads(data, builder, &sets, &between);
    let known = sets.clone();
    Collections {
        decode: Box::new(move |values| decode(data, &sets, values)),
        encode: Box::new(move |routes| encode(data, &known, routes)),
        ..all
    }
}
