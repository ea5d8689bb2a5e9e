//! Tiny random instances, each with every plan that could be best. The checker alone says which are valid.

mod awkward;
mod collection;
mod placement;
mod routing;
mod sizing;
mod three_stage;
mod underground;

use serde_json::{Value, json};
use wasteopt::Instance;

use crate::support::{Dice, build, check};

pub struct Tiny {
    pub document: Value,
    pub instance: Instance,
    /// The objectives of every valid candidate, with profit negated.
    pub vectors: Vec<Vec<f64>>,
}

pub fn sign(objective: &str) -> f64 {
    if objective == "profit" { -1.0 } else { 1.0 }
}

impl Tiny {
    pub fn new(model: &str, seed: u64) -> Self {
        Self::drawn(model, seed, false)
    }

    /// With amounts of very different sizes, prohibitive links, and stations that stand on sources.
    pub fn awkward(model: &str, seed: u64) -> Self {
        Self::drawn(model, seed, true)
    }

    fn drawn(model: &str, seed: u64, is_awkward: bool) -> Self {
        let make = match model {
            "station-placement" => placement::make,
            "station-sizing" => sizing::make,
            "underground" => underground::make,
            "three-stage" => three_stage::make,
            "collection" => collection::make,
            _ => routing::make,
        };
        let mut dice = Dice::new(seed);
        let (mut document, plans) = make(&mut dice, is_awkward && seed.is_multiple_of(2));
        document["model"] = model.into();
        if is_awkward {
            awkward::distort(&mut document, &mut dice);
        }
        let instance = build(&document);
        let valid = plans.iter().map(|plan| check(&instance, plan)).filter(|verdict| verdict.valid);
        let vectors =
            valid.map(|verdict| verdict.objectives.iter().map(|(name, value)| sign(name) * value).collect()).collect();
        Self { document, instance, vectors }
    }

    /// The least value of one objective among the vectors that pass; `None` if there is no plan.
    pub fn best(&self, objective: usize, passes: impl Fn(&[f64]) -> bool) -> Option<f64> {
        self.vectors.iter().filter(|vector| passes(vector)).map(|vector| vector[objective]).reduce(f64::min)
    }
}

/// Every way to choose one of `options` for each of `count` things.
pub fn choices(count: usize, options: usize) -> Vec<Vec<usize>> {
    (0..options.pow(count as u32))
        .map(|index| (0..count).map(|digit| index / options.pow(digit as u32) % options).collect())
        .collect()
}

/// Every order of these.
fn orders(items: &[usize]) -> Vec<Vec<usize>> {
    let others = |first: usize| items.iter().copied().filter(move |&item| item != first).collect::<Vec<_>>();
    if items.is_empty() {
        vec![Vec::new()]
    } else {
        items
            .iter()
            .flat_map(|&first| orders(&others(first)).into_iter().map(move |rest| [vec![first], rest].concat()))
            .collect()
    }
}

/// Rows with places on a small grid, so that some coincide.
fn placed(dice: &mut Dice, prefix: &str, count: usize, mut more: impl FnMut(&mut Dice) -> Value) -> Vec<Value> {
    let row = |position: usize| {
        let mut row = json!({"id": format!("{prefix}{position}"), "x": dice.int(0, 6), "y": dice.int(0, 6)});
        row.as_object_mut().unwrap().extend(more(dice).as_object().unwrap().clone());
        row
    };
    (0..count).map(row).collect()
}

/// Now and then, to about the width of the grid at 30 km/h.
fn limit_reach(dice: &mut Dice, parameters: &mut Value) {
    parameters["max_distance"] = dice.maybe(0.15, 3.0, 7.0);
    parameters["max_time"] = dice.maybe(0.1, 6.0, 14.0);
}

/// Now and then 0.
fn waste(dice: &mut Dice, is_wide: bool) -> f64 {
    if dice.chance(0.12) { 0.0 } else { dice.real(1.0, 9.0) * magnitude(dice, is_wide) }
}

fn magnitude(dice: &mut Dice, is_wide: bool) -> f64 {
    if is_wide { dice.pick(&[1.0, 1.0, 1e-3, 1e-8]) } else { 1.0 }
}

fn loads(sources: &[Value], choice: &[usize], count: usize) -> Vec<f64> {
    (0..count)
        .map(|site| {
            sources
                .iter()
                .zip(choice)
                .filter(|(_, chosen)| **chosen == site)
                .map(|(row, _)| row["waste"].as_f64().unwrap())
                .sum()
        })
        .collect()
}

fn assignments(choice: &[usize], key: &str, prefix: &str) -> Vec<Value> {
    choice
        .iter()
        .enumerate()
        .map(|(source, site)| json!({"source": format!("c{source}"), key: format!("{prefix}{site}")}))
        .collect()
}
