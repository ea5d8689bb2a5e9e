//! The amounts of each type that leave a centre and reach a plant, over all delivering trips.

use good_lp::{Expression, Variable, constraint};
use wasteopt_solver::program::Builder;

use super::delivery::Deliveries;
use crate::models::routing::data::Routing;

/// What a centre has of a type, and what it sends on.
struct Stock {
    centre: usize,
    kind: usize,
    held: Expression,
    sent: Expression,
}

/// The rows for each centre and type. `received` is by centre.
pub fn at_centres(data: &Routing, builder: &mut Builder, received: &[Expression], deliveries: &Deliveries) {
    for (centre, by_type) in deliveries.sent().into_iter().enumerate() {
        for (kind, sent) in by_type.into_iter().enumerate() {
            let stock = Stock { centre, kind, held: stock(data, &received[centre], kind), sent };
            if data.min_delivered > 0.0 {
                send_least_share(data, builder, &stock);
            }
            if !deliveries.is_empty() {
                send_within_stock(data, builder, stock);
            }
        }
    }
}

/// The rows for each type and plant. Returns the total of each type, or none if no trip can be made.
pub fn at_plants(data: &Routing, builder: &mut Builder, deliveries: &Deliveries) -> Vec<Variable> {
    if deliveries.is_empty() {
        return Vec::new();
    }
    let mut totals = Vec::new();
    for (kind, by_plant) in deliveries.taken().into_iter().enumerate() {
        totals.push(total_delivered(data, builder, kind, &by_plant));
        limit_plants(data, builder, kind, by_plant);
    }
    totals
}

/// Eq. 12: a centre has a fixed share of what it receives of each type. QW is substituted.
fn stock(data: &Routing, received: &Expression, kind: usize) -> Expression {
    data.types[kind].share * received.clone()
}

/// Not in the paper, whose quickest plan delivers nothing: a centre sends on at least `min_delivered` of its stock.
fn send_least_share(data: &Routing, builder: &mut Builder, stock: &Stock) {
    let ids = [data.centres.id(stock.centre), data.type_nodes.id(stock.kind)];
    builder.rule("min-delivered", &ids, constraint!(stock.sent.clone() >= data.min_delivered * stock.held.clone()));
}

/// Eq. 26: a centre sends on no more of a type than it has.
fn send_within_stock(data: &Routing, builder: &mut Builder, stock: Stock) {
    let ids = [data.centres.id(stock.centre), data.type_nodes.id(stock.kind)];
    builder.rule("stock", &ids, constraint!(stock.sent <= stock.held));
}

/// Eq. 28: a plant takes at most its capacity of a type.
fn limit_plants(data: &Routing, builder: &mut Builder, kind: usize, by_plant: Vec<Expression>) {
    for (plant, taken) in by_plant.into_iter().enumerate() {
        let ids = [data.plants.id(plant), data.type_nodes.id(kind)];
        builder.rule("plant-capacity", &ids, constraint!(taken <= data.plant_capacity.at(plant, kind)));
    }
}

/// Eq. 37 squares the total that is delivered of a type. Here that total has a variable of its own, F.
fn total_delivered(data: &Routing, builder: &mut Builder, kind: usize, by_plant: &[Expression]) -> Variable {
    let id = data.type_nodes.id(kind);
    let total = builder.continuous("F", &[id], data.types[kind].share * data.total_weight());
    builder.rule("delivered", &[id], constraint!(total == by_plant.iter().sum::<Expression>()));
    total
}
