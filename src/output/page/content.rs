//! What the page's script reads. The types of the same names in assets/ describe it too.

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::{Map, Value};
use wasteopt_base::text::number;

use super::frame::framed;
use crate::models::contract::{Mark, Visit};
use crate::output::assumptions::Assumptions;
use crate::output::display::{self, Table};
use crate::output::figures::Unit;
use crate::output::premises::Premises;
use crate::output::street_map::{Packed, StreetMap};
use crate::output::views::{View, Views};
use crate::output::words::Telling;

#[derive(Serialize)]
pub struct Page<'a, C> {
    pub kind: &'static str,
    pub title: &'a str,
    #[serde(flatten)]
    pub telling: Telling,
    pub warnings: &'a [String],
    pub assumptions: Assumptions,
    pub footer: String,
    /// What only this kind has.
    pub content: C,
}

impl<C: Serialize> Page<'_, C> {
    pub fn html(&self) -> String {
        // Users' text reaches the page only in here, where no `<` is left to open or close a tag.
        framed(&serde_json::to_string(self).unwrap_or_default().replace('<', "\\u003c"))
    }
}

pub fn title<'a>(name: &'a str, model: &'a str) -> &'a str {
    if name.is_empty() { model } else { name }
}

pub fn footer(run: &Map<String, Value>, seconds: f64) -> String {
    let version = |program: &str| run.get("versions").and_then(|versions| versions[program].as_str());
    let Some((own, highs)) = version("wasteopt").zip(version("highs")) else { return String::new() };
    format!(
        "Computed by wasteopt {own} with HiGHS {highs}, in {} s. Every plan here has passed a separate check of all rules.",
        number((seconds * 10.0).ceil() / 10.0)
    )
}

/// What the plans of one result are drawn on.
#[derive(Serialize)]
pub struct Atlas<'a> {
    geographic: bool,
    marks: &'a [Mark],
    line_kinds: &'a IndexSet<String>,
    pipes: &'a IndexSet<usize>,
    pub streets: Option<StreetMap>,
    pub outlines: &'a [(usize, Vec<Packed>)],
    weight: Unit,
    /// The names of the vehicles that have one, by id.
    vehicles: Value,
}

impl<'a> Atlas<'a> {
    pub fn of(views: &'a Views, premises: &Premises) -> Self {
        Self {
            geographic: views.geographic,
            marks: &views.marks,
            line_kinds: &views.line_kinds,
            pipes: &views.pipes,
            streets: views.streets.clone(),
            outlines: &views.outlines,
            weight: premises.weight(),
            vehicles: serde_json::json!(Vec::from_iter(premises.names.get("vehicles").into_iter().flatten())),
        }
    }
}

/// A plan's own marks and lines.
#[derive(Serialize)]
pub struct Sketch<'a> {
    mark_count: usize,
    marks: &'a [(usize, Mark)],
    lines: &'a [(usize, f32, Vec<usize>)],
    km: &'a [Option<f32>],
    timelines: &'a [(String, Vec<Visit>)],
    days: &'a [usize],
}

impl<'a> Sketch<'a> {
    pub fn of(view: &'a View) -> Self {
        let View { mark_count, marks, lines, km, timelines, days, .. } = view;
        Self { mark_count: *mark_count, marks, lines, km, timelines, days }
    }
}

/// All that is shown of one plan.
#[derive(Default, Serialize)]
pub struct Shown<'a> {
    pub sketch: Option<Sketch<'a>>,
    pub tables: Vec<Table>,
    pub notes: Vec<String>,
    /// To download.
    pub plan: Option<&'a Value>,
}

impl<'a> Shown<'a> {
    pub fn new(summary: &Map<String, Value>, view: Option<&'a View>, plan: &'a Value, premises: &Premises) -> Self {
        let sketch = view.filter(|view| view.mark_count > 0).map(Sketch::of);
        let mut tables = display::of_summary(summary, premises);
        // The drivers' sheets show the same.
        tables.retain(|table| !(premises.uses_glossary && sketch.is_some() && table.part == "stops"));
        Self { sketch, tables, notes: display::notes(summary), plan: Some(plan) }
    }
}
