//! An MPS file line by line: its sections, its comments, and what it says of its objectives.

use rustc_hash::FxHashMap;
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Error, ErrorKind, Remarks, Result};

use super::rows::Rows;
use super::sets::Sets;
use super::{bounds, fixed};
use crate::program::file::collector::Collector;
use crate::program::file::contents::Contents;
use crate::program::file::places::{offset_in, parse_number};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Section {
    Start,
    Sense,
    ObjectiveName,
    ReferenceRow,
    Rows,
    Columns,
    Sides,
    Ranges,
    Bounds,
    Sets,
    End,
}

const SECTIONS: [(&str, Section); 17] = [
    ("NAME", Section::Start),
    ("OBJSENSE", Section::Sense),
    ("OBJNAME", Section::ObjectiveName),
    ("ROWS", Section::Rows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::Sides),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("SOS", Section::Sets),
    ("ENDATA", Section::End),
    ("OBJSEN", Section::Sense),
    ("REFROW", Section::ReferenceRow),
    ("SETS", Section::Sets),
    // Rows that other solvers hold back until they need them.
    ("LAZYCONS", Section::Rows),
    ("USERCUTS", Section::Rows),
    ("DELAYEDROWS", Section::Rows),
    ("MODELCUTS", Section::Rows),
];

const UNSUPPORTED: [(&str, &str); 12] = [
    ("QUADOBJ", "quadratic terms"),
    ("QMATRIX", "quadratic terms"),
    ("QSECTION", "quadratic terms"),
    ("QCMATRIX", "quadratic terms"),
    ("CSECTION", "cones"),
    ("INDICATORS", "indicator constraints"),
    ("GENCONS", "general constraints"),
    ("PWLOBJ", "piecewise-linear functions"),
    ("PWLNAM", "piecewise-linear functions"),
    ("PWLCON", "piecewise-linear functions"),
    ("PWL", "piecewise-linear functions"),
    ("SCENARIOS", "scenarios"),
];

/// The standard has at most six. A line is not split further than this, which bounds its memory.
const MOST_FIELDS: usize = 1000;

pub fn read(text: &str, file: &str, remarks: &mut Remarks) -> Result<Contents> {
    let mut free = Reader::new(text, file, false);
    let free_fault = match free.read_lines() {
        Ok(()) => return free.finish(remarks),
        Err(fault) if fault.kind() == ErrorKind::TooLarge => return Err(fault),
        Err(fault) => fault,
    };
    let free_reach = free.reach();
    drop(free);
    // Only a name with a space in it needs the fixed columns.
    let mut fixed = Reader::new(text, file, true);
    match fixed.read_lines() {
        Ok(()) => fixed.finish(remarks),
        Err(fault) if fixed.rows.has_coefficients() && fixed.reach() > free_reach => Err(fault),
        Err(_) => Err(free_fault),
    }
}

struct Reader<'a> {
    text: &'a str,
    is_fixed: bool,
    line: &'a str,
    section: Section,
    collector: Collector<'a>,
    rows: Rows<'a>,
    sets: Sets<'a>,
    in_integers: bool,
    /// The one word in each of OBJSENSE, OBJNAME and REFROW, and the vector's name in RHS, RANGES and BOUNDS.
    words: FxHashMap<Section, &'a str>,
    /// PuLP states the sense in a comment.
    commented_sense: Option<&'a str>,
}

