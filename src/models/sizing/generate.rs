//! Random instances with the parameters of Wan et al.'s Table 3.

use std::f64::consts::TAU;

use serde_json::{Value, json};
use wasteopt_base::Result;
use wasteopt_data::Draft;

use crate::models::shared::generator::{Dice, PLACE_DECIMALS, rounded, sizes, with};

pub const SIZES: &str = "SOURCES,STATIONS,DISPOSAL_SITES; the paper's case is 556,20,2";

/// Small enough to read as a template.
const DEFAULT_SIZES: [usize; 3] = [12, 4, 2];

/// Q₀ of Table 3, in t.
const TANK: usize = 10;
/// Table 3, and α from Section 4.1.
const PARAMETERS: [(&str, f64); 10] = [
    ("years", 20.0),
    ("tank_capacity", TANK as f64),
    ("min_load", 0.8),
    ("build_cost", 100_000.0),
    ("operating_cost", 22.0),
    ("collection_cost", 50.0),
    ("haul_cost", 2.7),
    ("nuisance_scale", 0.025),
    ("nuisance_offset", 0.001),
    ("alpha", 0.5),
];

/// The paper's district has 556 points with 64.49 t/day (Table 7), and 116,300 people on 10.32 km² (Section 5.1).
/// More sources make several such districts.
const DISTRICT_SOURCES: f64 = 556.0;
const DISTRICT_WASTE: f64 = 64.49;
const DISTRICT_SIDE_KM: f64 = 3.2;
const PEOPLE_PER_DAILY_TONNE: f64 = 1800.0;

/// Fewer sources than this share [`SMALL_WASTE`] t/day, which still fills several tanks.
const FEW_SOURCES: usize = 100;
const SMALL_WASTE: f64 = 27.0;

/// The synthetic spread of the sources, each a range of factors: on the mean source's waste, on a source's likely
/// waste for its low and its high estimate, and on the people that its waste stands for.
const WEIGHT: [f64; 2] = [0.4, 1.6];
const LOW: [f64; 2] = [0.8, 0.9];
const HIGH: [f64; 2] = [1.1, 1.2];
const CROWDING: [f64; 2] = [0.7, 1.3];

/// The candidates of Table 1 have room for 2 to 9 tanks.
const FEWEST_TANKS: f64 = 2.0;
const STATION_SIZES: usize = 8;

/// A disposal site of Table 2, with about its distance from the district.
struct Site {
    km: f64,
    capacity: f64,
}

const FIRST_SITE: Site = Site { km: 43.0, capacity: 800.0 };
const FURTHER_SITE: Site = Site { km: 11.0, capacity: 20.0 };

pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    let [sources, stations, sites] = sizes(size, DEFAULT_SIZES, &[], SIZES)?;
    let districts = (sources as f64 / DISTRICT_SOURCES).max(1.0);
    let mut town = Town {
        dice: Dice::new(seed),
        districts,
        side: DISTRICT_SIDE_KM * districts.sqrt(),
        waste: if sources < FEW_SOURCES { SMALL_WASTE } else { DISTRICT_WASTE * districts },
    };
    Ok(Draft::new("station-sizing")
        .name("Synthetic deposit points with the costs of Gongbei")
        .unit("money", "CNY")
        .note(
            "The parameters are those of Wan et al. (2024), Table 3; \
             capacities are in the range of its Tables 1 and 2.",
        )
        .note("Places, tonnages and populations are synthetic.")
        .parameters(PARAMETERS)
        .rows("sources", town.sources(sources))
        .rows("stations", town.stations(stations))
        .rows("disposal_sites", (1..=sites).map(|number| town.site(number))))
}

struct Town {
    dice: Dice,
    districts: f64,
    /// Of its square, in km.
    side: f64,
    /// t/day in all.
    waste: f64,
}

impl Town {
    fn factor(&mut self, [low, high]: [f64; 2], decimals: i32) -> f64 {
        self.dice.between(low, high, decimals)
    }

    fn sources(&mut self, count: usize) -> Vec<Value> {
        let weights: Vec<f64> = (0..count).map(|_| self.factor(WEIGHT, 3)).collect();
        let tonnes_per_weight = self.waste / weights.iter().sum::<f64>();
        let mut rows = Vec::new();
        for (position, weight) in weights.iter().enumerate() {
            let tonnes = |factor: f64| rounded(factor * weight * tonnes_per_weight, 4);
            let low = tonnes(self.factor(LOW, 2));
            let mid = tonnes(1.0);
            let high = tonnes(self.factor(HIGH, 2));
            let people = (PEOPLE_PER_DAILY_TONNE * mid * self.factor(CROWDING, 2)).round();
            let placed = self.dice.placed(format!("p{}", position + 1), self.side);
            let amounts = json!({"waste_low": low, "waste_mid": mid, "waste_high": high, "population": people});
            rows.push(with(placed, amounts));
        }
        rows
    }

    fn stations(&mut self, count: usize) -> Vec<Value> {
        // Together they hold the waste, however small each is drawn.
        let fewest_tanks = (self.waste / count as f64 / TANK as f64).ceil().max(FEWEST_TANKS) as usize;
        let row = |number: usize| {
            let placed = self.dice.placed(format!("ts{number}"), self.side);
            // The lesser of two draws, as most candidates of Table 1 are small.
            let more_tanks = self.dice.pick(STATION_SIZES).min(self.dice.pick(STATION_SIZES));
            with(placed, json!({"capacity": TANK * (fewest_tanks + more_tanks)}))
        };
        (1..=count).map(row).collect()
    }

    /// In a random direction from the town's centre.
    fn site(&mut self, number: usize) -> Value {
        let Site { km, capacity } = if number == 1 { FIRST_SITE } else { FURTHER_SITE };
        let (sin, cos) = self.dice.between(0.0, TAU, 3).sin_cos();
        let centre = self.side / 2.0;
        json!({
            "id": format!("site{number}"),
            "x": rounded(centre + km * cos, PLACE_DECIMALS),
            "y": rounded(centre + km * sin, PLACE_DECIMALS),
            "capacity": (capacity * self.districts).round(),
        })
    }
}
