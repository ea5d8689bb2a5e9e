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
    /// The ids of the places that take its waste in the first plan. For a bin that is where its truck unloads.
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

impl<'a> Sending<'a> {
    fn add(&mut self, end: &'a Mark, share: f64) {
        match self.shares.iter_mut().find(|(own, _)| is_same(own, end)) {
            Some((_, own)) => *own += share,
            None => self.shares.push((end, share)),
        }
    }
}

fn sendings(drawing: &Drawing) -> IndexMap<&str, Sending<'_>> {
    let is_source = |mark: &&Mark| mark.role == drawing.marks[0].role;
    let sources = drawing.marks.iter().filter(is_source);
    let mut sendings: IndexMap<&str, Sending> =
        sources.map(|source| (source.id.as_str(), Sending { source, shares: Vec::new() })).collect();
    for line in &drawing.lines {
        let marks: Vec<&Mark> = line.path.iter().map(|&mark| &drawing.marks[mark]).collect();
        // Waste goes to the next place on its line that is no source.
        for stretch in marks.split_inclusive(|mark| !is_source(mark)) {
            let Some((&end, sources)) = stretch.split_last() else { continue };
            for source in sources {
                let share = if marks.len() == 2 && source.amount > 0.0 { line.amount / source.amount } else { 1.0 };
                sendings[source.id.as_str()].add(end, share);
            }
        }
    }
    // A bin that is emptied on several days has a whole share from each.
    for sending in sendings.values_mut() {
        let visits = sending.shares.iter().map(|(_, share)| share).sum::<f64>().round().max(1.0);
        for (_, share) in &mut sending.shares {
            *share /= visits;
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
