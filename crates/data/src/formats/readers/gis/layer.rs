//! Features as rows: their attributes, then the centres of their shapes as `lon` and `lat`, in the file's own system.

use geo::Geometry;
use serde_json::Value;
use wasteopt_base::text::{list, quoted};
use wasteopt_base::{Error, Remarks, Result};

use crate::formats::grid::{Grid, GridWriter, Origin, Stored};
use crate::formats::shapes::{self, Area};
use crate::formats::spelling::names::normalise;
use crate::formats::spelling::plain;

pub struct Layer {
    grid: GridWriter,
    /// By attribute. One that is named as a coordinate gives way to the shape.
    is_kept: Vec<bool>,
    has_shapes: bool,
    /// By feature.
    areas: Vec<Option<Area>>,
}

impl Layer {
    pub fn new(file: &str, names: &[impl AsRef<str>]) -> Result<Self> {
        Self::with(file, names, true)
    }

    /// One of attributes alone, such as a GeoPackage may hold.
    pub fn without_shapes(file: &str, names: &[impl AsRef<str>]) -> Result<Self> {
        Self::with(file, names, false)
    }

    fn with(file: &str, names: &[impl AsRef<str>], has_shapes: bool) -> Result<Self> {
        let coordinates: &[&str] = if has_shapes { &["lon", "lat"] } else { &[] };
        let is_kept: Vec<bool> = names.iter().map(|name| !coordinates.contains(&&*normalise(name.as_ref()))).collect();
        let mut grid = GridWriter::new(file);
        let kept = names.iter().zip(&is_kept).filter(|&(_, &is_kept)| is_kept).map(|(name, _)| name.as_ref());
        for name in kept.chain(coordinates.iter().copied()) {
            grid.push(name, Stored::Text);
        }
        grid.end_header(0)?;
        Ok(Self { grid, is_kept, has_shapes, areas: Vec::new() })
    }

    /// Refuses a layer that will be too large, before memory is spent on it.
    pub fn expect(&self, features: usize) -> Result<()> {
        self.grid.expect(self.is_kept.len(), features)
    }

    /// `values` are in the order of the names. A feature without a shape is judged later, as `where` may drop it.
    pub fn add(&mut self, values: impl IntoIterator<Item = Value>, shape: Option<&Geometry>) -> Result<()> {
        for (value, _) in values.into_iter().zip(&self.is_kept).filter(|&(_, &is_kept)| is_kept) {
            // A GIS writes the id 7 as `7.0`, which becomes `7` again.
            self.grid.push(&plain(&value), if value.is_number() { Stored::Typed } else { Stored::Text });
        }
        if self.has_shapes {
            let centre = shape.and_then(shapes::centre);
            for axis in 0..2 {
                self.grid.push(&centre.map(|centre| centre[axis].to_string()).unwrap_or_default(), Stored::Typed);
            }
        }
        self.areas.push(shape.and_then(shapes::area));
        self.grid.end_row(self.areas.len())
    }

    pub fn finish(self, crs: Option<String>) -> Grid {
        self.grid.finish(Origin::Features { crs, areas: self.areas })
    }
}

/// The position of the `wanted` layer, or else of the first.
pub fn choose(names: &[String], wanted: Option<&str>, file: &str, remarks: &mut Remarks) -> Result<usize> {
    let all = || list(names.iter().map(|name| quoted(name)));
    match (wanted, names) {
        (_, []) => Err(Error::at(file, "it has no layer of features")),
        (Some(wanted), _) => names
            .iter()
            .position(|name| name.to_lowercase() == wanted.to_lowercase())
            .ok_or_else(|| Error::at(file, format!("unknown layer {}; the file has {}", quoted(wanted), all()))),
        (None, [_]) => Ok(0),
        (None, _) => {
            let warning = format!("{file} has the layers {}, and the first was read; name one with `layer:`", all());
            remarks.warn_of_misreading(warning);
            Ok(0)
        }
    }
}
