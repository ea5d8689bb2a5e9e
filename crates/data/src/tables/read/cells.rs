//! The cells of one column as typed values.
//!
//! A row's value is its cell times `scale`, else the table's `defaults`, else the parameter of that name, else the
//! model's default. `--set` then changes whichever it is.

use rustc_hash::FxHashSet;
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

    /// A bad cell is added to `faults`, and has no value.
    pub fn read(&self, sheet: &Sheet, faults: &mut Faults) -> TableColumn {
        TableColumn { field: self.field, source: self.column, values: self.values(sheet, faults) }
    }

    fn values(&self, sheet: &Sheet, faults: &mut Faults) -> Values {
        let mut values = Values::empty(self.field.kind);
        if sheet.rows() == 0 || (self.column.is_none() && !self.has_stand_in() && self.changes.is_empty()) {
            return values;
        }
        let mut interned = Interned::default();
        if self.column.is_none()
            && let Ok(Some(Value::Number(number))) = self.value(sheet, 0, &mut interned)
        {
            return Values::Constant(number);
        }
        values.reserve(sheet.rows());
        for row in 0..sheet.rows() {
            values.push(faults.keep(self.value(sheet, row, &mut interned)).flatten());
        }
        if let Some(scaling) = self.changes.iter().find(|change| change.is_scaling())
            && !values.has_any()
        {
            faults.add(scaling.error("that column has no values to scale"));
        }
        values
    }

    fn value(&self, sheet: &Sheet, row: usize, interned: &mut Interned) -> Result<Option<Value>> {
        let cell = match self.column {
            Some(column) if self.field.kind.is_numeric() => self.number(sheet, row, column)?.map(Value::Number),
            Some(column) => self.text(sheet, row, column, interned)?.map(Value::Text),
            None => None,
        };
        let mut value = cell.or_else(|| self.default.clone()).or_else(|| self.fallback.clone());
        for change in &self.changes {
            value = change.apply(self.field.kind, value)?;
        }
        if value.is_some() {
            return Ok(value);
        }
        match self.column {
            Some(column) if self.field.required || self.field.is_coordinate() => Err(sheet.empty_cell(row, column)),
            None if self.field.required => {
                Err(Error::at(sheet.locate_row(row), format!("`{}` is needed", self.field.name)))
            }
            _ => Ok(None),
        }
    }

    fn is_blank(&self, text: &str) -> bool {
        text.is_empty()
            || self.blanks.contains(&text)
            || (text == "-" && self.field.kind.is_numeric() && self.default.is_some())
    }

    fn number(&self, sheet: &Sheet, row: usize, column: Column) -> Result<Option<f64>> {
        if sheet.given_number(row, column).is_none() {
            let text = sheet.text(row, column)?;
            if self.is_blank(text) {
                return Ok(None);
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
