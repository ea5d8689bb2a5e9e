//! The answer and its proof in plain sentences, the same in the terminal and on the page.

use indexmap::IndexMap;
use serde_json::{Map, Value};
use wasteopt_base::text::{count, list, number, percent};
use wasteopt_solver::run::is_optimal;

use crate::front::{Front, FrontStatus};
use crate::solve::{Solution, Status, Stopped, conditions};

/// A sentence to append, with its leading space.
fn because(stopped: Option<Stopped>) -> &'static str {
    match stopped {
        Some(Stopped::Time) => " The time limit stopped the search.",
        Some(Stopped::Interrupt) => " The search was interrupted.",
        Some(Stopped::Gap) => " That is within the gap asked for.",
        _ => "",
    }
}

/// What follows "no plan", such as " with Quay closed".
fn asked(run: &Map<String, Value>) -> String {
    conditions(run.get("options").unwrap_or_default())
}

fn figures<'a>(values: impl IntoIterator<Item = (&'a String, &'a f64)>) -> Vec<String> {
    values.into_iter().map(|(name, &value)| format!("{name} {}", number(value))).collect()
}

/// The headline first.
pub fn of_solution(solution: &Solution) -> Vec<String> {
    let Some(value) = solution.value else { return without_plan(solution) };
    let mut sentences = vec![format!("{}: {}", solution.objective, number(value)), proof(solution, value)];
    let objectives = solution.objectives.iter().flat_map(IndexMap::iter);
    let others = figures(objectives.filter(|&(name, _)| *name != solution.objective));
    if !others.is_empty() {
        sentences.push(format!("It has {}.", list(others)));
    }
    if let Some(ideal) = &solution.ideal {
        sentences.push(format!("It is measured from {}.", list(figures(ideal))));
    }
    if !solution.open.is_empty() {
        sentences.push(format!("It opens {}.", list(&solution.open)));
    }
    sentences
}

fn without_plan(solution: &Solution) -> Vec<String> {
    let objective = &solution.objective;
    let asked = asked(&solution.run);
    let mut sentences = vec![match solution.status {
        Status::Infeasible => format!("There is no plan{asked}."),
        Status::Unbounded => format!("There is no best plan: {objective} is unbounded."),
        _ => format!("No plan was found, and none was ruled out.{}", because(solution.stopped)),
    }];
    sentences.extend_from_slice(&solution.reasons);
    if let Some(bound) = solution.bound {
        sentences.push(format!("No plan{asked} can have a better {objective} than {}.", number(bound)));
    }
    sentences
}

fn proof(solution: &Solution, value: f64) -> String {
    let asked = asked(&solution.run);
    let why = because(solution.stopped);
    if solution.status == Status::Optimal {
        return format!("This plan is optimal: it is proved that no plan{asked} is better.");
    }
    match solution.bound.zip(solution.gap) {
        // Only a compromise can have no gap and yet not be optimal.
        Some((bound, _)) if is_optimal(value, bound) => format!(
            "No plan{asked} is better by this measure, but the optima that it is measured from are not all proved.{why}"
        ),
        Some((bound, gap)) => {
            let gap = percent(gap);
            format!("It is at most {gap} from the best: no plan{asked} can be better than {}.{why}", number(bound))
        }
        None => format!("The plan keeps every rule, but nothing is proved about how far it is from the best.{why}"),
    }
}

/// The headline first.
pub fn of_front(front: &Front) -> Vec<String> {
    let asked = asked(&front.run);
    let why = because(front.stopped);
    let proof = match (front.status, &front.tolerance) {
        (FrontStatus::Infeasible, _) => {
            return [format!("There is no plan{asked}.")].into_iter().chain(front.reasons.iter().cloned()).collect();
        }
        (FrontStatus::Unknown, _) => return vec![format!("No plan was found, and none was ruled out.{why}")],
        (FrontStatus::Complete, _) => {
            format!(
                "The front is complete: it is proved that every other plan{asked} is matched or beaten by one of these."
            )
        }
        (_, Some(tolerance)) => {
            let within = list(tolerance.iter().map(|(name, &tolerance)| format!("{} in {name}", number(tolerance))));
            format!("It is proved that for any plan{asked}, one of these is at most {within} worse.{why}")
        }
        (_, None) => {
            format!("Every plan keeps every rule, but nothing is proved about the plans that were missed.{why}")
        }
    };
    vec![format!("{} for {}", count(front.points.len(), "plan"), list(front.senses.keys())), proof]
}
