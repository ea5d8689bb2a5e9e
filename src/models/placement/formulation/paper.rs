//! Liang and Liu's Eqs. 7–10 and 14–24 for given sites, with each M as small as the data allow.

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::{Id, Result};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Values};

use crate::models::placement::data::Placement;
use crate::models::placement::plan::Plan;
use crate::models::shared::assignment;

/// A source and a station that can be linked.
#[derive(Clone, Copy)]
struct Pair {
    i: usize,
    j: usize,
    u: Variable,
    s: Variable,
    theta: Variable,
}

/// Eqs. 15–17 and 20–22: `product` = `flag` · `amount`, for an amount of at most `m`.
fn mccormick(builder: &mut Builder, ids: &[&Id], [product, flag, amount]: [Variable; 3], m: f64) {
    builder.rule("product-off", ids, constraint!(product - m * flag <= 0));
    builder.rule("product-below", ids, constraint!(product - amount <= 0));
    builder.rule("product-on", ids, constraint!(amount - product + m * flag <= m));
}

/// Eqs. 7, 9, 10 and 14: a source is served in full, by open stations. With `split`, Eq. 7 is an inequality.
fn serve(data: &Placement, builder: &mut Builder, i: usize, z: &[Variable]) -> Vec<Pair> {
    let (source, demand) = (data.sources.id(i), data.waste[i]);
    let pair = |j: usize| {
        let ids = [source, data.stations.id(j)];
        let (u, s, theta) = (
            builder.binary("u", &ids),
            builder.continuous("s", &ids, demand),
            builder.continuous("theta", &ids, demand),
        );
        builder.rule("closed", &ids, constraint!(u <= z[j]));
        mccormick(builder, &ids, [theta, u, s], demand);
        Pair { i, j, u, s, theta }
    };
    let pairs: Vec<Pair> =
        data.stations.positions().filter(|&j| data.collection.at(i, j).is_finite()).map(pair).collect();
    let sum = |of: fn(&Pair) -> Variable| pairs.iter().map(of).sum::<Expression>();
    builder.rule(
        "assignment",
        &[source],
        if data.whole { constraint!(sum(|pair| pair.u) == 1) } else { constraint!(sum(|pair| pair.u) >= 1) },
    );
    builder.rule("demand", &[source], constraint!(sum(|pair| pair.s) == demand));
    // As printed, s may go to a station with u = 0, where it costs nothing and is never hauled.
    builder.rule("demand-served", &[source], constraint!(sum(|pair| pair.theta) == demand));
    pairs
}

/// Eqs. 20–22: ψ = z · E, where E is the station's load.
fn throughput(data: &Placement, builder: &mut Builder, j: usize, z: Variable, load: &Expression) -> Variable {
    let (ids, total) = ([data.stations.id(j)], data.total_waste());
    let (e, psi) = (builder.continuous("E", &ids, total), builder.continuous("psi", &ids, total));
    builder.rule("load", &ids, constraint!(load.clone() == e));
    builder.rule("station-capacity", &ids, constraint!(e <= data.terms[j].capacity));
    mccormick(builder, &ids, [psi, z, e], total);
    psi
}

fn shares(data: &Placement, pairs: &[Vec<Pair>], values: &Values) -> Vec<(usize, usize, f64)> {
    let of_source = |pairs: &Vec<Pair>| {
        let chosen = pairs.iter().filter(|pair| values.is_set(pair.u));
        let sum: f64 = chosen.clone().map(|pair| values.of(pair.theta)).sum();
        match sum > 0.0 && !data.whole {
            true => chosen
                .filter(|pair| values.is_set(pair.theta))
                .map(|pair| (pair.i, pair.j, values.of(pair.theta) / sum))
                .collect::<Vec<_>>(),
            false => chosen.take(1).map(|pair| (pair.i, pair.j, 1.0)).collect(),
        }
    };
    pairs.iter().flat_map(of_source).collect()
}

pub fn formulate(data: &Placement) -> Result<Encoding<'_, Plan>> {
    let mut builder = Builder::new(22 * data.collection.values().len())?;
    let z: Vec<Variable> = data.stations.iter().map(|station| builder.binary("z", &[&station.id])).collect();
    let pairs: Vec<Vec<Pair>> = data.sources.positions().map(|i| serve(data, &mut builder, i, &z)).collect();
    let (mut loads, mut cost) = (vec![Expression::default(); z.len()], Expression::default());
    // Eq. 24.
    for pair in pairs.iter().flatten() {
        loads[pair.j] += pair.theta;
        cost.add_mul(data.days * data.collection.at(pair.i, pair.j), pair.theta);
    }
    for (j, terms) in data.terms.iter().enumerate() {
        cost += terms.fixed_cost * z[j]
            + data.days * terms.processing_cost * throughput(data, &mut builder, j, z[j], &loads[j]);
    }
    // Eq. 19.
    let (t, haul_cost) = data.add_hauls(&mut builder, &loads.into_iter().map(Some).collect::<Vec<_>>());
    data.limit_count(&mut builder, &z);

    let (facilities, (open, hauls, known_pairs)) =
        (data.stations.ids().zip(z.clone()), (z.clone(), t.clone(), pairs.clone()));
    let encode = move |plan: &Plan| {
        let used = assignment::positions(&plan.assignments, &data.sources, &data.stations)?;
        let flags = used.iter().map(|&(i, j, _)| Some((known_pairs[i].iter().find(|pair| pair.j == j)?.u, 1.0)));
        Some([data.stated(plan, &open, &hauls)?, flags.collect::<Option<_>>()?].concat())
    };
    let decode = move |values: &Values| data.plan(values, &z, &shares(data, &pairs, values), &t);
    Ok(Encoding::new(builder, [cost + haul_cost], decode).with_facilities(facilities).with_encoder(encode))
}
