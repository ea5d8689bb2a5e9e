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
mod load;
mod models;
mod options;
mod origin;
mod plan_file;
mod problem;
mod request;
mod solution;

pub use check::{CheckOptions, Verdict};
pub(crate) use compromise::overall_performance;
pub(crate) use conditions::conditions;
pub use instance::Instance;
pub use models::Models;
pub use options::{Method, Options, Progress};
pub(crate) use origin::{Origin, Validated};
pub(crate) use problem::{Answer, Job, Problem};
pub(crate) use request::{LONG_LIMIT, Request, USUAL_LIMIT};
pub use solution::{Solution, Status, Stopped};
