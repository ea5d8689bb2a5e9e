//! Random instances at the sizes of Hashemi-Amiri et al.'s Table 7.
//!
//! A seed must give the same instance in every release, so the order of the draws is fixed.

use serde_json::{Value, json};
use wasteopt_base::{Error, Result};
use wasteopt_data::Draft;

use crate::models::shared::generator::{Dice, rounded, sizes, with};

pub const SIZES: &str = "P1 to P15, or BINS,CENTRES,PLANTS,TYPES,COLLECTING,DELIVERING, the last two per centre";

/// P1 to P15, each in the order of [`SIZES`].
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

/// The positions of plants, types and delivering trucks. Without them an instance only collects.
const MAY_BE_ZERO: [usize; 3] = [2, 3, 5];

/// The least and the most of a uniform draw.
type Interval = (f64, f64);

// The paper's figures (its section 5).
const BIN_KG: Interval = (40.0, 50.0);
const MEAN_BIN_KG: f64 = 45.0;
const TRUCK_KG: u32 = 3000;
const LEAST_DRAWN_MINUTES: usize = 30;
const MOST_DRAWN_MINUTES: usize = 40;

// All else is synthetic.
/// The side of the town up to the size of P15. A larger town keeps that density of bins.
const SIDE_KM: f64 = 12.0;
const BINS_OF_P15: f64 = 300.0;
const SPEED: f64 = 20.0;
/// Windows open through the morning and last a few stops, so that they decide the order of a trip.
const OPENING_MINUTE: Interval = (0.0, 300.0);
const WINDOW_MINUTES: Interval = (90.0, 180.0);
/// No window closes before a truck can cross the town: its diagonal takes about 4.2 minutes for each km of its side.
const CROSSING_MINUTES_PER_KM: f64 = 5.0;
/// A centre's capacity over its even share of the waste, so that there is a choice, and yet one centre is too small.
const CENTRE_SLACK: f64 = 1.4;
/// Any centre can take two bins.
const LEAST_CENTRE_KG: f64 = 100.0;
/// A delivering truck's share of its centre's capacity, so that a full centre needs two.
const DELIVERING_SHARE: f64 = 0.6;
const DELIVERING_COST: Interval = (0.2, 0.5);
/// The share of the weight that is of any type, and the types' sizes beside each other.
const SORTED_SHARE: f64 = 0.95;
const TYPE_SIZE: Interval = (1.0, 2.0);
/// A delivery pays on average, and types differ in their risk.
const PROFIT_MEAN: Interval = (2.5, 5.0);
const PROFIT_DEVIATION: Interval = (0.3, 1.0);
/// A plant's capacity over its even share of a type.
const PLANT_SLACK: Interval = (1.0, 1.4);
/// Each drawn time is a row in memory until the instance is written.
const MOST_DRAWN_TIMES: usize = 1_000_000;

/// With places, from which the travel times follow.
pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    Ok(Generator::new(Size::parse(size)?, seed, Times::FromPlaces).draft())
}

/// The instance of [`generate`] without its places, and with a drawn time for each way that a truck can go.
pub fn generate_with_drawn_times(size: Option<&str>, seed: u64) -> Result<Draft> {
    let size = Size::parse(size)?;
    let ways = |stops: usize| stops.saturating_mul((stops + 2 * size.centres).saturating_sub(1));
    if ways(size.bins).saturating_add(ways(size.plants)) > MOST_DRAWN_TIMES {
        return Err(Error::too_large("--drawn-times is limited to 1,000,000 pairs, which is nearly 1,000 bins"));
    }
    Ok(Generator::new(size, seed, Times::Drawn).draft())
}

#[derive(Clone, Copy)]
struct Size {
    bins: usize,
    centres: usize,
    plants: usize,
    types: usize,
    /// The trucks of each centre.
    collecting: usize,
    delivering: usize,
}

impl Size {
    fn parse(text: Option<&str>) -> Result<Self> {
        let number = text.and_then(|text| text.strip_prefix(['P', 'p'])?.parse::<usize>().ok());
        let [bins, centres, plants, types, collecting, delivering] = match number {
            Some(number) if (1..=TABLE_7.len()).contains(&number) => TABLE_7[number - 1],
            _ => sizes(text, TABLE_7[0], &MAY_BE_ZERO, SIZES)?,
        };
        let types = if plants == 0 { 0 } else { types };
        Ok(Self { bins, centres, plants, types, collecting, delivering })
    }

    fn side_km(self) -> f64 {
        SIDE_KM * (self.bins as f64 / BINS_OF_P15).sqrt().max(1.0)
    }

    fn expected_kg(self) -> f64 {
        MEAN_BIN_KG * self.bins as f64
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Times {
    FromPlaces,
    Drawn,
}

fn ids(prefix: &str, count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("{prefix}{number}")).collect()
}

struct Generator {
    size: Size,
    dice: Dice,
    times: Times,
}

impl Generator {
    fn new(size: Size, seed: u64, times: Times) -> Self {
        Self { size, dice: Dice::new(seed), times }
    }

