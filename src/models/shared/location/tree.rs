//! Branch and bound over the sites' sizes.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use wasteopt_base::Result;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::Run;
use wasteopt_solver::search::ascent::{Ascent, Dual, Sizes};
use wasteopt_solver::search::best_first::BestFirst;

use super::relaxation::Relaxation;
use super::{Located, Scope};

/// The largest MILP that is worth handing to the solver.
pub const SOLVABLE_ARCS: usize = 40_000;
/// From this many arcs, a dive trades some quality for speed.
const SLOW_ARCS: usize = 200_000;
/// Prices and sizes that open nodes may hold together.
const MEMORY: usize = 40_000_000;

struct Node {
    allowed: Sizes,
    start: Rc<Ascent>,
    bound: f64,
    /// A leaf that has given its plan, and waits for its proof until it is the weakest node.
    awaits_proof: bool,
}

#[derive(Clone, Copy)]
pub struct Budget {
    pub nodes: usize,
    pub leaves: usize,
}

pub struct Tree<'a, L: Located> {
    pub model: &'a L,
    pub run: &'a Run<L::Plan>,
    pub relaxation: Relaxation<'a>,
    /// Whether it is after plans rather than a proof.
    pub is_heuristic: bool,
    realised: FxHashSet<Sizes>,
}

impl<'a, L: Located> Tree<'a, L> {
    pub fn new(model: &'a L, run: &'a Run<L::Plan>) -> Option<Self> {
        Some(Self {
            model,
            run,
            relaxation: Relaxation::new(model.network(), &run.task)?,
            is_heuristic: false,
            realised: FxHashSet::default(),
        })
    }

    /// The cost from which nothing is worth looking for.
    pub fn enough(&self) -> f64 {
        self.relaxation.to_cost(if self.is_heuristic { self.run.worthwhile() } else { self.run.cutoff() })
    }

    pub fn ascend(&mut self, start: &Ascent, allowed: &Sizes, steps: usize) -> Ascent {
        let enough = self.enough();
        start.raised(&mut self.relaxation, allowed, steps, enough, &self.run.stop)
    }

    /// Reports that every plan which is not yet ruled out costs at least this.
    pub fn prove(&self, cost: f64) {
        self.run.prove(self.relaxation.to_goal(cost).min(self.run.cutoff()));
    }

    /// After an ascent: the MILP of all plans within `allowed` that could still matter, and the value below which it has them all.
    ///
    /// Both come from one reading of the cutoff, which another thread may lower at any moment.
    pub fn scope(&self, ascent: &Ascent, allowed: &Sizes) -> Option<(Scope, f64)> {
        let ceiling = self.run.cutoff();
        let slack = self.relaxation.to_cost(ceiling) - ascent.bound;
        Some((self.relaxation.scope(&ascent.prices, allowed, slack, SOLVABLE_ARCS)?, ceiling))
    }

    /// After an ascent at fixed sizes: turns them into a plan.
    fn realise(&mut self, sizes: &Sizes) -> Result<()> {
        if !self.realised.insert(sizes.clone()) {
            return Ok(());
        }
        let open = sizes.iter().filter(|range| range.1 > 0).count();
        for (each, is_rough) in [(3, true), (8, false), (40, false)] {
            let encoding =
                self.model.restricted(&Scope { is_rough, ..self.relaxation.promising(sizes, each) }, &self.run.task)?;
            if Milp::new(&encoding, self.run).dive()? || (each >= open && !is_rough) || self.run.is_over() {
                break;
            }
        }
        Ok(())
    }

    /// Builds the modules that the relaxation wants most, a few at a time, until it wants no more.
    pub fn dive(&mut self, start: &Ascent, allowed: &Sizes, steps: usize) -> Result<()> {
        let (mut allowed, mut ascent) = (allowed.clone(), start.clone());
        let is_large = self
            .relaxation
            .arcs
            .iter()
            .zip(&allowed)
            .filter(|(_, range)| range.0 < range.1)
            .map(|(arcs, _)| arcs.len())
            .sum::<usize>()
            > SLOW_ARCS;
        while ascent.bound < self.enough() && !self.run.is_over() {
            let wish = |site: usize| ascent.average_sizes[site] - f64::from(allowed[site].0);
            let mut sites: Vec<usize> = (0..allowed.len()).filter(|&site| allowed[site].0 < allowed[site].1).collect();
            sites.sort_by(|&a, &b| wish(b).total_cmp(&wish(a)));
            let built: Sizes = allowed.iter().map(|range| (range.0, range.0)).collect();
            let (count, wished) =
                (built.iter().map(|range| range.0).sum::<u32>(), sites.iter().map(|&site| wish(site)).sum::<f64>());
            let room = self.model.network().modules.1.saturating_sub(count) as usize;
            if sites.is_empty()
                || room == 0
                || (wished < 0.5 && count >= self.model.network().modules.0 && self.relaxation.can_hold(&built))
            {
                let leaf = self.ascend(&ascent, &built, 3 * steps);
                return if leaf.bound < self.enough() { self.realise(&built) } else { Ok(()) };
            }
            let sure = sites.iter().take_while(|&&site| wish(site) > 0.9).count();
            let likely = sites.iter().take((wished / 5.0) as usize).take_while(|&&site| wish(site) > 0.55).count();
            let (chosen, others) = sites.split_at(
                sure.max(likely)
                    .max(if is_large { (wished / 8.0) as usize } else { 0 })
                    .clamp(1, room.min(sites.len())),
            );
            chosen.iter().for_each(|&site| allowed[site].0 += 1);
            // The sites that are wanted least would take most of the time.
            others
                .iter()
                .skip(if is_large { 10 + (4.0 * wished) as usize } else { usize::MAX })
                .filter(|&&site| built[site].0 == 0)
                .for_each(|&site| allowed[site].1 = 0);
            ascent = self.ascend(&ascent, &allowed, steps);
        }
        Ok(())
    }

