//! Results as short text. Files and `--json` have all that is left out here.

use serde_json::{Map, Value, json};
use wasteopt_base::text::{count, list, number, percent, printable};
use wasteopt_data::Reading;

use super::text_table::{cell, table, whole_table};
use super::words;
use crate::front::Front;
use crate::models::underground::candidates::Candidates;
use crate::score::{Ranking, Scores};
use crate::solve::{Solution, Verdict};
use crate::study::{Sweep, Tuning};

/// The rows shown of a table that follows the answer, so that the answer stays in sight.
const SUMMARY_ROWS: usize = 15;
/// The violations shown, which are more than anyone mends in one go.
const VIOLATION_ROWS: usize = 100;
/// The rows shown of a table that is itself the answer.
const ANSWER_ROWS: usize = 200;

fn lines(sentences: impl IntoIterator<Item = String>) -> String {
    sentences.into_iter().map(|sentence| printable(&sentence) + "\n").collect()
}

fn titled(title: &str, mut sentences: Vec<String>) -> String {
    if !title.is_empty() {
        sentences.insert(0, title.to_owned());
    }
    lines(sentences)
}

fn summary(summary: &Map<String, Value>) -> String {
    let section = |(name, content): (&String, &Value)| match content {
        Value::Array(notes) if name == "notes" => format!("\n{}", lines(notes.iter().map(|note| cell(name, note)))),
        Value::Array(rows) => format!("\n{}\n{}", name.replace('_', " "), table(rows, SUMMARY_ROWS)),
        Value::Object(figures) => {
            let rows = figures.iter().map(|(part, value)| json!({name: part.replace('_', " "), "value": value}));
            format!("\n{}", whole_table(rows))
        }
        _ => String::new(),
    };
    summary.iter().map(section).collect()
}

pub fn solution(solution: &Solution) -> String {
    titled(&solution.name, words::of_solution(solution)) + &summary(&solution.summary)
}

/// The highlights, and an even sample of the other points.
pub fn front(front: &Front) -> String {
    let mut text = titled(&front.name, words::of_front(front));
    if !front.points.is_empty() {
        let highlights = front.highlights.iter().map(|(name, &position)| {
            let label = if front.senses.contains_key(name) { format!("best {name}") } else { name.clone() };
            row_of_point(front, position, Some(label))
        });
        text += &format!("\n{}", whole_table(highlights));
    }
    let is_highlight = |position: &usize| front.highlights.values().any(|highlight| highlight == position);
    let others: Vec<usize> = (0..front.points.len()).filter(|position| !is_highlight(position)).collect();
    if !others.is_empty() {
        let shown = others.iter().step_by(others.len().div_ceil(SUMMARY_ROWS));
        text += &format!("\n{} of the {}\n", shown.len(), count(others.len(), "other"));
        text += &whole_table(shown.map(|&position| row_of_point(front, position, None)));
    }
    text
}

fn row_of_point(front: &Front, position: usize, highlight: Option<String>) -> Map<String, Value> {
    let point = &front.points[position];
    let mut row = Map::new();
    row.insert("highlight".into(), json!(highlight));
    row.insert("point".into(), json!(position));
    for (name, value) in &point.objectives {
        // The space keeps an objective that is called `gap` or `open` from being taken for that column.
        row.insert(format!("{name} "), json!(value));
    }
    row.insert("open".into(), if point.open.is_empty() { Value::Null } else { list(&point.open).into() });
    row
}

pub fn verdict(verdict: &Verdict) -> String {
    match &verdict.understood {
        Some(reading) => verdict_on_instance(verdict, reading),
        None => verdict_on_plan(verdict),
    }
}

fn verdict_on_instance(verdict: &Verdict, reading: &Reading) -> String {
    let mut sentences = understood(reading);
    sentences.push(if verdict.valid {
        "The instance is valid, and no direct check rules a plan out.".to_owned()
    } else {
        format!("There is no plan{}.", verdict.conditions)
    });
    sentences.extend_from_slice(&verdict.reasons);
    lines(sentences)
}

