//! The packing's efforts and prices. They trade its time against the cost of its plans and how often it finds one.

// The shortlist of arcs that the LP does not use

/// It has this many arcs for each open bin: more reach better packings, and take longer to anneal.
pub const ARCS_PER_BIN: usize = 50;
/// It has this many more, so that a problem with few bins keeps nearly all of its arcs.
pub const SPARE_ARCS: usize = 300;
/// Every bin also keeps this many ways in and as many out, however dear, so that its load can always be adjusted.
pub const WAYS_PER_BIN: usize = ARCS_PER_BIN / 2;

// The price of a tonne out of bounds

/// A tonne's typical detour is this quantile over the sources, which is high but ignores the remotest.
pub const DETOUR_QUANTILE: f64 = 0.8;
/// The typical detour is at least this, as it is a divisor.
pub const SMALLEST_DETOUR: f64 = 1e-12;
/// The first penalty, in typical detours: most sources would rather move, but the search can still cross a bound.
pub const FIRST_PENALTY: f64 = 1.5;

// Annealing

/// The steps for each arc of the shortlist, so that every one is tried at many temperatures.
pub const STEPS_PER_ARC: usize = 250;
/// The steps are for this many more arcs, which stand for those that the LP uses.
pub const USED_ARCS: usize = 100;
/// The first temperature is set by this quantile of the shortlist's reduced costs, so that only the cheap arcs mix.
pub const HEAT_QUANTILE: f64 = 0.2;
/// It is this share of that reduced cost, since much more would lose what the LP has found.
pub const HEAT_OF_REDUCED_COST: f64 = 0.3;
/// It is at least this share of a mean source's typical detour, since reduced costs may all be 0.
pub const HEAT_OF_DETOUR: f64 = 0.02;
/// The last temperature is the first over this, at which the search is all but a descent.
pub const COOLING: f64 = 1000.0;
/// A move draws this many sources in search of one to push on; a draw is cheaper than a list of each bin's sources.
pub const DRAWS_FOR_A_PUSH: usize = 4;
/// A pushed source goes to the bin just left with this chance, as an exchange disturbs the loads least.
pub const CHANCE_OF_EXCHANGE: f64 = 0.8;

// Relief, for what is still out of bounds after the annealing

/// After this many rounds the packing gives up, and the MILP solver gets its turn.
pub const RELIEF_ROUNDS: usize = 400;
/// A round raises the penalties of broken bounds by this: slowly, so that the cheapest way out is found first.
pub const GENTLE_RISE: f64 = 1.15;
/// In the second half of the rounds they rise by this, as any way out will do by then.
pub const STEEP_RISE: f64 = 1.3;
/// A round's steps for each source that can help: a few tries of each of its arcs.
pub const RELIEF_STEPS_PER_SOURCE: usize = 20;
/// A round's most steps, since a broken outlet involves all sources.
pub const MOST_RELIEF_STEPS: usize = 30_000;
/// Once all bounds hold, penalties are multiplied by this, so that no saving pays for breaking one again.
pub const PROHIBITIVE_RISE: f64 = 1e6;
/// The steps of the last descent for each source, which win back a part of what the relief cost.
pub const DESCENT_STEPS_PER_SOURCE: usize = 100;
