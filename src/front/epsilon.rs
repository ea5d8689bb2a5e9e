//! The augmented ε-constraint method, AUGMECON2 (Mavrotas and Florios 2013).
//!
//! The payoff table sets the grid's spacing but not its end: with three objectives the table is no bound,
//! so each axis starts with no limit, and the grid goes on as far as plans are found.

use wasteopt_base::Stop;

use super::tracer::Tracer;

/// The weight of the other objectives, each over its range, beside the first over its own.
const AUGMENTATION: f64 = 1e-4;
/// With more solves than this, proving each point non-dominated would double the run.
const FEW_SOLVES: f64 = 200.0;

struct Grid<'a> {
    tracer: &'a Tracer<'a>,
    /// The ideal and the range of each axis.
    payoff: Vec<(f64, f64)>,
    points: usize,
}

impl Grid<'_> {
    fn solves(&self) -> f64 {
        (self.points as f64).powi(self.payoff.len() as i32 - 1)
    }

    /// The greatest grid value below `value`, which skips those that would find the same plans (the bypass).
    fn below(&self, axis: usize, value: f64) -> Option<f64> {
        let ((ideal, range), book) = (self.payoff[axis], &self.tracer.state().book);
        let spacing = range / (self.points - 1) as f64;
        let index = ((value - book.steps[axis].map_or(book.noise(axis, value), |step| step / 2.0) - ideal) / spacing)
            .ceil()
            - 1.0;
        let limit = ideal + index * spacing;
        (index >= 0.0)
            .then(|| book.steps[axis].map_or(limit, |step| ideal + ((limit - ideal) / step + 1e-9).floor() * step))
    }

    /// Lowers the limit on `axis` from where it is to above `until`. Returns the greatest value found on each axis.
    fn sweep(&self, axis: usize, mut limits: Vec<f64>, until: f64, stop: &Stop) -> Option<Vec<f64>> {
        if axis == 0 {
            let weights = self
                .payoff
                .iter()
                .enumerate()
                .map(|(axis, (_, range))| if axis == 0 { 1.0 } else { AUGMENTATION } / range);
            let constant = -weights.clone().zip(&self.payoff).map(|(weight, (ideal, _))| weight * ideal).sum::<f64>();
            let found = self.tracer.scalarise(
                self.tracer.weigh(weights, constant),
                &limits,
                &stop.share((4.0 / self.solves()).clamp(0.1, 0.5)),
            )?;
            if self.solves() <= FEW_SOLVES {
                self.tracer.polish(found.clone(), &stop.share(1.0 / self.solves()));
            }
            return Some(found);
        }
        let mut greatest: Option<Vec<f64>> = None;
        // A limit that finds nothing ends the sweep, as every lower one would too (the early exit).
        while let Some(found) = (limits[axis] > until && !stop.is_due())
            .then(|| self.sweep(axis - 1, limits.clone(), f64::NEG_INFINITY, stop))
            .flatten()
        {
            limits[axis] = self.below(axis, found[axis].min(limits[axis])).unwrap_or(f64::NEG_INFINITY);
            greatest = Some(
                greatest.map_or(found.clone(), |greatest| greatest.iter().zip(found).map(|(a, b)| a.max(b)).collect()),
            );
        }
        greatest
    }
}

pub fn trace(tracer: &Tracer, points: usize) {
    let Some(payoff) = tracer.payoff().filter(|payoff| payoff.len() > 1) else { return };
    let (grid, parts) = (Grid { tracer, payoff, points }, tracer.job.threads);
    let last = grid.payoff.len() - 1;
    let cut = |part: usize| match part {
        0 => f64::INFINITY,
        _ if part == parts => f64::NEG_INFINITY,
        _ => grid
            .below(last, grid.payoff[last].0 + grid.payoff[last].1 * (1.0 - part as f64 / parts as f64))
            .unwrap_or(f64::NEG_INFINITY),
    };
    tracer.in_parallel(parts, 1.0, |part, stop| {
        let mut limits = tracer.unlimited();
        limits[last] = cut(part);
        grid.sweep(last, limits, cut(part + 1), stop);
    });
}
