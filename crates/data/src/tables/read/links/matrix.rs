//! Links as a matrix, with the `from` ids down one column and the `to` ids in the header.

use rustc_hash::FxHashSet;
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Error, Faults, Remarks, Result, collect_all};

use super::ends::Ends;
use crate::formats::readers::source::FileSource;
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::guard::unguard;
use crate::formats::yaml::Yaml;
use crate::geo::links::{Links, MEASURES, Measure, Pair};
use crate::tables::read::context::Context;
use crate::tables::read::description::blank_words;
use crate::tables::read::rows::totals;
use crate::tables::schema::{Kind, LINKS};
use crate::tables::settings::overrides::Override;
use crate::tables::settings::value::Value;

const MATRIX_KEYS: [&str; 8] = ["matrix", "value", "symmetric", "scale", "sheet", "encoding", "decimal", "empty"];

/// A matrix whose ids are all known.
pub struct LinkMatrix {
    measure: Measure,
    /// The ids of the rows and of the columns, as positions.
    from: Vec<usize>,
    to: Vec<usize>,
    /// Row by row, with NaN where the cell is empty.
    values: Vec<f64>,
}

impl LinkMatrix {
    pub fn add_to(&self, links: &mut Links, symmetric: bool) {
        let width = self.to.len();
        let filled = self.values.iter().enumerate().filter(|(_, value)| !value.is_nan());
        let pairs =
            filled.map(|(cell, &value)| Pair { from: self.from[cell / width], to: self.to[cell % width], value });
        links.add(self.measure, pairs, symmetric);
    }
}

pub fn read(node: &Yaml, ends: &mut Ends, context: &Context, remarks: &mut Remarks) -> Result<LinkMatrix> {
    node.expect_keys("key", &MATRIX_KEYS)?;
    let cells = CellReader::new(node, context)?;
    // Ids may look like values, so the header is found by its width alone.
    let mut sheet = Sheet::of(&FileSource::parse(node, "matrix", context.folder)?, &|_| false, remarks)?;
    if has_caption_for_header(&sheet, ends) {
        sheet.lower_header();
    }
    sheet.own_part().check_widths(|_| true, remarks)?;
    let Layout { id_column, mut columns } = Layout::of(&sheet, ends, &cells.blanks)?;
    drop_rows_of_remarks(&mut sheet, id_column, &columns, ends);
    sheet.mark_as_labels(&[id_column]);
    sheet.settle_decimals(&columns, &[]);
    drop_totals(&mut sheet, id_column, &mut columns, ends, remarks);

    let mut faults = Faults::default();
    let row_ids = (0..sheet.rows()).map(|row| sheet.cell(row, id_column));
    let from = faults.keep(resolve_side(row_ids, ends, |row, problem| sheet.error(row, id_column, problem)));
    let column_ids = columns.iter().map(|&column| sheet.header(column));
    let to =
        faults.keep(resolve_side(column_ids, ends, |at, problem| Error::at(sheet.locate_name(columns[at]), problem)));
    faults.finish()?;
    let (from, to) = from.zip(to).expect("a side with an unknown id is a fault");

    let values = cells.read_all(&sheet, &columns, |row, at| from[row] == to[at])?;
    ends.warn_of_missing(sheet.file(), "row", &from, remarks);
    ends.warn_of_missing(sheet.file(), "column", &to, remarks);
    Ok(LinkMatrix { measure: cells.measure, from, to, values })
}

/// A pivot table has a row of captions, as wide as the true header below it.
fn has_caption_for_header(sheet: &Sheet, ends: &Ends) -> bool {
    let part = sheet.own_part();
    let Some(&next) = part.rows.first() else { return false };
    let names = || part.grid.own_cells(next as usize).skip(1).filter(|cell| !cell.is_empty());
    let has_ids = sheet.headers().any(|header| ends.is_id(header));
    !has_ids && names().next().is_some() && names().all(|cell| ends.is_id(cell))
}

/// The columns that belong to the matrix, without the remarks beside it.
struct Layout {
    /// Of the `from` ids.
    id_column: Column,
    columns: Vec<Column>,
}

impl Layout {
    fn of(sheet: &Sheet, ends: &Ends, blanks: &[&str]) -> Result<Self> {
        let no_matrix = || {
            Error::at(sheet.locate_header(), "a matrix has `from` ids down its first column and `to` ids in its header")
        };
        let is_used =
            |&column: &Column| !sheet.header(column).is_empty() || sheet.filled_cells(column).next().is_some();
        let used: Vec<Column> = sheet.columns().filter(is_used).collect();
        let without_id: Vec<Column> =
            used.iter().copied().filter(|&column| !ends.is_id(sheet.header(column))).collect();

        // Of equals the last wins: a column that no id heads before one that an id does, and then the leftmost.
        let candidates = used.first().into_iter().chain(without_id.iter().rev()).copied();
        let count_ids = |&column: &Column| sheet.filled_cells(column).filter(|cell| ends.is_id(cell)).count();
        let id_column = candidates.max_by_key(count_ids).ok_or_else(no_matrix)?;

        // Figures under an unknown name are not remarks, but values under a mistyped id.
        let holds_remarks = |column: Column| without_id.contains(&column) && !holds_figures(sheet, column, blanks);
        let columns: Vec<Column> =
            used.iter().copied().filter(|&column| column != id_column && !holds_remarks(column)).collect();
        // Without its column of ids, a matrix starts with values, of which a few may pass for ids.
        let starts_with_values = ends.is_id(sheet.header(id_column))
            && holds_figures(sheet, id_column, blanks)
            && 2 * count_ids(&id_column) < sheet.filled_cells(id_column).count();
        if columns.is_empty() || starts_with_values {
            return Err(no_matrix());
        }
        Ok(Self { id_column, columns })
    }
}

