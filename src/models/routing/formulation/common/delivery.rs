//! Delivering trips, as whole tours or as arcs, and the profit that is reached with the stated confidence.

use good_lp::{Constraint, Expression, Variable, constraint};
use wasteopt_base::Id;
use wasteopt_solver::program::{Builder, Values};

use super::collection_arcs::{Fleet, one_by_one};
use crate::models::routing::data::Routing;
use crate::models::routing::plan::{Delivery, Stop};

/// Tangent planes per type to start with.
const FIRST_TANGENTS: usize = 24;

/// Which tours through the plants are offered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tours {
    /// None: for a task in which no delivery can help.
    None,
    /// The quickest tour through each set of plants.
    All,
    /// Up to two plants: plans, but no bound.
    Short,
    /// Every plant for the time of the nearest: a bound, but no plans.
    Relaxed,
}

enum Way {
    Fixed(Vec<usize>),
    /// Between plants; `None` is the centre.
    Arcs(Vec<(Option<usize>, Option<usize>, Variable)>),
}

/// Trips of one vehicle that go the same way and share their loads evenly.
struct Group {
    vehicle: usize,
    trips: Variable,
    way: Way,
    /// Plant, type and amount.
    loads: Vec<(usize, usize, Variable)>,
}

pub struct Deliveries<'a> {
    data: &'a Routing,
    groups: Vec<Group>,
    pub time: Expression,
    pub trips: Expression,
}

/// root ≥ √Σ spread², as Σ part ≤ root with each part ≥ spread² / root. Tangents then work one type at a time.
pub struct Risk {
    root: Variable,
    /// For each type: its deviation, the amount delivered, and its part.
    types: Vec<(f64, Variable, Variable)>,
}

impl Risk {
    fn tangent(&self, kind: usize, slope: f64) -> Constraint {
        let (deviation, amount, part) = self.types[kind];
        constraint!(part >= 2.0 * slope * deviation * amount - slope * slope * self.root)
    }

    /// The tangents at a solution whose root is too small.
    pub fn tangents(&self, values: &Values) -> Vec<Constraint> {
        let spreads: Vec<f64> =
            self.types.iter().map(|&(deviation, amount, _)| deviation * values.of(amount)).collect();
        let root = spreads.iter().map(|spread| spread * spread).sum::<f64>().sqrt();
        let is_short = root - values.of(self.root) > 2e-9 * root;
        spreads
            .iter()
            .enumerate()
            .filter(|&(_, &spread)| is_short && spread > 1e-6 * root)
            .map(|(kind, spread)| self.tangent(kind, spread / root))
            .collect()
    }
}

/// Whether the tours through every set of plants are few enough to list.
pub fn can_list_all(data: &Routing) -> bool {
    data.plants.len() <= 7 && data.fleet(false).count() << data.plants.len() <= 1000
}

/// The quickest order for each set of at most `most` plants.
fn quickest_tours(data: &Routing, vehicle: usize, most: usize) -> Vec<Vec<usize>> {
    let minutes = |tour: &[usize]| data.driving(vehicle, tour.iter().map(|&plant| data.plant_node(plant)));
    let (mut best, mut tours) = (std::collections::BTreeMap::<Vec<usize>, Vec<usize>>::new(), vec![Vec::new()]);
    for _ in 0..most {
        let longer = |tour: &Vec<usize>| {
            data.plants
                .positions()
                .filter(|plant| !tour.contains(plant))
                .map(|plant| [&tour[..], &[plant]].concat())
                .collect::<Vec<_>>()
        };
        tours = tours.iter().flat_map(longer).collect();
        for tour in tours.iter().filter(|tour| minutes(tour).is_finite()) {
            let mut plants = tour.clone();
            plants.sort_unstable();
            let kept = best.entry(plants).or_insert_with(|| tour.clone());
            if minutes(tour) < minutes(kept) {
                kept.clone_from(tour);
            }
        }
    }
    best.into_values().collect()
}

