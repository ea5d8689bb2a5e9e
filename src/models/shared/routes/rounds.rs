//! How long each round of an annealing is, so that good plans come early whatever the time limit.

/// The steps of the round after one of `steps`, with the time for `steps_left`. Rounds grow by `growth`.
///
/// One long round gains more than two shorter ones, so the last takes all the time that there is.
pub fn next_steps(steps: usize, growth: usize, most_steps: usize, steps_left: f64) -> usize {
    let next = steps * growth;
    let after_next = (next * growth).min(2 * most_steps);
    let is_last = next < most_steps && steps_left < after_next as f64;
    if is_last { next.max(steps_left as usize) } else { next.min(most_steps) }
}
