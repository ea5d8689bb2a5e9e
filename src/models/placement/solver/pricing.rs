//! The most that one station can gain from given prices, wherever it stands: branch and bound on boxes of the map.
//!
//! A station's reduced cost is a minimum of sums of distances. Replacing each distance by its tangent at a box's centre
//! lowers that and makes it concave, so it is least at a corner. The error shrinks with the square of the box's size.
//! Sources may be taken in part, which only lowers it further.

use wasteopt_base::Stop;
use wasteopt_solver::program::tolerance::NEGLIGIBLE;
use wasteopt_solver::search::best_first::BestFirst;
use wasteopt_solver::search::knapsack::{Item, Knapsack};

use super::field::{Field, Point};
use super::median::{self, Pull};
use super::patch::{Floors, Patch};
use super::tuning::{CLUSTER_MEDIAN_STEPS, CLUSTER_ROUNDS, MOST_SPLITS};

/// A station at a place, with what it takes.
#[derive(Clone, Debug)]
pub struct Cluster {
    pub place: Point,
    pub landfill: Option<usize>,
    /// Its sources, with the tonnes from each.
    pub tonnes: Vec<(usize, f64)>,
    /// Its transport cost less what the prices pay; 0 or below.
    pub reduced_cost: f64,
}

impl Cluster {
    pub fn load(&self) -> f64 {
        self.tonnes.iter().map(|&(_, tonnes)| tonnes).sum()
    }
}

/// What the exact search found.
pub struct Priced {
    /// No station anywhere has a lower reduced cost.
    pub bound: f64,
    pub best: Cluster,
}

pub struct Pricing<'a> {
    field: &'a Field<'a>,
    source_prices: &'a [f64],
    landfill_prices: &'a [f64],
    /// The sources that pay at the place at hand.
    knapsack: Knapsack,
}

impl<'a> Pricing<'a> {
    /// `prices` are per tonne: the sources', then the landfills'.
    pub fn new(field: &'a Field<'a>, prices: &'a [f64]) -> Self {
        let (source_prices, landfill_prices) = prices.split_at(field.sources.len());
        Self { field, source_prices, landfill_prices, knapsack: Knapsack::default() }
    }

    /// Prepares the knapsack from sources with their costs per tonne.
    fn gather(&mut self, costs: impl Iterator<Item = (usize, f64)>) {
        self.knapsack.clear();
        for (source, cost) in costs {
            let rate = cost - self.source_prices[source];
            if rate < 0.0 {
                self.knapsack.push(Item { rate, amount: self.field.waste[source], id: source as u32 });
            }
        }
        if self.field.terms.capacity.is_finite() {
            self.knapsack.sort();
        }
    }

    /// The best cluster of a station at this place.
    pub fn at(&mut self, place: Point) -> Cluster {
        let field = self.field;
        let (haul, landfill) = field.outlet(place, self.landfill_prices);
        self.gather((0..field.sources.len()).map(|source| (source, field.cost_by(source, place, haul))));
        let mut tonnes = Vec::with_capacity(self.knapsack.item_count());
        let filled = self.knapsack.fill(field.terms.capacity, |source, taken| {
            if taken > 0.0 {
                tonnes.push((source, taken));
            }
        });
        Cluster { place, landfill, tonnes, reduced_cost: filled.cost }
    }

    /// A local optimum near `place`, by turns of choosing the sources and moving towards their median.
    pub fn descend(&mut self, place: Point) -> Cluster {
        let field = self.field;
        let mut cluster = self.at(place);
        for _ in 0..CLUSTER_ROUNDS {
            let sources = cluster
                .tonnes
                .iter()
                .map(|&(source, tonnes)| Pull { point: field.sources[source], weight: field.collection * tonnes });
            let landfill = cluster
                .landfill
                .map(|landfill| Pull { point: field.landfills[landfill], weight: field.haul * cluster.load() });
            let pulls: Vec<Pull> = sources.chain(landfill).collect();
            let next = self.at(median::approach(field.space, cluster.place, &pulls, CLUSTER_MEDIAN_STEPS));
            if next.reduced_cost >= cluster.reduced_cost * (1.0 + NEGLIGIBLE) {
                break;
            }
            cluster = next;
        }
        cluster
    }

    /// No station in the patch has a lower reduced cost than this.
    fn bound_in(&mut self, patch: &Patch) -> f64 {
        let field = self.field;
        let plane = patch.tangent_plane(field.space);
        let mut haul = Floors::flat(if field.landfills.is_empty() { 0.0 } else { f64::INFINITY });
        let prices = self.landfill_prices.iter().zip(&field.surcharges).map(|(price, surcharge)| price + surcharge);
        for (&landfill, price) in field.landfills.iter().zip(prices) {
            let km = plane.km_to(landfill);
            haul.anywhere = haul.anywhere.min(field.haul * km.anywhere + price);
            for (cost, km) in haul.corners.iter_mut().zip(km.corners) {
                *cost = cost.min(field.haul * km + price);
            }
        }
        // A source that pays nowhere in the box is in no cluster there.
        let may_pay = |&(source, km): &(usize, Floors)| {
            field.collection * km.anywhere + haul.anywhere < self.source_prices[source]
        };
        let near: Vec<(usize, Floors)> =
            field.sources.iter().map(|&point| plane.km_to(point)).enumerate().filter(may_pay).collect();

        // The flat bound is the better one in a large box, and that of the corners in a small one.
        let flat = self.least_reduced_cost(&near, &haul, |floors| floors.anywhere);
        let at_corner = |corner: usize| self.least_reduced_cost(&near, &haul, |floors| floors.corners[corner]);
        flat.max((0..haul.corners.len()).map(at_corner).fold(0.0, f64::min))
    }

    /// That of a station whose km to `sources`, and whose cost of hauling, are the `chosen` ones of their floors.
    fn least_reduced_cost(
        &mut self,
        sources: &[(usize, Floors)],
        haul: &Floors,
        chosen: impl Fn(&Floors) -> f64,
    ) -> f64 {
        let field = self.field;
        self.gather(sources.iter().map(|(source, km)| (*source, field.collection * chosen(km) + chosen(haul))));
        self.knapsack.fill(field.terms.capacity, |_, _| {}).cost
    }

    /// Searches the whole map, from a cluster to beat. The bound is within `precision` of the best, unless it gives up.
    pub fn exact(&mut self, mut best: Cluster, precision: f64, stop: &Stop) -> Priced {
        let field = self.field;
        let map = Patch::around(field.space, field.sources.iter().chain(&field.landfills).copied());
        let mut open = BestFirst::new();
        open.push(self.bound_in(&map), 0, map);
        for splits in 0.. {
            let bound = open.least_bound();
            let Some(patch) = open.pop() else { break };
            if bound >= best.reduced_cost - precision || splits > MOST_SPLITS || stop.is_due() {
                return Priced { bound: bound.min(best.reduced_cost), best };
            }
            let centre = field.space.embed(patch.centre);
            if self.at(centre).reduced_cost < best.reduced_cost {
                best = self.descend(centre);
            }
            for half in patch.halves(field.space) {
                let half_bound = self.bound_in(&half);
                if half_bound < best.reduced_cost {
                    open.push(half_bound.max(bound), 0, half);
                }
            }
        }
        Priced { bound: best.reduced_cost, best }
    }
}
