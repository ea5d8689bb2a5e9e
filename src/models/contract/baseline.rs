//! How a model offers its paper's algorithms.

use wasteopt_data::Kind;
use wasteopt_solver::search::metaheuristics::{Plans, Trial};

/// One parameter of an algorithm.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub name: &'static str,
    pub kind: Kind,
    pub default: f64,
    /// What `tune` tries.
    pub levels: [f64; 3],
}

impl Setting {
    pub const fn new(name: &'static str, kind: Kind, default: f64, levels: [f64; 3]) -> Self {
        Self { name, kind, default, levels }
    }

    /// The four settings of a genetic algorithm, with levels around a paper's values.
    ///
    /// The steps are our own choice: wide enough to show an effect, and still near the published value.
    pub const fn genetic(population: f64, generations: f64, crossover: f64, mutation: f64) -> [Self; 4] {
        [
            Self::new("population", Kind::Count, population, [population / 2.0, population, population * 1.5]),
            Self::new("generations", Kind::Count, generations, [generations / 2.0, generations, generations * 1.5]),
            Self::new("crossover", Kind::Fraction, crossover, [crossover - 0.1, crossover, crossover + 0.1]),
            Self::new("mutation", Kind::Fraction, mutation, [mutation / 2.0, mutation, mutation * 2.0]),
        ]
    }
}

/// An algorithm as its paper describes it, for a model `M` with plans `P`.
pub struct Baseline<M, P> {
    pub name: &'static str,
    pub settings: &'static [Setting],
    /// Returns its best plan, or its front.
    pub run: for<'a> fn(&'a M, &mut Trial) -> Plans<'a, P>,
}
