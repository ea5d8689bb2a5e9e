//! Hashemi-Amiri et al.'s two annealing algorithms, on random keys.

use rand::RngExt;

use super::population::{Archive, Member, sort};
use super::{Breed, Fitness, Trial};
use crate::run::Random;

/// The paper names an end temperature but gives no value.
const END_TEMPERATURE: f64 = 0.01;

/// Lines 11–20 of Fig. 4: a neighbour that is not dominated is taken, and a dominated one by Metropolis's rule in every objective.
fn accepts(current: &Fitness, neighbour: &Fitness, temperature: f64, random: &mut Random) -> bool {
    if !current.beats(neighbour) {
        return true;
    }
    let worst = current.objectives.iter().zip(&neighbour.objectives).map(|(old, new)| new - old).fold(0.0, f64::max);
    neighbour.violation <= current.violation && random.random::<f64>() <= (-worst / temperature).exp()
}

/// Fig. 4.
pub fn mosa<B: Breed>(breed: &B, trial: &mut Trial) -> Vec<B::Decoded> {
    let (mut archive, mut temperature) = (Archive::new(), trial.number("temperature"));
    let mut current = archive.assess(breed, breed.random(&mut trial.random));
    while temperature > END_TEMPERATURE && !trial.stop.is_due() {
        for _ in (0..trial.count("iterations")).take_while(|_| !trial.stop.is_due()) {
            let mut genome = current.genome.clone();
            breed.mutate(&mut genome, &mut trial.random);
            let neighbour = archive.assess(breed, genome);
            if accepts(&current.fitness, &neighbour.fitness, temperature, &mut trial.random) {
                current = neighbour;
            }
        }
        temperature *= trial.number("cooling");
    }
    archive.into_front()
}

/// `from` moved towards `to` by `factor`, within the keys' range.
fn towards(from: &[f64], to: &[f64], factor: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| (from + factor * (to - from)).clamp(0.0, 1.0 - f64::EPSILON)).collect()
}

/// Fig. 6.
pub fn mokasa<B: Breed<Genome = Vec<f64>>>(breed: &B, trial: &mut Trial) -> Vec<B::Decoded> {
    let (size, mut archive, mut temperature) = (trial.population(), Archive::new(), trial.number("temperature"));
    let share = |name: &str| (trial.number(name) * size as f64).round() as usize;
    let (lucky, swirls, cooling) = (share("lucky").clamp(1, size), trial.count("swirls"), trial.number("cooling"));
    let (moving, iterations, random) =
        ((lucky + share("moving")).min(size), trial.count("iterations"), &mut trial.random);
    let mut flock: Vec<Member<Vec<f64>>> = (0..size)
        .take_while(|&born| born == 0 || !trial.stop.is_due())
        .map(|_| archive.assess(breed, breed.random(random)))
        .collect();
    for _ in (0..iterations).take_while(|_| !trial.stop.is_due()) {
        sort(&mut flock);
        flock.truncate(size);
        for position in 0..size {
            if trial.stop.is_due() {
                return archive.into_front();
            }
            let mut bird = flock[position].clone();
            if position < lucky {
                let distance = |other: &Member<Vec<f64>>| {
                    other.genome.iter().zip(&bird.genome).map(|(a, b)| (a - b).powi(2)).sum::<f64>()
                };
                let others =
                    flock[..size].iter().map(|other| (distance(other), &other.genome)).filter(|other| other.0 > 0.0);
                let nearest = others
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .map_or_else(|| breed.random(random), |other| other.1.clone());
                // The neighbour circles the lucky bird ever more closely, on one side and then on the other.
                for swirl in (0..swirls).take_while(|_| !trial.stop.is_due()) {
                    let mut genome = towards(
                        &bird.genome,
                        &nearest,
                        if swirl % 2 == 0 { -1.0 } else { 1.0 } / (1 + swirl / 2 + swirl % 2) as f64,
                    );
                    breed.mutate(&mut genome, random);
                    let neighbour = archive.assess(breed, genome);
                    if accepts(&bird.fitness, &neighbour.fitness, temperature * cooling.powi(swirl as i32), random) {
                        bird = neighbour;
                    }
                }
            } else if position < moving {
                let [one, other] = [(); 2].map(|()| &flock[random.random_range(0..lucky)].genome);
                bird = archive
                    .assess(breed, towards(&bird.genome, &towards(one, other, random.random()), random.random()));
            } else {
                let newcomer = archive.assess(breed, breed.random(random));
                if !accepts(&bird.fitness, &newcomer.fitness, temperature, random) {
                    continue;
                }
                bird = newcomer;
            }
            flock.push(bird);
        }
        temperature *= cooling;
    }
    archive.into_front()
}
