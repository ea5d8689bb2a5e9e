//! `links`, from tables and origin–destination matrices.

use std::cell::Cell;

use rustc_hash::FxHashSet;
use wasteopt_base::text::{list, quoted, unknown};
use wasteopt_base::{Error, Faults, Id, Remarks, Result, collect_all};

use super::cells::{Context, blank_words, read_table};
use crate::formats::csv_writer::unguard;
use crate::formats::readers::source::FileSource;
use crate::formats::sheet::part::Part;
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::ids::{self, LOOSE};
use crate::formats::yaml::{Content, Yaml};
use crate::geo::links::{LINKS, Links, MEASURES, Measure};
use crate::tables::schema::Kind;
use crate::tables::settings::parameters::Value;
use crate::tables::validated::table::Table;

const MATRIX_KEYS: [&str; 8] = ["matrix", "value", "symmetric", "scale", "sheet", "encoding", "decimal", "empty"];

/// `tables` are those that have places. Also returns the tables of links, in which a model can point at a row.
pub fn read(
    node: Option<&Yaml>,
    tables: &[&Table],
    context: &Context,
    remarks: &mut Remarks,
) -> Result<(Links, Vec<Table>)> {
    let Some(node) = node else { return Ok(Default::default()) };
    let links = Links::new(tables.iter().flat_map(|table| table.rows()).map(|row| row.id()).collect());
    let mut reader = Reader { links, tables, context, was_loose: Cell::new(false) };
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
    let mut listed = Vec::new();
    for part in parts {
        let symmetric = part.get("symmetric").map(|flag| Value::of_node(Kind::FLAG, flag)).transpose()?;
        let symmetric = symmetric.and_then(Value::into_text).is_some_and(|flag| &*flag == "true");
        let before = reader.links.total();
        if part.get("matrix").is_some() {
            reader.add_matrix(part, symmetric, remarks)?;
        } else {
            listed.push(reader.add_table(part, symmetric, remarks)?);
        }
        if reader.was_loose.take() {
            remarks.warn(format!("{}: ids that {LOOSE} were matched", part.spot));
        }
        if reader.links.total() == before {
            remarks.warn(format!("{}: this table of links is empty", part.spot));
        }
    }
    reader.links.sort().map_err(|problem| node.error(problem))?;
    Ok((reader.links, listed))
}

struct Reader<'a> {
    links: Links,
    tables: &'a [&'a Table],
    context: &'a Context<'a>,
    was_loose: Cell<bool>,
}

