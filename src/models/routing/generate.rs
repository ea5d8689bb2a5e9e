//! Random instances at the sizes of Hashemi-Amiri et al.'s Table 7.

use serde_json::json;
use wasteopt_base::Result;
use wasteopt_data::Draft;

use crate::models::shared::generator::{Dice, rounded, sizes, with};

pub const SIZES: &str = "P1 to P15, or BINS,CENTRES,PLANTS,TYPES,COLLECTING,DELIVERING, the last two per centre";

const TABLE_7: [[usize; 6]; 15] = [
    [7, 2, 2, 1, 2, 2],
    [10, 2, 2, 1, 2, 2],
    [15, 3, 2, 1, 2, 2],
    [20, 3, 2, 1, 2, 2],
    [25, 3, 2, 1, 2, 2],
    [30, 4, 2, 2, 2, 2],
    [45, 5, 2, 2, 2, 2],
    [60, 5, 2, 2, 3, 3],
    [75, 6, 3, 2, 3, 3],
    [90, 6, 3, 2, 4, 4],
    [110, 7, 3, 3, 4, 4],
    [150, 8, 3, 3, 5, 5],
    [200, 8, 3, 3, 6, 6],
    [250, 9, 3, 3, 7, 7],
    [300, 10, 3, 3, 8, 8],
];

pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    let named =
        size.and_then(|size| TABLE_7.get(size.strip_prefix(['P', 'p'])?.parse::<usize>().ok()?.checked_sub(1)?));
    let [bins, centres, plants, types, collecting, delivering] =
        named.map_or_else(|| sizes(size, TABLE_7[0], &[2, 3, 5], SIZES), |&sizes| Ok(sizes))?;
    let (mut dice, side, total) = (Dice::new(seed), 12.0 * (bins as f64 / 300.0).sqrt().max(1.0), 45.0 * bins as f64);
    let types = if plants == 0 { 0 } else { types };
    let mut draft = Draft::new("routing")
        .name("Synthetic bins at the sizes of Hashemi-Amiri et al.")
        .note("Bin weights of 40 to 50 kg, 3 t collecting trucks and the threshold of 70% are those of Hashemi-Amiri et al. (2023).")
        .note("All else is synthetic. Times come from places, where the paper draws each from 30 to 40 minutes.")
        .parameters([("confidence", 0.95), ("speed", 20.0), ("capacity", 60.0), ("threshold", 0.7), ("service", 5.0)]);
    for bin in 1..=bins {
        // No window closes before a truck can cross the town.
        let earliest = dice.between(0.0, 300.0, 0);
        let window = json!({"weight": dice.between(40.0, 50.0, 0), "earliest": earliest, "latest": (earliest + dice.between(90.0, 180.0, 0)).max(5.0 * side).round()});
        draft = draft.rows("bins", [with(dice.placed(format!("b{bin}"), side), window)]);
    }
    for centre in (1..=centres).map(|centre| format!("s{centre}")) {
        let room = (1.4 * total / centres as f64).round().max(100.0);
        draft = draft.rows("centres", [with(dice.placed(centre.clone(), side), json!({"capacity": room}))]);
        draft = draft.rows("vehicles", [json!({"id": format!("{centre}-collect"), "centre": centre, "role": "collect", "capacity": 3000, "count": collecting})]);
        let lorry = json!({"id": format!("{centre}-deliver"), "centre": centre, "role": "deliver", "capacity": (0.6 * room).round(), "count": delivering, "unit_cost": dice.between(0.2, 0.5, 2)});
        draft = draft.rows("vehicles", (delivering * plants > 0).then_some(lorry));
    }
    draft = draft.rows("plants", (1..=plants).map(|plant| dice.placed(format!("p{plant}"), side)));
    let weights: Vec<f64> = (0..types).map(|_| dice.between(1.0, 2.0, 2)).collect();
    for (kind, weight) in weights.iter().enumerate() {
        let (id, share) = (format!("w{}", kind + 1), rounded(0.95 * weight / weights.iter().sum::<f64>(), 3));
        draft = draft.rows("waste_types", [json!({"id": id, "share": share, "profit_mean": dice.between(2.5, 5.0, 2), "profit_sd": dice.between(0.3, 1.0, 2)})]);
        draft = draft.rows("plant_capacities", (1..=plants).map(|plant| json!({"plant": format!("p{plant}"), "type": id, "capacity": (share * total / plants as f64 * dice.between(1.0, 1.4, 2)).round()})));
    }
    Ok(draft)
}
