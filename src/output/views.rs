//! The plans of a result as the page draws them. `views.json` stores them in this form, so it may only gain fields.

use std::collections::HashMap;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::street_map::StreetMap;
use super::ways::Ways;
use crate::models::contract::{Drawing, Mark, Summary, Visit};
use crate::solve::Instance;

/// One plan. Plans of a front share most of their marks, so each keeps only its own.
#[derive(Debug, Serialize, Deserialize)]
struct View {
    summary: Map<String, Value>,
    mark_count: usize,
    /// Those that differ from the shared ones, each with its position.
    marks: Vec<(usize, Mark)>,
    /// The position of the kind, the amount and the path. Single precision is enough to draw, and half as long.
    lines: Vec<(usize, f32, Vec<usize>)>,
    timelines: Vec<(String, Vec<Visit>)>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Views {
    geographic: bool,
    /// The first plan's, which the others share.
    marks: Vec<Mark>,
    line_kinds: IndexSet<String>,
    plans: Vec<View>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    streets: Option<StreetMap>,
    /// With streets: the positions of the kinds of line that do not follow them.
    #[serde(default, skip_serializing_if = "IndexSet::is_empty")]
    pipes: IndexSet<usize>,
}

impl Views {
    /// The plans must be valid.
    pub fn of<'a>(instance: &Instance, plans: impl Iterator<Item = &'a Value>) -> Self {
        let model = &instance.model;
        let mut views = Self { geographic: instance.is_geographic(), ..Self::default() };
        let has_roads = instance.geography.as_ref().is_some_and(|geography| geography.roads().is_some());
        let mut on_roads = Vec::new();
        for plan in plans.filter_map(|plan| model.parse(plan).ok()) {
            let drawing = model.drawing(&*plan);
            on_roads.extend(has_roads.then(|| drawing.clone()));
            views.add(drawing, model.summary(&*plan));
        }
        if let Some(ways) = Ways::of(instance, &on_roads) {
            views.streets = Some(StreetMap::new(&ways, views.marks.iter().filter_map(|mark| mark.place)));
            let pipes = on_roads.iter().flat_map(|drawing| &drawing.lines).filter(|line| line.is_pipe);
            views.pipes = pipes.filter_map(|line| views.line_kinds.get_index_of(&line.kind)).collect();
        }
        views
    }

    fn add(&mut self, drawing: Drawing, Summary(summary): Summary) {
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
        self.plans.push(View { summary, mark_count, marks, lines, timelines: drawing.timelines });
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
