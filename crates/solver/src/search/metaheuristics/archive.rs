//! The Pareto set of a run. Every evaluation passes through it, so that a run can end at any moment with its best plans.

use std::fmt;

use wasteopt_base::pareto::covers;

use super::breed::Breed;
use super::population::{Member, sort};

/// What is left once the most crowded plans are shed. Every evaluation is compared with this many.
const KEPT: usize = 1000;
/// Shedding takes a sort, so it waits until there are a quarter too many.
const SHED_ABOVE: usize = KEPT + KEPT / 4;

/// The valid, non-dominated plans that a run has met, decoded so that no time goes into that at the end.
pub struct Archive<'a, B: Breed> {
    breed: &'a B,
    front: Vec<Member<B::Decoded>>,
    evaluations: usize,
}

impl<'a, B: Breed> Archive<'a, B> {
    pub fn new(breed: &'a B) -> Self {
        Self { breed, front: Vec::new(), evaluations: 0 }
    }

    /// Evaluates a genome, and remembers its plan if no known one is as good.
    pub fn assess(&mut self, mut genome: B::Genome) -> Member<B::Genome> {
        let (fitness, decoded) = self.breed.decode(&mut genome);
        self.evaluations += 1;
        let is_as_good = |known: &Member<B::Decoded>| covers(&known.fitness.objectives, &fitness.objectives);
        if fitness.violation == 0.0 && !self.front.iter().any(is_as_good) {
            self.front.retain(|known| !fitness.beats(&known.fitness));
            self.front.push(Member::new(decoded, fitness.clone()));
            if self.front.len() > SHED_ABOVE {
                sort(&mut self.front);
                self.front.truncate(KEPT);
            }
        }
        Member::new(genome, fitness)
    }

    /// The ends of the front first, and its most crowded members last.
    pub fn into_front(mut self) -> Vec<B::Decoded> {
        log::debug!("the search ends with {self}");
        sort(&mut self.front);
        self.front.into_iter().map(|member| member.genome).collect()
    }
}

/// For the log.
impl<B: Breed> fmt::Display for Archive<'_, B> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a front of {} from {} evaluations", self.front.len(), self.evaluations)
    }
}
