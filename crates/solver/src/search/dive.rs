//! A dive on a Lagrangian: builds the units with the highest fractional values, a batch at a time, and ascends again
//! after each batch, until nothing more is worth building.
//!
//! It never goes back on a decision, so it finds sizes for a plan and proves nothing. Large batches save ascents, and
//! small ones let each decision see the effect of those before it.

use std::ops::Range;

use super::ascent::{Ascent, Sizes};

/// A unit with a fractional value above this is all but decided, so all such units are built together.
const SURE: f64 = 0.9;
/// Two units above this are not rivals for one place, as their values add up to more than 1.
const LIKELY: f64 = 0.55;
/// With [`Batches::Cautious`], sure units fill a batch with one in this many of the candidates at most.
const CAUTIOUS_CANDIDATES: usize = 3;
/// And with one in this many of the units still to build, so that the rest can adapt to them.
const CAUTIOUS_UNITS: f64 = 2.0;
/// With [`Batches::Hurried`], a batch has one in this many of the units still to build at least.
const HURRIED_UNITS: f64 = 8.0;
/// Such a dive keeps this many candidates for each unit still to build. The others would take most of the time.
const HURRIED_CANDIDATES_PER_UNIT: f64 = 4.0;
/// It keeps this many more, so that the last units still have a choice.
const HURRIED_SPARE_CANDIDATES: usize = 10;

/// What a dive asks of a model.
pub trait Dive {
    /// Raises the bound for these sizes.
    fn ascend(&mut self, start: &Ascent, allowed: &Sizes, steps: usize) -> Ascent;

    /// Whether there is time, and reason, to go on from this bound.
    fn is_promising(&self, bound: f64) -> bool;

    /// How many more units may be built in all.
    fn room(&self, _allowed: &Sizes) -> usize {
        usize::MAX
    }

    /// False if more than this must be built, whatever the fractional values say.
    fn may_end_with(&self, _built: &Sizes) -> bool {
        true
    }

    /// Adds a unit to an item, with all that follows from it.
    fn build(&self, allowed: &mut Sizes, item: usize) {
        allowed[item].0 += 1;
    }
}

/// How many units are built between two ascents, besides the likely ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Batches {
    /// Only a part of the sure ones.
    Cautious,
    /// All sure ones.
    Plain,
    /// More than the sure ones, and the weakest candidates are closed. For ascents that are slow.
    Hurried,
}

/// All in which one model's dive differs from another's.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub batches: Batches,
    /// Likely units fill a batch with one in this many of the units still to build at most.
    pub units_per_likely: f64,
    /// The steps of the ascent after a batch.
    pub steps: usize,
    /// The dive tries to end once the fractional values add up to less than this.
    pub ends_below: f64,
    /// The steps of the ascent with all candidates closed.
    pub closing_steps: usize,
    /// What a unit costs, if known. Where closing all candidates raises the bound by more, one is built instead.
    pub unit_cost: Option<f64>,
}

/// Sizes that are partly or wholly decided, with the ascent on them.
#[derive(Clone, Debug)]
pub struct Node {
    pub allowed: Sizes,
    pub ascent: Ascent,
}

/// An item that may still grow.
struct Candidate {
    item: usize,
    /// How far its average size is above what is built.
    fractional: f64,
}

/// Decides the sizes of `items`. `None` once that is no longer promising.
///
/// Each fractional value is multiplied by a draw of `noise`, so that repeated dives can differ.
pub fn dive(
    model: &mut impl Dive,
    mut node: Node,
    items: Range<usize>,
    settings: &Settings,
    mut noise: impl FnMut() -> f64,
) -> Option<Node> {
    while model.is_promising(node.ascent.bound) {
        let candidates = ranked_candidates(&node, items.clone(), &mut noise);
        let units_to_build: f64 = candidates.iter().map(|candidate| candidate.fractional).sum();
        let largest_batch = model.room(&node.allowed).min(candidates.len());
        if largest_batch == 0 {
            let built = closed(&node.allowed, items);
            return Some(Node { ascent: model.ascend(&node.ascent, &built, settings.closing_steps), allowed: built });
        }
        if units_to_build < settings.ends_below
            && let Some(leaf) = try_to_end(model, &node, items.clone(), settings)
        {
            return Some(leaf);
        }
        let (batch, others) =
            candidates.split_at(batch_size(&candidates, units_to_build, settings).clamp(1, largest_batch));
        for candidate in batch {
            model.build(&mut node.allowed, candidate.item);
        }
        if settings.batches == Batches::Hurried {
            close_weakest(&mut node.allowed, others, units_to_build);
        }
        node.ascent = model.ascend(&node.ascent, &node.allowed, settings.steps);
    }
    None
}

/// The highest fractional value comes first.
fn ranked_candidates(node: &Node, items: Range<usize>, noise: &mut impl FnMut() -> f64) -> Vec<Candidate> {
    let mut candidates = Vec::with_capacity(items.len());
    for item in items {
        let (least, most) = node.allowed[item];
        if least < most {
            let fractional = (node.ascent.average_sizes[item] - f64::from(least)) * noise();
            candidates.push(Candidate { item, fractional });
        }
    }
    candidates.sort_by(|a, b| b.fractional.total_cmp(&a.fractional));
    candidates
}

/// The sizes at which none of `items` grows any more.
fn closed(allowed: &Sizes, items: Range<usize>) -> Sizes {
    let mut built = allowed.clone();
    for (least, most) in &mut built[items] {
        *most = *least;
    }
    built
}

/// The node with all candidates closed, unless one more unit is needed or pays.
fn try_to_end(model: &mut impl Dive, node: &Node, items: Range<usize>, settings: &Settings) -> Option<Node> {
    let built = closed(&node.allowed, items);
    if !model.may_end_with(&built) {
        return None;
    }
    let ascent = model.ascend(&node.ascent, &built, settings.closing_steps);
    let is_cheaper = settings.unit_cost.is_none_or(|cost| ascent.bound < node.ascent.bound + cost);
    is_cheaper.then_some(Node { allowed: built, ascent })
}

fn batch_size(candidates: &[Candidate], units_to_build: f64, settings: &Settings) -> usize {
    let above = |level: f64| candidates.iter().take_while(|candidate| candidate.fractional > level).count();
    let one_in = |units: f64| (units_to_build / units) as usize;
    let sure = above(SURE);
    let likely = above(LIKELY).min(one_in(settings.units_per_likely));
    likely.max(match settings.batches {
        Batches::Cautious => sure.min(candidates.len() / CAUTIOUS_CANDIDATES).min(one_in(CAUTIOUS_UNITS)),
        Batches::Plain => sure,
        Batches::Hurried => sure.max(one_in(HURRIED_UNITS)),
    })
}

/// Closes the last of the ranked candidates, but for those that are already begun.
fn close_weakest(allowed: &mut Sizes, candidates: &[Candidate], units_to_build: f64) {
    let kept = HURRIED_SPARE_CANDIDATES + (HURRIED_CANDIDATES_PER_UNIT * units_to_build) as usize;
    for candidate in candidates.iter().skip(kept) {
        let (least, most) = &mut allowed[candidate.item];
        if *least == 0 {
            *most = 0;
        }
    }
}
