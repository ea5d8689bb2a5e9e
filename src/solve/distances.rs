//! The distances and times of a model's pairs, as a table for `links`.

use std::fmt::Write;
use std::path::Path;

use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Result, files};
use wasteopt_data::{IdIndex, Node, csv_bytes, id_cell};

use super::instance::Instance;
use super::written::Written;
use crate::models::contract::Leg;

impl Instance {
    /// Writes `from`, `to`, `distance` in km and `time` in minutes as CSV, as `wasteopt distances` does.
    ///
    /// It has a row for each pair that the model can use. A time is left empty without roads or a `speed`.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// let file = folder.path().join("distances.csv");
    /// wasteopt::Instance::load("instances/routing")?.write_distances(&file)?;
    /// assert!(std::fs::read_to_string(file).unwrap().starts_with("from,to,distance,time\n"));
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn write_distances(&self, file: impl AsRef<Path>) -> Result<Written> {
        let legs = self.model.legs();
        let Some(geography) = self.geography.as_ref().filter(|_| legs.iter().any(Leg::has_pairs)) else {
            return Err(Error::input("this instance has no given pairs of places, so there are no distances to write"));
        };
        files::refuse_if_input(file.as_ref(), &self.remarks.files)?;
        let index = |nodes: &[Node]| IdIndex::new(nodes.iter().map(|node| &node.id));
        let mut text = String::from("from,to,distance,time\n");
        // A link holds on every leg where both of its ids occur, so a pair is written once.
        let mut earlier: Vec<[IdIndex; 2]> = Vec::new();
        for Leg { from, to, is_driven } in &legs {
            let km = if *is_driven { geography.distances(from, to)? } else { geography.pipe_distances(from, to)? };
            let minutes = is_driven.then(|| geography.minutes(from, to, self.speed)).transpose()?;
            let is_round = std::ptr::eq(*from, *to);
            let ends: Vec<String> = to.iter().map(|end| id_cell(&end.id)).collect();
            for (row, start) in from.iter().enumerate() {
                let start_cell = id_cell(&start.id);
                let rivals: Vec<_> = earlier.iter().filter(|[starts, _]| starts.get(&start.id).is_some()).collect();
                for (column, end) in to.iter().enumerate().filter(|&(column, _)| !is_round || column != row) {
                    let figures =
                        [km.at(row, column), minutes.as_ref().map_or(f64::INFINITY, |all| all.at(row, column))];
                    if rivals.iter().all(|[_, ends]| ends.get(&end.id).is_none()) {
                        push_row(&mut text, &start_cell, &ends[column], figures);
                    }
                }
            }
            earlier.push([index(from), index(to)]);
        }
        let mut warnings = self.warnings().to_vec();
        warnings.extend(geography.roads().and_then(|_| warn_of_two_ways(&legs)));
        files::write(file.as_ref(), &csv_bytes(text), &self.remarks.files)?;
        Ok(Written { file: file.as_ref().to_owned(), warnings })
    }
}

/// One row cannot hold both the pipe and the road between two places.
fn warn_of_two_ways(legs: &[Leg]) -> Option<String> {
    let is_piped_too = |road: &&Leg| {
        legs.iter().any(|pipe| !pipe.is_driven && std::ptr::eq(pipe.from, road.from) && std::ptr::eq(pipe.to, road.to))
    };
    let end = legs.iter().filter(|leg| leg.is_driven).find(is_piped_too)?.to.first()?;
    Some(format!(
        "{} is reached both by pipe and by road, and the table has one distance for both; to keep the two, give it a second id",
        quoted(&end.id)
    ))
}

/// Unless the pair has no figure at all.
fn push_row(text: &mut String, from: &str, to: &str, figures: [f64; 2]) {
    if figures.iter().all(|figure| figure.is_infinite()) {
        return;
    }
    text.extend([from, ",", to]);
    for figure in figures {
        text.push(',');
        if figure.is_finite() {
            write!(text, "{figure}").expect("a string takes any text");
        }
    }
    text.push('\n');
}
