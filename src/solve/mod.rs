//! Instances of any model, and one best plan for them.

mod check;
mod check_input;
mod compromise;
mod conditions;
mod conflict;
mod drafts;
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
mod written;

pub use check::{CheckOptions, Verdict};
pub(crate) use compromise::overall_performance;
pub(crate) use conditions::conditions;
pub use drafts::GenerateOptions;
pub(crate) use export::export_format;
pub use instance::Instance;
pub use models::Models;
pub use options::{Method, Options, Progress};
pub(crate) use origin::{Origin, Validated};
pub use plan_file::PlanFile;
pub(crate) use problem::{Answer, Job, Problem};
pub(crate) use request::{LONG_LIMIT, Request, USUAL_LIMIT};
pub use solution::{Solution, Status, Stopped};
pub use written::Written;
pub(crate) use written::refuse_if_file;