impl<'a> Deliveries<'a> {
    pub fn by_tours(data: &'a Routing, builder: &mut Builder, which: Tours) -> Self {
        let mut all = Self { data, groups: Vec::new(), time: Expression::default(), trips: Expression::default() };
        for vehicle in data.fleet(false) {
            let (id, home, count) = (data.vehicle_nodes.id(vehicle), data.home(vehicle), data.vehicles[vehicle].count);
            let least = |leg: &dyn Fn(usize) -> f64| {
                data.plants.positions().map(|plant| leg(data.plant_node(plant))).fold(f64::INFINITY, f64::min)
            };
            let timed =
                |tour: Vec<usize>| (data.driving(vehicle, tour.iter().map(|&plant| data.plant_node(plant))), tour);
            let tours: Vec<(f64, Vec<usize>)> = match which {
                Tours::None => Vec::new(),
                Tours::All => quickest_tours(data, vehicle, data.plants.len()).into_iter().map(timed).collect(),
                Tours::Short => quickest_tours(
                    data,
                    vehicle,
                    if data.fleet(false).count() * data.plants.len().pow(2) < 2000 { 2 } else { 1 },
                )
                .into_iter()
                .map(timed)
                .collect(),
                Tours::Relaxed => vec![(
                    least(&|plant| data.minutes.at(home, plant)) + least(&|plant| data.minutes.at(plant, home)),
                    data.plants.positions().collect(),
                )],
            };
            let mut trips = Expression::default();
            for (minutes, tour) in tours.into_iter().filter(|tour| tour.0.is_finite()) {
                let name: Id = [id]
                    .into_iter()
                    .chain(tour.iter().map(|&plant| data.plants.id(plant)))
                    .map(|id| &**id)
                    .collect::<Vec<_>>()
                    .join(".")
                    .into();
                let made = builder.integer("tours", &[&name], count);
                all.time += minutes * made;
                trips += made;
                all.load(
                    builder,
                    &name,
                    vehicle,
                    made,
                    tour.iter().map(|&plant| (plant, made.into())).collect(),
                    Way::Fixed(tour),
                );
            }
            builder.rule("fleet", &[id], constraint!(trips <= count));
        }
        all
    }

    /// Eqs. 19–24, with a set of arcs for each single vehicle.
    pub fn by_arcs(data: &'a Routing, builder: &mut Builder) -> Self {
        let mut all = Self { data, groups: Vec::new(), time: Expression::default(), trips: Expression::default() };
        let (nodes, m) = (|| data.plants.positions().map(Some).chain([None]), data.plants.len() as f64);
        for Fleet { vehicle, name, .. } in one_by_one(data, false) {
            let id = |node: Option<usize>| {
                node.map_or(data.centres.id(data.vehicles[vehicle].centre), |plant| data.plants.id(plant))
            };
            let minutes = |e: Option<usize>, f: Option<usize>| {
                data.minutes.at(
                    e.map_or(data.home(vehicle), |e| data.plant_node(e)),
                    f.map_or(data.home(vehicle), |f| data.plant_node(f)),
                )
            };
            let pairs = nodes()
                .flat_map(|e| nodes().map(move |f| (e, f)))
                .filter(|&(e, f)| e != f && minutes(e, f).is_finite());
            let arcs: Vec<_> = pairs.map(|(e, f)| (e, f, builder.binary("Y", &[&name, id(e), id(f)]))).collect();
            let (used, order) = (
                builder.binary("HCV", &[&name]),
                data.plants.iter().map(|plant| builder.continuous("zeta", &[&name, &plant.id], m)).collect::<Vec<_>>(),
            );
            let into = |f: Option<usize>| arcs.iter().filter(|arc| arc.1 == f).map(|arc| arc.2).sum::<Expression>();
            for f in nodes() {
                builder.rule(
                    "flow",
                    &[&name, id(f)],
                    constraint!(into(f) == arcs.iter().filter(|arc| arc.0 == f).map(|arc| arc.2).sum::<Expression>()),
                );
                builder.rule("one-visit", &[&name, id(f)], constraint!(into(f) <= used));
            }
            for &(e, f, y) in &arcs {
                all.time += minutes(e, f) * y;
                if let Some((from, to)) = e.zip(f) {
                    builder.rule(
                        "no-loop",
                        &[&name, id(e), id(f)],
                        constraint!(order[from] + 1.0 - order[to] <= (m + 1.0) * (1.0 - y)),
                    );
                }
            }
            let visits = data.plants.positions().map(|plant| (plant, into(Some(plant)))).collect();
            all.load(builder, &name, vehicle, used, visits, Way::Arcs(arcs));
        }
        all
    }

