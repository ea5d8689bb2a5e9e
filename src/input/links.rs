//! Measured values for pairs, from tables and origin–destination matrices.

use std::cell::Cell;

use super::Log;
use super::cells::{Context, read_table};
use super::geography::Node;
use super::ids::{Id, IdIndex};
use super::parameters::Value;
use super::schema::{Field, Kind, TableSpec};
use super::sheet::{Column, Sheet};
use super::source::FileSource;
use super::table::Table;
use super::yaml::{Content, Yaml};
use crate::error::{Error, Faults, Result};
use crate::text::{list, quoted, unknown};

/// What a link can state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// km.
    Distance,
    /// Per unit carried.
    Cost,
    /// Per unit carried.
    Emissions,
    /// Minutes.
    Time,
}

/// In the order of [`Measure`].
pub const MEASURES: [&str; 4] = ["distance", "cost", "emissions", "time"];

pub const LINKS: TableSpec = TableSpec::new(
    "links",
    &[
        Field::new("from", Kind::Text, "an id").required(),
        Field::new("to", Kind::Text, "an id").required(),
        Field::new("distance", Kind::Amount, "km"),
        Field::new("cost", Kind::Amount, "per unit carried"),
        Field::new("emissions", Kind::Amount, "per unit carried"),
        Field::new("time", Kind::Amount, "minutes"),
    ],
)
.optional();

#[derive(Clone, Copy, Debug)]
struct Link {
    to: u32,
    /// Implied by `symmetric`, so that a link listed the other way wins.
    mirrored: bool,
    value: f64,
}

#[derive(Debug, Default)]
pub struct Links {
    ids: Vec<Id>,
    index: IdIndex,
    /// By measure, then by `from`; sorted by `to`.
    links: [Vec<Vec<Link>>; 4],
}

impl Links {
    /// `tables` holds the ids of every table that has places.
    /// Also returns the tables of links, in which a model can point at a row.
    pub fn read(
        node: Option<&Yaml>,
        tables: &[Vec<Id>],
        context: &Context,
        log: &mut Log,
    ) -> Result<(Self, Vec<Table>)> {
        let Some(node) = node else { return Ok(Default::default()) };
        let mut listed = Vec::new();
        let ids: Vec<Id> = tables.concat();
        let mut links =
            Self { index: IdIndex::new(&ids), links: std::array::from_fn(|_| vec![Vec::new(); ids.len()]), ids };
        let is_part = |item: &Yaml| {
            item.text().is_ok()
                || item.get("file").is_some()
                || item.get("matrix").is_some()
                || matches!(item.content, Content::List(_))
        };
        let parts = match &node.content {
            Content::List(items) if items.iter().all(is_part) => items,
            _ => std::slice::from_ref(node),
        };
        for part in parts {
            let symmetric = part.get("symmetric").map(|flag| Value::of_node(Kind::FLAG, flag)).transpose()?;
            let symmetric = symmetric.and_then(Value::into_text).is_some_and(|flag| &*flag == "true");
            let before = links.total();
            if part.get("matrix").is_some() {
                links.add_matrix(part, symmetric, tables, context, log)?;
            } else {
                listed.push(links.add_table(part, symmetric, context, log)?);
            }
            if links.total() == before {
                log.warn(format!("{}: this table of links is empty", part.spot));
            }
        }
        links.sort(node).map(|()| (links, listed))
    }

    fn total(&self) -> usize {
        self.links.iter().flatten().map(Vec::len).sum()
    }

    fn add(&mut self, measure: usize, from: usize, to: usize, value: f64, symmetric: bool) {
        self.links[measure][from].push(Link { to: to as u32, mirrored: false, value });
        if symmetric {
            self.links[measure][to].push(Link { to: from as u32, mirrored: true, value });
        }
    }

    fn resolve(&self, id: &str, loose: &Cell<bool>) -> Result<usize, String> {
        let loosely = || self.index.get_loosely(id).inspect(|_| loose.set(true));
        self.index.get(id).or_else(loosely).ok_or_else(|| format!("no table has the id {}", quoted(id)))
    }

