//! MOKASA, the Keshtel algorithm with annealing (Hashemi-Amiri et al. 2023, 4.2.3). It proves nothing.
//!
//! A Keshtel is a duck, and stands for a vector of random keys. The flock is sorted and split in three: the lucky ones
//! (N₁) search their surroundings, the next (N₂) move, and for each of the rest (N₃) a random newcomer lands.
//! The lines are those of the paper's Fig. 6.

use rand::RngExt;

use super::archive::Archive;
use super::breed::Breed;
use super::pace::Pace;
use super::population::{Member, sort};
use super::trial::Trial;
use crate::run::Random;

/// Line 37 has exp(Δf), which is Metropolis's rule at this temperature.
const NEWCOMER_TEMPERATURE: f64 = 1.0;
/// In line 27, as a multiple of the way to the lucky Keshtel. A key lands beyond it as often as before it: moves that
/// always stop short draw the flock together, where the paper wants "unexplored regions".
const LONGEST_MOVE: f64 = 2.0;
/// Keys stay below 1, so that a key times a count is a position.
const LARGEST_KEY: f64 = 1.0 - f64::EPSILON;

type Keshtel = Member<Vec<f64>>;

pub fn mokasa<B: Breed<Genome = Vec<f64>>>(breed: &B, trial: &mut Trial) -> Vec<B::Decoded> {
    let size = trial.population();
    let iterations = trial.count("iterations");
    let mut lake = Lake { breed, trial, archive: Archive::new(breed) };
    let mut pace = Pace::default();
    // Line 1.
    let mut flock = vec![lake.land()];
    while flock.len() < size && !lake.trial.stop.is_due() {
        flock.push(lake.land());
    }
    for iteration in 1..=iterations {
        if lake.trial.stop.is_due() {
            break;
        }
        // Lines 2 and 3 at first, and then lines 43 and 44.
        sort(&mut flock);
        flock.truncate(size);
        // Line 42. The old positions are merged too, or line 44 would have nothing to choose from. Each counts once.
        for keshtel in lake.new_positions(&flock) {
            if !lake.trial.stop.is_due() && flock.iter().all(|known| known.genome != keshtel.genome) {
                flock.push(keshtel);
            }
        }
        if pace.is_due() {
            log::debug!("iteration {iteration} of {iterations}: {}", lake.archive);
        }
    }
    lake.archive.into_front()
}

/// The paper's name for the space that is searched.
struct Lake<'a, B: Breed> {
    breed: &'a B,
    trial: &'a mut Trial,
    archive: Archive<'a, B>,
}

impl<B: Breed<Genome = Vec<f64>>> Lake<'_, B> {
    /// A random Keshtel.
    fn land(&mut self) -> Keshtel {
        self.archive.assess(self.breed.random(&mut self.trial.random))
    }

    /// Lines 6–41, for a sorted flock: N₁ as it ends up, what its swirls found, and N₂. Fewer if time runs out.
    fn new_positions(&mut self, flock: &[Keshtel]) -> Vec<Keshtel> {
        let share = |setting: &str| (self.trial.number(setting) * flock.len() as f64).round() as usize;
        let (lucky, others) = flock.split_at(share("lucky").clamp(1, flock.len()));
        let (moving, unlucky) = others.split_at(share("moving").min(others.len()));
        let stop = self.trial.stop.clone();

        let mut swirled = Vec::new();
        let mut found = Vec::new();
        for keshtel in lucky.iter().take_while(|_| !stop.is_due()) {
            let swirl = self.swirl(keshtel, flock);
            swirled.push(swirl.current);
            found.extend(swirl.found);
        }
        for keshtel in moving.iter().take_while(|_| !stop.is_due()) {
            found.push(self.explore(keshtel, lucky));
        }
        sort(&mut swirled);
        for _ in unlucky.iter().take_while(|_| !stop.is_due()) {
            let newcomer = self.land();
            challenge_worst(&mut swirled, newcomer, &mut self.trial.random);
        }
        swirled.extend(found);
        swirled
    }

    /// Lines 7–24: the nearest Keshtel circles a lucky one, which anneals over the places that it passes.
    fn swirl(&mut self, lucky: &Keshtel, flock: &[Keshtel]) -> Swirl {
        let mut swirl = Swirl { current: lucky.clone(), found: Vec::new() };
        let Some(nearest) = nearest(lucky, flock) else { return swirl };
        // Line 8.
        let mut temperature = self.trial.number("temperature");
        // Line 9 ends at a final temperature that the paper does not give. Its Table 8 gives a number of swirls.
        for turn in 0..self.trial.count("swirls") {
            if self.trial.stop.is_due() {
                break;
            }
            let neighbour = self.archive.assess(towards(&swirl.current.genome, &nearest.genome, swirl_step(turn)));
            swirl.consider(neighbour, temperature, &mut self.trial.random);
            // Line 23.
            temperature *= self.trial.number("cooling");
        }
        swirl
    }

    /// Line 27: each key goes its own random way towards that of a random lucky Keshtel, or beyond it.
    fn explore(&mut self, keshtel: &Keshtel, lucky: &[Keshtel]) -> Keshtel {
        let random = &mut self.trial.random;
        let guide = &lucky[random.random_range(0..lucky.len())];
        let keys = keshtel.genome.iter().zip(&guide.genome);
        self.archive.assess(keys.map(|(&from, &to)| moved(from, to, LONGEST_MOVE * random.random::<f64>())).collect())
    }
}

