//! Random instances from the intervals of Yu and Solvang's Table 2.

use serde_json::json;
use wasteopt_base::{Error, Result};
use wasteopt_data::Draft;

use super::data::{LANDFILLS, PLANTS, TABLES};
use crate::models::shared::generator::{Dice, rounded, sizes};

pub const SIZES: &str = "SOURCES,STATIONS,PLANTS,LANDFILLS; the paper's example is 6,5,4,4 and its largest 30,30,30,30";

type Interval = (f64, f64);

/// By level: fixed cost, unit cost, capacity, minimum throughput, output rate and impact.
const FACILITIES: [[Option<Interval>; 6]; 3] = [
    [Some((2e7, 3e7)), Some((5.0, 10.0)), Some((3e7, 4e7)), Some((4e6, 8e6)), Some((0.7, 1.0)), None],
    [Some((4e7, 5e7)), Some((5.0, 20.0)), Some((2e7, 3e7)), Some((5e6, 8e6)), Some((0.4, 0.7)), Some((1.0, 3.0))],
    [Some((2.5e7, 4e7)), Some((5.0, 15.0)), Some((2e7, 4e7)), Some((3e6, 5e6)), None, Some((2.0, 5.0))],
];

/// By pair of levels: the distance, then cost and emissions per unit of it.
const LEGS: [(usize, usize, [Interval; 3]); 6] = [
    (0, 1, [(5.0, 10.0), (3.0, 6.0), (2.0, 5.0)]),
    (0, 2, [(20.0, 40.0), (4.0, 7.0), (2.0, 5.0)]),
    (0, 3, [(30.0, 50.0), (4.0, 7.0), (2.0, 5.0)]),
    (1, 2, [(15.0, 25.0), (2.0, 5.0), (4.0, 8.0)]),
    (1, 3, [(15.0, 30.0), (2.0, 5.0), (4.0, 8.0)]),
    (2, 3, [(10.0, 30.0), (3.0, 5.0), (2.0, 5.0)]),
];

pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    let counts = sizes(size, [4, 2, 2, 2], &[1, 2], SIZES)?;
    if LEGS.iter().map(|&(from, to, _)| counts[from] * counts[to]).sum::<usize>() > 500_000 {
        return Err(Error::too_large("--size gives over the limit of 500,000 links"));
    }
    let (mut dice, id) =
        (Dice::new(seed), |level: usize, position: usize| format!("{}{}", ["i", "j", "k", "l"][level], position + 1));
    let mut draft = Draft::new("three-stage")
        .name("Drawn from the intervals of Yu and Solvang")
        .note("Every value in the tables is synthetic, drawn from the intervals of Yu and Solvang (2017), Table 2.")
        .note("The three exponents are assumptions.")
        .parameters([("size_exponent", 1.0), ("impact_exponent", 2.0), ("distance_exponent", 0.8)]);
    for source in 0..counts[0] {
        let people = dice.between(10_000.0, 50_000.0, 0);
        draft = draft.rows("sources", [json!({"id": id(0, source), "population": people, "waste": (people * dice.between(200.0, 300.0, 3)).round()})]);
    }
    for (level, position) in (1..=LANDFILLS).flat_map(|level| (0..counts[level]).map(move |position| (level, position)))
    {
        let columns = ["fixed_cost", "unit_cost", "capacity", "min_throughput", "output_rate", "impact"]
            .into_iter()
            .zip(FACILITIES[level - 1]);
        let cells = columns.filter_map(|(name, interval)| {
            interval.map(|(low, high)| (name, dice.between(low, high, if low > 1e3 { 0 } else { 3 }).into()))
        });
        draft = draft.row(TABLES[level], [("id", id(level, position).into())].into_iter().chain(cells));
    }
    for (from_level, to_level, intervals) in LEGS {
        for (from, to) in (0..counts[from_level])
            .flat_map(|from| (0..counts[to_level]).map(move |to| (id(from_level, from), id(to_level, to))))
        {
            let [km, cost, emissions] = intervals.map(|(low, high)| dice.between(low, high, 3));
            draft = draft.rows("links", [json!({"from": from, "to": to, "cost": rounded(km * cost, 3), "emissions": rounded(km * emissions, 3)})]);
            draft = draft.rows(
                "exposure",
                (from_level == 0 && to_level >= PLANTS)
                    .then(|| json!({"facility": to, "community": from, "distance": rounded(km / 1.5, 3)})),
            );
        }
    }
    Ok(draft)
}
