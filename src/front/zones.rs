//! The front with a guarantee: probe the box that is least covered, until all are within the tolerance.

use std::sync::Condvar;
use std::time::Duration;

use super::book::{Book, Corner};
use super::tracer::{Probe, Tracer};

/// Boxes are halved while they are larger than this share of the ranges, so that an early stop has a guarantee.
const COARSE: f64 = 0.12;

/// The probe that either finds a point well inside a corner's box or brings its need down.
fn probe_for(book: &Book, corner: &Corner, tolerance: f64) -> Probe {
    let finite: Vec<usize> = (0..corner.at.len()).filter(|&axis| corner.at[axis].is_finite()).collect();
    let axis = finite[corner.failures.saturating_sub(1) % finite.len()];
    let is_coarse =
        corner.need > if tolerance > 0.0 { COARSE.min(4.0 * tolerance).max(2.0 * tolerance) } else { COARSE };
    let depth = if is_coarse && corner.failures == 0 { (corner.need.min(1.0) / 2.0).max(tolerance) } else { tolerance };
    // What is left of the box: the values below this.
    let edge = |axis: usize, depth: f64| {
        let (most, cut) = (corner.at[axis], depth * book.range(axis));
        match book.steps[axis] {
            _ if most.is_infinite() => most,
            Some(step) => most - (cut / step * (1.0 - 1e-12)).floor() * step,
            None => most - 0.999 * cut - 0.9 * book.noise(axis, most),
        }
    };
    let mut limits: Vec<f64> =
        (0..corner.at.len()).map(|other| edge(other, depth) - book.steps[other].unwrap_or(0.0)).collect();
    // Where a bound was too blunt to empty the box, a row on the same axis leaves the solver only infeasibility to prove.
    if corner.failures == 0 {
        limits[axis] = f64::INFINITY;
    }
    Probe { axis, limits, gap: 0.0, absolute_gap: 0.5 * tolerance * book.range(axis), enough: edge(axis, tolerance) }
}

enum Turn {
    Polish(Vec<f64>),
    Probe(Vec<f64>, Probe, u32),
}

fn next_turn(book: &mut Book, tolerance: f64) -> Option<Turn> {
    // With no tolerance the ranges play no part.
    if let Some(entry) = book.unpolished_extreme().filter(|_| tolerance > 0.0) {
        book.entries[entry].polished = true;
        return Some(Turn::Polish(book.entries[entry].vector.clone()));
    }
    let is_open = |corner: &Corner| corner.need > tolerance && !corner.busy && corner.failures <= corner.at.len() + 1;
    let urgency = |&position: &usize| {
        book.corners[position].need.min(1e9) / f64::from(1 + book.corners[position].timeouts).powi(2)
    };
    let position = (0..book.corners.len())
        .filter(|&position| is_open(&book.corners[position]))
        .max_by(|a, b| urgency(a).total_cmp(&urgency(b)))?;
    book.corners[position].busy = true;
    let corner = &book.corners[position];
    Some(Turn::Probe(corner.at.clone(), probe_for(book, corner, tolerance), corner.timeouts))
}

fn take_turn(tracer: &Tracer, turn: Turn, tolerance: f64, slice: f64) {
    let (at, probe, timeouts) = match turn {
        Turn::Polish(vector) => return tracer.polish(vector, &tracer.job.stop.within(slice)),
        Turn::Probe(at, probe, timeouts) => (at, probe, timeouts),
    };
    let need = |book: &Book| book.corners.iter().find(|corner| corner.at == at).map(|corner| corner.need);
    let (before, stop) = (need(&tracer.state().book), tracer.job.stop.within(slice * f64::from(1 + timeouts).powi(2)));
    tracer.probe(&probe, &stop, true);
    for corner in tracer.state().book.corners.iter_mut().filter(|corner| corner.at == at) {
        corner.busy = false;
        if stop.is_due() {
            corner.timeouts += 1;
        } else if corner.need > tolerance && before.is_some_and(|before| corner.need >= 0.9 * before) {
            corner.failures += 1;
        }
    }
}

pub fn trace(tracer: &Tracer, tolerance: f64) {
    // One hard box must not take the time of all others.
    let slice = (0.04 * tracer.job.stop.seconds_left()).max(0.3);
    if !tracer.anchor(0.1 * tolerance) {
        return;
    }
    let (changed, working) = (Condvar::new(), std::sync::atomic::AtomicUsize::new(0));
    let order = std::sync::atomic::Ordering::SeqCst;
    tracer.in_parallel(tracer.job.threads, 1.0, |_, _| {
        let mut state = tracer.state();
        while !tracer.job.stop.is_due() {
            if let Some(turn) = next_turn(&mut state.book, tolerance) {
                working.fetch_add(1, order);
                drop(state);
                take_turn(tracer, turn, tolerance, slice);
                state = tracer.state();
                working.fetch_sub(1, order);
                changed.notify_all();
            } else if working.load(order) == 0 {
                break;
            } else {
                state = changed
                    .wait_timeout(state, Duration::from_millis(50))
                    .unwrap_or_else(std::sync::PoisonError::into_inner)
                    .0;
            }
        }
    });
}
