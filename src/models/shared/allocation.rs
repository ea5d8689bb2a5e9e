//! The variables that send each source to sites, in any tight formulation.

use good_lp::{Expression, Variable, constraint};
use wasteopt_solver::program::{Builder, Values};

use super::Nodes;
use super::location::packing::{Bin, Packing};

/// Below this share of all waste, a source could slip through a closed site within the solver's tolerance.
const NEGLIGIBLE: f64 = 1e-5;

#[derive(Clone)]
pub struct Allocation<'a> {
    sources: &'a Nodes,
    sites: &'a Nodes,
    waste: &'a [f64],
    /// For each source, its sites with the share that goes there.
    pub arcs: Vec<Vec<(usize, Variable)>>,
}

impl<'a> Allocation<'a> {
    /// Roughly what each arc adds to the size of a MILP.
    pub const SIZE_PER_ARC: usize = 8;

    /// Adds the shares, and the rule that each source's add up to 1.
    pub fn new(
        builder: &mut Builder,
        (sources, waste): (&'a Nodes, &'a [f64]),
        sites: &'a Nodes,
        arcs: &[Vec<usize>],
        whole: bool,
    ) -> Self {
        let of_source = |(source, options): (usize, &Vec<usize>)| {
            let id = sources.id(source);
            let shares: Vec<_> =
                options.iter().map(|&site| (site, builder.share("assign", &[id, sites.id(site)], whole))).collect();
            builder.rule("assignment", &[id], constraint!(shares.iter().map(|arc| arc.1).sum::<Expression>() == 1));
            shares
        };
        Self { sources, sites, waste, arcs: arcs.iter().enumerate().map(of_source).collect() }
    }

    fn each(&self) -> impl Iterator<Item = (usize, usize, Variable)> + '_ {
        self.arcs
            .iter()
            .enumerate()
            .flat_map(|(source, arcs)| arcs.iter().map(move |&(site, share)| (source, site, share)))
    }

    /// No share goes to a closed site. The caller's capacity rows must imply this for sources that have waste.
    pub fn only_to_open(&self, builder: &mut Builder, open: impl Fn(usize) -> Option<Variable>) {
        let total: f64 = self.waste.iter().sum();
        for (source, site, share) in self.each() {
            let Some(open) = open(site) else { continue };
            let add = if self.waste[source] <= NEGLIGIBLE * total { Builder::rule } else { Builder::strengthening };
            add(builder, "closed", &[self.sources.id(source), self.sites.id(site)], constraint!(share <= open));
        }
    }

    pub fn loads(&self) -> Vec<Expression> {
        let mut loads = vec![Expression::default(); self.sites.len()];
        self.each().for_each(|(source, site, share)| loads[site].add_mul(self.waste[source], share));
        loads
    }

    /// Σ share · `figure(source, site)`.
    pub fn total(&self, figure: impl Fn(usize, usize) -> f64) -> Expression {
        let mut total = Expression::with_capacity(self.arcs.len());
        self.each().for_each(|(source, site, share)| total.add_mul(figure(source, site), share));
        total
    }

    /// Source, site and share, without the solver's noise and without shares at sites that are not open.
    pub fn decode(&self, values: &Values, is_open: impl Fn(usize) -> bool) -> Vec<(usize, usize, f64)> {
        let mut shares = Vec::with_capacity(self.arcs.len());
        for (source, arcs) in self.arcs.iter().enumerate() {
            let used = || {
                arcs.iter()
                    .map(|&(site, share)| (site, values.of(share)))
                    .filter(|&(site, share)| share > 0.0 && is_open(site))
            };
            let sum: f64 = used().map(|arc| arc.1).sum();
            shares.extend(used().map(|(site, share)| (source, site, share / sum)));
        }
        shares
    }

    pub fn packing(&self, bins: Vec<Option<Bin>>, outlets: Vec<f64>) -> Packing<'_> {
        Packing { waste: self.waste, arcs: &self.arcs, bins, outlets }
    }

    /// The shares that a plan states; `None` if it uses an arc that is not here.
    pub fn encode(&self, shares: &[(usize, usize, f64)]) -> Option<Vec<(Variable, f64)>> {
        let stated = shares.iter().filter(|arc| arc.2 != 0.0);
        stated
            .map(|&(source, site, share)| Some((self.arcs[source].iter().find(|arc| arc.0 == site)?.1, share)))
            .collect()
    }
}