    /// Searches `allowed`, best bound first. With `proves`, all plans outside it must be at the cutoff or beyond.
    pub fn branch(&mut self, start: &Ascent, allowed: &Sizes, mut budget: Budget, proves: bool) -> Result<()> {
        let root = Rc::new(start.clone());
        let first = Node {
            allowed: allowed.clone(),
            start: root.clone(),
            bound: if proves { start.bound } else { f64::NEG_INFINITY },
            awaits_proof: false,
        };
        let mut open = BestFirst::new();
        open.push(first.bound, 0, first);
        // The weakest leaf that could not be closed.
        let mut unresolved = f64::INFINITY;
        for visited in 1.. {
            let Some(mut node) = open.pop() else { break };
            if proves {
                self.prove(node.bound.min(unresolved));
            }
            if self.run.is_over() || visited > budget.nodes || budget.leaves == 0 || open.len() * allowed.len() > MEMORY
            {
                return Ok(());
            }
            if node.bound >= self.enough() {
                break;
            }
            let is_leaf = node.allowed.iter().all(|range| range.0 == range.1);
            let ascent = self.ascend(&node.start, &node.allowed, if is_leaf { 200 } else { 70 });
            node.bound = node.bound.max(ascent.bound);
            if node.bound >= self.enough() {
                continue;
            }
            if node.awaits_proof {
                budget.leaves -= 1;
                let others = open.least_bound().min(unresolved);
                if !self.close(&ascent, &node.allowed, others)? {
                    unresolved = unresolved.min(node.bound);
                }
            } else if is_leaf {
                self.realise(&node.allowed)?;
                if proves {
                    open.push(node.bound, 0, Node { start: Rc::new(ascent), awaits_proof: true, ..node });
                }
            } else {
                self.relaxation.tighten(&mut node.allowed, self.enough() - ascent.bound);
                if visited % 50 == 0 && (visited / 50_usize).is_power_of_two() {
                    self.dive(&ascent, &node.allowed, 30)?;
                }
                let children = split(&node.allowed, &ascent.average_sizes);
                let start = if open.len() * ascent.prices.len() < MEMORY { Rc::new(ascent) } else { root.clone() };
                for allowed in children {
                    open.push(node.bound, 0, Node { allowed, start: start.clone(), ..node });
                }
            }
        }
        if proves && !self.run.is_over() {
            self.prove(unresolved);
        }
        Ok(())
    }

    /// Proves a leaf with the solver, while no other node costs less than `others`.
    fn close(&mut self, ascent: &Ascent, sizes: &Sizes, others: f64) -> Result<bool> {
        let Some((scope, ceiling)) = self.scope(ascent, sizes) else { return Ok(false) };
        let ceiling = ceiling.min(self.relaxation.to_goal(others));
        Ok(Milp::new(&self.model.restricted(&scope, &self.run.task)?, self.run).prove(ceiling)? >= self.run.cutoff())
    }
}

/// Divides the sizes at the site whose average is least decided; a leaf stays as it is.
fn split(allowed: &Sizes, average: &[f64]) -> Vec<Sizes> {
    let below = |site: usize| (average[site] as u32).clamp(allowed[site].0, allowed[site].1 - 1);
    let doubt = |site: usize| {
        let share = average[site] - f64::from(below(site));
        (0.7 * share).min(1.0 - share) + 0.05 * share
    };
    let undecided = (0..allowed.len()).filter(|&site| allowed[site].0 < allowed[site].1);
    let Some(site) = undecided.max_by(|&a, &b| doubt(a).total_cmp(&doubt(b))) else { return vec![allowed.clone()] };
    let (mut smaller, mut larger) = (allowed.clone(), allowed.clone());
    (smaller[site].1, larger[site].0) = (below(site), below(site) + 1);
    vec![larger, smaller]
}
