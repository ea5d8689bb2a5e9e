//! The one door through which a solver's answer becomes a bound.
//!
//! HiGHS works to absolute tolerances, and is wrong in good faith where the deciding figures lie below them. So:
//!
//! - For an LP its word counts for nothing. The bound is recomputed from its duals or its ray (certificate.rs).
//! - For a MIP it is only asked about a relaxation in which it can resolve every figure (blunt.rs), and without
//!   presolve if some come near its tolerances. What those can still do to the objective is taken off its bound.

use wasteopt_base::{Result, Stop};

use super::binary;
use super::blunt::blunt;
use super::certificate::Lagrangian;
use super::highs::{Follower, Highs};
use super::lp::Lp;
use super::outcome::{Ending, Observer, Outcome};
use super::scaling::Scaling;
pub use super::settings::Settings;
use super::settings::configure;
use super::shrink::{Reduced, shrink};
use super::sizes::without_far_bounds;
use super::sparse::{Linear, Program};
use super::tolerance::{LAST_DIGITS, NEGLIGIBLE, NEGLIGIBLE_AMOUNT, ROUNDING, SOLVER_PRECISE};

/// The search without cuts is about this many times quicker per node...
const BINARY_SPEED: usize = 100;
/// ...and gets a few seconds, after which HiGHS takes over.
const BINARY_NODES: usize = 3_000_000;

/// A bound less what may be wrong with it.
pub fn discounted(bound: f64, doubt: f64) -> f64 {
    if bound.is_nan() || !doubt.is_finite() || bound == f64::NEG_INFINITY {
        f64::NEG_INFINITY
    } else if doubt <= NEGLIGIBLE_AMOUNT.max(NEGLIGIBLE * bound.abs()) {
        bound
    } else {
        bound - doubt
    }
}

/// The bound that prices on its rows give a program, whatever they are. `highs` is the LP that they come from.
pub fn of_prices(program: &Program, objective: &Linear, prices: &[f64], highs: &Highs) -> f64 {
    let lagrangian = Lagrangian::at(program, objective, prices, &highs.scaling().sizes);
    discounted(lagrangian.value, lagrangian.error())
}

/// An integer column that a solution moves off a bound only at a cost.
#[derive(Clone, Copy, Debug)]
pub struct Held {
    pub column: usize,
    pub value: f64,
    /// No solution in which it has another value is below this.
    pub otherwise: f64,
}

impl Lp {
    /// After a solve: what its prices say of the same rows within these bounds.
    ///
    /// A whole step away from its cheapest bound adds a column's reduced cost to the Lagrangian.
    pub fn held_columns(&self, lower: Vec<f64>, upper: Vec<f64>) -> Vec<Held> {
        if self.ending != Ending::Solved {
            return Vec::new();
        }
        let program = &Program { lower, upper, ..self.program.clone() };
        let lagrangian = Lagrangian::at(program, &self.objective, &self.highs.duals(), &self.highs.scaling().sizes);
        let held = |(column, &cost): (usize, &f64)| {
            let value = if cost > 0.0 { program.lower[column] } else { program.upper[column] };
            let otherwise = discounted(lagrangian.value + cost.abs(), lagrangian.error());
            (program.integer[column] && cost != 0.0 && value.fract() == 0.0).then_some(Held {
                column,
                value,
                otherwise,
            })
        };
        lagrangian.sure_costs.iter().enumerate().filter_map(held).collect()
    }

    /// After a solve: no solution is below this. Infinite if there is proved to be none.
    pub fn bound(&self) -> f64 {
        match self.ending {
            Ending::Solved => of_prices(&self.program, &self.objective, &self.highs.duals(), &self.highs),
            Ending::Infeasible if self.is_refuted() => f64::INFINITY,
            Ending::Infeasible | Ending::Unbounded | Ending::Stopped => f64::NEG_INFINITY,
        }
    }

