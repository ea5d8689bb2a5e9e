//! The folder of `--out`.

mod claimed;
mod file;
mod rewrite;
mod store;
mod tables;
mod unlisted;

pub use claimed::{Content, Folder, refuse_if_file};
pub use file::JOURNAL;
pub use rewrite::write_report;
