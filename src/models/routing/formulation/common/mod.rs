//! The parts of the routing MILPs. Any way to state the collection combines with any way to state the delivery.

pub mod collection_arcs;
pub mod delivery;

use good_lp::{Expression, Variable, constraint};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Values};

use self::delivery::Deliveries;
use crate::models::routing::data::{Route, Routing};
use crate::models::routing::plan::Plan;

type Decode<'a> = Box<dyn Fn(&Values) -> Vec<Route> + 'a>;
type Encode<'a> = Box<dyn Fn(&[Route]) -> Option<Vec<(Variable, f64)>> + 'a>;

/// The collecting trips, as the rest of the MILP sees them.
pub struct Collections<'a> {
    pub time: Expression,
    pub trips: Expression,
    /// By centre: the weight brought in, and a number that is at least 1 if any bin is.
    pub received: Vec<Expression>,
    pub used: Vec<Expression>,
    pub decode: Decode<'a>,
    pub encode: Encode<'a>,
}

impl Collections<'_> {
    pub fn none(data: &Routing) -> Self {
        let by_centre = vec![Expression::default(); data.centres.len()];
        Self {
            time: Expression::default(),
            trips: Expression::default(),
            received: by_centre.clone(),
            used: by_centre,
            decode: Box::new(|_| Vec::new()),
            encode: Box::new(|_| None),
        }
    }
}

impl Routing {
    /// Eqs. 4 and 8: a bin is emptied once at most, and once if it has reached its threshold.
    pub fn limit_visits(&self, builder: &mut Builder, visits: Vec<Expression>) {
        for ((node, bin), visits) in self.bin_nodes.iter().zip(&self.bins).zip(visits) {
            if bin.must_be_emptied {
                builder.rule("must-empty", &[&node.id], constraint!(visits == 1));
            } else {
                builder.rule("once", &[&node.id], constraint!(visits <= 1));
            }
        }
    }
}

/// Adds Eqs. 11–13 and 26, and the objectives.
pub fn assemble<'a>(
    data: &'a Routing,
    mut builder: Builder,
    collections: Collections<'a>,
    deliveries: Deliveries<'a>,
) -> Encoding<'a, Plan> {
    let Collections { time, trips, received, used, decode, encode } = collections;
    for (centre, received) in received.iter().enumerate() {
        builder.rule(
            "centre-capacity",
            &[data.centres.id(centre)],
            constraint!(received.clone() <= data.centre_capacity[centre]),
        );
    }
    let (profit, risk) = deliveries.account(&mut builder, &received);
    let objectives = [time + deliveries.time.clone(), trips + deliveries.trips.clone()]
        .into_iter()
        .chain((!data.plants.is_empty()).then(|| -profit));
    let deliveries = std::rc::Rc::new(deliveries);
    let known = deliveries.clone();
    let encode = move |plan: &Plan| Some([encode(&data.routes_of(plan)?)?, known.encode(&plan.delivery)?].concat());
    let decode = move |values: &Values| Plan {
        collection: data.collection(&decode(values)),
        delivery: deliveries.decode(values),
    };
    let mut encoding =
        Encoding::new(builder, objectives, decode).with_facilities(data.centres.ids().zip(used)).with_encoder(encode);
    if let Some(risk) = risk {
        encoding = encoding.with_separator(move |values, _| risk.tangents(values));
        encoding.formulated.caveat = Some(
            "The square root in `profit` is approximated from below by tangent planes, so this file can overstate the profit.",
        );
    }
    encoding
}
