//! No claim is false, however far apart the numbers are.

use serde_json::{Value, json};
use wasteopt::{Formulation, FrontOptions, Instance, Method, Options, Solution, Status};

use crate::desk::Desk;
use crate::support::{Dice, MODELS, assert_near, assert_says, build, cases, check, options, solve};
use crate::tiny::{Tiny, choices, sign};

/// Whether a solve is right about the least value, which is mirrored. Returns whether it proved it too.
#[track_caller]
fn assert_true(solution: &Solution, least: Option<f64>, context: &dyn std::fmt::Display) -> bool {
    let mirrored = |value: Option<f64>| value.map(|value| sign(&solution.objective) * value);
    let (value, bound) = (mirrored(solution.value), mirrored(solution.bound));
    let told = format!(
        "{:?} {value:?} with the bound {bound:?}, for {least:?}, {:?} in {context}",
        solution.status, solution.warnings
    );
    assert!(solution.warnings.iter().all(|warning| !warning.contains("discarded")), "{told}");
    let Some(least) = least else {
        assert_eq!(solution.status, Status::Infeasible, "{told}");
        return true;
    };
    assert!(value.is_some(), "{told}");
    assert!(bound.is_none_or(|bound| bound <= least + 1e-6 * least.abs() + 1e-9), "{told}");
    assert!(solution.status == Status::Optimal || solution.warnings.join("").contains("too far apart"), "{told}");
    solution.status == Status::Optimal
}

fn awkward_numbers_give_no_false_claim(model: &str) {
    let (mut proved, mut solves) = (0, 0);
    for seed in cases(40) {
        let (tiny, mut dice) = (Tiny::awkward(model, seed), Dice::new(seed));
        let names = tiny.instance.objectives();
        for (k, name) in names.iter().enumerate() {
            // A limit halfway through the values of another objective. Three-stage has mixtures that are not enumerated.
            let other = (k + 1) % names.len();
            let is_limited = other != k && model != "three-stage" && !tiny.vectors.is_empty() && dice.chance(0.5);
            let limit = is_limited.then(|| dice.pick(&tiny.vectors)[other]).map(|most| most + 1e-5 * most.abs());
            let ways = [
                (Formulation::Tight, Method::Auto, 2),
                (Formulation::Tight, Method::Exact, 1),
                (Formulation::Paper, Method::Auto, 1),
            ];
            for (formulation, method, threads) in ways {
                let solution = solve(&tiny.instance, |options| {
                    (options.formulation, options.method, options.threads) = (formulation, method, Some(threads));
                    options.objectives = vec![name.to_string()];
                    let limits = if sign(names[other]) < 0.0 { &mut options.at_least } else { &mut options.at_most };
                    limits.extend(limit.map(|most| (names[other].to_owned(), sign(names[other]) * most)));
                });
                let least = tiny.best(k, |vector| limit.is_none_or(|most| vector[other] <= most));
                let context =
                    format!("{name} under {limit:?}, {formulation:?} {method:?}, seed {seed}: {}", tiny.document);
                proved += usize::from(assert_true(&solution, least, &context));
                solves += 1;
            }
        }
    }
    assert!(100 * proved >= 97 * solves, "only {proved} of {solves} are proved");
}

crate::every_model::for_every_model!(awkward_numbers_give_no_false_claim);

#[test]
fn a_front_of_awkward_numbers_keeps_its_guarantee() {
    for (model, seed) in
        ["station-sizing", "routing"].into_iter().flat_map(|model| cases(15).map(move |seed| (model, seed)))
    {
        let tiny = Tiny::awkward(model, 500 + seed);
        let mut asked = FrontOptions::default();
        asked.solve = options(|options| options.threads = Some(2));
        let front = tiny.instance.front(&asked).unwrap();
        let Some(tolerance) = &front.tolerance else {
            assert!(tiny.vectors.is_empty(), "{:?} in {}", front.status, tiny.document);
            continue;
        };
        for vector in &tiny.vectors {
            let covers = |point: &wasteopt::FrontPoint| {
                point.objectives.iter().zip(vector).all(|((name, &own), other)| {
                    sign(name) * own <= other + tolerance[name] + 1e-6 * own.abs().max(1e-3)
                })
            };
            assert!(front.points.iter().any(covers), "{vector:?} is missed in {}", tiny.document);
        }
    }
}