impl Reader<'_> {
    fn is_id(&self, cell: &str) -> bool {
        let id = unguard(cell);
        self.links.index.get(&id).or_else(|| self.links.index.get_loosely(&id)).is_some()
    }

    fn resolve(&self, id: &str) -> Result<usize, String> {
        let index = &self.links.index;
        let loosely = || index.get_loosely(id).inspect(|_| self.was_loose.set(true));
        index.get(id).or_else(loosely).ok_or_else(|| format!("no table has the id {}", quoted(id)))
    }

    fn add_table(&mut self, node: &Yaml, symmetric: bool, remarks: &mut Remarks) -> Result<Table> {
        let table = read_table(&LINKS, node, &["symmetric"], self.context, remarks)?;
        let mut faults = Faults::default();
        let mut pairs: Vec<Option<(u32, u32)>> = Vec::with_capacity(table.len());
        for row in table.rows() {
            let [from, to] = ["from", "to"]
                .map(|end| faults.keep(self.resolve(&row.text(end)).map_err(|problem| row.error(end, problem))));
            pairs.push(from.zip(to).map(|(from, to)| (from as u32, to as u32)));
            if MEASURES.iter().all(|measure| row.optional(measure).is_none()) {
                faults.add(row.error("to", format!("this link has none of {}", list(MEASURES.map(quoted)))));
            }
        }
        let known = (0..pairs.len()).filter(|&row| pairs[row].is_some());
        for (row, first) in ids::repeats(known, |a, b| pairs[a].cmp(&pairs[b])) {
            let (row, first) = (table.row(row), table.row(first));
            if MEASURES.iter().any(|name| first.optional(name).zip(row.optional(name)).is_some_and(|(a, b)| a != b)) {
                faults.add(row.error("from", format!("this pair has another value at {}", first.locate())));
            }
        }
        faults.finish()?;
        for measure in Measure::ALL.into_iter().filter(|measure| table.has(measure.name())) {
            let links = table.rows().zip(pairs.iter().flatten());
            let links = links
                .filter_map(|(row, &(from, to))| Some((from as usize, to as usize, row.optional(measure.name())?)));
            self.links.add(measure, links, symmetric);
        }
        Ok(table)
    }

    fn add_matrix(&mut self, node: &Yaml, symmetric: bool, remarks: &mut Remarks) -> Result<()> {
        node.expect_keys("key", &MATRIX_KEYS)?;
        let name = node.get("value").map_or(Ok("distance"), Yaml::text)?;
        let measure = Measure::ALL.into_iter().find(|measure| measure.name() == name);
        let measure = measure.ok_or_else(|| node.error(unknown("value", name, MEASURES)))?;
        let factor = node.get("scale").map(|scale| Value::of_node(Kind::Positive, scale.get(name).unwrap_or(scale)));
        let factor = factor.transpose()?.and_then(|factor| factor.number()).unwrap_or(1.0);
        let changes: Vec<_> = self.context.overrides.iter().filter(|change| change.is_column("links", name)).collect();
        let blanks = blank_words(node)?;

        // Ids may look like values, so the header is found by its width alone.
        let mut sheet = Sheet::of(&FileSource::parse(node, "matrix", self.context.folder)?, &|_| false, remarks)?;
        self.skip_caption(&mut sheet.parts[0]);
        sheet.parts[0].check_widths(|_| true, remarks)?;
        let (id_column, columns) = self.lay_out(&mut sheet, &blanks)?;
        sheet.mark_as_labels(&[id_column]);
        sheet.settle_decimals(&columns, &[]);
        let mut faults = Faults::default();
        let row_ids = (0..sheet.rows()).map(|row| sheet.cell(row, id_column));
        let starts = faults.keep(self.resolve_side(row_ids, |row, problem| sheet.error(row, id_column, problem)));
        let column_ids = columns.iter().map(|&column| sheet.header(column));
        let ends = faults
            .keep(self.resolve_side(column_ids, |at, problem| Error::at(sheet.locate_name(columns[at]), problem)));
        faults.finish()?;
        let (starts, ends) = starts.zip(ends).unwrap_or_default();

        // Row by row, with NaN where the cell is empty.
        let mut values = Vec::with_capacity(starts.len() * ends.len());
        for (row, &from) in starts.iter().enumerate() {
            for (&column, &to) in columns.iter().zip(&ends) {
                let cell = sheet.cell(row, column);
                if from == to && cell == "-" {
                    values.push(f64::NAN);
                    continue;
                }
                let admit = |value: f64| {
                    Kind::Amount.admit(value * factor).map_err(|problem| sheet.error(row, column, problem))
                };
                let number = if blanks.contains(&cell) { Ok(None) } else { sheet.number(row, column) };
                let mut value =
                    faults.keep(number.and_then(|value| value.map(admit).transpose())).flatten().map(Value::Number);
                for change in &changes {
                    value = change.apply(Kind::Amount, value)?;
                }
                values.push(value.and_then(|value| value.number()).unwrap_or(f64::NAN));
            }
            if faults.is_full() {
                break;
            }
        }
        faults.finish()?;
        self.warn_of_missing(sheet.file(), "row", &starts, remarks);
        self.warn_of_missing(sheet.file(), "column", &ends, remarks);
        drop(sheet);
        let given = values.iter().enumerate().filter(|(_, value)| !value.is_nan());
        self.links.add(
            measure,
            given.map(|(cell, &value)| (starts[cell / ends.len()], ends[cell % ends.len()], value)),
            symmetric,
        );
        Ok(())
    }

    /// A pivot table has a row of captions, as wide as the header below it.
    fn skip_caption(&self, part: &mut Part) {
        let Some(&next) = part.rows.first() else { return };
        let names = || part.grid.own_cells(next as usize).skip(1).filter(|cell| !cell.is_empty());
        let has_ids = part.grid.own_cells(part.header).any(|cell| self.is_id(cell));
        if !has_ids && names().next().is_some() && names().all(|cell| self.is_id(cell)) {
            part.header = part.rows.remove(0) as usize;
        }
    }

    /// The column of `from` ids and the columns of values. Remarks beside and below them are left out.
    fn lay_out(&self, sheet: &mut Sheet, blanks: &[&str]) -> Result<(Column, Vec<Column>)> {
        let is_used =
            |&column: &Column| !sheet.header(column).is_empty() || sheet.filled_cells(column).next().is_some();
        let used: Vec<Column> = sheet.columns().filter(is_used).collect();
        let no_matrix = |sheet: &Sheet| {
            Error::at(sheet.locate_header(), "a matrix has `from` ids down its first column and `to` ids in its header")
        };
        let others: Vec<Column> = used.iter().copied().filter(|&column| !self.is_id(sheet.header(column))).collect();
        // Of equals the last wins: a column that no id heads before one that an id does, and then the leftmost.
        let candidates = used.first().into_iter().chain(others.iter().rev());
        let id_count = |&&column: &&Column| sheet.filled_cells(column).filter(|cell| self.is_id(cell)).count();
        let id_column = *candidates.max_by_key(id_count).ok_or_else(|| no_matrix(sheet))?;

        // Figures under an unknown name are not remarks, but values under a mistyped id.
        let holds_remarks = |column: Column| {
            let cells = || sheet.filled_cells(column).filter(|cell| !blanks.contains(cell));
            let figures =
                cells().filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit() || ".,=".contains(c))).count();
            others.contains(&column) && (figures == 0 || 2 * figures < cells().count())
        };
        let columns: Vec<Column> =
            used.iter().copied().filter(|&column| column != id_column && !holds_remarks(column)).collect();
        if columns.is_empty() {
            return Err(no_matrix(sheet));
        }
        let grid = &sheet.parts[0].grid;
        let is_data = |(row, &in_grid): (usize, &u32)| {
            self.is_id(sheet.cell(row, id_column))
                || columns.iter().any(|column| !grid.own_cell(in_grid as usize, column.index).is_empty())
        };
        let keep: Vec<bool> = sheet.parts[0].rows.iter().enumerate().map(is_data).collect();
        sheet.retain(&keep);
        Ok((id_column, columns))
    }

    /// The positions of the ids along one side of a matrix.
    fn resolve_side<'s>(
        &self,
        cells: impl Iterator<Item = &'s str>,
        locate: impl Fn(usize, String) -> Error,
    ) -> Result<Vec<usize>> {
        let mut seen = FxHashSet::default();
        collect_all(cells.enumerate().map(|(at, cell)| match self.resolve(&unguard(cell)) {
            Ok(position) if seen.insert(position) => Ok(position),
            Ok(position) => Err(locate(at, format!("{} is repeated", quoted(&self.links.ids[position])))),
            Err(_) if cell.is_empty() => {
                Err(locate(at, "an id is missing here; a matrix has one row of them, and one column".into()))
            }
            Err(problem) => Err(locate(at, problem)),
        }))
    }

    /// A matrix that has most ids of a table was probably meant to have them all.
    fn warn_of_missing(&self, file: &str, side: &str, listed: &[usize], remarks: &mut Remarks) {
        let listed: FxHashSet<&Id> = listed.iter().map(|&position| &self.links.ids[position]).collect();
        for table in self.tables {
            let missing: Vec<&Id> = table.texts("id").iter().flatten().filter(|id| !listed.contains(id)).collect();
            if !missing.is_empty() && 2 * missing.len() <= table.len() {
                remarks.warn(format!("{file} has no {side} for {}", list(missing)));
            }
        }
    }
}
