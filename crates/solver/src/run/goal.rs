//! What a solve minimises, in terms of the mirrored objectives.

/// constant + Σ weight · objective, with no negative weight.
#[derive(Clone, Debug, PartialEq)]
pub struct Affine {
    pub weights: Vec<f64>,
    pub constant: f64,
}

impl Affine {
    /// weight · (objective − origin).
    pub fn term(count: usize, objective: usize, weight: f64, origin: f64) -> Self {
        Self {
            weights: (0..count).map(|k| if k == objective { weight } else { 0.0 }).collect(),
            constant: -weight * origin,
        }
    }

    pub fn value(&self, objectives: &[f64]) -> f64 {
        // An objective that plays no part may be infinite.
        let terms = self.weights.iter().zip(objectives).filter(|(weight, _)| **weight != 0.0);
        self.constant + terms.map(|(weight, value)| weight * value).sum::<f64>()
    }
}

/// What is minimised: an affine part plus, for each group of pieces, the largest.
#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub linear: Affine,
    pub maxima: Vec<Vec<Affine>>,
}

impl Goal {
    pub fn objective(count: usize, objective: usize) -> Self {
        Self { linear: Affine::term(count, objective, 1.0, 0.0), maxima: Vec::new() }
    }

    pub fn weighted(weights: Vec<f64>, constant: f64) -> Self {
        Self { linear: Affine { weights, constant }, maxima: Vec::new() }
    }

    pub fn value(&self, objectives: &[f64]) -> f64 {
        let largest =
            |pieces: &Vec<Affine>| pieces.iter().map(|piece| piece.value(objectives)).fold(f64::NEG_INFINITY, f64::max);
        self.linear.value(objectives) + self.maxima.iter().map(largest).sum::<f64>()
    }

    /// The objective, if the goal is just that.
    pub fn single(&self) -> Option<usize> {
        let count = self.linear.weights.len();
        (0..count).find(|&objective| *self == Self::objective(count, objective))
    }

    /// Weights that lead a heuristic roughly the right way.
    pub fn direction(&self) -> Vec<f64> {
        let pieces = || self.maxima.iter().flatten().chain([&self.linear]);
        (0..self.linear.weights.len()).map(|k| pieces().map(|piece| piece.weights[k]).sum()).collect()
    }
}
