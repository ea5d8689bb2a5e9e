//! Ways to choose a parent. Each returns a position in the population.

use rand::RngExt;

use super::population::Member;
use crate::run::Random;

/// The best of `entrants` random members, in a population that is sorted best first.
pub fn tournament(size: usize, entrants: usize, random: &mut Random) -> usize {
    (0..entrants).map(|_| random.random_range(0..size)).min().unwrap_or(0)
}

/// A position, with a chance in proportion to its weight.
pub fn roulette(weights: impl Iterator<Item = f64> + Clone, random: &mut Random) -> usize {
    let mut left = random.random::<f64>() * weights.clone().sum::<f64>();
    for (position, weight) in weights.enumerate() {
        left -= weight;
        if left <= 0.0 {
            return position;
        }
    }
    0
}

/// NRGA's two wheels (Al Jadaan et al. 2008), in a sorted population: a front by its rank, then a member by its rank there.
pub fn ranked_roulette<G>(members: &[Member<G>], random: &mut Random) -> usize {
    let fronts = members[members.len() - 1].rank + 1;
    let front = by_rank(fronts, random);
    let start = members.partition_point(|member| member.rank < front);
    let end = members.partition_point(|member| member.rank <= front);
    start + by_rank(end - start, random)
}

/// One of `count` positions: the first has the weight `count`, and the last has 1.
fn by_rank(count: usize, random: &mut Random) -> usize {
    roulette((1..=count).rev().map(|weight| weight as f64), random)
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::super::toy::valid;
    use super::*;

    #[track_caller]
    fn assert_chances(expected: [f64; 3], mut choose: impl FnMut(&mut Random) -> usize) {
        const DRAWS: u32 = 20_000;
        let mut random = Random::seed_from_u64(1);
        let mut shares = [0.0; 3];
        for _ in 0..DRAWS {
            shares[choose(&mut random)] += 1.0 / f64::from(DRAWS);
        }
        assert!(shares.iter().zip(expected).all(|(share, chance)| (share - chance).abs() < 0.015), "{shares:?}");
    }

    #[test]
    fn each_selection_has_its_textbook_chances() {
        assert_chances([5.0 / 9.0, 3.0 / 9.0, 1.0 / 9.0], |random| tournament(3, 2, random));
        assert_chances([65.0 / 81.0, 15.0 / 81.0, 1.0 / 81.0], |random| tournament(3, 4, random));
        assert_chances([0.25, 0.0, 0.75], |random| roulette([1.0, 0.0, 3.0].into_iter(), random));
        let members = [0, 0, 1].map(|rank| Member { rank, ..Member::new((), valid([0.0, 0.0])) });
        assert_chances([4.0 / 9.0, 2.0 / 9.0, 3.0 / 9.0], |random| ranked_roulette(&members, random));
    }
}