    fn add_table(&mut self, node: &Yaml, symmetric: bool, context: &Context, log: &mut Log) -> Result<Table> {
        let table = read_table(&LINKS, node, &["symmetric"], context, log)?;
        let (mut faults, loose) = (Faults::default(), Cell::new(false));
        let mut seen = rustc_hash::FxHashMap::default();
        for (position, row) in table.rows().enumerate() {
            let ends = ["from", "to"].map(|end| {
                faults.keep(self.resolve(&row.text(end), &loose).map_err(|problem| row.error(end, problem)))
            });
            let [Some(from), Some(to)] = ends else { continue };
            let values = MEASURES.map(|measure| row.optional(measure));
            let first = table.row(*seen.entry((from as u32, to as u32)).or_insert(position as u32) as usize);
            if values.iter().all(Option::is_none) {
                faults.add(row.error("to", format!("this link has none of {}", list(MEASURES.map(quoted)))));
            } else if MEASURES
                .iter()
                .zip(values)
                .any(|(name, value)| first.optional(name).zip(value).is_some_and(|(a, b)| a != b))
            {
                faults.add(row.error("from", format!("this pair has another value at {}", first.locate())));
            }
            for (measure, value) in values.into_iter().enumerate() {
                value.into_iter().for_each(|value| self.add(measure, from, to, value, symmetric));
            }
        }
        warn_if_loose(&loose, node, log);
        faults.finish().map(|()| table)
    }

    fn add_matrix(
        &mut self,
        node: &Yaml,
        symmetric: bool,
        tables: &[Vec<Id>],
        context: &Context,
        log: &mut Log,
    ) -> Result<()> {
        node.expect_keys("key", &["matrix", "value", "symmetric", "scale", "sheet", "encoding", "decimal"])?;
        let name = node.get("value").map_or(Ok("distance"), Yaml::text)?;
        let measure = (MEASURES.iter().position(|&known| known == name))
            .ok_or_else(|| node.error(unknown("value", name, MEASURES)))?;
        let factor = node
            .get("scale")
            .map(|scale| Value::of_node(Kind::Positive, scale.get(name).unwrap_or(scale)))
            .transpose()?;
        let factor = factor.and_then(|factor| factor.number()).unwrap_or(1.0);
        let changes: Vec<_> = context.overrides.iter().filter(|change| change.is_column("links", name)).collect();

        // Ids may look like values, so the header is found by its width alone.
        let mut sheet = Sheet::of(&FileSource::parse(node, "matrix", context.folder)?, &|_| false, log)?;
        let is_used = |&column: &Column| {
            !sheet.header(column).is_empty() || (0..sheet.rows()).any(|row| !sheet.cell(row, column).is_empty())
        };
        let mut columns: Vec<Column> = sheet.columns().filter(is_used).collect();
        if columns.len() < 2 {
            return Err(Error::at(
                sheet.locate_header(),
                "a matrix has `from` ids down its first column and `to` ids in its header",
            ));
        }
        let first = columns.remove(0);
        sheet.settle_decimals(&columns, &[]);
        let (mut faults, loose) = (Faults::default(), Cell::new(false));
        let mut resolve_all = |ids: Vec<&str>, locate: &dyn Fn(usize, String) -> Error| {
            let mut seen = vec![false; self.ids.len()];
            let mut once = |position: usize| {
                if std::mem::replace(&mut seen[position], true) {
                    Err(format!("{} is repeated", quoted(&self.ids[position])))
                } else {
                    Ok(position)
                }
            };
            let found = ids
                .iter()
                .enumerate()
                .map(|(at, id)| self.resolve(id, &loose).and_then(&mut once).map_err(|problem| locate(at, problem)));
            found.filter_map(|found| faults.keep(found)).collect::<Vec<usize>>()
        };
        let starts = resolve_all((0..sheet.rows()).map(|row| sheet.cell(row, first)).collect(), &|row, problem| {
            sheet.error(row, first, problem)
        });
        let ends = resolve_all(columns.iter().map(|&column| sheet.header(column)).collect(), &|at, problem| {
            Error::at(sheet.locate_name(columns[at]), problem)
        });
        faults.finish()?;
        for (row, &from) in starts.iter().enumerate() {
            for (&column, &to) in columns.iter().zip(&ends) {
                if from == to && sheet.cell(row, column) == "-" {
                    continue;
                }
                let admitted = |value: f64| {
                    Kind::Amount.admit(value * factor).map_err(|problem| sheet.error(row, column, problem))
                };
                let mut value = faults
                    .keep(sheet.number(row, column).and_then(|value| value.map(admitted).transpose()))
                    .flatten()
                    .map(Value::Number);
                for change in &changes {
                    value = change.apply(Kind::Amount, value)?;
                }
                value
                    .and_then(|value| value.number())
                    .into_iter()
                    .for_each(|value| self.add(measure, from, to, value, symmetric));
            }
            if faults.is_full() {
                break;
            }
        }
        for (side, listed) in [("row", &starts), ("column", &ends)] {
            self.warn_of_missing(sheet.file(), side, listed, tables, log);
        }
        warn_if_loose(&loose, node, log);
        faults.finish()
    }

