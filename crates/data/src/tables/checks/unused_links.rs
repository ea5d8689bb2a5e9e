//! Links that the user gave, and that the model does not use.

use wasteopt_base::text::{count, list, quoted};

use crate::geo::links::{Links, Measure};
use crate::tables::validated::legs::TURN_ROUND;
use crate::tables::validated::table::Table;
use crate::tables::validated::tables::Tables;

/// A table with this share of all pairs of its ids came from a route planner, which cannot know the legs.
const SHARE_OF_ALL_PAIRS: f64 = 0.9;

/// Which ids, by their position in the links, a leg starts and ends at.
struct Leg {
    starts: Vec<bool>,
    ends: Vec<bool>,
}

impl Leg {
    fn between(from: &Table, to: &Table, links: &Links) -> Self {
        let members = |table: &Table| {
            let mut is_member = vec![false; links.ids.len()];
            for position in table.texts("id").iter().flatten().filter_map(|id| links.index.get(id)) {
                is_member[position] = true;
            }
            is_member
        };
        Self { starts: members(from), ends: members(to) }
    }
}

/// The links of one sort: how many, and the ends of the first.
#[derive(Default)]
struct Tally {
    count: usize,
    first: [usize; 2],
}

impl Tally {
    fn add(&mut self, from: usize, to: usize) {
        if self.count == 0 {
            self.first = [from, to];
        }
        self.count += 1;
    }

    /// "2 links, such as from `a` to `b`, are"
    fn subject(&self, links: &Links) -> String {
        let [from, to] = self.first.map(|end| quoted(&links.ids[end]));
        match self.count {
            1 => format!("the link from {from} to {to} is"),
            many => format!("{}, such as from {from} to {to}, are", count(many, "link")),
        }
    }
}

/// The listed links, by what becomes of them.
#[derive(Default)]
struct Census {
    used: usize,
    /// Against a leg that has no link of its own for that pair.
    reversed: Tally,
    /// The way back of a link that is used.
    returning: Tally,
    /// On no leg in either direction.
    stray: Tally,
    /// Whether nearly every pair of the ids that occur has a link.
    has_all_pairs: bool,
}

impl Census {
    /// A pair counts once, under the first of `measures` that it has.
    fn take(links: &Links, measures: &[Measure], legs: &[Leg]) -> Self {
        let mut census = Self::default();
        let mut occurs = vec![false; links.ids.len()];
        let mut pairs = 0;
        for (position, &measure) in measures.iter().enumerate() {
            let earlier = &measures[..position];
            for from in 0..links.ids.len() {
                for link in links.leaving(from, measure) {
                    let to = link.to as usize;
                    if from == to || earlier.iter().any(|&measure| links.between(from, to, measure).is_some()) {
                        continue;
                    }
                    pairs += 1;
                    occurs[from] = true;
                    occurs[to] = true;
                    if !link.mirrored {
                        census.add(links, measure, legs, from, to);
                    }
                }
            }
        }
        let ids = occurs.into_iter().filter(|&occurs| occurs).count() as f64;
        census.has_all_pairs = f64::from(pairs) >= SHARE_OF_ALL_PAIRS * ids * (ids - 1.0);
        census
    }

    fn add(&mut self, links: &Links, measure: Measure, legs: &[Leg], from: usize, to: usize) {
        let is_on_leg = |from: usize, to: usize| legs.iter().any(|leg| leg.starts[from] && leg.ends[to]);
        if is_on_leg(from, to) {
            self.used += 1;
        } else if !is_on_leg(to, from) {
            self.stray.add(from, to);
        } else {
            match links.between(to, from, measure) {
                None => self.reversed.add(from, to),
                Some(forward) if forward.mirrored => self.used += 1,
                Some(_) => self.returning.add(from, to),
            }
        }
    }
}

impl Tables {
    /// Warns of links on none of the `legs`, which are pairs of tables, and of values other than these `measures`.
    #[doc(hidden)]
    pub fn warn_of_unused_links(&self, legs: &[(&str, &str)], measures: &[Measure]) {
        if !self.geography.has_links() {
            return;
        }
        self.warn_of_unused_measures(measures);

        let links = &self.geography.links;
        let has_rows = |(from, to): &&(&str, &str)| !self.table(from).is_empty() && !self.table(to).is_empty();
        let names = || legs.iter().filter(has_rows);
        let legs: Vec<Leg> = names().map(|(from, to)| Leg::between(self.table(from), self.table(to), links)).collect();
        let census = Census::take(links, measures, &legs);
        let ways = list(names().map(|(from, to)| format!("from `{from}` to `{to}`")));
        let warn_of = |tally: &Tally, cure: &str| {
            if tally.count > 0 {
                self.warn(format!("{} not used, as waste moves only forward, {ways}; {cure}", tally.subject(links)));
            }
        };
        warn_of(&census.reversed, TURN_ROUND);
        if census.has_all_pairs && census.used > 0 {
            return;
        }
        let cure = "correct the ids, or remove such links";
        warn_of(&census.stray, cure);
        // A table that lists most pairs both ways is as harmless as one of all pairs.
        if 2 * census.returning.count <= census.used {
            warn_of(&census.returning, cure);
        }
    }

    fn warn_of_unused_measures(&self, used: &[Measure]) {
        for measure in Measure::ALL {
            if !used.contains(&measure) && self.geography.has(measure) {
                self.warn(format!(
                    "the `{}` of `links` is not used, as this model reads only their {}; give that instead, or \
                     remove it",
                    measure.name(),
                    list(used.iter().map(|measure| quoted(measure.name())))
                ));
            }
        }
    }

    /// Whether any pair has a link in each direction.
    #[doc(hidden)]
    pub fn has_links_both_ways(&self) -> bool {
        let links = &self.geography.links;
        let is_linked =
            |from: usize, to: usize| Measure::ALL.iter().any(|&measure| links.between(from, to, measure).is_some());
        let mut pairs = Measure::ALL.into_iter().flat_map(|measure| links.pairs(measure));
        pairs.any(|pair| pair.from != pair.to && is_linked(pair.to, pair.from))
    }
}
