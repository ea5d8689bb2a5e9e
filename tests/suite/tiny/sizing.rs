use serde_json::{Value, json};

use super::{assignments, choices, limit_reach, loads, placed, waste};
use crate::support::Dice;

/// Only the first disposal site has a limit, so it gets as few tonnes as its tanks allow.
pub fn make(dice: &mut Dice, is_wide: bool) -> (Value, Vec<Value>) {
    let (count, sites, tank, min_load) =
        (dice.int(1, 4), dice.int(1, 2), dice.real(5.0, 9.0), dice.pick(&[0.0, 0.3, 0.6]));
    let sources =
        placed(dice, "c", count, |dice| json!({"waste": waste(dice, is_wide) / 2.0, "population": dice.int(0, 90)}));
    let stations = placed(
        dice,
        "s",
        sites,
        |dice| json!({"capacity": dice.real(0.9, 2.9) * tank, "build_cost": dice.real(0.0, 30.0), "operating_cost": dice.real(0.0, 2.0)}),
    );
    let mut dumps = placed(dice, "d", 2, |_| json!({}));
    dumps[0]["capacity"] = dice.real(0.0, 10.0).into();
    let mut parameters = json!({
        "years": 0.01, "tank_capacity": tank, "min_load": min_load, "collection_cost": 2, "haul_cost": 0.7, "nuisance_scale": 0.1, "nuisance_offset": 0.5,
        "assignment": dice.pick(&["single", "nearest"]), "budget": dice.maybe(0.3, 300.0, 900.0),
    });
    limit_reach(dice, &mut parameters);
    let mut plans = Vec::new();
    for tanks in choices(2 * sites, 3).into_iter().filter(|tanks| tanks.chunks(2).all(|pair| pair[0] + pair[1] <= 2)) {
        for choice in choices(count, sites) {
            let hauls = |(site, load): (usize, f64)| {
                let counts = [tanks[2 * site], tanks[2 * site + 1]];
                let first = (load - tank * counts[1] as f64).max(min_load * tank * counts[0] as f64);
                [0, 1].map(|dump| json!({"station": format!("s{site}"), "site": format!("d{dump}"), "tanks": counts[dump], "tonnes": if dump == 0 { first } else { load - first }}))
            };
            plans.push(json!({"assignments": assignments(&choice, "station", "s"), "hauls": loads(&sources, &choice, sites).into_iter().enumerate().flat_map(hauls).collect::<Value>()}));
        }
    }
    (json!({"parameters": parameters, "sources": sources, "stations": stations, "disposal_sites": dumps}), plans)
}