    fn is_refuted(&self) -> bool {
        let Some(ray) = self.highs.ray() else { return false };
        Lagrangian::at(&self.program, &Linear::default(), &ray, &self.highs.scaling().sizes).is_refutation()
    }
}

/// Minimises a program.
pub fn solve(
    program: &Program,
    objective: &Linear,
    settings: Settings,
    stop: &Stop,
    observer: &mut dyn Observer,
) -> Result<Outcome> {
    let Some(reduced) = shrink(program, objective, settings.ceiling) else {
        return Ok(Outcome { ending: Ending::Infeasible, bound: settings.ceiling, values: None });
    };
    if !reduced.program.integer.contains(&true) {
        return relax(&reduced, settings, stop);
    }
    let own = if settings.uses_own_tree { solve_as_binary(&reduced, settings, stop, observer) } else { None };
    let outcome = match own {
        Some(outcome) => outcome,
        None => solve_with_highs(&reduced, settings, stop, observer)?,
    };
    Ok(restored(outcome, &reduced, settings))
}

/// `None` if the program is not one for [`binary`], or too hard for it.
fn solve_as_binary(reduced: &Reduced, settings: Settings, stop: &Stop, observer: &mut dyn Observer) -> Option<Outcome> {
    let cutoff = observer.cutoff();
    let mut found = |values: &[f64]| {
        observer.found(&reduced.expand(values));
        observer.cutoff()
    };
    let nodes = settings.nodes.saturating_mul(BINARY_SPEED).min(BINARY_NODES);
    binary::solve(&reduced.program, &reduced.objective, cutoff, nodes, stop, &mut found)
}

/// Whether the MIP solver would meet figures that come near its tolerances.
pub fn is_delicate(reduced: &Reduced, settings: Settings) -> bool {
    let program = &reduced.program;
    program.integer.contains(&true) && Scaling::new(program, &reduced.objective, settings.answer).has_wide_row(program)
}

/// Minimises a shrunk program with its integer columns relaxed. The bound owes nothing to the solver's tolerances.
pub fn relax(reduced: &Reduced, settings: Settings, stop: &Stop) -> Result<Outcome> {
    if reduced.kept.is_empty() {
        let only = Outcome { ending: Ending::Solved, bound: reduced.objective.constant, values: Some(Vec::new()) };
        return Ok(restored(only, reduced, settings));
    }
    let mut lp = Lp::new(reduced.program.clone(), &reduced.objective, settings.answer)?;
    lp.highs.set_number(c"primal_feasibility_tolerance", SOLVER_PRECISE);
    if !settings.presolve {
        lp.highs.set_text(c"presolve", c"off");
    }
    let mut report = lp.solve(stop);
    // Presolve leaves no ray, and is where most failures come from.
    if report.ending != Ending::Solved && settings.presolve && settings.confirms {
        lp.highs.set_text(c"presolve", c"off");
        let again = lp.solve(stop);
        if again.ending != Ending::Stopped {
            report = again;
        }
    }
    let bound = lp.bound();
    let is_unconfirmed = report.ending == Ending::Infeasible && settings.confirms && bound < f64::INFINITY;
    let ending = if is_unconfirmed { Ending::Stopped } else { report.ending };
    Ok(restored(Outcome { ending, bound, values: report.values }, reduced, settings))
}

/// An outcome of the shrunk program as one of the original.
fn restored(outcome: Outcome, reduced: &Reduced, settings: Settings) -> Outcome {
    let floor = discounted(reduced.floor, ROUNDING * reduced.floor_size);
    let is_bounded = floor > f64::NEG_INFINITY;
    Outcome {
        ending: if outcome.ending == Ending::Unbounded && is_bounded { Ending::Stopped } else { outcome.ending },
        bound: outcome.bound.max(floor).min(settings.ceiling),
        values: outcome.values.map(|values| reduced.expand(&values)),
    }
}

/// Passes on what HiGHS says while it runs, in the original's columns and as far as it can be believed.
struct Interpreter<'a> {
    reduced: &'a Reduced,
    ceiling: f64,
    doubt: f64,
    observer: &'a mut dyn Observer,
}

