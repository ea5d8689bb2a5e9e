//! The folder of `--out`.

mod claimed;
mod compare;
mod file;
mod rewrite;
mod store;
mod stored;
mod tables;
mod unlisted;

pub use claimed::{Content, Folder};
pub use compare::compare;
pub use file::JOURNAL;
pub use rewrite::write_report;
