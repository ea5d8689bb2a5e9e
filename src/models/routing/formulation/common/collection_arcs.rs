//! Collection as arcs between the bins and a centre: the paper's X and LCV.

use std::collections::BTreeMap;
use std::iter::{repeat, successors};
use std::rc::Rc;

use good_lp::{Expression, Variable, constraint};
use rustc_hash::{FxHashMap, FxHashSet};
use wasteopt_solver::program::{Builder, Values};

use super::collection::Collections;
use super::fleet::Fleet;
use crate::models::routing::data::{Route, Routing};

/// About how many variables, rows and coefficients a pair of nodes adds for each set of arcs.
const SIZE_PER_ARC: usize = 8;
/// The same for its rows of time and load, which all sets share.
const SIZE_PER_LINK: usize = 6;

/// Roughly the size of the MILP with this many sets of arcs.
pub fn size(data: &Routing, sets: usize) -> usize {
    (data.bins.len() + 1).pow(2).saturating_mul(SIZE_PER_ARC * sets + SIZE_PER_LINK)
}

/// Between two nodes.
#[derive(Clone, Copy)]
pub struct Arc {
    pub from: usize,
    pub to: usize,
    /// X.
    pub driven: Variable,
}

/// The arcs of one fleet.
pub struct ArcSet<'a> {
    data: &'a Routing,
    pub fleet: Fleet,
    /// The node of its centre.
    pub home: usize,
    pub arcs: Vec<Arc>,
    /// LCV: the number of its trips, empty ones included.
    trips: Variable,
}

impl<'a> ArcSet<'a> {
    /// Eq. 5: no arc touches another centre. Eq. 6: none leads from a node to itself.
    ///
    /// Those arcs get no variable, nor do the ones without a link. `is_useful` may leave out more that no plan uses.
    pub fn new(
        data: &'a Routing,
        builder: &mut Builder,
        fleet: Fleet,
        is_useful: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let home = data.home(fleet.vehicle);
        let centre_id = data.centres.id(data.vehicles[fleet.vehicle].centre);
        let id = |node: usize| if node == home { centre_id } else { data.bin_nodes.id(node) };
        let nodes = || (0..data.bins.len()).chain([home]);
        let mut arcs = Vec::new();
        for from in nodes() {
            for to in nodes() {
                if from != to && data.minutes.at(from, to).is_finite() && is_useful(from, to) {
                    arcs.push(Arc { from, to, driven: builder.binary("X", &[&fleet.name, id(from), id(to)]) });
                }
            }
        }
        let trips = builder.integer("LCV", &[&fleet.name], fleet.count as f64);
        Self { data, fleet, home, arcs, trips }
    }

    /// Eq. 7: a vehicle that enters a bin leaves it. The centre's row follows from these, and is left out.
    pub fn conserve_flow(&self, builder: &mut Builder) {
        let mut balance = vec![Expression::default(); self.data.bins.len()];
        for arc in &self.arcs {
            if arc.from != self.home {
                balance[arc.from] -= arc.driven;
            }
            if arc.to != self.home {
                balance[arc.to] += arc.driven;
            }
        }
        for (bin, balance) in balance.into_iter().enumerate() {
            builder.rule("flow", &[&self.fleet.name, self.data.bin_nodes.id(bin)], constraint!(balance == 0));
        }
    }

    /// Eq. 10: a vehicle that drives counts as used.
    ///
    /// Repair: the print lets it leave its centre any number of times. Here each departure takes a vehicle.
    pub fn count_trips(&self, builder: &mut Builder) {
        let departures: Expression = self.departures().map(|arc| arc.driven).sum();
        builder.rule("fleet", &[&self.fleet.name], constraint!(departures <= self.trips));
    }

    /// Eq. 14: a vehicle carries at most its capacity. Here that is multiplied by LCV, for a fleet of any size.
    pub fn limit_load(&self, builder: &mut Builder) {
        let data = self.data;
        let load: Expression = self.arcs_to_bins().map(|arc| data.bins[arc.to].weight * arc.driven).sum();
        let capacity = data.vehicles[self.fleet.vehicle].capacity.min(data.total_weight());
        builder.rule("vehicle-capacity", &[&self.fleet.name], constraint!(load <= capacity * self.trips));
    }

    fn centre(&self) -> usize {
        self.data.vehicles[self.fleet.vehicle].centre
    }

    fn departures(&self) -> impl Iterator<Item = &Arc> {
        self.arcs.iter().filter(|arc| arc.from == self.home)
    }

    fn arcs_to_bins(&self) -> impl Iterator<Item = &Arc> {
        self.arcs.iter().filter(|arc| arc.to != self.home)
    }

