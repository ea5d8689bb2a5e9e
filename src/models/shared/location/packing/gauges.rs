//! The sums that a packing must keep within bounds, and what it is charged while it does not.

use wasteopt_solver::mip::Fractional;

use super::problem::{Arc, Packing};

/// A carrier with no more tonnes than this is unused, but for the solver's noise.
const EMPTY: f64 = 1e-9;
/// An excess below this share of all waste is what many additions and subtractions left of a 0.
const DRIFT: f64 = 1e-11;

/// A sum with its bounds, in tonnes.
#[derive(Clone, Copy)]
struct Gauge {
    level: f64,
    least: f64,
    most: f64,
    /// The price of a tonne out of bounds.
    penalty: f64,
}

impl Gauge {
    fn excess(&self) -> f64 {
        (self.level - self.most).max(self.least - self.level).max(0.0)
    }

    /// Returns by how much the charge for the excess grows.
    fn add(&mut self, amount: f64) -> f64 {
        let before = self.excess();
        self.level += amount;
        self.penalty * (self.excess() - before)
    }
}

pub struct Gauges {
    /// The bins, then the outlets, then one that nothing limits, then the limited objective.
    all: Vec<Gauge>,
    /// For each bin, the gauge of its outlet.
    outlet_of: Vec<usize>,
    burden: usize,
    /// The excess that counts as none.
    drift: f64,
}

impl Gauges {
    /// With every source on the first of its `arcs`. `overrun` is the LP's burden less its limit.
    pub fn new(packing: &Packing, fractional: &Fractional, arcs: &[Vec<Arc>], overrun: f64, penalty: f64) -> Self {
        let gauge = |least: f64, most: f64| Gauge { level: 0.0, least, most, penalty };
        let mut all = Vec::new();
        for bin in &packing.bins {
            all.push(bin.as_ref().map_or(gauge(0.0, 0.0), |bin| gauge(bin.least, bin.most)));
        }
        all.extend(packing.outlets.iter().map(|&most| gauge(f64::NEG_INFINITY, most)));
        let unlimited = all.len();
        all.push(gauge(f64::NEG_INFINITY, f64::INFINITY));
        let burden = all.len();
        all.push(Gauge { level: overrun, ..gauge(f64::NEG_INFINITY, 0.0) });

        let drift = DRIFT * packing.waste.iter().sum::<f64>();
        let mut gauges = Self { all, outlet_of: vec![unlimited; packing.bins.len()], burden, drift };
        gauges.connect_outlets(packing, fractional);
        for (arcs, &tonnes) in arcs.iter().zip(packing.waste) {
            let used = arcs[0];
            let burden_in_lp: f64 = arcs.iter().map(|arc| fractional.values[arc.column] * arc.burden).sum();
            gauges.all[used.bin].level += tonnes;
            gauges.all[gauges.outlet_of[used.bin]].level += tonnes;
            gauges.all[burden].level += used.burden - burden_in_lp;
        }
        gauges
    }

    /// A bin with one outlet passes every change of its load on. One with several is taken to send what the LP has.
    fn connect_outlets(&mut self, packing: &Packing, fractional: &Fractional) {
        let first_outlet = packing.bins.len();
        for (position, bin) in packing.bins.iter().enumerate() {
            let Some(bin) = bin else { continue };
            let sent: Vec<(usize, f64)> = bin
                .carriers
                .iter()
                .map(|&(outlet, carrier)| (first_outlet + outlet, fractional.values[fractional.milp.column(carrier)]))
                .filter(|&(_, tonnes)| tonnes > EMPTY)
                .collect();
            if let [(outlet, _)] = sent[..] {
                self.outlet_of[position] = outlet;
            } else {
                for (outlet, tonnes) in sent {
                    self.all[outlet].level += tonnes;
                }
            }
        }
    }

    /// Moves a source of these tonnes from one arc to another, and returns by how much the charges grow.
    pub fn shift(&mut self, tonnes: f64, from: &Arc, to: &Arc) -> f64 {
        self.all[from.bin].add(-tonnes)
            + self.all[to.bin].add(tonnes)
            + self.all[self.outlet_of[from.bin]].add(-tonnes)
            + self.all[self.outlet_of[to.bin]].add(tonnes)
            + self.all[self.burden].add(to.burden - from.burden)
    }

    /// The gauges that are out of bounds. A bin's gauge has the bin's position.
    pub fn broken(&self) -> Vec<usize> {
        (0..self.all.len()).filter(|&gauge| self.all[gauge].excess() > self.drift).collect()
    }

    pub fn raise_penalty(&mut self, gauge: usize, factor: f64) {
        self.all[gauge].penalty *= factor;
    }

    pub fn raise_all_penalties(&mut self, factor: f64) {
        for gauge in &mut self.all {
            gauge.penalty *= factor;
        }
    }
}
