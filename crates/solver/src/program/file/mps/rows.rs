//! The sections ROWS, COLUMNS, RHS and RANGES.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use wasteopt_base::Result;
use wasteopt_base::text::quoted;

use crate::program::file::collector::{Attributes, Collector};
use crate::program::sparse::Linear;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Objective,
    AtMost,
    AtLeast,
    Equal,
}

struct Row {
    kind: Kind,
    linear: Linear,
    side: Option<f64>,
    range: Option<f64>,
    attributes: Option<Attributes>,
}

#[derive(Default)]
pub struct Rows<'a> {
    rows: IndexMap<&'a str, Row, FxBuildHasher>,
    /// Row and column of each coefficient.
    entries: FxHashSet<(u32, u32)>,
}

impl<'a> Rows<'a> {
    pub fn contains(&self, name: &str) -> bool {
        self.rows.contains_key(name)
    }

    pub fn has_coefficients(&self) -> bool {
        !self.entries.is_empty()
    }

    fn position(&self, name: &str, collector: &Collector) -> Result<usize> {
        self.rows
            .get_index_of(name)
            .ok_or_else(|| collector.places.error(name, format!("ROWS has no {}", quoted(name))))
    }

    /// A row's coefficients so far.
    pub fn linear(&self, name: &str, collector: &Collector) -> Result<&Linear> {
        Ok(&self.rows[self.position(name, collector)?].linear)
    }

    pub fn declare(&mut self, letter: &str, name: &'a str, rest: &[&str], collector: &mut Collector) -> Result<()> {
        let places = &collector.places;
        let kind = match letter {
            "N" | "n" => Kind::Objective,
            "L" | "l" => Kind::AtMost,
            "G" | "g" => Kind::AtLeast,
            "E" | "e" => Kind::Equal,
            _ => return Err(places.error(letter, "a row is of kind N, L, G or E")),
        };
        let attributes = match (kind, rest) {
            (_, []) => None,
            (Kind::Objective, [priority, weight, absolute, relative]) => Some(Attributes {
                priority: places.finite(priority)?,
                weight: places.finite(weight)?,
                absolute_tolerance: places.limit(absolute)?,
                relative_tolerance: places.limit(relative)?,
            }),
            (Kind::Objective, [first, ..]) => {
                let message = "after an objective's name come four numbers or none: \
                               priority, weight, absolute and relative tolerance";
                return Err(places.error(first, message));
            }
            (_, [first, ..]) => return Err(places.error(first, "a row has only a kind and a name")),
        };
        let row = Row { kind, linear: Linear::default(), side: None, range: None, attributes };
        if self.rows.insert(name, row).is_some() {
            return Err(places.error(name, format!("the row {} is repeated", quoted(name))));
        }
        collector.count(name)
    }

    pub fn set_coefficient(&mut self, column: usize, name: &str, value: &str, collector: &mut Collector) -> Result<()> {
        let row = self.position(name, collector)?;
        let factor = collector.places.finite(value)?;
        if !self.entries.insert((row as u32, column as u32)) {
            let message = format!("{} is in this row twice", quoted(collector.name(column)));
            return Err(collector.places.error(name, message));
        }
        self.rows[row].linear.terms.push((column as u32, factor));
        collector.count(name)
    }

    pub fn set_side(&mut self, name: &str, value: &str, collector: &mut Collector) -> Result<()> {
        let position = self.position(name, collector)?;
        let row = &mut self.rows[position];
        let side = match row.kind {
            Kind::AtMost | Kind::AtLeast => collector.places.limit(value)?,
            Kind::Objective | Kind::Equal => collector.places.finite(value)?,
        };
        replace(&mut row.side, side, name, collector);
        Ok(())
    }

    pub fn set_range(&mut self, name: &str, value: &str, collector: &mut Collector) -> Result<()> {
        let position = self.position(name, collector)?;
        let row = &mut self.rows[position];
        replace(&mut row.range, collector.places.limit(value)?, name, collector);
        if row.kind == Kind::Objective {
            let message = format!(
                "the range of the objective {} is not used; limit it with --at-most or --at-least",
                quoted(name)
            );
            collector.places.warn("range of an objective", name, message);
        }
        Ok(())
    }

    pub fn finish(self, collector: &mut Collector) -> Result<()> {
        for (name, Row { kind, linear, side, range, attributes }) in self.rows {
            let side = side.unwrap_or(0.0);
            let (lower, upper) = match (kind, range) {
                (Kind::Objective, _) => {
                    collector.add_objective(name, Linear { constant: 0.0 - side, ..linear }, attributes, name);
                    continue;
                }
                (Kind::AtMost, Some(range)) if side.is_finite() => (side - range.abs(), side),
                (Kind::AtLeast, Some(range)) if side.is_finite() => (side, side + range.abs()),
                (Kind::AtMost, _) => (f64::NEG_INFINITY, side),
                (Kind::AtLeast, _) => (side, f64::INFINITY),
                (Kind::Equal, Some(range)) => (side + range.min(0.0), side + range.max(0.0)),
                (Kind::Equal, None) => (side, side),
            };
            collector.add_row(name.to_owned(), linear, lower, upper, name)?;
        }
        Ok(())
    }
}

fn replace(slot: &mut Option<f64>, value: f64, name: &str, collector: &mut Collector) {
    if let Some(before) = slot.replace(value).filter(|&before| before != value) {
        let message =
            format!("this replaces the {before} that {} has in this section; keep one of the two", quoted(name));
        collector.places.warn("replaced side", name, message);
    }
}
