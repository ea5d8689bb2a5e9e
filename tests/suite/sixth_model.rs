//! A model from outside the crate: the cheapest recycling points that leave nobody too far from one.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use serde::{Deserialize, Serialize};
use serde_json::json;
use wasteopt::extend::good_lp::{Expression, constraint};
use wasteopt::extend::{
    Audit, Builder, Effort, Encoding, Facility, Field, Kind, Matrix, Model, Node, Objective, Run, Schema, TableSpec,
    Tables, Task,
};
use wasteopt::{
    CheckOptions, Draft, Formulation, FrontOptions, Instance, Method, Models, Options, Result, Status, Stopped,
};

use crate::support::{Dice, cases, solve};

struct Covering {
    homes: Vec<Node>,
    points: Vec<Node>,
    costs: Vec<f64>,
    km: Matrix,
    walk: f64,
}

#[derive(Serialize, Deserialize)]
struct Plan {
    open: Vec<String>,
}

impl Covering {
    fn reaches(&self, point: usize, home: usize) -> bool {
        self.km.at(home, point) <= self.walk
    }

    fn plan(&self, is_open: &[bool]) -> Plan {
        let open = self.points.iter().zip(is_open).filter(|(_, is_open)| **is_open);
        Plan { open: open.map(|(point, _)| point.id.to_string()).collect() }
    }

    /// The heuristic: in a random order, each home that is not served opens the point that adds least to the goal.
    fn open_greedily(&self, run: &Run<Plan>, stream: u64) {
        let _phase = run.phase("greedy covering");
        let task = run.task();
        let weights = task.weights();
        let mut draws = run.draws(stream);
        let mut homes: Vec<usize> = (0..self.homes.len()).collect();
        for _ in 0..20 {
            draws.shuffle(&mut homes);
            let price = |cost: &f64| (weights[0] * cost + weights[1]) * (1.0 + draws.fraction());
            let prices: Vec<f64> = self.costs.iter().map(price).collect();
            let mut is_open: Vec<bool> = (0..self.points.len()).map(|point| task.fixed(point) == Some(true)).collect();
            for &home in &homes {
                let usable =
                    (0..is_open.len()).filter(|&point| self.reaches(point, home) && task.fixed(point) != Some(false));
                let best = usable.min_by(|&a, &b| is_open[b].cmp(&is_open[a]).then(prices[a].total_cmp(&prices[b])));
                let Some(best) = best else { return };
                is_open[best] = true;
            }
            run.offer(self.plan(&is_open));
        }
    }

    /// The bound, from a MILP of its own: the least of one objective if only every other home must be served.
    fn least_for_half(&self, run: &Run<Plan>, objective: usize) -> Result<f64> {
        let mut builder = Builder::new(self.homes.len() * self.points.len())?;
        let open: Vec<_> = self.points.iter().map(|point| builder.binary("open", &[&point.id])).collect();
        for home in (0..self.homes.len()).step_by(2) {
            let in_reach: Expression =
                (0..open.len()).filter(|&point| self.reaches(point, home)).map(|point| open[point]).sum();
            builder.rule("reach", &[], constraint!(in_reach >= 1));
        }
        let objectives: [Expression; 2] =
            [open.iter().zip(&self.costs).map(|(&open, &cost)| cost * open).sum(), open.iter().sum()];
        for (k, limited) in objectives.iter().enumerate() {
            builder.rule("limit", &[], constraint!(limited.clone() <= *run.task().limits(k).end()));
        }
        let minimum = builder.minimise(objectives[objective].clone(), run)?;
        if let Some(values) = minimum.values() {
            run.offer(self.plan(&open.iter().map(|&open| values.is_set(open)).collect::<Vec<_>>()));
        }
        Ok(minimum.bound())
    }
}

impl Model for Covering {
    const NAME: &'static str = "covering";
    const SCHEMA: Schema = Schema::new(
        &[Field::new("walk", Kind::Amount, "the most km to a point").required()],
        &[
            TableSpec::new("homes", &[Field::ID]).placed(),
            TableSpec::new("points", &[Field::ID, Field::new("cost", Kind::Amount, "to build").required()]).placed(),
        ],
    );
    const RULES: &'static [(&'static str, &'static str)] = &[("reach", "a home has a point within reach")];

    type Plan = Plan;

    fn read(tables: &Tables) -> Result<Self> {
        let points = tables.table("points");
        let costs = points.rows().map(|row| row.number("cost")).collect();
        Ok(Self {
            homes: tables.table("homes").nodes(),
            points: points.nodes(),
            costs,
            km: tables.distances("homes", "points")?,
            walk: tables.number("walk")?,
        })
    }

    fn objectives(&self) -> Vec<Objective> {
        vec![Objective::minimise("cost"), Objective::minimise("points").whole()]
    }

