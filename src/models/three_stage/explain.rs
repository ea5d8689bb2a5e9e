//! Infeasibilities that need no solver.

use wasteopt_base::text::number;
use wasteopt_solver::run::Task;

use super::data::{FACILITY_LEVELS, LANDFILLS, PLANTS, STATIONS, TABLES, ThreeStage};
use crate::models::contract::Audit;
use crate::models::shared::Nodes;
use crate::models::shared::shortage::{Tier, each_of};

pub fn obstacles(data: &ThreeStage, task: &Task) -> Vec<String> {
    let (sources, total) = (data.waste.len(), data.waste.iter().sum::<f64>());
    let is_usable = |node: usize| task.fixed(node - sources) != Some(false);
    let (mut reasons, mut shrunk) = (Vec::new(), total);
    for level in FACILITY_LEVELS {
        let (nodes, first) =
            (Nodes::new(TABLES[level], data.nodes[data.level(level)].to_vec()), data.level(level).start);
        let tier = Tier {
            name: TABLES[level].trim_end_matches('s'),
            nodes: &nodes,
            first: first - sources,
            most: data.most[level],
            task,
        };
        reasons.extend(tier.too_many_fixed());
        if level == LANDFILLS {
            reasons.extend(tier.shortage(|position| data.facilities[first + position].capacity, shrunk, ""));
        } else if data.most[level] > 0.0 {
            shrunk *= tier.usable().map(|position| data.facilities[first + position].output_rate).fold(1.0, f64::min);
        }
    }
    let mut has_way_out = vec![false; sources];
    data.links
        .iter()
        .filter(|link| link.from < sources && is_usable(link.to))
        .for_each(|link| has_way_out[link.from] = true);
    let stranded = (0..sources).filter(|&source| data.waste[source] > 0.0 && !has_way_out[source]);
    reasons.extend(each_of(stranded.map(|source| {
        format!("Source {} has no link to a facility that may open. Add a link.", data.nodes.id(source))
    })));

    let most_waste = [STATIONS, PLANTS].iter().fold(total, |most, &level| {
        most * data.level(level).map(|node| data.facilities[node].output_rate).fold(1.0, f64::max)
    });
    for node in data.facility_nodes().filter(|&node| task.fixed(node - sources) == Some(true)) {
        let (least, most) = (data.facilities[node].min_throughput, data.facilities[node].capacity.min(most_waste));
        if !Audit::holds(least, most) {
            reasons.push(format!("--open asks for {}, whose min_throughput is {}, but it can get at most {}. Lower that, or leave it closed.", data.nodes.id(node), number(least), number(most)));
        }
    }
    reasons
}