/// Whether at least half of a column's filled cells start like numbers or formulas.
fn holds_figures(sheet: &Sheet, column: Column, blanks: &[&str]) -> bool {
    let cells = || sheet.filled_cells(column).filter(|cell| !blanks.contains(cell));
    let figures = cells().filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit() || ".,=".contains(c))).count();
    figures > 0 && 2 * figures >= cells().count()
}

/// Such a row has neither an id nor a value.
fn drop_rows_of_remarks(sheet: &mut Sheet, id_column: Column, columns: &[Column], ends: &Ends) {
    let is_data = |row: usize| {
        ends.is_id(sheet.cell(row, id_column)) || columns.iter().any(|&column| !sheet.own_cell(row, column).is_empty())
    };
    let keep: Vec<bool> = (0..sheet.rows()).map(is_data).collect();
    sheet.retain(&keep);
}

/// An id may well be `Total`, and then it is one.
fn drop_totals(sheet: &mut Sheet, id_column: Column, columns: &mut Vec<Column>, ends: &Ends, remarks: &mut Remarks) {
    totals::drop_total_of_links(
        sheet,
        id_column,
        columns,
        |sheet, row| !ends.is_id(sheet.cell(row, id_column)),
        remarks,
    );
    if columns.last().is_some_and(|&last| !ends.is_id(sheet.header(last))) {
        totals::drop_total_column(sheet, columns, remarks);
    }
}

/// The positions of the ids along one side of a matrix. `error_at` takes a cell's place along that side.
fn resolve_side<'a>(
    cells: impl Iterator<Item = &'a str>,
    ends: &mut Ends,
    error_at: impl Fn(usize, String) -> Error,
) -> Result<Vec<usize>> {
    let mut seen = FxHashSet::default();
    let mut resolve = |cell: &str| {
        if cell.is_empty() {
            return Err("an id is missing here; a matrix has one row of them, and one column".to_owned());
        }
        let position = ends.resolve(&unguard(cell))?;
        if seen.insert(position) { Ok(position) } else { Err(format!("{} is repeated", quoted(ends.id(position)))) }
    };
    collect_all(cells.enumerate().map(|(at, cell)| resolve(cell).map_err(|problem| error_at(at, problem))))
}

/// How the cells of a matrix become values.
struct CellReader<'a> {
    measure: Measure,
    scale: f64,
    changes: Vec<&'a Override>,
    /// The words that stand for an empty cell.
    blanks: Vec<&'a str>,
}

impl<'a> CellReader<'a> {
    fn new(node: &'a Yaml, context: &Context<'a>) -> Result<Self> {
        let name = node.get("value").map_or(Ok(Measure::Distance.name()), Yaml::text)?;
        let Some(measure) = Measure::ALL.into_iter().find(|measure| measure.name() == name) else {
            return Err(node.error(unknown("value", name, MEASURES)));
        };
        // A bare factor, or one under the measure's name as a table of pairs has it.
        let scale = node.get("scale").map(|scale| Value::of_node(Kind::Positive, scale.get(name).unwrap_or(scale)));
        let scale = scale.transpose()?.and_then(|scale| scale.number()).unwrap_or(1.0);
        Ok(Self { measure, scale, changes: context.changes_to(LINKS.name, name), blanks: blank_words(node)? })
    }

    /// Row by row, with NaN where there is no link. `is_diagonal` takes a row and a position in `columns`.
    fn read_all(
        &self,
        sheet: &Sheet,
        columns: &[Column],
        is_diagonal: impl Fn(usize, usize) -> bool,
    ) -> Result<Vec<f64>> {
        let mut values = Vec::with_capacity(sheet.rows() * columns.len());
        let mut faults = Faults::default();
        for row in 0..sheet.rows() {
            for (at, &column) in columns.iter().enumerate() {
                if is_diagonal(row, at) && sheet.cell(row, column) == "-" {
                    values.push(f64::NAN);
                    continue;
                }
                let mut value = faults.keep(self.number(sheet, row, column)).flatten().map(Value::Number);
                for change in &self.changes {
                    value = change.apply(Kind::Amount, value)?;
                }
                values.push(value.and_then(|value| value.number()).unwrap_or(f64::NAN));
            }
            if faults.is_full() {
                break;
            }
        }
        faults.finish()?;
        Ok(values)
    }

    fn number(&self, sheet: &Sheet, row: usize, column: Column) -> Result<Option<f64>> {
        if self.blanks.contains(&sheet.cell(row, column)) {
            return Ok(None);
        }
        let Some(number) = sheet.number(row, column)? else { return Ok(None) };
        Kind::Amount.admit(number * self.scale).map(Some).map_err(|problem| sheet.error(row, column, problem))
    }
}
