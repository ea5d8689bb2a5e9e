use serde_json::{Value, json};

use super::{choices, placed, waste};
use crate::support::Dice;

/// With no limits on loads, some best plan for any one objective sends all of a node's waste one way.
pub fn make(dice: &mut Dice, is_wide: bool) -> (Value, Vec<Value>) {
    let counts = [dice.int(1, 3), dice.int(0, 2), dice.int(0, 1), dice.int(1, 2)];
    let sources =
        placed(dice, "c", counts[0], |dice| json!({"waste": waste(dice, is_wide), "population": dice.int(1, 50)}));
    let mut facilities = |prefix: &str, count: usize| {
        let rate = |dice: &mut Dice| if prefix == "l" { 0.0 } else { dice.real(0.2, 1.1) };
        let mut rows = placed(
            dice,
            prefix,
            count,
            |dice| json!({"fixed_cost": dice.real(0.0, 20.0), "unit_cost": dice.real(0.0, 2.0), "output_rate": rate(dice), "revenue": dice.real(0.0, 6.0), "impact": dice.real(1.0, 4.0)}),
        );
        rows.iter_mut().for_each(|row| row["x"] = (row["x"].as_f64().unwrap() + 0.5).into());
        rows
    };
    let levels = [sources, facilities("s", counts[1]), facilities("p", counts[2]), facilities("l", counts[3])];
    let parameters = json!({
        "transport_cost": 1, "transport_emissions": dice.real(0.1, 2.0), "size_exponent": 1, "impact_exponent": 2, "distance_exponent": 0.8,
        "max_stations": dice.int(0, 2), "max_landfills": dice.int(1, 2), "exclusive_modes": dice.chance(0.5),
    });
    let nodes: Vec<&Value> = levels.iter().flatten().collect();
    let (movers, facility_count) = (nodes.len() - counts[3], nodes.len() - counts[0]);
    let next_level =
        |node: usize| (1..=3).map(|level| counts[..level].iter().sum::<usize>()).find(|&start| start > node).unwrap();
    let mut plans = Vec::new();
    for choice in choices(movers, facility_count)
        .into_iter()
        .filter(|choice| choice.iter().enumerate().all(|(node, to)| counts[0] + to >= next_level(node)))
    {
        let (mut loads, mut flows) = (vec![0.0; nodes.len()], Vec::new());
        for (node, to) in choice.iter().map(|to| counts[0] + to).enumerate() {
            let amount = nodes[node]["waste"]
                .as_f64()
                .unwrap_or_else(|| loads[node] * nodes[node]["output_rate"].as_f64().unwrap());
            loads[to] += amount;
            flows.push(json!({"from": nodes[node]["id"], "to": nodes[to]["id"], "amount": amount}));
        }
        plans.push(json!({"open": (0..nodes.len()).filter(|&node| loads[node] > 0.0).map(|node| nodes[node]["id"].clone()).collect::<Value>(), "flows": flows}));
    }
    (
        json!({"parameters": parameters, "sources": levels[0], "stations": levels[1], "plants": levels[2], "landfills": levels[3]}),
        plans,
    )
}
