//! One solver object of HiGHS, and its options.

use std::ffi::{CStr, CString, c_int, c_void};
use std::sync::Once;

use highs_sys as sys;

use super::exit;

/// Owns the object from `Highs_create` to `Highs_destroy`.
pub struct Handle(*mut c_void);

// SAFETY, for every call below: the pointer is alive until `drop`, and the names end in a zero byte.
impl Handle {
    /// A solver with one thread, which prints nothing.
    pub fn new() -> Self {
        static FIRST: Once = Once::new();

        let handle = Self(exit::inside(|| unsafe { sys::Highs_create() }));
        handle.set_flag(c"output_flag", false);
        FIRST.call_once(|| {
            // One static object, HiGHS's list of optional libraries, is only made when something asks for one.
            handle
                .with(|highs| unsafe { sys::Highs_setStringOptionValue(highs, c"solver".as_ptr(), c"hipo".as_ptr()) });
            handle.set_text(c"solver", c"choose");
            exit::guard_the_exit();
        });
        // The log must not mix with a result on standard output.
        handle.set_flag(c"log_to_console", false);
        if let Some(path) = std::env::var("WASTEOPT_SOLVER_LOG").ok().and_then(|path| CString::new(path).ok()) {
            handle.set_flag(c"output_flag", true);
            handle.set_text(c"log_file", &path);
        }
        handle.set_whole(c"threads", 1);
        handle
    }

    /// The only way to the pointer. `call` must not panic.
    pub fn with<T>(&self, call: impl FnOnce(*mut c_void) -> T) -> T {
        exit::inside(|| call(self.0))
    }

    pub fn set_flag(&self, name: &CStr, value: bool) {
        let status = self.with(|highs| unsafe { sys::Highs_setBoolOptionValue(highs, name.as_ptr(), value.into()) });
        debug_assert_eq!(status, sys::STATUS_OK, "{name:?}");
    }

    pub fn set_whole(&self, name: &CStr, value: usize) {
        let value = c_int::try_from(value).unwrap_or(c_int::MAX);
        let status = self.with(|highs| unsafe { sys::Highs_setIntOptionValue(highs, name.as_ptr(), value) });
        debug_assert_eq!(status, sys::STATUS_OK, "{name:?}");
    }

    pub fn set_number(&self, name: &CStr, value: f64) {
        let status = self.with(|highs| unsafe { sys::Highs_setDoubleOptionValue(highs, name.as_ptr(), value) });
        debug_assert_eq!(status, sys::STATUS_OK, "{name:?}");
    }

    pub fn set_text(&self, name: &CStr, value: &CStr) {
        let status =
            self.with(|highs| unsafe { sys::Highs_setStringOptionValue(highs, name.as_ptr(), value.as_ptr()) });
        debug_assert_eq!(status, sys::STATUS_OK, "{name:?}");
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.with(|highs| unsafe { sys::Highs_destroy(highs) });
    }
}

pub fn version() -> String {
    // SAFETY: these return constants.
    unsafe { format!("{}.{}.{}", sys::Highs_versionMajor(), sys::Highs_versionMinor(), sys::Highs_versionPatch()) }
}
