//! Each bounding method on its own, also where a solve would not choose it, against enumerated optima.

use std::sync::Arc;

use serde_json::json;
use wasteopt_base::Stop;
use wasteopt_data::{Document, Draft};
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::{Board, Effort, Goal, Run, Task};

use super::contract::{Formulation, Model, new_run};
use super::placement::Placement;
use super::routing::Routing;
use super::shared::location::{self, Located};
use super::sizing::Sizing;
use super::sizing::solver::open_sets;
use super::underground::Underground;
use super::underground::solver::dive::Diver;
use crate::support::{Dice, cases, draft, near};
use crate::tiny::Tiny;

pub fn read<M: Model>(draft: &Draft) -> Arc<M> {
    Arc::new(M::read(&Document::of(draft).unwrap().tables(&M::SCHEMA, &[]).unwrap()).unwrap())
}

type Method<'a, M> = &'a dyn Fn(&M, &Run<<M as Model>::Plan>) -> bool;

/// What a method ends with.
struct Outcome {
    value: f64,
    bound: f64,
    /// Whether the method should have closed the gap.
    closes: bool,
}

fn outcome<M: Model>(model: &Arc<M>, task: Task, method: Method<M>) -> Outcome {
    let run = new_run(model, Board::new(task, &Stop::after(300.0), 0));
    let closes = method(model, &run);
    assert!(!run.state().contradicted);
    Outcome { value: run.value(), bound: run.bound(), closes }
}

#[track_caller]
fn assert_holds(Outcome { value, bound, closes }: Outcome, best: f64, context: &dyn std::fmt::Display) {
    let agree = |a: f64, b: f64| a == b || near(a, b);
    assert!(bound <= best || agree(bound, best), "the bound {bound} passes {best} in {context}");
    assert!(
        !closes || (agree(value, best) && agree(bound, best)),
        "{value} with the bound {bound} is not {best} in {context}"
    );
}

/// `method` returns whether it should have closed the gap. Later objectives are also tried as the goal and as a limit.
pub fn assert_sound<M: Model>(count: u64, method: impl Fn(&M, &Run<M::Plan>) -> bool) {
    let mut bounded = 0;
    for tiny in cases(count).map(|seed| if seed % 3 == 0 { Tiny::awkward } else { Tiny::new }(M::NAME, 5000 + seed)) {
        let model = read::<M>(&draft(&tiny.document));
        let objectives = tiny.instance.objectives().len();
        let mut tasks: Vec<Task> = (0..objectives).map(|k| Task::new(objectives).minimising(k)).collect();
        for (k, vector) in (1..objectives).zip(tiny.vectors.iter().rev()) {
            let mut limited = Task::new(objectives);
            limited.limit(k, vector[k] + 1e-6 * vector[k].abs().max(1.0));
            tasks.push(limited);
        }
        for task in tasks.into_iter().filter(|task| model.phrased_obstacles(task, &Default::default()).is_empty()) {
            let best = tiny.best(task.goal.single().unwrap(), |vector| task.admits(vector)).unwrap_or(f64::INFINITY);
            let found = outcome(&model, task.clone(), &method);
            bounded += u64::from(found.bound > f64::NEG_INFINITY);
            assert_holds(found, best, &format!("{task:?} {}", tiny.document));
        }
    }
    assert!(2 * bounded >= count, "the method gave only {bounded} bounds");
}

fn lagrangian<M: Model + Located<Plan = <M as Model>::Plan>>(model: &M, run: &Run<<M as Model>::Plan>) -> bool {
    location::root_prices(model, run, 300);
    false
}

fn tree<M: Model + Located<Plan = <M as Model>::Plan>>(model: &M, run: &Run<<M as Model>::Plan>) -> bool {
    location::prove_by_tree(model, run).unwrap()
}

fn split<M: Model>(model: &M, run: &Run<M::Plan>) -> bool {
    Milp::new(&model.formulate(Formulation::Tight, run.task()).unwrap(), run)
        .solve_split(usize::MAX, Some(f64::INFINITY))
        .unwrap();
    false
}

