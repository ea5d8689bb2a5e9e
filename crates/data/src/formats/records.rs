//! Rows that a program hands over, kept as they are and compactly.
//!
//! A map for each row would take several hundred bytes. Here a name is stored once for the table, a cell takes 20
//! bytes besides its text, and a number stays a number.

use indexmap::IndexSet;
use serde_json::Value;

use super::spelling::trim;

/// What messages call an instance that has no file.
pub const DRAFT_NAME: &str = "instance";

#[derive(Clone, Debug)]
enum Cell {
    Null,
    Whole(i64),
    Real(f64),
    /// A stretch of [`Records::text`].
    Text {
        start: usize,
        length: u32,
    },
    /// Whatever is too rare to deserve a variant: a boolean, a list, a map, or a whole number past 2⁶³.
    Other(Box<Value>),
}

/// What a cell holds, for those who read it.
pub enum Held<'a> {
    /// Without the spaces around it. Empty for null, and where the row has no such cell.
    Text(&'a str),
    Number(f64),
    /// One of the rare values, which is read by its spelling.
    Other,
}

/// The rows of one table. Each has its own cells, in its own order.
#[derive(Clone, Debug, Default)]
pub struct Records {
    /// The columns, in the order in which they first occur.
    names: IndexSet<String>,
    /// For each column, the latest of `cells` that belongs to it.
    latest: Vec<usize>,
    /// Row by row.
    cells: Vec<Cell>,
    /// The column of each cell.
    columns: Vec<u32>,
    /// How many cells there are up to the end of each row.
    row_ends: Vec<usize>,
    text: String,
}

impl Records {
    /// Adds a row. Of two cells with one name the later counts, as in a map.
    pub fn push(&mut self, cells: impl IntoIterator<Item = (impl AsRef<str>, Value)>) {
        let row_start = self.cells.len();
        for (name, value) in cells {
            let name = name.as_ref();
            let cell = self.store(value);
            let column = match self.column_named(name, self.cells.len() - row_start) {
                Some(column) if self.latest[column] >= row_start => {
                    self.cells[self.latest[column]] = cell;
                    continue;
                }
                Some(column) => column,
                None => self.add_column(name),
            };
            self.latest[column] = self.cells.len();
            self.columns.push(column as u32);
            self.cells.push(cell);
        }
        self.row_ends.push(self.cells.len());
    }

    /// Most rows have the same names in the same order, so the `expected` column is tried before any hashing.
    fn column_named(&self, name: &str, expected: usize) -> Option<usize> {
        if self.names.get_index(expected).is_some_and(|known| known == name) {
            return Some(expected);
        }
        self.names.get_index_of(name)
    }

    fn add_column(&mut self, name: &str) -> usize {
        self.names.insert(name.to_owned());
        self.latest.push(0);
        self.names.len() - 1
    }

    fn store(&mut self, value: Value) -> Cell {
        if value.is_null() {
            Cell::Null
        } else if let Some(whole) = value.as_i64() {
            Cell::Whole(whole)
        } else if value.is_f64()
            && let Some(real) = value.as_f64()
        {
            Cell::Real(real)
        } else if let Some(text) = value.as_str()
            && let Ok(length) = u32::try_from(text.len())
        {
            let start = self.text.len();
            self.text.push_str(text);
            Cell::Text { start, length }
        } else {
            Cell::Other(Box::new(value))
        }
    }

    /// The same columns, and no rows.
    pub fn without_rows(&self) -> Self {
        Self { names: self.names.clone(), ..Self::default() }
    }

    pub fn rows(&self) -> usize {
        self.row_ends.len()
    }

    pub fn names(&self) -> &IndexSet<String> {
        &self.names
    }

    /// The names and values of a row, as they were given.
    pub fn row(&self, row: usize) -> impl Iterator<Item = (&str, Value)> {
        self.span(row).map(|cell| (self.names[self.columns[cell] as usize].as_str(), self.value_of(&self.cells[cell])))
    }

    /// Null where the row has no such cell.
    pub fn value(&self, row: usize, column: usize) -> Value {
        self.value_of(self.cell(row, column))
    }

    pub fn held(&self, row: usize, column: usize) -> Held<'_> {
        self.held_in(self.cell(row, column))
    }

    /// Whether a row has nothing but nulls and empty texts.
    pub fn is_blank(&self, row: usize) -> bool {
        self.cells[self.span(row)].iter().all(|cell| matches!(self.held_in(cell), Held::Text("")))
    }

    /// The row and the column of every list and map.
    pub fn nested(&self) -> impl Iterator<Item = (usize, usize)> {
        let is_nested = |cell: &Cell| matches!(cell, Cell::Other(value) if value.is_array() || value.is_object());
        let cells = (0..self.cells.len()).filter(move |&cell| is_nested(&self.cells[cell]));
        cells.map(|cell| (self.row_ends.partition_point(|&end| end <= cell), self.columns[cell] as usize))
    }

    fn span(&self, row: usize) -> std::ops::Range<usize> {
        let start = if row == 0 { 0 } else { self.row_ends[row - 1] };
        start..self.row_ends[row]
    }

    fn cell(&self, row: usize, column: usize) -> &Cell {
        let mut span = self.span(row);
        let usual = span.start + column;
        if usual < span.end && self.columns[usual] as usize == column {
            return &self.cells[usual];
        }
        span.find(|&cell| self.columns[cell] as usize == column).map_or(&Cell::Null, |cell| &self.cells[cell])
    }

    fn held_in<'a>(&'a self, cell: &'a Cell) -> Held<'a> {
        match *cell {
            Cell::Null => Held::Text(""),
            Cell::Whole(whole) => Held::Number(whole as f64),
            Cell::Real(real) => Held::Number(real),
            Cell::Text { start, length } => Held::Text(trim(&self.text[start..start + length as usize])),
            Cell::Other(_) => Held::Other,
        }
    }

    fn value_of(&self, cell: &Cell) -> Value {
        match cell {
            Cell::Null => Value::Null,
            &Cell::Whole(whole) => whole.into(),
            &Cell::Real(real) => real.into(),
            &Cell::Text { start, length } => self.text[start..start + length as usize].into(),
            Cell::Other(value) => (**value).clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn rows_come_back_as_they_were_given() {
        let rows = [
            json!({"id": " a ", "x": 1, "y": 1.0}),
            json!({}),
            json!({"y": null, "id": u64::MAX, "tags": [1, {"b": true}]}),
            json!({"x": -0.0, "open": false, "id": ""}),
        ];
        let mut records = Records::default();
        for row in &rows {
            records.push(row.as_object().unwrap().clone());
        }
        for (index, row) in rows.iter().enumerate() {
            assert_eq!(Value::from_iter(records.row(index)).to_string(), row.to_string());
            for (column, name) in records.names().iter().enumerate() {
                assert_eq!(records.value(index, column), row[name]);
            }
        }
        assert_eq!(records.nested().collect::<Vec<_>>(), [(2, 3)]);
    }

    #[test]
    fn the_later_of_two_cells_with_one_name_counts() {
        let mut records = Records::default();
        records.push([("x", json!(1))]);
        records.push([("x", json!(2)), ("y", json!(3)), ("x", json!(4))]);
        assert_eq!(Value::from_iter(records.row(0)), json!({"x": 1}));
        assert_eq!(records.row(1).collect::<Vec<_>>(), [("x", json!(4)), ("y", json!(3))]);
    }

    #[test]
    fn a_cell_is_as_small_as_the_opening_says() {
        assert!(size_of::<Cell>() + size_of::<u32>() <= 20);
    }
}
