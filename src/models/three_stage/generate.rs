//! Random instances from the intervals of Yu and Solvang's Table 2.

use serde_json::{Value, json};
use wasteopt_base::{Error, Result};
use wasteopt_data::Draft;

use super::data::{FACILITY_LEVELS, LANDFILLS, PLANTS, SOURCES, STATIONS, TABLES};
use crate::models::shared::generator::{Dice, rounded, sizes};

pub const SIZES: &str = "SOURCES,STATIONS,PLANTS,LANDFILLS; the paper's example is 6,5,4,4 and its largest 30,30,30,30";

/// Small enough to read as a template.
const DEFAULT_SIZES: [usize; 4] = [4, 2, 2, 2];
/// Every link is a row of the instance, so their number limits its size. The message in [`generate`] states it.
const MOST_LINKS: usize = 500_000;

/// Assumed, as Table 2 has none.
const EXPONENTS: [(&str, f64); 3] = [("size_exponent", 1.0), ("impact_exponent", 2.0), ("distance_exponent", 0.8)];
/// The paper's index for each level, which begins its ids.
const INDICES: [&str; 4] = ["i", "j", "k", "l"];
/// Of the figures that are not whole.
const DECIMALS: i32 = 3;

/// A range of Table 2, and the decimals to which it is drawn.
#[derive(Clone, Copy)]
struct Interval {
    low: f64,
    high: f64,
    decimals: i32,
}

const fn whole(low: f64, high: f64) -> Interval {
    Interval { low, high, decimals: 0 }
}

const fn real(low: f64, high: f64) -> Interval {
    Interval { low, high, decimals: DECIMALS }
}

impl Interval {
    fn draw(self, dice: &mut Dice) -> f64 {
        dice.between(self.low, self.high, self.decimals)
    }
}

const POPULATION: Interval = whole(10_000.0, 50_000.0);
const WASTE_PER_PERSON: Interval = real(200.0, 300.0);

/// The columns of the stations, the plants and the landfills.
const FACILITIES: [&[(&str, Interval)]; 3] = [
    &[
        ("fixed_cost", whole(2e7, 3e7)),
        ("unit_cost", real(5.0, 10.0)),
        ("capacity", whole(3e7, 4e7)),
        ("min_throughput", whole(4e6, 8e6)),
        ("output_rate", real(0.7, 1.0)),
    ],
    &[
        ("fixed_cost", whole(4e7, 5e7)),
        ("unit_cost", real(5.0, 20.0)),
        ("capacity", whole(2e7, 3e7)),
        ("min_throughput", whole(5e6, 8e6)),
        ("output_rate", real(0.4, 0.7)),
        ("impact", real(1.0, 3.0)),
    ],
    &[
        ("fixed_cost", whole(2.5e7, 4e7)),
        ("unit_cost", real(5.0, 15.0)),
        ("capacity", whole(2e7, 4e7)),
        ("min_throughput", whole(3e6, 5e6)),
        ("impact", real(2.0, 5.0)),
    ],
];

/// The links from one level to another. Cost and emissions are per unit of waste and of distance.
struct Leg {
    from: usize,
    to: usize,
    distance: Interval,
    cost: Interval,
    emissions: Interval,
}

const LEGS: [Leg; 6] = [
    Leg { from: SOURCES, to: STATIONS, distance: real(5.0, 10.0), cost: real(3.0, 6.0), emissions: real(2.0, 5.0) },
    Leg { from: SOURCES, to: PLANTS, distance: real(20.0, 40.0), cost: real(4.0, 7.0), emissions: real(2.0, 5.0) },
    Leg { from: SOURCES, to: LANDFILLS, distance: real(30.0, 50.0), cost: real(4.0, 7.0), emissions: real(2.0, 5.0) },
    Leg { from: STATIONS, to: PLANTS, distance: real(15.0, 25.0), cost: real(2.0, 5.0), emissions: real(4.0, 8.0) },
    Leg { from: STATIONS, to: LANDFILLS, distance: real(15.0, 30.0), cost: real(2.0, 5.0), emissions: real(4.0, 8.0) },
    Leg { from: PLANTS, to: LANDFILLS, distance: real(10.0, 30.0), cost: real(3.0, 5.0), emissions: real(2.0, 5.0) },
];

/// Table 2 divides the distance driven by this for the straight distance to a community.
const DETOUR: f64 = 1.5;

pub fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
    let counts = sizes(size, DEFAULT_SIZES, &[STATIONS, PLANTS], SIZES)?;
    if LEGS.iter().map(|leg| counts[leg.from] * counts[leg.to]).sum::<usize>() > MOST_LINKS {
        return Err(Error::too_large("--size gives over the limit of 500,000 links"));
    }
    let ids = |level: usize| (1..=counts[level]).map(move |number| format!("{}{number}", INDICES[level]));
    let mut dice = Dice::new(seed);
    let mut draft = Draft::new("three-stage")
        .name("Drawn from the intervals of Yu and Solvang")
        .unit("weight", "kg")
        .unit("period", "year")
        .note("Every value in the tables is synthetic, drawn from the intervals of Yu and Solvang (2017), Table 2.")
        .note("The three exponents and the units are assumptions.")
        .parameters(EXPONENTS)
        .rows("sources", ids(SOURCES).map(|id| source(&mut dice, &id)));
    for (level, columns) in FACILITY_LEVELS.zip(FACILITIES) {
        for id in ids(level) {
            draft = draft.rows(TABLES[level], [facility(&mut dice, &id, columns)]);
        }
    }
    let mut links = Vec::new();
    let mut exposures = Vec::new();
    for leg in LEGS {
        for from in ids(leg.from) {
            for to in ids(leg.to) {
                let distance = leg.distance.draw(&mut dice);
                let cost = rounded(distance * leg.cost.draw(&mut dice), DECIMALS);
                let emissions = rounded(distance * leg.emissions.draw(&mut dice), DECIMALS);
                links.push(json!({"from": from, "to": to, "cost": cost, "emissions": emissions}));
                if leg.from == SOURCES && leg.to != STATIONS {
                    let straight = rounded(distance / DETOUR, DECIMALS);
                    exposures.push(json!({"facility": to, "community": from, "distance": straight}));
                }
            }
        }
    }
    Ok(draft.rows("links", links).rows("exposure", exposures))
}

fn source(dice: &mut Dice, id: &str) -> Value {
    let people = POPULATION.draw(dice);
    json!({"id": id, "population": people, "waste": (people * WASTE_PER_PERSON.draw(dice)).round()})
}

fn facility(dice: &mut Dice, id: &str, columns: &[(&str, Interval)]) -> Value {
    let mut row = json!({"id": id});
    for &(column, interval) in columns {
        row[column] = interval.draw(dice).into();
    }
    row
}