    /// Eqs. 25 and 27: waste goes only to the plants that are visited, within the vehicle's capacity.
    fn load(
        &mut self,
        builder: &mut Builder,
        name: &Id,
        vehicle: usize,
        trips: Variable,
        visits: Vec<(usize, Expression)>,
        way: Way,
    ) {
        let (data, of) = (self.data, self.data.vehicles[vehicle]);
        let (stock, mut loads) = (data.total_weight().min(data.centre_capacity[of.centre]), Vec::new());
        for (plant, visits) in visits {
            for (kind, of_type) in
                data.types.iter().enumerate().filter(|&(kind, _)| data.plant_capacity.at(plant, kind) > 0.0)
            {
                let (ids, most) = (
                    [name, data.plants.id(plant), data.type_nodes.id(kind)],
                    data.plant_capacity.at(plant, kind).min(of_type.share * stock),
                );
                let amount = builder.continuous("QP", &ids, of_type.share * stock);
                builder.rule("visited", &ids, constraint!(amount <= most.min(of.capacity) * visits.clone()));
                loads.push((plant, kind, amount));
            }
        }
        builder.rule(
            "vehicle-capacity",
            &[name],
            constraint!(loads.iter().map(|load| load.2).sum::<Expression>() <= of.capacity.min(stock) * trips),
        );
        self.trips += trips;
        self.groups.push(Group { vehicle, trips, way, loads });
    }

    /// What each centre sends on of each type.
    pub fn sent(&self) -> Vec<Vec<Expression>> {
        let mut sent = vec![vec![Expression::default(); self.data.types.len()]; self.data.centres.len()];
        self.groups.iter().for_each(|group| {
            group
                .loads
                .iter()
                .for_each(|&(_, kind, amount)| sent[self.data.vehicles[group.vehicle].centre][kind] += amount)
        });
        sent
    }

