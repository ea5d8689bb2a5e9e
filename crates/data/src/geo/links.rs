//! Measured values for pairs.

use wasteopt_base::Id;
use wasteopt_base::text::quoted;

use super::place::Node;
use crate::formats::spelling::ids::IdIndex;

/// What a link can state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// km.
    Distance,
    /// Per unit carried.
    Cost,
    /// Per unit carried.
    Emissions,
    /// Minutes.
    Time,
}

impl Measure {
    pub(crate) const ALL: [Self; 4] = [Self::Distance, Self::Cost, Self::Emissions, Self::Time];

    pub(crate) fn name(self) -> &'static str {
        MEASURES[self as usize]
    }
}

/// In the order of [`Measure`].
pub const MEASURES: [&str; 4] = ["distance", "cost", "emissions", "time"];

/// A value for one pair, whose ends are positions in [`Links::ids`].
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub from: usize,
    pub to: usize,
    pub value: f64,
}

/// A pair as its start keeps it.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub to: u32,
    /// Implied by `symmetric`, so that a link listed the other way wins.
    pub mirrored: bool,
    value: f64,
}

/// Ends are positions in `ids`; an id that is in several tables counts at its first.
#[derive(Debug, Default)]
pub struct Links {
    pub ids: Vec<Id>,
    pub index: IdIndex,
    /// By measure, then by `from`; sorted by `to`. Empty for a measure that no link has.
    links: [Vec<Vec<Link>>; Measure::ALL.len()],
}

impl Links {
    pub fn new(ids: Vec<Id>) -> Self {
        Self { index: IdIndex::new(&ids), ids, links: Default::default() }
    }

    /// The pairs are counted first, since lists that double would waste memory.
    pub fn add(&mut self, measure: Measure, pairs: impl Iterator<Item = Pair> + Clone, symmetric: bool) {
        if pairs.clone().next().is_none() {
            return;
        }
        let mut counts = vec![0_u32; self.ids.len()];
        for pair in pairs.clone() {
            counts[pair.from] += 1;
            counts[pair.to] += u32::from(symmetric);
        }
        let starts = &mut self.links[measure as usize];
        starts.resize(self.ids.len(), Vec::new());
        for (list, count) in starts.iter_mut().zip(counts) {
            list.reserve_exact(count as usize);
        }
        for Pair { from, to, value } in pairs {
            starts[from].push(Link { to: to as u32, mirrored: false, value });
            if symmetric {
                starts[to].push(Link { to: from as u32, mirrored: true, value });
            }
        }
    }

    /// Makes the links ready for use, once all are added. Fails if a pair is listed with two values.
    pub fn sort(&mut self) -> Result<(), String> {
        for (measure, starts) in MEASURES.iter().zip(&mut self.links) {
            for (from, links) in starts.iter_mut().enumerate() {
                links.sort_by_key(|link| (link.to, link.mirrored));
                for [link, next] in links.array_windows() {
                    if link.to == next.to && !next.mirrored && link.value != next.value {
                        let [from, to] = [from, link.to as usize].map(|end| quoted(&self.ids[end]));
                        return Err(format!("two tables give another `{measure}` from {from} to {to}"));
                    }
                }
                links.dedup_by_key(|link| link.to);
            }
        }
        Ok(())
    }

    pub fn count(&self, measure: Measure) -> usize {
        self.links[measure as usize].iter().map(Vec::len).sum()
    }

    pub fn total(&self) -> usize {
        Measure::ALL.into_iter().map(|measure| self.count(measure)).sum()
    }

    pub fn leaving(&self, from: usize, measure: Measure) -> &[Link] {
        self.links[measure as usize].get(from).map_or(&[], Vec::as_slice)
    }

    pub fn between(&self, from: usize, to: usize, measure: Measure) -> Option<&Link> {
        let links = self.leaving(from, measure);
        links.binary_search_by_key(&(to as u32), |link| link.to).ok().map(|at| &links[at])
    }

    pub fn get(&self, from: &str, to: &str, measure: Measure) -> Option<f64> {
        self.between(self.index.get(from)?, self.index.get(to)?, measure).map(|link| link.value)
    }

    /// Every pair that has this measure, by `from` and then by `to`.
    pub fn pairs(&self, measure: Measure) -> impl Iterator<Item = Pair> {
        let starts = self.links[measure as usize].iter().enumerate();
        starts.flat_map(|(from, links)| {
            links.iter().map(move |link| Pair { from, to: link.to as usize, value: link.value })
        })
    }

    /// Calls `visit` with the positions in `from` and `to` of every listed pair, and with its value.
    pub fn visit(&self, from: &[Node], to: &[Node], measure: Measure, mut visit: impl FnMut(usize, usize, f64)) {
        let mut columns = vec![None; self.ids.len()];
        for (column, node) in to.iter().enumerate() {
            if let Some(end) = self.index.get(&node.id) {
                columns[end] = Some(column);
            }
        }
        for (row, node) in from.iter().enumerate() {
            let Some(start) = self.index.get(&node.id) else { continue };
            for link in self.leaving(start, measure) {
                if let Some(column) = columns[link.to as usize] {
                    visit(row, column, link.value);
                }
            }
        }
    }
}
