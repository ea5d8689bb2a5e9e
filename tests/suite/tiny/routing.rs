use serde_json::{Value, json};

use super::{choices, magnitude, orders, placed};
use crate::support::Dice;

/// Three collecting trucks at two centres, and one delivering truck with one plant and one type.
pub fn make(dice: &mut Dice, is_wide: bool) -> (Value, Vec<Value>) {
    let (count, has_windows, min_delivered) = (dice.int(1, 4), dice.chance(0.7), dice.pick(&[0.0, 0.0, 0.3]));
    let bins = placed(dice, "b", count, |dice| {
        let earliest = if has_windows { dice.real(0.0, 12.0) } else { 0.0 };
        json!({"weight": dice.real(2.0, 10.0) * magnitude(dice, is_wide), "earliest": earliest, "latest": dice.maybe(if has_windows { 0.8 } else { 0.0 }, earliest + 2.0, earliest + 12.0), "service": dice.pick(&[0.0, 1.5])})
    });
    let centres = placed(
        dice,
        "s",
        2,
        |dice| json!({"capacity": dice.maybe(0.5, 8.0, 25.0), "closes": dice.maybe(if has_windows { 0.4 } else { 0.0 }, 15.0, 35.0)}),
    );
    let (lorry, room) = (dice.real(4.0, 20.0), dice.real(5.0, 20.0));
    let vehicles = json!([
        {"id": "v0", "centre": "s0", "role": "collect", "capacity": dice.maybe(0.8, 8.0, 20.0), "count": 2},
        {"id": "v1", "centre": "s1", "role": "collect", "capacity": dice.maybe(0.8, 8.0, 20.0), "count": dice.int(0, 1)},
        {"id": "lorry", "centre": "s0", "role": "deliver", "capacity": lorry, "unit_cost": 0.4},
    ]);
    // One way only, and often quicker or slower than any triangle allows.
    let links: Vec<Value> = ["s0", "b0"]
        .into_iter()
        .filter(|_| count > 1 && dice.chance(0.5))
        .collect::<Vec<_>>()
        .into_iter()
        .map(|from| json!({"from": from, "to": "b1", "time": dice.real(0.0, 20.0)}))
        .collect();
    let mut plans = Vec::new();
    for choice in choices(count, 4) {
        let [a, b, c] =
            [0, 1, 2].map(|truck| orders(&(0..count).filter(|&bin| choice[bin] == truck).collect::<Vec<_>>()));
        let stock = 0.9
            * (0..count).filter(|&bin| choice[bin] < 2).map(|bin| bins[bin]["weight"].as_f64().unwrap()).sum::<f64>();
        for trips in a
            .iter()
            .flat_map(|a| b.iter().map(move |b| (a, b)))
            .flat_map(|(a, b)| c.iter().map(move |c| [("v0", a), ("v0", b), ("v1", c)]))
        {
            let trip = |(vehicle, bins): &(&str, &Vec<usize>)| json!({"vehicle": vehicle, "bins": bins.iter().map(|bin| format!("b{bin}")).collect::<Value>()});
            let collection: Value = trips.iter().filter(|trip| !trip.1.is_empty()).map(trip).collect();
            plans.push(json!({"collection": collection}));
            plans.push(json!({"collection": collection, "delivery": [{"vehicle": "lorry", "stops": [{"plant": "p0", "loads": {"w": stock.min(lorry).min(room)}}]}]}));
        }
    }
    let document = json!({
        "parameters": {"speed": 60, "capacity": 10, "threshold": 0.5, "min_delivered": min_delivered},
        "bins": bins, "centres": centres, "vehicles": vehicles, "links": links, "plants": placed(dice, "p", 1, |_| json!({})),
        "waste_types": [{"id": "w", "share": 0.9, "profit_mean": 3, "profit_sd": 0.6}], "plant_capacities": [{"plant": "p0", "type": "w", "capacity": room}],
    });
    (document, plans)
}
