//! A MILP file's objectives: their senses, their priorities, and the values that they can take.

use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Error, Result};
use wasteopt_solver::program::Linear;
use wasteopt_solver::program::file::FileObjective;
use wasteopt_solver::program::tolerance::LARGEST_WHOLE;

use super::data::Mop;

/// The objective as it is minimised.
pub fn mirrored(objective: &FileObjective) -> Linear {
    Linear::combine([(if objective.maximised { -1.0 } else { 1.0 }, &objective.linear)], 0.0)
}

impl Mop {
    /// The same with these objectives maximised, and a warning for each that already was.
    pub fn maximising(&self, names: &[&str]) -> Result<(Self, Vec<String>)> {
        let mut changed = self.clone();
        let mut warnings = Vec::new();
        for &name in names {
            let known = || self.objectives.iter().map(|objective| objective.name.as_str());
            let position = known().position(|known| known == name);
            let position = position.ok_or_else(|| Error::input(unknown("objective", name, known())))?;
            changed.objectives[position].maximised = true;
            if self.objectives[position].maximised {
                warnings.push(format!(
                    "the file already maximises {}, so --maximize changes nothing; \
                     for mixed senses, let the file minimise",
                    quoted(name)
                ));
            }
        }
        Ok((changed, warnings))
    }

    /// What the file's priorities ask for: an objective for each priority, in order, and the model that has them.
    ///
    /// Objectives that share a priority get a further one, their weighted sum. `None` without priorities.
    pub fn by_priority(&self) -> Option<(Self, Vec<String>)> {
        let ranked: Vec<_> =
            self.objectives.iter().filter_map(|objective| Some((objective, objective.rank?))).collect();
        let mut model = self.clone();
        let mut order = Vec::new();
        for level in ranked.chunk_by(|a, b| a.1.priority == b.1.priority) {
            if let [(only, _)] = level {
                order.push(only.name.clone());
                continue;
            }
            let maximised = self.contents.maximise;
            let parts = level.iter().map(|(objective, rank)| {
                (if objective.maximised == maximised { rank.weight } else { -rank.weight }, &objective.linear)
            });
            let mut name =
                if level.len() == ranked.len() { "blend".into() } else { format!("blend_{}", level[0].1.priority) };
            while model.objectives.iter().any(|objective| objective.name == name) {
                name.push('_');
            }
            order.push(name.clone());
            model.objectives.push(FileObjective { name, linear: Linear::combine(parts, 0.0), maximised, rank: None });
        }
        (!order.is_empty()).then_some((model, order))
    }

    /// The greatest common divisor of an objective's coefficients and constant, if it takes whole values only.
    pub(super) fn step(&self, objective: &Linear) -> Option<f64> {
        fn divisor(a: u64, b: u64) -> u64 {
            if b == 0 { a } else { divisor(b, a % b) }
        }
        let whole = |value: f64| (value.fract() == 0.0 && value.abs() < LARGEST_WHOLE).then_some(value.abs() as u64);
        let mut step = whole(objective.constant)?;
        for &(column, factor) in &objective.terms {
            let (lower, upper) = self.contents.range(column as usize);
            if lower != upper && !self.contents.program.integer[column as usize] {
                return None;
            }
            step = divisor(step, whole(if lower == upper { factor * lower } else { factor })?);
        }
        Some(step.max(1) as f64)
    }
}