    fn check(&self, plan: &Plan) -> Audit {
        let mut audit = Audit::default();
        let open: Vec<usize> = plan
            .open
            .iter()
            .filter_map(|id| audit.known("points", id, self.points.iter().position(|point| *point.id == **id)))
            .collect();
        for (home, node) in self.homes.iter().enumerate() {
            let nearest = open.iter().map(|&point| self.km.at(home, point)).fold(f64::INFINITY, f64::min);
            audit.at_most("reach", &node.id, "the way to a point", nearest, self.walk);
        }
        audit.with_objectives([open.iter().map(|&point| self.costs[point]).sum(), open.len() as f64])
    }

    fn formulate(&self, _: Formulation, _: &Task) -> Result<Encoding<'_, Plan>> {
        let mut builder = Builder::new(self.homes.len() * self.points.len())?;
        let open: Vec<_> = self.points.iter().map(|point| builder.binary("open", &[&point.id])).collect();
        for (home, node) in self.homes.iter().enumerate() {
            let in_reach: Expression =
                open.iter().zip(self.km.row(home)).filter(|(_, km)| **km <= self.walk).map(|(open, _)| *open).sum();
            builder.rule("reach", &[&node.id], constraint!(in_reach >= 1));
        }
        let objectives = [open.iter().zip(&self.costs).map(|(&open, &cost)| cost * open).sum(), open.iter().sum()];
        let facilities: Vec<_> = self.points.iter().map(|point| point.id.clone()).zip(open).collect();
        let flags = facilities.clone();
        let encoding = Encoding::new(builder, objectives, move |values| Plan {
            open: flags.iter().filter(|flag| values.is_set(flag.1)).map(|flag| flag.0.to_string()).collect(),
        });
        Ok(encoding.with_facilities(facilities))
    }

    fn search(&self, run: &Run<Plan>, _: Effort, stream: u64) -> Result<()> {
        self.open_greedily(run, stream);
        let least = [self.least_for_half(run, 0)?, self.least_for_half(run, 1)?];
        run.prove(run.task().value(&least));
        Ok(())
    }

    fn prove(&self, run: &Run<Plan>) -> Result<()> {
        self.formulate(Formulation::Tight, run.task())?.prove(run)
    }

    fn facilities(&self) -> Vec<Facility> {
        Facility::each("points", &self.points)
    }

    fn opened(&self, plan: &Plan) -> Vec<bool> {
        self.points.iter().map(|point| plan.open.iter().any(|id| **id == *point.id)).collect()
    }
}

#[test]
fn it_gets_solving_fronts_checking_and_explanations() -> Result<()> {
    let point = |id: &str, x: f64, cost: f64| json!({"id": id, "x": x, "y": 0, "cost": cost});
    let draft = Draft::new("covering")
        .parameter("walk", 1)
        .rows("homes", [json!({"id": "west", "x": 0, "y": 0}), json!({"id": "east", "x": 2, "y": 0})])
        .rows("points", [point("left", 0.0, 2.0), point("middle", 1.0, 9.0), point("right", 2.0, 3.0)]);
    let instance = Models::default().with::<Covering>().build(&draft)?;

    let solution = instance.solve(&Options::default())?;
    assert_eq!(
        (solution.status, solution.value, solution.plan::<Plan>()?.open),
        (Status::Optimal, Some(5.0), vec!["left".into(), "right".into()])
    );
    assert_eq!(
        instance
            .front(&FrontOptions::default())?
            .points
            .iter()
            .map(|point| point.objectives["cost"])
            .collect::<Vec<_>>(),
        [5.0, 9.0]
    );
    assert_eq!(instance.check(&Plan { open: vec!["left".into()] }, &CheckOptions::default())?.violations[0].at, "east");

    let mut options = Options::default();
    options.close = vec!["middle".into(), "right".into()];
    assert!(
        instance.solve(&options)?.reasons[0]
            .contains("a home has a point within reach (at east); --close middle and right")
    );
    Ok(())
}

const POINTS: usize = 8;

fn town(seed: u64) -> Instance {
    let mut dice = Dice::new(seed);
    let mut place = |id: usize| json!({"id": id, "x": dice.real(0.0, 10.0), "y": dice.real(0.0, 10.0)});
    let homes: Vec<_> = (100..114).map(&mut place).collect();
    let mut points: Vec<_> = (0..POINTS).map(&mut place).collect();
    for point in &mut points {
        point["cost"] = dice.real(1.0, 9.0).into();
    }
    let draft = Draft::new("covering").parameter("walk", 4.5).rows("homes", homes).rows("points", points);
    Models::default().with::<Covering>().build(&draft).unwrap()
}

/// The cost, the count and the set of each valid plan.
fn all_plans(town: &Instance) -> Vec<(f64, f64, usize)> {
    let judged = |set: usize| {
        let open = (0..POINTS).filter(|point| set >> point & 1 == 1).map(|point| point.to_string()).collect();
        let verdict = town.check(&Plan { open }, &CheckOptions::default()).unwrap();
        verdict.valid.then(|| (verdict.objectives["cost"], verdict.objectives["points"], set))
    };
    (0..1 << POINTS).filter_map(judged).collect()
}

