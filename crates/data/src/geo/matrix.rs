//! Values for all pairs of a leg.

/// A value for every pair of a leg; infinite where the pair cannot be used.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    columns: usize,
    values: Vec<f64>,
}

impl Matrix {
    #[doc(hidden)]
    pub fn from_fn(rows: usize, columns: usize, mut value: impl FnMut(usize, usize) -> f64) -> Self {
        let mut values = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            values.extend((0..columns).map(|column| value(row, column)));
        }
        Self { columns, values }
    }

    /// The value from one row's node to one column's.
    #[inline]
    pub fn at(&self, from: usize, to: usize) -> f64 {
        self.values[from * self.columns + to]
    }

    /// The values from one node to all.
    #[inline]
    pub fn row(&self, from: usize) -> &[f64] {
        &self.values[from * self.columns..][..self.columns]
    }

    #[doc(hidden)]
    pub fn set(&mut self, from: usize, to: usize, value: f64) {
        self.values[from * self.columns + to] = value;
    }

    #[doc(hidden)]
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}
