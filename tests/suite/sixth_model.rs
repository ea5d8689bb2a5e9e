//! A model from outside the crate: the cheapest recycling points that leave nobody too far from one.

use serde::{Deserialize, Serialize};
use serde_json::json;
use wasteopt::extend::good_lp::{Expression, constraint};
use wasteopt::extend::{
    Audit, Builder, Encoding, Facility, Field, Kind, Matrix, Model, Node, Objective, Schema, TableSpec, Tables, Task,
};
use wasteopt::{CheckOptions, Draft, Formulation, FrontOptions, Models, Options, Result, Status};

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
