use serde_json::{Value, json};

use super::{assignments, choices, loads, placed, waste};
use crate::support::Dice;

/// Landfills have no limit, so each station hauls to one of them.
pub fn make(dice: &mut Dice, is_wide: bool) -> (Value, Vec<Value>) {
    let (count, sites, dumps) = (dice.int(1, 4), dice.int(1, 3), dice.int(0, 2));
    let sources = placed(dice, "c", count, |dice| json!({"waste": waste(dice, is_wide)}));
    let stations = placed(
        dice,
        "s",
        sites,
        |dice| json!({"fixed_cost": dice.real(0.0, 40.0), "processing_cost": dice.real(0.0, 2.0), "capacity": dice.maybe(0.7, 4.0, 16.0)}),
    );
    let parameters = json!({"days": 2, "collection_cost": 1, "haul_cost": 0.4, "min_stations": dice.int(0, 2), "max_stations": dice.int(1, 4)});
    let links: Vec<Value> =
        (0..dice.int(0, 1)).map(|_| json!({"from": "c0", "to": "s0", "cost": dice.real(0.0, 9.0)})).collect();
    let mut plans = Vec::new();
    // A station is closed, or open with one of the landfills.
    for states in choices(sites, 1 + dumps.max(1)) {
        for choice in choices(count, sites).into_iter().filter(|choice| choice.iter().all(|&site| states[site] > 0)) {
            let (open, loads) = ((0..sites).filter(|&site| states[site] > 0), loads(&sources, &choice, sites));
            let haul = |site: usize| json!({"station": format!("s{site}"), "landfill": format!("l{}", states[site] - 1), "tonnes": loads[site]});
            let hauls: Value = open.clone().filter(|_| dumps > 0).map(haul).collect();
            plans.push(json!({"stations": open.map(|site| json!({"id": format!("s{site}")})).collect::<Value>(), "assignments": assignments(&choice, "station", "s"), "hauls": hauls}));
        }
    }
    (
        json!({"parameters": parameters, "sources": sources, "stations": stations, "landfills": placed(dice, "l", dumps, |_| json!({})), "links": links}),
        plans,
    )
}
