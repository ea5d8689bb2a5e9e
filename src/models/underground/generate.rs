//! Random instances with the parameters of Liu et al.'s Table 4.

use serde_json::json;
use wasteopt_base::Result;
use wasteopt_data::Draft;

use crate::models::shared::generator::{Dice, rounded, sizes, with};

pub const SIZES: &str = "SOURCES,HUBS,STATIONS; the paper's case is 445,27,8";

pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    let [sources, hubs, stations] = sizes(size, [30, 5, 3], &[], SIZES)?;
    let mut dice = Dice::new(seed);
    // Hubs lie on a loose grid and sources around them, so that every source is within reach.
    let (across, spacing) = ((hubs as f64).sqrt().ceil() as usize, 4.0);
    let side = across as f64 * spacing;
    let mut near = |(x, y): (f64, f64), km: f64| {
        (rounded(x + dice.between(-km, km, 3), 3), rounded(y + dice.between(-km, km, 3), 3))
    };
    let cell =
        |position: usize| (((position % across) as f64 + 0.5) * spacing, ((position / across) as f64 + 0.5) * spacing);
    let hub_places: Vec<_> = (0..hubs).map(|hub| near(cell(hub), 1.2)).collect();
    let source_places: Vec<_> = (0..sources).map(|source| near(hub_places[source % hubs], 2.8)).collect();
    let station_places: Vec<_> =
        (0..stations).map(|station| near(hub_places[(2 * station + 1) * hubs / (2 * stations)], 3.0)).collect();
    let row = |prefix: &str, (position, &(x, y)): (usize, &(f64, f64))| json!({"id": format!("{prefix}{}", position + 1), "x": x, "y": y});
    let lighter =
        (150.0 * hubs as f64 / sources as f64 / 7.5).min(700.0 * stations as f64 / sources as f64 / 7.5).min(1.0);
    let types = [
        ("kitchen", 0.55, 1, "pipe", 0.25),
        ("other", 0.18, 2, "pipe", 0.25),
        ("recyclable", 0.22, 3, "road", 0.4624),
        ("hazardous", 0.01, 3, "pipe", 0.25),
    ];
    let corners = [(1.3, 0.9), (-0.1, 1.3), (0.4, -0.3), (1.2, -0.2)];
    Ok(Draft::new("underground")
        .name("A synthetic district with the costs of Nanjing")
        .note("Parameters and waste types are those of Liu et al. (2023), Table 4, with hub and station costs as capital.")
        .note("Places and tonnages are synthetic, and the paper's limits of 18 hubs and 5 stations are left out.")
        .parameters([("lifetime_days", 3650.0), ("hub_cost", 9_344_000.0), ("station_cost", 43_800_000.0), ("device_cost", 13_000.0)])
        .parameters([("feeder_pipe_cost", 250_000.0), ("trunk_pipe_cost", 1_900_000.0), ("outlet_pipe_cost", 1_900_000.0), ("handling_cost", 40.0), ("trunk_cost", 0.25)])
        .parameters([("device_capacity", 75.0), ("lane_capacity", 12.0), ("trunk_capacity", 550.0), ("station_capacity", 1000.0)])
        .parameters([("hub_radius", 5.0), ("station_radius", 20.0), ("max_devices", 3.0)])
        .parameters([("source_area", 100.0), ("hub_area", 300.0), ("station_area", 800.0), ("land_cost", 1000.0), ("truck_load", 6.0), ("truck_km_cost", 0.3135)])
        .rows("sources", source_places.iter().enumerate().map(|place| with(row("u", place), json!({"waste": dice.between(4.0 * lighter, 11.0 * lighter, 3)}))))
        .rows("hubs", hub_places.iter().enumerate().map(|place| row("h", place)))
        .rows("stations", station_places.iter().enumerate().map(|place| row("t", place)))
        .rows("plants", types.iter().zip(corners).map(|(kind, (x, y))| json!({"id": format!("{}-plant", kind.0), "x": rounded(x * side, 3), "y": rounded(y * side, 3)})))
        .rows("waste_types", types.map(|(id, share, lane, mode, haul_cost)| json!({"id": id, "share": share, "lane": lane, "plant": format!("{id}-plant"), "mode": mode, "haul_cost": haul_cost}))))
}
