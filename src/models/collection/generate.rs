//! Random towns. All figures are our own assumptions, at the sizes of rounds with communal containers.

use serde_json::{Value, json};
use wasteopt_base::Result;
use wasteopt_data::Draft;

use crate::models::shared::generator::{Dice, sizes, with};

pub const SIZES: &str = "BINS,UNLOADING_SITES,DEPOTS,DAYS";
const USUAL_SIZES: [usize; 4] = [8, 2, 1, 2];
/// The town is a square with this side, and this much more for the root of each bin, in km.
const LEAST_SIDE: f64 = 5.0;
const SIDE_PER_ROOT: f64 = 0.2;
/// In kg.
const WEIGHTS: (f64, f64) = (100.0, 400.0);
/// A truck holds this many of the heaviest bins at least, and this many kg at most.
const FEWEST_BINS_A_TRIP: f64 = 2.0;
const LARGEST_TRUCK: f64 = 9000.0;
/// There is a truck for each so many stops a day, which is well below what a shift can do.
const STOPS_A_SHIFT: f64 = 45.0;
/// One bin in this many may be emptied only in the morning, and one in this many only from then on.
const WINDOW_ODDS: usize = 10;

pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    let [bins, sites, depots, days] = sizes(size, USUAL_SIZES, &[], SIZES)?;
    let dice = &mut Dice::new(seed);
    let side = LEAST_SIDE + SIDE_PER_ROOT * (bins as f64).sqrt();
    let bin_rows: Vec<Value> = (1..=bins).map(|bin| self::bin(dice, bin, side, days)).collect();
    let site = |site: usize| {
        let row = dice.placed(format!("tip{site}"), side);
        with(row, json!({"service": 15, "earliest": "06:30", "latest": "16:00", "fee": dice.between(0.04, 0.06, 3)}))
    };
    let site_rows: Vec<Value> = (1..=sites).map(site).collect();
    let depot =
        |depot: usize| with(dice.placed(format!("depot{depot}"), side), json!({"opens": "06:00", "closes": "17:00"}));
    let depot_rows: Vec<Value> = (1..=depots).map(depot).collect();

    let stops_a_day = bin_rows.iter().filter_map(|bin| bin["visits"].as_f64()).sum::<f64>() / days as f64;
    let capacity = (WEIGHTS.1 * (stops_a_day / 4.0).round().max(FEWEST_BINS_A_TRIP)).min(LARGEST_TRUCK);
    let trucks = (1..=depots).map(|depot| {
        json!({
            "id": format!("truck{depot}"), "depot": format!("depot{depot}"), "capacity": capacity,
            "count": (stops_a_day / STOPS_A_SHIFT / depots as f64).ceil() + 1.0,
            "max_shift": 480, "shift_cost": 220, "km_cost": 1.1, "hour_cost": 20,
        })
    });
    Ok(Draft::new("collection")
        .name("A synthetic town's rounds")
        .unit("money", "EUR")
        .unit("weight", "kg")
        .note("Places, weights and costs are synthetic, and are our own assumptions.")
        .parameters([("days", days as f64), ("speed", 20.0), ("service", 3.0), ("break", 30.0)])
        .parameter("break_earliest", "10:30")
        .parameter("break_latest", "12:00")
        .rows("bins", bin_rows)
        .rows("depots", depot_rows)
        .rows("unloading_sites", site_rows)
        .rows("vehicles", trucks))
}

fn bin(dice: &mut Dice, number: usize, side: f64, days: usize) -> Value {
    let row = dice.placed(format!("b{number}"), side);
    let weight = dice.between(WEIGHTS.0, WEIGHTS.1, 0);
    let visits = [1, 1, 2, 3][dice.pick(4)].min(days);
    let (earliest, latest) = match dice.pick(WINDOW_ODDS) {
        0 => (Value::Null, json!("10:00")),
        1 => (json!("10:00"), Value::Null),
        _ => (Value::Null, Value::Null),
    };
    with(row, json!({"weight": weight, "visits": visits, "earliest": earliest, "latest": latest}))
}
