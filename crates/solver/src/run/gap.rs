//! The distance between a plan and a bound, as results report it.

use crate::program::tolerance::{NO_DIFFERENCE, OPTIMAL_GAP};

pub fn relative_gap(value: f64, bound: f64) -> f64 {
    let difference = (value - bound).abs();
    if difference < NO_DIFFERENCE { 0.0 } else { difference / value.abs().max(NO_DIFFERENCE) }
}

pub fn is_optimal(value: f64, bound: f64) -> bool {
    relative_gap(value, bound) <= OPTIMAL_GAP
}