    /// The arcs back to the centre.
    pub fn returns(&self) -> impl Iterator<Item = &Arc> {
        self.arcs.iter().filter(|arc| arc.to == self.home)
    }

    /// A route for each trip that a solution counts. Those that do not leave the centre are empty.
    fn decode(&self, values: &Values) -> Vec<Route> {
        let is_driven = |arc: &&Arc| values.is_set(arc.driven);
        let next: FxHashMap<usize, usize> =
            self.arcs_to_bins().filter(is_driven).map(|arc| (arc.from, arc.to)).collect();
        let bins_from = |first: usize| {
            successors(Some(first), |bin| next.get(bin).copied()).take(self.data.bins.len()).collect::<Vec<_>>()
        };
        let driven = self.departures().filter(is_driven).map(|arc| bins_from(arc.to));
        let trips = driven.chain(repeat(Vec::new())).take(values.of(self.trips) as usize);
        trips.map(|bins| Route { vehicle: self.fleet.vehicle, bins }).collect()
    }

    /// The values of its variables if it drives these routes.
    fn encode(&self, routes: &[&Route]) -> Vec<(Variable, f64)> {
        let mut legs = FxHashSet::default();
        for route in routes {
            legs.extend(self.data.way(route).windows(2).map(|pair| (pair[0], pair[1])));
        }
        let arcs = self.arcs.iter().map(|arc| (arc.driven, f64::from(legs.contains(&(arc.from, arc.to)))));
        arcs.chain([(self.trips, routes.len() as f64)]).collect()
    }
}

/// The way from one bin straight to another, by any vehicle.
pub struct Link {
    pub from: usize,
    pub to: usize,
    /// Σ X over all sets.
    pub driven: Expression,
}

/// Each pair of bins that has an arc in any set.
pub fn links(sets: &[ArcSet]) -> Vec<Link> {
    let mut driven = BTreeMap::<(usize, usize), Expression>::new();
    for set in sets {
        for arc in set.arcs_to_bins().filter(|arc| arc.from != set.home) {
            *driven.entry((arc.from, arc.to)).or_default() += arc.driven;
        }
    }
    driven.into_iter().map(|((from, to), driven)| Link { from, to, driven }).collect()
}

/// By bin: Σ X into it.
pub fn visits(data: &Routing, sets: &[ArcSet]) -> Vec<Expression> {
    let mut visits = vec![Expression::default(); data.bins.len()];
    for arc in sets.iter().flat_map(ArcSet::arcs_to_bins) {
        visits[arc.to] += arc.driven;
    }
    visits
}

/// Eq. 9: a bin belongs to the centre whose vehicle visits it. Eq. 11: a centre receives the weight of its bins.
///
/// Repair: Eq. 9 is an equality here, as the printed ≥ lets a centre disown a bin. B and QS are then substituted.
fn received(data: &Routing, sets: &[ArcSet]) -> Vec<Expression> {
    let mut received = vec![Expression::default(); data.centres.len()];
    for set in sets {
        for arc in set.arcs_to_bins() {
            received[set.centre()].add_mul(data.bins[arc.to].weight, arc.driven);
        }
    }
    received
}

/// The sums over all sets, with the first terms of Eqs. 1 and 2.
pub fn collections<'a>(data: &'a Routing, sets: Vec<ArcSet<'a>>) -> Collections<'a> {
    let mut sums = Collections { received: received(data, &sets), ..Collections::none(data) };
    for set in &sets {
        sums.trips += set.trips;
        for arc in &set.arcs {
            sums.time.add_mul(data.minutes.at(arc.from, arc.to), arc.driven);
        }
        for arc in set.returns() {
            sums.used[set.centre()] += arc.driven;
        }
    }
    let for_decoding = Rc::new(sets);
    let for_encoding = Rc::clone(&for_decoding);
    Collections {
        decode: Box::new(move |values| for_decoding.iter().flat_map(|set| set.decode(values)).collect()),
        encode: Box::new(move |routes| encode(&for_encoding, routes)),
        ..sums
    }
}

/// Gives each route to the first set that has a vehicle of its row left; `None` if there is none.
fn encode(sets: &[ArcSet], routes: &[Route]) -> Option<Vec<(Variable, f64)>> {
    let mut given: Vec<Vec<&Route>> = vec![Vec::new(); sets.len()];
    for route in routes {
        let has_vehicle_left = |&set: &usize| {
            let fleet = &sets[set].fleet;
            fleet.vehicle == route.vehicle && given[set].len() < fleet.count
        };
        let set = (0..sets.len()).find(has_vehicle_left)?;
        given[set].push(route);
    }
    Some(sets.iter().zip(&given).flat_map(|(set, routes)| set.encode(routes)).collect())
}
