//! Infeasibilities that need no solver.

use wasteopt_base::text::number;
use wasteopt_solver::run::Task;

use super::data::{FACILITY_LEVELS, LANDFILLS, PLANTS, ROLES, SOURCES, STATIONS, TABLES, ThreeStage};
use crate::models::contract::{Audit, Phrasing};
use crate::models::shared::Nodes;
use crate::models::shared::shortage::{Tier, each_of};

pub fn obstacles(data: &ThreeStage, task: &Task, phrasing: &Phrasing) -> Vec<String> {
    let mut reasons = of_levels(data, task, phrasing);
    reasons.extend(stranded_sources(data, task));
    reasons.extend(fixed_open_below_minimum(data, task, phrasing));
    reasons
}

/// Too many facilities are fixed open on a level, or the landfills cannot hold the least that must reach them.
fn of_levels(data: &ThreeStage, task: &Task, phrasing: &Phrasing) -> Vec<String> {
    let mut reasons = Vec::new();
    // What is left of the waste if each level so far shrinks it as far as a usable facility can.
    let mut residue = data.total_waste();
    for level in FACILITY_LEVELS {
        let nodes = Nodes::new(TABLES[level], data.nodes[data.level(level)].to_vec());
        let facilities = &data.facilities[data.level(level)];
        let first = data.level(level).start - data.first_facility();
        let tier = Tier { name: ROLES[level], nodes: &nodes, first, most: data.max_open[level], task, phrasing };
        reasons.extend(tier.too_many_fixed());
        if level == LANDFILLS {
            reasons.extend(tier.shortage(|position| facilities[position].capacity, residue, ""));
        } else if tier.most > 0.0 {
            residue *= tier.usable().map(|position| facilities[position].output_rate).fold(1.0, f64::min);
        }
    }
    reasons
}

/// The sources whose waste has nowhere to go.
fn stranded_sources(data: &ThreeStage, task: &Task) -> Vec<String> {
    let is_usable = |node: usize| task.fixed(node - data.first_facility()) != Some(false);
    let has_way_out = |source: usize| data.links[data.links_from(source)].iter().any(|link| is_usable(link.to));
    let stranded = data.level(SOURCES).filter(|&source| data.waste[source] > 0.0 && !has_way_out(source));
    each_of(
        stranded.map(|source| {
            format!("Source {} has no link to a facility that may open. Add a link.", data.nodes.id(source))
        }),
    )
}

/// The facilities that `--open` asks for, but that can never get their `min_throughput`.
fn fixed_open_below_minimum(data: &ThreeStage, task: &Task, phrasing: &Phrasing) -> Vec<String> {
    let most_waste = data.total_waste() * data.most_growth(STATIONS) * data.most_growth(PLANTS);
    let mut reasons = Vec::new();
    for node in data.facility_nodes().filter(|&node| task.fixed(node - data.first_facility()) == Some(true)) {
        let least = data.facilities[node].min_throughput;
        let most = data.facilities[node].capacity.min(most_waste);
        if !Audit::holds(least, most) {
            reasons.push(format!(
                "{} asks for {}, whose min_throughput is {}, but it can get at most {}. \
                 Lower that, or leave it closed.",
                phrasing.opener,
                data.nodes.id(node),
                number(least),
                number(most)
            ));
        }
    }
    reasons
}
