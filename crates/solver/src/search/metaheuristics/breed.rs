//! What the engines need to know of a model.

use wasteopt_base::pareto::dominates;

use crate::run::Random;

/// How good a plan is.
#[derive(Clone, Debug)]
pub struct Fitness {
    /// Mirrored, so that less is better in each.
    pub objectives: Vec<f64>,
    /// How far the plan is from keeping the rules; 0 if it keeps them.
    pub violation: f64,
}

impl Fitness {
    /// The rule of Deb et al. (2002): the lesser violation wins, and among valid plans dominance decides.
    pub fn beats(&self, other: &Self) -> bool {
        if self.violation > 0.0 || other.violation > 0.0 {
            self.violation < other.violation
        } else {
            dominates(&self.objectives, &other.objectives)
        }
    }

    /// Metropolis's chance of giving this plan up for `other`: the least of exp(−Δfᵢ / T) over the objectives.
    ///
    /// Breaking the rules further has no chance, and breaking them less is certain.
    pub(super) fn chance_of_yielding_to(&self, other: &Self, temperature: f64) -> f64 {
        if other.violation != self.violation {
            return if other.violation < self.violation { 1.0 } else { 0.0 };
        }
        let losses = self.objectives.iter().zip(&other.objectives).map(|(old, new)| new - old);
        let greatest_loss = losses.fold(0.0, f64::max);
        if greatest_loss > 0.0 { (-greatest_loss / temperature).exp() } else { 1.0 }
    }
}

/// An encoding with its operators.
pub trait Breed {
    type Genome: Clone;
    /// What a plan is quickly built from.
    type Decoded;

    fn random(&self, random: &mut Random) -> Self::Genome;

    /// Turns two parents into two children.
    fn cross(&self, a: &mut Self::Genome, b: &mut Self::Genome, random: &mut Random);

    fn mutate(&self, genome: &mut Self::Genome, random: &mut Random);

    /// One evaluation. It may repair the genome.
    fn decode(&self, genome: &mut Self::Genome) -> (Fitness, Self::Decoded);
}
