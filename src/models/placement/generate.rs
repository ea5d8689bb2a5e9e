//! Random instances with the costs of Liang and Liu's case study.

use serde_json::json;
use wasteopt_base::Result;
use wasteopt_data::Draft;

use crate::models::shared::generator::{Dice, sizes, with};

pub const SIZES: &str = "SOURCES,STATIONS,LANDFILLS; with 0 stations they stand anywhere, as in the paper's 64,0,3";

pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    let [sources, stations, landfills] = sizes(size, [16, 6, 2], &[1, 2], SIZES)?;
    let (mut dice, side) = (Dice::new(seed), 100.0 * (sources as f64 / 64.0).sqrt().max(1.0));
    let mut draft = Draft::new("station-placement")
        .name("Synthetic communities with the costs of Jiangbei")
        .note("The four costs are those of Liang and Liu (2018). Places and tonnages are synthetic.")
        .parameters([
            ("collection_cost", 1.0),
            ("haul_cost", 0.5),
            ("fixed_cost", 250_000.0),
            ("processing_cost", 2.0),
        ]);
    if stations == 0 {
        draft = draft
            .note("With no table of stations they may stand anywhere; max_stations is the paper's.")
            .parameter("max_stations", 6);
    }
    Ok(draft
        .rows(
            "sources",
            (1..=sources)
                .map(|i| with(dice.placed(format!("c{i}"), side), json!({"waste": dice.between(2.0, 25.0, 2)}))),
        )
        .rows("stations", (1..=stations).map(|j| dice.placed(format!("s{j}"), side)))
        .rows("landfills", (1..=landfills).map(|k| dice.placed(format!("l{k}"), side))))
}
