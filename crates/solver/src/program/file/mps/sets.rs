//! Special ordered sets: the sections SOS and SETS, and the markers in COLUMNS.

use rustc_hash::FxHashMap;
use wasteopt_base::Result;

use crate::program::file::collector::{Collector, ListedSet};
use crate::program::file::places::{offset_in, parse_number};
use crate::program::sparse::Linear;

#[derive(Default)]
pub struct Sets<'a> {
    /// From the sections.
    listed: Vec<ListedSet<'a>>,
    /// The position in `listed` of each that has a name.
    named: FxHashMap<&'a str, usize>,
    /// From the markers.
    marked: Vec<ListedSet<'a>>,
    is_marking: bool,
}

fn is_type(field: &str) -> bool {
    matches!(field.as_bytes(), [b'S' | b's', b'0'..=b'9'])
}

fn width(field: &str, collector: &Collector) -> Result<usize> {
    match field {
        "S1" | "s1" => Ok(1),
        "S2" | "s2" => Ok(2),
        _ => Err(collector.places.error(field, "an SOS is of type S1 or S2")),
    }
}

impl<'a> Sets<'a> {
    /// `before` are the fields before `'MARKER'`: a type, a name, or both.
    pub fn start_marking(&mut self, before: &[&'a str], at: &'a str, collector: &Collector) -> Result<()> {
        if self.is_marking {
            return Err(collector.places.error(at, "the SOS before this one has no 'SOSEND'"));
        }
        let (width, name) = match *before {
            [] => (1, None),
            [kind] if is_type(kind) => (width(kind, collector)?, None),
            [name] => (1, Some(name)),
            [kind, name, ..] => (width(kind, collector)?, Some(name)),
        };
        self.marked.push(ListedSet { at, name, width, members: Vec::new() });
        self.is_marking = true;
        Ok(())
    }

    pub fn stop_marking(&mut self, at: &str, collector: &Collector) -> Result<()> {
        if !self.is_marking {
            return Err(collector.places.error(at, "no 'SOSORG' has started an SOS"));
        }
        self.is_marking = false;
        Ok(())
    }

    /// Takes in a new column, if it stands between markers.
    pub fn note_column(&mut self, name: &'a str) {
        if let Some(set) = self.marked.last_mut()
            && self.is_marking
        {
            set.members.push((name, None));
        }
    }

    /// A line of SOS or SETS: the start of a set, or a member.
    pub fn read(&mut self, line: &str, fields: &[&'a str], collector: &mut Collector) -> Result<()> {
        // A column or a set may itself be called `S1`. Members are indented further than types.
        let is_member = match *fields {
            [column] => collector.find(column).is_some() && offset_in(line, column) > 1,
            [column, weight] => collector.find(column).is_some() && parse_number(weight).is_some(),
            [set, column, ..] => self.named.contains_key(set) && collector.find(column).is_some(),
            [] => false,
        };
        if is_type(fields[0]) && !is_member {
            self.start(fields, collector)
        } else {
            self.add_member(fields, collector)
        }
    }

    fn start(&mut self, fields: &[&'a str], collector: &mut Collector) -> Result<()> {
        let (name, priority) = match fields[1..] {
            [] => (None, None),
            [name] => (Some(name), None),
            ["SOS", name] if parse_number(name).is_none() => (Some(name), None),
            [name, priority] | ["SOS", name, priority] => (Some(name), Some(priority)),
            _ => return Err(collector.places.error(fields[1], "an SOS starts with its type, a name and a priority")),
        };
        if let Some(priority) = priority {
            collector.places.finite(priority)?;
            let message = "the priority of an SOS is not used; it does not change the optimum, and can be removed";
            collector.places.warn("priority of a set", priority, message);
        }
        self.named.extend(name.map(|name| (name, self.listed.len())));
        self.listed.push(ListedSet { at: fields[0], name, width: width(fields[0], collector)?, members: Vec::new() });
        Ok(())
    }

    fn add_member(&mut self, fields: &[&'a str], collector: &mut Collector) -> Result<()> {
        let latest = self.listed.len().checked_sub(1);
        let (set, column, weight) = match *fields {
            [column] => match column.rsplit_once(':').filter(|_| collector.find(column).is_none()) {
                Some((column, weight)) => (latest, column, Some(weight)),
                None => (latest, column, None),
            },
            [set, column] if collector.find(set).is_none() && self.named.contains_key(set) => {
                (self.named.get(set).copied(), column, None)
            }
            [column, weight] => (latest, column, Some(weight)),
            [set, column, weight] => (self.named.get(set).copied(), column, Some(weight)),
            _ => return Err(collector.places.error(fields[0], "a member of an SOS is a column and its weight")),
        };
        let set = set.ok_or_else(|| collector.places.error(fields[0], "no line with S1 or S2 has started this SOS"))?;
        let weight = weight.map(|weight| collector.places.finite(weight)).transpose()?;
        self.listed[set].members.push((column, weight));
        collector.count(column)
    }

    pub fn has_markers(&self) -> bool {
        !self.marked.is_empty()
    }

    /// `reference` is the row that REFROW names, whose coefficients are the weights of the marked columns.
    pub fn finish(mut self, reference: Option<&Linear>, collector: &mut Collector) -> Result<()> {
        if let Some(set) = self.marked.last()
            && self.is_marking
        {
            return Err(collector.places.error(set.at, "this SOS has no 'SOSEND'"));
        }
        if let Some(reference) = reference {
            let weights = reference.dense(collector.contents.program.columns());
            for (name, weight) in self.marked.iter_mut().flat_map(|set| &mut set.members) {
                *weight = collector.find(name).map(|column| weights[column]);
            }
        }
        self.marked.into_iter().chain(self.listed).try_for_each(|set| collector.add_set(set))
    }
}
