//! A front and its guarantee in words.

use indexmap::IndexMap;
use wasteopt_base::text::{count, percent, whole_list};

use super::question::Question;
use super::telling::{Telling, because};
use crate::front::{Front, FrontStatus};
use crate::output::figures::Rounding;
use crate::output::glossary::capitalised;
use crate::output::premises::Premises;

pub fn tell(front: &Front, premises: &Premises) -> Telling {
    let question = Question::of_run(&front.run, premises);
    let (conditions, why) = (question.conditions(), because(front.stopped));
    if front.status == FrontStatus::Infeasible {
        return Telling { sentences: front.reasons.clone(), ..Telling::new(format!("There is no plan{conditions}")) };
    }
    let nouns = whole_list(front.senses.keys().map(|name| premises.term(name).noun).collect());
    let asked = match front.senses.first().filter(|_| front.senses.len() == 1) {
        Some((only, _)) => question.sentence(only),
        None => question.sentence_for(&format!("every trade-off between {nouns}")),
    };
    let mut telling = Telling::new(match front.points.len() {
        0 => {
            return Telling {
                sentences: vec![asked + why],
                ..Telling::new("No plan was found, and none was ruled out".into())
            };
        }
        1 => format!("One plan was found for {nouns}"),
        plans => format!("{} trade off {nouns}", count(plans, "plan")),
    });
    if front.points.len() > 1 {
        telling.sentences.push(ranges(front, premises));
    }
    telling.sentences.push(asked);
    telling.sentences.push(match (front.status, &front.tolerance) {
        (FrontStatus::Complete, _) => {
            format!("The list is complete: it is proved that every other plan{conditions} is matched or beaten by one of these.")
        }
        (_, Some(tolerance)) => {
            let figures = in_figures(tolerance, &conditions, premises);
            match share_of_range(front, tolerance) {
                Some(0.0) => format!("No other plan{conditions} beats these.{why}"),
                Some(share) => {
                    telling.details.push(figures);
                    format!("No other plan{conditions} beats these by more than {} of the range.{why}", percent(share))
                }
                None => figures + why,
            }
        }
        (_, None) => format!("Every plan keeps every rule, but nothing is proved about the plans that were missed.{why}"),
    });
    telling
}

/// The least and the greatest value among the points.
fn extent(front: &Front, objective: &str) -> [f64; 2] {
    let values = front.points.iter().filter_map(|point| point.objectives.get(objective));
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], &value| [least.min(value), most.max(value)])
}

fn ranges(front: &Front, premises: &Premises) -> String {
    let range = |name: &String| {
        let (term, [least, most]) = (premises.term(name), extent(front, name));
        let (least, most) = (term.unit.without_period().figure(least), term.unit.figure(most));
        format!("In {} they lie between {least} and {most}.", term.noun)
    };
    front.senses.keys().map(range).collect::<Vec<_>>().join(" ")
}

/// The largest over the objectives. `None` if one has a tolerance but no range.
fn share_of_range(front: &Front, tolerance: &IndexMap<String, f64>) -> Option<f64> {
    let shares = tolerance.iter().filter(|&(_, &amount)| amount > 0.0).map(|(name, amount)| {
        let [least, most] = extent(front, name);
        amount / (most - least)
    });
    Some(shares.fold(0.0, f64::max)).filter(|share| share.is_finite())
}

fn in_figures(tolerance: &IndexMap<String, f64>, conditions: &str, premises: &Premises) -> String {
    let amount = |(name, &amount): (&String, &f64)| {
        let term = premises.term(name);
        format!("{} in the {}", term.unit.rounded_figure(amount, Rounding::Up), term.noun)
    };
    let amounts = whole_list(tolerance.iter().map(amount).collect());
    format!("It is proved that for any plan{conditions}, one of these is worse by at most {amounts}.")
}

/// "Lowest cost", for one of a front's highlights.
pub fn highlight(front: &Front, name: &str, premises: &Premises) -> String {
    capitalised(&if front.senses.contains_key(name) { premises.term(name).best() } else { name.to_owned() })
}

/// Of a point that is proved non-dominated.
pub fn unbeaten(front: &Front, premises: &Premises) -> String {
    let conditions = Question::of_run(&front.run, premises).conditions();
    format!("It is proved that no plan{conditions} is better in one respect without being worse in another.")
}
