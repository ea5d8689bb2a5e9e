//! Two plans as a saving, in words and in tables.

use indexmap::IndexMap;
use serde_json::{Value, json};
use wasteopt_base::text::{count, list, whole_list};
use wasteopt_solver::run::is_optimal;

use super::question::Question;
use super::solution::asked;
use super::telling::{Telling, because};
use crate::output::comparison::{Comparison, Difference};
use crate::output::display::{Column, Table};
use crate::output::figures::{Rounding, Unit};
use crate::output::glossary::{Term, capitalised, spoken};
use crate::output::premises::Premises;
use crate::solve::Status;

/// "the given plan" and "the best plan", or "plan A" and "plan B".
pub fn names(comparison: &Comparison) -> [&'static str; 2] {
    match (&comparison.labels, comparison.after.status) {
        (Some(_), _) => ["plan A", "plan B"],
        (None, Status::Optimal) => ["the given plan", "the best plan"],
        (None, _) => ["the given plan", "the best plan found"],
    }
}

/// Above the map of the first plan or the second.
pub fn heading(comparison: &Comparison, side: usize) -> String {
    let name = capitalised(names(comparison)[side]);
    comparison.labels.as_ref().map_or_else(|| name.clone(), |labels| format!("{name}: {}", labels[side]))
}

pub fn tell(comparison: &Comparison) -> Telling {
    let [earlier, premises] = comparison.premises();
    let term = premises.term(&comparison.objective);
    let question = Question::of_run(&comparison.after.run, &premises);
    let mut conditions = question.conditions();
    if comparison.has_other_data() {
        conditions += " for the data of plan B";
    }
    let mut telling = Telling::new(saving(comparison, &term));
    let why = because(comparison.after.stopped);
    match limit(comparison, &term, &conditions) {
        Some(limit) if conditions.is_empty() => {
            telling.headline += &format!(", and {limit}");
            telling.sentences.push(format!("What other plans can do is proved, and is no estimate.{why}"));
        }
        Some(limit) => telling.sentences.push(format!("It is proved that {limit}.{why}")),
        None => telling.sentences.push(format!("Nothing is proved about what another plan could save.{why}")),
    }
    telling.sentences.extend(Some(changes(comparison, &premises)).filter(|changes| !changes.is_empty()));

    let first = asked(&comparison.before, &Question::of_run(&comparison.before.run, &earlier));
    let second = asked(&comparison.after, &question);
    telling.sentences.extend(match &comparison.labels {
        Some([one, other]) => vec![format!("Plan A is “{one}”. {first}"), format!("Plan B is “{other}”. {second}")],
        None => vec![format!("The given plan keeps every rule. {second}")],
    });
    telling
}

/// "84%", or "0.4%".
fn share(amount: f64, whole: f64) -> Option<String> {
    let percentage = Some(100.0 * amount / whole.abs()).filter(|percentage| percentage.is_finite())?;
    let decimals = if percentage == 0.0 { 0 } else { (1.0 - percentage.abs().log10().floor()).max(0.0) as usize };
    // All of it is not said of nearly all.
    let decimals = decimals + usize::from((99.5..100.0).contains(&percentage.abs()));
    Some(format!("{percentage:.decimals$}%"))
}

/// What a better plan does, and what a worse one does.
fn verbs(term: &Term) -> [&'static str; 2] {
    if term.is_maximised { ["gains", "loses"] } else { ["saves", "adds"] }
}

/// "Each year, the best plan saves € 80 of € 95 (84%)"
fn saving(comparison: &Comparison, term: &Term) -> String {
    let [first, second] = names(comparison);
    let Difference { before, after, .. } = comparison.objectives[&comparison.objective];
    if is_optimal(before, after) {
        return capitalised(&format!("{second} {}, as does {first}", term.has(after)));
    }
    let (unit, [better, worse]) = (term.unit.without_period(), verbs(term));
    let (verb, link) = match (comparison.saving > 0.0, term.is_maximised) {
        (true, false) => (better, "of"),
        (true, true) => (better, "on"),
        (false, false) => (worse, "to"),
        (false, true) => (worse, "of"),
    };
    let amount = comparison.saving.abs();
    let mut words = format!("{second} {verb} {} {link} {}", unit.figure(amount), unit.figure(before));
    words.extend(share(amount, before).map(|share| format!(" ({share})")));
    if term.noun != "cost" {
        words += &format!(" in {}", term.noun);
    }
    capitalised(&match term.unit.period.as_str() {
        "" => words,
        period => {
            format!("{}, {words}", period.strip_prefix("a ").map_or(period.to_owned(), |one| format!("each {one}")))
        }
    })
}

