//! Candidate hubs and stations among the sources, by entropy-weighted TOPSIS (Liu et al., Appendix A).

use serde::Serialize;
use serde_json::{Value, json};
use wasteopt_base::{Error, Result};
use wasteopt_data::{Draft, Measure, Tables};

use super::data;
use crate::models::shared::generator::with;

#[derive(Debug, Serialize)]
pub struct Ranked {
    pub rank: usize,
    pub id: String,
    pub closeness: f64,
    /// `station`, `hub` or empty.
    pub role: &'static str,
    /// A hub beyond those asked for, without which a source would be out of reach.
    pub added_for_coverage: bool,
}

#[derive(Debug, Serialize)]
pub struct Candidates {
    pub weights: indexmap::IndexMap<&'static str, f64>,
    pub ranking: Vec<Ranked>,
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub instance: Draft,
}

/// The weight of each indicator and the closeness of each alternative. More is better in every indicator.
fn topsis(indicators: &[Vec<f64>]) -> (Vec<f64>, Vec<f64>) {
    let count = indicators[0].len();
    // Eqs. A2 and A3.
    let standardise = |values: &Vec<f64>| {
        let (least, most) = values
            .iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), &value| (least.min(value), most.max(value)));
        values
            .iter()
            .map(|value| if most - least > 1e-12 * most.abs() { (value - least) / (most - least) } else { 0.0 })
            .collect::<Vec<f64>>()
    };
    let z: Vec<Vec<f64>> = indicators.iter().map(standardise).collect();
    // Eq. A5. An indicator that is the same everywhere tells nothing.
    let divergence = |z: &Vec<f64>| match z.iter().sum::<f64>() {
        0.0 => 0.0,
        sum => {
            1.0 + z.iter().filter(|&&z| z > 0.0).map(|z| z / sum * (z / sum).ln()).sum::<f64>() / (count as f64).ln()
        }
    };
    let total: f64 = z.iter().map(divergence).sum();
    let weights: Vec<f64> = z.iter().map(|z| if total > 0.0 { divergence(z) / total } else { 0.0 }).collect();
    // Eqs. A6 to A9, with the weight in the matrix and again in the distance, as printed.
    let closeness = |row: usize| {
        let distance =
            |pole: f64| z.iter().zip(&weights).map(|(z, w)| w * (w * pole - w * z[row]).powi(2)).sum::<f64>().sqrt();
        if total > 0.0 { distance(0.0) / (distance(0.0) + distance(1.0)) } else { 0.5 }
    };
    let closeness = (0..count).map(closeness).collect();
    (weights, closeness)
}

pub fn choose(tables: &Tables, name: &str, stations: usize, hubs: usize) -> Result<Candidates> {
    let (data, to_plants) = (data::read_any(tables)?, tables.distances("sources", "plants")?);
    let (sources, geography) = (&data.sources, tables.geography());
    if stations == 0 || stations.saturating_add(hubs) > sources.len() {
        return Err(Error::input(format!(
            "--stations must be at least 1, and with --hubs at most the {} sources",
            sources.len()
        )));
    }
    if to_plants.values().iter().any(|km| km.is_infinite()) {
        return Err(tables.error("links", "the ranking needs the distance from every source to every plant"));
    }
    let hauling = |source: usize| {
        data.types
            .iter()
            .map(|kind| data.waste[source] * kind.share * kind.haul_cost * to_plants.at(source, kind.plant))
            .sum::<f64>()
    };
    let remoteness = |source: usize| to_plants.row(source).iter().sum::<f64>();
    let (weights, closeness) = topsis(&[
        data.waste.clone(),
        sources.positions().map(|source| -remoteness(source)).collect(),
        sources.positions().map(|source| -hauling(source)).collect(),
    ]);
    let mut order: Vec<usize> = sources.positions().collect();
    order.sort_by(|&a, &b| closeness[b].total_cmp(&closeness[a]).then(sources.id(a).cmp(sources.id(b))));

    let (mut unreached, mut ranking) = (sources.to_vec(), Vec::new());
    let mut reaches_more = |hub: usize| -> Result<bool> {
        let (km, before) =
            (geography.figures(&unreached, &sources[hub..=hub], Measure::Distance, Some(1.0))?, unreached.len());
        let mut km = km.values().iter();
        unreached.retain(|_| km.next().is_some_and(|&km| km.is_infinite() || km > data.hub_radius));
        Ok(unreached.len() < before)
    };
    for (position, &source) in order.iter().enumerate() {
        let is_hub = position >= stations && (reaches_more(source)? || position < stations + hubs);
        let role = if position < stations {
            "station"
        } else if is_hub {
            "hub"
        } else {
            ""
        };
        ranking.push(Ranked {
            rank: position + 1,
            id: sources.name(source),
            closeness: closeness[source],
            role,
            added_for_coverage: is_hub && position >= stations + hubs,
        });
    }
    // A source that only a station's own place can reach gets a hub there as well.
    for (ranked, &source) in ranking.iter_mut().zip(&order).take(stations) {
        ranked.added_for_coverage = reaches_more(source)?;
    }

    let row = |ranked: &Ranked| {
        let place = sources.find(&ranked.id).and_then(|source| sources[source].place);
        let place = place.map_or(json!({}), |at| {
            if geography.space.is_sphere() { json!({"lon": at.x, "lat": at.y}) } else { json!({"x": at.x, "y": at.y}) }
        });
        with(with(json!({"id": ranked.id}), place), json!({"rank": ranked.rank, "closeness": ranked.closeness}))
    };
    let hub_rows = ranking
        .iter()
        .filter(|ranked| ranked.role == "hub" || ranked.added_for_coverage)
        .map(|ranked| with(row(ranked), json!({"added_for_coverage": ranked.added_for_coverage})));
    let station_rows: Vec<Value> = ranking[..stations].iter().map(row).collect();
    let instance = tables
        .to_draft("underground", &["hubs", "stations"])
        .name(name)
        .note("Hubs and stations are sources, ranked by entropy-weighted TOPSIS.");
    let instance = instance.rows("hubs", hub_rows).rows("stations", station_rows);
    Ok(Candidates {
        weights: ["waste", "distance", "haul_cost"].into_iter().zip(weights).collect(),
        ranking,
        warnings: tables.remarks().warnings,
        instance,
    })
}

#[cfg(test)]
mod tests {
    use super::topsis;

    /// z is (0, ½, 1) and (1, 0, 0). The entropies are 0.57938 and 0, so the weights are 0.29608 and 0.70392.
    /// With a = w₁³ = 0.025956 and b = w₂³ = 0.348793, the closeness is √b / (√a + √b),
    /// √(a/4) / (√(a/4) + √(a/4 + b)) and √a / (√a + √b).
    #[test]
    fn agrees_with_an_example_worked_on_paper() {
        let (weights, closeness) = topsis(&[vec![2.0, 4.0, 6.0], vec![-1.0, -3.0, -3.0]]);
        for (found, expected) in weights.into_iter().chain(closeness).zip([0.29608, 0.70392, 0.78567, 0.11906, 0.21433])
        {
            assert!((found - expected).abs() < 1e-4, "{found} is not {expected}");
        }
    }

    #[test]
    fn identical_sources_tie() {
        assert_eq!(topsis(&[vec![1.0, 1.0], vec![-2.0, -2.0]]), (vec![0.0, 0.0], vec![0.5, 0.5]));
    }
}