    /// Eqs. 12, 26, 28 and 40. Returns the profit, and its root if that needs tangents.
    pub fn account(&self, builder: &mut Builder, received: &[Expression]) -> (Expression, Option<Risk>) {
        let data = self.data;
        for (centre, sent) in self.sent().into_iter().enumerate() {
            for (kind, sent) in sent.into_iter().enumerate() {
                let (ids, stock) = (
                    [data.centres.id(centre), data.type_nodes.id(kind)],
                    data.types[kind].share * received[centre].clone(),
                );
                if data.min_delivered > 0.0 {
                    builder.rule(
                        "min-delivered",
                        &ids,
                        constraint!(sent.clone() >= data.min_delivered * stock.clone()),
                    );
                }
                if !self.groups.is_empty() {
                    builder.rule("stock", &ids, constraint!(sent <= stock));
                }
            }
        }
        let (mut taken, mut profit) =
            (vec![vec![Expression::default(); data.plants.len()]; data.types.len()], Expression::default());
        for (group, &(plant, kind, amount)) in
            self.groups.iter().flat_map(|group| group.loads.iter().map(move |load| (group, load)))
        {
            taken[kind][plant] += amount;
            profit.add_mul(data.types[kind].mean - data.vehicles[group.vehicle].unit_cost, amount);
        }
        let mut uncertain = Vec::new();
        for (kind, taken) in taken.into_iter().enumerate().filter(|_| !self.groups.is_empty()) {
            let (id, of) = (data.type_nodes.id(kind), data.types[kind]);
            let total = builder.continuous("F", &[id], of.share * data.total_weight());
            builder.rule("delivered", &[id], constraint!(total == taken.iter().sum::<Expression>()));
            taken.into_iter().enumerate().for_each(|(plant, taken)| {
                builder.rule(
                    "plant-capacity",
                    &[data.plants.id(plant), id],
                    constraint!(taken <= data.plant_capacity.at(plant, kind)),
                )
            });
            uncertain.extend((of.deviation * data.quantile > 0.0).then_some((kind, total)));
        }
        if uncertain.len() <= 1 {
            return (
                profit
                    - uncertain
                        .iter()
                        .map(|&(kind, total)| data.quantile * data.types[kind].deviation * total)
                        .sum::<Expression>(),
                None,
            );
        }
        let most = data.total_weight() * data.types.iter().map(|kind| kind.share * kind.deviation).sum::<f64>();
        let types = uncertain
            .iter()
            .map(|&(kind, total)| {
                (data.types[kind].deviation, total, builder.continuous("risk-part", &[data.type_nodes.id(kind)], most))
            })
            .collect();
        let risk = Risk { types, root: builder.continuous("risk", &[], most) };
        builder.rule(
            "risk-parts",
            &[],
            constraint!(risk.types.iter().map(|kind| kind.2).sum::<Expression>() <= risk.root),
        );
        for (position, step) in
            (0..uncertain.len()).flat_map(|position| (1..=FIRST_TANGENTS).map(move |step| (position, step)))
        {
            builder.rule(
                "tangent",
                &[data.type_nodes.id(uncertain[position].0), &step.to_string().into()],
                risk.tangent(position, step as f64 / FIRST_TANGENTS as f64),
            );
        }
        (profit - data.quantile * risk.root, Some(risk))
    }

    pub fn decode(&self, values: &Values) -> Vec<Delivery> {
        let (data, mut trips) = (self.data, Vec::new());
        for group in &self.groups {
            let (count, plants) = match &group.way {
                Way::Fixed(plants) => (values.of(group.trips), plants.clone()),
                Way::Arcs(arcs) => {
                    let next = |from: Option<usize>| arcs.iter().find(|arc| arc.0 == from && values.is_set(arc.2))?.1;
                    (
                        values.of(group.trips),
                        std::iter::successors(next(None), |&plant| next(Some(plant))).take(data.plants.len()).collect(),
                    )
                }
            };
            let loads = |plant: usize| {
                group
                    .loads
                    .iter()
                    .filter(move |load| load.0 == plant && values.is_set(load.2))
                    .map(|&(_, kind, amount)| (data.type_nodes.name(kind), values.of(amount) / count))
            };
            let stops = || {
                plants
                    .iter()
                    .map(|&plant| Stop { plant: data.plants.name(plant), loads: loads(plant).collect() })
                    .collect()
            };
            trips.extend(
                (0..count as usize)
                    .map(|_| Delivery { vehicle: data.vehicle_nodes.name(group.vehicle), stops: stops() }),
            );
        }
        trips
    }

    /// How often each group goes out; the ways of single vehicles and all loads are left to the solver.
    pub fn encode(&self, trips: &[Delivery]) -> Option<Vec<(Variable, f64)>> {
        let mut counts = vec![0.0; self.groups.len()];
        for trip in trips {
            let fits = |&position: &usize| match &self.groups[position].way {
                _ if self.data.vehicle_nodes.find(&trip.vehicle) != Some(self.groups[position].vehicle) => false,
                Way::Fixed(plants) => {
                    plants.len() == trip.stops.len()
                        && trip
                            .stops
                            .iter()
                            .all(|stop| self.data.plants.find(&stop.plant).is_some_and(|plant| plants.contains(&plant)))
                }
                Way::Arcs(_) => counts[position] == 0.0,
            };
            let position = (0..counts.len()).find(fits)?;
            counts[position] += 1.0;
        }
        Some(self.groups.iter().map(|group| group.trips).zip(counts).collect())
    }
}
