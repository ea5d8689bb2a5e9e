//! Infeasibilities that need no solver.

use wasteopt_base::text::number;
use wasteopt_solver::run::Task;

use super::data::Placement;
use crate::models::shared::shortage::{self, Tier};

pub fn obstacles(data: &Placement, task: &Task) -> Vec<String> {
    let (mut reasons, total) = (Vec::new(), data.total_waste());
    if data.min_stations.max(1.0) > data.max_stations {
        reasons.push(format!(
            "At least {} must open, but max_stations is {}. Raise it.",
            wasteopt_base::text::count(data.min_stations.max(1.0) as usize, "station"),
            data.max_stations
        ));
        return reasons;
    }
    if let Some(terms) = data.anywhere {
        let holder = format!("the {} stations that max_stations allows", data.max_stations);
        reasons.extend(shortage::of_capacity(
            &holder,
            data.max_stations * terms.capacity,
            total,
            " t/day",
            if terms.capacity > 0.0 { "Raise max_stations or `capacity`." } else { "Raise `capacity`." },
        ));
        let too_large = data
            .sources
            .positions()
            .filter(|&source| data.whole && !crate::models::contract::Audit::holds(data.waste[source], terms.capacity));
        reasons.extend(shortage::each_of(too_large.map(|source| {
            let (id, waste, capacity) = (data.sources.id(source), number(data.waste[source]), number(terms.capacity));
            let can_split = crate::models::contract::Audit::holds(total, data.max_stations * terms.capacity);
            let cure = if can_split { "Raise it, or set `assignment: split`." } else { "Raise it." };
            format!("Source {id} has {waste} t/day, but a station's capacity is {capacity}. {cure}")
        })));
    } else {
        let stations = Tier { name: "station", nodes: &data.stations, first: 0, most: data.max_stations, task };
        let usable = stations.usable().count();
        if data.min_stations > usable as f64 {
            reasons.push(format!(
                "min_stations is {}, but only {usable} can open. Lower it, or add or reopen candidates.",
                data.min_stations
            ));
        }
        reasons.extend(stations.too_many_fixed());
        reasons.extend(stations.shortage(|station| data.terms[station].capacity, total, " t/day"));
        let room = |source: usize, station: usize| {
            data.collection.at(source, station).is_finite().then_some(data.terms[station].capacity)
        };
        reasons.extend(shortage::stranded(&data.sources, &data.waste, &stations, data.whole, room));
    }
    if !data.landfills.is_empty() {
        reasons.extend(shortage::of_capacity(
            "all landfills",
            data.landfill_capacity.iter().sum(),
            total,
            " t/day",
            "Add a landfill, or raise the capacities.",
        ));
    }
    reasons
}
