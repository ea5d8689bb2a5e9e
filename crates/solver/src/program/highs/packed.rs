//! Sparse rows or columns in the arrays of the C interface.

use std::ffi::c_int;

#[derive(Default)]
pub struct Packed {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub starts: Vec<c_int>,
    pub indices: Vec<c_int>,
    pub values: Vec<f64>,
}

impl Packed {
    pub fn push(&mut self, terms: impl Iterator<Item = (u32, f64)>, lower: f64, upper: f64) {
        self.starts.push(self.indices.len() as c_int);
        for (index, value) in terms {
            self.indices.push(index as c_int);
            self.values.push(value);
        }
        self.lower.push(lower);
        self.upper.push(upper);
    }
}
