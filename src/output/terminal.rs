//! Results as short text. Files and `--json` have all that is left out here.

use serde_json::{Map, Value, json};
use wasteopt_base::text::{count, list, number, percent, printable};
use wasteopt_data::Reading;

use super::checked::{Checked, compared};
use super::comparison::Comparison;
use super::display::{self, Column, Table};
use super::figures::{Style, Unit};
use super::premises::Premises;
use super::text_table::{displayed, table, whole_table};
use super::views::Views;
use super::words::question::Question;
use super::words::{self, Telling};
use crate::front::Front;
use crate::models::underground::candidates::Candidates;
use crate::score::{Ranking, Scores};
use crate::solve::{Instance, Solution, Verdict};
use crate::study::{Sweep, Tuning};

/// A longer table is left to the files, so that the answer stays in sight.
const SUMMARY_ROWS: usize = 12;
/// The parts of a summary that are left to the files however short they are.
const DETAILED_PARTS: [&str; 3] = ["distance_bands", "time_bands", "stops"];
/// The violations shown, which are more than anyone mends in one go.
const VIOLATION_ROWS: usize = 100;
/// The rows shown of a table that is itself the answer.
const ANSWER_ROWS: usize = 200;

fn lines(sentences: impl IntoIterator<Item = String>) -> String {
    sentences.into_iter().map(|sentence| printable(&sentence) + "\n").collect()
}

fn told(title: &str, Telling { headline, sentences, details }: Telling) -> String {
    let title = (!title.is_empty()).then(|| title.to_owned());
    lines(title.into_iter().chain([headline + "."]).chain(sentences).chain(details))
}

fn titled(table: &Table, most: usize) -> String {
    format!("\n{}\n{}", printable(&table.title), displayed(table, most))
}

fn summary(summary: &Map<String, Value>, premises: &Premises) -> String {
    let (mut text, mut left_out) = (String::new(), Vec::new());
    for table in display::of_summary(summary, premises) {
        // The values of a MILP file are all there is to see.
        let is_long = table.rows.len() > SUMMARY_ROWS && premises.uses_glossary;
        if is_long || DETAILED_PARTS.contains(&table.part.as_str()) {
            left_out.push(format!("summary-{}.csv", table.part));
        } else {
            text += &titled(&table, SUMMARY_ROWS);
        }
    }
    let mut notes = display::notes(summary);
    notes.extend((!left_out.is_empty()).then(|| format!("The folder of --out has more, in {}.", list(left_out))));
    if notes.is_empty() { text } else { text + "\n" + &lines(notes) }
}

pub fn solution(solution: &Solution, premises: &Premises) -> String {
    told(&solution.name, words::solution::tell(solution, premises)) + &summary(&solution.summary, premises)
}

/// The highlights, and an even sample of the other points.
pub fn front(front: &Front, premises: &Premises) -> String {
    let text = told(&front.name, words::front::tell(front, premises));
    let mut shown: Vec<usize> =
        (0..front.points.len()).step_by(front.points.len().div_ceil(SUMMARY_ROWS).max(1)).collect();
    shown.extend(front.highlights.values());
    shown.sort_unstable();
    shown.dedup();
    if shown.is_empty() {
        return text;
    }
    let terms = front.senses.keys().map(|name| premises.term(name));
    let mut columns = vec![Column::new("Plan", Unit::of(Style::Count))];
    columns.extend(terms.map(|term| Column::new(&term.label(), term.unit)));
    columns.extend(["Known for", "Opens"].map(Column::text));
    let row = |&position: &usize| {
        let point = &front.points[position];
        let highlights = front.highlights.iter().filter(|&(_, &own)| own == position);
        let labels: Vec<String> = highlights.map(|(name, _)| words::front::highlight(front, name, premises)).collect();
        let open = (!point.open.is_empty()).then(|| list(point.open.iter().map(|id| premises.shown_facility(id))));
        let values = point.objectives.values().map(|value| json!(value));
        [json!(position + 1)].into_iter().chain(values).chain([json!(labels.join("; ")), json!(open)]).collect()
    };
    let title = match front.points.len() {
        all if all == shown.len() => "The plans".to_owned(),
        all => format!("{} of the {}; --out writes all to front.csv", shown.len(), count(all, "plan")),
    };
    text + &titled(&Table::new(&title, columns, shown.iter().map(row).collect()), usize::MAX)
}

pub fn comparison(comparison: &Comparison) -> String {
    let mut tables = words::comparison::differences(comparison);
    let moves = words::comparison::moves(comparison);
    let are_many = moves.rows.len() > SUMMARY_ROWS;
    tables.extend((!are_many && !moves.rows.is_empty()).then_some(moves));
    let tables: String = tables.iter().map(|table| titled(table, usize::MAX)).collect();
    let more = if are_many { "\nThe folder of --out says who goes elsewhere, in moves.csv.\n" } else { "" };
    told(&comparison.name, words::comparison::tell(comparison)) + &tables + more
}

pub fn verdict(verdict: &Verdict, instance: &Instance) -> String {
    let premises = Premises::of(instance);
    let conditions = Question::new(&verdict.options, &premises).conditions();
    if let Some(reading) = &verdict.understood {
        return verdict_on_instance(verdict, reading, &conditions);
    }
    let violations = || titled(&words::refusal::table(&verdict.violations), VIOLATION_ROWS);
    match Checked::of(verdict, false) {
        Ok(Checked::Alone(given)) => solution(&given, &premises),
        Ok(Checked::Beside(both)) => compared(*both, |solution| Views::bare(instance, solution.plan.iter()))
            .map_or_else(|fault| fault.to_string(), |both| comparison(&both)),
        Ok(Checked::Refused(refusal)) => told("", words::refusal::tell(&refusal, &premises)) + &violations(),
        Err(_) if verdict.valid => verdict_on_front(verdict, &conditions, &premises),
        Err(_) => verdict_on_front(verdict, &conditions, &premises) + &violations(),
    }
}

fn verdict_on_instance(verdict: &Verdict, reading: &Reading, conditions: &str) -> String {
    let mut sentences = understood(reading);
    sentences.push(if verdict.valid {
        "The instance is valid, and no direct check rules a plan out.".to_owned()
    } else {
        format!("There is no plan{conditions}.")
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

fn verdict_on_front(verdict: &Verdict, conditions: &str, premises: &Premises) -> String {
    let valid = verdict.points.iter().filter(|point| point.valid).count();
    let mut sentences = vec![format!("{valid} of {} keep every rule.", count(verdict.points.len(), "plan"))];
    if let Some(Verdict { objective: Some(objective), bound: Some(bound), .. }) = verdict.points.first() {
        sentences.push(format!("No plan{conditions} {}.", premises.term(objective).beats_bound(*bound)));
        let gap = verdict.points.iter().filter_map(|point| point.gap).reduce(f64::min);
        sentences.extend(gap.map(|gap| format!("The nearest of these is {} from that.", percent(gap))));
    }
    lines(sentences)
}

pub fn sweep(sweep: &Sweep, first: &Instance) -> String {
    let premises = words::sweep::common_premises(sweep, &Views::of_premises(Premises::of(first)));
    told(&sweep.name, words::sweep::tell(sweep, &premises))
        + &titled(&words::sweep::table(sweep, &premises), ANSWER_ROWS)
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