fn understood(reading: &Reading) -> Vec<String> {
    let mut sentences = Vec::new();
    for (name, table) in &reading.tables {
        let mut sentence = format!("{name}: {} from {}", count(table.rows, "row"), table.file);
        if !table.totals.is_empty() {
            let shown = |total: Option<f64>| total.map_or("unlimited".to_owned(), number);
            let totals = table.totals.iter().map(|(column, &total)| format!("{column} {}", shown(total)));
            sentence += &format!("; in all, {}", list(totals));
        }
        sentences.push(sentence);
        let columns = table
            .columns
            .iter()
            .map(|(field, header)| if field == header { header.clone() } else { format!("{field} ← {header}") });
        sentences.push(format!("  columns: {}", columns.collect::<Vec<_>>().join(", ")));
    }
    for (measure, &pairs) in &reading.links {
        sentences.push(format!("links: {measure} for {}", count(pairs, "pair")));
    }
    for (axis, [least, most]) in &reading.extent {
        sentences.push(format!("{axis}: from {least} to {most}"));
    }
    sentences
}

fn verdict_on_plan(verdict: &Verdict) -> String {
    let headline = if !verdict.points.is_empty() {
        let valid = verdict.points.iter().filter(|point| point.valid).count();
        format!("{valid} of {} keep every rule.", count(verdict.points.len(), "plan"))
    } else if verdict.valid {
        "The plan keeps every rule.".to_owned()
    } else {
        format!("The plan is not valid: {}.", count(verdict.violations.len(), "violation"))
    };
    let mut sentences = vec![headline];
    sentences.extend(verdict.objectives.iter().map(|(name, &value)| format!("{name}: {}", number(value))));
    if let (Some(objective), Some(bound)) = (&verdict.objective, verdict.bound) {
        let mut sentence = format!("No plan{} has a better {objective} than {}", verdict.conditions, number(bound));
        if let Some(gap) = verdict.gap {
            sentence += &format!(", so this one is at most {} from the best", percent(gap));
        }
        sentences.push(sentence + ".");
    }
    if let Some(best) = verdict.best {
        sentences.push(format!("The best plan found has {}.", number(best)));
    }
    let mut text = lines(sentences);
    if !verdict.valid {
        text += &format!("\n{}", table(&verdict.violations, VIOLATION_ROWS));
    }
    text + &summary(&verdict.summary)
}

pub fn sweep(sweep: &Sweep) -> String {
    table(sweep.table(), ANSWER_ROWS)
}

/// The sources that were given a role.
pub fn candidates(candidates: &Candidates) -> String {
    table(candidates.ranking.iter().filter(|candidate| !candidate.role.is_empty()), ANSWER_ROWS)
}

/// A row for each indicator, and a column for each front.
pub fn scores(scores: &Scores) -> String {
    let row = |indicator: &String| {
        let mut row = Map::from_iter([("indicator".to_owned(), json!(indicator))]);
        row.extend(scores.fronts.iter().map(|front| (front.file.clone(), json!(front.get(indicator)))));
        row
    };
    whole_table(scores.fronts.first().into_iter().flat_map(|front| front.indicators.keys()).map(row))
}

pub fn ranking(ranking: &Ranking) -> String {
    let weights = ranking.weights.iter().map(|(name, weight)| json!({"indicator": name, "weight": weight}));
    format!(
        "{}\n{}\nThe consistency ratio is {}; 0 is fully consistent.\n",
        whole_table(&ranking.ranking),
        whole_table(weights),
        number(ranking.consistency_ratio)
    )
}

/// It ends with the option that gives `search` the best levels.
pub fn tuning(tuning: &Tuning) -> String {
    let rows = tuning.effects.iter().map(|(name, effect)| {
        json!({
            "parameter": name,
            "levels": effect.levels,
            "signal_to_noise": effect.signal_to_noise,
            "best": tuning.best[name],
        })
    });
    let best: Vec<String> = tuning.best.iter().map(|(name, value)| format!("{name}={value}")).collect();
    let Tuning { array, algorithm, response, .. } = tuning;
    format!(
        "{array} on {algorithm}, where less {response} is better\n{}\n--param {}\n",
        whole_table(rows),
        best.join(",")
    )
}
