//! Why there is no plan: direct checks, then the user's own limits, then a set of rules that conflict.

use wasteopt_base::Stop;
use wasteopt_base::text::{list, number};
use wasteopt_solver::program::Label;
use wasteopt_solver::program::tolerance::{OPTIMAL_GAP, ROUNDING};
use wasteopt_solver::run::Task;

use super::conflict::{Conflict, Group};
use super::erased::Lowered;
use super::problem::Job;
use super::request::Request;
use crate::models::contract::Formulation;

/// The most that explaining adds to a run.
const SECONDS: f64 = 10.0;
/// The share of those for trying without the user's limits. The rest is for looking for a conflict.
const LIMITS_SHARE: f64 = 0.5;
/// The share of the time left for each limit; there is seldom more than one.
const ONE_LIMIT_SHARE: f64 = 0.6;

pub fn reasons(request: &Request) -> Vec<String> {
    let direct = request.obstacles(&request.task);
    if !direct.is_empty() {
        return direct;
    }
    log::info!("looking for the reason why there is no plan");
    let stop = request.stop.within(SECONDS);
    let for_limits = stop.share(LIMITS_SHARE);
    if let Some(reason) = (0..request.task.upper.len()).find_map(|k| unreachable_limit(request, k, &for_limits)) {
        return vec![reason];
    }
    conflict(request, &stop).unwrap_or_else(|| vec![no_cause_found(request)])
}

fn no_cause_found(request: &Request) -> String {
    let demands: Vec<&str> = request.instance.model.rules().iter().map(|&(_, demand)| demand).collect();
    let cure = if demands.is_empty() {
        "a row or a bound".to_owned()
    } else {
        format!("one of these: {}", demands.join("; "))
    };
    format!(
        "No plan keeps all rules and options at once, and no smaller cause was found in the time. \
         Loosen an option or {cure}."
    )
}

/// A figure rounded up to as many digits as a reader needs, so that a user who types it gets enough.
fn enough(value: f64) -> f64 {
    const DIGITS: f64 = 4.0;
    const CENTS: f64 = 100.0;
    const NO_CENTS: f64 = 1e9;
    if !value.is_normal() || value.abs() >= NO_CENTS {
        return value.ceil();
    }
    let per_unit = CENTS.max(10_f64.powf(DIGITS - 1.0 - value.abs().log10().floor()));
    ((value - ROUNDING * value.abs()) * per_unit).ceil() / per_unit
}

/// The option that gave the task's limit on an objective, from above or from below.
fn option(request: &Request, k: usize, upper: bool) -> String {
    option_for(request, k, upper, if upper { request.task.upper[k] } else { request.task.lower[k] })
}

fn option_for(request: &Request, k: usize, upper: bool, limit: f64) -> String {
    let objective = &request.instance.model.objectives()[k];
    let side = if upper == objective.maximised { "least" } else { "most" };
    format!("--at-{side} {}={}", objective.name, objective.mirror(limit))
}

fn limits(request: &Request, k: usize) -> Vec<String> {
    [(true, request.task.upper[k]), (false, request.task.lower[k])]
        .into_iter()
        .filter(|side| side.1.is_finite())
        .map(|(upper, _)| option(request, k, upper))
        .collect()
}

/// If there is a plan without the limit on objective `k`: that limit, with the best that the objective can do.
fn unreachable_limit(request: &Request, k: usize, stop: &Stop) -> Option<String> {
    let task = &request.task;
    if task.upper[k].is_infinite() || task.lower[k].is_finite() {
        return None;
    }
    let mut without = Task { gap: task.gap.max(OPTIMAL_GAP), ..task.minimising(k) };
    without.upper[k] = f64::INFINITY;
    let job = Job { log_level: log::Level::Debug, ..request.job(stop.share(ONE_LIMIT_SHARE), &[]) };
    let answer = request.instance.model.minimise(&without, &job).ok()?;
    answer.best.as_ref()?;

    let mut others: Vec<String> =
        (0..task.upper.len()).filter(|&other| other != k).flat_map(|other| limits(request, other)).collect();
    others.extend(request.options.open.iter().map(|id| format!("--open {id}")));
    others.extend(request.options.close.iter().map(|id| format!("--close {id}")));
    let context = if others.is_empty() { String::new() } else { format!(" together with {}", list(others)) };
    let objective = &request.instance.model.objectives()[k];
    Some(format!(
        "No plan meets {}{context}. The best {} {} is {}: ask for {} or looser.",
        option(request, k, true),
        objective.name,
        if answer.is_optimal() { "possible" } else { "found" },
        number(objective.mirror(answer.value)),
        option_for(request, k, true, enough(answer.value))
    ))
}

