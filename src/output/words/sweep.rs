//! A sweep in words, and as a table.

use indexmap::IndexSet;
use serde_json::{Value, json};
use wasteopt_base::text::{count, list, percent, whole_list};

use super::question::{Question, key};
use super::telling::Telling;
use crate::output::display::{Column, Table};
use crate::output::figures::{Style, Unit};
use crate::output::glossary::capitalised;
use crate::output::premises::Premises;
use crate::output::views::Views;
use crate::solve::Status;
use crate::study::{Sweep, SweepRun};

/// The parameters that set the period of the costs.
const PERIODS: [&str; 2] = ["days", "years"];

pub fn keys(sweep: &Sweep) -> IndexSet<&String> {
    sweep.runs.iter().flat_map(|run| run.set.keys()).collect()
}

/// Those of the sweep's first run, without what differs from run to run.
pub fn common_premises(sweep: &Sweep, views: &Views) -> Premises {
    let run = sweep.runs.first().map(|run| run.solution.run.clone()).unwrap_or_default();
    let mut premises = views.premises(&sweep.model, &run);
    let keys = keys(sweep);
    if keys.iter().any(|key| PERIODS.contains(&key.as_str())) {
        premises.cost_period = "over each run's period".to_owned();
    }
    for parameter in premises.parameters.iter_mut().filter(|parameter| keys.contains(&parameter.name)) {
        parameter.value = json!("varied");
    }
    for input in &mut premises.inputs {
        let is_varied = |column: &str| {
            let is_of_table = |key: &str| key.split_once('.').is_none_or(|(table, _)| table == input.table);
            keys.iter().any(|key| is_of_table(key) && key.rsplit('.').next() == Some(column))
        };
        input.totals.retain(|column, _| !is_varied(column));
    }
    premises
}

pub fn tell(sweep: &Sweep, premises: &Premises) -> Telling {
    let Some(first) = sweep.runs.first() else { return Telling::new("No run has ended".to_owned()) };
    let keys = keys(sweep);
    let varied = whole_list(keys.iter().map(|name| key(name, premises)).collect());
    let runs = count(sweep.runs.len(), "run");

    let objective = &first.solution.objective;
    let term = premises.term(objective);
    let values = sweep.runs.iter().filter_map(|run| run.solution.objectives.as_ref()?.get(objective).copied());
    let mut telling = match values.clone().reduce(f64::min).zip(values.reduce(f64::max)) {
        Some((least, most)) if term.unit.figure(least) == term.unit.figure(most) => {
            Telling::new(format!("Every plan {}", term.has(most)))
        }
        Some((least, most)) => {
            let (least, most) = (term.unit.without_period().figure(least), term.unit.figure(most));
            Telling::new(format!("The plans range in {} from {least} to {most}", term.noun))
        }
        None => Telling::new(format!("This study has {runs}")),
    };

    let mut options = first.solution.run.get("options").cloned().unwrap_or_default();
    if let Some(Value::Array(changes)) = options.get_mut("set") {
        // A run's own values are applied last.
        changes.truncate(changes.len().saturating_sub(first.set.len()));
    }
    let asked = Question::new(&options, premises).sentence(objective);
    telling.sentences = vec![format!("The study varies {varied}, in {runs}. {asked}"), outcomes(sweep)];
    telling
}

fn outcomes(sweep: &Sweep) -> String {
    let with = |status: Status| sweep.runs.iter().map(|run| &run.solution).filter(move |run| run.status == status);
    let worst_gap = with(Status::Feasible).try_fold(0.0, |worst: f64, run| Some(worst.max(run.gap?)));
    let near = worst_gap.map_or("a plan, some without a proof".to_owned(), |gap| {
        format!("a plan that is at most {} from the best", percent(gap))
    });
    let kinds = [
        (Status::Optimal, "a plan that is proved optimal for its values"),
        (Status::Feasible, &near),
        (Status::Infeasible, "no possible plan"),
        (Status::Unknown, "neither a plan nor a proof that there is none"),
    ];
    let outcome = |(status, what): (Status, &str)| match with(status).count() {
        0 => None,
        1 => Some(format!("1 run has {what}.")),
        runs => Some(format!("{} have {what}.", count(runs, "run"))),
    };
    kinds.into_iter().filter_map(outcome).collect::<Vec<_>>().join(" ")
}

/// The columns of the keys come first, and then those of the objectives.
pub fn table(sweep: &Sweep, premises: &Premises) -> Table {
    let (keys, objectives) = (keys(sweep), sweep.objectives());
    let label = |name: &str| capitalised(key(name, premises).trim_start_matches("the "));
    let mut columns: Vec<Column> = keys.iter().map(|name| Column::text(&label(name))).collect();
    for term in objectives.iter().map(|name| premises.term(name)) {
        columns.push(Column::new(&term.label(), term.unit));
    }
    let gap = Column::new("From the best, at most", Unit::of(Style::Gap));
    columns.extend([Column::text("Outcome"), gap, Column::text("Opens"), Column::text("Why there is no plan")]);
    let row = |SweepRun { set, solution }: &SweepRun| {
        let mut cells: Vec<Value> = keys.iter().map(|&name| json!(set.get(name).map(shown_value))).collect();
        cells.extend(objectives.iter().map(|&name| json!(solution.objectives.as_ref().and_then(|all| all.get(name)))));
        let outcome = match solution.status {
            Status::Optimal => "optimal",
            Status::Feasible => "a plan",
            Status::Infeasible => "no plan",
            _ => "unknown",
        };
        let gap = solution.gap.filter(|_| solution.status != Status::Optimal);
        let open =
            (!solution.open.is_empty()).then(|| list(solution.open.iter().map(|id| premises.shown_facility(id))));
        cells.extend([json!(outcome), json!(gap), json!(open), json!(solution.reasons.first())]);
        cells
    };
    Table::new("Every run", columns, sweep.runs.iter().map(row).collect())
}

/// An empty text would take its column with it.
fn shown_value(value: &Value) -> Value {
    if value == "" { json!("none") } else { value.clone() }
}
