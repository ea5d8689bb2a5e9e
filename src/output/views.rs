//! The plans of a result as the page draws them. `views.json` stores them in this form, so it may only gain fields.

use std::collections::HashMap;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use wasteopt_data::{Geography, Node, Place};

use super::geojson;
use super::premises::{Premises, table_of};
use super::street_map::{Packed, StreetMap, packed};
use super::ways::Ways;
use crate::models::contract::{Drawing, Line, Mark, Summary, Visit};
use crate::solve::Instance;

/// Distances are kept to this share of a km.
const PER_KM: f64 = 1000.0;

/// One plan. Plans of a front share most of their marks, so each keeps only its own.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct View {
    pub summary: Map<String, Value>,
    pub mark_count: usize,
    /// Those that differ from the shared ones, each with its position.
    pub marks: Vec<(usize, Mark)>,
    /// The position of the kind, the amount and the path. Single precision is enough to draw, and half as long.
    pub lines: Vec<(usize, f32, Vec<usize>)>,
    pub timelines: Vec<(String, Vec<Visit>)>,
    /// Of all hops of all lines in turn, if any is known.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub km: Vec<Option<f32>>,
    /// Of each trip, if there are several days.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub days: Vec<usize>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Views {
    pub geographic: bool,
    /// The first plan's, which the others share.
    pub marks: Vec<Mark>,
    pub line_kinds: IndexSet<String>,
    pub plans: Vec<View>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub streets: Option<StreetMap>,
    /// With streets: the positions of the kinds of line that do not follow them.
    #[serde(default, skip_serializing_if = "IndexSet::is_empty")]
    pub pipes: IndexSet<usize>,
    /// The position of a source's mark, and the rings of its district.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub outlines: Vec<(usize, Vec<Packed>)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub premises: Option<Premises>,
    /// In a comparison, those of the second plan.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub second: Option<Box<Views>>,
}

/// A model from outside may give its layers the names of their tables.
fn tables_of(role: &str) -> [String; 2] {
    [table_of(role), role.to_owned()]
}

fn named(mut drawing: Drawing, premises: &Premises) -> Drawing {
    for layer in drawing.marks.chunk_by_mut(|a, b| a.role == b.role) {
        let tables = tables_of(&layer[0].role);
        for mark in layer {
            mark.name = tables.iter().find_map(|table| premises.name(table, &mark.id)).map(str::to_owned);
        }
    }
    drawing
}

fn km_of(drawing: &Drawing, geography: &Geography) -> Vec<Option<f32>> {
    let node = |mark: &Mark| Node { id: mark.id.as_str().into(), place: mark.place.map(|[x, y]| Place { x, y }) };
    let nodes: Vec<Node> = drawing.marks.iter().map(node).collect();
    let of_hop = |line: &Line, [from, to]: [usize; 2]| {
        let (from, to) = (nodes.get(from)?, nodes.get(to)?);
        let km = if line.is_pipe { geography.pipe_distance(from, to) } else { geography.distance(from, to) };
        Some(((km? * PER_KM).round() / PER_KM) as f32)
    };
    let hops = drawing.lines.iter().flat_map(|line| line.path.array_windows().map(move |&hop| (line, hop)));
    let km: Vec<Option<f32>> = hops.map(|(line, hop)| of_hop(line, hop)).collect();
    if km.iter().any(Option::is_some) { km } else { Vec::new() }
}

impl Views {
    /// For a page that draws no plan.
    pub fn of_premises(premises: Premises) -> Self {
        Self { premises: Some(premises), ..Self::default() }
    }