/// The annealing of one lucky Keshtel.
struct Swirl {
    /// Fig. 6's "solution".
    current: Keshtel,
    /// What lines 12 and 15 keep, as a later step may lead away from it. It joins the merged population.
    found: Vec<Keshtel>,
}

impl Swirl {
    /// Lines 10–22.
    fn consider(&mut self, neighbour: Keshtel, temperature: f64, random: &mut Random) {
        if neighbour.fitness.beats(&self.current.fitness) {
            // Lines 11–13.
            self.keep(&neighbour);
            self.current = neighbour;
        } else if !self.current.fitness.beats(&neighbour.fitness) {
            // Lines 14 and 15. Unlike in MOSA, the solution stays.
            self.keep(&neighbour);
        } else if random.random::<f64>() < self.current.fitness.chance_of_yielding_to(&neighbour.fitness, temperature) {
            // Lines 17–20.
            self.current = neighbour;
        }
    }

    /// Close places decode to the same plan, of which one is enough.
    fn keep(&mut self, neighbour: &Keshtel) {
        if self.found.iter().all(|known| known.fitness.objectives != neighbour.fitness.objectives) {
            self.found.push(neighbour.clone());
        }
    }
}

/// Line 7, by the Euclidean distance between keys. `None` if the whole flock sits on one spot.
fn nearest<'a>(keshtel: &Keshtel, flock: &'a [Keshtel]) -> Option<&'a Keshtel> {
    let squared_distance =
        |other: &Keshtel| other.genome.iter().zip(&keshtel.genome).map(|(a, b)| (a - b).powi(2)).sum::<f64>();
    flock
        .iter()
        .map(|other| (squared_distance(other), other))
        .filter(|&(distance, _)| distance > 0.0)
        .min_by(|(a, _), (b, _)| a.total_cmp(b))
        .map(|(_, other)| other)
}

/// −1, ½, −½, ⅓, −⅓ and so on of the way to the neighbour: ever closer, on one side and then on the other.
fn swirl_step(turn: usize) -> f64 {
    let side = if turn.is_multiple_of(2) { -1.0 } else { 1.0 };
    side / (1 + turn.div_ceil(2)) as f64
}

fn towards(from: &[f64], to: &[f64], step: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(&from, &to)| moved(from, to, step)).collect()
}

/// The key `from`, moved by `step` times the way to `to`, within the keys' range.
fn moved(from: f64, to: f64, step: f64) -> f64 {
    (from + step * (to - from)).clamp(0.0, LARGEST_KEY)
}