pub fn paper<M: Model>(model: &M, run: &Run<M::Plan>) -> bool {
    Milp::new(&model.formulate(Formulation::Paper, run.task()).unwrap(), run).prove_as_it_is().is_ok()
}

/// `method` against the printed formulation, on an instance too large to enumerate.
pub fn assert_agrees_with_paper<M: Model>(draft: &Draft, task: Task, method: impl Fn(&M, &Run<M::Plan>) -> bool) {
    assert_agree(draft, task, &method, &paper);
}

/// `method` against one that is trusted.
pub fn assert_agree<M: Model>(draft: &Draft, task: Task, method: Method<M>, trusted: Method<M>) {
    let model = read::<M>(draft);
    assert_holds(outcome(&model, task.clone(), method), outcome(&model, task, trusted).value, &draft.to_yaml());
}

#[test]
fn the_lagrangian_never_passes_the_optimum() {
    assert_sound::<Placement>(200, lagrangian);
    assert_sound::<Sizing>(200, lagrangian);
}

#[test]
fn the_lagrangian_of_the_pipes_never_passes_the_optimum() {
    assert_sound::<Underground>(300, |data, run| {
        if let Some(mut diver) = Diver::new(data, run) {
            diver.raise_root(300);
            diver.with_reach().unwrap().raise_root(300);
        }
        false
    });
}

#[test]
fn the_rows_of_reach_raise_the_bound_and_keep_it_below_the_optimum() {
    let mut raised = 0;
    for seed in cases(6) {
        let draft = Underground::generate(Some("30,8,4"), seed).unwrap().parameter("hub_radius", 12);
        let model = read::<Underground>(&draft);
        let bound = |with_reach: bool| {
            let ascend = |data: &Underground, run: &Run<_>| {
                let plain = Diver::new(data, run).unwrap();
                let mut diver = if with_reach { plain.with_reach().unwrap() } else { plain };
                diver.raise_root(2000);
                false
            };
            outcome(&model, Task::new(1), &ascend)
        };
        raised += u64::from(bound(true).bound > 1.0001 * bound(false).bound);
        assert_holds(bound(true), outcome(&model, Task::new(1), &|data, run| data.prove(run).is_ok()).value, &seed);
    }
    assert!(raised > 0);
}

#[test]
fn the_tree_ends_at_the_optimum() {
    assert_sound::<Placement>(200, tree);
    assert_sound::<Sizing>(200, tree);
}

#[test]
fn the_split_problem_never_passes_the_optimum() {
    assert_sound::<Placement>(100, split);
    assert_sound::<Sizing>(100, split);
    assert_sound::<Underground>(100, split);
}

#[test]
fn the_tree_agrees_with_the_paper_where_it_must_branch() {
    for seed in cases(6) {
        let assignment = ["single", "split"][seed as usize % 2];
        let small_landfill = json!({"id": "small", "x": 50, "y": 50, "capacity": 60});
        let placement = Placement::generate(Some("10,6,1"), seed)
            .unwrap()
            .parameter("capacity", 55)
            .parameter("assignment", assignment);
        assert_agrees_with_paper::<Placement>(&placement.rows("landfills", [small_landfill]), Task::new(1), tree);

        let sizing = Sizing::generate(Some("9,5,2"), seed)
            .unwrap()
            .parameter("assignment", assignment)
            .parameter("min_load", [0.8, 0.5, 0.0][seed as usize % 3]);
        let mut task = Task::new(2);
        task.limit(1, 1.4 * outcome(&read::<Sizing>(&sizing), task.minimising(1), &paper).value);
        assert_agrees_with_paper::<Sizing>(&sizing, task, tree);
    }
}

/// The heuristic's opening has only the greedy plan to offer, and the checker must take it. It must prove nothing.
fn assert_opens_with_a_plan<M: Model>(draft: &Draft) {
    let model = read::<M>(draft);
    let task = Task::new(model.objectives().len());
    let opening = outcome(&model, task, &|model, run| model.search(run, Effort::Opening, 1).is_ok());
    assert!(opening.value.is_finite());
    assert_eq!(opening.bound, f64::NEG_INFINITY);
}

