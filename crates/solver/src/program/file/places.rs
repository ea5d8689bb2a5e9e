//! Errors and warnings that point into a file's text. A piece of the text is its own position.

use std::cell::Cell;
use std::fmt::Display;

use indexmap::IndexMap;
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Remarks, Result};

/// In MILP files, this and beyond mean "no limit".
const ENDLESS: f64 = 1e20;

#[derive(Clone, Copy)]
struct Position {
    offset: usize,
    line: usize,
    column: usize,
}

const START: Position = Position { offset: 0, line: 1, column: 1 };

pub struct Places<'a> {
    file: &'a str,
    text: &'a str,
    /// The last one asked for, from which the next is counted.
    latest: Cell<Position>,
    /// For each topic, its first warning and the number of further ones.
    warnings: IndexMap<&'static str, (String, usize)>,
}

impl<'a> Places<'a> {
    pub fn new(file: &'a str, text: &'a str) -> Self {
        Self { file, text, latest: Cell::new(START), warnings: IndexMap::new() }
    }

    /// File, line and column.
    pub fn of(&self, piece: &str) -> String {
        let offset = offset_in(self.text, piece);
        let mut position = if self.latest.get().offset <= offset { self.latest.get() } else { START };
        for character in self.text.get(position.offset..offset).unwrap_or_default().chars() {
            if character == '\n' {
                position.line += 1;
                position.column = 0;
            }
            position.column += 1;
        }
        self.latest.set(Position { offset, ..position });
        format!("{}, line {}, column {}", self.file, position.line, position.column)
    }

    pub fn error(&self, piece: &str, message: impl Display) -> Error {
        Error::at(self.of(piece), message)
    }

    pub fn unsupported(&self, piece: &str, what: &str) -> Error {
        self.error(piece, format!("{what} are not supported; state them with linear rows and integer columns"))
    }

    pub fn too_large(&self, piece: &str, limit: usize) -> Error {
        Error::too_large(format!("{}: over the limit of {limit} variables, rows and coefficients", self.of(piece)))
    }

    /// Only the first warning on a topic is spelt out, since a file that has one often has thousands.
    pub fn warn(&mut self, topic: &'static str, piece: &str, message: impl Display) {
        if let Some((_, further)) = self.warnings.get_mut(topic) {
            *further += 1;
        } else {
            self.warnings.insert(topic, (format!("{}: {message}", self.of(piece)), 0));
        }
    }

    pub fn report(self, remarks: &mut Remarks) {
        for (warning, further) in self.warnings.into_values() {
            remarks.warn(if further == 0 { warning } else { format!("{warning} (and {further} more like it)") });
        }
    }

    /// A number that may be infinite.
    pub fn limit(&self, piece: &str) -> Result<f64> {
        parse_number(piece).ok_or_else(|| self.error(piece, format!("{} is not a number", quoted(piece))))
    }

    pub fn finite(&self, piece: &str) -> Result<f64> {
        let value = self.limit(piece)?;
        if value.is_infinite() {
            return Err(self.error(piece, "this number must be finite, and so below 1e20"));
        }
        Ok(value)
    }
}

/// Where `piece`, which is a slice of `text`, starts.
pub fn offset_in(text: &str, piece: &str) -> usize {
    piece.as_ptr().addr().saturating_sub(text.as_ptr().addr())
}

/// Also with Fortran's `D` for the exponent.
pub fn parse_number(piece: &str) -> Option<f64> {
    let value: f64 = piece.parse().or_else(|_| piece.replace(['D', 'd'], "e").parse()).ok()?;
    if value.is_nan() {
        return None;
    }
    Some(if value.abs() >= ENDLESS { value * f64::INFINITY } else { value })
}