impl Follower for Interpreter<'_> {
    fn found(&mut self, values: &[f64]) {
        self.observer.found(&self.reduced.expand(values));
    }

    fn claimed(&mut self, bound: f64) -> bool {
        self.observer.bounded(discounted(bound, self.doubt).min(self.ceiling))
    }

    fn suggest(&mut self, incumbent: f64) -> Option<Vec<f64>> {
        self.observer.suggest(incumbent).map(|values| self.reduced.project(&values))
    }
}

/// How far the solver's rounding can move a bound. Its sums hold every cost, even one that no good plan pays.
fn from_rounding(objective: &Linear, scaling: &Scaling, answer: Option<f64>) -> f64 {
    let of_constant = LAST_DIGITS * objective.constant.abs();
    // A value of 0 has no precision to spare, and its ceiling has already ruled out what is prohibitive.
    if answer == Some(0.0) {
        return of_constant;
    }
    let term_size = |&(column, cost): &(u32, f64)| cost.abs() * scaling.sizes[column as usize];
    of_constant + ROUNDING * objective.terms.iter().map(term_size).sum::<f64>()
}

fn solve_with_highs(
    reduced: &Reduced,
    settings: Settings,
    stop: &Stop,
    observer: &mut dyn Observer,
) -> Result<Outcome> {
    let mut program = reduced.program.clone();
    let objective = &reduced.objective;
    let mut scaling = Scaling::new(&program, objective, settings.answer);
    if scaling.has_guessed(&program) {
        // The relaxation shows where a guess is far too small.
        let relaxed = Lp::new(program.clone(), objective, settings.answer)?.solve(stop);
        if relaxed.ending == Ending::Unbounded && reduced.floor == f64::NEG_INFINITY {
            return Ok(Outcome { ending: Ending::Unbounded, bound: f64::NEG_INFINITY, values: None });
        }
        scaling.make_room_for(&program, &relaxed.values.unwrap_or_default());
    }
    let is_wide = scaling.has_wide_row(&program);
    if is_wide {
        scaling.refine(&program);
    }
    let is_blunted = blunt(&mut program, &scaling);
    let opened = without_far_bounds(&program, &scaling.sizes);
    let is_relaxed = is_blunted || opened.is_some();
    let program = opened.unwrap_or(program);
    scaling.normalise(&program);
    let factor = scaling.objective_factor(objective, settings.answer);
    let from_tolerances = if objective.terms.is_empty() { 0.0 } else { scaling.scaled_doubt() / factor };
    let settings = Settings { presolve: settings.presolve && !is_wide, ..settings };
    let doubt = if is_wide && settings.precise {
        // At that tolerance nothing that it claims is believed.
        f64::INFINITY
    } else {
        from_tolerances + from_rounding(objective, &scaling, settings.answer)
    };
    observer.prepared(doubt, is_blunted);

    let mut interpreter = Interpreter { reduced, ceiling: settings.ceiling, doubt, observer };
    let mut attempt = |settings: Settings| -> Result<_> {
        let mut highs = Highs::scaled_by(&program, objective, scaling.clone(), factor, true)?;
        configure(&mut highs, &program, settings, is_wide);
        Ok(highs.solve_with(stop, &mut interpreter))
    };
    let (mut report, mut claim) = attempt(settings)?;
    // Presolve sometimes calls a feasible program infeasible.
    if report.ending == Ending::Infeasible && settings.presolve {
        if settings.confirms {
            (report, claim) = attempt(Settings { presolve: false, ..settings })?;
        } else {
            claim = f64::NEG_INFINITY;
        }
    }
    // What was relaxed may be just what bounds the objective.
    let ending = if report.ending == Ending::Unbounded && is_relaxed { Ending::Stopped } else { report.ending };
    Ok(Outcome { ending, bound: discounted(claim, doubt), values: report.values })
}