fn look_up<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|entry| entry.0.eq_ignore_ascii_case(word)).map(|entry| entry.1)
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, file: &'a str, is_fixed: bool) -> Self {
        Self {
            text,
            is_fixed,
            line: text,
            section: Section::Start,
            collector: Collector::new(file, text),
            rows: Rows::default(),
            sets: Sets::default(),
            in_integers: false,
            words: FxHashMap::default(),
            commented_sense: None,
        }
    }

    /// How far into the text it has come.
    fn reach(&self) -> usize {
        offset_in(self.text, self.line)
    }

    fn error(&self, piece: &str, message: impl std::fmt::Display) -> Error {
        self.collector.places.error(piece, message)
    }

    fn read_lines(&mut self) -> Result<()> {
        for line in self.text.lines().filter(|line| !line.trim().is_empty()) {
            if let Some(comment) = line.strip_prefix('*') {
                self.read_comment(comment);
            } else if self.section == Section::End {
                self.collector.warn_of_rest(line.trim_start(), "ENDATA");
                break;
            } else {
                self.line = line;
                self.read_line()?;
            }
        }
        if self.section != Section::End {
            return Err(self.error(self.line, "the file ends without ENDATA"));
        }
        Ok(())
    }

    fn read_comment(&mut self, comment: &'a str) {
        if let Some(sense) = comment.strip_prefix("SENSE:").map(str::trim)
            && maximises(sense).is_some()
        {
            self.commented_sense = Some(sense);
        }
    }

    fn read_line(&mut self) -> Result<()> {
        let mut fields = self.without_comment(self.line.split_whitespace().take(MOST_FIELDS + 1).collect());
        if let Some(surplus) = fields.get(MOST_FIELDS) {
            return Err(self.error(surplus, "this line has too many fields"));
        }
        if fields.is_empty() || (!self.line.starts_with([' ', '\t']) && self.read_heading(&fields)?) {
            return Ok(());
        }
        if self.is_fixed && !fields.contains(&"'MARKER'") {
            fields = self.fixed_fields(fields[0])?;
        }
        if fields.is_empty() { Ok(()) } else { self.read_data(&fields) }
    }

    fn fixed_fields(&mut self, first_word: &'a str) -> Result<Vec<&'a str>> {
        match self.section {
            Section::Start | Section::Sense => return Ok(self.without_comment(self.line.split_whitespace().collect())),
            Section::ObjectiveName | Section::ReferenceRow => {
                return Ok(vec![self.line[offset_in(self.line, first_word)..].trim_end()]);
            }
            _ => {}
        }
        let fixed::Line { fields, remark } = fixed::split(self.line).map_err(|stray| {
            self.error(stray, "this text is outside the fields of fixed MPS, which the file's earlier lines need")
        })?;
        let count = fields.len();
        let fields = self.without_comment(fields);
        if let Some(remark) = remark
            && fields.len() == count
        {
            let message = format!("{} is past column 61, and is not read; start a comment with $", quoted(remark));
            self.collector.places.warn("past the fields", remark, message);
        }
        Ok(fields)
    }

    /// A field that starts with `$` starts a comment, unless it is a name.
    fn without_comment(&self, mut fields: Vec<&'a str>) -> Vec<&'a str> {
        let is_name = |position: usize| {
            let declares = match (self.section, position, &fields[position + 1..]) {
                (Section::Rows, 1, _) => fields[0].len() == 1,
                (Section::Columns, _, ["'MARKER'", ..]) => true,
                (Section::ObjectiveName | Section::ReferenceRow, 0, []) => true,
                (Section::Columns | Section::Sides | Section::Ranges, 0, [row, value, ..]) => {
                    self.rows.contains(row) && parse_number(value).is_some()
                }
                (Section::Bounds, 1, [column, ..]) => self.collector.find(column).is_some(),
                _ => false,
            };
            declares || self.rows.contains(fields[position]) || self.collector.find(fields[position]).is_some()
        };
        if let Some(start) = (0..fields.len()).find(|&at| fields[at].starts_with('$') && !is_name(at)) {
            fields.truncate(start);
        }
        fields
    }

    /// Whether a line that is not indented is a heading. Free files may also start their data in the first column.
    fn read_heading(&mut self, fields: &[&'a str]) -> Result<bool> {
        let word = fields[0];
        let takes_one_word =
            |section| matches!(section, Section::Sense | Section::ObjectiveName | Section::ReferenceRow);
        let is_data = fields.len() > 2 && self.rows.contains(fields[1]);
        if let Some(what) = look_up(&UNSUPPORTED, word)
            && !is_data
        {
            return Err(self.collector.places.unsupported(word, &format!("{what} ({word})")));
        }
        match look_up(&SECTIONS, word) {
            Some(_) if is_data => return Ok(false),
            Some(Section::Start) => {
                self.collector.contents.name = self.line[word.len()..].trim().trim_end_matches(" FREE").to_owned();
            }
            Some(section) if fields.len() == 1 => self.section = section,
            Some(section) if takes_one_word(section) => {
                self.section = section;
                self.read_data(&fields[1..])?;
            }
            Some(Section::End) => {
                self.section = Section::End;
                self.collector.warn_of_rest(fields[1], "ENDATA");
            }
            None if fields.len() == 1 && (!takes_one_word(self.section) || self.words.contains_key(&self.section)) => {
                return Err(self.error(word, unknown("section", word, SECTIONS.map(|section| section.0))));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn read_data(&mut self, fields: &[&'a str]) -> Result<()> {
        match (self.section, fields) {
            (Section::Start, _) => Err(self.error(self.line, "this is not MPS: expected NAME or ROWS")),
            (Section::Sense, [sense]) if maximises(sense).is_none() => Err(self.error(sense, "OBJSENSE is MIN or MAX")),
            (Section::Sense | Section::ObjectiveName | Section::ReferenceRow, [word]) => self.keep_one(word),
            (Section::Rows, [kind, name, rest @ ..]) => self.rows.declare(kind, name, rest, &mut self.collector),
            (Section::Columns, _) if fields.contains(&"'MARKER'") => self.read_marker(fields),
            (Section::Columns, [name, pairs @ ..]) if !pairs.is_empty() && pairs.len() % 2 == 0 => {
                self.read_column(name, pairs)
            }
            (Section::Sides | Section::Ranges, [_, _, ..]) => self.read_vector(fields),
            (Section::Bounds, [kind, rest @ ..]) if (1..=3).contains(&rest.len()) => self.read_bound(kind, rest),
            (Section::Sets, _) => self.sets.read(self.line, fields, &mut self.collector),
            _ => {
                let heading = SECTIONS.iter().find(|entry| entry.1 == self.section).map_or("", |entry| entry.0);
                let last = fields.last().unwrap_or(&self.line);
                Err(self.error(last, format!("this line has the wrong number of fields for {heading}")))
            }
        }
    }

    fn keep_one(&mut self, word: &'a str) -> Result<()> {
        let first = *self.words.entry(self.section).or_insert(word);
        if first == word {
            return Ok(());
        }
        let what =
            if matches!(self.section, Section::Sides | Section::Ranges | Section::Bounds) { "vector" } else { "entry" };
        Err(self.error(
            word,
            format!("{} is a second {what} in this section, after {}; keep one", quoted(word), quoted(first)),
        ))
    }

    fn read_marker(&mut self, fields: &[&'a str]) -> Result<()> {
        let position = fields.iter().position(|&field| field == "'MARKER'").unwrap_or_default();
        let Some((&marker, rest)) = fields[position + 1..].split_first() else {
            return Err(self.error(fields[position], "this marker needs a kind, such as 'INTORG'"));
        };
        if let Some(surplus) = rest.first() {
            let message = "the text after a marker is not read; start a comment with $";
            self.collector.places.warn("after a marker", surplus, message);
        }
        match marker.trim_matches('\'').to_uppercase().as_str() {
            "INTORG" => self.in_integers = true,
            "INTEND" => self.in_integers = false,
            "SOSORG" => self.sets.start_marking(&fields[..position], marker, &self.collector)?,
            "SOSEND" => self.sets.stop_marking(marker, &self.collector)?,
            _ => {
                return Err(
                    self.error(marker, unknown("marker", marker, ["'INTORG'", "'INTEND'", "'SOSORG'", "'SOSEND'"]))
                );
            }
        }
        Ok(())
    }

    fn read_column(&mut self, name: &'a str, pairs: &[&str]) -> Result<()> {
        let count = self.collector.contents.program.columns();
        let column = self.collector.column(name)?;
        if column == count {
            self.collector.contents.program.integer[column] = self.in_integers;
            self.sets.note_column(name);
        } else if self.collector.contents.program.integer[column] != self.in_integers {
            let message = format!(
                "{} stands both inside and outside the integer markers, and its first line counts; put its lines together",
                quoted(name)
            );
            self.collector.places.warn("half marked", name, message);
        }
        pairs
            .chunks_exact(2)
            .try_for_each(|pair| self.rows.set_coefficient(column, pair[0], pair[1], &mut self.collector))
    }

    fn read_vector(&mut self, fields: &[&'a str]) -> Result<()> {
        let (vector, pairs) = fields.split_at(fields.len() % 2);
        if let [vector] = vector {
            self.keep_one(vector)?;
        }
        let set = if self.section == Section::Sides { Rows::set_side } else { Rows::set_range };
        pairs.chunks_exact(2).try_for_each(|pair| set(&mut self.rows, pair[0], pair[1], &mut self.collector))
    }

    fn read_bound(&mut self, kind: &str, mut rest: &[&'a str]) -> Result<()> {
        if bounds::names_vector(kind, rest, &self.collector) {
            self.keep_one(rest[0])?;
            rest = &rest[1..];
        }
        bounds::read(kind, rest[0], rest.get(1).copied(), &mut self.collector)
    }

    fn settle_sense(&mut self) {
        let stated = self.words.get(&Section::Sense).and_then(|sense| maximises(sense));
        let commented = self.commented_sense.and_then(maximises);
        let contents = &mut self.collector.contents;
        contents.maximise = stated.or(commented).unwrap_or(false);
        contents.is_rearranged |= contents.maximise && stated.is_none();
        if let Some(comment) = self.commented_sense
            && commented != Some(contents.maximise)
        {
            self.collector.places.warn(
                "two senses",
                comment,
                "OBJSENSE says otherwise, and counts; keep one of the two",
            );
        }
    }

    fn finish(mut self, remarks: &mut Remarks) -> Result<Contents> {
        self.settle_sense();
        let Self { mut collector, rows, sets, words, line, .. } = self;
        let reference = words.get(&Section::ReferenceRow);
        if let Some(name) = reference
            && !sets.has_markers()
        {
            collector.places.warn("idle row", name, "REFROW only orders sets between SOS markers, and can be removed");
        }
        sets.finish(reference.map(|name| rows.linear(name, &collector)).transpose()?, &mut collector)?;
        rows.finish(&mut collector)?;
        if collector.contents.objectives.is_empty() {
            return Err(collector.places.error(line, "there is no objective: no row is of kind N"));
        }
        if let Some(name) = words.get(&Section::ObjectiveName) {
            put_first(name, &mut collector)?;
        }
        bounds::fill_in(&mut collector);
        Ok(collector.finish(remarks))
    }
}

fn maximises(sense: &str) -> Option<bool> {
    match sense.to_uppercase().as_str() {
        "MAX" | "MAXIMIZE" | "MAXIMISE" => Some(true),
        "MIN" | "MINIMIZE" | "MINIMISE" => Some(false),
        _ => None,
    }
}

/// Makes the row that OBJNAME names the default objective.
fn put_first(name: &str, collector: &mut Collector) -> Result<()> {
    let objectives = &mut collector.contents.objectives;
    let Some(position) = objectives.iter().position(|objective| objective.name == name) else {
        let names = objectives.iter().map(|objective| objective.name.as_str());
        return Err(collector.places.error(name, unknown("objective", name, names)));
    };
    if objectives.iter().any(|objective| objective.rank.is_some()) {
        let message = "OBJNAME is not used, as the objectives have priorities; choose one with --objective";
        collector.places.warn("name and priorities", name, message);
    } else {
        objectives[..=position].rotate_right(1);
        collector.contents.is_rearranged |= position > 0;
    }
    Ok(())
}
