//! MOSA, simulated annealing for several objectives (Hashemi-Amiri et al. 2023, 4.2.1). It proves nothing.
//!
//! The lines are those of the paper's Fig. 4. The archive does the work of lines 22 and 23.

use rand::RngExt;

use super::archive::Archive;
use super::breed::{Breed, Fitness};
use super::pace::Pace;
use super::trial::Trial;
use crate::run::Random;

/// Line 1 names it but gives no value. At this one a loss of a tenth of a minute has practically no chance.
const END_TEMPERATURE: f64 = 0.01;

pub fn mosa<B: Breed>(breed: &B, trial: &mut Trial) -> Vec<B::Decoded> {
    let steps_per_temperature = trial.count("iterations");
    let mut archive = Archive::new(breed);
    let mut pace = Pace::default();
    // Lines 2 and 3.
    let mut current = archive.assess(breed.random(&mut trial.random));
    let mut temperature = trial.number("temperature");
    while temperature > END_TEMPERATURE && !trial.stop.is_due() {
        for _ in 0..steps_per_temperature {
            if trial.stop.is_due() {
                break;
            }
            // Lines 9 and 10.
            let mut genome = current.genome.clone();
            breed.mutate(&mut genome, &mut trial.random);
            let neighbour = archive.assess(genome);
            if accepts(&current.fitness, &neighbour.fitness, temperature, &mut trial.random) {
                current = neighbour;
            }
        }
        if pace.is_due() {
            log::debug!("temperature {temperature:.2}: {archive}");
        }
        // Line 21.
        temperature *= trial.number("cooling");
    }
    archive.into_front()
}

/// Lines 11–20: a neighbour that is not dominated is taken, and a dominated one by Metropolis's rule in every objective.
fn accepts(current: &Fitness, neighbour: &Fitness, temperature: f64, random: &mut Random) -> bool {
    if !current.beats(neighbour) {
        return true;
    }
    if neighbour.violation > current.violation {
        return false;
    }
    random.random::<f64>() <= current.chance_of_yielding_to(neighbour, temperature)
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::super::toy::valid;
    use super::*;

    #[test]
    fn only_a_dominated_neighbour_is_left_to_chance_and_by_its_greatest_loss() {
        let mut random = Random::seed_from_u64(1);
        let mut taken = |neighbour: Fitness| {
            (0..1000).filter(|_| accepts(&valid([5.0, 5.0]), &neighbour, 2.0, &mut random)).count()
        };
        assert_eq!(taken(valid([4.0, 5.0])), 1000);
        assert_eq!(taken(valid([4.0, 500.0])), 1000);
        assert_eq!(taken(Fitness { violation: 1.0, ..valid([0.0, 0.0]) }), 0);
        // 1000 · exp(−2 / 2) is 368.
        assert!((320..420).contains(&taken(valid([6.0, 7.0]))));
    }
}
