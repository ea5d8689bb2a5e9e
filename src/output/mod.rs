//! Results for people and for other programs: the terminal, a folder of files, and the report page.

pub mod folder;
mod geojson;
pub mod report;
pub mod terminal;
mod views;
mod words;
