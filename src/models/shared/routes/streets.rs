//! What the methods for trips ask of a model.

use wasteopt_data::Matrix;

use super::window::Window;

/// The stops of an instance, and the drives between them. A *node* is a position in the matrix, and the bins come first.
pub trait Streets: Sync {
    fn bin_count(&self) -> usize;

    /// Of driving; infinite where there is no link.
    fn minutes(&self) -> &Matrix;

    /// At a bin, or where a trip starts and ends.
    fn window(&self, node: usize) -> Window;

    /// What a truck takes on at a node.
    fn weight_at(&self, node: usize) -> f64;

    /// Whether a "bin" is in truth a place to unload, at which a path may call again. Its weight is then negative.
    fn is_unloading(&self, _bin: usize) -> bool {
        false
    }

    /// A minute by which any trip that never waits needlessly is home.
    fn horizon(&self) -> f64;

    /// Whether the windows let a truck go straight from one node to another.
    fn can_precede(&self, from: usize, to: usize) -> bool {
        self.window(from).can_precede(self.window(to), self.minutes().at(from, to))
    }
}
