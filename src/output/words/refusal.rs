//! A plan that breaks rules, in words.

use serde_json::json;
use wasteopt_base::text::{count, whole_list};

use super::question::Question;
use super::solution::{self, traits};
use super::telling::Telling;
use crate::models::contract::Violation;
use crate::output::checked::Refusal;
use crate::output::display::{Column, Table};
use crate::output::glossary::capitalised;
use crate::output::premises::Premises;

/// A plan that breaks one of these rules has parts that cannot be counted, so its objectives would mislead.
const OF_MISSING_PARTS: [&str; 5] = ["assignment", "incomplete", "unknown-id", "no-link", "must-empty"];

pub fn tell(refusal: &Refusal, premises: &Premises) -> Telling {
    let mut telling =
        Telling::new(format!("The plan is not valid: it has {}", count(refusal.violations.len(), "violation")));
    let has_gaps = refusal.violations.iter().any(|broken| OF_MISSING_PARTS.contains(&broken.rule.as_str()));
    if !refusal.objectives.is_empty() && !has_gaps {
        let traits = whole_list(traits(&refusal.objectives, premises));
        telling.sentences.push(format!("As it stands, it {traits}."));
    }
    if let Some(best) = &refusal.best_result
        && let Some((value, objectives)) = best.value.zip(best.objectives.as_ref())
    {
        let question = Question::of_run(&best.run, premises);
        let traits = whole_list(traits(objectives, premises));
        let proof = solution::proof("It", best, value, &question, premises);
        telling.sentences.push(format!("The best valid plan found {traits}. {proof}"));
    }
    telling
}

pub fn table(violations: &[Violation]) -> Table {
    let row = |broken: &Violation| vec![json!(broken.rule), json!(broken.at), json!(capitalised(&broken.message))];
    let columns = ["Rule", "At", "What is wrong"].map(Column::text);
    Table::new("Broken rules", columns.into(), violations.iter().map(row).collect())
}
