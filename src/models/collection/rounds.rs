//! Between a plan and its shifts by positions.

use super::check::examine;
use super::data::{Collection, Round};
use super::plan::{Plan, Shift};

impl Collection {
    /// `None` if the plan has an unknown id or day.
    pub fn rounds_of(&self, plan: &Plan) -> Option<Vec<Round>> {
        let round = |shift: &Shift| {
            Some(Round {
                day: (0..self.days).find(|&day| (day + 1) as f64 == shift.day)?,
                vehicle: self.vehicle_nodes.find(&shift.vehicle)?,
                stops: shift.stops.iter().map(|id| self.stop(id)).collect::<Option<_>>()?,
            })
        };
        plan.shifts.iter().map(round).collect()
    }

    /// By day, and with their times left open.
    pub fn plan_of(&self, mut rounds: Vec<Round>) -> Plan {
        rounds.sort_by_key(|round| (round.day, round.vehicle));
        let shift = |Round { day, vehicle, stops }: Round| Shift {
            day: (day + 1) as f64,
            vehicle: self.vehicle_nodes.name(vehicle),
            leaves: None,
            stops: stops.into_iter().map(|node| self.id(node).to_string()).collect(),
            break_after: None,
        };
        Plan { shifts: rounds.into_iter().map(shift).collect() }
    }

    /// The plan with the times that the checker has found for it, as results give them. `None` if it has them all.
    pub fn with_times(&self, plan: &Plan) -> Option<Plan> {
        if plan.shifts.iter().all(|shift| shift.leaves.is_some() && shift.break_after.is_some()) {
            return None;
        }
        let driven = Some(examine(self, plan).shifts).filter(|driven| driven.len() == plan.shifts.len())?;
        let timed = plan.shifts.iter().zip(driven).map(|(shift, driven)| Shift {
            leaves: Some(driven.timetable.leaves),
            break_after: Some(driven.timetable.break_after.map(|stops| stops as f64)),
            ..shift.clone()
        });
        Some(Plan { shifts: timed.collect() })
    }

    /// Both steps.
    pub fn timed_plan(&self, rounds: Vec<Round>) -> Plan {
        let plan = self.plan_of(rounds);
        self.with_times(&plan).unwrap_or(plan)
    }
}
