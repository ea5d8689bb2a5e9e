//! Trips as the rows of a table, with one for each stop.

use indexmap::IndexMap;
use serde_json::Value;

pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub struct TripRows<'a> {
    /// Its first row.
    pub head: &'a Value,
    /// The rows that name a place, in the order of their `stop`. Those without one come last.
    pub visits: Vec<&'a Value>,
}

/// A table's trips, in the order of their first rows. Rows that agree in the `key` are of one trip, and `place` is the
/// column that says where a visit is.
pub fn by_trip<'a>(table: &'a Value, key: &[&str], place: &str) -> impl Iterator<Item = TripRows<'a>> + use<'a> {
    let mut trips = IndexMap::<Vec<&Value>, TripRows>::new();
    for row in items(table) {
        let own = key.iter().map(|column| &row[column]).collect();
        let trip = trips.entry(own).or_insert(TripRows { head: row, visits: Vec::new() });
        trip.visits.extend(row.get(place).map(|_| row));
    }
    trips.into_values().map(|mut trip| {
        let stop = |row: &Value| row["stop"].as_f64().unwrap_or(f64::INFINITY);
        trip.visits.sort_by(|a, b| stop(a).total_cmp(&stop(b)));
        trip
    })
}
