use serde_json::{Value, json};

use super::{assignments, choices, limit_reach, loads, placed, waste};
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
    let mut parameters = json!({"days": 2, "collection_cost": 1, "haul_cost": 0.4, "min_stations": dice.int(0, 2), "max_stations": dice.int(1, 4)});
    let links: Vec<Value> =
        (0..dice.int(0, 1)).map(|_| json!({"from": "c0", "to": "s0", "cost": dice.real(0.0, 9.0)})).collect();
    let mut landfills = placed(dice, "l", dumps, |_| json!({}));
    for landfill in &mut landfills {
        landfill["fee"] = dice.maybe(0.4, 0.0, 3.0);
    }
    let gates = if dice.chance(0.4) { dumps } else { 0 };
    parameters["direct_haul"] = (gates > 0).into();
    limit_reach(dice, &mut parameters);
    let mut plans = Vec::new();
    // A station is closed, or open with one of the landfills. A choice beyond the stations is a landfill.
    for states in choices(sites, 1 + dumps.max(1)) {
        let is_open = |&site: &usize| site >= sites || states[site] > 0;
        for choice in choices(count, sites + gates).into_iter().filter(|choice| choice.iter().all(is_open)) {
            let (open, loads) = ((0..sites).filter(is_open), loads(&sources, &choice, sites));
            let haul = |site: usize| json!({"station": format!("s{site}"), "landfill": format!("l{}", states[site] - 1), "tonnes": loads[site]});
            let hauls: Value = open.clone().filter(|_| dumps > 0).map(haul).collect();
            let (mut assigned, mut direct) = (Vec::new(), Vec::new());
            for (row, &site) in assignments(&choice, "station", "s").into_iter().zip(&choice) {
                match site.checked_sub(sites) {
                    Some(dump) => direct.push(json!({"source": row["source"], "landfill": format!("l{dump}")})),
                    None => assigned.push(row),
                }
            }
            plans.push(json!({"stations": open.map(|site| json!({"id": format!("s{site}")})).collect::<Value>(), "assignments": assigned, "hauls": hauls, "direct": direct}));
        }
    }
    (
        json!({"parameters": parameters, "sources": sources, "stations": stations, "landfills": landfills, "links": links}),
        plans,
    )
}
