//! The tolerances of all methods. docs/proofs.md says how they fit together.

/// The share of its larger side to which a rule holds, as results promise it.
pub const RULES: f64 = 1e-6;

/// A tolerance is a share of this at least, so that a rule can hold at 0.
pub const SMALLEST_SIZE: f64 = 1e-3;

/// The gap that counts as optimal.
pub const OPTIMAL_GAP: f64 = 1e-6;

/// A value and a bound that differ by less have no gap, however small they are.
pub const NO_DIFFERENCE: f64 = 1e-9;

/// The share by which a method lets a plan pass a limit: a tenth of [`RULES`], so that the checker agrees.
pub const ALLOWANCE: f64 = 1e-7;

/// An LP's value is fractional if it is further than this from a whole number, which is HiGHS's own test.
pub const FRACTIONAL: f64 = 1e-6;

/// The floor of a divisor that may be 0. It is below any figure that the input admits.
pub const TINY: f64 = 1e-300;

/// The share of its terms' sizes by which a long sum, or a figure derived from the data, may be off.
pub const ROUNDING: f64 = 1e-13;

/// The share of its terms' sizes by which a sum of a few products may be off.
pub const LAST_DIGITS: f64 = 2e-15;

/// The share of its terms' sizes within which the reduced cost of a column without a bound counts as 0.
///
/// No arithmetic can show that it is exactly 0, and anything else would leave no bound at all.
pub const RESIDUAL: f64 = 1e-11;

/// The share of its terms' sizes by which a row must be broken before anything is concluded from that.
///
/// It lies well above [`ROUNDING`], and well below the 10⁻⁶ to which the checkers hold the rules.
pub const LEEWAY: f64 = 1e-9;

/// An error below this share of a bound is not taken off it: a thousandth of the gap that counts as optimal.
pub const NEGLIGIBLE: f64 = 1e-9;

/// The same in the objective's units, for a bound near 0: a tenth of the difference that counts as no gap.
pub const NEGLIGIBLE_AMOUNT: f64 = 1e-10;

/// HiGHS's `mip_feasibility_tolerance`, by which it also drops a node that could still gain this much.
pub const SOLVER_PRUNING: f64 = 1e-6;

/// HiGHS's `dual_feasibility_tolerance`: it overlooks a gain of this much for each unit that a column moves.
pub const SOLVER_DUAL: f64 = 1e-7;

/// HiGHS's integer tolerance where the usual one lets a solution through that the checker refuses.
///
/// It is that of its LPs. Much below it, the solver's own rounding makes it drop nodes that hold the optimum.
pub const SOLVER_TIGHT: f64 = 1e-7;

/// HiGHS's primal and integer tolerances where its word on the bound is not taken.
pub const SOLVER_PRECISE: f64 = 1e-9;

/// A scaled value below this is what the solver's arithmetic left of a 0.
pub const SOLVER_NOISE: f64 = 1e-11;

/// The least that a figure may count for in a row whose largest continuous coefficient is 1, or in a column's bounds.
///
/// That is the form in which HiGHS applies its tolerance, and this is ten times the tolerance.
pub const VISIBLE: f64 = 1e-5;

/// The least share of a row's largest coefficient that HiGHS's MIP solver is shown, whatever its column.
pub const RESOLUTION: f64 = 1e-8;

/// A row with a figure below this share of its largest coefficient is *wide*: within a hundred times of the tolerance.
///
/// Presolve takes a column whose range is within its tolerance to be fixed, and through a wide row that fixes another
/// column at a wrong value. A tighter tolerance is no cure: with wide rows it brings false proofs of its own.
pub const WIDE: f64 = 1e-4;

/// The least share of a row's largest term that is shown, where whole numbers run high. Below it lies rounding.
pub const RESOLUTION_OF_TERMS: f64 = 1e-11;

/// No scaled term of a row is larger, so that rounding stays a hundred times below the solver's tolerance.
pub const LARGEST_TERM: f64 = 1e7;

/// No scaled cost is larger, so that rounding in the reduced costs stays within [`SOLVER_DUAL`].
pub const LARGEST_COST: f64 = 1e9;

/// A value this near a whole number is one, as in the checkers.
pub const WHOLE: f64 = 1e-9;

/// Whole numbers up to here, and their sums, are exact in floating point.
pub const LARGEST_WHOLE: f64 = 9e15;
