//! The two formats that give coordinates.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};
use wasteopt_base::{Error, Result};
use wasteopt_data::{Draft, Kind};
use wasteopt_solver::program::tolerance::WHOLE;

use super::tokens::Tokens;

/// Every pair of customers becomes a link, and more than a million would not fit in memory as rows.
const MOST_CUSTOMERS: usize = 1000;
/// In km/h. At this speed a time in minutes is the distance, as in Solomon's files.
const UNIT_SPEED: u32 = 60;

/// The number that was just read becomes an id.
fn check_new(id: &str, seen: &mut FxHashSet<String>, tokens: &Tokens) -> Result<()> {
    if seen.insert(id.to_owned()) { Ok(()) } else { Err(tokens.error(format!("the number {id} is repeated"))) }
}

pub fn tsplib(tokens: &mut Tokens, stations: Option<usize>) -> Result<Draft> {
    let Some(stations @ 1..) = stations else { return Err(Error::input("tsplib needs --stations, at least 1")) };
    let dimension = tsplib_header(tokens)?;
    let mut sources = Vec::new();
    let mut seen = FxHashSet::default();
    while tokens.peek().is_some_and(|word| word != "EOF") {
        let id = tokens.count("a node's number")?.to_string();
        check_new(&id, &mut seen, tokens)?;
        let x = tokens.number(Kind::Number, "x")?;
        let y = tokens.number(Kind::Number, "y")?;
        sources.push(json!({"id": id, "x": x, "y": y, "waste": 1}));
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

/// Reads up to the coordinates, and returns their number if the file states it.
fn tsplib_header(tokens: &mut Tokens) -> Result<Option<usize>> {
    let mut dimension = None;
    loop {
        match tokens.word().map(|word| word.trim_end_matches(':')) {
            Some("NODE_COORD_SECTION") => return Ok(dimension),
            Some("GEO" | "ATT" | "EXPLICIT") => return Err(tokens.error("only Euclidean coordinates can be imported")),
            Some("DIMENSION") => {
                tokens.skip_words();
                dimension = Some(tokens.count("the dimension")?);
            }
            Some(_) => {}
            None => return Err(tokens.error("there is no NODE_COORD_SECTION")),
        }
    }
}

/// A row of one of Solomon's files. The first is the depot.
struct Customer {
    id: String,
    x: f64,
    y: f64,
    demand: f64,
    ready: f64,
    due: f64,
    service: f64,
}

impl Customer {
    fn read(tokens: &mut Tokens, seen: &mut FxHashSet<String>) -> Result<Self> {
        const AMOUNT: &str = "a demand or a time";
        let id = tokens.number(Kind::Count, "a customer's number")?.to_string();
        check_new(&id, seen, tokens)?;
        Ok(Self {
            id,
            x: tokens.number(Kind::Number, "x")?,
            y: tokens.number(Kind::Number, "y")?,
            demand: tokens.number(Kind::Amount, AMOUNT)?,
            ready: tokens.number(Kind::Amount, AMOUNT)?,
            due: tokens.number(Kind::Amount, AMOUNT)?,
            service: tokens.number(Kind::Amount, AMOUNT)?,
        })
    }

    fn as_bin(&self) -> Value {
        json!({
            "id": self.id, "x": self.x, "y": self.y,
            "weight": self.demand, "earliest": self.ready, "latest": self.due, "service": self.service,
        })
    }

    /// The distance is cut down to one decimal, as for the published optima.
    fn link_to(&self, other: &Self) -> Value {
        let tenths = 10.0 * (self.x - other.x).hypot(self.y - other.y);
        json!({"from": self.id, "to": other.id, "time": (tenths + WHOLE).floor() / 10.0})
    }
}

pub fn solomon(tokens: &mut Tokens, customers: Option<usize>) -> Result<Draft> {
    // The instance's name comes first, and may be a number.
    tokens.word();
    tokens.skip_words();
    let count = tokens.count("the number of vehicles")?;
    let capacity = tokens.number(Kind::Amount, "their capacity")?;
    tokens.skip_words();
    let mut rows = Vec::new();
    let mut seen = FxHashSet::default();
    while tokens.peek().is_some() || rows.len() < 2 {
        rows.push(Customer::read(tokens, &mut seen)?);
    }
    let most = MOST_CUSTOMERS.min(rows.len() - 1);
    let kept = customers.unwrap_or(rows.len() - 1);
    if !(1..=most).contains(&kept) {
        return Err(tokens.error(format!("--customers must be from 1 to {most}")));
    }
    rows.truncate(kept + 1);
    let mut links = Vec::new();
    for (position, row) in rows.iter().enumerate() {
        for earlier in &rows[..position] {
            links.extend([row.link_to(earlier), earlier.link_to(row)]);
        }
    }
    let depot = &rows[0];
    let trucks = json!({"id": "truck", "centre": depot.id, "role": "collect", "capacity": capacity, "count": count});
    Ok(Draft::new("routing")
        .note("From M. Solomon (1987). A travel time is the distance cut down to one decimal.")
        .parameter("speed", UNIT_SPEED)
        .rows("bins", rows[1..].iter().map(Customer::as_bin))
        .rows("centres", [json!({"id": depot.id, "x": depot.x, "y": depot.y, "closes": depot.due})])
        .rows("vehicles", [trucks])
        .rows("links", links))
}
