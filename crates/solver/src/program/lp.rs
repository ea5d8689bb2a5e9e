//! A relaxation that is solved again and again, with its objective scaled to its own optimum.

use wasteopt_base::{Result, Stop};

use super::highs::{Highs, Report};
use super::outcome::Ending;
use super::scaling::{Scaling, power_of_two};
use super::sizes::without_far_bounds;
use super::sparse::{Linear, Program, Rows};
use super::tolerance::LARGEST_COST;

/// The objective is scaled anew once its factor is off by this much.
const MISMATCH: f64 = 256.0;
/// Each new scale reveals costs about 10¹⁰ times smaller, so a few cover all that the input admits.
const MOST_SCALES: usize = 4;

pub struct Lp {
    pub(super) highs: Highs,
    pub(super) program: Program,
    pub(super) objective: Linear,
    /// Whether the solver has not been told of the far bounds, as no solution has passed one.
    lacks_far_bounds: bool,
    /// Of the last solve.
    pub(super) ending: Ending,
}

impl Lp {
    /// Integer columns are relaxed. `answer` is about the optimum, if that is known.
    pub fn new(program: Program, objective: &Linear, answer: Option<f64>) -> Result<Self> {
        let scaling = Scaling::new(&program, objective, answer);
        let factor = scaling.lp_factor(&program, objective, answer);
        let opened = without_far_bounds(&program, &scaling.sizes);
        let highs = Highs::scaled_by(opened.as_ref().unwrap_or(&program), objective, scaling, factor, false)?;
        let lacks_far_bounds = opened.is_some();
        Ok(Self { highs, program, objective: objective.clone(), lacks_far_bounds, ending: Ending::Stopped })
    }

    /// Each column's lower bound, and each one's upper.
    pub fn bounds(&self) -> (Vec<f64>, Vec<f64>) {
        (self.program.lower.clone(), self.program.upper.clone())
    }

    pub fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        (self.program.lower[column], self.program.upper[column]) = (lower, upper);
        self.highs.set_bounds(column, lower, upper);
    }

    pub fn add_rows(&mut self, rows: &Rows) -> Result<()> {
        self.program.rows.append(rows);
        self.highs.add_rows(rows)
    }

    /// The factor that suits a report better than the present one, if there is one.
    ///
    /// The solver sees no cost above [`LARGEST_COST`], which misleads it only if it then uses such a column.
    fn better_factor(&self, report: &Report) -> Option<f64> {
        let scaling = self.highs.scaling();
        let factor = self.highs.objective_factor();
        let Some(values) = &report.values else {
            let uncut = scaling.objective_factor(&self.objective, None);
            let has_failed = report.ending != Ending::Infeasible;
            return (has_failed && uncut < factor).then_some(uncut);
        };
        let mut spent = self.objective.constant.abs();
        let mut dearest = 0.0_f64;
        for &(column, cost) in self.objective.terms.iter().filter(|term| values[term.0 as usize] != 0.0) {
            spent += (cost * values[column as usize]).abs();
            dearest = dearest.max(cost.abs() * scaling.units[column as usize]);
        }
        let mut suited = scaling.lp_factor(&self.program, &self.objective, Some(spent));
        if dearest > 0.0 {
            suited = suited.min(power_of_two(0.5 * LARGEST_COST / dearest));
        }
        let is_off = dearest * factor > LARGEST_COST || suited > MISMATCH * factor || factor > MISMATCH * suited;
        is_off.then_some(suited)
    }

    fn needs_far_bounds(&self, report: &Report) -> bool {
        let sizes = &self.highs.scaling().sizes;
        // No bound that the solver knows is passed by a column's whole size.
        let is_outside = |(column, &value): (usize, &f64)| {
            (value - self.program.upper[column]).max(self.program.lower[column] - value) > sizes[column]
        };
        report.ending == Ending::Unbounded || report.values.iter().flatten().enumerate().any(is_outside)
    }

    pub fn solve(&mut self, stop: &Stop) -> Report {
        let mut report = self.highs.solve(stop);
        if self.lacks_far_bounds && self.needs_far_bounds(&report) {
            self.lacks_far_bounds = false;
            for column in 0..self.program.columns() {
                self.highs.set_bounds(column, self.program.lower[column], self.program.upper[column]);
            }
            report = self.highs.solve(stop);
        }
        for _ in 0..MOST_SCALES {
            let Some(factor) = self.better_factor(&report) else { break };
            if stop.is_due() {
                break;
            }
            self.highs.set_objective(&self.objective, factor);
            report = self.highs.solve(stop);
        }
        self.ending = report.ending;
        Report { value: report.values.as_ref().map_or(report.value, |values| self.objective.value(values)), ..report }
    }

    /// After a solve.
    pub fn reduced_costs(&self) -> Vec<f64> {
        self.highs.reduced_costs()
    }
}
