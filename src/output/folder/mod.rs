//! The folder of `--out`.

mod claimed;
mod file;
mod rewrite;
mod store;
mod tables;
mod unlisted;

pub use claimed::{Content, Folder};
pub use file::JOURNAL;
pub use rewrite::write_report;