/// Large enough for the Lagrangian's tree and its heuristic to race, and uncapacitated so that the open set decides.
#[test]
fn two_threads_reach_the_enumerated_optimum_of_a_larger_placement() {
    const SITES: usize = 11;
    for seed in cases(12) {
        let mut dice = Dice::new(seed);
        let fixed: Vec<f64> = (0..SITES).map(|_| dice.real(20.0, 60.0)).collect();
        let barred = dice.pick(&[0.0, 0.6]);
        let mut km = |safe: bool| if !safe && dice.chance(barred) { 999_999_999.0 } else { dice.real(1.0, 20.0) };
        let distances: Vec<Vec<f64>> =
            (0..60).map(|source| (0..SITES).map(|site| km(site == source % SITES)).collect()).collect();
        let cost = |open: Vec<usize>| {
            let sites = || (0..SITES).filter(|&site| open[site] == 1);
            let nearest = |km: &Vec<f64>| sites().map(|site| km[site]).fold(f64::INFINITY, f64::min);
            sites().map(|site| fixed[site]).sum::<f64>() + distances.iter().map(nearest).sum::<f64>()
        };
        let link = |pair: usize| {
            let (source, site) = (pair / SITES, pair % SITES);
            json!({"from": format!("c{source}"), "to": format!("s{site}"), "distance": distances[source][site]})
        };
        let instance = build(&json!({
            "model": "station-placement", "parameters": {"days": 1, "collection_cost": 1},
            "sources": (0..60).map(|source| json!({"id": format!("c{source}"), "waste": 1})).collect::<Value>(),
            "stations": (0..SITES).map(|site| json!({"id": format!("s{site}"), "fixed_cost": fixed[site]})).collect::<Value>(),
            "links": (0..60 * SITES).map(link).collect::<Value>(),
        }));
        let least = choices(SITES, 2).into_iter().map(cost).reduce(f64::min);
        assert!(assert_true(&solve(&instance, |options| options.threads = Some(2)), least, &seed));
    }
}

fn file(name: &str, text: &str) -> Instance {
    Instance::load(Desk::new().write(name, text)).unwrap()
}

fn milp(text: &str) -> Instance {
    file("m.mop", text)
}

/// Depots with a fixed charge behind a big M, and customers who take any amount from their cheapest open depot.
#[test]
fn loose_bounds_and_big_ms_in_a_file_change_nothing() {
    for seed in cases(150) {
        let mut dice = Dice::new(seed);
        let (depots, customers) = (dice.int(2, 4), dice.int(1, 4));
        let (big, loose) = (dice.pick(&[1e4, 1e8, 1e10, 1e14]), dice.pick(&[1e6, 1e10, 1e15, 1e30]));
        let charges: Vec<f64> = (0..depots).map(|_| dice.real(10.0, 400.0)).collect();
        let demands: Vec<f64> = (0..customers).map(|_| dice.real(1.0, 9.0) * dice.pick(&[0.01, 1.0, 20.0])).collect();
        let rate = |dice: &mut Dice| dice.real(1.0, 20.0) * dice.pick(&[0.0, 1.0, 1.0, 1.0, 1e9]);
        let rates: Vec<Vec<f64>> = (0..customers).map(|_| (0..depots).map(|_| rate(&mut dice)).collect()).collect();

        let mut rows = String::from(" N cost\n L budget\n");
        let (mut columns, mut sides, mut bounds) = (String::new(), format!(" B budget {}\n", 1e3 * big), String::new());
        for customer in 0..customers {
            rows += &format!(" {} need{customer}\n", dice.pick(&["E", "G"]));
            sides += &format!(" B need{customer} {}\n", demands[customer]);
            for (depot, rate) in rates[customer].iter().enumerate() {
                let name = format!("x{customer}_{depot}");
                columns += &format!(" {name} cost {rate} need{customer} 1\n {name} use{depot} 1 budget 300\n");
                bounds += &format!(" UP B {name} {loose:e}\n");
            }
        }
        for (depot, charge) in charges.iter().enumerate() {
            rows += &format!(" L use{depot}\n");
            columns += &format!(" y{depot} cost {charge} use{depot} {:e}\n", -big);
            bounds += &format!(" BV B y{depot}\n");
        }
        let text = format!("NAME depots\nROWS\n{rows}COLUMNS\n{columns}RHS\n{sides}BOUNDS\n{bounds}ENDATA\n");

        let cost = |open: Vec<usize>| {
            let depots = || (0..depots).filter(|&depot| open[depot] == 1);
            let cheapest = |rates: &Vec<f64>| depots().map(|depot| rates[depot]).fold(f64::INFINITY, f64::min);
            let supply = demands.iter().zip(&rates).map(|(demand, rates)| demand * cheapest(rates));
            depots().map(|depot| charges[depot]).sum::<f64>() + supply.sum::<f64>()
        };
        let least = choices(depots, 2).into_iter().map(cost).reduce(f64::min);
        let solution = solve(&milp(&text), |options| options.threads = Some(1 + seed as usize % 2));
        assert!(assert_true(&solution, least, &text), "{text}");
    }
}

