//! The ends of a front: each axis's best plan, and the payoff table that follows from them.

use wasteopt_base::pareto::{extent, lexicographic};

use super::book::{Book, Corner, SAME};
use super::tracer::{Probe, Tracer};

/// The share of the time for finding the ends, and of what is left for improving them on the other axes.
const ANCHOR_SHARE: f64 = 0.25;
const POLISH_SHARE: f64 = 0.15;
/// A saved end is kept if it is proved within this many times the gap, since the ranges have changed since.
const SAVED_GAPS: f64 = 10.0;
/// The names of the table's two halves in the journal.
const IDEALS: &str = "ideal";
const RANGES: &str = "range";

/// One axis of the payoff table.
#[derive(Clone, Copy)]
pub struct Span {
    pub ideal: f64,
    /// Never 0: the size of the values stands in for that.
    pub range: f64,
}

fn has_end(book: &Book, axis: usize, gap: f64) -> bool {
    let is_end =
        |corner: &&Corner| corner.at.iter().enumerate().all(|(other, most)| most.is_infinite() == (other != axis));
    book.is_infeasible() || book.corners.iter().find(is_end).is_some_and(|corner| corner.need <= SAVED_GAPS * gap)
}

/// Finds each axis's best plan to within `gap`, unless a saved run has. False if there is no plan.
pub fn anchor(tracer: &Tracer, gap: f64) -> bool {
    tracer.in_parallel(tracer.axes.len(), ANCHOR_SHARE, |axis, stop| {
        if !has_end(&tracer.state().book, axis, gap) {
            tracer.probe(&Probe { gap, ..Probe::exact(axis, tracer.unlimited()) }, stop, false);
        }
    });
    let has_plan = || !tracer.state().book.entries.is_empty();
    if !has_plan() && !tracer.state().book.is_infeasible() && !tracer.job.stop.is_due() {
        // Without a plan the rest of the time is of no use, so all of it goes to finding any.
        tracer.probe(&Probe { gap: 1.0, ..Probe::exact(0, tracer.unlimited()) }, &tracer.job.stop, false);
    }
    has_plan()
}

/// From each axis's best plan, improved on the others. `None` if there is no plan.
pub fn table(tracer: &Tracer) -> Option<Vec<Span>> {
    // A resumed run keeps its table, which later points could change, so that it asks the same questions.
    if let (Some(Some(ideals)), Some(Some(ranges))) = (tracer.recall(IDEALS), tracer.recall(RANGES)) {
        return Some(ideals.into_iter().zip(ranges).map(|(ideal, range)| Span { ideal, range }).collect());
    }
    if !anchor(tracer, 0.0) {
        return None;
    }
    let axes = tracer.axes.len();
    let best_on = |axis: usize| {
        let state = tracer.state();
        let vectors = state.book.entries.iter().map(|entry| &entry.vector);
        vectors.min_by(|a, b| a[axis].total_cmp(&b[axis]).then(lexicographic(a, b))).cloned()
    };
    tracer.in_parallel(axes, POLISH_SHARE, |axis, stop| {
        if let Some(vector) = best_on(axis) {
            tracer.polish(vector, stop);
        }
    });
    let ends: Vec<Vec<f64>> = (0..axes).filter_map(best_on).collect();
    let span = |(least, most): (f64, f64)| {
        let range = if most - least > SAME * least.abs() { most - least } else { least.abs().max(1.0) };
        Span { ideal: least, range }
    };
    let table: Vec<Span> = extent(axes, ends.iter().map(Vec::as_slice)).into_iter().map(span).collect();
    if !tracer.job.stop.is_due() {
        tracer.remember(IDEALS.to_owned(), Some(table.iter().map(|span| span.ideal).collect()));
        tracer.remember(RANGES.to_owned(), Some(table.iter().map(|span| span.range).collect()));
    }
    Some(table)
}
