//! The thresholds and efforts of the strategy. Those of a single method are beside that method.

/// Beyond this size of the MILP over arcs, HiGHS gets nowhere, and the time is better left to the heuristic.
pub const HOPELESS_ARCS: usize = 400_000;

/// The nodes for the relaxation without routes. It is weak even when solved, so it is not worth a long search.
pub const POOLED_NODES: usize = 200;

/// The steps of the first round of annealing: few, so that a plan is there early.
pub const FIRST_STEPS: usize = 2000;
/// Each round is this many times as long as the one before, so that the short ones cost little in all.
pub const STEPS_GROWTH: usize = 4;
/// The steps for each bin at which rounds stop growing. From there on, the time goes into more rounds.
pub const MOST_STEPS_PER_BIN: usize = 3000;
/// The rounds before the exact method starts, which waits for them: enough for one in which trips are combined.
pub const OPENING_ROUNDS: u32 = 2;
/// The heuristic ends after this many rounds of full length in a row without a better plan. More trade time for luck.
pub const MOST_STALLS: u32 = 8;
/// The same beside the exact method, which can use the core, and finds plans of its own.
pub const MOST_STALLS_BESIDE: u32 = 2;
/// The share of the time left that a round may anneal for. The rest is for turning its trips into a plan.
pub const ANNEALING_SHARE: f64 = 0.93;

/// Rounds begin by trying to save vehicles if a trip by itself costs this share of a mean drive.
pub const DEAR_TRIP: f64 = 0.7;
/// Each try gets one step for this many of the round's. The last always fails, and is lost.
pub const STEPS_PER_SAVING_STEP: usize = 3;

// Temperatures are multiples of the mean drive between two stops, less what nearly every drive takes.

/// One in this many bins has a neighbour that is nearer than that.
pub const BINS_PER_CLOSEST: usize = 10;
/// What is left counts as this share of the mean drive at least, and as these minutes, as a temperature is above 0.
pub const LEAST_SPREAD: f64 = 0.05;
pub const LEAST_SCALE: f64 = 1e-6;

/// A round starts at a temperature of 1 if it has this many steps for each bin. Fewer could not cool it down again.
pub const STEPS_PER_DEGREE: f64 = 300.0;
/// The range of that start: warm enough to leave a local optimum, and cool enough to keep something of the plan.
pub const COOLEST_START: f64 = 0.1;
pub const HOTTEST_START: f64 = 1.2;
/// The start for a plan that the LP suggests, which keeps its shape.
pub const POLISHING_TEMPERATURE: f64 = 0.15;
/// A round starts no hotter either if it has time for less than this share of the steps of the one before.
pub const SHORT_ROUND: f64 = 0.5;
/// The steps for a plan that the LP suggests, for each bin.
pub const POLISHING_STEPS_PER_BIN: usize = 100;
/// The temperature at the end, at which hardly any loss is accepted.
pub const FINAL_TEMPERATURE: f64 = 0.02;

/// Under a limit on time or vehicles, each round values the profit at this share of the round before.
///
/// A plan may only fit if it goes for less profit, and nothing says how much less.
pub const PROFIT_DISCOUNT: f64 = 0.1;
/// After this many rounds the full value returns, by when the profit has ceased to steer the moves.
pub const DISCOUNT_CYCLE: u32 = 4;

/// The most trips that HiGHS combines after a round. More offer more plans, and slow down each node.
pub const COMBINED_ROUTES: usize = 2500;
/// The most visits in all of them together. HiGHS can take many seconds over the root of a denser MILP.
pub const COMBINED_VISITS: usize = 15_000;
/// Trips are only combined after a round of this many steps for each bin. Those of a shorter one fit together badly.
pub const STEPS_PER_BIN_TO_COMBINE: usize = 200;
/// The nodes for that. They are few, as it is done after every round.
pub const COMBINING_NODES: usize = 30;
/// Beyond this many bins no trips are combined, as the MILP would take the time of the annealing.
pub const MOST_BINS_TO_COMBINE: usize = 1000;
/// The nodes for adding deliveries to given trips, and for the last choice among all trips. Neither need be proved.
pub const PLAN_NODES: usize = 50;

// The sketch of a front.

/// Its annealings on each thread, and their steps for each bin. Many short ones cover more of the front than a few long.
pub const SKETCH_ROUNDS: usize = 80;
pub const SKETCH_STEPS_PER_BIN: usize = 30;
/// Time and vehicles alone have only a few points.
pub const ROUNDS_WITHOUT_PROFIT: usize = 4;
/// It has fewer rounds if their steps would be more than this, which takes a second or two.
pub const MOST_SKETCH_STEPS: usize = 300_000;
/// The most delivering trucks of one row that it plans for.
pub const SKETCH_TRUCKS_PER_ROW: usize = 20;
/// A centre wants this many times what a truck carries, so that the truck may take only the best types.
pub const CHOOSINESS: std::ops::Range<f64> = 0.7..2.0;
/// All of the profit is worth from one trip to this many. Beyond that, the plans no longer change.
pub const PROFIT_SPREAD: f64 = 300.0;
/// Greedy tours are chosen twice, with a truck as these multiples of a trip's minutes: for time, and for few trucks.
pub const TRUCK_SHARES_OF_A_TRIP: [f64; 2] = [0.01, 100.0];
