//! The variables and rows that send each source to sites, as shares of its waste.

use good_lp::{Expression, Variable, constraint};
use wasteopt_solver::program::tolerance::VISIBLE;
use wasteopt_solver::program::{Builder, Values};

use super::arcs::{self, Arcs};
use super::assignment::Share;
use super::location::packing::{Bin, Packing};
use super::nodes::Nodes;
use super::translation::Stated;

pub struct Allocation<'a> {
    sources: &'a Nodes,
    sites: &'a Nodes,
    waste: &'a [f64],
    /// A source with no more waste than this could pass a closed site's capacity row within the solver's tolerance.
    tiny_waste: f64,
    /// For each source, its sites with the share that goes there.
    pub arcs: Vec<Arcs>,
}

impl<'a> Allocation<'a> {
    /// Roughly what each arc adds to the size of a MILP.
    pub const SIZE_PER_ARC: usize = 8;

    /// Adds a share for each source and each of its `options`, which is 0 or 1 if sources go `whole`.
    pub fn new(
        builder: &mut Builder,
        sources: &'a Nodes,
        waste: &'a [f64],
        sites: &'a Nodes,
        options: &[Vec<usize>],
        whole: bool,
    ) -> Self {
        let mut arcs = Vec::with_capacity(options.len());
        for (source, options) in sources.iter().zip(options) {
            let arc = |&site: &usize| (site, builder.share("assign", &[&source.id, sites.id(site)], whole));
            arcs.push(options.iter().map(arc).collect());
        }
        Self { sources, sites, waste, tiny_waste: VISIBLE * waste.iter().sum::<f64>(), arcs }
    }

    /// Source, site and share of every arc.
    pub fn each(&self) -> impl Iterator<Item = (usize, usize, Variable)> + '_ {
        let by_source = self.arcs.iter().enumerate();
        by_source.flat_map(|(source, arcs)| arcs.iter().map(move |&(site, share)| (source, site, share)))
    }

    /// The shares of each source add up to 1.
    pub fn served_in_full(&self, builder: &mut Builder) {
        for (source, arcs) in self.sources.iter().zip(&self.arcs) {
            builder.rule("assignment", &[&source.id], constraint!(arcs::sum(arcs) == 1));
        }
    }

    /// share ≤ open, for the sources with too little waste for a capacity row to keep them from a closed site.
    ///
    /// `open` is `None` for a site that is open in any case.
    pub fn tiny_sources_only_to_open(&self, builder: &mut Builder, open: impl Fn(usize) -> Option<Variable>) {
        for (source, site, share) in self.each().filter(|&(source, ..)| self.is_tiny(source)) {
            if let Some(open) = open(site) {
                builder.rule("closed", &[self.sources.id(source), self.sites.id(site)], constraint!(share <= open));
            }
        }
    }

    /// share ≤ open, for every source.
    ///
    /// But for tiny sources this only strengthens, so the caller's capacity rows must leave a closed site no load.
    pub fn only_to_open(&self, builder: &mut Builder, open: impl Fn(usize) -> Option<Variable>) {
        self.tiny_sources_only_to_open(builder, &open);
        for (source, site, share) in self.each().filter(|&(source, ..)| !self.is_tiny(source)) {
            if let Some(open) = open(site) {
                let ids = [self.sources.id(source), self.sites.id(site)];
                builder.strengthening("closed", &ids, constraint!(share <= open));
            }
        }
    }

    fn is_tiny(&self, source: usize) -> bool {
        self.waste[source] <= self.tiny_waste
    }

    /// The tonnes that reach each site.
    pub fn loads(&self) -> Vec<Expression> {
        let mut loads = vec![Expression::default(); self.sites.len()];
        for (source, site, share) in self.each() {
            loads[site].add_mul(self.waste[source], share);
        }
        loads
    }

    /// Σ share · `figure(source, site)`.
    pub fn total(&self, figure: impl Fn(usize, usize) -> f64) -> Expression {
        let mut total = Expression::with_capacity(self.arcs.len());
        for (source, site, share) in self.each() {
            total.add_mul(figure(source, site), share);
        }
        total
    }

    /// The shares of a solution at its open sites, scaled so that the solver's noise leaves each source's sum at 1.
    pub fn decode(&self, values: &Values, is_open: impl Fn(usize) -> bool) -> Vec<Share> {
        let mut shares = Vec::with_capacity(self.arcs.len());
        for (source, arcs) in self.arcs.iter().enumerate() {
            let all = arcs.iter().map(|&(station, share)| Share { source, station, share: values.of(share) });
            let used = all.filter(|arc| arc.share > 0.0 && is_open(arc.station));
            let sum: f64 = used.clone().map(|arc| arc.share).sum();
            shares.extend(used.map(|arc| Share { share: arc.share / sum, ..arc }));
        }
        shares
    }

    /// The shares that a plan states; `None` if it uses an arc that is not here.
    pub fn encode(&self, shares: &[Share]) -> Option<Stated> {
        let used = shares.iter().filter(|arc| arc.share != 0.0);
        used.map(|arc| Some((arcs::ending_at(&self.arcs[arc.source], arc.station)?, arc.share))).collect()
    }

    /// The problem of sending each source whole to one of these bins, whose outlets have these capacities.
    pub fn packing(&self, bins: Vec<Option<Bin>>, outlets: Vec<f64>) -> Packing<'_> {
        Packing { waste: self.waste, arcs: &self.arcs, bins, outlets }
    }
}
