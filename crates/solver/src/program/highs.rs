//! HiGHS through its C interface, in the user's units. The only `unsafe`, but for one call in cli/signals.rs.
//!
//! The `highs` crate has no callbacks, which bounds, interrupts and fed-in plans all need.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use highs_sys as sys;
use wasteopt_base::{Error, Result, Stop};

use super::outcome::Ending;
use super::packed::Packed;
use super::program::{Linear, Program, Rows};
use super::scaling::Scaling;
use super::tolerance::{LARGEST_COST, SOLVER_NOISE};

const SIMPLEX_INTERRUPT: c_int = 1;
const IPM_INTERRUPT: c_int = 2;
const IMPROVING_SOLUTION: c_int = 4;
const MIP_INTERRUPT: c_int = 6;
const USER_SOLUTION: c_int = 9;

pub struct Highs {
    pointer: *mut c_void,
    scaling: Scaling,
    row_factors: Vec<f64>,
    objective_factor: f64,
    has_integers: bool,
}

/// What the solver says of a solve. None of it is a proof.
pub struct Report {
    pub ending: Ending,
    /// Of `values`; infinite without them.
    pub value: f64,
    pub values: Option<Vec<f64>>,
}

/// Hears what the solver says while it works on a MIP.
pub(super) trait Follower {
    fn found(&mut self, _values: &[f64]) {}

    /// The solver takes this to be a bound. Returns whether to go on.
    fn claimed(&mut self, _bound: f64) -> bool {
        true
    }

    /// A solution below `incumbent`, if one is known from elsewhere.
    fn suggest(&mut self, _incumbent: f64) -> Option<Vec<f64>> {
        None
    }
}

impl Follower for () {}

struct Context<'a> {
    highs: &'a Highs,
    stop: &'a Stop,
    follower: &'a mut dyn Follower,
    panicked: bool,
}

fn accepted(status: c_int) -> Result<()> {
    if status == sys::STATUS_ERROR {
        Err(Error::input("HiGHS refuses this model: its numbers span too many orders of magnitude"))
    } else {
        Ok(())
    }
}

// SAFETY, for every call below: `pointer` comes from `Highs_create` and lives until `drop`, and every
// array has the length that is passed with it or that the model has.
impl Highs {
    /// The LP that minimises `objective`, for a method that works with its duals. `answer` is about its optimum.
    pub fn new(program: &Program, objective: &Linear, answer: Option<f64>) -> Result<Self> {
        let scaling = Scaling::new(program, objective, answer);
        let factor = scaling.lp_factor(program, objective, answer);
        Self::scaled_by(program, objective, scaling, factor, false)
    }

    /// With `whole` false, integer columns are relaxed.
    pub(super) fn scaled_by(
        program: &Program,
        objective: &Linear,
        scaling: Scaling,
        objective_factor: f64,
        whole: bool,
    ) -> Result<Self> {
        if !objective.terms.iter().map(|term| term.1).chain([objective.constant]).all(f64::is_finite) {
            return Err(Error::input("a cost is too large to compute with"));
        }
        let has_integers = whole && program.integer.contains(&true);
        let pointer = unsafe { sys::Highs_create() };
        let mut highs = Self { pointer, scaling, row_factors: Vec::new(), objective_factor, has_integers };
        let costs = highs.scaled_costs(objective);
        highs.set_flag(c"output_flag", std::env::var_os("WASTEOPT_SOLVER_LOG").is_some());
        // The log must not mix with a result on standard output.
        highs.set_flag(c"log_to_console", false);
        if let Some(path) = std::env::var("WASTEOPT_SOLVER_LOG").ok().and_then(|path| std::ffi::CString::new(path).ok())
        {
            highs.set_text(c"log_file", &path);
        }
        highs.set_whole(c"threads", 1);
        highs.set_number(c"small_matrix_value", 1e-12);
        // A column that is added later, such as a trip over a prohibitive link, comes with no scale of its own.
        highs.set_number(c"large_matrix_value", 1e30);
        highs.set_number(c"mip_rel_gap", 0.0);
        highs.set_number(c"mip_abs_gap", 0.0);
        let rows = highs.pack(&program.rows)?;
        let (lower, upper) = (highs.scaled(&program.lower), highs.scaled(&program.upper));
        let integrality: Vec<c_int> = program.integer.iter().map(|&integer| c_int::from(integer && whole)).collect();
        accepted(unsafe {
            sys::Highs_passMip(
                highs.pointer,
                costs.len() as c_int,
                rows.lower.len() as c_int,
                rows.values.len() as c_int,
                sys::MATRIX_FORMAT_ROW_WISE,
                sys::OBJECTIVE_SENSE_MINIMIZE,
                objective.constant * objective_factor,
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                rows.lower.as_ptr(),
                rows.upper.as_ptr(),
                rows.starts.as_ptr(),
                rows.indices.as_ptr(),
                rows.values.as_ptr(),
                if has_integers { integrality.as_ptr() } else { std::ptr::null() },
            )
        })?;
        Ok(highs)
    }