    /// Without distances, streets and outlines, which is quick. The plans must be valid.
    pub fn bare<'a>(instance: &Instance, plans: impl Iterator<Item = &'a Value>) -> Self {
        Self::drawn(instance, plans, |_, _| Vec::new())
    }

    /// The plans must be valid.
    pub fn of<'a>(instance: &Instance, plans: impl Iterator<Item = &'a Value>) -> Self {
        Self::with_geojson(instance, plans, None).0
    }

    /// With the GeoJSON of the plan at position `mapped`, if the places are longitudes and latitudes.
    pub fn with_geojson<'a>(
        instance: &Instance,
        plans: impl Iterator<Item = &'a Value>,
        mapped: Option<usize>,
    ) -> (Self, Option<String>) {
        let geography = instance.geography.as_deref();
        let has_roads = geography.is_some_and(|geography| geography.roads().is_some());
        let (mut on_roads, mut for_geojson) = (Vec::new(), None);
        let mut views = Self::drawn(instance, plans, |position, drawing| {
            on_roads.extend(has_roads.then(|| drawing.clone()));
            if mapped == Some(position) && instance.is_geographic() {
                for_geojson = Some(drawing.clone());
            }
            geography.map(|geography| km_of(drawing, geography)).unwrap_or_default()
        });
        let ways = Ways::of(instance, &on_roads);
        if let Some(ways) = &ways {
            views.streets = Some(StreetMap::new(ways, views.marks.iter().filter_map(|mark| mark.place)));
            let pipes = on_roads.iter().flat_map(|drawing| &drawing.lines).filter(|line| line.is_pipe);
            views.pipes = pipes.filter_map(|line| views.line_kinds.get_index_of(&line.kind)).collect();
        }
        views.outlines = views.outlines_of_sources(instance);
        (views, for_geojson.map(|drawing| geojson::write(&drawing, ways.as_ref())))
    }

    /// `measure` sees each plan's position and drawing, and returns its km.
    fn drawn<'a>(
        instance: &Instance,
        plans: impl Iterator<Item = &'a Value>,
        mut measure: impl FnMut(usize, &Drawing) -> Vec<Option<f32>>,
    ) -> Self {
        let (model, premises) = (&instance.model, Premises::of(instance));
        let mut views = Self { geographic: instance.is_geographic(), ..Self::default() };
        for (position, plan) in plans.filter_map(|plan| model.parse(plan).ok()).enumerate() {
            let drawing = named(model.drawing(&*plan), &premises);
            let km = measure(position, &drawing);
            views.add(drawing, model.summary(&*plan), km);
        }
        Self { premises: Some(premises), ..views }
    }

    fn add(&mut self, drawing: Drawing, Summary(summary): Summary, km: Vec<Option<f32>>) {
        if self.plans.is_empty() {
            self.marks.clone_from(&drawing.marks);
        }
        let mark_count = drawing.marks.len();
        let is_own = |(position, mark): &(usize, Mark)| self.marks.get(*position) != Some(mark);
        let marks = drawing.marks.into_iter().enumerate().filter(is_own).collect();
        let mut lines = Vec::new();
        for line in drawing.lines {
            let (kind, _) = self.line_kinds.insert_full(line.kind);
            lines.push((kind, line.amount as f32, line.path));
        }
        self.plans.push(View {
            summary,
            mark_count,
            marks,
            lines,
            timelines: drawing.timelines,
            km,
            days: drawing.days,
        });
    }

    fn outlines_of_sources(&self, instance: &Instance) -> Vec<(usize, Vec<Packed>)> {
        let tables = tables_of(self.source_role());
        let Some(outlines) = tables.iter().find_map(|table| instance.particulars.outlines.get(table.as_str())) else {
            return Vec::new();
        };
        let sources = self.marks.iter().take_while(|mark| mark.role == self.source_role());
        let outline = |(position, mark): (usize, &Mark)| {
            Some((position, outlines.get(mark.id.as_str())?.iter().cloned().map(packed).collect()))
        };
        sources.enumerate().filter_map(outline).collect()
    }

    /// The stored ones, or else those that the result tells by itself.
    pub fn premises(&self, model: &str, run: &Map<String, Value>) -> Premises {
        self.premises.clone().unwrap_or_else(|| Premises::of_result(model, run))
    }

    pub fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    /// What the first layer is called, such as "source" or "bin".
    pub fn source_role(&self) -> &str {
        self.marks.first().map_or("source", |mark| &mark.role)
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
