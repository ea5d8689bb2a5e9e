//! The underground methods' thresholds and efforts. They trade time for quality, and no bound's validity rests on them.
//!
//! Steps are those of an ascent, each of which is one pass over the pipes.

use std::ops::{Range, RangeInclusive};

// Which method suits a network

/// Beyond this many feeder and trunk pipes, HiGHS does not get past the LP in a minute.
pub const MANY_PIPES: usize = 9000;
/// Up to this many sources the MILP finds plans quickly, so the heuristic does without the Lagrangian.
pub const FEW_SOURCES: usize = 50;

// The greedy plans

/// The factors on the cost of opening a facility. A low one gives cheap plans, and a high one keeps to their limits.
pub const RELUCTANCES: [f64; 3] = [1.0, 10.0, 1e4];
/// The source that opens a hub is charged this share of it, since later sources will share the hub.
pub const SHARE_OF_HUB: f64 = 0.2;

// The root

/// The heuristic's ascent needs only to guide its dives.
pub const HEURISTIC_ROOT_STEPS: usize = 1000;
/// The proof's ascents are longer, because on a large network theirs may remain the best bound.
pub const PROOF_ROOT_STEPS: usize = 2000;
/// The proof ascends this often, as each new start lengthens a stride that had died away.
pub const PROOF_ASCENTS: usize = 3;

// Dives. More steps after each batch give better layouts, later.

/// For the first layout, in which everything is still to be decided.
pub const FIRST_DIVE_STEPS: usize = 40;
/// For a region, which starts from prices that suit the rest.
pub const REGION_DIVE_STEPS: usize = 30;
/// A dive's first ascent is this many times as long, since the fractional values start anew.
pub const OPENING_STEPS_FACTOR: usize = 3;
/// The ascent without any further facility is this many times as long, or it would not show what that costs.
pub const CLOSING_STEPS_FACTOR: usize = 4;
/// A finished layout gets a long ascent, because layouts are compared by their bounds.
pub const LAYOUT_STEPS: usize = 600;
/// A dive tries to end below this sum of fractional values. It may be above a half, as the try can still fail.
pub const DIVE_ENDS_BELOW: f64 = 0.6;
/// A batch of likely facilities holds one in this many of those still to build, so that the rest can adapt to it.
pub const FACILITIES_PER_LIKELY: f64 = 8.0;
/// The factors on the fractional values: enough for two dives to differ in close calls, and in those only.
pub const NOISE: Range<f64> = 0.9..1.1;

// Stations alone

/// The dives for stations after the first. Each takes about as long as five in regions, and few of them gain.
pub const SITING_DIVES: usize = 4;
/// Each frees this many candidates: enough that waste can shift from one open station to the next and on to a third.
pub const STATIONS_TO_SITE: RangeInclusive<usize> = 12..=30;

// Regions

/// A region frees this many candidate hubs: enough to rearrange a few open ones, and few enough for a quick dive.
pub const HUBS_IN_REGION: RangeInclusive<usize> = 12..=40;
/// It also frees stations with this chance, which is low because all their hubs must then be decided anew.
pub const CHANCE_OF_STATIONS: f64 = 0.3;
/// It then frees this many, so that an open one has neighbours to move to.
pub const STATIONS_IN_REGION: usize = 6;
/// A round has one region for this many candidate hubs, so that it meets most of them.
pub const HUBS_PER_REGION: usize = 15;
/// It has this many more, for small networks.
pub const SPARE_REGIONS: usize = 5;

// Patience: the rounds in a row without a better plan after which the search of regions ends

/// Where the proof waits for the search.
pub const OPENING_PATIENCE: usize = 1;
/// Where the MILP's own neighbourhoods take over afterwards.
pub const SMALL_PATIENCE: usize = 3;
/// Inside the proof of a large network, which still has the MILP to try.
pub const PROOF_PATIENCE: usize = 6;
/// For the heuristic on a large network, where little else finds plans.
pub const LARGE_PATIENCE: usize = 20;