    fn pack(&mut self, rows: &Rows) -> Result<Packed> {
        let mut packed = Packed::default();
        for row in 0..rows.len() {
            let factor = self.scaling.row_factor(rows.terms(row), rows.lower[row], rows.upper[row]);
            let moving = rows.terms(row).iter().filter(|term| self.scaling.sizes[term.0 as usize] > 0.0);
            let terms = moving.map(|&(column, value)| (column, value * self.scaling.units[column as usize] * factor));
            packed.push(terms, rows.lower[row] * factor, rows.upper[row] * factor);
            self.row_factors.push(factor);
        }
        let sound = packed.values.iter().all(|value| value.is_finite())
            && !packed.lower.iter().chain(&packed.upper).any(|side| side.is_nan());
        if sound { Ok(packed) } else { Err(Error::input("a coefficient is too large to compute with")) }
    }

    fn scaled(&self, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&self.scaling.units).map(|(value, unit)| value / unit).collect()
    }

    fn unscaled(&self, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&self.scaling.units).map(|(&value, unit)| without_noise(value) * unit).collect()
    }

    /// No cost is beyond [`LARGEST_COST`]; a MIP's factor sees to that, and an LP's bound does not depend on it.
    fn scaled_costs(&self, objective: &Linear) -> Vec<f64> {
        let scaled = |(cost, unit): (f64, &f64)| {
            (cost * unit * self.objective_factor).clamp(-2.0 * LARGEST_COST, 2.0 * LARGEST_COST)
        };
        objective.dense(self.scaling.units.len()).into_iter().zip(&self.scaling.units).map(scaled).collect()
    }

    pub(super) fn scaling(&self) -> &Scaling {
        &self.scaling
    }

    pub(super) fn objective_factor(&self) -> f64 {
        self.objective_factor
    }

    pub(super) fn set_objective(&mut self, objective: &Linear, factor: f64) {
        self.objective_factor = factor;
        let costs = self.scaled_costs(objective);
        unsafe {
            sys::Highs_changeColsCostByRange(self.pointer, 0, costs.len() as c_int - 1, costs.as_ptr());
            sys::Highs_changeObjectiveOffset(self.pointer, objective.constant * factor);
        }
    }

    pub fn set_flag(&mut self, name: &CStr, value: bool) {
        let status = unsafe { sys::Highs_setBoolOptionValue(self.pointer, name.as_ptr(), c_int::from(value)) };
        debug_assert_eq!(status, sys::STATUS_OK, "{name:?}");
    }

    pub fn set_whole(&mut self, name: &CStr, value: usize) {
        let status = unsafe {
            sys::Highs_setIntOptionValue(self.pointer, name.as_ptr(), value.min(c_int::MAX as usize) as c_int)
        };
        debug_assert_eq!(status, sys::STATUS_OK, "{name:?}");
    }

    pub fn set_number(&mut self, name: &CStr, value: f64) {
        let status = unsafe { sys::Highs_setDoubleOptionValue(self.pointer, name.as_ptr(), value) };
        debug_assert_eq!(status, sys::STATUS_OK, "{name:?}");
    }

    pub fn set_text(&mut self, name: &CStr, value: &CStr) {
        let status = unsafe { sys::Highs_setStringOptionValue(self.pointer, name.as_ptr(), value.as_ptr()) };
        debug_assert_eq!(status, sys::STATUS_OK, "{name:?}");
    }

    pub fn set_gaps(&mut self, relative: f64, absolute: f64) {
        self.set_number(c"mip_rel_gap", relative);
        self.set_number(c"mip_abs_gap", absolute * self.objective_factor);
    }

    pub fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        let unit = self.scaling.units[column];
        unsafe { sys::Highs_changeColBounds(self.pointer, column as c_int, lower / unit, upper / unit) };
    }

    pub fn set_cost(&mut self, column: usize, cost: f64) {
        unsafe {
            sys::Highs_changeColCost(
                self.pointer,
                column as c_int,
                cost * self.scaling.units[column] * self.objective_factor,
            )
        };
    }

    pub fn add_rows(&mut self, rows: &Rows) -> Result<()> {
        let Packed { lower, upper, starts, indices, values } = self.pack(rows)?;
        let (count, entries) = (lower.len() as c_int, values.len() as c_int);
        accepted(unsafe {
            sys::Highs_addRows(
                self.pointer,
                count,
                lower.as_ptr(),
                upper.as_ptr(),
                entries,
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        })
    }

    /// Adds continuous columns from 0 up, each with its cost as the constant and its rows as the terms.
    pub fn add_columns(&mut self, columns: &[Linear]) -> Result<()> {
        let mut packed = Packed::default();
        for column in columns {
            packed.push(
                column.terms.iter().map(|&(row, factor)| (row, factor * self.row_factors[row as usize])),
                0.0,
                f64::INFINITY,
            );
            self.scaling.add_column();
        }
        let costs: Vec<f64> = columns.iter().map(|column| column.constant * self.objective_factor).collect();
        let Packed { lower, upper, starts, indices, values } = packed;
        let (count, entries) = (costs.len() as c_int, values.len() as c_int);
        accepted(unsafe {
            sys::Highs_addCols(
                self.pointer,
                count,
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                entries,
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        })
    }

    /// Deletes the columns whose flag is false.
    pub fn retain_columns(&mut self, keep: &[bool]) {
        assert_eq!(keep.len(), self.scaling.units.len());
        let mut mask: Vec<c_int> = keep.iter().map(|&keep| c_int::from(!keep)).collect();
        unsafe { sys::Highs_deleteColsByMask(self.pointer, mask.as_mut_ptr()) };
        for figures in [&mut self.scaling.units, &mut self.scaling.sizes] {
            let mut flags = keep.iter();
            figures.retain(|_| flags.next() == Some(&true));
        }
    }

    pub fn solve(&mut self, stop: &Stop) -> Report {
        self.solve_with(stop, &mut ()).0
    }

    /// Also returns what the solver takes to be a MIP's bound.
    pub(super) fn solve_with(&mut self, stop: &Stop, follower: &mut dyn Follower) -> (Report, f64) {
        if stop.is_due() {
            return (Report { ending: Ending::Stopped, value: f64::INFINITY, values: None }, f64::NEG_INFINITY);
        }
        self.set_number(c"time_limit", stop.seconds_left() + 0.01);
        let mut context = Context { highs: self, stop, follower, panicked: false };
        let events: &[c_int] = if self.has_integers {
            &[IMPROVING_SOLUTION, MIP_INTERRUPT, USER_SOLUTION]
        } else {
            &[SIMPLEX_INTERRUPT, IPM_INTERRUPT]
        };
        // SAFETY: `context` outlives the run, and HiGHS calls back on this thread only, as `threads` is 1.
        let status = unsafe {
            // The time limit would otherwise add up over re-solves.
            sys::Highs_zeroAllClocks(self.pointer);
            sys::Highs_setCallback(self.pointer, Some(callback), (&raw mut context).cast());
            for &event in events {
                sys::Highs_startCallback(self.pointer, event);
            }
            sys::Highs_run(self.pointer);
            for &event in events {
                sys::Highs_stopCallback(self.pointer, event);
            }
            sys::Highs_getModelStatus(self.pointer)
        };
        assert!(!context.panicked, "a solver callback failed");
        let ending = match status {
            sys::MODEL_STATUS_OPTIMAL => Ending::Solved,
            sys::MODEL_STATUS_INFEASIBLE => Ending::Infeasible,
            sys::MODEL_STATUS_UNBOUNDED | sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => Ending::Unbounded,
            _ => Ending::Stopped,
        };
        let at_a_limit = [
            sys::MODEL_STATUS_REACHED_TIME_LIMIT,
            sys::MODEL_STATUS_REACHED_SOLUTION_LIMIT,
            sys::MODEL_STATUS_REACHED_INTERRUPT,
        ]
        .contains(&status);
        let (mut bound, mut solution_status) = (f64::NEG_INFINITY, 0);
        unsafe {
            sys::Highs_getIntInfoValue(self.pointer, c"primal_solution_status".as_ptr(), &raw mut solution_status);
            if self.has_integers && (ending == Ending::Solved || at_a_limit) {
                sys::Highs_getDoubleInfoValue(self.pointer, c"mip_dual_bound".as_ptr(), &raw mut bound);
            }
        }
        let bound = match ending {
            Ending::Infeasible => f64::INFINITY,
            // A stop in presolve leaves the field at its initial 0.
            Ending::Stopped if bound == 0.0 => f64::NEG_INFINITY,
            _ if bound.is_finite() => bound / self.objective_factor,
            _ => f64::NEG_INFINITY,
        };
        // Without an incumbent HiGHS hands out zeros.
        let has_values =
            solution_status == sys::SOLUTION_STATUS_FEASIBLE || (ending == Ending::Solved && !self.has_integers);
        let values = has_values.then(|| self.unscaled(&self.solution()[0]));
        let value = if has_values { unsafe { sys::Highs_getObjectiveValue(self.pointer) } } else { f64::INFINITY };
        (Report { ending, value: value / self.objective_factor, values }, bound)
    }

    /// Column values, column duals, row values and row duals, as HiGHS has them.
    fn solution(&self) -> [Vec<f64>; 4] {
        let (columns, rows) = (self.scaling.units.len(), self.row_factors.len());
        let [mut a, mut b, mut c, mut d] = [columns, columns, rows, rows].map(|length| vec![0.0; length]);
        unsafe { sys::Highs_getSolution(self.pointer, a.as_mut_ptr(), b.as_mut_ptr(), c.as_mut_ptr(), d.as_mut_ptr()) };
        [a, b, c, d]
    }

    /// After an LP was solved.
    pub fn reduced_costs(&self) -> Vec<f64> {
        self.scaled(&self.solution()[1]).into_iter().map(|cost| cost / self.objective_factor).collect()
    }

    /// After an LP was solved: what the objective gains as each row's side rises by 1.
    pub fn duals(&self) -> Vec<f64> {
        self.solution()[3]
            .iter()
            .zip(&self.row_factors)
            .map(|(&dual, factor)| without_noise(dual) * factor / self.objective_factor)
            .collect()
    }

    /// After the simplex method found an LP infeasible: prices on the rows that are meant to show it.
    pub(super) fn ray(&self) -> Option<Vec<f64>> {
        let (mut is_known, mut ray) = (0, vec![0.0; self.row_factors.len()]);
        // Asked for a ray that it does not have, HiGHS would solve again, and with no deadline.
        unsafe { sys::Highs_getDualRay(self.pointer, &raw mut is_known, std::ptr::null_mut()) };
        if is_known == 0 {
            return None;
        }
        unsafe { sys::Highs_getDualRay(self.pointer, &raw mut is_known, ray.as_mut_ptr()) };
        let largest = ray.iter().fold(0.0, |largest: f64, price| largest.max(price.abs()));
        Some(ray.iter().zip(&self.row_factors).map(|(price, factor)| without_noise(price / largest) * factor).collect())
    }
}

fn without_noise(scaled: f64) -> f64 {
    if scaled.abs() < SOLVER_NOISE { 0.0 } else { scaled }
}

impl Drop for Highs {
    fn drop(&mut self) {
        unsafe { sys::Highs_destroy(self.pointer) }
    }
}

unsafe extern "C" fn callback(
    event: c_int,
    _: *const c_char,
    out: *const sys::HighsCallbackDataOut,
    input: *mut sys::HighsCallbackDataIn,
    data: *mut c_void,
) {
    // SAFETY: `data` is the context of the `solve` that is running; HiGHS owns the others during the call.
    let (context, out) = unsafe { (&mut *data.cast::<Context>(), &*out) };
    let (highs, columns) = (context.highs, context.highs.scaling.units.len());
    let go_on = catch_unwind(AssertUnwindSafe(|| {
        match event {
            IMPROVING_SOLUTION if out.mip_solution_size as usize == columns => {
                context
                    .follower
                    .found(&highs.unscaled(unsafe { std::slice::from_raw_parts(out.mip_solution, columns) }));
            }
            USER_SOLUTION => {
                if let Some(values) = context
                    .follower
                    .suggest(out.mip_primal_bound / highs.objective_factor)
                    .filter(|values| values.len() == columns)
                {
                    unsafe { sys::Highs_setCallbackSolution(input, columns as c_int, highs.scaled(&values).as_ptr()) };
                }
            }
            MIP_INTERRUPT if out.mip_dual_bound.is_finite() => {
                return context.follower.claimed(out.mip_dual_bound / highs.objective_factor);
            }
            _ => {}
        }
        true
    }));
    context.panicked |= go_on.is_err();
    if matches!(event, SIMPLEX_INTERRUPT | IPM_INTERRUPT | MIP_INTERRUPT) {
        unsafe {
            (*input).user_interrupt =
                c_int::from(context.panicked || matches!(go_on, Ok(false)) || context.stop.is_due())
        };
    }
}

pub fn version() -> String {
    unsafe { format!("{}.{}.{}", sys::Highs_versionMajor(), sys::Highs_versionMinor(), sys::Highs_versionPatch()) }
}

/// Ends the process without C++ destructors, which would free what a solver thread that overran still uses.
pub fn exit_now(code: u8) -> ! {
    unsafe extern "C" {
        safe fn _exit(code: c_int) -> !;
    }
    _exit(code.into())
}
