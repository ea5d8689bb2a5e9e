//! Stations that may stand anywhere, against an enumeration of all partitions with a plain search for each part's place.

use serde_json::{Value, json};

use crate::support::{Dice, assert_near, build, cases, solve};
use crate::tiny::choices;

type Place = (f64, f64);

fn haversine(a: Place, b: Place) -> f64 {
    let half = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    2.0 * 6371.0088
        * (half(a.1 - b.1) + a.1.to_radians().cos() * b.1.to_radians().cos() * half(a.0 - b.0)).sqrt().asin()
}

/// The least weighted distance to `pulls`, by a compass search from each of them.
fn least_cost(pulls: &[(Place, f64)], distance: fn(Place, Place) -> f64) -> f64 {
    let cost = |place: Place| pulls.iter().map(|&(point, weight)| weight * distance(place, point)).sum::<f64>();
    let descend = |&(mut place, _): &(Place, f64)| {
        let mut step = 2.0;
        while step > 1e-6 {
            let around = (0..16)
                .map(|turn| (f64::from(turn) * std::f64::consts::FRAC_PI_8).sin_cos())
                .map(|(sin, cos)| (place.0 + step * cos, place.1 + step * sin));
            match around.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).filter(|&next| cost(next) < cost(place)) {
                Some(next) => place = next,
                None => step /= 2.0,
            }
        }
        cost(place)
    };
    pulls.iter().map(descend).fold(f64::INFINITY, f64::min)
}

#[test]
fn every_count_has_its_optimum_and_a_bound_below_it() {
    for seed in cases(24) {
        let (mut dice, on_sphere, capacity) = (Dice::new(seed), seed % 2 == 1, if seed % 3 == 2 { 17.0 } else { 1e3 });
        let distance: fn(Place, Place) -> f64 = if on_sphere { haversine } else { |a, b| (a.0 - b.0).hypot(a.1 - b.1) };
        // Far north and across the antimeridian, where boxes of coordinates are least like rectangles.
        let corner = if on_sphere { (176.0, 66.0) } else { (-3.0, 0.0) };
        let places: Vec<Place> =
            (0..7).map(|_| (corner.0 + dice.real(0.0, 8.0), corner.1 + dice.real(0.0, 8.0))).collect();
        let (waste, dumps): (Vec<f64>, _) =
            ((0..5).map(|_| dice.real(1.0, 8.0)).collect(), &places[5..5 + dice.int(0, 2)]);
        let row = |id: String, (x, y): Place, waste: f64| {
            if on_sphere {
                json!({"id": id, "lon": x, "lat": y, "waste": waste})
            } else {
                json!({"id": id, "x": x, "y": y, "waste": waste})
            }
        };
        let instance = build(&json!({
            "model": "station-placement", "parameters": {"days": 1, "collection_cost": 1, "haul_cost": 0.3, "fixed_cost": 9, "max_stations": 3, "capacity": capacity},
            "sources": (0..5).map(|source| row(format!("c{source}"), places[source], waste[source])).collect::<Value>(),
            "landfills": dumps.iter().enumerate().map(|(dump, &place)| row(format!("l{dump}"), place, 0.0)).collect::<Value>(),
        }));
        let cluster = |members: usize| {
            let pulls: Vec<(Place, f64)> = (0..5)
                .filter(|source| members >> source & 1 == 1)
                .map(|source| (places[source], waste[source]))
                .collect();
            let load: f64 = pulls.iter().map(|pull| pull.1).sum();
            let with_haul = dumps
                .iter()
                .map(|&dump| least_cost(&[&pulls[..], &[(dump, 0.3 * load)]].concat(), distance))
                .reduce(f64::min);
            if load > capacity {
                f64::INFINITY
            } else if members == 0 {
                0.0
            } else {
                with_haul.unwrap_or_else(|| least_cost(&pulls, distance))
            }
        };
        let (clusters, solution): (Vec<f64>, _) = ((0..32).map(cluster).collect(), solve(&instance, |_| {}));
        let counts = solution.summary["by_station_count"].as_array().unwrap();
        assert_eq!(counts.last().unwrap()["stations"], 3);
        for count in counts {
            let stations = count["stations"].as_u64().unwrap() as usize;
            let cost = |choice: &Vec<usize>| {
                (0..stations)
                    .map(|station| {
                        9.0 + clusters[(0..5)
                            .filter(|&source| choice[source] == station)
                            .map(|source| 1 << source)
                            .sum::<usize>()]
                    })
                    .sum::<f64>()
            };
            let best = choices(5, stations).iter().map(cost).fold(f64::INFINITY, f64::min);
            assert!(count["bound"].as_f64().unwrap() <= best * (1.0 + 1e-9), "seed {seed}: {count} passes {best}");
            assert!(
                best.is_infinite()
                    || count["cost"].as_f64().unwrap() <= best * if capacity < 100.0 { 1.05 } else { 1.0002 },
                "seed {seed}: {count} is not {best}"
            );
            assert!(capacity < 100.0 || count["gap"].as_f64().unwrap() < 0.02, "seed {seed}: {count}");
        }
    }
}

#[test]
fn one_source_gets_its_station_at_the_door() {
    let instance = build(
        &json!({"model": "station-placement", "parameters": {"collection_cost": 1, "fixed_cost": 5, "max_stations": 4}, "sources": [{"id": "a", "x": 2, "y": 3, "waste": 1}]}),
    );
    let solution = solve(&instance, |_| {});
    assert_eq!(solution.plan.unwrap()["stations"], json!([{"id": "new-1", "x": 2.0, "y": 3.0}]));
    assert_near(solution.bound.unwrap(), 5.0);
}

#[test]
fn a_station_on_a_source_has_that_very_longitude_and_latitude() {
    let source = json!({"id": "a", "lon": 113.68, "lat": -31.36, "waste": 9});
    let parameters = json!({"collection_cost": 1e6, "fixed_cost": 0, "max_stations": 1});
    let solution =
        solve(&build(&json!({"model": "station-placement", "parameters": parameters, "sources": [source]})), |_| {});
    assert_eq!(solution.value, Some(0.0));
    assert_eq!(solution.plan.unwrap()["stations"], json!([{"id": "new-1", "lon": 113.68, "lat": -31.36}]));
}
