//! The sparse model, in the user's units.

/// constant + Σ coefficient · column.
#[derive(Clone, Debug, Default)]
pub struct Linear {
    pub terms: Vec<(u32, f64)>,
    pub constant: f64,
}

impl Linear {
    pub fn of(terms: impl IntoIterator<Item = (usize, f64)>, constant: f64) -> Self {
        Self { terms: terms.into_iter().map(|(column, factor)| (column as u32, factor)).collect(), constant }.tidy()
    }

    /// constant + Σ weight · part.
    pub fn combine<'a>(parts: impl IntoIterator<Item = (f64, &'a Self)>, constant: f64) -> Self {
        let mut sum = Self { terms: Vec::new(), constant };
        for (weight, part) in parts.into_iter().filter(|(weight, _)| *weight != 0.0) {
            sum.terms.extend(part.terms.iter().map(|&(column, factor)| (column, weight * factor)));
            sum.constant += weight * part.constant;
        }
        sum.tidy()
    }

    /// Each column once and in order, with no zeros.
    pub fn tidy(mut self) -> Self {
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|next, kept| {
            let is_repeated = next.0 == kept.0;
            if is_repeated {
                kept.1 += next.1;
            }
            is_repeated
        });
        self.terms.retain(|term| term.1 != 0.0);
        self
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        self.constant + dot(&self.terms, values)
    }

    pub fn dense(&self, columns: usize) -> Vec<f64> {
        let mut dense = vec![0.0; columns];
        for &(column, factor) in &self.terms {
            dense[column as usize] = factor;
        }
        dense
    }
}

fn dot(terms: &[(u32, f64)], values: &[f64]) -> f64 {
    terms.iter().map(|&(column, factor)| factor * values[column as usize]).sum()
}

/// lower ≤ Σ coefficient · column ≤ upper, row after row.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    terms: Vec<(u32, f64)>,
    ends: Vec<usize>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Rows {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Of all rows together.
    pub fn coefficients(&self) -> usize {
        self.terms.len()
    }

    pub fn terms(&self, row: usize) -> &[(u32, f64)] {
        &self.terms[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }

    pub fn push(&mut self, terms: impl IntoIterator<Item = (u32, f64)>, lower: f64, upper: f64) {
        self.terms.extend(terms);
        self.ends.push(self.terms.len());
        self.lower.push(lower);
        self.upper.push(upper);
    }

    pub fn push_linear(&mut self, linear: &Linear, lower: f64, upper: f64) {
        self.push(linear.terms.iter().copied(), lower - linear.constant, upper - linear.constant);
    }

    pub fn extend(&mut self, other: &Self, rows: impl IntoIterator<Item = usize>) {
        for row in rows {
            self.push(other.terms(row).iter().copied(), other.lower[row], other.upper[row]);
        }
    }

    /// Adds all of `other`.
    pub fn append(&mut self, other: &Self) {
        self.extend(other, 0..other.len());
    }

    pub fn activity(&self, row: usize, values: &[f64]) -> f64 {
        dot(self.terms(row), values)
    }

    /// By how much the row is broken; negative if it has slack.
    pub fn violation(&self, row: usize, values: &[f64]) -> f64 {
        let activity = self.activity(row, values);
        (activity - self.upper[row]).max(self.lower[row] - activity)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub integer: Vec<bool>,
    pub rows: Rows,
}

impl Program {
    pub fn columns(&self) -> usize {
        self.lower.len()
    }

    pub fn add_column(&mut self, lower: f64, upper: f64, integer: bool) -> usize {
        self.lower.push(lower);
        self.upper.push(upper);
        self.integer.push(integer);
        self.columns() - 1
    }

    pub fn fix(&mut self, column: usize, value: f64) {
        (self.lower[column], self.upper[column]) = (value, value);
    }

    /// Rows, column by column.
    pub fn transposed(&self) -> Vec<Vec<(usize, f64)>> {
        let mut columns = vec![Vec::new(); self.columns()];
        for row in 0..self.rows.len() {
            for &(column, factor) in self.rows.terms(row) {
                columns[column as usize].push((row, factor));
            }
        }
        columns
    }
}
