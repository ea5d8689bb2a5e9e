//! The trips of one row of vehicles, as paths with two resources.
//!
//! Every trip that keeps the rules is a path of a new graph: an arc is left out only if its two ends alone break one.

use std::iter::once;

use super::memory::Memory;
use crate::models::shared::routes::leeway::with_leeway;
use crate::models::shared::routes::scope::{Resource, Scope};
use crate::models::shared::routes::streets::Streets;

/// The neighbours that a bin starts with. More are added where the LP's paths have cycles.
const FIRST_NEIGHBOURS: usize = 5;
/// A bin is light below this share of the mean weight. A path could go round such bins almost for ever.
const LIGHT: f64 = 0.02;
/// The other light bins that one of them starts with as neighbours, which leaves room for some more.
const LIGHT_NEIGHBOURS: usize = 16;

/// How much of a resource a path may have used.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub least: f64,
    pub most: f64,
}

impl Span {
    pub const ANY: Self = Self { least: f64::NEG_INFINITY, most: f64::INFINITY };

    /// The resource of a path that arrives with this much, which waits if it is early. `None` if it is too late.
    pub fn enter(self, arrival: f64) -> Option<f64> {
        let resource = if arrival < self.least { self.least } else { arrival };
        if resource > self.most { None } else { Some(resource) }
    }

    pub fn within(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), most: self.most.min(other.most) }
    }

    /// For a backward path, whose resource is minus the most that a forward one may have used.
    pub fn mirrored(self) -> Self {
        Self { least: -self.most, most: -self.least }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub to: usize,
    pub minutes: f64,
    /// Of the first resource, at the node that it leaves.
    pub departure: Span,
}

#[derive(Clone, Copy, Debug)]
struct Site {
    /// Of the start of its service.
    window: Span,
    service: f64,
    weight: f64,
}

/// A bin's node is its own position. The centre comes after all bins, as both start and end.
#[derive(Clone, Debug)]
pub struct Graph {
    /// By node. A bin outside the scope has none.
    pub(super) arcs: Vec<Vec<Arc>>,
    pub(super) memory: Memory,
    sites: Vec<Site>,
    pub(super) most_load: f64,
    /// Labels are settled in the order of this resource.
    pub(super) first: Resource,
    /// Whether labels follow the other resource too. Without it they are far fewer, and a relaxation.
    pub(super) follows_second: bool,
    /// Those of its scope, in ascending order.
    pub(super) bins: Vec<usize>,
}

impl Graph {
    /// The scope has one home.
    pub fn new(streets: &impl Streets, scope: &Scope, first: Resource) -> Self {
        let centre = streets.bin_count();
        let node_of = |position: usize| if position == centre { scope.homes[0] } else { position };
        let last_minute = scope.last_minute(streets);
        let site = |position: usize| {
            let window = streets.window(node_of(position));
            Site {
                window: Span { least: window.opens(), most: with_leeway(window.closes()).min(last_minute) },
                service: window.step(0.0),
                weight: streets.weight_at(node_of(position)),
            }
        };
        let nodes = || scope.bins.iter().copied().chain(once(centre));
        let mut arcs = vec![Vec::new(); centre + 1];
        for from in nodes() {
            let possible = nodes().filter(|&to| scope.has_arc(streets, node_of(from), node_of(to)));
            let minutes = streets.minutes().row(node_of(from));
            arcs[from] = possible.map(|to| Arc { to, minutes: minutes[node_of(to)], departure: Span::ANY }).collect();
        }
        Self {
            arcs,
            memory: first_memory(streets, scope, first),
            sites: (0..=centre).map(site).collect(),
            most_load: scope.most_load(streets),
            first,
            follows_second: false,
            bins: scope.bins.clone(),
        }
    }

    pub fn centre(&self) -> usize {
        self.sites.len() - 1
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.iter().map(Vec::len).sum()
    }

    pub(super) fn span(&self, resource: Resource, node: usize) -> Span {
        match resource {
            Resource::Time => self.sites[node].window,
            Resource::Load => Span { least: 0.0, most: self.most_load },
        }
    }