/// "no plan saves more than € 81"
fn limit(comparison: &Comparison, term: &Term, conditions: &str) -> Option<String> {
    let most = comparison.most_saving?;
    let before = comparison.objectives[&comparison.objective].before;
    let (unit, [better, worse]) = (term.unit.without_period(), verbs(term));
    let is_reached = comparison.after.status == Status::Optimal;
    let amount = |rounding| if is_reached { "that".to_owned() } else { unit.rounded_figure(most.abs(), rounding) };
    Some(if is_optimal(before, before + most) {
        format!("no plan{conditions} does better than {}", names(comparison)[0])
    } else if most > 0.0 {
        format!("no plan{conditions} {better} more than {}", amount(Rounding::Up))
    } else {
        format!("every plan{conditions} {worse} at least {}", amount(Rounding::Down))
    })
}

/// "It opens the station Quarry, and closes the station Gasworks. 3 sources go elsewhere."
fn changes(comparison: &Comparison, premises: &Premises) -> String {
    let facilities = |verb: &str, by_table: &IndexMap<String, Vec<String>>| {
        let of_table = |(table, ids): (&String, &Vec<String>)| {
            let kind = spoken(table);
            let kind = if ids.len() == 1 && premises.uses_glossary { kind.trim_end_matches('s') } else { &kind };
            format!("the {kind} {}", list(ids.iter().map(|id| premises.shown(table, id))))
        };
        (!by_table.is_empty()).then(|| format!("{verb} {}", whole_list(by_table.iter().map(of_table).collect())))
    };
    let both = [facilities("opens", &comparison.opens), facilities("closes", &comparison.closes)];
    let both: Vec<String> = both.into_iter().flatten().collect();
    let second = capitalised(names(comparison)[1]);
    let mut sentences = Vec::new();
    if !both.is_empty() {
        sentences.push(format!("{second} {}.", both.join(", and ")));
    } else if !comparison.after.open.is_empty() {
        sentences.push(format!("{second} opens and closes no facility."));
    }
    if let Some(moves) = comparison.moves.as_ref().filter(|_| comparison.views[1].has_marks()) {
        let amount = premises.weight().figure(moves.iter().map(|moved| moved.amount).sum());
        let sources = count(moves.len(), comparison.views[1].source_role());
        sentences.push(match moves.len() {
            0 => "All the waste goes where it went before.".to_owned(),
            _ => format!("From {sources}, waste of {amount} goes elsewhere."),
        });
    }
    sentences.join(" ")
}

fn change_cell(Difference { before, after, change }: Difference, unit: &Unit) -> Value {
    if is_optimal(before, after) {
        return json!("none");
    }
    let sign = if change > 0.0 { "+" } else { "−" };
    let share = share(change.abs(), before).map(|share| format!(" ({sign}{share})")).unwrap_or_default();
    json!(format!("{sign}{}{share}", unit.cell(change.abs())))
}

/// One for each objective, or other whole, with its parts.
pub fn differences(comparison: &Comparison) -> Vec<Table> {
    let [_, premises] = comparison.premises();
    let [first, second] = names(comparison).map(|name| capitalised(name.trim_start_matches("the ")));
    let table = |title: &str, unit: Unit, parts: Option<&IndexMap<String, Difference>>, whole: Option<&Difference>| {
        let parts = parts.into_iter().flatten().filter(|(_, part)| part.before != 0.0 || part.after != 0.0);
        let parts = parts.map(|(name, part)| (premises.label_of_figure(name), part));
        let row = |(label, part): (String, &Difference)| {
            vec![json!(label), json!(part.before), json!(part.after), change_cell(*part, &unit)]
        };
        let rows = parts.chain(whole.map(|whole| ("In all".to_owned(), whole))).map(row).collect();
        let columns = [&first, &second, "Change"].map(|label| Column::new(label, unit.clone()));
        Table::new(title, [Column::text("Part")].into_iter().chain(columns).collect(), rows)
    };
    let mut tables = Vec::new();
    for (name, whole) in &comparison.objectives {
        let term = premises.term(name);
        tables.push(table(&term.label(), term.unit, comparison.parts.get(name), Some(whole)));
    }
    for (name, parts) in comparison.parts.iter().filter(|&(name, _)| !comparison.objectives.contains_key(name)) {
        tables.push(table(&premises.title(name), premises.unit_of_figures(name), Some(parts), None));
    }
    tables
}

pub fn moves(comparison: &Comparison) -> Table {
    let [_, premises] = comparison.premises();
    let [first, second] = names(comparison).map(|name| Column::text(&format!("In {name}")));
    let source = Column::text(&capitalised(comparison.views[1].source_role()));
    let rows = comparison.moves.iter().flatten().map(|moved| {
        let [source, before, after] = &moved.shown;
        let source = if *source == moved.source { json!(source) } else { json!({"id": moved.source, "name": source}) };
        vec![source, json!(before), json!(after), json!(moved.amount)]
    });
    let table = Table::new(
        "Who goes elsewhere",
        vec![source, first, second, Column::new("Waste", premises.weight())],
        rows.collect(),
    );
    Table { part: "moves".to_owned(), ..table }
}
