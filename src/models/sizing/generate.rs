//! Random instances with the parameters of Wan et al.'s Table 3.

use serde_json::json;
use wasteopt_base::Result;
use wasteopt_data::Draft;

use crate::models::shared::generator::{Dice, rounded, sizes, with};

pub const SIZES: &str = "SOURCES,STATIONS,DISPOSAL_SITES; the paper's case is 556,20,2";

pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    let [sources, stations, sites] = sizes(size, [12, 4, 2], &[], SIZES)?;
    let mut dice = Dice::new(seed);
    // The paper has 64.49 t/day from 556 points on 10.32 km². Fewer points still fill several tanks.
    let districts = (sources as f64 / 556.0).max(1.0);
    let (side, total) = (3.2 * districts.sqrt(), if sources < 100 { 27.0 } else { 64.49 * districts });
    let weights: Vec<f64> = (0..sources).map(|_| dice.between(0.4, 1.6, 3)).collect();
    let unit = total / weights.iter().sum::<f64>();
    let mut draft = Draft::new("station-sizing")
        .name("Synthetic deposit points with the costs of Gongbei")
        .note("The parameters are those of Wan et al. (2024), Table 3; capacities are in the range of its Tables 1 and 2.")
        .note("Places, tonnages and populations are synthetic.")
        .parameters([("years", 20.0), ("tank_capacity", 10.0), ("min_load", 0.8), ("build_cost", 100_000.0), ("operating_cost", 22.0)])
        .parameters([("collection_cost", 50.0), ("haul_cost", 2.7), ("nuisance_scale", 0.025), ("nuisance_offset", 0.001), ("alpha", 0.5)]);
    for (i, weight) in weights.iter().enumerate() {
        let [low, mid, high] = [dice.between(0.8, 0.9, 2), 1.0, dice.between(1.1, 1.2, 2)]
            .map(|factor| rounded(factor * weight * unit, 4));
        let amounts = json!({"waste_low": low, "waste_mid": mid, "waste_high": high, "population": (1800.0 * mid * dice.between(0.7, 1.3, 2)).round()});
        draft = draft.rows("sources", [with(dice.placed(format!("p{}", i + 1), side), amounts)]);
    }
    let least = (total / stations as f64 / 10.0).ceil().max(2.0) as usize;
    draft = draft.rows(
        "stations",
        (1..=stations).map(|j| {
            with(
                dice.placed(format!("ts{j}"), side),
                json!({"capacity": 10 * (least + dice.pick(8).min(dice.pick(8)))}),
            )
        }),
    );
    let site = |k: usize| {
        let (km, capacity) = if k == 0 { (43.0, 800.0) } else { (11.0, 20.0) };
        let (sin, cos) = dice.between(0.0, std::f64::consts::TAU, 3).sin_cos();
        json!({"id": format!("site{}", k + 1), "x": rounded(side / 2.0 + km * cos, 3), "y": rounded(side / 2.0 + km * sin, 3), "capacity": (capacity * districts).round()})
    };
    Ok(draft.rows("disposal_sites", (0..sites).map(site)))
}
