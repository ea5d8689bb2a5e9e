//! The cells of one column as typed values.
//!
//! A row's value is its cell times `scale`, else the table's `defaults`, else the parameter of that name, else the
//! model's default. `--set` then changes whichever it is. Under `sum`, the rows' cells and `defaults` are first added up.

use rustc_hash::FxHashSet;
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Error, Faults, Id, Remarks, Result};

use super::context::Context;
use super::description::Description;
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::guard::unguard;
use crate::formats::yaml::Yaml;
use crate::tables::schema::{Field, Kind, TableSpec};
use crate::tables::settings::overrides::Override;
use crate::tables::settings::value::Value;
use crate::tables::validated::table::TableColumn;
use crate::tables::validated::values::Values;

/// The texts that a column has held so far. Rows share them, as the ends of links repeat thousands of times.
type Interned = FxHashSet<Id>;

/// How one field gets its values.
pub struct FieldReader<'a> {
    pub field: &'static Field,
    pub column: Option<Column>,
    /// By row: the numbers that stand in for the column's cells.
    pub worked_out: Option<Vec<f64>>,
    /// Whether it adds up the rows of a group, which must otherwise agree.
    pub is_summed: bool,
    scale: f64,
    /// From `defaults`.
    default: Option<Value>,
    /// From `parameters`, or the model's own default.
    fallback: Option<Value>,
    changes: Vec<&'a Override>,
    /// The words that stand for an empty cell.
    blanks: Vec<&'a str>,
}

impl<'a> FieldReader<'a> {
    pub fn new(
        spec: &TableSpec,
        field: &'static Field,
        column: Option<Column>,
        description: &Description<'a>,
        context: &Context<'a>,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let scale = description.scale(field);
        if let Some(scale) = scale
            && column.is_none()
        {
            remarks.warn(format!(
                "{}: `{}` has no column `{}` to scale; name the column under `columns`, or remove this",
                scale.spot, spec.name, field.name
            ));
        }
        let parameter = if field.shared { context.parameters.value(field.name).cloned() } else { None };
        Ok(Self {
            field,
            column,
            worked_out: None,
            is_summed: false,
            blanks: description.blank_words()?,
            scale: scale.map_or(Ok(1.0), |scale| parse_scale(field, scale))?,
            default: description.default_value(field).map(|value| Value::of_node(field.kind, value)).transpose()?,
            fallback: parameter.or(field.default.map(Value::Number)),
            changes: context.changes_to(spec.name, field.name),
        })
    }

    /// Whether something other than a cell gives the field a value.
    pub fn has_stand_in(&self) -> bool {
        self.default.is_some() || self.fallback.is_some() || self.changes.iter().any(|change| !change.is_scaling())
    }

    /// Whether the table gives every row a value, so that a parameter of this name gives none.
    pub fn needs_no_fallback(&self, sheet: &Sheet) -> bool {
        let is_full = |column: Column| {
            (0..sheet.rows())
                .all(|row| sheet.given_number(row, column).is_some() || !self.is_blank(sheet.cell(row, column)))
        };
        self.default.is_some() || self.column.is_some_and(is_full)
    }

    /// Each row of the sheet by itself. `ids` are the table's. A bad cell is added to `faults`, and has no value.
    pub fn read(&self, sheet: &Sheet, ids: &[Option<Id>], faults: &mut Faults) -> TableColumn {
        if self.column.is_none()
            && sheet.rows() > 0
            && self.changes.iter().all(|change| change.row().is_none())
            && let Ok(Some(Value::Number(number))) = self.value(sheet, &[0], None, &mut Interned::default())
        {
            return TableColumn { field: self.field, source: None, values: Values::Constant(number) };
        }
        self.read_groups(sheet, (0..sheet.rows()).map(|row| [row]), ids, faults)
    }

    /// One value for each group of rows.
    pub fn read_groups(
        &self,
        sheet: &Sheet,
        groups: impl ExactSizeIterator<Item = impl AsRef<[usize]>>,
        ids: &[Option<Id>],
        faults: &mut Faults,
    ) -> TableColumn {
        let mut values = Values::empty(self.field.kind);
        if sheet.rows() > 0 && (self.column.is_some() || self.has_stand_in() || !self.changes.is_empty()) {
            let mut interned = Interned::default();
            values.reserve(groups.len());
            for (position, rows) in groups.enumerate() {
                let id = ids.get(position).and_then(Option::as_deref);
                values.push(faults.keep(self.value(sheet, rows.as_ref(), id, &mut interned)).flatten());
            }
            self.check_changes(&values, ids, faults);
        }
        TableColumn { field: self.field, source: self.column, values }
    }

    fn check_changes(&self, values: &Values, ids: &[Option<Id>], faults: &mut Faults) {
        for change in &self.changes {
            let Some(id) = change.row() else {
                if change.is_scaling() && !values.has_any() {
                    faults.add(change.error("that column has no values to scale"));
                }
                continue;
            };
            match ids.iter().position(|known| known.as_deref() == Some(id)) {
                _ if self.field.name == Field::ID.name => faults.add(change.error("an id cannot be set")),
                None => faults.add(change.error(unknown("id", id, ids.iter().flatten().map(|id| &**id)))),
                Some(row) if change.is_scaling() && values.number(row).is_none() => {
                    faults.add(change.error("that row has no value to scale"));
                }
                Some(_) => {}
            }
        }
    }

