//! The thresholds and efforts of the column generation. None of them bears on whether a bound is valid.

// When it is tried.

/// Beyond this many bins the LP does not converge in any useful time.
pub const MOST_BINS: usize = 600;
/// The most arcs in the graphs of all rows of vehicles together, which limits their memory.
pub const MOST_ARCS: usize = 10_000_000;

// The LP.

/// A stand-in for trips costs this many times the size of the goal, so that the LP uses one only if it must.
pub const STAND_IN_PENALTY: f64 = 10.0;
/// The goal's size counts this many times the incumbent's minutes at most, as a link may stand for "no road".
pub const LONGEST_PLAN: f64 = 1e3;
/// The floor of a size that may be 0, where a penalty or a gap is a multiple of it.
pub const LEAST_SCALE: f64 = 1e-6;
/// The LP keeps this many trips, and [`COLUMNS_PER_DUE_BIN`] more for each bin that must be emptied.
///
/// Fewer make each solve quicker, and more of them must be priced again.
pub const COLUMNS_KEPT: usize = 300;
pub const COLUMNS_PER_DUE_BIN: usize = 2;
/// It is cut back once it has this many times as many, so that this happens only now and then.
pub const COLUMNS_SURPLUS: usize = 2;
/// A trip with a reduced cost up to this may be in the basis, and is never dropped.
pub const BASIC_COST: f64 = 1e-9;

// The box around the duals.

/// Its first width, as a share of the mean guess. A narrower box steadies the duals more, and must be moved more often.
pub const BOX_WIDTH: f64 = 0.15;
/// The same without a guess, as a share of the stand-ins' penalty: narrow, as doubling soon finds the scale.
pub const BLIND_BOX_WIDTH: f64 = 1e-3;
/// It grows by this factor when it binds and no column is left, so that few steps take it to any width.
pub const BOX_GROWTH: f64 = 2.0;
/// A wall of the box binds if its column is above this, which is HiGHS's tolerance.
pub const WALL_IN_USE: f64 = 1e-7;

// Pricing.

/// How many arcs the quick pricings follow from each bin. Few find most columns; more put off the exact pricing.
pub const QUICK_ARCS: [usize; 2] = [7, 18];
/// The wider quick pricing takes over once the columns of the narrower promise less than this share of the LP's value.
pub const SMALL_GAIN: f64 = 0.01;
/// A quick pricing takes trips that gain this share of the LP's value. Lesser ones are left to the exact pricing.
pub const QUICK_GAIN: f64 = 1e-5;
/// The most columns from one graph at a time. More save rounds, and slow down the LP.
pub const COLUMNS_PER_GRAPH: usize = 40;
/// A quick round goes on to further graphs until it has this many, as their duals are by then out of date.
pub const COLUMNS_PER_ROUND: usize = 3 * COLUMNS_PER_GRAPH / 2;
/// The most of them that end at the same bin, as such trips are nearly the same column.
pub const COLUMNS_PER_LAST_BIN: usize = 3;
/// How many of the cheapest paths are looked at for them. Each must be traced back, and later ones gain little.
pub const PATHS_EXAMINED: usize = 3000;

// Bounds before the LP has converged.

/// The rounds between two exact pricings, each of which takes as long as many quick ones.
pub const ROUNDS_BETWEEN_BOUNDS: usize = 50;
/// The safe duals get this many times the share at which a mix should have no negative column left, as that is a guess.
pub const SAFETY_FACTOR: f64 = 2.0;
/// From this share of the safe duals on, a mix would gain too little over their bound to be worth pricing.
pub const MOST_SAFE_SHARE: f64 = 0.5;

// Closing a branch.

/// The LP's number of trips is branched on if it is further than this from a whole one. Nearer, a branch gains little.
pub const FRACTIONAL_TRIPS: f64 = 0.01;
/// The first gap within which trips are listed, as a share of the bound: small, as their number grows fast with it.
pub const FIRST_GAP: f64 = 0.004;
/// Each gap is this many times the last, so that the earlier lists cost little beside the final one.
pub const GAP_GROWTH: f64 = 2.0;
/// A gap is stretched by up to this factor if it then settles the run, which saves a round.
pub const GAP_STRETCH: f64 = 1.5;
/// After a gap of this many times the bound, all trips are listed: there may be no plan, and no gap would show that.
pub const WIDEST_GAP: f64 = 4.0;
/// The most trips that HiGHS is given at once. More could close wider gaps, in a far slower MILP.
pub const MOST_ROUTES: usize = 60_000;

/// The seconds between two lines of the log on the rounds of pricing, so that a person can follow them.
pub const SECONDS_BETWEEN_LINES: f64 = 1.0;
