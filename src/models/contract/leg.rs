//! The pairs of places between which a model moves waste.

use wasteopt_data::Node;

/// From each of some nodes to each of some others.
#[doc(hidden)]
pub struct Leg<'a> {
    pub(crate) from: &'a [Node],
    pub(crate) to: &'a [Node],
    /// Otherwise it is a pipe.
    pub(crate) is_driven: bool,
}

impl<'a> Leg<'a> {
    pub(crate) fn driven(from: &'a [Node], to: &'a [Node]) -> Self {
        Self { from, to, is_driven: true }
    }

    pub(crate) fn piped(from: &'a [Node], to: &'a [Node]) -> Self {
        Self { is_driven: false, ..Self::driven(from, to) }
    }

    pub(crate) fn has_pairs(&self) -> bool {
        !self.from.is_empty() && !self.to.is_empty()
    }
}