#[test]
fn figures_beyond_floating_point_are_named_beside_a_true_bound() {
    // The optimum is 0.5, as the difference of two terms of 10¹⁵.
    let text = "NAME far\nROWS\n N cost\n G lead\nCOLUMNS\n sell cost -1e15 lead -1\n buy cost 1e15 lead 1\n fee cost 1\nRHS\nBOUNDS\n LO B sell 1\n UP B sell 2\n UP B buy 2\n LO B fee 0.5\nENDATA\n";
    let solution = solve(&milp(text), |_| {});
    assert_eq!(solution.status, Status::Feasible);
    assert!(solution.bound.unwrap() <= 0.5);
    assert_says(&solution.warnings.join(" "), &["too far apart", "the objective", "e15"]);
}

#[test]
fn breaking_ties_gives_up_nothing() {
    let text = "NAME ties\nOBJSENSE\n MAX\nROWS\n N first\n N second\n L room\nCOLUMNS\n x first 1 room 1\n y second 1 room 1\nRHS\n B room 5\nENDATA\n";
    let solution = solve(&milp(text), |_| {});
    assert_eq!((solution.value, solution.plan.unwrap()), (Some(5.0), json!({"values": {"x": 5}})));
}

fn one_pipe() -> Value {
    json!({
        "model": "underground",
        "parameters": {"lifetime_days": 1, "hub_cost": 7, "station_cost": 9, "device_cost": 4, "device_capacity": 10, "feeder_pipe_cost": 0,
            "trunk_pipe_cost": 0, "outlet_pipe_cost": 0, "handling_cost": 0, "trunk_cost": 0},
        "sources": [{"id": "u", "x": 0, "y": 0, "waste": 1}], "hubs": [{"id": "h", "x": 1, "y": 0}], "stations": [{"id": "t", "x": 2, "y": 0}],
        "plants": [{"id": "p", "x": 3, "y": 0}],
        "waste_types": [{"id": "w", "share": 1, "lane": "a", "plant": "p", "mode": "road", "haul_cost": 0}],
    })
}

#[test]
fn a_lower_limit_on_the_cost_may_be_met_with_spare_devices_and_tanks() {
    let one_tank = json!({
        "model": "station-sizing",
        "parameters": {"years": 1, "tank_capacity": 2, "build_cost": 2, "operating_cost": 0, "collection_cost": 0, "haul_cost": 0},
        "sources": [{"id": "u", "x": 0, "y": 0, "waste": 1}], "stations": [{"id": "t", "x": 1, "y": 0}], "disposal_sites": [{"id": "d", "x": 2, "y": 0}],
    });
    for (document, formulation) in [one_pipe(), one_tank]
        .iter()
        .flat_map(|document| [(document, Formulation::Tight), (document, Formulation::Paper)])
    {
        for (least, expected) in [(29.0, 32.0), (4e10, 4e10)] {
            let solution = solve(&build(document), |options| {
                (options.at_least, options.formulation) = (vec![("cost".into(), least)], formulation);
            });
            assert_eq!(solution.status, Status::Optimal, "{document}");
            assert_near(solution.value.unwrap(), expected);
        }
    }
}

