//! The rows on days and on the fleet, which both MILPs have.

use good_lp::{Expression, constraint};
use wasteopt_base::Id;
use wasteopt_solver::program::Builder;

use crate::models::collection::data::Collection;
use crate::models::collection::days::Spacing;

/// What a MILP's variables add up to.
pub struct Calendar {
    /// For the names of rows and columns.
    pub days: Vec<Id>,
    /// By bin, then by day: 1 if it is emptied.
    pub emptied: Vec<Vec<Expression>>,
    /// By row of vehicles, then by day: its shifts.
    pub shifts: Vec<Vec<Expression>>,
    /// By node of a site or a depot, less the bins: how often it is used.
    pub calls: Vec<Expression>,
    pub cost: Expression,
    pub time: Expression,
}

impl Calendar {
    pub fn new(data: &Collection) -> Self {
        let by_day = |count: usize| vec![vec![Expression::default(); data.days]; count];
        Self {
            days: (1..=data.days).map(|day| format!("day{day}").into()).collect(),
            emptied: by_day(data.bins.len()),
            shifts: by_day(data.vehicles.len()),
            calls: vec![Expression::default(); data.facility_nodes().len()],
            cost: Expression::default(),
            time: Expression::default(),
        }
    }

    /// Each bin has its visits. Their gaps are even if any run of the short gap's length has one at most, and any run
    /// that is a day longer has one at least.
    pub fn spread_visits(&self, data: &Collection, builder: &mut Builder) {
        for bin in data.due_bins() {
            let (id, emptied) = (data.bins.id(bin), &self.emptied[bin]);
            let within = |first: usize, length: usize| -> Expression {
                (first..first + length).map(|day| &emptied[day % data.days]).sum()
            };
            builder.rule("visits", &[id], constraint!(within(0, data.days) == data.visits[bin] as f64));
            let spacing = Spacing::new(data.days, data.visits[bin]);
            for (day, name) in self.days.iter().enumerate().filter(|_| data.visits[bin] > 1) {
                builder.rule("repeated", &[id, name], constraint!(within(day, 1) <= 1));
                if spacing.short > 1 {
                    builder.rule("spacing", &[id, name], constraint!(within(day, spacing.short) <= 1));
                }
                if spacing.longer_gaps > 0 {
                    builder.rule("spacing", &[id, name], constraint!(within(day, spacing.short + 1) >= 1));
                }
            }
        }
    }

    /// Returns the number of vehicles. It may be above a plan's own, unless it `is_exact`.
    pub fn count_vehicles(&self, data: &Collection, builder: &mut Builder, is_exact: bool) -> Expression {
        let most = data.due_bins().count() as f64;
        let mut vehicles = Expression::default();
        for (row, shifts) in self.shifts.iter().enumerate() {
            let id = data.vehicle_nodes.id(row);
            let needed = builder.integer("vehicles", &[id], most);
            builder.rule("fleet", &[id], constraint!(needed <= data.vehicles[row].count));
            let mut busiest = Expression::default();
            for (day, shifts) in self.days.iter().zip(shifts) {
                builder.rule("vehicles", &[id, day], constraint!(shifts.clone() <= needed));
                if is_exact {
                    let is_busiest = builder.binary("busiest", &[id, day]);
                    builder.rule(
                        "busiest",
                        &[id, day],
                        constraint!(needed <= shifts.clone() + most * (1 - is_busiest)),
                    );
                    busiest += is_busiest;
                }
            }
            if is_exact {
                builder.rule("busiest", &[id], constraint!(busiest == 1));
            }
            vehicles += needed;
        }
        vehicles
    }

    /// The objectives in the model's order, and each facility with its use.
    pub fn close(self, data: &Collection, vehicles: Expression) -> (Vec<Expression>, Vec<(Id, Expression)>) {
        let objectives = data.has_cost.then_some(self.cost).into_iter().chain([self.time, vehicles]).collect();
        (objectives, data.facility_nodes().map(|node| data.id(node).clone()).zip(self.calls).collect())
    }
}
