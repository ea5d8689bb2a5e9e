//! The two formats that give coordinates.

use rustc_hash::FxHashSet;
use serde_json::json;
use wasteopt_base::Result;
use wasteopt_data::{Draft, Kind};

use super::tokens::Tokens;

/// Every pair of customers becomes a link.
const MOST_CUSTOMERS: usize = 1000;

/// The number that was just read becomes an id.
fn check_new(id: &str, seen: &mut FxHashSet<String>, tokens: &Tokens) -> Result<()> {
    if seen.insert(id.to_owned()) { Ok(()) } else { Err(tokens.error(format!("the number {id} is repeated"))) }
}

pub fn tsplib(tokens: &mut Tokens, stations: usize) -> Result<Draft> {
    let mut dimension = None;
    loop {
        match tokens.word().map(|word| word.trim_end_matches(':')) {
            Some("NODE_COORD_SECTION") => break,
            Some("GEO" | "ATT" | "EXPLICIT") => return Err(tokens.error("only Euclidean coordinates can be imported")),
            Some("DIMENSION") => {
                tokens.skip_words();
                dimension = Some(tokens.count("the dimension")?);
            }
            Some(_) => {}
            None => return Err(tokens.error("there is no NODE_COORD_SECTION")),
        }
    }
    let mut sources = Vec::new();
    let mut seen = FxHashSet::default();
    while tokens.peek().is_some_and(|word| word != "EOF") {
        let id = tokens.count("a node's number")?.to_string();
        check_new(&id, &mut seen, tokens)?;
        sources.push(json!({"id": id, "x": tokens.number(Kind::Number, "x")?, "y": tokens.number(Kind::Number, "y")?, "waste": 1}));
    }
    tokens.word();
    if sources.is_empty() || dimension.is_some_and(|dimension| dimension != sources.len()) {
        return Err(tokens.error(format!("there are {} points, which is not the DIMENSION", sources.len())));
    }
    let parameters =
        [("days", 1.0), ("collection_cost", 1.0), ("min_stations", stations as f64), ("max_stations", stations as f64)];
    Ok(Draft::new("station-placement")
        .note("From G. Reinelt's TSPLIB, as a multi-source Weber problem.")
        .parameters(parameters)
        .rows("sources", sources))
}

pub fn solomon(tokens: &mut Tokens, customers: Option<usize>) -> Result<Draft> {
    tokens.word();
    tokens.skip_words();
    let (count, capacity) = (tokens.count("the number of vehicles")?, tokens.number(Kind::Amount, "their capacity")?);
    tokens.skip_words();
    let mut rows = Vec::new();
    let mut seen = FxHashSet::default();
    while tokens.peek().is_some() || rows.len() < 2 {
        let id = tokens.number(Kind::Count, "a customer's number")?.to_string();
        check_new(&id, &mut seen, tokens)?;
        rows.push((
            id,
            tokens.number(Kind::Number, "x")?,
            tokens.number(Kind::Number, "y")?,
            tokens.amounts(4, "a demand or a time")?,
        ));
    }
    let kept = customers.unwrap_or(rows.len() - 1);
    if !(1..rows.len().min(MOST_CUSTOMERS + 1)).contains(&kept) {
        return Err(tokens.error(format!("--customers must be from 1 to {}", MOST_CUSTOMERS.min(rows.len() - 1))));
    }
    rows.truncate(kept + 1);
    let pairs =
        rows.iter().enumerate().flat_map(|(position, a)| rows[..position].iter().flat_map(move |b| [(a, b), (b, a)]));
    let (centre, x, y, times) = &rows[0];
    Ok(Draft::new("routing")
        .note("From M. Solomon (1987). A travel time is the distance cut down to one decimal.")
        .parameter("speed", 60)
        .rows("bins", rows[1..].iter().map(|(id, x, y, values)| json!({"id": id, "x": x, "y": y, "weight": values[0], "earliest": values[1], "latest": values[2], "service": values[3]})))
        .rows("centres", [json!({"id": centre, "x": x, "y": y, "closes": times[2]})])
        .rows("vehicles", [json!({"id": "truck", "centre": centre, "role": "collect", "capacity": capacity, "count": count})])
        .rows("links", pairs.map(|(a, b)| json!({"from": a.0, "to": b.0, "time": (10.0 * (a.1 - b.1).hypot(a.2 - b.2) + 1e-9).floor() / 10.0}))))
}
