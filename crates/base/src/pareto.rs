//! Dominance between vectors that are minimised.

/// Whether `a` is nowhere worse than `b`.
pub fn covers(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

pub fn dominates(a: &[f64], b: &[f64]) -> bool {
    covers(a, b) && a != b
}

pub fn lexicographic(a: &[f64], b: &[f64]) -> std::cmp::Ordering {
    a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal)
}

/// The items that no other dominates, each vector once, in lexicographic order.
pub fn non_dominated<T>(mut items: Vec<T>, vector: impl Fn(&T) -> &[f64]) -> Vec<T> {
    items.sort_by(|a, b| lexicographic(vector(a), vector(b)));
    let mut kept: Vec<T> = Vec::new();
    for item in items {
        if !kept.iter().rev().any(|other| covers(vector(other), vector(&item))) {
            kept.push(item);
        }
    }
    kept
}

/// The least and the greatest value of each of `count` coordinates.
pub fn extent<'a>(count: usize, vectors: impl IntoIterator<Item = &'a [f64]>) -> Vec<(f64, f64)> {
    let mut extent = vec![(f64::INFINITY, f64::NEG_INFINITY); count];
    for vector in vectors {
        for ((least, most), &value) in extent.iter_mut().zip(vector) {
            *least = least.min(value);
            *most = most.max(value);
        }
    }
    extent
}