#[test]
fn a_large_model_has_a_plan_before_its_first_ascent() {
    let placement = Placement::generate(Some("1400,150,2"), 1).unwrap();
    assert_opens_with_a_plan::<Placement>(&placement.parameter("capacity", 900).parameter("max_stations", 25));
    let sizing = Sizing::generate(Some("1400,150,2"), 1).unwrap();
    assert_opens_with_a_plan::<Sizing>(&sizing.parameter("min_load", 0.95));
}

#[test]
fn the_sets_of_open_stations_agree_with_the_paper() {
    for seed in cases(8) {
        let mut sizing = Sizing::generate(Some("14,6,2"), seed)
            .unwrap()
            .parameter("assignment", "nearest")
            .parameter("min_load", [0.7, 0.4, 0.0][seed as usize % 3]);
        if seed % 2 == 1 {
            // Two stations in one place are equally near to every source.
            let twin = |id: &str| json!({"id": id, "x": 1.5, "y": 1.5, "capacity": 10});
            sizing = sizing.rows("stations", [twin("one"), twin("other")]);
        }
        let by_sets = |data: &Sizing, run: &Run<_>| open_sets::prove(data, run).is_ok();
        let mut task = Task::new(2);
        assert_agrees_with_paper::<Sizing>(&sizing, task.minimising(1), by_sets);
        task.limit(1, 1.4 * outcome(&read::<Sizing>(&sizing), task.minimising(1), &paper).value);
        assert_agrees_with_paper::<Sizing>(&sizing, task, by_sets);
    }
}

/// The least of each objective in a sketch, over its optimum. The run's checker has passed every plan.
fn ends_of_sketch<M: Model>(draft: &Draft) -> (usize, Vec<f64>) {
    let model = read::<M>(draft);
    let count = model.objectives().len();
    let task = Task::new(count).with_goal(Goal::weighted(vec![1.0; count], 0.0));
    let mut board = Board::new(task, &Stop::after(300.0), 0);
    board.most_others = usize::MAX;
    let run = new_run(&model, board);
    model.sketch(&run, 1);
    assert_eq!(run.bound(), f64::NEG_INFINITY);
    let points = run.state().others.clone();
    let share = |k: usize| {
        let best = outcome(&model, Task::new(count).minimising(k), &|model, run| model.prove(run).is_ok()).value;
        points.iter().map(|point| point.objectives[k]).fold(f64::INFINITY, f64::min) / best
    };
    (points.len(), (0..count).map(share).collect())
}

#[test]
fn a_sketch_reaches_from_one_end_of_the_front_to_the_other() {
    let sizing = ends_of_sketch::<Sizing>(&Sizing::generate(Some("120,6,2"), 1).unwrap());
    let routing = ends_of_sketch::<Routing>(&Routing::generate(Some("P2"), 1).unwrap());
    for (points, ends) in [sizing, routing] {
        assert!(points >= 4 && ends.iter().all(|share| (share - 1.0).abs() < 0.05), "{points} points, {ends:?}");
    }
}

#[test]
fn the_seatings_agree_with_the_paper_where_stations_are_nearly_full() {
    for seed in cases(10) {
        let dice = &mut Dice::new(seed);
        let is_whole = seed % 2 == 0;
        let amount = |dice: &mut Dice| if is_whole { dice.int(0, 9) as f64 } else { dice.real(1.0, 9.0) };
        let sources: Vec<_> =
            (0..11).map(|source| json!({"id": format!("c{source}"), "waste": amount(dice)})).collect();
        let station = |station| json!({"id": format!("s{station}"), "capacity": dice.int(12, 20), "fixed_cost": 90});
        let stations: Vec<_> = (0..5).map(station).collect();
        let link = |arc: usize| json!({"from": format!("c{}", arc / 5), "to": format!("s{}", arc % 5), "distance": amount(dice)});
        let placement = Draft::new("station-placement")
            .parameters([("days", 1.0), ("collection_cost", 1.0)])
            .parameter("assignment", "single")
            .rows("sources", sources)
            .rows("stations", stations)
            .rows("links", (0..55).map(link));
        assert_agrees_with_paper::<Placement>(&placement, Task::new(1), tree);
    }
}
