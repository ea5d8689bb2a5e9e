//! NSGA-II (Deb et al. 2002), and the forms that two of the papers give it. It proves nothing.
//!
//! Parents and children are sorted together by front and crowding distance, and the best survive. The steps are those
//! of Wan et al. (2024), 4.3, and the lines those of Hashemi-Amiri et al. (2023), Fig. 5.

use rand::RngExt;

use super::archive::Archive;
use super::breed::Breed;
use super::pace::Pace;
use super::population::{Member, sort};
use super::selection::{ranked_roulette, tournament};
use super::trial::Trial;

/// NSGA-II's tournament is binary.
const ENTRANTS: usize = 2;
/// The chance that step 4 removes a member with a crowding distance of 0, for which Wan et al. give no value.
/// A higher one keeps more variety, and costs more evaluations to refill the population.
const TWIN_REMOVAL: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// Deb et al.: a full generation of children, each crossed and mutated by chance.
    Standard,
    /// Wan et al.: falling rates, and twins replaced by new children.
    Improved,
    /// Hashemi-Amiri et al.: the rates give the numbers of crossed and of mutated children.
    Shares,
    /// The same with ranked roulette wheels, which makes it NRGA.
    Ranked,
}

/// The chance that a pair of parents is crossed, and the chance that a child is mutated.
#[derive(Clone, Copy)]
struct Rates {
    crossover: f64,
    mutation: f64,
}

impl Rates {
    const CROSSOVER_ONLY: Self = Self { crossover: 1.0, mutation: 0.0 };
    const MUTATION_ONLY: Self = Self { crossover: 0.0, mutation: 1.0 };
    const BOTH: Self = Self { crossover: 1.0, mutation: 1.0 };

    /// Step 5: the rates times 2 · logsig(−progress), which falls from 1 to 0.54 as the progress goes from 0 to 1.
    fn faded(self, progress: f64) -> Self {
        let factor = 2.0 / (1.0 + progress.exp());
        Self { crossover: factor * self.crossover, mutation: factor * self.mutation }
    }
}

pub fn nsga2<B: Breed>(breed: &B, trial: &mut Trial, variant: Variant) -> Vec<B::Decoded> {
    let generations = trial.count("generations");
    let mut evolution = Evolution::new(breed, trial, variant);
    let mut pace = Pace::default();
    let mut members = evolution.founders();
    if evolution.trial.stop.is_due() {
        return evolution.archive.into_front();
    }
    // Step 2, or lines 4–6.
    sort(&mut members);
    for generation in 0..generations {
        let children = evolution.offspring(&members, generation as f64 / generations as f64);
        if evolution.trial.stop.is_due() {
            break;
        }
        members.extend(children);
        evolution.keep_best(&mut members);
        if pace.is_due() {
            log::debug!("generation {} of {generations}: {}", generation + 1, evolution.archive);
        }
    }
    evolution.archive.into_front()
}

struct Evolution<'a, B: Breed> {
    breed: &'a B,
    trial: &'a mut Trial,
    variant: Variant,
    size: usize,
    archive: Archive<'a, B>,
}

impl<'a, B: Breed> Evolution<'a, B> {
    fn new(breed: &'a B, trial: &'a mut Trial, variant: Variant) -> Self {
        Self { breed, size: trial.population(), trial, variant, archive: Archive::new(breed) }
    }

    /// Step 1, or lines 2 and 3. There is a pair of them however late it is.
    fn founders(&mut self) -> Vec<Member<B::Genome>> {
        let mut founders = Vec::new();
        while founders.len() < 2 || (founders.len() < self.size && !self.trial.stop.is_due()) {
            founders.push(self.archive.assess(self.breed.random(&mut self.trial.random)));
        }
        founders
    }

    /// Step 3, or lines 8–19. `progress` is the share of the generations that are over.
    fn offspring(&mut self, parents: &[Member<B::Genome>], progress: f64) -> Vec<Member<B::Genome>> {
        let rates = Rates { crossover: self.trial.number("crossover"), mutation: self.trial.number("mutation") };
        match self.variant {
            Variant::Standard => self.children(parents, self.size, rates),
            Variant::Improved => self.children(parents, self.size, rates.faded(progress)),
            Variant::Shares | Variant::Ranked => {
                let crossed = (rates.crossover * self.size as f64).round() as usize;
                let mutated = (rates.mutation * self.size as f64).round() as usize;
                let mut children = self.children(parents, crossed, Rates::CROSSOVER_ONLY);
                children.extend(self.children(parents, mutated, Rates::MUTATION_ONLY));
                children
            }
        }
    }

