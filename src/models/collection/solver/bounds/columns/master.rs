//! The LP over the shifts found so far.
//!
//! Its rows are the bins' visits, the fewest trips, the fewest shifts, and the most shifts of each row of vehicles.

use wasteopt_base::lists::median;
use wasteopt_base::{Result, Stop};
use wasteopt_solver::program::highs::Highs;
use wasteopt_solver::program::{Ending, Linear, Program};

use super::pricer::{Column, Duals, Pricer};
use crate::models::collection::solver::bounds::aim::Aim;
use crate::models::collection::solver::bounds::network::Network;
use crate::models::collection::solver::floors;

/// A stand-in, which meets a row without any shift, costs this many times a whole plan.
const STAND_IN_PRICE: f64 = 2.0;
/// Beyond this many columns, the dearer half goes.
const MOST_COLUMNS: usize = 3000;
/// HiGHS's number for it. New columns leave a basis feasible.
const PRIMAL_SIMPLEX: usize = 4;

pub struct Solution {
    pub value: f64,
    pub duals: Duals,
    pub used: Vec<Column>,
}

pub struct Master {
    highs: Highs,
    bins: usize,
    sites: usize,
    /// By row.
    sides: Vec<f64>,
    /// After the stand-ins.
    columns: Vec<Column>,
}

/// What a shift of its own for each visit would cost, of those that can have one.
fn bin_by_bin(network: &Network, pricers: &[Pricer]) -> f64 {
    let bins = network.bins.len();
    let of_bin = |bin: usize| {
        let by = |pricer| {
            (bins..bins + network.sites.len()).map(move |site| Pricer::column(pricer, 0, vec![bin, site]).price)
        };
        let cheapest = pricers.iter().flat_map(by).filter(|price| price.is_finite()).reduce(f64::min)?;
        Some(cheapest * network.data.visits[network.bins[bin]] as f64)
    };
    (0..bins).filter_map(of_bin).sum()
}

impl Master {
    pub fn new(network: &Network, pricers: &[Pricer], aim: &Aim) -> Result<Self> {
        let data = network.data;
        let stop_of = |node: &usize| network.nodes().position(|other| other == *node);
        let rounds = aim.run.best().and_then(|plan| data.rounds_of(&plan)).unwrap_or_default();
        let known = rounds.iter().filter_map(|round| {
            let position = network.fleet.iter().position(|&row| row == round.vehicle)?;
            let column = pricers[position].column(position, round.stops.iter().map(stop_of).collect::<Option<_>>()?);
            column.price.is_finite().then_some(column)
        });
        let known: Vec<Column> = known.collect();
        let of_plan =
            if known.is_empty() { bin_by_bin(network, pricers) } else { known.iter().map(|own| own.price).sum() };
        let answer = of_plan.max(aim.floor()).max(f64::MIN_POSITIVE);

        let mut sides: Vec<f64> = network.bins.iter().map(|&bin| data.visits[bin] as f64).collect();
        sides.extend([floors::fewest_trips(data, network.task), aim.fewest_shifts()]);
        let mut program = Program::default();
        for &side in &sides {
            let stand_in = program.add_column(0.0, f64::INFINITY, false);
            program.rows.push([(stand_in as u32, 1.0)], side, f64::INFINITY);
        }
        let objective = Linear::of((0..sides.len()).map(|stand_in| (stand_in, STAND_IN_PRICE * answer)), 0.0);
        for pricer in pricers {
            program.rows.push([], f64::NEG_INFINITY, pricer.most_shifts);
            sides.push(pricer.most_shifts);
        }
        let mut highs = Highs::new(&program, &objective, Some(answer))?;
        highs.set_text(c"presolve", c"off");
        highs.set_whole(c"simplex_strategy", PRIMAL_SIMPLEX);
        let (bins, sites) = (network.bins.len(), network.sites.len());
        let mut master = Self { highs, bins, sites, sides, columns: Vec::new() };
        master.add(known)?;
        Ok(master)
    }

    fn trips_row(&self) -> usize {
        self.bins
    }

    fn shifts_row(&self) -> usize {
        self.bins + 1
    }

    /// It is also the number of stand-ins.
    fn first_fleet_row(&self) -> usize {
        self.bins + 2
    }

    pub fn fewest_shifts(&self) -> f64 {
        self.sides[self.shifts_row()]
    }

    /// `None` if it is stopped.
    pub fn solve(&mut self, fewest_shifts: f64, stop: &Stop) -> Option<Solution> {
        let (shifts_row, first_fleet_row) = (self.shifts_row(), self.first_fleet_row());
        self.sides[shifts_row] = fewest_shifts;
        self.highs.set_sides(shifts_row, fewest_shifts, f64::INFINITY);
        let report = self.highs.solve(stop);
        let values = report.values.filter(|_| report.ending == Ending::Solved)?;
        let with_its_sign =
            |(row, dual): (usize, f64)| if row < first_fleet_row { dual.max(0.0) } else { dual.min(0.0) };
        let rows: Vec<f64> = self.highs.duals().into_iter().enumerate().map(with_its_sign).collect();
        let terms = || rows.iter().zip(&self.sides).map(|(dual, side)| dual * side);
        let duals = Duals {
            stops: [&rows[..self.bins], &vec![rows[self.trips_row()]; self.sites]].concat(),
            shifts: rows[first_fleet_row..].iter().map(|dual| dual + rows[shifts_row]).collect(),
            earned: terms().sum(),
            size: terms().map(f64::abs).sum(),
        };
        let used = self.columns.iter().zip(&values[first_fleet_row..]).filter(|(_, times)| **times > 0.0);
        let used = used.map(|(column, _)| column.clone()).collect();
        if self.columns.len() > MOST_COLUMNS {
            self.drop_dear_columns();
        }
        Some(Solution { value: report.value, duals, used })
    }

    pub fn add(&mut self, columns: Vec<Column>) -> Result<()> {
        let linear = |column: &Column| {
            let calls = column.stops.iter().map(|&stop| if stop < self.bins { stop } else { self.trips_row() });
            let rows = calls.chain([self.shifts_row(), self.first_fleet_row() + column.pricer]);
            Linear::of(rows.map(|row| (row, 1.0)), column.price).tidy()
        };
        self.highs.add_columns(&Vec::from_iter(columns.iter().map(linear)))?;
        self.columns.extend(columns);
        Ok(())
    }

    fn drop_dear_columns(&mut self) {
        let costs = self.highs.reduced_costs().split_off(self.first_fleet_row());
        let middle = median(costs.iter().copied()).unwrap_or(0.0).max(0.0);
        let mut costs = costs.into_iter();
        self.retain(|_| costs.next().is_some_and(|cost| cost <= middle));
    }

    pub fn retain(&mut self, mut stays: impl FnMut(&Column) -> bool) {
        let mut keep = vec![true; self.first_fleet_row()];
        self.columns.retain(|column| {
            keep.push(stays(column));
            keep[keep.len() - 1]
        });
        self.highs.retain_columns(&keep);
    }
}
