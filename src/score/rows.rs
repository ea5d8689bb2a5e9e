//! Points that a program holds as rows of numbers, and how any columns are matched with objectives.

use wasteopt_base::text::{count, list, quoted};
use wasteopt_base::{Error, Result};
use wasteopt_data::{Kind, normalise};

#[derive(Clone, Debug)]
pub struct Rows {
    /// Empty if the columns have no names.
    pub names: Vec<String>,
    pub vectors: Vec<Vec<f64>>,
}

/// Whether two names differ only in case, spaces and the like.
pub fn is_alike(a: &str, b: &str) -> bool {
    normalise(a) == normalise(b)
}

/// The position of this name or, failing that, of one that is alike.
pub fn position_of(name: &str, names: &[String]) -> Option<usize> {
    let exact = names.iter().position(|known| known == name);
    exact.or_else(|| names.iter().position(|known| is_alike(known, name)))
}

/// The item that a text such as `2` counts to.
pub fn by_number<T>(text: &str, items: impl IntoIterator<Item = T>) -> Option<T> {
    items.into_iter().nth(text.parse::<usize>().ok()?.checked_sub(1)?)
}

/// Where the `chosen` objectives are among `width` columns without names, which hold either `all` or just those.
pub fn by_order(width: usize, chosen: &[String], all: &[String]) -> Option<Vec<usize>> {
    let among_all: Option<Vec<usize>> = chosen.iter().map(|name| all.iter().position(|known| known == name)).collect();
    match among_all {
        Some(positions) if width == all.len() => Some(positions),
        _ if width == chosen.len() => Some((0..width).collect()),
        _ => None,
    }
}

impl Rows {
    pub fn is_named(&self) -> bool {
        !self.names.is_empty()
    }

    fn width(&self) -> usize {
        if self.is_named() { self.names.len() } else { self.vectors.first().map_or(0, Vec::len) }
    }

    /// Columns without names are called as those of a bare list are.
    pub fn offered(&self) -> Vec<String> {
        if self.is_named() {
            self.names.clone()
        } else {
            (1..=self.width()).map(|number| format!("f{number}")).collect()
        }
    }

    /// `source` names these rows in the error.
    pub fn validate(&self, source: &str) -> Result<()> {
        for (position, name) in self.names.iter().enumerate() {
            if self.names[..position].contains(name) {
                return Err(Error::at(source, format!("two objectives are named {}", quoted(name))));
            }
        }
        for (row, vector) in (1..).zip(&self.vectors) {
            if vector.len() != self.width() {
                let problem = format!("it has {}, and needs {}", count(vector.len(), "value"), self.width());
                return Err(Error::at(format!("{source}, row {row}"), problem));
            }
            for (column, &value) in (1..).zip(vector) {
                let place = || format!("{source}, row {row}, column {column}");
                Kind::Number.admit(value).map_err(|problem| Error::at(place(), problem))?;
            }
        }
        Ok(())
    }

    /// The values of the objectives `chosen` among `all`.
    pub fn read(&self, chosen: &[String], all: &[String]) -> Result<Vec<Vec<f64>>, String> {
        let quoted_list = |names: &[String]| list(names.iter().map(|name| quoted(name)));
        let columns = if self.is_named() {
            let missing = |name: &str| format!("there is no {}; it has {}", quoted(name), quoted_list(&self.names));
            let column = |name: &String| position_of(name, &self.names).ok_or_else(|| missing(name));
            chosen.iter().map(column).collect::<Result<_, _>>()?
        } else if self.vectors.is_empty() {
            Vec::new()
        } else {
            by_order(self.width(), chosen, all).ok_or_else(|| {
                let width = count(self.width(), "value");
                format!("a row has {width}, but the objectives are {}; name its columns", quoted_list(chosen))
            })?
        };
        Ok(self.vectors.iter().map(|vector| columns.iter().map(|&column| vector[column]).collect()).collect())
    }
}
