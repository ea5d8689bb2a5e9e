//! Gathers a file's columns, bounds, sets and objectives, by rules that MPS and LP share.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use wasteopt_base::text::quoted;
use wasteopt_base::{Remarks, Result, limits};

use super::contents::{Contents, FileObjective, OrderedSet, Rank};
use super::places::Places;
use crate::program::sparse::Linear;

/// Gurobi writes this absolute tolerance where the user has set none.
const USUAL_TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy)]
pub enum Side {
    Lower,
    Upper,
}

/// What Gurobi and CPLEX say of each of several objectives.
#[derive(Clone, Copy)]
pub struct Attributes {
    pub priority: f64,
    pub weight: f64,
    pub absolute_tolerance: f64,
    pub relative_tolerance: f64,
}

/// A special ordered set as it is listed.
pub struct ListedSet<'a> {
    /// Where it starts.
    pub at: &'a str,
    pub name: Option<&'a str>,
    pub width: usize,
    /// Each column's name, and its weight.
    pub members: Vec<(&'a str, Option<f64>)>,
}

pub struct Collector<'a> {
    pub places: Places<'a>,
    pub contents: Contents,
    /// Each name where it first occurs.
    columns: IndexSet<&'a str, FxBuildHasher>,
    /// For each column, whether the file states its lower and its upper bound.
    stated: Vec<[bool; 2]>,
    size: usize,
}

impl<'a> Collector<'a> {
    pub fn new(file: &'a str, text: &'a str) -> Self {
        Self {
            places: Places::new(file, text),
            contents: Contents::default(),
            columns: IndexSet::default(),
            stated: Vec::new(),
            size: 0,
        }
    }

    /// Counts one more variable, row or coefficient against the limit.
    pub fn count(&mut self, at: &str) -> Result<()> {
        self.size += 1;
        if self.size > limits::MILP_SIZE { Err(self.places.too_large(at, limits::MILP_SIZE)) } else { Ok(()) }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.columns.get_index_of(name)
    }

    pub fn name(&self, column: usize) -> &'a str {
        self.columns[column]
    }

    /// The column of this name. A new one is continuous, from 0 upwards.
    pub fn column(&mut self, name: &'a str) -> Result<usize> {
        let (column, is_new) = self.columns.insert_full(name);
        if is_new {
            self.count(name)?;
            self.contents.program.add_column(0.0, f64::INFINITY, false);
            self.contents.semi.push(false);
            self.stated.push([false; 2]);
        }
        Ok(column)
    }

    pub fn is_stated(&self, column: usize, side: Side) -> bool {
        self.stated[column][side as usize]
    }

    pub fn bound(&mut self, column: usize, side: Side, value: f64, at: &str) -> Result<()> {
        let program = &mut self.contents.program;
        let (bound, word, impossible) = match side {
            Side::Lower => (&mut program.lower[column], "lower", f64::INFINITY),
            Side::Upper => (&mut program.upper[column], "upper", f64::NEG_INFINITY),
        };
        if value == impossible {
            return Err(self.places.error(at, format!("this {word} bound must be finite")));
        }
        let before = std::mem::replace(bound, value);
        if self.is_stated(column, side) && before.is_finite() && before != value {
            let name = quoted(self.name(column));
            let message = format!("this replaces the {word} bound of {before} that {name} has; keep one of the two");
            self.places.warn("replaced bound", at, message);
        }
        self.stated[column][side as usize] = true;
        Ok(())
    }

    /// A row that limits nothing is left out.
    pub fn add_row(&mut self, name: String, linear: Linear, lower: f64, upper: f64, at: &str) -> Result<()> {
        if lower == f64::INFINITY || upper == f64::NEG_INFINITY || lower.is_nan() || upper.is_nan() {
            return Err(self.places.error(at, format!("the side of {} must be finite", quoted(&name))));
        }
        if lower.is_finite() || upper.is_finite() {
            self.contents.program.rows.push_linear(&linear.tidy(), lower, upper);
            self.contents.rows.push(name);
        }
        Ok(())
    }

    /// The file's sense must be known by now.
    pub fn add_objective(&mut self, name: &str, linear: Linear, attributes: Option<Attributes>, at: &str) {
        let mut objective = FileObjective {
            name: name.to_owned(),
            linear: linear.tidy(),
            maximised: self.contents.maximise,
            rank: None,
        };
        if let Some(Attributes { priority, weight, absolute_tolerance, relative_tolerance }) = attributes {
            objective.maximised ^= weight < 0.0;
            objective.rank = (weight != 0.0).then_some(Rank { priority, weight: weight.abs() });
            if absolute_tolerance > USUAL_TOLERANCE || relative_tolerance > 0.0 {
                let limit = if objective.maximised { "--at-least" } else { "--at-most" };
                let message = format!(
                    "the tolerances of {} are not used, so none of it is given up for a later objective; \
                     to allow that, limit it with {limit} and name the later one with --objective",
                    quoted(name)
                );
                self.places.warn("tolerance", at, message);
            }
        }
        self.contents.objectives.push(objective);
    }

    pub fn add_set(&mut self, listed: ListedSet) -> Result<()> {
        let ListedSet { at, name, width, mut members } = listed;
        let place = self.places.of(at);
        if members.iter().any(|member| member.1.is_some()) {
            if let Some((name, _)) = members.iter().find(|member| member.1.is_none()) {
                return Err(self.places.error(name, "this member of an SOS needs a weight, as the others have one"));
            }
            members.sort_by(|a, b| a.1.partial_cmp(&b.1).expect("a weight is a number"));
            if let Some(pair) = members.windows(2).find(|pair| width > 1 && pair[0].1 == pair[1].1) {
                let message = "two members of this SOS have one weight, and are taken in the order of the file; \
                               give each its own";
                self.places.warn("equal weights", pair[1].0, message);
            }
        }
        let mut seen = FxHashSet::default();
        let mut columns = Vec::new();
        for (name, _) in members {
            let column = self
                .find(name)
                .ok_or_else(|| self.places.error(name, format!("there is no column {}", quoted(name))))?;
            if !seen.insert(column) {
                return Err(self.places.error(name, format!("{} is in this SOS twice", quoted(name))));
            }
            columns.push(column);
        }
        let name = name.map_or_else(|| format!("sos{}", self.contents.sets.len() + 1), str::to_owned);
        self.contents.sets.push(OrderedSet { name, width, members: columns, place });
        Ok(())
    }

    /// `rest` is what follows the word that ends the file, without comments.
    pub fn warn_of_rest(&mut self, rest: &str, last_word: &str) {
        let message = format!("the text after {last_word} is not read; move it up, or remove it");
        self.places.warn("after the end", rest, message);
    }

    pub fn finish(mut self, remarks: &mut Remarks) -> Contents {
        let descending = |a: &FileObjective, b: &FileObjective| {
            let priority = |objective: &FileObjective| objective.rank.map(|rank| rank.priority);
            priority(b).partial_cmp(&priority(a)).expect("a priority is a number")
        };
        self.contents.objectives.sort_by(descending);
        self.contents.is_rearranged |= self.contents.objectives.iter().any(|objective| objective.rank.is_some());
        self.contents.columns = self.columns.into_iter().map(str::to_owned).collect();
        self.places.report(remarks);
        self.contents
    }
}
