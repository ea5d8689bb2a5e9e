//! The answer and its proof in plain sentences, the same in the terminal and on the page.

use wasteopt_base::text::{count, list, number, percent};

use crate::front::{Front, FrontStatus};
use crate::solve::{Solution, Status, Stopped, conditions};

fn because(stopped: Option<Stopped>) -> &'static str {
    match stopped {
        Some(Stopped::Time) => " The time limit stopped the search.",
        Some(Stopped::Interrupt) => " The search was interrupted.",
        Some(Stopped::Gap) => " That is within the gap asked for.",
        _ => "",
    }
}

/// The headline first.
pub fn of_solution(solution: &Solution) -> Vec<String> {
    let (objective, why) = (&solution.objective, because(solution.stopped));
    let asked = conditions(solution.run.get("options").unwrap_or_default());
    let Some(value) = solution.value else {
        let headline = match solution.status {
            Status::Infeasible => format!("There is no plan{asked}."),
            Status::Unbounded => format!("There is no best plan: {objective} is unbounded."),
            _ => format!("No plan was found, and none was ruled out.{why}"),
        };
        let bound =
            solution.bound.map(|bound| format!("No plan{asked} can have a better {objective} than {}.", number(bound)));
        return [headline].into_iter().chain(solution.reasons.iter().cloned()).chain(bound).collect();
    };
    let proof = match solution.bound.zip(solution.gap) {
        _ if solution.status == Status::Optimal => {
            format!("This plan is optimal: it is proved that no plan{asked} is better.")
        }
        Some((_, gap)) if gap <= 1e-6 => format!(
            "No plan{asked} is better by this measure, but the optima that it is measured from are not all proved.{why}"
        ),
        Some((bound, gap)) => {
            format!(
                "It is at most {} from the best: no plan{asked} can be better than {}.{why}",
                percent(gap),
                number(bound)
            )
        }
        None => format!("The plan keeps every rule, but nothing is proved about how far it is from the best.{why}"),
    };
    let figures = |values: &indexmap::IndexMap<String, f64>, skip: &str| {
        values
            .iter()
            .filter(|(name, _)| *name != skip)
            .map(|(name, &value)| format!("{name} {}", number(value)))
            .collect::<Vec<_>>()
    };
    let others = solution
        .objectives
        .as_ref()
        .map(|values| figures(values, objective))
        .filter(|others| !others.is_empty())
        .map(|others| format!("It has {}.", list(others)));
    let ideal = solution.ideal.as_ref().map(|ideal| format!("It is measured from {}.", list(figures(ideal, ""))));
    let open = (!solution.open.is_empty()).then(|| format!("It opens {}.", list(&solution.open)));
    [format!("{objective}: {}", number(value)), proof].into_iter().chain(others).chain(ideal).chain(open).collect()
}

/// The headline first.
pub fn of_front(front: &Front) -> Vec<String> {
    let (why, asked) = (because(front.stopped), conditions(front.run.get("options").unwrap_or_default()));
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
