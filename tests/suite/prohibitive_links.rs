//! Instances on which a link that stands for "never" once misled the solver.

use serde_json::{Value, json};
use wasteopt::{Formulation, Method, Status};

use crate::support::{build, solve};

/// Beside the prohibitive link, HiGHS misses a minimum throughput by 10⁻⁷ of it, which the checker would let pass.
/// Costs and revenue nearly cancel, so that gains more than the gap that counts as optimal.
#[test]
fn a_plan_does_not_gain_from_the_solvers_tolerance() {
    let wastes = [4628e6, 1588e6, 6730e6, 3383e6, 1374e6, 1162e6];
    let people = [12120, 49470, 36940, 16490, 30060, 37590];
    let sources: Vec<Value> =
        (0..6).map(|i| json!({"id": format!("i{i}"), "waste": wastes[i], "population": people[i]})).collect();
    let links = [
        ("i3", "j", 1.441e-8),
        ("i5", "j", 1.409e-8),
        ("i0", "k", 1.05e-8),
        ("i1", "k", 1.744e-8),
        ("i2", "k", 9.513e-9),
        ("i3", "k", 3.743e-9),
        ("i4", "k", 3.136e-9),
        ("i5", "k", 1000.0),
        ("i5", "l", 8.251e-9),
        ("j", "k", 1.407e-9),
        ("k", "l", 7.489e-9),
    ];
    let distances =
        [("k", [19.36, 19.42, 21.01, 29.42, 15.88, 5.55]), ("l", [29.74, 29.66, 4.287, 8.837, 25.43, 27.47])];
    let exposure = distances.iter().flat_map(|(facility, km)| {
        (0..6).map(move |i| json!({"facility": facility, "community": format!("i{i}"), "distance": km[i]}))
    });
    let instance = build(&json!({
        "model": "three-stage",
        "parameters": {"size_exponent": 1, "impact_exponent": 2, "distance_exponent": 2, "max_stations": 2},
        "sources": sources,
        "stations": [{"id": "j", "fixed_cost": 171, "unit_cost": 4.578e-9, "min_throughput": 2563e6, "output_rate": 1}],
        "plants": [{
            "id": "k", "fixed_cost": 59.24, "unit_cost": 2.407e-9, "min_throughput": 2266e6, "output_rate": 0.7,
            "impact": 1.516, "revenue": 3.746e-8,
        }],
        "landfills": [{
            "id": "l", "fixed_cost": 115.3, "unit_cost": 1.541e-9, "capacity": 35870e6, "min_throughput": 13300e6, "impact": 2.79,
        }],
        "links": links.map(|(from, to, cost)| json!({"from": from, "to": to, "cost": cost})),
        "exposure": exposure.collect::<Vec<_>>(),
    }));
    let [paper, tight] = [Formulation::Paper, Formulation::Tight].map(|formulation| {
        let solution = solve(&instance, |options| {
            (options.formulation, options.seed) = (formulation, 30);
            options.at_most = vec![("impact".into(), 317_126_060_555_502.4)];
        });
        solution.value.unwrap()
    });
    assert!((paper - tight).abs() < 1e-7 * tight, "{paper} is not {tight}");
}

/// Before there is a good plan, the prohibitive trunks set the scale, and their rounding is 10⁻⁴ of the optimum.
#[test]
fn the_rounding_of_prohibitive_costs_raises_no_bound() {
    const LINKS: &str = "\
        i0,h4,2.701 i0,h6,3.76 i1,h4,10.97 i1,h5,13.55 i1,h6,2.151 i2,h0,5.533 i2,h5,13.41 i3,h1,7.702 i3,h3,8.203
        i3,h4,13.54 i4,h2,9.569 i5,h1,12.04 i5,h2,12.53 i5,h3,3.909 i6,h0,8.718 i6,h3,4.347 i6,h5,6.054 i7,h0,13.83
        i7,h1,9.583 i7,h4,12.65 i7,h6,10.22 i8,h3,13.96 i9,h1,3.54 i9,h3,11.99 i9,h5,4.006 h0,t0,1e12 h0,t1,7.389
        h0,t2,5.731 h1,t0,1e12 h1,t1,8.492 h1,t2,11.51 h2,t0,13.19 h2,t1,11.75 h2,t2,1e12 h3,t0,19.07 h3,t1,7.789
        h3,t2,1e12 h4,t0,4.609 h4,t1,19.09 h4,t2,1e12 h5,t0,7.782 h5,t1,19.14 h5,t2,2.755 h6,t0,16.95 h6,t1,11.62
        h6,t2,16.25 t0,p1,6.85 t1,p1,6.229 t2,p1,14.47";
    let link = |text: &str| {
        let cells: Vec<&str> = text.split(',').collect();
        json!({"from": cells[0], "to": cells[1], "distance": cells[2].parse::<f64>().unwrap()})
    };
    let wastes = [
        0.0002852,
        0.0009193,
        0.0002485,
        0.0001424,
        0.0008340999999999999,
        0.0005440000000000001,
        0.0006092,
        0.00036920000000000003,
        0.00055,
        0.0004181,
    ];
    let named =
        |letter: char, count: usize| (0..count).map(|k| json!({"id": format!("{letter}{k}")})).collect::<Vec<_>>();
    let sources: Vec<Value> = (0..10).map(|i| json!({"id": format!("i{i}"), "waste": wastes[i]})).collect();
    let instance = build(&json!({
        "model": "underground",
        "parameters": {
            "lifetime_days": 3650, "handling_cost": 14590.0, "trunk_cost": 9914.0, "hub_cost": 21294.1,
            "station_cost": 14121.85, "device_cost": 72343.0, "feeder_pipe_cost": 16786.350000000002,
            "trunk_pipe_cost": 17676.95, "outlet_pipe_cost": 13548.800000000001, "max_devices": 4, "hub_radius": 14,
            "trunk_capacity": 0.0014960000000000002, "max_stations": 3,
        },
        "sources": sources, "hubs": named('h', 7), "stations": named('t', 3), "plants": [{"id": "p1"}],
        "waste_types": [{"id": "w0", "share": 1, "lane": "0", "plant": "p1", "mode": "pipe", "haul_cost": 3130}],
        "links": LINKS.split_whitespace().map(link).collect::<Vec<_>>(),
    }));
    let solution = solve(&instance, |options| (options.method, options.seed) = (Method::Exact, 50));
    assert_eq!((solution.status, solution.warnings), (Status::Optimal, Vec::new()));
}
