//! NSGA-II and its relatives.

use rand::RngExt;

use super::population::{Archive, Member, ranked_roulette, sort, tournament};
use super::{Breed, Trial};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// Deb et al. (2002): a full generation of children, each crossed and mutated by chance.
    Standard,
    /// Wan et al., 4.3: falling rates, and twins replaced by new children.
    Improved,
    /// Hashemi-Amiri et al., Fig. 5: the rates give the numbers of crossed and of mutated children.
    Shares,
    /// The same with ranked roulette wheels, which makes it NRGA.
    Ranked,
}

/// The chance that the improved variant removes a member with a crowding distance of 0.
const TWIN_REMOVAL: f64 = 0.8;

struct Evolution<'a, B: Breed> {
    breed: &'a B,
    trial: &'a mut Trial,
    variant: Variant,
    archive: Archive<B>,
}

impl<B: Breed> Evolution<'_, B> {
    /// `count` children of a sorted population.
    fn children(
        &mut self,
        parents: &[Member<B::Genome>],
        count: usize,
        crossover: f64,
        mutation: f64,
    ) -> Vec<Member<B::Genome>> {
        let (mut children, random) = (Vec::new(), &mut self.trial.random);
        while children.len() < count && !self.trial.stop.is_due() {
            let pick = |()| {
                if self.variant == Variant::Ranked {
                    ranked_roulette(parents, random)
                } else {
                    tournament(parents.len(), 2, random)
                }
            };
            let pair = [(); 2].map(pick).map(|parent| &parents[parent]);
            let ([mut a, mut b], crossed) = (pair.map(|parent| parent.genome.clone()), random.random_bool(crossover));
            if crossed {
                self.breed.cross(&mut a, &mut b, random);
            }
            for (mut genome, parent) in [a, b].into_iter().zip(pair) {
                let mutated = random.random_bool(mutation);
                if mutated {
                    self.breed.mutate(&mut genome, random);
                }
                children.push(if crossed || mutated {
                    self.archive.assess(self.breed, genome)
                } else {
                    parent.clone()
                });
            }
        }
        children
    }
}

pub fn nsga2<B: Breed>(breed: &B, trial: &mut Trial, variant: Variant) -> Vec<B::Decoded> {
    let (size, generations, mut archive) = (trial.population(), trial.count("generations"), Archive::new());
    let (crossover, mutation) = (trial.number("crossover"), trial.number("mutation"));
    let mut members: Vec<_> = (0..size)
        .take_while(|&born| born < 2 || !trial.stop.is_due())
        .map(|_| archive.assess(breed, breed.random(&mut trial.random)))
        .collect();
    let mut evolution = Evolution { breed, trial, variant, archive };
    if evolution.trial.stop.is_due() {
        return evolution.archive.into_front();
    }
    sort(&mut members);
    for generation in 0..generations {
        // The logistic function, from 1 in the first generation down to about a half in the last.
        let fading = if variant == Variant::Improved {
            2.0 / (1.0 + (generation as f64 / generations as f64).exp())
        } else {
            1.0
        };
        let share = |rate: f64| (rate * size as f64).round() as usize;
        let children = match variant {
            Variant::Standard | Variant::Improved => {
                evolution.children(&members, size, fading * crossover, fading * mutation)
            }
            _ => [
                evolution.children(&members, share(crossover), 1.0, 0.0),
                evolution.children(&members, share(mutation), 0.0, 1.0),
            ]
            .concat(),
        };
        if evolution.trial.stop.is_due() {
            break;
        }
        members.extend(children);
        sort(&mut members);
        if variant == Variant::Improved {
            members.retain(|member| member.crowding > 0.0 || !evolution.trial.random.random_bool(TWIN_REMOVAL));
            let refill = evolution.children(&members, size.saturating_sub(members.len()), 1.0, 1.0);
            members.extend(refill);
            sort(&mut members);
        }
        members.truncate(size);
    }
    evolution.archive.into_front()
}
