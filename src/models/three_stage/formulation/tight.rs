//! Each link bounded by what it can really carry, and only where the relaxation needs it.

use good_lp::{Expression, constraint};
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;

use super::common::Flows;
use crate::models::shared::fewest_to_hold;
use crate::models::three_stage::data::{LANDFILLS, PLANTS, STATIONS, ThreeStage};
use crate::models::three_stage::plan::Plan;

pub fn formulate(data: &ThreeStage) -> Result<Encoding<'_, Plan>> {
    let mut builder = Builder::new(12 * data.links.len())?;
    let flows = Flows::new(data, &mut builder, true);
    for ((link, &flow), &most) in data.links.iter().zip(&flows.flows).zip(&flows.most) {
        let ids = [data.nodes.id(link.from), data.nodes.id(link.to)];
        for (rule, node, through) in
            [("from-open", link.from, data.facilities[link.from].output_rate), ("to-open", link.to, 1.0)]
        {
            let Some(open) = flows.open[node].filter(|_| most < through * flows.room[node]) else { continue };
            // A flow this small could slip through a closed facility within the solver's tolerance.
            let add = if most < 1e-5 * flows.room[node] { Builder::rule } else { Builder::strengthening };
            add(&mut builder, rule, &ids, constraint!(flow <= most * open));
        }
    }
    let least_rate = |level: usize| data.level(level).map(|node| data.facilities[node].output_rate).fold(1.0, f64::min);
    let total: f64 = data.waste.iter().sum();
    let only_to_stations =
        data.links.iter().all(|link| link.from >= data.waste.len() || data.level(STATIONS).contains(&link.to));
    let unavoidable = [
        (STATIONS, if only_to_stations { total } else { 0.0 }),
        (LANDFILLS, total * least_rate(STATIONS) * least_rate(PLANTS)),
    ];
    for ((level, amount), rule) in
        unavoidable.into_iter().zip(["enough-stations", "enough-landfills"]).filter(|((_, amount), _)| *amount > 0.0)
    {
        let fewest = fewest_to_hold(amount, data.level(level).map(|node| data.facilities[node].capacity));
        builder.rule(
            rule,
            &[],
            constraint!(flows.open[data.level(level)].iter().flatten().sum::<Expression>() >= fewest as f64),
        );
    }
    Ok(flows.into_encoding(builder))
}
