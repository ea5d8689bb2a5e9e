//! The profit that is reached with the stated confidence, and the tangent planes that stand for its square root.
//!
//! Every plane lies below the root, so the MILP never understates a plan's profit and its bounds hold. More planes are
//! added until a solution breaks none, which makes it exact.

use good_lp::{Constraint, Expression, Variable, constraint};
use wasteopt_solver::program::tolerance::LEEWAY;
use wasteopt_solver::program::{Builder, Values};

use super::delivery::Deliveries;
use crate::models::routing::data::Routing;

/// Tangent planes for each type to start with. More save rounds of adding them, and enlarge every LP.
const FIRST_TANGENTS: usize = 24;
/// Planes are added where the root is too small by this share, which is clear of what a row may be broken by.
const SHORT_ROOT: f64 = 2.0 * LEEWAY;
/// A type whose spread is below this share of the root gets no plane, as its square is lost in that of the root.
const FLATTEST_SLOPE: f64 = 1e-6;

pub struct Profit {
    pub expression: Expression,
    /// The root in it, if that needs tangent planes.
    pub risk: Option<Risk>,
}

/// Eq. 40: the expected profit, less Φ⁻¹(η) times its standard deviation. `totals` are F, by type.
///
/// Eq. 32 minimises a Ψ that this row bounds. It is substituted here, so that this is the objective in Eq. 3's place.
pub fn profit(data: &Routing, builder: &mut Builder, deliveries: &Deliveries, totals: &[Variable]) -> Profit {
    let expected = expected_profit(data, deliveries);
    let uncertain: Vec<usize> =
        (0..totals.len()).filter(|&kind| data.types[kind].deviation * data.quantile > 0.0).collect();
    match uncertain[..] {
        [] => Profit { expression: expected, risk: None },
        // The root of a single square is linear.
        [kind] => {
            Profit { expression: expected - data.quantile * data.types[kind].deviation * totals[kind], risk: None }
        }
        _ => {
            let risk = Risk::new(data, builder, &uncertain, totals);
            risk.add_up_parts(builder);
            risk.add_first_tangents(data, builder);
            Profit { expression: expected - data.quantile * risk.root, risk: Some(risk) }
        }
    }
}

/// Eq. 3 at the mean profits. A vehicle's cost for a unit is the same for all types, where the paper's Tc may differ.
fn expected_profit(data: &Routing, deliveries: &Deliveries) -> Expression {
    let mut profit = Expression::default();
    for load in deliveries.loads() {
        profit.add_mul(data.types[load.kind].mean - data.vehicles[load.vehicle].unit_cost, load.amount);
    }
    profit
}

/// The root of Eq. 40: root ≥ √Σ spread², where a type's spread is its deviation times its total.
///
/// It is stated as Σ part ≤ root, with each part ≥ spread² / root. Tangents then work one type at a time.
pub struct Risk {
    root: Variable,
    types: Vec<UncertainType>,
}

struct UncertainType {
    kind: usize,
    deviation: f64,
    total: Variable,
    part: Variable,
}

impl Risk {
    fn new(data: &Routing, builder: &mut Builder, uncertain: &[usize], totals: &[Variable]) -> Self {
        let most = data.total_weight() * data.types.iter().map(|kind| kind.share * kind.deviation).sum::<f64>();
        let of_type = |&kind: &usize| UncertainType {
            kind,
            deviation: data.types[kind].deviation,
            total: totals[kind],
            part: builder.continuous("risk-part", &[data.type_nodes.id(kind)], most),
        };
        let types = uncertain.iter().map(of_type).collect();
        Self { types, root: builder.continuous("risk", &[], most) }
    }

    fn add_up_parts(&self, builder: &mut Builder) {
        let parts: Expression = self.types.iter().map(|uncertain| uncertain.part).sum();
        builder.rule("risk-parts", &[], constraint!(parts <= self.root));
    }

    /// At evenly spaced slopes.
    fn add_first_tangents(&self, data: &Routing, builder: &mut Builder) {
        for uncertain in &self.types {
            for step in 1..=FIRST_TANGENTS {
                let tangent = self.tangent(uncertain, step as f64 / FIRST_TANGENTS as f64);
                builder.rule("tangent", &[data.type_nodes.id(uncertain.kind), &step.to_string().into()], tangent);
            }
        }
    }

    /// The plane that touches spread² / root where spread / root is `slope`. It holds as (spread − slope · root)² ≥ 0.
    fn tangent(&self, uncertain: &UncertainType, slope: f64) -> Constraint {
        constraint!(uncertain.part >= 2.0 * slope * uncertain.deviation * uncertain.total - slope * slope * self.root)
    }

    /// The tangents at a solution whose root is too small.
    pub fn tangents(&self, values: &Values) -> Vec<Constraint> {
        let spread = |uncertain: &UncertainType| uncertain.deviation * values.of(uncertain.total);
        let true_root = self.types.iter().map(spread).map(|spread| spread * spread).sum::<f64>().sqrt();
        let is_short = true_root - values.of(self.root) > SHORT_ROOT * true_root;
        if !is_short {
            return Vec::new();
        }
        let visible = self.types.iter().filter(|uncertain| spread(uncertain) > FLATTEST_SLOPE * true_root);
        visible.map(|uncertain| self.tangent(uncertain, spread(uncertain) / true_root)).collect()
    }
}
