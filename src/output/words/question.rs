//! What was asked, from a result's recorded options. Every claim about other plans holds only with its conditions.

use serde_json::{Map, Value};
use wasteopt_base::text::{number, whole_list};

use crate::output::glossary::spoken;
use crate::output::premises::Premises;

/// "haul cost", or "limit on stations".
pub fn parameter(name: &str) -> String {
    if let Some(what) = name.strip_prefix("max_") {
        format!("limit on {}", spoken(what))
    } else if let Some(what) = name.strip_prefix("min_") {
        format!("minimum {}", spoken(what))
    } else if matches!(name, "days" | "years") {
        format!("number of {name}")
    } else {
        spoken(name)
    }
}

/// "the capacity of Quarry", from a key of `--set`.
pub fn key(key: &str, premises: &Premises) -> String {
    let Some((table, rest)) = key.split_once('.') else { return format!("the {}", parameter(key)) };
    match rest.rsplit_once('.') {
        Some((id, column)) => format!("the {} of {}", parameter(column), premises.shown(table, id)),
        None => format!("the {} of all {}", parameter(rest), spoken(table)),
    }
}

/// "the haul cost at 120%".
fn change(name: &str, value: &str, premises: &Premises) -> String {
    let key = key(name, premises);
    match value {
        "true" => format!("{} switched on", key.trim_start_matches("the ")),
        "false" => format!("{} switched off", key.trim_start_matches("the ")),
        "none" => format!("{key} left out"),
        _ if value.ends_with('%') => format!("{key} at {value}"),
        _ => format!("{key} set to {value}"),
    }
}

pub struct Question<'a> {
    options: &'a Value,
    premises: &'a Premises,
}

impl<'a> Question<'a> {
    pub fn new(options: &'a Value, premises: &'a Premises) -> Self {
        Self { options, premises }
    }

    pub fn of_run(run: &'a Map<String, Value>, premises: &'a Premises) -> Self {
        Self::new(run.get("options").unwrap_or_default(), premises)
    }

    fn given(&self, option: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
        self.options[option].as_array().into_iter().flatten()
    }

    fn pairs(&self, option: &str) -> impl Iterator<Item = (&'a str, f64)> + use<'a> {
        self.given(option).filter_map(|pair| pair[0].as_str().zip(pair[1].as_f64()))
    }

    /// " with Quay closed and the cost at most € 300"; empty if there are none.
    pub fn conditions(&self) -> String {
        let premises = self.premises;
        let mut parts = Vec::new();
        for (option, state) in [("open", "open"), ("close", "closed")] {
            let ids = self.given(option).filter_map(Value::as_str);
            parts.extend(ids.map(|id| format!("{} {state}", premises.shown_facility(id))));
        }
        for (option, relation) in [("at_most", "at most"), ("at_least", "at least")] {
            for (objective, limit) in self.pairs(option) {
                let term = premises.term(objective);
                parts.push(format!("the {} {relation} {}", term.noun, term.unit.exact_figure(limit)));
            }
        }
        let changes = self.given("set").filter_map(|change| change.as_str()?.rsplit_once('='));
        parts.extend(changes.map(|(name, value)| change(name, value, premises)));
        if parts.is_empty() { String::new() } else { format!(" with {}", whole_list(parts)) }
    }

    /// "the plan with the lowest cost". `objective` is the result's.
    fn aim(&self, objective: &str) -> String {
        let term = |name: &str| self.premises.term(name);
        let weights =
            self.pairs("weights").map(|(name, weight)| format!("the {} by {}", term(name).noun, number(weight)));
        let weights: Vec<String> = weights.collect();
        if !weights.is_empty() {
            return format!("a compromise that weighs {}", whole_list(weights));
        }
        if self.options["goals"].is_array() {
            let goal = |(name, goal)| format!("{} for the {}", term(name).unit.exact_figure(goal), term(name).noun);
            let mut goals: Vec<String> = self.pairs("goals").map(goal).collect();
            goals.push(format!("the best of each {}objective", if goals.is_empty() { "" } else { "other " }));
            return format!("the compromise that comes nearest to {}", whole_list(goals));
        }
        let later = self.given("objectives").skip(1).filter_map(Value::as_str);
        let order: Vec<String> = [objective].into_iter().chain(later).map(|name| term(name).best()).collect();
        format!("the {}", order.join(", and then the "))
    }

    /// "The aim was the lowest cost, with Quay closed."
    pub fn sentence(&self, objective: &str) -> String {
        self.sentence_for(&self.aim(objective))
    }

    pub fn sentence_for(&self, aim: &str) -> String {
        let conditions = self.conditions();
        format!("The aim was {aim}{}{conditions}.", if conditions.is_empty() { "" } else { "," })
    }
}
