use serde_json::{Value, json};

use super::{assignments, choices, loads, placed, waste};
use crate::support::Dice;

pub fn make(dice: &mut Dice, is_wide: bool) -> (Value, Vec<Value>) {
    let (count, hubs, stations, device) = (dice.int(1, 4), dice.int(1, 3), dice.int(1, 2), dice.real(4.0, 8.0));
    let sources = placed(dice, "c", count, |dice| json!({"waste": waste(dice, is_wide)}));
    let parameters = json!({
        "lifetime_days": 10, "hub_cost": dice.real(0.0, 90.0), "station_cost": dice.real(0.0, 200.0), "device_cost": 15, "feeder_pipe_cost": 30,
        "trunk_pipe_cost": 20, "outlet_pipe_cost": 10, "handling_cost": 1, "trunk_cost": 0.3, "device_capacity": device, "max_devices": dice.int(2, 3),
        "lane_capacity": dice.maybe(0.3, 5.0, 7.0), "trunk_capacity": dice.maybe(0.5, 8.0, 20.0), "station_capacity": dice.maybe(0.5, 9.0, 25.0),
        "hub_radius": dice.maybe(0.6, 4.0, 7.0), "station_radius": dice.maybe(0.6, 4.0, 8.0), "max_hubs": dice.int(1, 4), "max_stations": dice.int(1, 2),
    });
    let types = json!([
        {"id": "wet", "share": 0.5, "lane": 1, "plant": "p0", "mode": "pipe", "haul_cost": 0.2},
        {"id": "dry", "share": 0.25, "lane": dice.int(1, 2), "plant": "p1", "mode": "road", "haul_cost": 0.5},
    ]);
    let mut plans = Vec::new();
    for (choice, trunks) in choices(count, hubs)
        .iter()
        .flat_map(|choice| choices(hubs, stations).into_iter().map(move |trunks| (choice, trunks)))
    {
        let loads = loads(&sources, choice, hubs);
        let hub = |hub: usize| json!({"id": format!("h{hub}"), "station": format!("t{}", trunks[hub]), "devices": (0.75 * loads[hub] / device - 1e-9).ceil().max(0.0)});
        plans.push(json!({"assignments": assignments(choice, "hub", "h"), "hubs": (0..hubs).filter(|hub| choice.contains(hub)).map(hub).collect::<Value>()}));
    }
    let [hubs, stations, plants] =
        [("h", hubs), ("t", stations), ("p", 2)].map(|(prefix, count)| placed(dice, prefix, count, |_| json!({})));
    (
        json!({"parameters": parameters, "sources": sources, "hubs": hubs, "stations": stations, "plants": plants, "waste_types": types}),
        plans,
    )
}
