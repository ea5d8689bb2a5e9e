//! Links that the user gave, and that the model does not use.

use wasteopt_base::text::{count, list, quoted};

use crate::geo::links::{Links, Measure};
use crate::tables::validated::tables::Tables;

/// The cure for links that lead the wrong way.
pub const TURN_ROUND: &str =
    "add `symmetric: true` to the file of links, or swap `from` and `to` (in a matrix, `from` runs down the side)";

/// A table with this share of all pairs of its ids came from a route planner, which cannot know the legs.
const SHARE_OF_ALL_PAIRS: f64 = 0.9;

/// The links of one sort: how many, and the ends of the first.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: usize,
    first: (usize, usize),
}

impl Tally {
    fn add(&mut self, from: usize, to: usize) {
        if self.count == 0 {
            self.first = (from, to);
        }
        self.count += 1;
    }

    /// "2 links, such as from `a` to `b`, are"
    fn subject(self, links: &Links) -> String {
        let ends = format!("from {} to {}", quoted(&links.ids[self.first.0]), quoted(&links.ids[self.first.1]));
        match self.count {
            1 => format!("the link {ends} is"),
            many => format!("{}, such as {ends}, are", count(many, "link")),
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
    fn take(links: &Links, measures: &[Measure], is_on_leg: impl Fn(usize, usize) -> bool) -> Self {
        let mut census = Self::default();
        let mut occurs = vec![false; links.ids.len()];
        let mut pairs = 0;
        for (position, &measure) in measures.iter().enumerate() {
            for from in 0..links.ids.len() {
                for link in links.leaving(from, measure) {
                    let to = link.to as usize;
                    let is_counted =
                        measures[..position].iter().any(|&earlier| links.between(from, to, earlier).is_some());
                    if from == to || is_counted {
                        continue;
                    }
                    pairs += 1;
                    occurs[from] = true;
                    occurs[to] = true;
                    match links.between(to, from, measure) {
                        _ if link.mirrored => {}
                        _ if is_on_leg(from, to) => census.used += 1,
                        _ if !is_on_leg(to, from) => census.stray.add(from, to),
                        None => census.reversed.add(from, to),
                        Some(back) if back.mirrored => census.used += 1,
                        Some(_) => census.returning.add(from, to),
                    }
                }
            }
        }
        let ids = occurs.into_iter().filter(|&occurs| occurs).count() as f64;
        census.has_all_pairs = f64::from(pairs) >= SHARE_OF_ALL_PAIRS * ids * (ids - 1.0);
        census
    }
}

impl Tables {
    /// Warns of links on none of the `legs`, which are pairs of tables, and of values other than these `measures`.
    #[doc(hidden)]
    pub fn warn_of_unused_links(&self, legs: &[(&str, &str)], measures: &[Measure]) {
        let links = &self.geography.links;
        if !self.geography.has_links() {
            return;
        }
        for measure in
            Measure::ALL.into_iter().filter(|measure| !measures.contains(measure) && self.geography.has(*measure))
        {
            self.warn(format!(
                "the `{}` of `links` is not used, as this model reads only their {}; give that instead, or remove it",
                measure.name(),
                list(measures.iter().map(|measure| quoted(measure.name())))
            ));
        }
        let members = |table: &str| {
            let mut is_member = vec![false; links.ids.len()];
            for position in self.table(table).texts("id").iter().flatten().filter_map(|id| links.index.get(id)) {
                is_member[position] = true;
            }
            is_member
        };
        let legs: Vec<_> =
            legs.iter().filter(|(from, to)| !self.table(from).is_empty() && !self.table(to).is_empty()).collect();
        let ends: Vec<_> = legs.iter().map(|(from, to)| (members(from), members(to))).collect();
        let census =
            Census::take(links, measures, |from, to| ends.iter().any(|(starts, ends)| starts[from] && ends[to]));

        let ways = list(legs.iter().map(|(from, to)| format!("from `{from}` to `{to}`")));
        if census.reversed.count > 0 {
            let subject = census.reversed.subject(links);
            self.warn(format!("{subject} not used, as waste moves only forward, {ways}; {TURN_ROUND}"));
        }
        if census.has_all_pairs && census.used > 0 {
            return;
        }
        // A table that lists most pairs both ways is as harmless as one of all pairs.
        let returning = if 2 * census.returning.count > census.used { Tally::default() } else { census.returning };
        for tally in [census.stray, returning].into_iter().filter(|tally| tally.count > 0) {
            let subject = tally.subject(links);
            self.warn(format!(
                "{subject} not used, as waste moves only forward, {ways}; correct the ids, or remove such links"
            ));
        }
    }

    /// Whether any pair has a link in each direction.
    #[doc(hidden)]
    pub fn has_links_both_ways(&self) -> bool {
        let links = &self.geography.links;
        let has_back = |from: usize, to: usize| {
            from != to && Measure::ALL.iter().any(|&measure| links.between(to, from, measure).is_some())
        };
        let leads_back = |from: usize, measure: Measure| {
            links.leaving(from, measure).iter().any(|link| has_back(from, link.to as usize))
        };
        Measure::ALL.into_iter().any(|measure| (0..links.ids.len()).any(|from| leads_back(from, measure)))
    }
}
