//! One HTML page that needs no network. Its script, in assets/, draws the data that is embedded here.

use std::collections::HashMap;
use std::path::Path;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use wasteopt_base::text::count;
use wasteopt_base::{Error, Remarks, Result};
use wasteopt_data::{FORMAT, read_json};

use super::folder::{RESULT, VIEWS};
use super::words;
use crate::front::Front;
use crate::models::contract::{Drawing, Mark, Visit};
use crate::solve::{Instance, Solution};
use crate::study::sweep::Sweep;

const STYLES: [&str; 2] = [include_str!("../../assets/leaflet/leaflet.css"), include_str!("../../assets/report.css")];
const SCRIPTS: [&str; 5] = [
    include_str!("../../assets/leaflet/leaflet.js"),
    include_str!("../../assets/elements.js"),
    include_str!("../../assets/map.js"),
    include_str!("../../assets/charts.js"),
    include_str!("../../assets/report.js"),
];
const LEAFLET_LICENCE: &str = include_str!("../../assets/leaflet/LICENSE");
const DATA_TAG: &str = "<script type=\"application/json\" id=\"data\">";

/// One plan for the page. Plans of a front share most of their marks, so each keeps only its own.
#[derive(Debug, Serialize, Deserialize)]
struct View {
    summary: Map<String, Value>,
    mark_count: usize,
    marks: Vec<(usize, Mark)>,
    /// Kind, amount and path.
    lines: Vec<(usize, f32, Vec<usize>)>,
    timelines: Vec<(String, Vec<Visit>)>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Views {
    geographic: bool,
    marks: Vec<Mark>,
    line_kinds: IndexSet<String>,
    plans: Vec<View>,
}

impl Views {
    pub fn of<'a>(instance: &Instance, plans: impl Iterator<Item = &'a Value>) -> Self {
        let mut views = Self { geographic: instance.is_geographic(), ..Self::default() };
        for plan in plans.filter_map(|plan| instance.model.parse(plan).ok()) {
            let drawing = instance.model.drawing(&*plan);
            if views.plans.is_empty() {
                views.marks.clone_from(&drawing.marks);
            }
            views.plans.push(View {
                summary: instance.model.summary(&*plan).0,
                mark_count: drawing.marks.len(),
                marks: drawing
                    .marks
                    .into_iter()
                    .enumerate()
                    .filter(|(position, mark)| views.marks.get(*position) != Some(mark))
                    .collect(),
                lines: drawing
                    .lines
                    .into_iter()
                    .map(|line| (views.line_kinds.insert_full(line.kind).0, line.amount as f32, line.path))
                    .collect(),
                timelines: drawing.timelines,
            });
        }
        views
    }

    /// The marks and lines of one plan. `None` if there is no such plan, or if the views are damaged.
    pub fn drawing(&self, plan: usize) -> Option<Drawing> {
        let view = self.plans.get(plan)?;
        let own: HashMap<usize, &Mark> = view.marks.iter().map(|(position, mark)| (*position, mark)).collect();
        let mark = |position: usize| own.get(&position).copied().or(self.marks.get(position)).cloned();
        let marks = (0..view.mark_count).map(mark).collect::<Option<_>>()?;
        let mut drawing = Drawing { marks, ..Drawing::default() };
        for (kind, amount, path) in &view.lines {
            if path.iter().any(|&mark| mark >= view.mark_count) {
                return None;
            }
            drawing.line(self.line_kinds.get_index(*kind)?, path.as_slice(), f64::from(*amount));
        }
        Some(drawing)
    }
}

#[derive(Serialize)]
struct Data<'a, R> {
    kind: &'a str,
    title: &'a str,
    sentences: Vec<String>,
    result: &'a R,
    views: &'a Views,
}

fn page<R: Serialize>(
    kind: &str,
    (name, model): (&str, &str),
    sentences: Vec<String>,
    result: &R,
    views: &Views,
) -> String {
    // Users' text reaches the page only in here, where no `<` is left to open or close a tag.
    let data = serde_json::to_string(&Data {
        kind,
        title: if name.is_empty() { model } else { name },
        sentences,
        result,
        views,
    })
    .unwrap_or_default()
    .replace('<', "\\u003c");
    framed(&data)
}

/// The page around its data.
pub fn framed(data: &str) -> String {
    let scripts: String = SCRIPTS.iter().map(|script| ["<script>", script, "</script>\n"].concat()).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <link rel=\"icon\" href=\"data:,\">\n<title>wasteopt</title>\n<!-- The map is drawn by Leaflet.\n{}-->\n<style>{}</style>\n</head>\n<body>\n\
         <main id=\"page\"><noscript>This page needs JavaScript. The same result is in result.json.</noscript></main>\n\
         {DATA_TAG}{data}</script>\n{scripts}</body>\n</html>\n",
        LEAFLET_LICENCE,
        STYLES.concat(),
    )
}

/// What a page has around its data, if it is a page of this kind.
pub fn without_data(page: &str) -> Option<String> {
    let (before, rest) = page.split_once(DATA_TAG)?;
    Some([before, DATA_TAG, &rest[rest.find('<')?..]].concat())
}

pub fn of_solution(solution: &Solution, views: &Views) -> String {
    page("solution", (&solution.name, &solution.model), words::of_solution(solution), solution, views)
}

pub fn of_front(front: &Front, views: &Views) -> String {
    page("front", (&front.name, &front.model), words::of_front(front), front, views)
}

pub fn of_sweep(sweep: &Sweep) -> String {
    let keys: IndexSet<&String> = sweep.runs.iter().flat_map(|run| run.set.keys()).collect();
    let objectives: IndexSet<&String> =
        sweep.runs.iter().flat_map(|run| run.solution.objectives.iter().flat_map(indexmap::IndexMap::keys)).collect();
    let with_plan = sweep.runs.iter().filter(|run| run.solution.plan.is_some()).count();
    let sentences = vec![
        format!("{} over {}", count(sweep.runs.len(), "run"), wasteopt_base::text::list(&keys)),
        format!("{with_plan} of them have a plan. The table gives each one's gap, or why it has none."),
    ];
    page(
        "sweep",
        (&sweep.name, &sweep.model),
        sentences,
        &json!({"keys": keys, "objectives": objectives, "rows": sweep.table(), "warnings": sweep.warnings}),
        &Views::default(),
    )
}

/// The page of a folder that `--out` wrote. Without its views there is no map.
pub fn of_folder(folder: &Path) -> Result<String> {
    let (file, mut remarks) = (folder.join(RESULT), Remarks::default());
    let result: Value = read_json(&file, &mut remarks)?;
    if result["format"] != FORMAT {
        return Err(Error::at(file.display(), format!("this is not a result of format {FORMAT}")));
    }
    let views =
        if folder.join(VIEWS).exists() { read_json(&folder.join(VIEWS), &mut remarks)? } else { Views::default() };
    let html = match (result.get("runs"), result.get("points")) {
        (Some(_), _) => Sweep::deserialize(&result).map(|sweep| of_sweep(&sweep)),
        (_, Some(_)) => Front::deserialize(&result).map(|front| of_front(&front, &views)),
        _ => Solution::deserialize(&result).map(|solution| of_solution(&solution, &views)),
    };
    html.map_err(|cause| Error::at(file.display(), cause))
}
