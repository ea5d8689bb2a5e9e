//! Why there is no plan: direct checks, then the user's own limits, then a set of rules that conflict.

use wasteopt_base::Stop;
use wasteopt_base::text::{list, number};
use wasteopt_solver::program::Label;
use wasteopt_solver::program::tolerance::ROUNDING;
use wasteopt_solver::run::Task;

use super::conflict::Conflict;
use super::request::Request;
use crate::models::contract::Formulation;

/// The most that explaining adds to a run.
const SECONDS: f64 = 10.0;

pub fn reasons(request: &Request) -> Vec<String> {
    let (direct, stop) = (request.instance.model.obstacles(&request.task), request.stop.within(SECONDS));
    if !direct.is_empty() {
        return direct;
    }
    let found =
        unreachable_limit(request, &stop.share(0.5)).map(|reason| vec![reason]).or_else(|| conflict(request, &stop));
    found.unwrap_or_else(|| {
        let rules: Vec<&str> = request.instance.model.rules().iter().map(|rule| rule.1).collect();
        let cure = if rules.is_empty() { "a row or a bound".to_owned() } else { format!("one of these: {}", rules.join("; ")) };
        vec![format!("No plan keeps all rules and options at once, and no smaller cause was found in the time. Loosen an option or {cure}.")]
    })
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

/// A limit without which there is a plan, with the best that its objective can do.
fn unreachable_limit(request: &Request, stop: &Stop) -> Option<String> {
    let (task, objectives) = (&request.task, request.instance.model.objectives());
    (0..objectives.len()).filter(|&k| task.upper[k].is_finite() && task.lower[k].is_infinite()).find_map(|k| {
        let mut without = Task { gap: task.gap.max(1e-6), ..task.minimising(k) };
        without.upper[k] = f64::INFINITY;
        let answer = request
            .instance
            .model
            .minimise(&without, &request.job(stop.share(0.6), &[]))
            .ok()
            .filter(|answer| answer.best.is_some())?;
        let fixed = request
            .options
            .open
            .iter()
            .map(|id| format!("--open {id}"))
            .chain(request.options.close.iter().map(|id| format!("--close {id}")));
        let others: Vec<String> = (0..objectives.len())
            .filter(|&other| other != k)
            .flat_map(|other| limits(request, other))
            .chain(fixed)
            .collect();
        let (asked, name, best) =
            (option(request, k, true), &objectives[k].name, number(objectives[k].mirror(answer.value)));
        let context = if others.is_empty() { String::new() } else { format!(" together with {}", list(others)) };
        Some(format!(
            "No plan meets {asked}{context}. The best {name} {} is {best}: ask for {} or looser.",
            if answer.is_optimal() { "possible" } else { "found" },
            option_for(request, k, true, enough(answer.value))
        ))
    })
}

fn conflict(request: &Request, stop: &Stop) -> Option<Vec<String>> {
    let (model, task) =
        (&request.instance.model, wasteopt_solver::run::Task { drops_rules: true, ..request.task.clone() });
    // The printed formulation has no rows that merely follow from others, and those would hide the cause.
    let lowered = [Formulation::Paper, Formulation::Tight]
        .into_iter()
        .find_map(|formulation| model.lower(formulation, &task, false).ok())?;
    let demand = |rule: &str| model.rules().iter().find(|known| known.0 == rule).map(|known| known.1);
    let can_change = |label: &Label| {
        model.rules().is_empty()
            || demand(label.rule).is_some()
            || ["limit", "fixed-open", "fixed-closed"].contains(&label.rule)
    };
    let conflict = Conflict::find(&lowered, can_change, stop)?;
    let place = |row: usize| lowered.rows[row].ids.join(" → ");
    let describe = |(rule, rows): &(&'static str, Vec<usize>)| {
        let places: Vec<String> = rows.iter().map(|&row| place(row)).filter(|place| !place.is_empty()).collect();
        match (*rule, demand(rule)) {
            ("limit", _) => {
                list(places.iter().filter_map(|name| request.objective(name).ok()).flat_map(|k| limits(request, k)))
            }
            ("fixed-open" | "fixed-closed", _) => {
                format!("--{} {}", if *rule == "fixed-open" { "open" } else { "close" }, list(places))
            }
            (_, Some(demand)) if places.is_empty() => demand.to_owned(),
            (_, Some(demand)) => format!("{demand} (at {})", list(places)),
            ("", None) => format!("the rows {}", list(places)),
            (rule, None) => format!("the rule {rule} at {}", list(places)),
        }
    };
    let mut reasons = vec![match conflict.groups.len() {
        0 => "There is no plan even without capacities and limits, so some waste has no way to its end. Add links or facilities.".to_owned(),
        1 => format!("No plan can keep this: {}.", describe(&conflict.groups[0])),
        _ => format!("No plan can keep all of these at once: {}.", conflict.groups.iter().map(describe).collect::<Vec<_>>().join("; ")),
    }];
    // An amount only means something for a rule that is about a parameter or a column.
    let measurable = conflict
        .groups
        .iter()
        .filter_map(|(rule, _)| Some((*rule, demand(rule).filter(|demand| demand.contains('`'))?)));
    for (rule, demand) in measurable {
        let shortfall = |(row, amount): (usize, f64)| {
            format!(
                "by {}{}",
                number(enough(amount)),
                if place(row).is_empty() { String::new() } else { format!(" at {}", place(row)) }
            )
        };
        reasons.extend(conflict.least_loosening(rule).map(|rows| {
            format!("There is a plan if the rule that {demand} gives way {}.", list(rows.into_iter().map(shortfall)))
        }));
    }
    if reasons.len() == 1 && !conflict.groups.is_empty() {
        reasons.push("Loosen or drop at least one of them.".into());
    }
    Some(reasons)
}
