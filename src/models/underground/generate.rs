//! Random instances with the parameters of Liu et al.'s Table 4.
//!
//! Hubs lie on a loose grid, and sources and stations around them, so that every source is within reach.

use serde_json::{Value, json};
use wasteopt_base::Result;
use wasteopt_data::{Draft, Place};

use crate::models::shared::generator::{Dice, PLACE_DECIMALS, rounded, sizes, with};

pub const SIZES: &str = "SOURCES,HUBS,STATIONS; the paper's case is 445,27,8";

/// Small enough to read as a template.
const DEFAULT_SIZES: [usize; 3] = [30, 5, 3];

/// Table 4. Its costs of a hub and a station are per day, and stand here as capital.
const PARAMETERS: [(&str, f64); 22] = [
    ("lifetime_days", 3650.0),
    ("hub_cost", 9_344_000.0),
    ("station_cost", 43_800_000.0),
    ("device_cost", 13_000.0),
    ("feeder_pipe_cost", 250_000.0),
    ("trunk_pipe_cost", 1_900_000.0),
    ("outlet_pipe_cost", 1_900_000.0),
    ("handling_cost", 40.0),
    ("trunk_cost", 0.25),
    ("device_capacity", 75.0),
    ("lane_capacity", 12.0),
    ("trunk_capacity", 550.0),
    ("station_capacity", 1000.0),
    ("hub_radius", 5.0),
    ("station_radius", 20.0),
    ("max_devices", 3.0),
    ("source_area", 100.0),
    ("hub_area", 300.0),
    ("station_area", 800.0),
    ("land_cost", 1000.0),
    ("truck_load", 6.0),
    ("truck_km_cost", 0.3135),
];

struct WasteType {
    id: &'static str,
    share: f64,
    lane: u8,
    mode: &'static str,
    haul_cost: f64,
    /// Its plant's place, in sides of the grid. Synthetic, and outside the city as in the paper.
    plant: [f64; 2],
}

/// The shares and haul costs of Table 4, and the lanes and modes of Section 3.1.2.
const WASTE_TYPES: [WasteType; 4] = [
    WasteType { id: "kitchen", share: 0.55, lane: 1, mode: "pipe", haul_cost: 0.25, plant: [1.3, 0.9] },
    WasteType { id: "other", share: 0.18, lane: 2, mode: "pipe", haul_cost: 0.25, plant: [-0.1, 1.3] },
    WasteType { id: "recyclable", share: 0.22, lane: 3, mode: "road", haul_cost: 0.4624, plant: [0.4, -0.3] },
    WasteType { id: "hazardous", share: 0.01, lane: 3, mode: "pipe", haul_cost: 0.25, plant: [1.2, -0.2] },
];

/// The side of a cell of the grid. It is below `hub_radius`, so that a source can have a choice of hubs.
const CELL_KM: f64 = 4.0;
/// How far a hub strays from its cell's centre, along each axis.
const HUB_SCATTER_KM: f64 = 1.2;
/// The same for a source from its hub. Even the diagonal is within `hub_radius`.
const SOURCE_SCATTER_KM: f64 = 2.8;
/// The same for a station from its hub.
const STATION_SCATTER_KM: f64 = 3.0;

/// A source's t/day, where the facilities have room for that.
const LEAST_WASTE: f64 = 4.0;
const MOST_WASTE: f64 = 11.0;
/// The most t/day for each candidate, on average: about two thirds of what one holds, so that some can stay closed.
const WASTE_PER_HUB: f64 = 150.0;
const WASTE_PER_STATION: f64 = 700.0;

pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    let [sources, hubs, stations] = sizes(size, DEFAULT_SIZES, &[], SIZES)?;
    let mut dice = Dice::new(seed);
    let cells_across = (hubs as f64).sqrt().ceil() as usize;
    let hub_places: Vec<Place> =
        (0..hubs).map(|hub| near(&mut dice, cell_centre(hub, cells_across), HUB_SCATTER_KM)).collect();
    let source_places: Vec<Place> =
        (0..sources).map(|source| near(&mut dice, hub_places[source % hubs], SOURCE_SCATTER_KM)).collect();
    // Each station has an equal run of the hubs, and stands by the middle one.
    let middle_hub = |station: usize| hub_places[(2 * station + 1) * hubs / (2 * stations)];
    let station_places: Vec<Place> =
        (0..stations).map(|station| near(&mut dice, middle_hub(station), STATION_SCATTER_KM)).collect();
    let scale = waste_scale(sources, hubs, stations);
    let with_waste = |row| with(row, json!({"waste": dice.between(LEAST_WASTE * scale, MOST_WASTE * scale, 3)}));
    Ok(Draft::new("underground")
        .name("A synthetic district with the costs of Nanjing")
        .unit("money", "USD")
        .note(
            "Parameters and waste types are those of Liu et al. (2023), Table 4, \
             with hub and station costs as capital.",
        )
        .note("Places and tonnages are synthetic, and the paper's limits of 18 hubs and 5 stations are left out.")
        .parameters(PARAMETERS)
        .rows("sources", rows("u", &source_places).map(with_waste))
        .rows("hubs", rows("h", &hub_places))
        .rows("stations", rows("t", &station_places))
        .rows("plants", WASTE_TYPES.iter().map(|kind| kind.plant_row(cells_across as f64 * CELL_KM)))
        .rows("waste_types", WASTE_TYPES.iter().map(WasteType::row)))
}

fn cell_centre(cell: usize, cells_across: usize) -> Place {
    let (column, row) = (cell % cells_across, cell / cells_across);
    Place { x: (column as f64 + 0.5) * CELL_KM, y: (row as f64 + 0.5) * CELL_KM }
}

/// A random place within `km` of the centre along each axis.
fn near(dice: &mut Dice, centre: Place, km: f64) -> Place {
    let x = rounded(centre.x + dice.between(-km, km, PLACE_DECIMALS), PLACE_DECIMALS);
    let y = rounded(centre.y + dice.between(-km, km, PLACE_DECIMALS), PLACE_DECIMALS);
    Place { x, y }
}

/// The factor on every source's waste, which is below 1 where the hubs or the stations are few.
fn waste_scale(sources: usize, hubs: usize, stations: usize) -> f64 {
    let mean_waste = (LEAST_WASTE + MOST_WASTE) / 2.0;
    let for_hubs = WASTE_PER_HUB * hubs as f64 / sources as f64 / mean_waste;
    let for_stations = WASTE_PER_STATION * stations as f64 / sources as f64 / mean_waste;
    for_hubs.min(for_stations).min(1.0)
}

/// A row for each place, numbered from 1.
fn rows(prefix: &str, places: &[Place]) -> impl Iterator<Item = Value> {
    (1..).zip(places).map(move |(number, place)| json!({"id": format!("{prefix}{number}"), "x": place.x, "y": place.y}))
}

impl WasteType {
    fn plant_id(&self) -> String {
        format!("{}-plant", self.id)
    }

    fn plant_row(&self, side: f64) -> Value {
        let [x, y] = self.plant.map(|sides| rounded(sides * side, PLACE_DECIMALS));
        json!({"id": self.plant_id(), "x": x, "y": y})
    }

    fn row(&self) -> Value {
        let Self { id, share, lane, mode, haul_cost, .. } = self;
        json!({"id": id, "share": share, "lane": lane, "plant": self.plant_id(), "mode": mode, "haul_cost": haul_cost})
    }
}
