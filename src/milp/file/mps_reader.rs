//! MPS, free or fixed, in which every `N` row is an objective. HiGHS's own reader keeps only the first.

use indexmap::{IndexMap, IndexSet};

use super::{Document, Linear};
use crate::error::{Error, Result};
use crate::input::limits;
use crate::text::{quoted, unknown};

const SECTIONS: [&str; 9] = ["NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"];
/// The byte ranges of the six fields of fixed MPS.
const FIXED_FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

/// The document, and the columns that may also be 0 outside their bounds (semi-continuous).
pub fn read_mps(text: &str, file: &str) -> Result<(Document, Vec<usize>)> {
    // Only a name with a space in it needs the fixed columns.
    Reader::read(text, file, false).or_else(|free| Reader::read(text, file, true).map_err(|_| free))
}

struct Row {
    kind: char,
    linear: Linear,
    side: f64,
    range: Option<f64>,
}

#[derive(Default)]
struct Reader<'a> {
    file: &'a str,
    line: (usize, &'a str),
    document: Document,
    rows: IndexMap<&'a str, Row>,
    columns: IndexSet<&'a str>,
    entries: rustc_hash::FxHashSet<(u32, u32)>,
    in_integers: bool,
    lower_given: IndexSet<usize>,
    semi: IndexSet<usize>,
    /// The name of the vector in each of RHS, RANGES and BOUNDS.
    vectors: IndexMap<&'a str, &'a str>,
}

