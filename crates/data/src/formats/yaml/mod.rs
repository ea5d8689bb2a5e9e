//! YAML as a tree of untyped text with positions, so that `007` and `NO` stay what they are.

mod parser;

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Error, Result, collect_all};

pub use self::parser::parse;
use super::records::Records;

/// What is wrong with a list or a map in a cell, or as a parameter.
pub const SINGLE_VALUE: &str = "expected a single value here";

/// Where a node stands. Lines and columns count from 1.
#[derive(Clone, Debug)]
pub struct Spot {
    pub file: Rc<str>,
    pub line: u32,
    pub column: u32,
}

impl Spot {
    /// A part of a draft, which has a name and no lines.
    pub fn named(name: &str) -> Self {
        Self { file: name.into(), line: 0, column: 0 }
    }
}

impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line == 0 {
            return f.write_str(&self.file);
        }
        write!(f, "{}, line {}, column {}", self.file, self.line, self.column)
    }
}

/// Cheap to clone, as every alias does.
#[derive(Clone, Debug)]
pub enum Content {
    /// Empty for null.
    Text(Rc<str>),
    List(Rc<[Yaml]>),
    Map(Rc<[(Yaml, Yaml)]>),
    /// The rows of a draft's table, which never were text.
    Records(Arc<Records>),
}

#[derive(Clone, Debug)]
pub struct Yaml {
    pub content: Content,
    pub spot: Spot,
}

impl Yaml {
    /// Fails if a key is given twice.
    pub fn map(entries: Vec<(Yaml, Yaml)>, spot: Spot) -> Result<Self> {
        let mut seen = FxHashSet::default();
        for (key, _) in &entries {
            let name = key.text()?;
            if !seen.insert(name) {
                return Err(key.error(format!("the key {} is given twice", quoted(name))));
            }
        }
        Ok(Self { content: Content::Map(entries.into()), spot })
    }

    pub fn error(&self, message: impl fmt::Display) -> Error {
        Error::at(&self.spot, message)
    }

    pub fn is_null(&self) -> bool {
        matches!(&self.content, Content::Text(text) if text.is_empty())
    }

    pub fn is_map(&self) -> bool {
        matches!(self.content, Content::Map(_))
    }

    pub fn text(&self) -> Result<&str> {
        match &self.content {
            Content::Text(text) => Ok(text.trim()),
            _ => Err(self.error(SINGLE_VALUE)),
        }
    }

    /// A single value, or each of a list.
    pub fn texts(&self) -> Result<Vec<&str>> {
        match &self.content {
            Content::List(items) => items.iter().map(Self::text).collect(),
            _ => Ok(vec![self.text()?]),
        }
    }

    /// The keys and values of a map.
    pub fn entries(&self) -> Result<&[(Yaml, Yaml)]> {
        match &self.content {
            Content::Map(entries) => Ok(entries),
            _ if self.is_null() => Ok(&[]),
            _ => Err(self.error("expected `key: value` pairs here")),
        }
    }

    /// The value under `key`, unless it is null or this is no map.
    pub fn get(&self, key: &str) -> Option<&Yaml> {
        let Content::Map(entries) = &self.content else { return None };
        let (_, value) = entries.iter().find(|(name, _)| name.text().is_ok_and(|name| name == key))?;
        (!value.is_null()).then_some(value)
    }

    pub fn require(&self, key: &str) -> Result<&Yaml> {
        self.get(key).ok_or_else(|| self.error(format!("`{key}:` is missing")))
    }

    /// The entries under `key`, none if it is absent.
    pub fn section(&self, key: &str) -> Result<&[(Yaml, Yaml)]> {
        self.get(key).map_or(Ok(&[]), Yaml::entries)
    }

    /// Refuses every key that is not `known`. `what` is the word for such a key, such as "column".
    pub fn expect_keys(&self, what: &str, known: &[&str]) -> Result<()> {
        let checks = self.entries()?.iter().map(|(key, _)| match key.text()? {
            name if known.contains(&name) => Ok(()),
            name => Err(key.error(unknown(what, name, known.iter().copied()))),
        });
        collect_all(checks)?;
        Ok(())
    }
}
