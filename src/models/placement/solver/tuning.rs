//! Free placement's thresholds and efforts. They trade time for quality, and no bound's validity rests on them.

// The counts

/// More counts than this cannot each be solved in any useful time.
pub const MOST_COUNTS: usize = 2000;
/// Before the bounds, each count is annealed for this many steps, since good places give good first prices.
pub const OPENING_STEPS: usize = 300;
/// That takes this share of the time at most, as the bounds need the most.
pub const OPENING_TIME: f64 = 0.2;
/// Where the heuristic found no plan, the MILP may look for one for this share of the time. Bounds need the rest.
pub const PACKING_TIME: f64 = 0.5;
/// The last rounds take this share of the time, so that the bound that was held back is still reported.
pub const CLOSING_TIME: f64 = 0.99;

// Rounds of annealing on the counts that are not settled

/// The first round is short, so that every count gains soon. Each further one has twice the steps.
pub const FIRST_ROUND_STEPS: usize = 100;
/// The longest round has this many steps for each source, since each move puts a station on a source.
pub const STEPS_PER_SOURCE: usize = 20;
/// It has this many at least, which cost little on a small instance.
pub const LEAST_LONGEST_ROUND: usize = 500;
/// It has this many at most, or one count would keep the others waiting.
pub const MOST_LONGEST_ROUND: usize = 12_000;
/// The search ends after this many of the longest rounds in a row without a better plan.
pub const MOST_STALLS: usize = 4;
/// A gain below this share of the cost comes from the medians' last digits, and does not count as a better plan.
pub const LEAST_GAIN: f64 = 1e-7;

// Siting

/// The first temperature, as a share of a station's transport cost: it lets a station go to a slightly worse area.
pub const HOT: f64 = 0.03;
/// The last one, at which the search is all but a descent.
pub const COLD: f64 = 3e-4;
/// Of the moves to a costly source, this many take the source's own station, which shifts it within its area.
pub const OWN_STATION_MOVES: i32 = 3;
/// This many take any station, which keeps the search varied.
pub const ANY_STATION_MOVES: i32 = 3;
/// This many take the station that is missed least, which promises most but takes a pass over all sources.
pub const DISPENSABLE_STATION_MOVES: i32 = 4;
/// In that pass, a station's sources may fall back on this many neighbours, which are about those that border it.
pub const FALLBACK_STATIONS: usize = 4;
/// Assigning and relocating alternate this often at most, as the late rounds move single sources.
pub const MOST_ALTERNATIONS: usize = 40;
/// Under capacities a move takes several LPs, so there is one for this many steps without them.
pub const STEPS_PER_LIMITED_MOVE: usize = 100;
/// Under capacities the alternation ends once it gains less than this share, which is not worth another LP.
pub const LEAST_LIMITED_GAIN: f64 = 1e-6;
/// The assignment within capacities may end at this gap, which is free placement's own default.
pub const SERVING_GAP: f64 = 1e-4;

// Medians

/// Weiszfeld's step is lengthened by this, which saves steps. Any factor below 2 still descends.
pub const OVER_RELAXATION: f64 = 1.6;
/// Within an alternation a few steps do, as the sources will change again.
pub const ROUGH_MEDIAN_STEPS: usize = 6;
/// The same within the descent of a cluster.
pub const CLUSTER_MEDIAN_STEPS: usize = 5;
/// For a plan's final places, where the last digits count.
pub const EXACT_MEDIAN_STEPS: usize = 200;

// The first prices, from stations among candidates only

/// There are as many candidates as make this many arcs, which limits the time of a step of the ascent.
pub const CANDIDATE_ARCS: usize = 2_000_000;
/// But this many at least, or the prices would say little about stations that stand anywhere.
pub const FEWEST_CANDIDATES: usize = 20;
/// And this many at most, as column generation refines the prices anyway.
pub const MOST_CANDIDATES: usize = 700;
/// A long ascent, since a step of it is far cheaper than a round of column generation.
pub const FIRST_PRICES_STEPS: usize = 1000;
/// It takes this share of the count's time at most, since its prices prove nothing until they are priced exactly.
pub const FIRST_PRICES_TIME: f64 = 0.4;
/// Its target is the best plan's transport cost times this: a little more, so that it does not end before it converges.
pub const FIRST_PRICES_TARGET: f64 = 1.001;

// Column generation

/// Beyond this many sources the LP is too slow to improve on the first prices.
pub const MOST_ROWS: usize = 2500;
/// The exact pricing of all stations together may lose this share of the gap allowed. A smaller one needs more boxes.
pub const PRICING_SHARE_OF_GAP: f64 = 0.1;
/// Each round descends from up to this many sources: more find more columns, and take longer.
pub const SOURCE_STARTS: usize = 300;
/// It also descends from up to this many of the latest places that only the exact pricing found.
pub const LEARNT_STARTS: usize = 100;
/// A cluster's descent has this many rounds at most, as a column need not be a local optimum.
pub const CLUSTER_ROUNDS: usize = 8;
/// The exact pricing runs if the bound could rise by this share of the way to the LP's value. It is slow.
pub const WORTHWHILE_RISE: f64 = 0.3;
/// It gives up after this many splits of a box, which limits its memory, and returns the weaker bound that it has.
pub const MOST_SPLITS: usize = 500_000;
/// A column enters if it beats the LP by this share of the pricing's precision, so that any unconverged round adds one.
pub const ENTERING_SHARE: f64 = 0.5;
/// The box first lets prices move by this share of a tonne's transport cost: little, since the first prices are good.
pub const FIRST_WIDTH: f64 = 0.01;
/// It is this much wider, so that it can grow where transport costs nothing.
pub const SMALLEST_WIDTH: f64 = 1e-9;
/// It grows by this whenever it is all that holds the prices back.
pub const WIDTH_GROWTH: f64 = 2.0;
/// At this many times a tonne's transport cost the prices are running away, as when the waste cannot fit.
pub const GREATEST_WIDTH: f64 = 1e6;
/// Two places of the LP count as one station if a tonne's cost differs by less than this share between them.
pub const TWIN_SHARE: f64 = 1e-3;
/// The LP keeps this many columns for each source before it drops the worse half: more save rounds, and slow each one.
pub const COLUMNS_PER_SOURCE: usize = 8;
/// It keeps this many more, which cost little in a small LP.
pub const SPARE_COLUMNS: usize = 2000;
