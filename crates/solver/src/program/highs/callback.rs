//! What HiGHS says while it runs, and how it is stopped.

use std::ffi::{c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use highs_sys as sys;
use wasteopt_base::Stop;

use super::exit;
use super::model::Highs;

const SIMPLEX_INTERRUPT: c_int = 1;
const IPM_INTERRUPT: c_int = 2;
const IMPROVING_SOLUTION: c_int = 4;
const MIP_INTERRUPT: c_int = 6;
const USER_SOLUTION: c_int = 9;

pub const LP_EVENTS: &[c_int] = &[SIMPLEX_INTERRUPT, IPM_INTERRUPT];
pub const MIP_EVENTS: &[c_int] = &[IMPROVING_SOLUTION, MIP_INTERRUPT, USER_SOLUTION];

/// Hears what the solver says while it works on a MIP.
pub trait Follower {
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

pub struct Context<'a> {
    pub highs: &'a Highs,
    pub stop: &'a Stop,
    pub follower: &'a mut dyn Follower,
    pub has_panicked: bool,
}

/// What our side answers to an event.
#[derive(Default)]
struct Reply {
    wants_to_stop: bool,
    /// A solution for the solver to take up, in its units.
    solution: Option<Vec<f64>>,
}

impl Context<'_> {
    fn reply(&mut self, event: c_int, news: &sys::HighsCallbackDataOut) -> Reply {
        let highs = self.highs;
        let columns = highs.scaling.units.len();
        let mut reply = Reply::default();
        match event {
            IMPROVING_SOLUTION if news.mip_solution_size as usize == columns => {
                // SAFETY: HiGHS has just said how long it is, and keeps it during the callback.
                let solution = unsafe { std::slice::from_raw_parts(news.mip_solution, columns) };
                self.follower.found(&highs.unscaled(solution));
            }
            USER_SOLUTION => {
                let values = self.follower.suggest(news.mip_primal_bound / highs.objective_factor);
                reply.solution = values.filter(|values| values.len() == columns).map(|values| highs.scaled(&values));
            }
            MIP_INTERRUPT if news.mip_dual_bound.is_finite() => {
                reply.wants_to_stop = !self.follower.claimed(news.mip_dual_bound / highs.objective_factor);
            }
            _ => {}
        }
        reply
    }
}

/// # Safety
///
/// `data` is the [`Context`] of the solve that is running, and HiGHS owns `news` and `input` during the call.
pub unsafe extern "C" fn callback(
    event: c_int,
    _message: *const c_char,
    news: *const sys::HighsCallbackDataOut,
    input: *mut sys::HighsCallbackDataIn,
    data: *mut c_void,
) {
    let (context, news) = unsafe { (&mut *data.cast::<Context>(), &*news) };
    let reply = exit::outside(|| catch_unwind(AssertUnwindSafe(|| context.reply(event, news))));
    context.has_panicked |= reply.is_err();
    let reply = reply.unwrap_or_default();
    if let Some(solution) = reply.solution {
        unsafe { sys::Highs_setCallbackSolution(input, solution.len() as c_int, solution.as_ptr()) };
    }
    if matches!(event, SIMPLEX_INTERRUPT | IPM_INTERRUPT | MIP_INTERRUPT) {
        let must_stop = context.has_panicked || reply.wants_to_stop || context.stop.is_due();
        unsafe { (*input).user_interrupt = must_stop.into() };
    }
}