impl<'a> Reader<'a> {
    fn read(text: &'a str, file: &'a str, fixed: bool) -> Result<(Document, Vec<usize>)> {
        let (mut reader, mut section) = (Self { file, ..Self::default() }, "");
        for (index, line) in
            text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('*'))
        {
            reader.line = (index + 1, line);
            let mut fields: Vec<&str> = line.split_whitespace().take(8).collect();
            let heading = SECTIONS
                .iter()
                .find(|name| name.eq_ignore_ascii_case(fields[0]))
                .filter(|_| !line.starts_with([' ', '\t']));
            match heading {
                Some(&"ENDATA") => return reader.finish(),
                Some(&"NAME") => reader.document.name = line[4..].trim().trim_end_matches(" FREE").to_owned(),
                // Free files may put the vector named RHS in the first column.
                Some(&heading) if fields.len() == 1 || (heading.starts_with("OBJ") && fields.len() == 2) => {
                    section = heading;
                    fields[1..].chunks(1).try_for_each(|rest| reader.data(section, rest))?;
                }
                _ if fields.len() == 1 && !line.starts_with([' ', '\t']) && !section.starts_with("OBJ") => {
                    return Err(reader.error(fields[0], unknown("section", fields[0], SECTIONS)));
                }
                _ => {
                    if fixed && !section.starts_with("OBJ") && !line.contains("'MARKER'") {
                        fields = FIXED_FIELDS
                            .iter()
                            .filter_map(|&(start, end)| line.get(start..end.min(line.len())))
                            .map(str::trim)
                            .filter(|field| !field.is_empty())
                            .collect();
                    }
                    reader.data(section, &fields)?;
                }
            }
            if reader.entries.len() + reader.rows.len() + reader.columns.len() > limits::MILP_SIZE {
                return Err(Error::too_large(format!(
                    "{file}: over the limit of {} variables, rows and coefficients",
                    limits::MILP_SIZE
                )));
            }
        }
        Err(reader.error(reader.line.1, "the file ends without ENDATA"))
    }

    /// `field` is a slice of the current line.
    fn error(&self, field: &str, message: impl std::fmt::Display) -> Error {
        let column = (field.as_ptr() as usize).saturating_sub(self.line.1.as_ptr() as usize) + 1;
        Error::at(format!("{}, line {}, column {column}", self.file, self.line.0.max(1)), message)
    }

    /// 10²⁰ and beyond mean "no limit".
    fn side(&self, field: &str) -> Result<f64> {
        let value = field.replace(['D', 'd'], "e").parse::<f64>().ok().filter(|value| !value.is_nan());
        let value = value.ok_or_else(|| self.error(field, format!("{} is not a number", quoted(field))))?;
        Ok(if value.abs() >= 1e20 { value * f64::INFINITY } else { value })
    }

    fn number(&self, field: &str) -> Result<f64> {
        Some(self.side(field)?)
            .filter(|value| value.is_finite())
            .ok_or_else(|| self.error(field, "this number must be finite"))
    }

    fn row(&self, name: &str) -> Result<usize> {
        self.rows.get_index_of(name).ok_or_else(|| self.error(name, format!("ROWS has no {}", quoted(name))))
    }

    fn data(&mut self, section: &'a str, fields: &[&'a str]) -> Result<()> {
        match (section, fields) {
            ("OBJSENSE", [sense]) => match sense.to_uppercase().as_str() {
                "MAX" | "MAXIMIZE" | "MAXIMISE" => self.document.maximise = true,
                "MIN" | "MINIMIZE" | "MINIMISE" => self.document.maximise = false,
                _ => return Err(self.error(sense, "OBJSENSE is MIN or MAX")),
            },
            ("OBJNAME", [_]) => {}
            ("ROWS", [kind, name]) => {
                let letter =
                    ['N', 'L', 'G', 'E'].into_iter().find(|letter| kind.eq_ignore_ascii_case(&letter.to_string()));
                let kind = letter.ok_or_else(|| self.error(kind, "a row is of kind N, L, G or E"))?;
                if self.rows.insert(name, Row { kind, linear: Linear::default(), side: 0.0, range: None }).is_some() {
                    return Err(self.error(name, format!("the row {} is repeated", quoted(name))));
                }
            }
            ("COLUMNS", [.., "'MARKER'", marker]) => self.in_integers = marker.contains("INTORG"),
            ("COLUMNS", [name, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => self.coefficients(name, pairs)?,
            ("RHS" | "RANGES", _) if (2..=5).contains(&fields.len()) => {
                let (vector, pairs) = fields.split_at(fields.len() % 2);
                self.one_vector(section, vector)?;
                for pair in pairs.chunks_exact(2) {
                    let row = self.row(pair[0])?;
                    let value = if matches!(self.rows[row].kind, 'L' | 'G') && section == "RHS" {
                        self.side(pair[1])
                    } else {
                        self.number(pair[1])
                    }?;
                    if section == "RHS" { self.rows[row].side = value } else { self.rows[row].range = Some(value) }
                }
            }
            ("BOUNDS", [kind, rest @ ..]) if (1..=3).contains(&rest.len()) => self.bound(kind, rest)?,
            ("", _) => return Err(self.error(self.line.1, "this is not MPS: expected NAME or ROWS")),
            _ => return Err(self.error(self.line.1, format!("this line has the wrong number of fields for {section}"))),
        }
        Ok(())
    }

    fn one_vector(&mut self, section: &'a str, name: &[&'a str]) -> Result<()> {
        match name {
            [name] if *self.vectors.entry(section).or_insert(name) != *name => {
                Err(self.error(name, format!("a second {section} vector; keep one")))
            }
            _ => Ok(()),
        }
    }

    fn coefficients(&mut self, name: &'a str, pairs: &[&str]) -> Result<()> {
        let (column, is_new) = self.columns.insert_full(name);
        if is_new {
            self.document.program.add_column(0.0, f64::INFINITY, self.in_integers);
        }
        for pair in pairs.chunks_exact(2) {
            let (row, factor) = (self.row(pair[0])?, self.number(pair[1])?);
            if !self.entries.insert((row as u32, column as u32)) {
                return Err(self.error(pair[0], format!("{} is in this row twice", quoted(name))));
            }
            self.rows[row].linear.terms.push((column as u32, factor));
        }
        Ok(())
    }

    fn bound(&mut self, kind_field: &str, rest: &[&'a str]) -> Result<()> {
        let kind = kind_field.to_uppercase();
        let valueless = matches!(kind.as_str(), "FR" | "MI" | "PL" | "BV" | "SC");
        let named = rest.len() == 3 || (rest.len() == 2 && valueless && self.columns.contains(rest[1]));
        let (vector, rest) = rest.split_at(usize::from(named));
        self.one_vector("BOUNDS", vector)?;
        let column = self
            .columns
            .get_index_of(rest[0])
            .ok_or_else(|| self.error(rest[0], format!("COLUMNS has no {}", quoted(rest[0]))))?;
        let value = match rest.get(1) {
            Some(field) => self.side(field)?,
            None if valueless => f64::INFINITY,
            None => return Err(self.error(rest[0], "this bound needs a value")),
        };
        let (lower, upper) = match kind.as_str() {
            // By convention a negative upper bound frees a lower one that was never given.
            "UP" | "UI" if value < 0.0 && !self.lower_given.contains(&column) => (Some(f64::NEG_INFINITY), Some(value)),
            "UP" | "UI" => (None, Some(value)),
            "LO" | "LI" => (Some(value), None),
            "FX" => (Some(value), Some(value)),
            "FR" => (Some(f64::NEG_INFINITY), Some(f64::INFINITY)),
            "MI" => (Some(f64::NEG_INFINITY), None),
            "PL" => (None, Some(f64::INFINITY)),
            "BV" => (Some(0.0), Some(1.0)),
            "SC" | "SI" if value.is_finite() => (None, Some(value)),
            "SC" | "SI" => return Err(self.error(kind_field, "a semi-continuous column needs a finite upper bound")),
            _ => return Err(self.error(kind_field, format!("unknown kind of bound {}", quoted(kind_field)))),
        };
        if lower == Some(f64::INFINITY) || upper == Some(f64::NEG_INFINITY) {
            return Err(self.error(rest[0], "this bound must be finite"));
        }
        let program = &mut self.document.program;
        program.integer[column] |= matches!(kind.as_str(), "UI" | "LI" | "BV" | "SI");
        program.lower[column] = lower.unwrap_or(program.lower[column]);
        program.upper[column] = upper.unwrap_or(program.upper[column]);
        self.lower_given.extend(lower.map(|_| column));
        self.semi.extend(kind.starts_with('S').then_some(column));
        Ok(())
    }

    fn finish(mut self) -> Result<(Document, Vec<usize>)> {
        if self.rows.values().all(|row| row.kind != 'N') {
            return Err(self.error(self.line.1, "there is no objective: no row is of kind N"));
        }
        if let Some(&column) = self.semi.iter().find(|&&column| self.document.program.lower[column].is_infinite()) {
            return Err(self.error(
                self.line.1,
                format!("the semi-continuous column {} needs a finite lower bound", quoted(self.columns[column])),
            ));
        }
        for (name, Row { kind, mut linear, side, range }) in std::mem::take(&mut self.rows) {
            linear = linear.tidy();
            let width = range.map_or(f64::INFINITY, f64::abs);
            let (lower, upper) = match (kind, range) {
                ('N', _) => {
                    self.document.objectives.push((name.to_owned(), Linear { constant: 0.0 - side, ..linear }));
                    continue;
                }
                ('L', _) if side == f64::INFINITY => continue,
                ('G', _) if side == f64::NEG_INFINITY => continue,
                _ if side.is_infinite() => {
                    return Err(self.error(self.line.1, format!("the side of {} must be finite", quoted(name))));
                }
                ('L', _) => (side - width, side),
                ('G', _) => (side, side + width),
                (_, range) => (side + range.unwrap_or(0.0).min(0.0), side + range.unwrap_or(0.0).max(0.0)),
            };
            self.document.program.rows.push_linear(&linear, lower, upper);
            self.document.rows.push(name.to_owned());
        }
        self.document.columns = self.columns.into_iter().map(str::to_owned).collect();
        Ok((self.document, self.semi.into_iter().collect()))
    }
}
