//! Measured values for pairs.

use wasteopt_base::Id;
use wasteopt_base::text::quoted;

use super::geography::Node;
use crate::formats::spelling::ids::IdIndex;
use crate::tables::schema::{Field, Kind, TableSpec};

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

    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        MEASURES[self as usize]
    }
}

/// In the order of [`Measure`].
pub const MEASURES: [&str; 4] = ["distance", "cost", "emissions", "time"];

pub const LINKS: TableSpec = TableSpec::new(
    "links",
    &[
        Field::new("from", Kind::Text, "an id").required(),
        Field::new("to", Kind::Text, "an id").required(),
        Field::new("distance", Kind::Amount, "km"),
        Field::new("cost", Kind::Amount, "per unit carried"),
        Field::new("emissions", Kind::Amount, "per unit carried"),
        Field::new("time", Kind::Amount, "minutes"),
    ],
)
.optional();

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
    links: [Vec<Vec<Link>>; 4],
}

impl Links {
    pub fn new(ids: Vec<Id>) -> Self {
        Self { index: IdIndex::new(&ids), ids, links: Default::default() }
    }

    pub fn total(&self) -> usize {
        Measure::ALL.into_iter().map(|measure| self.count(measure)).sum()
    }

    /// Adds links as `from`, `to` and value. They are counted first, since lists that double would waste memory.
    pub fn add(&mut self, measure: Measure, links: impl Iterator<Item = (usize, usize, f64)> + Clone, symmetric: bool) {
        if links.clone().next().is_none() {
            return;
        }
        let mut counts = vec![0_u32; self.ids.len()];
        for (from, to, _) in links.clone() {
            counts[from] += 1;
            counts[to] += u32::from(symmetric);
        }
        let starts = &mut self.links[measure as usize];
        starts.resize(self.ids.len(), Vec::new());
        for (list, count) in starts.iter_mut().zip(counts) {
            list.reserve_exact(count as usize);
        }
        for (from, to, value) in links {
            starts[from].push(Link { to: to as u32, mirrored: false, value });
            if symmetric {
                starts[to].push(Link { to: from as u32, mirrored: true, value });
            }
        }
    }

    /// Makes the links ready for use, once all are added.
    pub fn sort(&mut self) -> Result<(), String> {
        for (measure, starts) in MEASURES.iter().zip(&mut self.links) {
            for (from, links) in starts.iter_mut().enumerate() {
                links.sort_by_key(|link| (link.to, link.mirrored));
                let differ =
                    |pair: &&[Link]| pair[0].to == pair[1].to && !pair[1].mirrored && pair[0].value != pair[1].value;
                if let Some(pair) = links.windows(2).find(differ) {
                    let (from, to) = (quoted(&self.ids[from]), quoted(&self.ids[pair[0].to as usize]));
                    return Err(format!("two tables give another `{measure}` from {from} to {to}"));
                }
                links.dedup_by_key(|link| link.to);
            }
        }
        Ok(())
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

    /// Calls `visit` with the positions in `from` and `to` of every listed pair.
    pub fn visit(&self, from: &[Node], to: &[Node], measure: Measure, mut visit: impl FnMut(usize, usize, f64)) {
        let mut positions = vec![None; self.ids.len()];
        for (position, node) in to.iter().enumerate() {
            self.index.get(&node.id).into_iter().for_each(|known| positions[known] = Some(position));
        }
        for (start, node) in from.iter().enumerate() {
            for link in self.index.get(&node.id).map_or(&[][..], |known| self.leaving(known, measure)) {
                positions[link.to as usize].into_iter().for_each(|end| visit(start, end, link.value));
            }
        }
    }

    pub fn count(&self, measure: Measure) -> usize {
        self.links[measure as usize].iter().map(Vec::len).sum()
    }

    /// Every link as measure, from, to and value.
    pub fn all(&self) -> impl Iterator<Item = (usize, &Id, &Id, f64)> {
        self.links.iter().enumerate().flat_map(move |(measure, starts)| {
            let pairs = starts.iter().zip(&self.ids);
            pairs.flat_map(move |(links, from)| {
                links.iter().map(move |link| (measure, from, &self.ids[link.to as usize], link.value))
            })
        })
    }
}