    fn value(&self, sheet: &Sheet, rows: &[usize], id: Option<&str>, interned: &mut Interned) -> Result<Option<Value>> {
        let given = match rows {
            [row] => self.given(sheet, *row, interned)?,
            _ => self.combined(sheet, rows, interned)?,
        };
        let mut value = given.or_else(|| self.fallback.clone());
        for change in self.changes.iter().filter(|change| change.row().is_none() || change.row() == id) {
            value = change.apply(self.field.kind, value)?;
        }
        if value.is_some() {
            return Ok(value);
        }
        match self.column {
            Some(column) if self.field.required || self.field.is_coordinate() => Err(sheet.empty_cell(rows[0], column)),
            None if self.field.required => {
                Err(Error::at(sheet.locate_row(rows[0]), format!("`{}` is needed", self.field.name)))
            }
            _ => Ok(None),
        }
    }

    /// The cell, else the table's default.
    fn given(&self, sheet: &Sheet, row: usize, interned: &mut Interned) -> Result<Option<Value>> {
        let cell = match (&self.worked_out, self.column) {
            (Some(numbers), _) => Some(Value::Number(numbers[row])),
            (_, Some(column)) if self.field.kind.is_numeric() => {
                self.cell_number(sheet, row, column)?.map(Value::Number)
            }
            (_, Some(column)) => self.text(sheet, row, column, interned)?.map(Value::Text),
            (_, None) => None,
        };
        Ok(cell.or_else(|| self.default.clone()))
    }

    /// A row's text, before `--set`.
    pub fn label(&self, sheet: &Sheet, row: usize) -> Result<Option<Id>> {
        Ok(self.given(sheet, row, &mut Interned::default())?.and_then(Value::into_text))
    }

    /// The sum of several rows, or the value on which those that have one agree.
    fn combined(&self, sheet: &Sheet, rows: &[usize], interned: &mut Interned) -> Result<Option<Value>> {
        let values: Vec<Option<Value>> =
            rows.iter().map(|&row| self.given(sheet, row, interned)).collect::<Result<_>>()?;
        let Some(first) = values.iter().position(Option::is_some) else { return Ok(None) };
        let error = |position: usize, problem: String| match self.column {
            Some(column) => sheet.error(rows[position], column, problem),
            None => Error::at(sheet.locate_row(rows[position]), problem),
        };
        if self.is_summed {
            if let Some(empty) = values.iter().position(Option::is_none) {
                return Err(error(
                    empty,
                    "the cell is empty; if that stands for 0, say so with `defaults:`".to_owned(),
                ));
            }
            let sum = values.iter().flatten().filter_map(Value::number).sum();
            return self.field.kind.admit(sum).map(|sum| Some(Value::Number(sum))).map_err(|problem| error(0, problem));
        }
        let Some(other) = values.iter().position(|value| value.is_some() && *value != values[first]) else {
            return Ok(values[first].clone());
        };
        let (name, earlier) = (quoted(self.field.name), sheet.locate_row(rows[first]));
        Err(error(other, format!("{name} is not the same as at {earlier}, which has the same id; make them agree")))
    }

    fn is_blank(&self, text: &str) -> bool {
        text.is_empty()
            || self.blanks.contains(&text)
            || (text == "-" && self.field.kind.is_numeric() && self.default.is_some())
    }

    /// The cell times `scale`.
    pub fn cell_number(&self, sheet: &Sheet, row: usize, column: Column) -> Result<Option<f64>> {
        if sheet.given_number(row, column).is_none() {
            let text = sheet.text(row, column)?;
            if self.is_blank(text) {
                return Ok(None);
            }
            if let Some(minutes) = self.field.kind.clock_time(text) {
                return Ok(Some(minutes));
            }
            if text == "-" && sheet.takes_keys {
                let problem = "`-` is not a number; say what a dash stands for with `defaults:` or `empty:`";
                return Err(sheet.error(row, column, problem));
            }
        }
        let Some(number) = sheet.number(row, column)? else { return Ok(None) };
        self.field.kind.admit(number * self.scale).map(Some).map_err(|problem| sheet.error(row, column, problem))
    }

    fn text(&self, sheet: &Sheet, row: usize, column: Column, interned: &mut Interned) -> Result<Option<Id>> {
        let text = sheet.text(row, column)?;
        if self.is_blank(text) {
            return Ok(None);
        }
        let text = unguard(text);
        let text = self.field.kind.admit_text(&text).map_err(|problem| sheet.error(row, column, problem))?;
        if let Some(known) = interned.get(text) {
            return Ok(Some(known.clone()));
        }
        let text = Id::from(text);
        // Ids never repeat, so there is nothing to share.
        if self.field.name != Field::ID.name {
            interned.insert(text.clone());
        }
        Ok(Some(text))
    }
}

fn parse_scale(field: &Field, node: &Yaml) -> Result<f64> {
    match Value::of_node(Kind::Number, node)? {
        Value::Number(factor) if field.kind.is_numeric() => Ok(factor),
        _ => Err(node.error("only numbers can be scaled")),
    }
}
