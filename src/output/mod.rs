//! Results for people and for other programs: the terminal, a folder of files, and the report page.

mod assumptions;
pub mod checked;
pub mod comparison;
mod display;
mod figures;
pub mod folder;
mod geojson;
mod glossary;
pub mod moves;
mod page;
pub mod premises;
mod results;
mod street_map;
pub mod terminal;
mod text_table;
mod views;
mod ways;
mod words;
