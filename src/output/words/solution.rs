//! One plan in words, or why there is none.

use indexmap::{IndexMap, IndexSet};
use serde_json::{Map, Value};
use wasteopt_base::text::{count, list, number, percent, whole_list};
use wasteopt_data::Units;
use wasteopt_solver::run::is_optimal;

use super::question::Question;
use super::telling::{Telling, because};
use crate::output::figures::Unit;
use crate::output::glossary::spoken;
use crate::output::premises::Premises;
use crate::solve::{Solution, Status};

/// A smaller cost per tonne keeps four digits.
const CENTS_MATTER_BELOW: f64 = 100.0;

pub fn tell(solution: &Solution, premises: &Premises) -> Telling {
    let question = Question::of_run(&solution.run, premises);
    let (Some(value), Some(objectives)) = (solution.value, &solution.objectives) else {
        return without_plan(solution, &question, premises);
    };
    // A compromise is told by its objectives.
    let first = objectives.get_index_of(&solution.objective).unwrap_or(0);
    let mut traits = traits(objectives, premises);
    let headline = if traits.is_empty() { "keeps every rule".to_owned() } else { traits.remove(first) };
    let mut telling = Telling::new(format!("This plan {headline}"));

    let mut outline = Vec::from_iter(per_weight(objectives, premises));
    if !traits.is_empty() {
        outline.push(format!("The plan also {}.", whole_list(traits)));
    }
    outline.extend(facilities(&solution.summary, &solution.open, premises));
    telling.sentences.extend((!outline.is_empty()).then(|| outline.join(" ")));
    telling.sentences.push(asked(solution, &question));
    telling.sentences.push(proof("This plan", solution, value, &question, premises));
    telling.details = details(solution, objectives, premises);
    telling
}

/// The sentence on where a plan comes from.
pub fn asked(solution: &Solution, question: &Question) -> String {
    if solution.is_checked_only() {
        format!("The plan was given, and it keeps every rule{}.", question.conditions())
    } else {
        question.sentence(&solution.objective)
    }
}

/// "costs € 8.1 million a year", for each objective.
pub fn traits(objectives: &IndexMap<String, f64>, premises: &Premises) -> Vec<String> {
    objectives.iter().map(|(name, &value)| premises.term(name).has(value)).collect()
}

/// The cost of a tonne.
pub fn per_weight(objectives: &IndexMap<String, f64>, premises: &Premises) -> Option<String> {
    let cost = objectives.get("cost").filter(|_| premises.waste > 0.0)?;
    let weight = premises.weight();
    let each = match weight.name.as_str() {
        Units::UNNAMED => "unit",
        "t" => "tonne",
        other => other,
    };
    let (money, rate) = (premises.money().without_period(), cost / premises.waste);
    let rate = if rate.abs() < CENTS_MATTER_BELOW { money.exact_figure(rate) } else { money.figure(rate) };
    let all = Unit { period: premises.cost_period.clone(), ..weight.clone() }.figure(premises.waste);
    Some(format!("The waste comes to {all}, and each {each} costs {rate}."))
}

/// The ids in a table of a summary.
pub fn ids_of<'a>(summary: &'a Map<String, Value>, part: &str) -> IndexSet<&'a str> {
    let rows = summary.get(part).and_then(Value::as_array).into_iter().flatten();
    rows.filter_map(|row| row["id"].as_str()).collect()
}

