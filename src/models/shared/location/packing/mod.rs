//! Makes split sources whole: annealing on shifts and exchanges, with a price on every tonne out of bounds.
//!
//! Nearly full facilities make this a packing problem, on which it is far quicker than the solver.

use good_lp::Variable;
use rand::RngExt;
use wasteopt_base::Stop;
use wasteopt_solver::mip::Fractional;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::anneal::{Schedule, Walk, anneal};

/// Arcs that may change, for each facility in use.
const CORE_PER_BIN: usize = 50;
const STEPS_PER_ARC: usize = 250;
const RELIEF_ROUNDS: usize = 400;

/// A facility whose size is decided.
pub struct Bin {
    pub least: f64,
    pub most: f64,
    /// The variables that carry its load on, each with its outlet.
    pub carriers: Vec<(usize, Variable)>,
}

/// The assignment problem that is left when all sizes are decided.
pub struct Packing<'a> {
    pub waste: &'a [f64],
    /// For each source, its facilities with the share that goes there.
    pub arcs: &'a [Vec<(usize, Variable)>],
    /// `None` for a facility that is closed.
    pub bins: Vec<Option<Bin>>,
    pub outlets: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Arc {
    bin: usize,
    column: usize,
    cost: f64,
    /// Its part in the one limited objective, in tonnes' worth.
    burden: f64,
}

/// A sum with its bounds: a bin's load, an outlet's, or the limited objective.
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

struct Packer<'a> {
    waste: &'a [f64],
    /// For each source, the arc in use and then the others.
    arcs: Vec<Vec<Arc>>,
    movable: Vec<usize>,
    /// For each bin, the movable sources that have an arc to it.
    neighbours: Vec<Vec<usize>>,
    /// The bins, then the outlets, then one that nothing limits, then the limited objective.
    gauges: Vec<Gauge>,
    outlet_of: Vec<usize>,
    cost: f64,
}

impl Packer<'_> {
    /// Swaps a source's arc in use with another of its own, and returns what that adds to the cost.
    fn switch(&mut self, source: usize, other: usize) -> f64 {
        self.arcs[source].swap(0, other);
        let (new, old, tonnes, last) =
            (self.arcs[source][0], self.arcs[source][other], self.waste[source], self.gauges.len() - 1);
        let changes = [
            (old.bin, -tonnes),
            (new.bin, tonnes),
            (self.outlet_of[old.bin], -tonnes),
            (self.outlet_of[new.bin], tonnes),
            (last, new.burden - old.burden),
        ];
        new.cost - old.cost + changes.into_iter().map(|(gauge, amount)| self.gauges[gauge].add(amount)).sum::<f64>()
    }

    /// Charges more wherever there is an excess, which drives it on until it finds room (Yagiura et al. 2004).
    fn relieve(&mut self, noise: f64, temperature: f64, random: &mut Random, stop: &Stop) {
        let all = self.movable.clone();
        for round in 0..RELIEF_ROUNDS {
            let broken: Vec<usize> =
                (0..self.gauges.len()).filter(|&gauge| self.gauges[gauge].excess() > noise).collect();
            broken
                .iter()
                .for_each(|&gauge| self.gauges[gauge].penalty *= if round < RELIEF_ROUNDS / 2 { 1.15 } else { 1.3 });
            self.movable =
                broken.iter().flat_map(|&gauge| self.neighbours.get(gauge).unwrap_or(&all)).copied().collect();
            if self.movable.is_empty() || stop.is_due() {
                break;
            }
            self.cost = 0.0;
            anneal(
                self,
                Schedule { steps: (20 * self.movable.len()).min(30_000), hot: temperature, cold: temperature },
                random,
                stop,
            );
        }
        if self.movable.is_empty() {
            // With no excess left, any new one is priced out, and what the relief cost is partly won back.
            self.gauges.iter_mut().for_each(|gauge| gauge.penalty *= 1e6);
            (self.movable, self.cost) = (all, 0.0);
            anneal(self, Schedule::descent(100 * self.movable.len()), random, stop);
        }
    }
}