#[test]
fn a_heuristic_that_finds_nothing_leaves_its_time_to_the_exact_method() {
    for (model, seed) in MODELS.into_iter().flat_map(|model| cases(12).map(move |seed| (model, seed))) {
        let tiny = Tiny::awkward(model, 900 + seed);
        let solution = solve(&tiny.instance, |options: &mut Options| options.method = Method::Heuristic);
        assert_eq!(solution.status == Status::Infeasible, tiny.vectors.is_empty(), "{}", tiny.document);
        assert!(tiny.vectors.is_empty() || check(&tiny.instance, &solution.plan.unwrap()).valid);
    }
}

#[test]
fn a_dense_front_without_tolerance_proves_as_much_as_a_fine_one() {
    let text = "NAME line\nROWS\n N f1\n N f2\n G sum\nCOLUMNS\n x f1 1 sum 1\n y f2 1 sum 1\nRHS\n B sum 700000\nBOUNDS\n UI B x 700000\n UI B y 700000\nENDATA\n";
    let mut asked = FrontOptions::default();
    asked.solve = options(|_| {});
    let interrupt = asked.solve.interrupt.clone();
    asked.solve.progress = Some(std::sync::Arc::new(move |progress| {
        if progress.points >= Some(250) {
            interrupt.raise();
        }
    }));
    // 250 evenly spread points would prove 0.4%.
    assert!(milp(text).front(&asked).unwrap().tolerance.unwrap()["f1"] < 0.02 * 700_000.0);
}

#[test]
fn whole_numbers_near_a_billion_keep_their_steps() {
    let text = "NAME big\nROWS\n N f1\n N f2\n G some\nCOLUMNS\n x f1 3000000001 f2 1000000000\n x some 1\n y f1 3000000000 f2 1000000001\n y some 1\nRHS\n B some 3\nBOUNDS\n UI B x 3\n UI B y 3\nENDATA\n";
    let mut asked = FrontOptions::default();
    asked.solve = options(|_| {});
    let front = milp(text).front(&asked).unwrap();
    assert_eq!((front.status, front.points.len()), (wasteopt::FrontStatus::Complete, 4));
}

/// Costs are made from prices that a chosen point meets with complementary slackness, so that point is optimal.
#[test]
fn free_and_loosely_bounded_columns_keep_a_known_optimum() {
    for seed in cases(200) {
        let mut dice = Dice::new(seed);
        let count = dice.pick(&[2, 6, 20]);
        let loose = dice.pick(&[1e9, 1e12, 1e30]);
        let point: Vec<f64> = (0..count).map(|_| dice.pick(&[0.0, 1.0]) * dice.int(1, 9) as f64).collect();
        let mut costs = vec![0.0; count];
        let mut rows = String::new();
        for _ in 0..count {
            let factor =
                |dice: &mut Dice| dice.pick(&[-1.0, 1.0]) * dice.int(1, 9) as f64 * dice.pick(&[0.125, 1.0, 16.0]);
            let terms: std::collections::BTreeMap<usize, f64> =
                (0..dice.int(1, 4)).map(|_| (dice.int(0, count - 1), factor(&mut dice))).collect();
            let (relation, price, slack) =
                dice.pick(&[("=", -1.0, 0.0), (">=", 2.0, 0.0), ("<=", -0.5, 0.0), ("<=", 0.0, 3.0)]);
            for (&column, factor) in &terms {
                costs[column] += price * factor;
                rows += &format!(" {factor:+} x{column}");
            }
            let side: f64 = terms.iter().map(|(&column, factor)| factor * point[column]).sum();
            rows += &format!(" {relation} {}\n", side + slack);
        }
        let (mut objective, mut bounds, mut whole) = (String::new(), String::new(), String::new());
        for column in 0..count {
            let is_at_bound = point[column] == 0.0 && dice.chance(0.7);
            costs[column] += if is_at_bound { 1.5 } else { 0.0 };
            objective += &format!(" {:+} x{column}", costs[column]);
            let is_whole = seed % 2 == 1 && dice.chance(0.3);
            let most = if is_whole { 10.0 } else { loose };
            bounds += &format!(" {:e} <= x{column} <= {most:e}\n", if is_at_bound { 0.0 } else { -most });
            if is_whole {
                whole += &format!(" x{column}");
            }
        }
        let text = format!("min\n{objective} + 1000\nst\n{rows}bounds\n{bounds}general\n{whole}\nend\n");
        let least = 1000.0 + costs.iter().zip(&point).map(|(cost, value)| cost * value).sum::<f64>();
        let solution = solve(&file("m.lp", &text), |_| {});
        assert!(assert_true(&solution, Some(least), &text), "{text}");
        assert_near(solution.value.unwrap(), least);
    }
}

