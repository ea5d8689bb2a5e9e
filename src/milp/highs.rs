//! HiGHS through its C interface, in the user's units. The only file with `unsafe`.
//!
//! The `highs` crate has no callbacks, which bounds, interrupts and fed-in plans all need.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use highs_sys as sys;

use super::packed::Packed;
use super::program::{Linear, Program, Rows};
use super::{Ending, Observer, Outcome, scaling};
use crate::error::{Error, Result};
use crate::stop::Stop;

const SIMPLEX_INTERRUPT: c_int = 1;
const IPM_INTERRUPT: c_int = 2;
const IMPROVING_SOLUTION: c_int = 4;
const MIP_INTERRUPT: c_int = 6;
const USER_SOLUTION: c_int = 9;

pub struct Highs {
    pointer: *mut c_void,
    column_units: Vec<f64>,
    row_factors: Vec<f64>,
    objective_factor: f64,
    has_integers: bool,
}

struct Context<'a> {
    highs: &'a Highs,
    stop: &'a Stop,
    observer: &'a mut dyn Observer,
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
    /// Minimises `objective`. With `whole` false, integer columns are relaxed.
    pub fn new(program: &Program, objective: &Linear, whole: bool) -> Result<Self> {
        let natural = scaling::natural_size(program);
        let unit = |column: usize| {
            scaling::column_unit(program.lower[column], program.upper[column], program.integer[column], natural)
        };
        let column_units: Vec<f64> = (0..program.columns()).map(unit).collect();
        let mut costs: Vec<f64> =
            objective.dense(program.columns()).iter().zip(&column_units).map(|(cost, unit)| cost * unit).collect();
        if !costs.iter().chain([&objective.constant]).all(|cost| cost.is_finite()) {
            return Err(Error::input("a cost is too large to compute with"));
        }
        let objective_factor = scaling::objective_factor(&costs);
        costs.iter_mut().for_each(|cost| *cost *= objective_factor);
        let has_integers = whole && program.integer.contains(&true);
        let mut highs = Self {
            pointer: unsafe { sys::Highs_create() },
            column_units,
            row_factors: Vec::new(),
            objective_factor,
            has_integers,
        };
        highs.set_flag(c"output_flag", std::env::var_os("WASTEOPT_SOLVER_LOG").is_some());
        // The log must not mix with a result on standard output.
        highs.set_flag(c"log_to_console", false);
        if let Some(path) = std::env::var("WASTEOPT_SOLVER_LOG").ok().and_then(|path| std::ffi::CString::new(path).ok())
        {
            highs.set_text(c"log_file", &path);
        }
        highs.set_whole(c"threads", 1);
        highs.set_number(c"small_matrix_value", 1e-12);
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
            let terms =
                rows.terms(row).iter().map(|&(column, factor)| (column, factor * self.column_units[column as usize]));
            let factor = scaling::row_factor(terms.clone().map(|term| term.1), rows.lower[row], rows.upper[row]);
            packed.push(
                terms.map(|(column, value)| (column, value * factor)),
                rows.lower[row] * factor,
                rows.upper[row] * factor,
            );
            self.row_factors.push(factor);
        }
        let sound = packed.values.iter().all(|value| value.is_finite())
            && !packed.lower.iter().chain(&packed.upper).any(|side| side.is_nan());
        if sound { Ok(packed) } else { Err(Error::input("a coefficient is too large to compute with")) }
    }

    fn scaled(&self, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&self.column_units).map(|(value, unit)| value / unit).collect()
    }

    fn unscaled(&self, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&self.column_units).map(|(value, unit)| value * unit).collect()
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
        let unit = self.column_units[column];
        unsafe { sys::Highs_changeColBounds(self.pointer, column as c_int, lower / unit, upper / unit) };
    }

    pub fn set_cost(&mut self, column: usize, cost: f64) {
        unsafe {
            sys::Highs_changeColCost(
                self.pointer,
                column as c_int,
                cost * self.column_units[column] * self.objective_factor,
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
            self.column_units.push(1.0);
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
        assert_eq!(keep.len(), self.column_units.len());
        let mut mask: Vec<c_int> = keep.iter().map(|&keep| c_int::from(!keep)).collect();
        unsafe { sys::Highs_deleteColsByMask(self.pointer, mask.as_mut_ptr()) };
        let mut flags = keep.iter();
        self.column_units.retain(|_| flags.next() == Some(&true));
    }

    pub fn solve(&mut self, stop: &Stop, observer: &mut dyn Observer) -> Outcome {
        if stop.is_due() {
            return Outcome { ending: Ending::Stopped, bound: f64::NEG_INFINITY, values: None };
        }
        self.set_number(c"time_limit", stop.seconds_left() + 0.01);
        let mut context = Context { highs: self, stop, observer, panicked: false };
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
            } else if ending == Ending::Solved {
                bound = sys::Highs_getObjectiveValue(self.pointer);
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
        Outcome { ending, bound, values: has_values.then(|| self.unscaled(&self.solution()[0])) }
    }

    /// Column values, column duals, row values and row duals, as HiGHS has them.
    fn solution(&self) -> [Vec<f64>; 4] {
        let (columns, rows) = (self.column_units.len(), self.row_factors.len());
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
            .map(|(dual, factor)| dual * factor / self.objective_factor)
            .collect()
    }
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
    let (highs, columns) = (context.highs, context.highs.column_units.len());
    let go_on = catch_unwind(AssertUnwindSafe(|| {
        match event {
            IMPROVING_SOLUTION if out.mip_solution_size as usize == columns => {
                context
                    .observer
                    .found(&highs.unscaled(unsafe { std::slice::from_raw_parts(out.mip_solution, columns) }));
            }
            USER_SOLUTION => {
                if let Some(values) = context
                    .observer
                    .suggest(out.mip_primal_bound / highs.objective_factor)
                    .filter(|values| values.len() == columns)
                {
                    unsafe { sys::Highs_setCallbackSolution(input, columns as c_int, highs.scaled(&values).as_ptr()) };
                }
            }
            MIP_INTERRUPT if out.mip_dual_bound.is_finite() => {
                return context.observer.bounded(out.mip_dual_bound / highs.objective_factor);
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

#[cfg(test)]
mod tests {
    use super::*;

    /// HiGHS 1.14 answers this wrongly.
    #[test]
    fn solves_the_model_that_an_older_release_got_wrong() {
        let mut program = Program::default();
        let (x, z) = (program.add_column(0.0, f64::INFINITY, false), program.add_column(0.0, f64::INFINITY, true));
        program.rows.push_linear(&Linear::of([(x, 1.0), (z, 1.0)], 0.0), 4.5, f64::INFINITY);
        let outcome = Highs::new(&program, &Linear::of([(x, 2.0), (z, 3.0)], 0.0), true)
            .unwrap()
            .solve(&Stop::after(60.0), &mut ());
        assert_eq!((outcome.ending, outcome.bound), (Ending::Solved, 9.0));
    }
}
