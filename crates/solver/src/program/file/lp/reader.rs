//! An LP file section by section.

use rustc_hash::FxHashSet;
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Remarks, Result};

use super::headings::{self, Section};
use super::scanner::Scanner;
use super::sums::{leading_limit, sum, trailing_limit};
use super::tokens::{Kind, Relation, Token};
use crate::program::file::collector::{Attributes, Collector, ListedSet, Side};
use crate::program::file::contents::Contents;

const ATTRIBUTES: [&str; 4] = ["Priority", "Weight", "AbsTol", "RelTol"];

pub fn read(text: &str, file: &str, remarks: &mut Remarks) -> Result<Contents> {
    let scanner = Scanner { token: Token::first(text), collector: Collector::new(file, text) };
    let mut reader = Reader { scanner, binaries: Vec::new(), sets: Vec::new(), rows: 0 };
    reader.read_objectives()?;
    reader.read_sections()?;
    reader.finish(remarks)
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    /// Each column that Binaries lists, and where.
    binaries: Vec<(usize, &'a str)>,
    sets: Vec<ListedSet<'a>>,
    /// How many have been read.
    rows: usize,
}

impl<'a> Reader<'a> {
    fn read_objectives(&mut self) -> Result<()> {
        let scanner = &mut self.scanner;
        let start = scanner.token;
        let Some((Section::Objective { maximise }, length)) = headings::find(start.onwards) else {
            if start.text.starts_with('/') || start.is_label() {
                let message = "this looks like lp_solve's own format, not CPLEX LP; convert it with `lp_solve -wfmps`";
                return Err(scanner.collector.places.error(start.text, message));
            }
            return Err(scanner.expected("Minimize or Maximize, which start an LP file"));
        };
        scanner.collector.contents.maximise = maximise;
        scanner.token = start.after(length);
        let several = headings::phrase_length(scanner.token.onwards, "multi-objectives");
        if let Some(length) = several {
            scanner.token = scanner.token.after(length);
        }
        let mut names = FxHashSet::default();
        loop {
            let at = scanner.token.text;
            let name = scanner.label().unwrap_or("obj");
            if !names.insert(name) {
                return Err(scanner.collector.places.error(at, format!("the objective {} is repeated", quoted(name))));
            }
            let attributes = several.map(|_| attributes(scanner)).transpose()?;
            let linear = sum(scanner)?;
            scanner.collector.count(at)?;
            scanner.collector.add_objective(name, linear, attributes, at);
            if several.is_none() || !scanner.token.is_label() {
                return Ok(());
            }
        }
    }

    fn read_sections(&mut self) -> Result<()> {
        let mut may_start_rows = true;
        loop {
            let start = self.scanner.token;
            let Some((section, length)) = self.scanner.heading() else {
                return Err(self.scanner.expected("+, - or a section such as Subject To on a new line"));
            };
            self.scanner.token = start.after(length);
            let places = &self.scanner.collector.places;
            match section {
                Section::Rows if may_start_rows => self.read_rows()?,
                Section::LazyRows => {
                    // Gurobi may add how lazy they are.
                    if self.scanner.token.kind == Kind::Number && self.scanner.token.next().starts_line {
                        self.scanner.advance();
                    }
                    self.read_rows()?;
                }
                Section::Objective { .. } | Section::Rows => {
                    return Err(places.error(start.text, "an LP file has one objective section, and then Subject To"));
                }
                Section::Bounds => self.read_bounds()?,
                Section::Integers | Section::Binaries | Section::SemiContinuous => {
                    self.read_list(section, start.text)?
                }
                Section::Sets => self.read_sets()?,
                Section::Unsupported(what) => return Err(places.unsupported(start.text, what)),
                Section::End => return Ok(()),
            }
            may_start_rows = false;
        }
    }

    fn read_rows(&mut self) -> Result<()> {
        let scanner = &mut self.scanner;
        while !scanner.is_section_over() {
            self.rows += 1;
            let at = scanner.token.text;
            let name = scanner.label().map_or_else(|| format!("c{}", self.rows), str::to_owned);
            let leading = leading_limit(scanner)?;
            let linear = sum(scanner)?;
            let limits = trailing_limit(scanner, leading)?;
            // Otherwise the rest of `x >= 2 - y` would start the next row.
            if !scanner.token.starts_line && !scanner.token.is_label() {
                return Err(scanner.expected("a new line, as a row ends with one number"));
            }
            let lower = limits.lower.unwrap_or(f64::NEG_INFINITY);
            let upper = limits.upper.unwrap_or(f64::INFINITY);
            scanner.collector.count(at)?;
            scanner.collector.add_row(name, linear, lower, upper, at)?;
        }
        Ok(())
    }

    /// Takes the name of a column that the objective or a row should have had.
    fn known_column(&mut self) -> Result<(usize, &'a str)> {
        if self.scanner.token.kind != Kind::Name {
            return Err(self.scanner.expected("a column"));
        }
        let name = self.scanner.advance().text;
        let collector = &mut self.scanner.collector;
        if collector.find(name).is_none() {
            let message = format!("{} is in no objective and no row; check its spelling, or remove it", quoted(name));
            collector.places.warn("idle column", name, message);
        }
        Ok((collector.column(name)?, name))
    }

    fn read_bounds(&mut self) -> Result<()> {
        while !self.scanner.is_section_over() {
            let leading = leading_limit(&mut self.scanner)?;
            let (column, name) = self.known_column()?;
            if leading.is_none() && self.scanner.token.is("free") {
                self.scanner.advance();
                free(column, name, &mut self.scanner.collector)?;
                continue;
            }
            if leading.is_none() && !matches!(self.scanner.token.kind, Kind::Relation(_)) {
                return Err(self.scanner.expected("<=, >=, = or free"));
            }
            let limits = trailing_limit(&mut self.scanner, leading)?;
            for (side, value) in [(Side::Lower, limits.lower), (Side::Upper, limits.upper)] {
                if let Some(value) = value {
                    self.scanner.collector.bound(column, side, value, name)?;
                }
            }
        }
        Ok(())
    }

    fn read_list(&mut self, section: Section, heading: &str) -> Result<()> {
        let mut is_indented = false;
        while !self.scanner.is_section_over() || self.is_member_after_all(heading, is_indented)? {
            is_indented |= self.scanner.token.starts_line && self.scanner.token.is_indented;
            let (column, name) = self.known_column()?;
            let contents = &mut self.scanner.collector.contents;
            match section {
                Section::SemiContinuous => contents.semi[column] = true,
                Section::Binaries => self.binaries.push((column, name)),
                _ => contents.program.integer[column] = true,
            }
        }
        Ok(())
    }

    /// For a word that reads as a heading. PuLP and CBC do not indent their lists, so it may be a column's name.
    fn is_member_after_all(&self, heading: &str, is_list_indented: bool) -> Result<bool> {
        let word = self.scanner.token.text;
        let is_one_word = self.scanner.heading().is_some_and(|(_, length)| length == word.len());
        if is_list_indented || !is_one_word || self.scanner.collector.find(word).is_none() {
            return Ok(false);
        }
        if heading.starts_with(char::is_uppercase) && word.starts_with(char::is_lowercase) {
            return Ok(true);
        }
        let message = format!("{} may be a column or a heading; indent the columns of this list", quoted(word));
        Err(self.scanner.collector.places.error(word, message))
    }

    /// Each set is `name: S1:: x:1 y:2`, and its name may be left out.
    fn read_sets(&mut self) -> Result<()> {
        let scanner = &mut self.scanner;
        let is_type = |token: Token| token.is_label() && token.next().next().kind == Kind::Colon;
        while !scanner.is_section_over() {
            let at = scanner.token.text;
            let name = if is_type(scanner.token) { None } else { scanner.label() };
            if !is_type(scanner.token) || !(scanner.token.is("S1") || scanner.token.is("S2")) {
                return Err(scanner.expected("S1:: or S2::, which start an SOS"));
            }
            let width = if scanner.token.is("S1") { 1 } else { 2 };
            scanner.token = scanner.token.next().next().next();
            let mut members = Vec::new();
            while !is_type(scanner.token) && scanner.token.is_label() && !is_type(scanner.token.next().next()) {
                let column = scanner.advance().text;
                scanner.advance();
                members.push((column, Some(scanner.finite()?)));
                scanner.collector.count(column)?;
            }
            scanner.collector.count(at)?;
            self.sets.push(ListedSet { at, name, width, members });
        }
        Ok(())
    }

    fn finish(self, remarks: &mut Remarks) -> Result<Contents> {
        let Scanner { token, mut collector } = self.scanner;
        if token.kind != Kind::End {
            collector.warn_of_rest(token.text, "End");
        }
        for (column, name) in self.binaries {
            make_binary(column, name, &mut collector);
        }
        for set in self.sets {
            collector.add_set(set)?;
        }
        Ok(collector.finish(remarks))
    }
}

/// `Priority=2 Weight=1 AbsTol=0 RelTol=0`, each of which may be left out.
fn attributes(scanner: &mut Scanner) -> Result<Attributes> {
    let mut values = [0.0, 1.0, 0.0, 0.0];
    while scanner.token.kind == Kind::Name && scanner.token.next().kind == Kind::Relation(Relation::Equal) {
        let key = scanner.advance();
        let Some(position) = ATTRIBUTES.iter().position(|name| key.is(name)) else {
            return Err(scanner.collector.places.error(key.text, unknown("attribute", key.text, ATTRIBUTES)));
        };
        scanner.advance();
        values[position] = scanner.finite()?;
    }
    let [priority, weight, absolute_tolerance, relative_tolerance] = values;
    Ok(Attributes { priority, weight, absolute_tolerance, relative_tolerance })
}

/// CBC writes `x <= 4` and then `x Free` for a column that only has an upper bound.
fn free(column: usize, name: &str, collector: &mut Collector) -> Result<()> {
    let upper = collector.contents.program.upper[column];
    if upper.is_finite() {
        let message = format!(
            "{} is free, but keeps its upper bound of {upper}, as in CBC; state both in one line, from -inf",
            quoted(name)
        );
        collector.places.warn("free with a bound", name, message);
    }
    collector.bound(column, Side::Lower, f64::NEG_INFINITY, name)
}

/// Bounds may narrow a binary column, but not widen it.
fn make_binary(column: usize, name: &str, collector: &mut Collector) {
    let program = &mut collector.contents.program;
    let (lower, upper) = (program.lower[column], program.upper[column]);
    program.integer[column] = true;
    program.lower[column] = lower.max(0.0);
    program.upper[column] = upper.min(1.0);
    if (lower.is_finite() && lower < 0.0) || (upper.is_finite() && upper > 1.0) {
        let message = format!("{} is binary, so its wider bounds are not used; list it under Generals", quoted(name));
        collector.places.warn("wide binary", name, message);
    }
}