impl Walk for Packer<'_> {
    fn cost(&self) -> f64 {
        self.cost
    }

    /// Moves a source, and often lets it push another one on.
    fn step(&mut self, threshold: f64, random: &mut Random) {
        let first = self.movable[random.random_range(0..self.movable.len())];
        let (from, arc) = (self.arcs[first][0].bin, random.random_range(1..self.arcs[first].len()));
        let mut cost = self.cost + self.switch(first, arc);
        let (to, mut pushed) = (self.arcs[first][0].bin, None);
        if cost >= threshold {
            let mut tried = (0..4).map(|_| self.neighbours[to][random.random_range(0..self.neighbours[to].len())]);
            if let Some(second) = tried.find(|&second| second != first && self.arcs[second][0].bin == to) {
                let back = self.arcs[second].iter().position(|arc| arc.bin == from).filter(|_| random.random_bool(0.8));
                let arc = back.unwrap_or_else(|| random.random_range(1..self.arcs[second].len()));
                cost += self.switch(second, arc);
                pushed = Some((second, arc));
            }
        }
        if cost < threshold {
            self.cost = cost;
        } else {
            for (source, arc) in pushed.into_iter().chain([(first, arc)]) {
                self.switch(source, arc);
            }
        }
    }
}

fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let position = (values.len() as f64 * share) as usize;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(position, f64::total_cmp).1 }
}

