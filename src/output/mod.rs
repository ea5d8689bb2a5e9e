//! Results for people and for other programs: the terminal, a folder of files, and the report page.

pub mod folder;
mod geojson;
mod report;
mod results;
mod street_map;
pub mod terminal;
mod text_table;
mod views;
mod ways;
mod words;