    pub(super) fn step(&self, resource: Resource, from: usize, arc: &Arc) -> f64 {
        match resource {
            Resource::Time => self.sites[from].service + arc.minutes,
            Resource::Load => self.sites[arc.to].weight,
        }
    }

    /// The arcs along some bins, from the centre back to it, each with the node that it leaves. `None` for a missing one.
    fn arcs_along<'a>(&'a self, bins: &'a [usize]) -> impl Iterator<Item = Option<(usize, &'a Arc)>> {
        let centre = self.centre();
        once(centre).chain(bins.iter().copied()).zip(bins.iter().copied().chain(once(centre))).map(|(from, to)| {
            let leaving = &self.arcs[from];
            Some((from, &leaving[leaving.binary_search_by_key(&to, |arc| arc.to).ok()?]))
        })
    }

    fn keeps(&self, resource: Resource, bins: &[usize]) -> bool {
        let start = self.span(resource, self.centre()).least;
        let end = self.arcs_along(bins).try_fold(start, |used, leg| {
            let (from, arc) = leg?;
            let leaves = if resource == self.first { arc.departure.enter(used)? } else { used };
            self.span(resource, arc.to).enter(leaves + self.step(resource, from, arc))
        });
        end.is_some()
    }

    /// Whether the labelling can find this path.
    pub fn admits(&self, bins: &[usize]) -> bool {
        self.keeps(self.first, bins)
            && (!self.follows_second || self.keeps(self.first.other(), bins))
            && self.memory.admits(bins)
    }

    /// Makes the labelling follow its second resource if this path breaks it. Returns whether that is new.
    pub fn follow_broken_resource(&mut self, bins: &[usize]) -> bool {
        let is_new = !self.follows_second && !self.keeps(self.first.other(), bins);
        self.follows_second |= is_new;
        is_new
    }

    /// Makes the labelling follow the load, as it must for that to have a price.
    pub fn follow_load(&mut self) {
        self.follows_second |= self.first != Resource::Load;
    }

    /// Forbids a path's shortest cycle, and all of up to `short` bins. Returns whether there was room for any.
    pub fn forbid_cycles(&mut self, bins: &[usize], short: usize) -> bool {
        self.memory.forbid_cycles(bins, short)
    }

    /// Removes the arcs for which `is_forbidden` holds. It takes their two nodes.
    pub fn forbid(&mut self, is_forbidden: impl Fn(usize, usize) -> bool) {
        for (from, leaving) in self.arcs.iter_mut().enumerate() {
            leaving.retain(|arc| !is_forbidden(from, arc.to));
        }
    }
}

/// For each bin, those to which a path can go and return most quickly: the cycles among them are the cheapest.
fn first_memory(streets: &impl Streets, scope: &Scope, first: Resource) -> Memory {
    let mean_weight = scope.bins.iter().map(|&bin| streets.weight_at(bin)).sum::<f64>() / scope.bins.len() as f64;
    let is_light = |bin: usize| first == Resource::Load && streets.weight_at(bin) <= LIGHT * mean_weight;
    let mut memory = Memory::new((0..streets.bin_count()).map(|bin| streets.is_unloading(bin)).collect());
    for &bin in &scope.bins {
        let round_trip = |other: usize| streets.minutes().at(bin, other) + streets.minutes().at(other, bin);
        let is_two_way = |&other: &usize| {
            !streets.is_unloading(other) && scope.has_arc(streets, bin, other) && scope.has_arc(streets, other, bin)
        };
        let mut near: Vec<(f64, usize)> =
            scope.bins.iter().copied().filter(is_two_way).map(|other| (round_trip(other), other)).collect();
        near.sort_unstable_by(|(a, _), (b, _)| a.total_cmp(b));
        let near = near.into_iter().map(|(_, other)| other);
        let light = near.clone().filter(|&other| is_light(bin) && is_light(other));
        for other in near.take(FIRST_NEIGHBOURS).chain(light.take(LIGHT_NEIGHBOURS)) {
            memory.add(bin, other);
        }
    }
    memory
}
