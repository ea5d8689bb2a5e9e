//! Sorting, selection and the archive.

use rand::RngExt;
use wasteopt_base::pareto::{covers, extent};

use super::{Breed, Fitness};
use crate::run::Random;

/// Beyond this size the archive sheds its most crowded members.
const ARCHIVED: usize = 1000;

#[derive(Clone)]
pub struct Member<G> {
    pub genome: G,
    pub fitness: Fitness,
    /// 0 for the first front.
    pub rank: usize,
    pub crowding: f64,
}

/// Every valid, non-dominated genome that a run has met, decoded so that no time goes into that at the end.
pub struct Archive<B: Breed>(Vec<Member<B::Decoded>>);

impl<B: Breed> Archive<B> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Assesses a genome, and remembers it if it deserves that.
    pub fn assess(&mut self, breed: &B, mut genome: B::Genome) -> Member<B::Genome> {
        let (fitness, decoded) = breed.decode(&mut genome);
        if fitness.violation == 0.0
            && !self.0.iter().any(|known| covers(&known.fitness.objectives, &fitness.objectives))
        {
            self.0.retain(|known| !fitness.beats(&known.fitness));
            self.0.push(Member { genome: decoded, fitness: fitness.clone(), rank: 0, crowding: 0.0 });
            if self.0.len() > ARCHIVED + ARCHIVED / 4 {
                sort(&mut self.0);
                self.0.truncate(ARCHIVED);
            }
        }
        Member { genome, fitness, rank: 0, crowding: 0.0 }
    }

    /// The ends of the front first, and its most crowded members last.
    pub fn into_front(mut self) -> Vec<B::Decoded> {
        sort(&mut self.0);
        self.0.into_iter().map(|member| member.genome).collect()
    }
}

/// Non-dominated sorting with crowding distances (Deb et al. 2002), the best first.
pub fn sort<G>(members: &mut [Member<G>]) {
    // In this order a member can only be beaten by an earlier one, so each joins the first front that does not beat it.
    members.sort_by(|a, b| {
        a.fitness
            .violation
            .total_cmp(&b.fitness.violation)
            .then(wasteopt_base::pareto::lexicographic(&a.fitness.objectives, &b.fitness.objectives))
    });
    let mut fronts: Vec<Vec<usize>> = Vec::new();
    for position in 0..members.len() {
        let rank = fronts.partition_point(|front| {
            front.iter().rev().any(|&other| members[other].fitness.beats(&members[position].fitness))
        });
        fronts.resize_with(fronts.len().max(rank + 1), Vec::new);
        fronts[rank].push(position);
        (members[position].rank, members[position].crowding) = (rank, 0.0);
    }
    for mut front in fronts {
        // A twin adds nothing to the spread, and keeps a distance of 0.
        front.dedup_by(|a, b| members[*a].fitness.objectives == members[*b].fitness.objectives);
        let spans = extent(
            members[front[0]].fitness.objectives.len(),
            front.iter().map(|&position| &members[position].fitness.objectives[..]),
        );
        for (k, (least, most)) in spans.into_iter().enumerate() {
            front.sort_by(|&a, &b| members[a].fitness.objectives[k].total_cmp(&members[b].fitness.objectives[k]));
            for three in front.windows(3).filter(|_| most > least) {
                members[three[1]].crowding += (members[three[2]].fitness.objectives[k]
                    - members[three[0]].fitness.objectives[k])
                    / (most - least);
            }
            [front[0], front[front.len() - 1]].into_iter().for_each(|end| members[end].crowding = f64::INFINITY);
        }
    }
    members.sort_by(|a, b| a.rank.cmp(&b.rank).then(b.crowding.total_cmp(&a.crowding)));
}

/// The best of `entrants` random positions in a population that is sorted best first.
pub fn tournament(size: usize, entrants: usize, random: &mut Random) -> usize {
    (0..entrants).map(|_| random.random_range(0..size)).min().unwrap_or(0)
}

/// A position, with a chance in proportion to its weight.
pub fn roulette(weights: impl Iterator<Item = f64> + Clone, random: &mut Random) -> usize {
    let mut left = random.random::<f64>() * weights.clone().sum::<f64>();
    let lands = |weight: f64| {
        left -= weight;
        left <= 0.0
    };
    weights.map(lands).position(|landed| landed).unwrap_or(0)
}

/// NRGA's two wheels (Al Jadaan et al. 2008): a front by its rank, then a member by its rank within the front.
pub fn ranked_roulette<G>(members: &[Member<G>], random: &mut Random) -> usize {
    let by_rank = |count: usize, random: &mut Random| roulette((1..=count).rev().map(|rank| rank as f64), random);
    let front = by_rank(members[members.len() - 1].rank + 1, random);
    let first = members.partition_point(|member| member.rank < front);
    (first + by_rank(members.partition_point(|member| member.rank <= front) - first, random)).min(members.len() - 1)
}
