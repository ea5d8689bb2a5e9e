//! A checker's findings.

use serde::{Deserialize, Serialize};
use wasteopt_base::text::{number, quoted};
use wasteopt_solver::program::tolerance::{RULES, SMALLEST_SIZE};

use super::objective::Objective;

/// One broken rule.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// The rule's name, as the model's page lists it.
    pub rule: String,
    /// The id at which it is broken; empty for a rule on the whole plan.
    pub at: String,
    /// What is wrong, with the numbers.
    pub message: String,
}

/// The rules that a plan breaks, and its objectives.
#[derive(Clone, Debug, Default)]
pub struct Audit {
    pub(crate) violations: Vec<Violation>,
    pub(crate) objectives: Vec<f64>,
}

impl Audit {
    /// Whether `left` ≤ `right` within the tolerance of all rules.
    pub fn holds(left: f64, right: f64) -> bool {
        left <= right || (left.is_finite() && left - right <= RULES * left.abs().max(right.abs()).max(SMALLEST_SIZE))
    }

    /// Notes a broken rule.
    pub fn fail(&mut self, rule: &str, at: &str, message: String) {
        self.violations.push(Violation { rule: rule.to_owned(), at: at.to_owned(), message });
    }

    /// Requires `value` ≤ `most`. `what` names the value, such as "the load".
    pub fn at_most(&mut self, rule: &str, at: &str, what: &str, value: f64, most: f64) {
        if !Self::holds(value, most) {
            self.fail(rule, at, mismatch(what, value, "at most", most));
        }
    }

    /// Requires `value` ≥ `least`.
    pub fn at_least(&mut self, rule: &str, at: &str, what: &str, value: f64, least: f64) {
        if !Self::holds(least, value) {
            self.fail(rule, at, mismatch(what, value, "at least", least));
        }
    }

    /// Requires `value` = `expected`.
    pub fn equal(&mut self, rule: &str, at: &str, what: &str, value: f64, expected: f64) {
        if !(Self::holds(value, expected) && Self::holds(expected, value)) {
            self.fail(rule, at, mismatch(what, value, "exactly", expected));
        }
    }

    /// Passes on the position of `id` in `table`, and notes `unknown-id` if there is none.
    pub fn known(&mut self, table: &str, id: &str, position: Option<usize>) -> Option<usize> {
        if position.is_none() {
            self.fail("unknown-id", id, format!("`{table}` has no {}", quoted(id)));
        }
        position
    }

    /// Requires an amount that is given and not negative, and returns it, or 0 if it is missing.
    pub fn amount(&mut self, at: &str, what: &str, value: f64) -> f64 {
        if !value.is_finite() {
            self.fail("incomplete", at, format!("{what} is not given; `check --complete` fills it in"));
            return 0.0;
        }
        self.at_least("negative", at, what, value, 0.0);
        value
    }

    /// As [`amount`](Self::amount), for a number that must be whole.
    pub fn count(&mut self, at: &str, what: &str, value: f64) -> f64 {
        let value = self.amount(at, what, value);
        if value.fract() != 0.0 {
            self.fail("whole-number", at, format!("{what} is {value}, but must be a whole number"));
        }
        value
    }

    /// Passes on a pair's figure, and notes `no-link` if the pair cannot be used.
    pub fn linked(&mut self, from: &str, to: &str, figure: f64) -> f64 {
        if figure.is_finite() {
            return figure;
        }
        self.fail("no-link", from, format!("no link leads from {} to {}", quoted(from), quoted(to)));
        0.0
    }

    /// Ends the audit with the plan's objectives, in the model's order and with their natural sign.
    pub fn with_objectives(self, objectives: impl IntoIterator<Item = f64>) -> Self {
        // Adding 0 turns −0 into 0.
        Self { objectives: objectives.into_iter().map(|value| value + 0.0).collect(), ..self }
    }

    /// The objectives as they are minimised, if the plan is valid.
    pub(crate) fn mirrored(&self, objectives: &[Objective]) -> Option<Vec<f64>> {
        let valid = self.violations.is_empty()
            && self.objectives.len() == objectives.len()
            && self.objectives.iter().all(|value| value.is_finite());
        if !valid {
            return None;
        }
        Some(objectives.iter().zip(&self.objectives).map(|(objective, &value)| objective.mirror(value)).collect())
    }
}

fn mismatch(what: &str, value: f64, relation: &str, limit: f64) -> String {
    // A near miss needs all its digits to be seen.
    let show = |shown: f64| if number(value) == number(limit) { shown.to_string() } else { number(shown) };
    format!("{what} is {}, but must be {relation} {}", show(value), show(limit))
}
