//! The sources that two plans send to different places.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::models::contract::{Drawing, Mark};

/// A smaller change in a source's shares is a rounding error, as the views keep amounts in single precision.
const LEAST_SHARE: f64 = 1e-5;

/// A source whose waste goes elsewhere in the second plan, in whole or in part.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Move {
    /// Its id.
    pub source: String,
    /// The ids of the places that take its waste in the first plan. For a bin that is the centre of its trip.
    pub before: Vec<String>,
    /// The same in the second.
    pub after: Vec<String>,
    /// How much of its waste goes elsewhere.
    pub amount: f64,
    /// The source, `before` and `after` as people know them.
    #[serde(default)]
    pub(crate) shown: [String; 3],
}

/// A source, and the share of its waste that goes to each place.
struct Sending<'a> {
    source: &'a Mark,
    shares: Vec<(&'a Mark, f64)>,
}

fn sendings(drawing: &Drawing) -> IndexMap<&str, Sending<'_>> {
    let is_source = |mark: &&Mark| mark.role == drawing.marks[0].role;
    let sources = drawing.marks.iter().filter(is_source);
    let mut sendings: IndexMap<&str, Sending> =
        sources.map(|source| (source.id.as_str(), Sending { source, shares: Vec::new() })).collect();
    for line in &drawing.lines {
        // A flow ends where its waste goes, and so does a trip.
        let Some((&end, stops)) = line.path.split_last() else { continue };
        for source in stops.iter().map(|&mark| &drawing.marks[mark]).filter(is_source) {
            let share = if stops.len() == 1 && source.amount > 0.0 { line.amount / source.amount } else { 1.0 };
            sendings[source.id.as_str()].shares.push((&drawing.marks[end], share));
        }
    }
    sendings
}

/// Freely placed stations are numbered anew in each plan, so the place counts too.
fn is_same(one: &Mark, other: &Mark) -> bool {
    (&one.role, &one.id, one.place) == (&other.role, &other.id, other.place)
}

/// The share that one plan sends where the other does not.
fn share_beyond(one: &Sending, other: &Sending) -> f64 {
    let share_to = |sending: &Sending, end: &Mark| -> f64 {
        sending.shares.iter().filter(|(own, _)| is_same(own, end)).map(|(_, share)| share).sum()
    };
    let beyond = one.shares.iter().map(|&(end, _)| (share_to(one, end) - share_to(other, end)).max(0.0));
    beyond.sum::<f64>().min(1.0)
}

/// Of the sources that both drawings have.
pub fn moves(before: &Drawing, after: &Drawing) -> Vec<Move> {
    let earlier = sendings(before);
    let moved = |after: &Sending| {
        let before = earlier.get(after.source.id.as_str())?;
        let share = share_beyond(before, after).max(share_beyond(after, before));
        let ids = |sending: &Sending| sending.shares.iter().map(|(end, _)| end.id.clone()).collect();
        (share > LEAST_SHARE).then(|| Move {
            source: after.source.id.clone(),
            before: ids(before),
            after: ids(after),
            amount: after.source.amount * if share > 1.0 - LEAST_SHARE { 1.0 } else { share },
            shown: [after.source.shown().to_owned(), shown(before), shown(after)],
        })
    };
    sendings(after).values().filter_map(moved).collect()
}

/// "Quarry", or "Quarry (60%), Gasworks (40%)".
fn shown(sending: &Sending) -> String {
    let with_share = |&(end, share): &(&Mark, f64)| format!("{} ({:.0}%)", end.shown(), 100.0 * share);
    match sending.shares[..] {
        [] => "nowhere".to_owned(),
        [(end, _)] => end.shown().to_owned(),
        _ => sending.shares.iter().map(with_share).collect::<Vec<_>>().join(", "),
    }
}
