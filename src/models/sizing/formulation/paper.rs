//! Wan et al.'s Eqs. 1–17, with a tank going to one site. Eqs. 1–6, 8, 11, 12 and 15 are the same in both formulations.

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Values};
use wasteopt_solver::run::Task;

use crate::models::shared::{Allocation, assignment};
use crate::models::sizing::data::{Rule, Sizing};
use crate::models::sizing::plan::Plan;

/// Eqs. 9 and 10: what is built is whole tanks, within the capacity of a chosen station.
fn build(data: &Sizing, builder: &mut Builder, x: &[Variable], h: Vec<Expression>, most: &[f64]) {
    for (j, h) in h.into_iter().enumerate() {
        let (id, useful) = ([data.stations.id(j)], data.tank * most[j]);
        let built = builder.continuous("Q", &id, useful);
        builder.rule("built", &id, constraint!(built == data.tank * h.clone()));
        builder.rule("station-capacity", &id, constraint!(built <= data.capacity[j].min(useful) * x[j]));
        builder.rule("open-has-tank", &id, constraint!(x[j] <= h));
    }
}

pub fn formulate<'a>(data: &'a Sizing, task: &Task) -> Result<Encoding<'a, Plan>> {
    let nearest_rows = if data.rule == Rule::Nearest { data.stations.len() / 2 } else { 0 };
    let mut builder = Builder::new((Allocation::SIZE_PER_ARC + nearest_rows) * data.collection_km.values().len())?;
    let most: Vec<f64> = data.stations.positions().map(|j| data.useful_tanks(j, task)).collect();
    let x: Vec<Variable> = data.stations.iter().map(|station| builder.binary("X", &[&station.id])).collect();
    // Eq. 7, with p(i,j) as a share of q(i).
    let arcs: Vec<Vec<usize>> = data
        .sources
        .positions()
        .map(|i| data.stations.positions().filter(|&j| data.collection_km.at(i, j).is_finite()).collect())
        .collect();
    let p =
        Allocation::new(&mut builder, (&data.sources, &data.waste), &data.stations, &arcs, data.rule != Rule::Split);
    p.only_to_open(&mut builder, |j| Some(x[j]));
    data.add_nearest(&mut builder, &p.arcs, &x, &most);
    let tanks = data.add_tanks(&mut builder, &most, &p.loads());
    build(data, &mut builder, &x, data.tanks_by_station(&tanks), &most);
    let objectives = data.add_objectives(&mut builder, &tanks, p.total(|i, j| data.waste[i] * data.tonne_cost(i, j)));

    let (facilities, known) = (data.stations.ids().zip(x.clone()), (p.clone(), tanks.clone()));
    let encode = move |plan: &Plan| {
        Some(
            [
                data.stated(plan, &known.1)?,
                known.0.encode(&assignment::positions(&plan.assignments, &data.sources, &data.stations)?)?,
            ]
            .concat(),
        )
    };
    let decode = move |values: &Values| data.plan(values, &tanks, &p.decode(values, |j| values.is_set(x[j])));
    Ok(Encoding::new(builder.without_strengthening(), objectives, decode)
        .with_facilities(facilities)
        .with_encoder(encode))
}
