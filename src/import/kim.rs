//! The days of Kim, Kim and Sahoo (2006), with landfills and a lunch break.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};
use wasteopt_base::Result;
use wasteopt_data::{Draft, Kind};

use super::tokens::Tokens;
use crate::models::shared::generator::with;

const KM_PER_FOOT: f64 = 0.000_304_8;
const KM_PER_MILE: f64 = 5280.0 * KM_PER_FOOT;
const SECONDS_PER_MINUTE: f64 = 60.0;

/// Without `trucks` there is one for each bin, which is no limit.
pub fn read(tokens: &mut Tokens, trucks: Option<usize>) -> Result<Draft> {
    let mut heading = |kind: Kind, what: &str| tokens.number(kind, what).inspect(|_| tokens.skip_line());
    let capacity = heading(Kind::Amount, "a truck's capacity")?;
    let daily_capacity = heading(Kind::Amount, "its daily capacity")?;
    let max_stops = heading(Kind::Count, "its most stops")?;
    let rest = heading(Kind::Amount, "the seconds of the break")?;
    let speed = heading(Kind::Positive, "the speed")?;
    // The names of the columns.
    if tokens.peek().is_some_and(|word| word.parse::<f64>().is_err()) {
        tokens.word();
        tokens.skip_line();
    }
    let [mut depots, mut bins, mut sites] = [const { Vec::<Value>::new() }; 3];
    let mut seen = FxHashSet::default();
    while tokens.peek().is_some() || depots.is_empty() || bins.is_empty() || sites.is_empty() {
        let id = tokens.number(Kind::Count, "the number of a depot, a bin or a landfill")?.to_string();
        tokens.check_new(&id, &mut seen)?;
        let [x, y] =
            [tokens.number(Kind::Number, "x")?, tokens.number(Kind::Number, "y")?].map(|feet| feet * KM_PER_FOOT);
        let [earliest, latest] = [time_of_day(tokens)?, time_of_day(tokens)?];
        let service = tokens.number(Kind::Amount, "the seconds of service")? / SECONDS_PER_MINUTE;
        let weight = tokens.number(Kind::Amount, "a load")?;
        let row = json!({"id": id, "x": x, "y": y});
        let hours = json!({"earliest": earliest, "latest": latest, "service": service});
        match tokens.number(Kind::Count, "the kind of stop")? {
            0.0 if depots.is_empty() => depots.push(with(row, json!({"opens": earliest, "closes": latest}))),
            1.0 => bins.push(with(with(row, json!({"weight": weight})), hours)),
            2.0 => sites.push(with(row, hours)),
            _ => return Err(tokens.error("expected 1 for a bin, 2 for a landfill, or 0 for the one depot")),
        }
    }
    let truck = json!({
        "id": "truck", "depot": depots[0]["id"], "capacity": capacity, "count": trucks.unwrap_or(bins.len()),
        "daily_capacity": daily_capacity, "max_stops": max_stops,
    });
    Ok(Draft::new("collection")
        .note("In the format of Kim, Kim and Sahoo (2006). Feet have become km, and seconds minutes.")
        .unit("weight", "yd³")
        .parameter("metric", "manhattan")
        .parameters([("speed", speed * KM_PER_MILE), ("break", rest / SECONDS_PER_MINUTE)])
        .parameter("break_earliest", "11:00")
        .parameter("break_latest", "12:00")
        .rows("bins", bins)
        .rows("depots", depots)
        .rows("unloading_sites", sites)
        .rows("vehicles", [truck]))
}

/// From HHMM to minutes. A few files have more than 59 minutes there.
fn time_of_day(tokens: &mut Tokens) -> Result<f64> {
    let written = tokens.number(Kind::Count, "a time as HHMM")?;
    Ok((written / 100.0).floor() * 60.0 + written % 100.0)
}
