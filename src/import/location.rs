//! The three formats of facility location.

use serde_json::{Value, json};
use wasteopt_base::{Error, Result};
use wasteopt_data::{Draft, Kind};

use super::tokens::Tokens;

/// More links than this would not fit in memory as rows.
const MOST_LINKS: usize = 1_000_000;

/// The files only number their rows, so an id is a letter and that number.
fn ids(letter: char, count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("{letter}{number}")).collect()
}

/// The counts with which a file begins. Each kind is linked with the next.
fn sizes<const N: usize>(tokens: &mut Tokens, names: [&str; N]) -> Result<[usize; N]> {
    let mut sizes = [0; N];
    for (size, name) in sizes.iter_mut().zip(names) {
        *size = tokens.count(&format!("the number of {name}"))?;
    }
    if sizes.windows(2).map(|pair| pair[0] * pair[1]).sum::<usize>() > MOST_LINKS {
        return Err(tokens.error(format!("over the limit of {MOST_LINKS} pairs")));
    }
    Ok(sizes)
}

/// Pairs of capacity and fixed cost. A `given` capacity takes the place of the file's.
fn facilities(tokens: &mut Tokens, ids: &[String], given: Option<f64>) -> Result<Vec<Value>> {
    let mut rows = Vec::new();
    for id in ids {
        let capacity = if let Some(capacity) = given {
            tokens.word();
            capacity
        } else if tokens.peek() == Some("capacity") {
            return Err(Error::input("this file leaves the capacity open; give it with --capacity"));
        } else {
            tokens.number(Kind::Amount, "a capacity")?
        };
        let fixed_cost = tokens.number(Kind::Amount, "a fixed cost")?;
        rows.push(json!({"id": id, "capacity": capacity, "fixed_cost": fixed_cost}));
    }
    Ok(rows)
}

fn sources(customers: &[String], demands: &[f64]) -> Vec<Value> {
    customers.iter().zip(demands).map(|(id, waste)| json!({"id": id, "waste": waste})).collect()
}

/// The file's next cost, which is for all of the customer's demand, as a link with a cost per tonne.
fn link(tokens: &mut Tokens, customer: &str, site: &str, demand: f64) -> Result<Value> {
    let cost = tokens.number(Kind::Amount, "a cost")?;
    if demand == 0.0 && cost > 0.0 {
        return Err(tokens.error("a cost for a customer without demand cannot be stated per tonne"));
    }
    let per_tonne = if cost > 0.0 { cost / demand } else { 0.0 };
    Ok(json!({"from": customer, "to": site, "cost": per_tonne}))
}

fn placement(assignment: &str, sources: Vec<Value>, stations: Vec<Value>, links: Vec<Value>) -> Draft {
    Draft::new("station-placement")
        .parameter("days", 1)
        .parameter("assignment", assignment)
        .rows("sources", sources)
        .rows("stations", stations)
        .rows("links", links)
}

/// The warehouses, and then each customer's demand with its costs.
pub fn orlib(tokens: &mut Tokens, capacity: Option<f64>) -> Result<Draft> {
    let [sites, customers] = sizes(tokens, ["warehouses", "customers"])?;
    let sites = ids('s', sites);
    let customers = ids('c', customers);
    let stations = facilities(tokens, &sites, capacity)?;
    let mut demands = Vec::new();
    let mut links = Vec::new();
    for customer in &customers {
        let demand = tokens.number(Kind::Amount, "a demand")?;
        demands.push(demand);
        for site in &sites {
            links.push(link(tokens, customer, site, demand)?);
        }
    }
    Ok(placement("split", sources(&customers, &demands), stations, links).note("From J. E. Beasley's OR-Library."))
}

/// The facilities, all demands, and then each facility's costs.
pub fn holmberg(tokens: &mut Tokens) -> Result<Draft> {
    let [sites, customers] = sizes(tokens, ["facilities", "customers"])?;
    let sites = ids('s', sites);
    let customers = ids('c', customers);
    let stations = facilities(tokens, &sites, None)?;
    let demands = tokens.amounts(customers.len(), "a demand")?;
    let mut links = Vec::new();
    for site in &sites {
        for (customer, &demand) in customers.iter().zip(&demands) {
            links.push(link(tokens, customer, site, demand)?);
        }
    }
    let draft = placement("single", sources(&customers, &demands), stations, links);
    Ok(draft.note("From Holmberg, Rönnqvist and Yuan (1999)."))
}

/// All demands, the plants with their unit costs, and the satellites with theirs.
///
/// Goods flow out from the plants, and waste flows the other way, so the plants become landfills.
pub fn two_stage(tokens: &mut Tokens) -> Result<Draft> {
    let [plants, satellites, customers] = sizes(tokens, ["plants", "satellites", "customers"])?;
    let plants = ids('l', plants);
    let satellites = ids('s', satellites);
    let customers = ids('c', customers);
    let demands = tokens.amounts(customers.len(), "a demand")?;
    Ok(Draft::new("three-stage")
        .note("From Fernandes et al. (2014).")
        .rows("sources", sources(&customers, &demands))
        .rows("landfills", facilities(tokens, &plants, None)?)
        .rows("links", unit_costs(tokens, &satellites, &plants)?)
        .rows("stations", facilities(tokens, &satellites, None)?)
        .rows("links", unit_costs(tokens, &customers, &satellites)?))
}

/// A matrix with a row for each end, as links.
fn unit_costs(tokens: &mut Tokens, starts: &[String], ends: &[String]) -> Result<Vec<Value>> {
    let mut links = Vec::new();
    for to in ends {
        for from in starts {
            links.push(json!({"from": from, "to": to, "cost": tokens.number(Kind::Amount, "a unit cost")?}));
        }
    }
    Ok(links)
}