impl Packing<'_> {
    /// For each arc column, what it adds to `objective` with its tonnes carried on as they are in `values`.
    fn arc_figures(&self, fractional: &Fractional, objective: &[f64]) -> impl Fn(usize, usize, usize) -> f64 + use<> {
        let (packing, values) = (self, fractional.values);
        let rate = |bin: &Bin| {
            let columns = || bin.carriers.iter().map(|carrier| fractional.milp.column(carrier.1));
            columns().map(|column| objective[column] * (values[column] + 1e-12)).sum::<f64>()
                / columns().map(|column| values[column] + 1e-12).sum::<f64>().max(1e-300)
        };
        let (rates, objective, waste): (Vec<f64>, _, _) = (
            packing.bins.iter().map(|bin| bin.as_ref().map_or(0.0, rate)).collect(),
            objective.to_vec(),
            packing.waste.to_vec(),
        );
        move |source, bin, column| objective[column] + waste[source] * rates[bin]
    }

    /// From a solution of the LP with fixed sizes and its reduced costs: one with whole sources, if one is found.
    pub fn pack(&self, fractional: &Fractional) -> Option<Vec<f64>> {
        let &Fractional { milp, objectives, values, reduced_costs, board } = fractional;
        let (packing, task, columns) = (self, &board.task, values.len());
        let goal = wasteopt_solver::program::Linear::combine(task.goal.direction().into_iter().zip(objectives), 0.0);
        let limited =
            (0..task.upper.len()).rfind(|&k| task.upper[k].is_finite()).map(|k| (&objectives[k], task.upper[k]));
        let cost = self.arc_figures(fractional, &goal.dense(columns));
        let burden = self
            .arc_figures(fractional, &limited.map_or(vec![0.0; columns], |(objective, _)| objective.dense(columns)));
        let usable = |source: usize| {
            packing.arcs[source]
                .iter()
                .filter(|arc| packing.bins[arc.0].is_some())
                .map(|&(bin, share)| (bin, milp.column(share)))
        };
        let sources = 0..packing.waste.len();

        let (mut random, open) = (board.random(columns as u64), packing.bins.iter().flatten().count());
        let mut idle: Vec<(f64, u32, usize, [usize; 2])> = Vec::new();
        for source in sources.clone() {
            let home = usable(source).max_by(|a, b| values[a.1].total_cmp(&values[b.1]))?.0;
            idle.extend(
                usable(source)
                    .filter(|arc| values[arc.1] < 1e-6)
                    .map(|arc| (reduced_costs[arc.1].max(0.0), random.random(), arc.1, [home, arc.0])),
            );
        }
        idle.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        // Every facility gets ways in and out, however dear.
        let (mut rank, mut ways) = (0, vec![[0; 2]; packing.bins.len()]);
        idle.retain(|&(.., [from, to])| {
            (rank, ways[from][0], ways[to][1]) = (rank + 1, ways[from][0] + 1, ways[to][1] + 1);
            rank <= 300 + CORE_PER_BIN * open || ways[from][0].min(ways[to][1]) <= CORE_PER_BIN / 2
        });
        let mut in_core: Vec<bool> = values.iter().map(|&share| share >= 1e-6).collect();
        idle.iter().for_each(|arc| in_core[arc.2] = true);
        let arcs_of = |source: usize| {
            let mut arcs: Vec<Arc> = usable(source)
                .filter(|arc| in_core[arc.1])
                .map(|(bin, column)| Arc {
                    bin,
                    column,
                    cost: cost(source, bin, column),
                    burden: burden(source, bin, column),
                })
                .collect();
            arcs.sort_by(|a, b| values[b.column].total_cmp(&values[a.column]));
            Some(arcs).filter(|arcs| !arcs.is_empty())
        };
        let mut arcs: Vec<Vec<Arc>> = sources.clone().map(arcs_of).collect::<Option<_>>()?;
        let movable: Vec<usize> =
            sources.clone().filter(|&source| arcs[source].len() > 1 && packing.waste[source] > 0.0).collect();
        let spread = |figure: fn(&Arc) -> f64| {
            quantile(
                movable
                    .iter()
                    .map(|&source| (figure(&arcs[source][1]) - figure(&arcs[source][0])).abs() / packing.waste[source])
                    .collect(),
                0.8,
            )
            .max(1e-12)
        };
        let (price, burden_per_tonne) = (spread(|arc| arc.cost), spread(|arc| arc.burden));
        arcs.iter_mut().flatten().for_each(|arc| arc.burden /= burden_per_tonne);

        // Every gauge starts where the LP has it, and is moved by the rounding.
        let (unlimited, penalty) = (packing.bins.len() + packing.outlets.len(), 1.5 * price);
        let bounds = packing
            .bins
            .iter()
            .map(|bin| bin.as_ref().map_or((0.0, 0.0), |bin| (bin.least, bin.most)))
            .chain(packing.outlets.iter().chain(&[f64::INFINITY]).map(|&most| (f64::NEG_INFINITY, most)));
        let mut gauges: Vec<Gauge> = bounds.map(|(least, most)| Gauge { level: 0.0, least, most, penalty }).collect();
        gauges.push(Gauge {
            level: limited.map_or(f64::MIN, |(objective, most)| (objective.value(values) - most) / burden_per_tonne),
            least: f64::NEG_INFINITY,
            most: 0.0,
            penalty,
        });
        let mut outlet_of = vec![unlimited; packing.bins.len()];
        for (position, bin) in
            packing.bins.iter().enumerate().filter_map(|(position, bin)| Some((position, bin.as_ref()?)))
        {
            let used: Vec<(usize, f64)> = bin
                .carriers
                .iter()
                .map(|&(outlet, tonnes)| (packing.bins.len() + outlet, values[milp.column(tonnes)]))
                .filter(|carried| carried.1 > 1e-9)
                .collect();
            match used[..] {
                [(outlet, _)] => outlet_of[position] = outlet,
                _ => used.into_iter().for_each(|(outlet, tonnes)| gauges[outlet].level += tonnes),
            }
        }
        let mut neighbours = vec![Vec::new(); packing.bins.len()];
        movable.iter().for_each(|&source| arcs[source].iter().for_each(|arc| neighbours[arc.bin].push(source)));
        for (arcs, &tonnes) in arcs.iter().zip(packing.waste) {
            [arcs[0].bin, outlet_of[arcs[0].bin]].into_iter().for_each(|gauge| gauges[gauge].level += tonnes);
            gauges[unlimited + 1].level +=
                arcs[0].burden - arcs.iter().map(|arc| values[arc.column] * arc.burden).sum::<f64>();
        }

        let mean_waste = movable.iter().map(|&source| packing.waste[source]).sum::<f64>() / movable.len() as f64;
        let (steps, noise) = (STEPS_PER_ARC * (idle.len() + 100), 1e-11 * packing.waste.iter().sum::<f64>());
        let hot = (0.3 * quantile(idle.iter().map(|arc| arc.0).collect(), 0.2)).max(0.02 * price * mean_waste);
        let mut packer = Packer { waste: packing.waste, arcs, movable, neighbours, gauges, outlet_of, cost: 0.0 };
        if !packer.movable.is_empty() {
            anneal(&mut packer, Schedule { steps, hot, cold: hot / 1000.0 }, &mut random, &board.stop);
            packer.relieve(noise, hot / 1000.0, &mut random, &board.stop);
        }
        let mut whole = values.to_vec();
        packer
            .arcs
            .iter()
            .flat_map(|arcs| arcs.iter().enumerate())
            .for_each(|(position, arc)| whole[arc.column] = f64::from(position == 0));
        packer.gauges.iter().all(|gauge| gauge.excess() <= noise).then_some(whole)
    }
}
