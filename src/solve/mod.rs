//! Instances of any model, and one best plan for them.

mod check;
mod compromise;
mod conditions;
mod conflict;
mod erased;
pub(crate) mod explain;
mod export;
mod instance;
mod lexicographic;
mod methods;
mod options;
mod plan_file;
mod problem;
mod request;
mod solution;
mod status;

pub use check::{CheckOptions, Verdict};
pub(crate) use compromise::{Term, overall_performance};
pub(crate) use conditions::conditions;
pub use instance::{Instance, Models};
pub use options::{Method, Options, Progress};
pub(crate) use problem::{Answer, Job, Problem};
pub(crate) use request::{LONG_LIMIT, Request, USUAL_LIMIT};
pub use solution::Solution;
pub use status::{Status, Stopped};
