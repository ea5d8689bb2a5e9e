use serde_json::{Value, json};

use super::{choices, magnitude, orders, placed};
use crate::support::Dice;

/// The row of each vehicle that a day may use.
const TRUCKS: [&str; 3] = ["v0", "v0", "v1"];

/// Every order of these bins, with either site or none after each, and a site after the last.
fn stop_lists(bins: &[usize]) -> Vec<Vec<String>> {
    let with_sites = |order: &[usize], after: Vec<usize>| {
        let stops = order
            .iter()
            .zip(after)
            .flat_map(|(bin, site)| [Some(format!("b{bin}")), (site < 2).then(|| format!("u{site}"))]);
        stops.flatten().collect()
    };
    let sites = choices(bins.len(), 3).into_iter().filter(|after| after.last() != Some(&2));
    sites.flat_map(|after| orders(bins).into_iter().map(move |order| with_sites(&order, after.clone()))).collect()
}

fn each_with_each(so_far: Vec<Vec<Value>>, more: &[Vec<Value>]) -> Vec<Vec<Value>> {
    so_far.iter().flat_map(|shifts| more.iter().map(move |more| [&shifts[..], more].concat())).collect()
}

/// Every way to work one day. The times and the break are left to the checker.
fn shifts_of_day(day: usize, bins: &[usize]) -> Vec<Vec<Value>> {
    let divided = |trucks: Vec<usize>| {
        let of_truck = |truck: usize| {
            let own: Vec<usize> =
                bins.iter().zip(&trucks).filter(|(_, own)| **own == truck).map(|(bin, _)| *bin).collect();
            let shift = |stops: Vec<String>| {
                Vec::from_iter(
                    (!stops.is_empty()).then(|| json!({"day": day + 1, "vehicle": TRUCKS[truck], "stops": stops})),
                )
            };
            stop_lists(&own).into_iter().map(shift).collect::<Vec<_>>()
        };
        (0..TRUCKS.len()).fold(vec![Vec::new()], |so_far, truck| each_with_each(so_far, &of_truck(truck)))
    };
    // The second of two trucks alike never has the first of their bins.
    let in_order = |trucks: &Vec<usize>| trucks.iter().find(|&&truck| truck < 2) != Some(&1);
    choices(bins.len(), TRUCKS.len()).into_iter().filter(in_order).flat_map(divided).collect()
}

/// Three bins on one day, or two on up to four, with two sites and two depots.
pub fn make(dice: &mut Dice, is_wide: bool) -> (Value, Vec<Value>) {
    let (days, has_windows) = (dice.pick(&[1, 1, 1, 2, 2, 4]), dice.chance(0.6));
    let count = if days == 1 { dice.pick(&[1, 2, 2, 3]) } else { 2 };
    let windows = if has_windows { 0.6 } else { 0.0 };
    let mut bins = placed(dice, "b", count, |dice| {
        let earliest = if has_windows { dice.real(0.0, 25.0) } else { 0.0 };
        json!({
            "weight": dice.real(2.0, 10.0) * magnitude(dice, is_wide), "service": dice.pick(&[0.0, 3.0]), "visits": 1,
            "earliest": earliest, "latest": dice.maybe(windows, earliest + 10.0, earliest + 22.0),
        })
    });
    bins[0]["visits"] = dice.int(1, days.min(2)).into();
    let sites = placed(
        dice,
        "u",
        2,
        |dice| json!({"service": dice.pick(&[0.0, 4.0]), "fee": dice.real(0.0, 1.0), "earliest": dice.maybe(windows, 0.0, 20.0), "latest": dice.maybe(windows, 38.0, 60.0)}),
    );
    let depots =
        placed(dice, "d", 2, |dice| json!({"opens": dice.pick(&[0, 5]), "closes": dice.maybe(windows, 45.0, 70.0)}));
    let vehicle = |dice: &mut Dice, row: usize, count: usize| {
        json!({
            "id": format!("v{row}"), "depot": format!("d{row}"), "count": count, "capacity": dice.real(10.0, 15.0),
            "max_shift": dice.maybe(0.5, 28.0, 50.0), "daily_capacity": dice.maybe(0.3, 10.0, 20.0), "max_stops": dice.pick(&[2, 9, 9]),
            "shift_cost": dice.pick(&[0, 6]), "km_cost": dice.pick(&[0, 1]), "hour_cost": dice.pick(&[0, 90]),
        })
    };
    let counts = if count < 3 { dice.pick(&[[1, 1], [2, 0], [2, 1]]) } else { [2, 1] };
    let vehicles = [vehicle(dice, 0, counts[0]), vehicle(dice, 1, counts[1])];
    // One way only, and often quicker or slower than any triangle allows.
    let mut links = Vec::new();
    for (from, to) in [("d0", "b0"), ("b0", "b1"), ("b1", "u0"), ("u1", "d0")] {
        if count > 1 && dice.chance(0.3) {
            links.push(json!({"from": from, "to": to, "time": dice.real(0.0, 20.0)}));
        }
    }
    let mut parameters = json!({"speed": 60, "days": days});
    if dice.chance(0.6) {
        let earliest = dice.real(8.0, 20.0);
        (parameters["break"], parameters["break_earliest"]) = (dice.real(2.0, 10.0).into(), earliest.into());
        parameters["break_latest"] = (earliest + dice.real(0.0, 6.0)).into();
    }

    // A plan can be turned round the cycle, so the first bin is emptied on the first day.
    let mut plans = Vec::new();
    for first_days in choices(count, days).into_iter().filter(|first_days| first_days[0] == 0) {
        let gap = |bin: usize| days / bins[bin]["visits"].as_u64().unwrap() as usize;
        if (0..count).all(|bin| first_days[bin] < gap(bin)) {
            let due = |day: usize| Vec::from_iter((0..count).filter(|&bin| day % gap(bin) == first_days[bin]));
            let all =
                (0..days).fold(vec![Vec::new()], |so_far, day| each_with_each(so_far, &shifts_of_day(day, &due(day))));
            plans.extend(all.into_iter().map(|shifts| json!({"shifts": shifts})));
        }
    }
    let document = json!({"parameters": parameters, "bins": bins, "unloading_sites": sites, "depots": depots, "vehicles": vehicles, "links": links});
    (document, plans)
}