    fn draft(mut self) -> Draft {
        let bins = ids("b", self.size.bins);
        let centres = ids("s", self.size.centres);
        let plants = ids("p", self.size.plants);
        let mut draft = self.head().rows("bins", bins.iter().map(|id| self.bin(id)));
        for centre in &centres {
            draft = self.add_centre(draft, centre);
        }
        draft = draft.rows("plants", plants.iter().map(|id| self.node(id)));
        draft = self.add_types(draft, &plants);
        if self.times == Times::Drawn {
            draft = draft.rows("links", self.drawn_links(&centres, &bins));
            draft = draft.rows("links", self.drawn_links(&centres, &plants));
        }
        draft
    }

    fn head(&self) -> Draft {
        let draft = Draft::new("routing")
            .name("Synthetic bins at the sizes of Hashemi-Amiri et al.")
        .unit("weight", "kg")
            .note("Bin weights of 40 to 50 kg, 3 t collecting trucks and the threshold of 70% are those of Hashemi-Amiri et al. (2023).")
            .parameter("confidence", 0.95);
        let draft = match self.times {
            Times::FromPlaces => draft
                .note("All else is synthetic. Times come from places, where the paper draws each from 30 to 40 minutes.")
                .parameter("speed", SPEED),
            Times::Drawn => draft.note(
                "So are times drawn from 30 to 40 minutes, here also for the ways to the plants. All else is synthetic.",
            ),
        };
        draft.parameters([("capacity", 60.0), ("threshold", 0.7), ("service", 5.0)])
    }

    fn draw(&mut self, (least, most): Interval, decimals: i32) -> f64 {
        self.dice.between(least, most, decimals)
    }

    /// A place is drawn even where it is not kept, so that all else is the same with either kind of times.
    fn node(&mut self, id: &str) -> Value {
        let placed = self.dice.placed(id.to_owned(), self.size.side_km());
        if self.times == Times::FromPlaces { placed } else { json!({"id": id}) }
    }

    fn bin(&mut self, id: &str) -> Value {
        let earliest = self.draw(OPENING_MINUTE, 0);
        let weight = self.draw(BIN_KG, 0);
        let crossing = CROSSING_MINUTES_PER_KM * self.size.side_km();
        let latest = (earliest + self.draw(WINDOW_MINUTES, 0)).max(crossing).round();
        with(self.node(id), json!({"weight": weight, "earliest": earliest, "latest": latest}))
    }

    fn add_centre(&mut self, draft: Draft, id: &str) -> Draft {
        let size = self.size;
        let capacity = (CENTRE_SLACK * size.expected_kg() / size.centres as f64).round().max(LEAST_CENTRE_KG);
        let centre = with(self.node(id), json!({"capacity": capacity}));
        let unit_cost = self.draw(DELIVERING_COST, 2);
        let mut vehicles = vec![json!({
            "id": format!("{id}-collect"), "centre": id, "role": "collect",
            "capacity": TRUCK_KG, "count": size.collecting,
        })];
        if size.delivering > 0 && size.plants > 0 {
            vehicles.push(json!({
                "id": format!("{id}-deliver"), "centre": id, "role": "deliver",
                "capacity": (DELIVERING_SHARE * capacity).round(), "count": size.delivering, "unit_cost": unit_cost,
            }));
        }
        draft.rows("centres", [centre]).rows("vehicles", vehicles)
    }

    fn add_types(&mut self, mut draft: Draft, plants: &[String]) -> Draft {
        let type_sizes: Vec<f64> = (0..self.size.types).map(|_| self.draw(TYPE_SIZE, 2)).collect();
        let total: f64 = type_sizes.iter().sum();
        for (id, type_size) in ids("w", self.size.types).into_iter().zip(type_sizes) {
            let share = rounded(SORTED_SHARE * type_size / total, 3);
            let mean = self.draw(PROFIT_MEAN, 2);
            let deviation = self.draw(PROFIT_DEVIATION, 2);
            let row = json!({"id": id, "share": share, "profit_mean": mean, "profit_sd": deviation});
            draft = draft.rows("waste_types", [row]);
            let even_share = share * self.size.expected_kg() / plants.len() as f64;
            for plant in plants {
                let capacity = (even_share * self.draw(PLANT_SLACK, 2)).round();
                draft = draft.rows("plant_capacities", [json!({"plant": plant, "type": id, "capacity": capacity})]);
            }
        }
        draft
    }

    /// Whole minutes between any two stops, and between each centre and each stop. Each direction has its own draw.
    fn drawn_links(&mut self, centres: &[String], stops: &[String]) -> Vec<Value> {
        let mut links = Vec::new();
        for (position, stop) in stops.iter().enumerate() {
            for other in centres.iter().chain(&stops[..position]) {
                for (from, to) in [(other, stop), (stop, other)] {
                    let minutes = LEAST_DRAWN_MINUTES + self.dice.pick(MOST_DRAWN_MINUTES - LEAST_DRAWN_MINUTES + 1);
                    links.push(json!({"from": from, "to": to, "time": minutes}));
                }
            }
        }
        links
    }
}
