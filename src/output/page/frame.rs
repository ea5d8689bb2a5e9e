//! One HTML page that needs no network. Its script, in assets/, draws the data that is embedded here.

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::json;
use wasteopt_base::text::{count, list};

use super::views::Views;
use super::words;
use crate::front::Front;
use crate::solve::Solution;
use crate::study::Sweep;

const STYLES: [&str; 2] = [include_str!("../../assets/leaflet/leaflet.css"), include_str!("../../assets/report.css")];
const SCRIPTS: [&str; 6] = [
    include_str!("../../assets/leaflet/leaflet.js"),
    include_str!("../../assets/elements.js"),
    include_str!("../../assets/streets.js"),
    include_str!("../../assets/map.js"),
    include_str!("../../assets/charts.js"),
    include_str!("../../assets/report.js"),
];
const LEAFLET_LICENCE: &str = include_str!("../../assets/leaflet/LICENSE");
const DATA_TAG: &str = "<script type=\"application/json\" id=\"data\">";

/// What the page's script reads.
#[derive(Serialize)]
struct Data<'a, R> {
    kind: &'a str,
    title: &'a str,
    sentences: Vec<String>,
    result: &'a R,
    views: &'a Views,
}

impl<R: Serialize> Data<'_, R> {
    fn page(&self) -> String {
        // Users' text reaches the page only in here, where no `<` is left to open or close a tag.
        framed(&serde_json::to_string(self).unwrap_or_default().replace('<', "\\u003c"))
    }
}

fn title<'a>(name: &'a str, model: &'a str) -> &'a str {
    if name.is_empty() { model } else { name }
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
    let title = title(&solution.name, &solution.model);
    Data { kind: "solution", title, sentences: words::of_solution(solution), result: solution, views }.page()
}

pub fn of_front(front: &Front, views: &Views) -> String {
    let title = title(&front.name, &front.model);
    Data { kind: "front", title, sentences: words::of_front(front), result: front, views }.page()
}

pub fn of_sweep(sweep: &Sweep) -> String {
    let title = title(&sweep.name, &sweep.model);
    let keys: IndexSet<&String> = sweep.runs.iter().flat_map(|run| run.set.keys()).collect();
    let with_plan = sweep.runs.iter().filter(|run| run.solution.plan.is_some()).count();
    let sentences = vec![
        format!("{} over {}", count(sweep.runs.len(), "run"), list(&keys)),
        format!("{with_plan} of them have a plan. The table gives each one's gap, or why it has none."),
    ];
    let result =
        json!({"keys": keys, "objectives": sweep.objectives(), "rows": sweep.table(), "warnings": sweep.warnings});
    Data { kind: "sweep", title, sentences, result: &result, views: &Views::default() }.page()
}
