//! The root: the whole problem with its best prices, less what they have ruled out.
//!
//! Only what cannot beat the cutoff is ruled out. The cutoff never rises, so that stays true for the whole run.

use wasteopt_base::Result;
use wasteopt_solver::run::Run;
use wasteopt_solver::search::ascent::{Ascent, Sizes};

use super::dive::dive;
use super::engine::{Engine, Remainder};
use super::located::Located;
use super::tree::{Purpose, branch};
use super::tuning::{Budget, MOST_MODULES, REFINING_ROUNDS, REFINING_STEPS, SETTLING_STEPS, THOROUGH_DIVE_STEPS};

pub struct Root<'a, L: Located> {
    pub engine: Engine<'a, L>,
    pub ascent: Ascent,
    pub allowed: Sizes,
}

impl<'a, L: Located> Root<'a, L> {
    /// `None` if the relaxation does not suit the task or the sizes.
    pub fn new(model: &'a L, run: &'a Run<L::Plan>) -> Option<Self> {
        let allowed = model.sizes(run.task());
        if allowed.iter().any(|&(least, most)| least > most || most > MOST_MODULES) {
            return None;
        }
        let engine = Engine::new(model, run)?;
        Some(Self { ascent: Ascent::at(engine.relaxation.first_prices()), engine, allowed })
    }

    fn ascend(&mut self, steps: usize) {
        self.ascent = self.engine.ascend(&self.ascent, &self.allowed, steps);
    }

    /// Must come first. Nothing is ruled out yet, so its bound holds even beyond the cutoff.
    pub fn first_ascent(&mut self, steps: usize) {
        self.ascend(steps);
        self.engine.run.prove(self.engine.relaxation.objective.to_goal(self.ascent.bound));
    }

    pub fn dive(&mut self, steps: usize) -> Result<()> {
        dive(&mut self.engine, &self.ascent, &self.allowed, steps)
    }

    pub fn branch(&mut self, budget: Budget, purpose: Purpose) -> Result<()> {
        branch(&mut self.engine, &self.ascent, &self.allowed, budget, purpose)
    }

    /// Raises the bound now that there is an incumbent, rules out what cannot beat that, and dives in the rest.
    pub fn refine(&mut self) -> Result<()> {
        let run = self.engine.run;
        for _ in 0..REFINING_ROUNDS {
            let incumbent = run.value();
            self.ascend(REFINING_STEPS);
            self.engine.prove(self.ascent.bound);
            log::debug!("the root's ascent {}: {}", self.ascent, run.in_words());
            let slack = self.engine.target() - self.ascent.bound;
            if run.is_over() || slack.is_nan() || slack <= 0.0 {
                break;
            }
            self.rule_out(slack);
            self.dive(THOROUGH_DIVE_STEPS)?;
            if run.value() >= incumbent {
                break;
            }
        }
        self.ascend(SETTLING_STEPS);
        Ok(())
    }

    fn rule_out(&mut self, slack: f64) {
        let relaxation = &mut self.engine.relaxation;
        relaxation.drop_arcs(&self.ascent.prices, &self.allowed, slack);
        relaxation.tighten(&mut self.allowed, slack);
        log::debug!(
            "reduced costs leave {} of {} arcs, and {} of {} sites undecided",
            relaxation.arcs.by_site.iter().map(Vec::len).sum::<usize>(),
            relaxation.network.pair_count(),
            self.allowed.iter().filter(|(least, most)| least < most).count(),
            self.allowed.len(),
        );
    }

    /// All that the root's prices do not rule out. `None` if that is too much for the MILP solver.
    pub fn remainder(&mut self) -> Option<Remainder> {
        // Dives and trees have evaluated other sizes since the root's ascent.
        let ascent = self.engine.ascend(&self.ascent, &self.allowed, 0);
        self.engine.remainder(&ascent, &self.allowed)
    }
}
