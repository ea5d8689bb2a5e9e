//! One value that has met its [`Kind`].

use wasteopt_base::text::quoted;
use wasteopt_base::{Id, Result};

use crate::formats::spelling::numbers::{self, Decimal};
use crate::formats::yaml::Yaml;
use crate::tables::schema::Kind;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Text(Id),
}

impl Value {
    /// A value that stands alone has no others to tell its decimal mark, so it takes a point and no commas.
    pub fn parse(kind: Kind, text: &str) -> Result<Self, String> {
        if !kind.is_numeric() {
            return kind.admit_text(text).map(|text| Self::Text(text.into()));
        }
        if text.contains(',') {
            return Err(format!("write {} with a decimal point and no commas", quoted(text)));
        }
        match kind.clock_time(text).or_else(|| numbers::parse(text, Decimal::Point)) {
            Some(number) => kind.admit(number).map(Self::Number),
            None => Err(format!("{} is not a number", quoted(text))),
        }
    }

    pub fn of_node(kind: Kind, node: &Yaml) -> Result<Self> {
        Self::parse(kind, node.text()?).map_err(|problem| node.error(problem))
    }

    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn into_text(self) -> Option<Id> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}
