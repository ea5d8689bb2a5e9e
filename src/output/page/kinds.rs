//! The page of each kind of result.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::json;
use wasteopt_base::text::whole_list;

use super::content::{Atlas, Page, Shown, footer, title};
use super::room::{ROOM, fit, size_of};
use crate::front::{Front, FrontPoint};
use crate::output::assumptions::Assumptions;
use crate::output::checked::Refusal;
use crate::output::comparison::Comparison;
use crate::output::display::Table;
use crate::output::figures::Unit;
use crate::output::premises::Premises;
use crate::output::street_map::StreetMap;
use crate::output::views::Views;
use crate::output::words;
use crate::solve::Solution;
use crate::study::Sweep;

#[derive(Serialize)]
struct OnePlan<'a> {
    /// Above the plan, which is then another one.
    broken_rules: Option<Table>,
    heading: Option<String>,
    atlas: Atlas<'a>,
    shown: Option<Shown<'a>>,
}

impl<'a> OnePlan<'a> {
    fn of(solution: Option<&'a Solution>, views: &'a Views, premises: &Premises) -> Self {
        let shown = |solution: &'a Solution| {
            Some(Shown::new(&solution.summary, views.plans.first(), solution.plan.as_ref()?, premises))
        };
        Self { broken_rules: None, heading: None, atlas: Atlas::of(views, premises), shown: solution.and_then(shown) }
    }
}

fn assumptions_of(solution: &Solution, premises: &Premises) -> Assumptions {
    let objectives = solution.objectives.iter().flat_map(IndexMap::keys).chain([&solution.objective]);
    Assumptions::of(premises, objectives)
}

pub fn of_solution(solution: &Solution, views: &Views) -> String {
    let premises = views.premises(&solution.model, &solution.run);
    let page = Page {
        kind: "solution",
        title: title(&solution.name, &solution.model),
        telling: words::solution::tell(solution, &premises),
        warnings: &solution.warnings,
        assumptions: assumptions_of(solution, &premises),
        footer: footer(&solution.run, solution.seconds),
        content: OnePlan::of(Some(solution), views, &premises),
    };
    page.html()
}

/// `views` are of the best plan, if there is one.
pub fn of_refusal(refusal: &Refusal, views: &Views) -> String {
    let premises = views.premises(&refusal.model, &Default::default());
    let content = OnePlan {
        broken_rules: Some(words::refusal::table(&refusal.violations)),
        heading: Some("The best plan that keeps the rules".to_owned()),
        ..OnePlan::of(refusal.best_result.as_ref(), views, &premises)
    };
    let page = Page {
        kind: "solution",
        title: title(&refusal.name, &refusal.model),
        telling: words::refusal::tell(refusal, &premises),
        warnings: &refusal.warnings,
        assumptions: Assumptions::of(&premises, refusal.objectives.keys()),
        footer: String::new(),
        content,
    };
    page.html()
}

#[derive(Serialize)]
struct Axis {
    label: String,
    unit: Unit,
    is_maximised: bool,
    tolerance: Option<f64>,
}

#[derive(Serialize)]
struct Point {
    /// By axis.
    values: Vec<f64>,
    sentences: Vec<String>,
}

#[derive(Serialize)]
struct TradeOffs<'a> {
    axes: Vec<Axis>,
    points: Vec<Point>,
    /// A label, and a position. The last is shown first.
    highlights: Vec<(String, usize)>,
    atlas: Atlas<'a>,
    shown: Vec<Shown<'a>>,
}

pub fn of_front(front: &Front, views: &Views) -> String {
    let premises = views.premises(&front.model, &front.run);
    let axis = |name: &String| {
        let term = premises.term(name);
        let tolerance = front.tolerance.as_ref().and_then(|tolerance| tolerance.get(name).copied());
        let is_maximised = front.senses[name] == crate::front::Sense::Max;
        Axis { label: term.label(), unit: term.unit, is_maximised, tolerance }
    };
    let no_summary = serde_json::Map::new();
    let summary = |position: usize| views.plans.get(position).map_or(&no_summary, |view| &view.summary);
    let point = |(position, point): (usize, &FrontPoint)| {
        let traits = whole_list(words::solution::traits(&point.objectives, &premises));
        let mut sentences = vec![format!("It {traits}.")];
        sentences.extend(words::solution::facilities(summary(position), &point.open, &premises));
        sentences.extend(words::solution::per_weight(&point.objectives, &premises));
        sentences.extend(point.proved.then(|| words::front::unbeaten(front, &premises)));
        Point { values: point.objectives.values().copied().collect(), sentences }
    };
    let mut shown = Vec::new();
    for (position, point) in front.points.iter().enumerate() {
        shown.push(Shown::new(summary(position), views.plans.get(position), &point.plan, &premises));
    }
    let (atlas, points) = (Atlas::of(views, &premises), Vec::from_iter(front.points.iter().enumerate().map(point)));
    let room = ROOM.saturating_sub(size_of(&atlas) + size_of(&points));
    fit(&mut shown, &Vec::from_iter(front.highlights.values().copied()), room);

    let highlight = |(name, &position): (&String, &usize)| (words::front::highlight(front, name, &premises), position);
    let highlights = front.highlights.iter().map(highlight).collect();
    let page = Page {
        kind: "front",
        title: title(&front.name, &front.model),
        telling: words::front::tell(front, &premises),
        warnings: &front.warnings,
        assumptions: Assumptions::of(&premises, front.senses.keys()),
        footer: footer(&front.run, front.seconds),
        content: TradeOffs { axes: front.senses.keys().map(axis).collect(), points, highlights, atlas, shown },
    };
    page.html()
}

pub fn of_sweep(sweep: &Sweep, views: &Views) -> String {
    let premises = words::sweep::common_premises(sweep, views);
    let (keys, objectives) = (words::sweep::keys(sweep).len(), sweep.objectives());
    let page = Page {
        kind: "sweep",
        title: title(&sweep.name, &sweep.model),
        telling: words::sweep::tell(sweep, &premises),
        warnings: &sweep.warnings,
        assumptions: Assumptions::of(&premises, objectives.iter().copied()),
        footer: String::new(),
        content: json!({"keys": keys, "objectives": objectives.len(), "runs": words::sweep::table(sweep, &premises)}),
    };
    page.html()
}

#[derive(Serialize)]
struct Pair<'a> {
    plans: [OnePlan<'a>; 2],
    differences: Vec<Table>,
    moves: Table,
}

pub fn of_comparison(comparison: &Comparison) -> String {
    let Comparison { before, after, views, .. } = comparison;
    let premises = comparison.premises();
    let mut plans = [0, 1].map(|side| {
        let solution = [before, after][side];
        let heading = Some(words::comparison::heading(comparison, side));
        OnePlan { heading, ..OnePlan::of(Some(solution), &views[side], &premises[side]) }
    });
    // The second map takes these from the first.
    if views[0].streets.is_some() {
        plans[1].atlas.streets = views[1].streets.as_ref().map(StreetMap::without_background);
    }
    let (differences, moves) = (words::comparison::differences(comparison), words::comparison::moves(comparison));
    let page = Page {
        kind: "comparison",
        title: title(&after.name, &after.model),
        telling: words::comparison::tell(comparison),
        warnings: &comparison.warnings,
        assumptions: assumptions_of(after, &premises[1]),
        footer: footer(&after.run, after.seconds),
        content: Pair { plans, differences, moves },
    };
    page.html()
}