/// What a rule of the model demands, in words.
fn demand(request: &Request, rule: &str) -> Option<&'static str> {
    request.instance.model.rules().iter().find(|&&(name, _)| name == rule).map(|&(_, demand)| demand)
}

fn place(lowered: &Lowered, row: usize) -> String {
    lowered.rows[row].ids.join(" → ")
}

fn describe(request: &Request, lowered: &Lowered, group: &Group) -> String {
    let places: Vec<String> =
        group.rows.iter().map(|&row| place(lowered, row)).filter(|place| !place.is_empty()).collect();
    match (group.rule, demand(request, group.rule)) {
        ("limit", _) => {
            list(places.iter().filter_map(|name| request.objective(name).ok()).flat_map(|k| limits(request, k)))
        }
        ("fixed-open", _) => format!("{} {}", request.opener(), list(places)),
        ("fixed-closed", _) => format!("--close {}", list(places)),
        (_, Some(demand)) if places.is_empty() => demand.to_owned(),
        (_, Some(demand)) => format!("{demand} (at {})", list(places)),
        ("", None) => format!("the rows {}", list(places)),
        (rule, None) => format!("the rule {rule} at {}", list(places)),
    }
}

/// How far one rule would have to give way.
fn cure(request: &Request, lowered: &Lowered, conflict: &Conflict, rule: &str) -> Option<String> {
    // An amount only means something for a rule that is about a parameter or a column.
    let demand = demand(request, rule).filter(|demand| demand.contains('`'))?;
    let shortfall = |(row, amount): (usize, f64)| match place(lowered, row).as_str() {
        "" => format!("by {}", number(enough(amount))),
        place => format!("by {} at {place}", number(enough(amount))),
    };
    let shortfalls = list(conflict.least_loosening(rule)?.into_iter().map(shortfall));
    Some(format!("There is a plan if the rule that {demand} gives way {shortfalls}."))
}

fn conflict(request: &Request, stop: &Stop) -> Option<Vec<String>> {
    let model = &request.instance.model;
    let task = Task { drops_rules: true, ..request.task.clone() };
    // The printed formulation has no rows that merely follow from others, and those would hide the cause.
    let lowered = [Formulation::Paper, Formulation::Tight]
        .into_iter()
        .find_map(|formulation| model.lower(formulation, &task, false).ok())?;
    let can_change = |label: &Label| {
        model.rules().is_empty()
            || demand(request, label.rule).is_some()
            || ["limit", "fixed-open", "fixed-closed"].contains(&label.rule)
    };
    let conflict = Conflict::find(&lowered, can_change, stop)?;
    let described: Vec<String> = conflict.groups.iter().map(|group| describe(request, &lowered, group)).collect();
    let cause = match &described[..] {
        [] => {
            let cause = "There is no plan even without capacities and limits, so some waste has no way to its end. \
                         Add links or facilities.";
            return Some(vec![cause.to_owned()]);
        }
        [only] => format!("No plan can keep this: {only}."),
        _ => format!("No plan can keep all of these at once: {}.", described.join("; ")),
    };
    let mut reasons = vec![cause];
    reasons.extend(conflict.groups.iter().filter_map(|group| cure(request, &lowered, &conflict, group.rule)));
    if reasons.len() == 1 {
        reasons.push("Loosen or drop at least one of them.".into());
    }
    Some(reasons)
}
