//! The three formats of facility location.

use serde_json::{Value, json};
use wasteopt_base::{Error, Result};
use wasteopt_data::{Draft, Kind};

use super::tokens::Tokens;

/// More links than this would not fit in memory as rows.
const MOST_LINKS: usize = 1_000_000;

/// Pairs of capacity and fixed cost.
fn facilities(tokens: &mut Tokens, prefix: &str, count: usize, capacity: Option<f64>) -> Result<Vec<Value>> {
    let facility = |position: usize| {
        let own = match (tokens.peek(), capacity) {
            (_, Some(capacity)) => tokens.word().map_or(capacity, |_| capacity),
            (Some("capacity"), None) => {
                return Err(Error::input("this file leaves the capacity open; give it with --capacity"));
            }
            _ => tokens.number(Kind::Amount, "a capacity")?,
        };
        Ok(
            json!({"id": format!("{prefix}{position}"), "capacity": own, "fixed_cost": tokens.number(Kind::Amount, "a fixed cost")?}),
        )
    };
    (1..=count).map(facility).collect()
}

fn sources(demands: &[f64]) -> impl Iterator<Item = Value> {
    demands.iter().enumerate().map(|(position, waste)| json!({"id": format!("c{}", position + 1), "waste": waste}))
}

fn sizes<const N: usize>(tokens: &mut Tokens, names: [&str; N]) -> Result<[usize; N]> {
    let mut sizes = [0; N];
    for (size, name) in sizes.iter_mut().zip(names) {
        *size = tokens.count(&format!("the number of {name}"))?;
    }
    if sizes.windows(2).map(|pair| pair[0] * pair[1]).sum::<usize>() > MOST_LINKS {
        Err(tokens.error(format!("over the limit of {MOST_LINKS} pairs")))
    } else {
        Ok(sizes)
    }
}

/// The file's next cost, which is for all of the customer's demand, as a link with a cost per tonne.
fn link(tokens: &mut Tokens, customer: usize, site: usize, demand: f64) -> Result<Value> {
    match tokens.number(Kind::Amount, "a cost")? {
        cost if demand == 0.0 && cost > 0.0 => {
            Err(tokens.error("a cost for a customer without demand cannot be stated per tonne"))
        }
        cost => Ok(
            json!({"from": format!("c{}", customer + 1), "to": format!("s{}", site + 1), "cost": if cost > 0.0 { cost / demand } else { 0.0 }}),
        ),
    }
}

fn placement(assignment: &str, demands: &[f64], stations: Vec<Value>, links: Vec<Value>) -> Draft {
    Draft::new("station-placement")
        .parameter("days", 1)
        .parameter("assignment", assignment)
        .rows("sources", sources(demands))
        .rows("stations", stations)
        .rows("links", links)
}

pub fn orlib(tokens: &mut Tokens, capacity: Option<f64>) -> Result<Draft> {
    let [sites, customers] = sizes(tokens, ["warehouses", "customers"])?;
    let (stations, mut demands, mut links) = (facilities(tokens, "s", sites, capacity)?, Vec::new(), Vec::new());
    for customer in 0..customers {
        demands.push(tokens.number(Kind::Amount, "a demand")?);
        for site in 0..sites {
            links.push(link(tokens, customer, site, demands[customer])?);
        }
    }
    Ok(placement("split", &demands, stations, links).note("From J. E. Beasley's OR-Library."))
}

pub fn holmberg(tokens: &mut Tokens) -> Result<Draft> {
    let [sites, customers] = sizes(tokens, ["facilities", "customers"])?;
    let (stations, demands) = (facilities(tokens, "s", sites, None)?, tokens.amounts(customers, "a demand")?);
    let links = (0..sites * customers)
        .map(|pair| link(tokens, pair % customers, pair / customers, demands[pair % customers]))
        .collect::<Result<_>>()?;
    Ok(placement("single", &demands, stations, links).note("From Holmberg, Rönnqvist and Yuan (1999)."))
}

pub fn two_stage(tokens: &mut Tokens) -> Result<Draft> {
    let [plants, satellites, customers] = sizes(tokens, ["plants", "satellites", "customers"])?;
    let mut draft = Draft::new("three-stage")
        .note("From Fernandes et al. (2014).")
        .rows("sources", sources(&tokens.amounts(customers, "a demand")?));
    // Goods flow out from the plants, and waste flows the other way.
    for (table, (to, ends), (from, starts)) in
        [("landfills", ("l", plants), ("s", satellites)), ("stations", ("s", satellites), ("c", customers))]
    {
        draft = draft.rows(table, facilities(tokens, to, ends, None)?);
        let link = |(pair, cost): (usize, f64)| json!({"from": format!("{from}{}", pair % starts + 1), "to": format!("{to}{}", pair / starts + 1), "cost": cost});
        draft = draft.rows("links", tokens.amounts(starts * ends, "a unit cost")?.into_iter().enumerate().map(link));
    }
    Ok(draft)
}