/// "It opens 2 of the 3 stations: Gasworks and Quarry."
pub fn facilities(summary: &Map<String, Value>, open: &[String], premises: &Premises) -> Vec<String> {
    let placed = ids_of(summary, "stations").len();
    if premises.uses_glossary && open.is_empty() && placed > 0 {
        return vec![format!("It builds {}, at places of its own choice.", count(placed, "station"))];
    }
    if !premises.uses_glossary || premises.facilities.is_empty() || summary.is_empty() {
        let shown = open.iter().map(|id| premises.shown_facility(id));
        return Vec::from_iter((!open.is_empty()).then(|| format!("It opens {}.", list(shown))));
    }
    let share = |(table, &rows): (&String, &usize)| {
        let used = ids_of(summary, table);
        let (kind, names) = (spoken(table), list(used.iter().map(|id| premises.shown(table, id))));
        match (used.len(), rows) {
            (0, 1) => format!("no {}", kind.trim_end_matches('s')),
            (0, _) => format!("none of the {} {kind}", number(rows as f64)),
            (_, 1) => format!("the only {} ({names})", kind.trim_end_matches('s')),
            (2, 2) => format!("both {kind} ({names})"),
            (used, _) if used == rows => format!("all {used} {kind} ({names})"),
            (used, _) => format!("{used} of the {} {kind} ({names})", number(rows as f64)),
        }
    };
    let stand_already = ["centres", "depots"].iter().any(|table| premises.facilities.contains_key(*table));
    let verb = if stand_already { "uses" } else { "opens" };
    vec![format!("It {verb} {}.", whole_list(premises.facilities.iter().map(share).collect()))]
}

fn without_plan(solution: &Solution, question: &Question, premises: &Premises) -> Telling {
    let conditions = question.conditions();
    let term = premises.term(&solution.objective);
    let mut telling = Telling::new(match solution.status {
        Status::Infeasible => format!("There is no plan{conditions}"),
        Status::Unbounded => format!("There is no best plan: {} is unbounded", term.noun),
        _ => "No plan was found, and none was ruled out".to_owned(),
    });
    if solution.status == Status::Unknown {
        telling.sentences.push(question.sentence(&solution.objective) + because(solution.stopped));
    }
    telling.sentences.extend_from_slice(&solution.reasons);
    telling.sentences.extend(solution.bound.map(|bound| format!("No plan{conditions} {}.", term.beats_bound(bound))));
    telling
}

/// `subject` starts the sentence.
pub fn proof(subject: &str, solution: &Solution, value: f64, question: &Question, premises: &Premises) -> String {
    let (conditions, why) = (question.conditions(), because(solution.stopped));
    let is_compromise = solution.ideal.is_some();
    let term = premises.term(&solution.objective);
    if solution.status == Status::Optimal {
        let beats = if is_compromise { "is a better compromise" } else { &term.beats };
        return format!("{subject} is optimal: it is proved that no plan{conditions} {beats}.");
    }
    match solution.bound.zip(solution.gap) {
        // Only a compromise can have no gap and yet not be optimal.
        Some((bound, _)) if is_optimal(value, bound) => format!(
            "No plan{conditions} is better by this measure, but the optima that it is measured from are not all proved.{why}"
        ),
        Some((_, gap)) if is_compromise => {
            format!("{subject} is at most {} from the best plan{conditions}, by that measure.{why}", percent(gap))
        }
        Some((bound, gap)) => format!(
            "{subject} is at most {} from the best: it is proved that no plan{conditions} {}.{why}",
            percent(gap),
            term.beats_bound(bound)
        ),
        None if solution.is_checked_only() => "Nothing is proved about how far it is from the best.".to_owned(),
        None => format!("The plan keeps every rule, but nothing is proved about how far it is from the best.{why}"),
    }
}

fn details(solution: &Solution, objectives: &IndexMap<String, f64>, premises: &Premises) -> Vec<String> {
    let exactly = |values: &IndexMap<String, f64>| {
        let figure = |(name, &value): (&String, &f64)| {
            let term = premises.term(name);
            format!("{} for the {}", term.unit.without_period().exact_figure(value), term.noun)
        };
        whole_list(values.iter().map(figure).collect())
    };
    let mut details = Vec::new();
    if let Some((ideal, value)) = solution.ideal.as_ref().zip(solution.value) {
        details.push(format!("The compromise scores {}, measured from {}.", number(value), exactly(ideal)));
    }
    if premises.uses_glossary {
        let exact = Vec::from_iter(objectives.iter().map(|(name, &value)| premises.term(name).has_exactly(value)));
        details
            .extend((exact != traits(objectives, premises)).then(|| format!("Unrounded, it {}.", whole_list(exact))));
    }
    if let Some(bound) = solution.bound.filter(|_| solution.status != Status::Optimal && premises.uses_glossary) {
        details.push(format!("The proved bound is {}.", number(bound)));
    }
    details
}
