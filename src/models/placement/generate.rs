//! Random instances with the costs of Liang and Liu's case study.

use serde_json::json;
use wasteopt_base::Result;
use wasteopt_data::Draft;

use crate::models::shared::generator::{Dice, sizes, with};

pub const SIZES: &str = "SOURCES,STATIONS,LANDFILLS; with 0 stations they stand anywhere, as in the paper's 64,0,3";

/// Small enough to read as a template.
const DEFAULT_SIZES: [usize; 3] = [16, 6, 2];

/// The paper's g, δ, h₁ and h₂ (Section 4.1).
const COSTS: [(&str, f64); 4] =
    [("collection_cost", 1.0), ("haul_cost", 0.5), ("fixed_cost", 250_000.0), ("processing_cost", 2.0)];
/// The most stations that the paper tries (Table 1).
const MAX_STATIONS: usize = 6;
/// The paper's number of communities. More sources get a larger square, at the same density.
const COMMUNITIES: f64 = 64.0;

/// The side of the square for up to [`COMMUNITIES`] sources. Synthetic, as are the tonnages.
const SIDE_KM: f64 = 100.0;
/// A source's t/day.
const LEAST_WASTE: f64 = 2.0;
const MOST_WASTE: f64 = 25.0;

pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    let [sources, stations, landfills] = sizes(size, DEFAULT_SIZES, &[1, 2], SIZES)?;
    let mut dice = Dice::new(seed);
    let side = SIDE_KM * (sources as f64 / COMMUNITIES).sqrt().max(1.0);
    let mut draft = Draft::new("station-placement")
        .name("Synthetic communities with the costs of Jiangbei")
        .unit("money", "USD")
        .note("The four costs are those of Liang and Liu (2018). Places and tonnages are synthetic.")
        .parameters(COSTS);
    if stations == 0 {
        draft = draft
            .note("With no table of stations they may stand anywhere; max_stations is the paper's.")
            .parameter("max_stations", MAX_STATIONS);
    }
    let source = |i: usize| {
        let placed = dice.placed(format!("c{i}"), side);
        with(placed, json!({"waste": dice.between(LEAST_WASTE, MOST_WASTE, 2)}))
    };
    Ok(draft
        .rows("sources", (1..=sources).map(source))
        .rows("stations", (1..=stations).map(|j| dice.placed(format!("s{j}"), side)))
        .rows("landfills", (1..=landfills).map(|k| dice.placed(format!("l{k}"), side))))
}
