//! Candidate hubs and stations among the sources, by entropy-weighted TOPSIS (Liu et al. 2023, Appendix A).
//!
//! It is a ranking, and proves nothing: a plan that is optimal for these candidates may be beaten with others.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::{Value, json};
use wasteopt_base::{Error, Result};
use wasteopt_data::{Draft, Node, Tables};

use super::data::{self, Underground};
use crate::models::shared::generator::with;

/// In the order of [`indicators`].
const INDICATORS: [&str; 3] = ["waste", "distance", "haul_cost"];
/// An indicator whose range is below this share of its size differs by rounding alone, which must not be blown up.
const SAME_VALUE: f64 = 1e-12;
/// The closeness of every source if no indicator tells them apart: halfway between the worst and the best.
const TIED_CLOSENESS: f64 = 0.5;

const STATION: &str = "station";
const HUB: &str = "hub";

/// One source in the ranking of [`Candidates`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// From 1.
    pub rank: usize,
    /// The source's.
    pub id: String,
    /// From 0 at the worst value of every indicator to 1 at the best.
    pub closeness: f64,
    /// `station`, `hub` or empty.
    pub role: String,
    /// It is a hub beyond those asked for, without which a source would be out of reach. A station may be one too.
    pub added_for_coverage: bool,
}

/// The sources of an underground instance, ranked as sites. It serialises as `candidates --json` prints it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Candidates {
    /// The entropy weight of each indicator.
    pub weights: IndexMap<String, f64>,
    /// All sources, the best first.
    pub ranking: Vec<Candidate>,
    /// What looked odd in the input.
    pub warnings: Vec<String>,
    /// The instance with the chosen hubs and stations in place of its own.
    #[serde(skip)]
    pub draft: Draft,
}

pub fn choose(tables: &Tables, name: &str, stations: usize, hubs: usize) -> Result<Candidates> {
    let data = data::read_any(tables)?;
    let sources = &data.sources;
    if stations == 0 || stations.saturating_add(hubs) > sources.len() {
        return Err(Error::input(format!(
            "--stations must be at least 1, and with --hubs at most the {} sources",
            sources.len()
        )));
    }
    let (weights, closeness) = topsis(&indicators(tables, &data)?);
    let mut order: Vec<usize> = sources.positions().collect();
    order.sort_by(|&a, &b| closeness[b].total_cmp(&closeness[a]).then(sources.id(a).cmp(sources.id(b))));

    let mut coverage = Coverage { tables, radius: data.hub_radius, unreached: sources.to_vec() };
    let mut ranking = Vec::new();
    for (position, &source) in order.iter().enumerate() {
        let (role, added_for_coverage) = if position < stations {
            (STATION, false)
        } else {
            let reaches_more = coverage.add_hub(&sources[source])?;
            let is_asked_for = position < stations + hubs;
            (if is_asked_for || reaches_more { HUB } else { "" }, reaches_more && !is_asked_for)
        };
        ranking.push(Candidate {
            rank: position + 1,
            id: sources.name(source),
            closeness: closeness[source],
            role: role.to_owned(),
            added_for_coverage,
        });
    }
    // A source that only a station's own place can reach gets a hub there as well.
    for (station, &source) in ranking.iter_mut().zip(&order).take(stations) {
        station.added_for_coverage = coverage.add_hub(&sources[source])?;
    }
    Ok(Candidates {
        weights: INDICATORS.map(str::to_owned).into_iter().zip(weights).collect(),
        draft: with_candidates(tables, &ranking, order.iter().map(|&source| &sources[source])).name(name),
        ranking,
        warnings: tables.remarks().warnings,
    })
}

/// Each source's waste, its summed distance to the plants and the cost of its haul, signed so that more is better.
fn indicators(tables: &Tables, data: &Underground) -> Result<[Vec<f64>; 3]> {
    let to_plants = tables.pipe_distances("sources", "plants")?;
    if to_plants.values().iter().any(|km| km.is_infinite()) {
        return Err(tables.error("links", "the ranking needs the distance from every source to every plant"));
    }
    let remoteness = |source: usize| to_plants.row(source).iter().sum::<f64>();
    let hauling = |source: usize| {
        let waste = data.waste[source];
        data.types
            .iter()
            .map(|kind| waste * kind.share * kind.haul_cost * to_plants.at(source, kind.plant))
            .sum::<f64>()
    };
    Ok([
        data.waste.clone(),
        data.sources.positions().map(|source| -remoteness(source)).collect(),
        data.sources.positions().map(|source| -hauling(source)).collect(),
    ])
}