#[test]
fn its_own_heuristic_and_bound_enclose_the_optimum_under_any_question() {
    let mut with_gap = 0;
    for town in cases(30).map(town) {
        let plans = all_plans(&town);
        let least = |keep: &dyn Fn(f64, usize) -> bool| {
            plans.iter().filter(|plan| keep(plan.1, plan.2)).map(|plan| plan.0).reduce(f64::min)
        };
        let Some(fewest) = plans.iter().map(|plan| plan.1).reduce(f64::min) else { continue };
        let heuristic = |change: &dyn Fn(&mut Options), best: Option<f64>| {
            let solution = solve(&town, |options| {
                options.method = Method::Heuristic;
                change(options);
            });
            assert_eq!(solution.value.is_some(), best.is_some());
            if let Some(best) = best {
                assert!(solution.bound.unwrap() <= best + 1e-9 && best <= solution.value.unwrap() + 1e-9);
            }
            assert!(solution.warnings.is_empty(), "{:?}", solution.warnings);
            solution
        };
        let free = heuristic(&|_| {}, least(&|_, _| true));
        // The MILP of the whole model would have left none.
        with_gap += usize::from(free.stopped == Some(Stopped::Heuristic) && free.bound > Some(0.0));
        heuristic(&|options| options.close = vec!["0".into()], least(&|_, set| set & 1 == 0));
        heuristic(&|options| options.at_most = vec![("points".into(), fewest)], least(&|count, _| count <= fewest));

        let by_count =
            solve(&town, |options| (options.method, options.objectives) = (Method::Heuristic, vec!["points".into()]));
        assert!(by_count.bound.unwrap() <= fewest && fewest <= by_count.value.unwrap());
        let exact = solve(&town, |_| {});
        assert_eq!((exact.status, exact.value), (Status::Optimal, least(&|_, _| true)));
    }
    assert!(with_gap >= 3, "{with_gap}");
}

#[test]
fn its_own_bound_sees_a_limit() {
    let homes = [0, 1, 2].map(|x| json!({"id": format!("home {x}"), "x": x, "y": 0}));
    let points = [(0, 2), (1, 9), (2, 3)].map(|(x, cost)| json!({"id": x, "x": x, "y": 0, "cost": cost}));
    let draft = Draft::new("covering").parameter("walk", 1).rows("homes", homes).rows("points", points);
    let street = Models::default().with::<Covering>().build(&draft).unwrap();
    for (most, least_cost) in [(2.0, 5.0), (1.0, 9.0)] {
        let solution = solve(&street, |options| {
            (options.method, options.at_most) = (Method::Heuristic, vec![("points".into(), most)])
        });
        assert_eq!((solution.status, solution.value), (Status::Optimal, Some(least_cost)));
    }
}

/// A model whose method ignores the clock, as HiGHS's presolve does, and goes on until the test lets it.
struct Stubborn(Arc<()>);

static MODEL_LIVES: Mutex<std::sync::Weak<()>> = Mutex::new(std::sync::Weak::new());
static TURNSTILE: Mutex<Option<(Receiver<()>, Sender<usize>)>> = Mutex::new(None);

impl Model for Stubborn {
    const NAME: &'static str = "stubborn";
    const SCHEMA: Schema = Schema::new(&[], &[]);
    type Plan = Plan;

    fn read(_: &Tables) -> Result<Self> {
        let life = Arc::new(());
        *MODEL_LIVES.lock().unwrap() = Arc::downgrade(&life);
        Ok(Self(life))
    }

    fn objectives(&self) -> Vec<Objective> {
        vec![Objective::minimise("cost")]
    }

    fn check(&self, _: &Plan) -> Audit {
        Audit::default().with_objectives([1.0])
    }

    fn formulate(&self, _: Formulation, _: &Task) -> Result<Encoding<'_, Plan>> {
        Err(wasteopt::Error::input("it has no MILP"))
    }

    fn prove(&self, run: &Run<Plan>) -> Result<()> {
        let (go_on, report) = TURNSTILE.lock().unwrap().take().unwrap();
        go_on.recv().unwrap();
        run.offer(Plan { open: Vec::new() });
        report.send(Arc::strong_count(&self.0)).unwrap();
        Ok(())
    }
}

#[test]
fn a_thread_that_outlasts_its_solve_keeps_the_model_alive_and_then_frees_it() {
    let (go_on, waiting) = mpsc::channel();
    let (report, reported) = mpsc::channel();
    *TURNSTILE.lock().unwrap() = Some((waiting, report));
    let instance = Models::default().with::<Stubborn>().build(&Draft::new("stubborn")).unwrap();
    let solution = solve(&instance, |options| (options.method, options.time_limit) = (Method::Exact, Some(0.05)));
    assert_eq!(solution.status, Status::Unknown);
    drop(instance);
    let lives = || MODEL_LIVES.lock().unwrap().strong_count() > 0;
    assert!(lives());
    go_on.send(()).unwrap();
    assert_eq!(reported.recv().unwrap(), 1);
    let patience = std::time::Instant::now() + std::time::Duration::from_secs(60);
    while lives() {
        assert!(std::time::Instant::now() < patience, "the model is never freed");
        std::thread::yield_now();
    }
}