/// Lines 31–40: a newcomer may take the place of the worst of N₁, which is sorted and stays so.
fn challenge_worst(lucky: &mut [Keshtel], newcomer: Keshtel, random: &mut Random) {
    let Some(worst) = lucky.last_mut() else { return };
    if random.random::<f64>() < worst.fitness.chance_of_yielding_to(&newcomer.fitness, NEWCOMER_TEMPERATURE) {
        *worst = newcomer;
        sort(lucky);
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::super::control::untimed;
    use super::super::toy::{Toy, valid};
    use super::*;

    /// Its keys are its objectives, as with [`Toy`].
    fn at(keys: [f64; 2]) -> Keshtel {
        Member::new(keys.to_vec(), valid(keys))
    }

    fn settings(swirls: f64, temperature: f64, cooling: f64) -> Trial {
        let shares = [("lucky", 0.5), ("moving", 0.0)];
        untimed(&[&[("swirls", swirls), ("temperature", temperature), ("cooling", cooling)], &shares[..]].concat(), 1)
    }

    #[test]
    fn a_swirl_circles_on_the_line_to_the_nearest_and_stays_among_equals() {
        let toy = Toy::default();
        let mut lake = Lake { breed: &toy, trial: &mut settings(3.0, 1e9, 1.0), archive: Archive::new(&toy) };
        let flock = [at([0.5, 0.5]), at([0.0, 0.0]), at([0.75, 0.25])];
        let swirl = lake.swirl(&flock[0], &flock);
        assert_eq!(swirl.current.genome, [0.5, 0.5]);
        // No mutation has touched them, and all are kept.
        let found: Vec<_> = swirl.found.into_iter().map(|keshtel| keshtel.genome).collect();
        assert_eq!(found, [[0.25, 0.75], [0.625, 0.375], [0.375, 0.625]]);
    }

    #[test]
    fn every_swirl_starts_hot_and_cools() {
        let toy = Toy::default();
        let mut lake = Lake { breed: &toy, trial: &mut settings(3.0, 1e9, 1e-15), archive: Archive::new(&toy) };
        let flock = [at([0.5, 0.5]), at([0.25, 0.25])];
        for _ in 0..3 {
            // Hot, it takes the worse 0.75. Then it takes the better 0.5 and, cold, refuses 0.625.
            assert_eq!(lake.swirl(&flock[0], &flock).current.genome, [0.5, 0.5]);
            assert_eq!(toy.decoded.take(), [[0.75, 0.75], [0.5, 0.5], [0.625, 0.625]]);
        }
    }

    #[test]
    fn the_best_solution_outlasts_a_step_to_a_worse_one() {
        let mut random = Random::seed_from_u64(1);
        let mut swirl = Swirl { current: at([5.0, 5.0]), found: Vec::new() };
        for neighbour in [[1.0, 1.0], [1.0, 1.0], [7.0, 7.0]] {
            swirl.consider(at(neighbour), 1e9, &mut random);
        }
        assert_eq!(swirl.current.genome, [7.0, 7.0]);
        assert_eq!(swirl.found.into_iter().map(|keshtel| keshtel.genome).collect::<Vec<_>>(), [[1.0, 1.0]]);
    }

    #[test]
    fn a_newcomer_challenges_the_worst_lucky_keshtel_and_not_an_unlucky_one() {
        // A newcomer's objectives are below 1, so it beats all of these but the first.
        let flock = [at([-1.0, -1.0]), at([2.0, 2.0]), at([3.0, 3.0]), at([4.0, 4.0])];
        let toy = Toy::default();
        let mut lake = Lake { breed: &toy, trial: &mut settings(0.0, 1.0, 1.0), archive: Archive::new(&toy) };
        let positions = lake.new_positions(&flock);
        assert_eq!(toy.decoded.borrow().len(), 2);
        assert_eq!(positions.len(), 2);
        assert_eq!(positions[0].genome, [-1.0, -1.0]);
        assert!(toy.decoded.borrow().contains(&positions[1].genome));
    }

    #[test]
    fn a_worse_newcomer_wins_with_the_chance_of_line_37() {
        let mut random = Random::seed_from_u64(1);
        let mut wins = |newcomer: [f64; 2]| {
            let mut has_won = || {
                let mut lucky = [at([1.0, 1.0]), at([5.0, 5.0])];
                challenge_worst(&mut lucky, at(newcomer), &mut random);
                lucky.iter().all(|keshtel| keshtel.genome != [5.0, 5.0])
            };
            (0..1000).filter(|_| has_won()).count()
        };
        assert_eq!(wins([4.0, 5.0]), 1000);
        assert_eq!(wins([50.0, 50.0]), 0);
        // 1000 · exp(−1) is 368.
        assert!((320..420).contains(&wins([6.0, 5.5])));
    }
}
