//! What an evaluation of the Lagrangian rules out: sizes and arcs that would cost too much.

use wasteopt_solver::search::ascent::Sizes;

use super::Scope;
use super::relaxation::Relaxation;
use super::subproblem::Filling;

impl Relaxation<'_> {
    /// After an evaluation: what must be given up to add a module, and what is gained to replace one.
    fn exchange_values(&self) -> (f64, f64) {
        let (count, (least, most)) = (self.sizes.iter().sum::<u32>(), self.network.modules);
        let last = self.taken.checked_sub(1).map_or(f64::NEG_INFINITY, |last| self.marginals[last].0);
        let next = self.marginals.get(self.taken).map_or(f64::INFINITY, |marginal| marginal.0);
        (if count < most { last.max(0.0) } else { last }, if count > least { next.min(0.0) } else { next })
    }

    /// After an evaluation: rules out the sizes that would raise the bound by `slack` or more.
    pub fn tighten(&self, allowed: &mut Sizes, slack: f64) {
        let (dropped, replacement) = self.exchange_values();
        for (position, &(value, site, size)) in self.marginals.iter().enumerate() {
            let range = &mut allowed[site as usize];
            if position < self.taken && replacement - value >= slack {
                range.0 = range.0.max(size);
            } else if position >= self.taken && value - dropped >= slack {
                range.1 = range.1.min(size - 1);
            }
        }
    }

    /// After an evaluation: for each site, the least that opening it adds to the bound, and the rate that a source must beat there.
    fn entry_terms(&self, allowed: &Sizes) -> Vec<(f64, f64)> {
        let threshold = |site: usize| match self.filling(site, allowed[site].1, |_, _| {}) {
            Filling { padded: true, .. } => f64::INFINITY,
            filling => filling.threshold,
        };
        let mut terms: Vec<(f64, f64)> = (0..allowed.len())
            .map(|site| if allowed[site].1 == 0 { (f64::INFINITY, 0.0) } else { (0.0, threshold(site)) })
            .collect();
        let dropped = self.exchange_values().0;
        for &(value, site, _) in self.marginals[self.taken..].iter().filter(|marginal| marginal.2 == 1) {
            terms[site as usize].0 += value - dropped;
        }
        terms
    }

    /// Whether sending a source through a site may raise the bound by less than `slack`.
    fn may_use(
        &self,
        site: usize,
        source: usize,
        (opening, threshold): (f64, f64),
        prices: &[f64],
        slack: f64,
    ) -> bool {
        let cost = self.network.cost.at(site, source);
        let detour = if self.network.whole {
            self.network.waste[source] * (cost + self.tariffs[site].unit - prices[source] - threshold).max(0.0)
        } else {
            0.0
        };
        cost.is_finite() && opening + detour < slack
    }

    /// After an evaluation at `allowed`: forgets the arcs that would raise the bound by `slack` or more.
    pub fn drop_arcs(&mut self, prices: &[f64], allowed: &Sizes, slack: f64) {
        for (site, terms) in self.entry_terms(allowed).into_iter().enumerate() {
            let mut arcs = std::mem::take(&mut self.arcs[site]);
            arcs.retain(|arc| self.may_use(site, arc.0 as usize, terms, prices, slack));
            self.arcs[site] = arcs;
        }
    }

    /// After an evaluation at `allowed`: all that a plan less than `slack` above the bound can use. `None` beyond `most` arcs.
    pub fn scope(&self, prices: &[f64], allowed: &Sizes, slack: f64, most: usize) -> Option<Scope> {
        let (mut arcs, mut count) = (vec![Vec::new(); self.network.waste.len()], 0);
        for (site, terms) in self.entry_terms(allowed).into_iter().enumerate().filter(|(_, terms)| terms.0 < slack) {
            for (_, sites) in
                arcs.iter_mut().enumerate().filter(|(source, _)| self.may_use(site, *source, terms, prices, slack))
            {
                sites.push(site);
                count += 1;
            }
            if count > most {
                return None;
            }
        }
        Some(Scope { is_rough: false, sizes: allowed.clone(), arcs })
    }

    /// After an evaluation at fixed sizes: each source's `each` most promising sites. Proves nothing.
    pub fn promising(&self, sizes: &Sizes, each: usize) -> Scope {
        let open = (0..sizes.len()).filter(|&site| sizes[site].1 > 0);
        let offsets: Vec<(usize, f64)> = open
            .map(|site| {
                (site, self.tariffs[site].unit - self.filling(site, sizes[site].1, |_, _| {}).threshold.min(1e300))
            })
            .collect();
        let best = |source: usize| {
            let mut rates: Vec<(f64, usize)> = offsets
                .iter()
                .map(|&(site, offset)| (self.network.cost.at(site, source) + offset, site))
                .filter(|rate| rate.0.is_finite())
                .collect();
            rates.sort_by(|a, b| a.0.total_cmp(&b.0));
            rates.into_iter().take(each).map(|rate| rate.1).collect()
        };
        Scope { is_rough: false, sizes: sizes.clone(), arcs: (0..self.network.waste.len()).map(best).collect() }
    }
}