    /// A matrix that has most ids of a table was probably meant to have them all.
    fn warn_of_missing(&self, file: &str, side: &str, listed: &[usize], tables: &[Vec<Id>], log: &mut Log) {
        let listed: rustc_hash::FxHashSet<&Id> = listed.iter().map(|&position| &self.ids[position]).collect();
        for ids in tables {
            let missing: Vec<&Id> = ids.iter().filter(|id| !listed.contains(id)).collect();
            if !missing.is_empty() && 2 * missing.len() <= ids.len() {
                log.warn(format!("{file} has no {side} for {}", list(missing)));
            }
        }
    }

    fn sort(&mut self, node: &Yaml) -> Result<()> {
        for (measure, starts) in MEASURES.iter().zip(&mut self.links) {
            for (from, links) in starts.iter_mut().enumerate() {
                links.sort_by_key(|link| (link.to, link.mirrored));
                let differ =
                    |pair: &&[Link]| pair[0].to == pair[1].to && !pair[1].mirrored && pair[0].value != pair[1].value;
                if let Some(pair) = links.windows(2).find(differ) {
                    let (from, to) = (quoted(&self.ids[from]), quoted(&self.ids[pair[0].to as usize]));
                    return Err(node.error(format!("two tables give another `{measure}` from {from} to {to}")));
                }
                links.dedup_by_key(|link| link.to);
            }
        }
        Ok(())
    }

    pub fn get(&self, from: &str, to: &str, measure: Measure) -> Option<f64> {
        let links = self.links[measure as usize].get(self.index.get(from)?)?;
        let to = self.index.get(to)? as u32;
        links.binary_search_by_key(&to, |link| link.to).ok().map(|at| links[at].value)
    }

    /// Calls `visit` with the positions in `from` and `to` of every listed pair.
    pub fn visit(&self, from: &[Node], to: &[Node], measure: Measure, mut visit: impl FnMut(usize, usize, f64)) {
        let mut positions = vec![None; self.ids.len()];
        for (position, node) in to.iter().enumerate() {
            self.index.get(&node.id).into_iter().for_each(|known| positions[known] = Some(position));
        }
        for (start, node) in from.iter().enumerate() {
            for link in self.index.get(&node.id).map_or(&[][..], |known| &self.links[measure as usize][known]) {
                positions[link.to as usize].into_iter().for_each(|end| visit(start, end, link.value));
            }
        }
    }

    pub fn count(&self, measure: Measure) -> usize {
        self.links[measure as usize].iter().map(Vec::len).sum()
    }

    /// Every link as measure, from, to and value.
    pub fn all(&self) -> impl Iterator<Item = (usize, &Id, &Id, f64)> {
        self.links.iter().enumerate().flat_map(move |(measure, starts)| {
            let pairs = starts.iter().zip(&self.ids);
            pairs.flat_map(move |(links, from)| {
                links.iter().map(move |link| (measure, from, &self.ids[link.to as usize], link.value))
            })
        })
    }
}

fn warn_if_loose(loose: &Cell<bool>, node: &Yaml, log: &mut Log) {
    if loose.get() {
        log.warn(format!(
            "{}: ids that differ only in leading zeros, case, spacing or how an accent is encoded were matched",
            node.spot
        ));
    }
}
