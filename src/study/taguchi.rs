//! Taguchi's orthogonal arrays and signal-to-noise ratio (Hashemi-Amiri et al. 2023, 5).

use wasteopt_solver::program::tolerance::TINY;

/// The values that are tried for each factor.
pub const LEVELS: usize = 3;
/// The array of 9 rows has this many columns. That of 27 has 13.
const FACTORS_OF_L9: usize = 4;

/// For each experiment, the level of each factor. Rows are the vectors over GF(3), and columns its directions.
pub fn orthogonal_array(factors: usize) -> Vec<Vec<usize>> {
    let dimension = if factors <= FACTORS_OF_L9 { 2 } else { 3 };
    let digits = |index: usize| (0..dimension).map(|digit| index / LEVELS.pow(digit) % LEVELS).collect();
    let vectors: Vec<Vec<usize>> = (0..LEVELS.pow(dimension)).map(digits).collect();
    // Of the vectors in one direction, just one has 1 as its first digit that is not 0.
    let is_direction = |vector: &&Vec<usize>| vector.iter().find(|&&digit| digit != 0) == Some(&1);
    let directions: Vec<&Vec<usize>> = vectors.iter().filter(is_direction).take(factors).collect();
    let level =
        |row: &[usize], direction: &[usize]| row.iter().zip(direction).map(|(a, b)| a * b).sum::<usize>() % LEVELS;
    vectors.iter().map(|row| directions.iter().map(|direction| level(row, direction)).collect()).collect()
}

/// Eq. 56, in decibels, for a response in which less is better.
pub fn signal_to_noise(responses: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = responses.len() as f64;
    let mean_square = responses.map(|response| response * response).sum::<f64>() / count;
    -10.0 * mean_square.max(TINY).log10()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_two_columns_hold_each_pair_of_levels_equally_often() {
        for (factors, rows) in [(3, 9), (4, 9), (7, 27), (13, 27)] {
            let array = orthogonal_array(factors);
            assert_eq!((array.len(), array[0].len()), (rows, factors));
            for (a, b, pair) in
                (0..factors).flat_map(|a| (0..a).flat_map(move |b| (0..9).map(move |pair| (a, b, pair))))
            {
                assert_eq!(array.iter().filter(|row| 3 * row[a] + row[b] == pair).count(), rows / 9);
            }
        }
    }

    #[test]
    fn the_ratio_follows_the_mean_square() {
        assert!((signal_to_noise([2.0, 14.0].into_iter()) + 20.0).abs() < 1e-12);
    }
}
