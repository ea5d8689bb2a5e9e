//! From bytes to a grid of cells. Nothing here knows what a model expects.
//!
//! 1. [`bytes`] reads a file within its limit, tells what kind it is, and decodes its text.
//! 2. One of the [`readers`] turns that into a [`grid`] of cells.
//! 3. A [`sheet`] finds the grid's header and decimal mark, and gives cells by row and named column.
//!
//! [`spelling`] knows how numbers, ids, names and places are written. Beside this path stand [`yaml`] for the instance file,
//! [`records`] for rows that come from a program, [`points`] for files of objective vectors, and [`csv_writer`] for the
//! way back.

pub mod bytes;
pub mod csv_writer;
pub mod grid;
pub mod points;
pub mod readers;
pub mod records;
pub mod shapes;
pub mod sheet;
pub mod spelling;
pub mod yaml;
