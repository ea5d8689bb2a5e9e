//! Scoring fronts against a reference.

use wasteopt_base::{Error, Remarks, Result};

use super::options::ScoreOptions;
use super::points::Points;
use super::reference::Reference;
use super::sample::{Samples, read};
use super::scores::{Score, Scores, deviations};

/// Measures fronts against a reference, whose objectives are the ones used.
///
/// ```
/// use wasteopt::{FrontOptions, Instance, Points, ScoreOptions};
///
/// let mut options = FrontOptions::default();
/// options.solve.objectives = vec!["time".into(), "vehicles".into()];
/// let front = Instance::load("instances/routing")?.front(&options)?;
///
/// // The first of these is poor, and the second is too good to be true.
/// let mine = Points::rows(&["time", "vehicles"], [[9000.0, 3.0], [1.0, 4.0]]);
/// let scores = wasteopt::score(&[mine], &Points::from(&front), &ScoreOptions::default())?;
///
/// assert_eq!(scores.fronts[0].get("dominated"), Some(1.0));
/// assert_eq!(scores.fronts[0].get("impossible"), Some(1.0));
/// # Ok::<(), wasteopt::Error>(())
/// ```
pub fn score(fronts: &[Points], reference: &Points, options: &ScoreOptions) -> Result<Scores> {
    if fronts.is_empty() {
        return Err(Error::input("there is no front to score"));
    }
    let mut remarks = Remarks::default();
    let Samples { objectives, fronts, reference } = read(fronts, reference, options, &mut remarks)?;
    let reference = Reference::new(reference, &objectives, options)?;
    let mut fronts: Vec<Score> = fronts.into_iter().map(|front| reference.score(front)).collect();
    if fronts.len() > 1 {
        add_deviations(&mut fronts);
    }
    let corner = objectives.signs.iter().zip(&reference.corner).map(|(sign, value)| sign * value);
    Ok(Scores { fronts, point: objectives.chosen.iter().cloned().zip(corner).collect(), warnings: remarks.warnings })
}

fn add_deviations(fronts: &mut [Score]) {
    let indicators: Vec<String> = fronts[0].indicators.keys().cloned().collect();
    for indicator in indicators {
        for (deviation, front) in deviations(fronts, &indicator).into_iter().zip(&mut *fronts) {
            front.rdi.insert(indicator.clone(), deviation);
        }
    }
}