#[test]
fn free_placement_has_a_plan_or_a_proof_where_its_heuristic_has_neither() {
    let town = |capacity: f64| {
        let source = |x: usize| json!({"id": x.to_string(), "x": x, "y": 0, "waste": 6});
        let parameters = json!({"days": 1, "collection_cost": 1, "max_stations": 2, "capacity": capacity});
        build(&json!({"model": "station-placement", "parameters": parameters, "sources": ([0, 1, 5].map(source))}))
    };
    assert_eq!(solve(&town(10.0), |_| {}).status, Status::Infeasible);
    let dear = solve(&town(12.0), |options| options.at_least = vec![("cost".into(), 500.0)]);
    assert_eq!(dear.status, Status::Optimal);
    assert_near(dear.value.unwrap(), 500.0);
}

/// A plan with a profit of 20,338,769 misses the limit by less than the solver's tolerance, as happens all along a front.
#[test]
fn a_plan_that_just_misses_a_limit_hides_no_other() {
    let bin = |id: &str, x: f64, y: f64, weight: f64, service: f64| json!({"id": id, "x": x, "y": y, "weight": weight, "service": service});
    let mut document = json!({
        "model": "routing", "parameters": {"confidence": 0.95, "min_delivered": 0, "speed": 30},
        "bins": [
            bin("b0", 8.378, 2.764, 4.893, 3.867), bin("b1", 7.142, 1.306, 1.244, 4.397), bin("b2", 3.608, 3.499, 8.446, 2.076),
            bin("b3", 3.715, 9.495, 8.067, 4.641), bin("b4", 6.764, 2.352, 6.147, 1.079), bin("b5", 11.26, 9.496, 3.173, 3.331),
        ],
        "centres": [
            {"id": "s0", "x": 8.397, "y": 5.659}, {"id": "s1", "x": 9.771, "y": 7.025},
            {"id": "s2", "x": 9.899, "y": 11.14, "capacity": 11.86},
        ],
        "vehicles": [
            {"id": "s0c", "centre": "s0", "role": "collect", "count": 3, "capacity": 22.81},
            {"id": "s1c", "centre": "s1", "role": "collect", "count": 1},
            {"id": "s2c", "centre": "s2", "role": "collect", "count": 2, "capacity": 22.39},
            {"id": "s0d", "centre": "s0", "role": "deliver", "count": 1, "capacity": 19.36, "unit_cost": 31120},
            {"id": "s1d", "centre": "s1", "role": "deliver", "count": 2, "capacity": 12.81, "unit_cost": 444900},
            {"id": "s2d", "centre": "s2", "role": "deliver", "count": 1, "capacity": 9.689, "unit_cost": 236500},
        ],
        "plants": [{"id": "p0", "x": 0.1751, "y": 11.42}, {"id": "p1", "x": 5.016, "y": 11.07}],
        "waste_types": [{"id": "w", "share": 1, "profit_mean": 3591999.9999999995, "profit_sd": 763800}],
        "plant_capacities": [{"plant": "p0", "type": "w", "capacity": 36.93}, {"plant": "p1", "type": "w", "capacity": 10.51}],
    });
    (document["bins"][0]["earliest"], document["bins"][0]["latest"]) = (6.131.into(), 82.661.into());
    let instance = build(&document);
    let fastest = |least_profit: f64, seed: u64| {
        solve(&instance, |options| {
            (options.objectives, options.at_least) = (vec!["time".into()], vec![("profit".into(), least_profit)]);
            (options.method, options.seed) = (Method::Exact, seed);
        })
    };
    // The best plan under a far stricter limit meets the near one too.
    let witness = fastest(24e6, 0).value.unwrap();
    for seed in 35..39 {
        let solution = fastest(20_338_778.141_073_27, seed);
        assert_eq!((solution.status, &solution.warnings), (Status::Optimal, &Vec::new()), "seed {seed}");
        assert_near(solution.value.unwrap(), witness);
    }
}
