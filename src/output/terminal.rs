//! Results as short text.

use serde::Serialize;
use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;
use wasteopt_base::text::{count, list, number, percent, printable};

use super::words;
use crate::front::Front;
use crate::solve::{Solution, Verdict};

/// The rows shown of a summary's table; files and `--json` have all.
const ROWS: usize = 15;

fn cell(column: &str, value: &Value) -> String {
    match value {
        Value::Null => "-".to_owned(),
        Value::Number(value) if column == "gap" => percent(value.as_f64().unwrap_or_default()),
        Value::Number(value) if column == "use" || column.ends_with("share") => {
            format!("{:.1}%", 100.0 * value.as_f64().unwrap_or_default())
        }
        Value::Number(value) => number(value.as_f64().unwrap_or_default()),
        Value::Bool(flag) => if *flag { "yes" } else { "no" }.to_owned(),
        Value::String(text) => printable(text),
        Value::Array(items) => items.iter().map(|item| cell(column, item)).collect::<Vec<_>>().join(", "),
        Value::Object(cells) => cells
            .iter()
            .map(|(name, value)| format!("{}={}", printable(name), cell(name, value)))
            .collect::<Vec<_>>()
            .join(" "),
    }
}

/// Objects as aligned rows, the first `most` of them.
pub fn table(rows: impl IntoIterator<Item = impl Serialize>, most: usize) -> String {
    let rows: Vec<Value> = rows.into_iter().map(|row| json!(row)).collect();
    let shown = &rows[..rows.len().min(most)];
    let is_filled = |name: &&String| shown.iter().any(|row| !row[name].is_null() && row[name] != "");
    let names: indexmap::IndexSet<&String> =
        shown.iter().filter_map(Value::as_object).flat_map(Map::keys).filter(is_filled).collect();
    let mut lines = vec![String::new(); shown.len() + 1];
    for name in names {
        let cells: Vec<String> = [printable(&name.replace('_', " "))]
            .into_iter()
            .chain(shown.iter().map(|row| cell(name, &row[name])))
            .collect();
        let (width, is_numeric) =
            (cells.iter().map(|cell| cell.width()).max().unwrap_or(0), shown.iter().any(|row| row[name].is_number()));
        for (line, cell) in lines.iter_mut().zip(cells) {
            let padding = " ".repeat(width - cell.width());
            *line += &if is_numeric { format!("  {padding}{cell}") } else { format!("  {cell}{padding}") };
        }
    }
    lines.extend((rows.len() > most).then(|| format!("  … and {} more", rows.len() - most)));
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

fn sentences(title: &str, sentences: Vec<String>) -> String {
    [title.to_owned()]
        .into_iter()
        .filter(|title| !title.is_empty())
        .chain(sentences)
        .map(|sentence| printable(&sentence) + "\n")
        .collect()
}

fn summary(summary: &Map<String, Value>) -> String {
    let section = |(name, content): (&String, &Value)| match content {
        Value::Array(notes) if name == "notes" => {
            format!("\n{}", sentences("", notes.iter().map(|note| cell(name, note)).collect()))
        }
        Value::Array(rows) => format!("\n{}\n{}", name.replace('_', " "), table(rows, ROWS)),
        Value::Object(figures) => format!(
            "\n{}",
            table(
                figures.iter().map(|(part, value)| json!({name: part.replace('_', " "), "value": value})),
                usize::MAX
            )
        ),
        _ => String::new(),
    };
    summary.iter().map(section).collect()
}

pub fn solution(solution: &Solution) -> String {
    sentences(&solution.name, words::of_solution(solution)) + &summary(&solution.summary)
}

pub fn front(front: &Front) -> String {
    let mut text = sentences(&front.name, words::of_front(front));
    let row = |label: Option<String>, position: usize| {
        let point = &front.points[position];
        let head = [("highlight".to_owned(), json!(label)), ("point".to_owned(), json!(position))].into_iter();
        let open = (!point.open.is_empty()).then(|| list(&point.open));
        head.chain(point.objectives.iter().map(|(name, value)| (format!("{name} "), json!(value))))
            .chain([("open".to_owned(), json!(open))])
            .collect::<Map<_, _>>()
    };
    let highlights = front.highlights.iter().map(|(name, &position)| {
        row(Some(if front.senses.contains_key(name) { format!("best {name}") } else { name.clone() }), position)
    });
    let rest: Vec<usize> =
        (0..front.points.len()).filter(|position| !front.highlights.values().any(|other| other == position)).collect();
    if !front.points.is_empty() {
        text += &format!("\n{}", table(highlights, usize::MAX));
    }
    if !rest.is_empty() {
        let shown = rest.iter().step_by(rest.len().div_ceil(ROWS));
        text += &format!(
            "\n{} of the {}\n{}",
            shown.len(),
            count(rest.len(), "other"),
            table(shown.map(|&position| row(None, position)), usize::MAX)
        );
    }
    text
}

pub fn verdict(verdict: &Verdict) -> String {
    if let Some(reading) = &verdict.understood {
        let tables = reading.tables.iter().map(|(name, of)| {
            let totals: Vec<String> = of
                .totals
                .iter()
                .map(|(column, total)| format!("{column} {}", total.map_or("unlimited".to_owned(), number)))
                .collect();
            let columns = of
                .columns
                .iter()
                .map(|(field, header)| if field == header { header.clone() } else { format!("{field} ← {header}") });
            let totals = if totals.is_empty() { String::new() } else { format!("; in all, {}", list(totals)) };
            [
                format!("{name}: {} from {}{totals}", count(of.rows, "row"), of.file),
                format!("  columns: {}", columns.collect::<Vec<_>>().join(", ")),
            ]
        });
        let links =
            reading.links.iter().map(|(measure, &pairs)| format!("links: {measure} for {}", count(pairs, "pair")));
        let extent = reading.extent.iter().map(|(axis, [least, most])| format!("{axis}: from {least} to {most}"));
        let headline = if verdict.valid {
            "The instance is valid, and no direct check rules a plan out.".to_owned()
        } else {
            format!("There is no plan{}.", verdict.conditions)
        };
        return sentences(
            "",
            tables
                .flatten()
                .chain(links)
                .chain(extent)
                .chain([headline])
                .chain(verdict.reasons.iter().cloned())
                .collect(),
        );
    }
    let mut lines = vec![match (verdict.points.len(), verdict.valid) {
        (0, true) => "The plan keeps every rule.".to_owned(),
        (0, false) => format!("The plan is not valid: {}.", count(verdict.violations.len(), "violation")),
        (all, _) => format!(
            "{} of {} keep every rule.",
            verdict.points.iter().filter(|point| point.valid).count(),
            count(all, "plan")
        ),
    }];
    lines.extend(verdict.objectives.iter().map(|(name, &value)| format!("{name}: {}", number(value))));
    if let Some((objective, bound)) = verdict.objective.as_ref().zip(verdict.bound) {
        lines.push(format!(
            "No plan{} has a better {objective} than {}{}.",
            verdict.conditions,
            number(bound),
            verdict
                .gap
                .map(|gap| format!(", so this one is at most {} from the best", percent(gap)))
                .unwrap_or_default()
        ));
    }
    lines.extend(verdict.best.map(|best| format!("The best plan found has {}.", number(best))));
    let violations = if verdict.valid { String::new() } else { format!("\n{}", table(&verdict.violations, 100)) };
    sentences("", lines) + &violations + &summary(&verdict.summary)
}