/// The weight of each indicator and the closeness of each alternative. More is better in every indicator.
fn topsis(indicators: &[Vec<f64>]) -> (Vec<f64>, Vec<f64>) {
    let alternatives = indicators[0].len();
    let standardised: Vec<Vec<f64>> = indicators.iter().map(|values| standardise(values)).collect();
    let divergences: Vec<f64> = standardised.iter().map(|values| divergence(values)).collect();
    let total: f64 = divergences.iter().sum();
    if total <= 0.0 {
        return (vec![0.0; indicators.len()], vec![TIED_CLOSENESS; alternatives]);
    }
    let weights: Vec<f64> = divergences.iter().map(|divergence| divergence / total).collect();
    // Eqs. A6 to A9, with the weight in the matrix and again in the distance, as printed.
    let distance = |alternative: usize, pole: f64| {
        let term =
            |(values, weight): (&Vec<f64>, &f64)| weight * (weight * pole - weight * values[alternative]).powi(2);
        standardised.iter().zip(&weights).map(term).sum::<f64>().sqrt()
    };
    let closeness = |alternative: usize| {
        let from_worst = distance(alternative, 0.0);
        from_worst / (from_worst + distance(alternative, 1.0))
    };
    let closeness = (0..alternatives).map(closeness).collect();
    (weights, closeness)
}

/// Eqs. A2 and A3: from 0 for the least value to 1 for the greatest.
fn standardise(values: &[f64]) -> Vec<f64> {
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    let most = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let has_range = most - least > SAME_VALUE * most.abs();
    values.iter().map(|value| if has_range { (value - least) / (most - least) } else { 0.0 }).collect()
}

/// Eq. A5: 1 less the entropy. An indicator that is the same everywhere tells nothing.
fn divergence(standardised: &[f64]) -> f64 {
    let sum: f64 = standardised.iter().sum();
    if sum == 0.0 {
        return 0.0;
    }
    let shares = standardised.iter().filter(|&&value| value > 0.0).map(|value| value / sum);
    1.0 + shares.map(|share| share * share.ln()).sum::<f64>() / (standardised.len() as f64).ln()
}

/// The sources that no hub reaches yet.
struct Coverage<'a> {
    tables: &'a Tables,
    /// In km.
    radius: f64,
    unreached: Vec<Node>,
}

impl Coverage<'_> {
    /// Returns whether the hub reaches a source that none did before.
    fn add_hub(&mut self, hub: &Node) -> Result<bool> {
        let hub = std::slice::from_ref(hub);
        let distances = self.tables.geography().pipe_distances(&self.unreached, hub)?;
        let before = self.unreached.len();
        let mut distances = distances.values().iter();
        self.unreached.retain(|_| distances.next().is_some_and(|&km| km.is_infinite() || km > self.radius));
        Ok(self.unreached.len() < before)
    }
}

/// The instance with new tables of hubs and stations. `sources` are in the order of the ranking.
fn with_candidates<'a>(tables: &Tables, ranking: &[Candidate], sources: impl Iterator<Item = &'a Node>) -> Draft {
    let table = tables.table("sources");
    let mut hubs: Vec<Value> = Vec::new();
    let mut stations = Vec::new();
    for (candidate, source) in ranking.iter().zip(sources) {
        let placed = match source.place {
            Some(at) if tables.geography().space.is_sphere() => json!({"id": candidate.id, "lon": at.x, "lat": at.y}),
            Some(at) => json!({"id": candidate.id, "x": at.x, "y": at.y}),
            None => json!({"id": candidate.id}),
        };
        let mut row = with(placed, json!({"rank": candidate.rank, "closeness": candidate.closeness}));
        if let Some(name) = table.position(&source.id).and_then(|position| table.row(position).name()) {
            row["name"] = json!(**name);
        }
        if candidate.role == HUB || candidate.added_for_coverage {
            hubs.push(with(row.clone(), json!({"added_for_coverage": candidate.added_for_coverage})));
        }
        if candidate.role == STATION {
            stations.push(row);
        }
    }
    tables
        .to_draft("underground", &["hubs", "stations"])
        .note("Hubs and stations are sources, ranked by entropy-weighted TOPSIS.")
        .rows("hubs", hubs)
        .rows("stations", stations)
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
