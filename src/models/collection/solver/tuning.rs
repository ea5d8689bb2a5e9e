//! The values that steer the methods. None of them changes what a bound proves.

// The rounds of the annealing

/// The first round takes moments, and each is this many times the last, up to so many steps for each visit.
pub const FIRST_STEPS: usize = 2000;
pub const STEPS_GROWTH: usize = 4;
pub const MOST_STEPS_PER_VISIT: usize = 4000;
/// A few visits have few plans. So the first round has no more steps than this for each visit, and no round for each pair.
pub const STEPS_PER_PAIR: usize = 80;
/// The full rounds without a gain after which it ends: alone, and beside a proof that may take long.
pub const MOST_STALLS: usize = 3;
pub const MOST_STALLS_BESIDE: usize = 30;
/// The rounds before a proof on the same thread, and the most of them while there is no plan.
pub const OPENING_ROUNDS: usize = 2;
pub const MOST_OPENING_ROUNDS: usize = 4;
/// The share of the time left that a round may take. The rest is for checking its plan.
pub const ANNEALING_SHARE: f64 = 0.99;

// Temperatures, in mean drives

/// A round starts one degree hotter for so many steps a visit, as it needs the time to cool, within these two.
pub const STEPS_PER_DEGREE: f64 = 200.0;
pub const COOLEST_START: f64 = 0.1;
pub const HOTTEST_START: f64 = 1.0;
pub const FINAL_TEMPERATURE: f64 = 0.02;

// Saving a vehicle

/// It is tried where one costs more than this many mean drives, with this part of a round's steps and of the time left.
pub const DEAR_VEHICLE: f64 = 3.0;
pub const STEPS_PER_SAVING_STEP: usize = 4;
pub const SAVING_SHARE: f64 = 0.25;

// The moves

/// The shares of the steps that change one unloading stop, and that move long stretches.
pub const SITE_MOVE_SHARE: f64 = 0.02;
pub const RESHAPING_SHARE: f64 = 0.2;
/// Of the latter, the share that joins two near bins. The others move a trip or a shift.
pub const JOINING_SHARE: f64 = 0.7;
/// The share of the removals that take their bins out on all days, so that those may change.
pub const ALL_DAYS_SHARE: f64 = 0.5;
/// On a day with no more stops, a bin is tried everywhere. Otherwise it is tried beside this many neighbours.
pub const FEW_STOPS: usize = 60;
pub const TRIED_NEIGHBOURS: usize = 16;
/// It is then tried everywhere one time in this many, and more often if it would break a rule nearby.
pub const ALL_LEGS_ODDS: u32 = 200;
pub const ALL_LEGS_ODDS_IF_PENALISED: u32 = 20;
/// One place in this many is passed over, so that an insertion does not always undo its removal.
pub const BLINK_ODDS: u32 = 50;
/// The sites that are tried after a bin. Few towns have more.
pub const NEAR_SITES: usize = 8;
/// A shift of up to this many stops gets its unloadings anew after every change, and a longer one less often.
pub const SHORT_SHIFT: usize = 30;
/// For a shift that is late, this share of those tries does without one of the sites.
pub const AVOIDING_SHARE: f64 = 0.3;

// The prices of broken rules, as multiples of the price of a minute's drive, or of a trip for a bin's weight

/// At first they are high, so that the first insertion all but keeps the rules.
pub const FIRST_PENALTY: f64 = 10.0;
pub const LEAST_PENALTY: f64 = 0.01;
pub const MOST_PENALTY: f64 = 1000.0;
/// After so many steps, a price falls by this factor if its rule was kept in this share of them, and otherwise rises.
pub const STEPS_BETWEEN_PRICES: usize = 100;
pub const PENALTY_STEP: f64 = 1.05;
pub const KEPT_SHARE: f64 = 0.3;
/// Where the goal does not count driving, a usual trip is priced at this share of what it does count.
pub const GUIDE_SHARE: f64 = 0.01;
/// The bins from which the price of a usual trip is taken.
pub const SAMPLE_BINS: usize = 500;

// The proofs

/// The partial shifts that may be listed for the tables. Each keeps 8 bytes to the end.
pub const MOST_PARTIALS: usize = 25_000_000;
/// The share of the time left for that listing. The tables need the rest.
pub const LISTING_SHARE: f64 = 0.7;
/// HiGHS gets nowhere on a MILP over arcs that is larger than this.
pub const HOPELESS_ARCS: usize = 3000;

// The bounds

/// The share of the time left for the bounds: beside the heuristic, and on its thread.
pub const BOUNDS_SHARE: f64 = 0.99;
pub const BOUNDS_SHARE_ALONE: f64 = 0.5;
/// The share of that which the LP over edges gets before the others.
pub const EDGES_SHARE: f64 = 0.15;
/// The share of its time in which it adds cuts as well as edges.
pub const CUTTING_SHARE: f64 = 0.88;
/// It turns to large sets once a round gains less than this share, and the edges that it lacks would save less.
pub const SETTLED_EDGES: f64 = 0.03;
/// That LP ends once so many rounds gain less than this share, and the ascent once a proof does.
pub const EDGE_ROUNDS_OF_A_STALL: usize = 15;
pub const LEAST_GAIN: f64 = 1e-3;
/// With more bins and sites, column generation would not get to its first bound.
pub const MOST_STOPS_IN_COLUMNS: usize = 80;
/// The ascent keeps 32 bytes for each pair of visits.
pub const MOST_VISITS_IN_ASCENT: usize = 3500;
/// The share of the LP's tolls that the ascent takes over. With all of them it would have little left to see.
pub const TOLL_SHARE: f64 = 0.3;
/// The ascent gives up below this share of the highest floor, at its first proof and at a later one. It does where many
/// bins stand in one spot, as its paths then go round and round them.
pub const ASCENT_KEEPS_UP: [f64; 2] = [0.6, 0.97];
/// The rounds of the ascent after which there is a proof. Each takes as long as many rounds.
pub const ASCENT_PROOFS: [usize; 10] = [20, 60, 120, 200, 320, 500, 750, 1100, 1600, 2400];