    /// Step 4, or lines 20–23: leaves the next generation, sorted.
    fn keep_best(&mut self, members: &mut Vec<Member<B::Genome>>) {
        sort(members);
        if self.variant == Variant::Improved {
            members.retain(|member| member.crowding > 0.0 || !self.trial.random.random_bool(TWIN_REMOVAL));
            let missing = self.size.saturating_sub(members.len());
            let refill = self.children(members, missing, Rates::BOTH);
            members.extend(refill);
            sort(members);
        }
        members.truncate(self.size);
    }

    /// At least `count` children of a sorted population, made in pairs. Fewer if time runs out.
    fn children(&mut self, parents: &[Member<B::Genome>], count: usize, rates: Rates) -> Vec<Member<B::Genome>> {
        let mut children = Vec::new();
        while children.len() < count && !self.trial.stop.is_due() {
            let pair = [self.select(parents), self.select(parents)];
            let [mut a, mut b] = pair.map(|parent| parent.genome.clone());
            let is_crossed = self.trial.random.random_bool(rates.crossover);
            if is_crossed {
                self.breed.cross(&mut a, &mut b, &mut self.trial.random);
            }
            for (mut genome, parent) in [a, b].into_iter().zip(pair) {
                let is_mutated = self.trial.random.random_bool(rates.mutation);
                if is_mutated {
                    self.breed.mutate(&mut genome, &mut self.trial.random);
                }
                children.push(if is_crossed || is_mutated { self.archive.assess(genome) } else { parent.clone() });
            }
        }
        children
    }

    /// Hashemi-Amiri et al., 4.2.2: this is all that tells NRGA from NSGA-II.
    fn select<'p>(&mut self, parents: &'p [Member<B::Genome>]) -> &'p Member<B::Genome> {
        let random = &mut self.trial.random;
        let position = if self.variant == Variant::Ranked {
            ranked_roulette(parents, random)
        } else {
            tournament(parents.len(), ENTRANTS, random)
        };
        &parents[position]
    }
}

#[cfg(test)]
mod tests {
    use super::super::control::untimed;
    use super::super::toy::{Toy, valid};
    use super::*;

    fn settings(crossover: f64, mutation: f64) -> Trial {
        untimed(&[("population", 200.0), ("crossover", crossover), ("mutation", mutation)], 1)
    }

    #[test]
    fn the_rates_of_figure_5_are_numbers_of_children() {
        let toy = Toy::default();
        let mut trial = settings(0.8, 0.05);
        let mut evolution = Evolution::new(&toy, &mut trial, Variant::Shares);
        let parents = evolution.founders();
        let children = evolution.offspring(&parents, 0.0);
        assert_eq!(children.len(), 160 + 10);
        assert_eq!(children.iter().filter(|child| child.genome == Toy::MUTANT).count(), 10);
    }

    #[test]
    fn only_the_improved_variant_lowers_its_rates() {
        let mutants = |variant: Variant, progress: f64| {
            let toy = Toy::default();
            let mut trial = settings(0.0, 1.0);
            let mut evolution = Evolution::new(&toy, &mut trial, variant);
            let parents = evolution.founders();
            evolution.offspring(&parents, progress).iter().filter(|child| child.genome == Toy::MUTANT).count()
        };
        assert_eq!(mutants(Variant::Standard, 1.0), 200);
        assert_eq!(mutants(Variant::Improved, 0.0), 200);
        // 200 · 2 / (1 + e) is 108.
        assert!((88..128).contains(&mutants(Variant::Improved, 1.0)));
    }

    #[test]
    fn only_the_improved_variant_replaces_twins() {
        let twins_left = |variant: Variant| {
            let toy = Toy::default();
            let mut trial = settings(0.5, 0.1);
            let mut members = vec![Member::new(vec![0.5, 0.5], valid([0.5, 0.5])); 400];
            Evolution::new(&toy, &mut trial, variant).keep_best(&mut members);
            assert_eq!(members.len(), 200);
            members.iter().filter(|member| member.genome != Toy::MUTANT).count()
        };
        assert_eq!(twins_left(Variant::Standard), 200);
        // A fifth of 400.
        assert!((55..105).contains(&twins_left(Variant::Improved)));
    }
}
