//! YAML as a tree of untyped text with positions, so that `007` and `NO` stay what they are.

use std::fmt;
use std::rc::Rc;

use granit_parser::{Event, Parser, ScalarStyle};
use rustc_hash::{FxHashMap, FxHashSet};
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Error, Result, limits};

#[derive(Clone, Debug)]
pub struct Spot {
    pub file: Rc<str>,
    pub line: u32,
    pub column: u32,
}

impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, line {}, column {}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Debug)]
pub enum Content {
    /// Empty for null.
    Text(Rc<str>),
    List(Rc<[Yaml]>),
    Map(Rc<[(Yaml, Yaml)]>),
}

#[derive(Clone, Debug)]
pub struct Yaml {
    pub content: Content,
    pub spot: Spot,
}

impl Yaml {
    pub fn error(&self, message: impl fmt::Display) -> Error {
        Error::at(&self.spot, message)
    }

    pub fn is_null(&self) -> bool {
        matches!(&self.content, Content::Text(text) if text.is_empty())
    }

    pub fn text(&self) -> Result<&str> {
        match &self.content {
            Content::Text(text) => Ok(text.trim()),
            _ => Err(self.error("expected a single value here")),
        }
    }

    /// A single value, or each of a list.
    pub fn texts(&self) -> Result<Vec<&str>> {
        match &self.content {
            Content::List(items) => items.iter().map(Self::text).collect(),
            _ => Ok(vec![self.text()?]),
        }
    }

    pub fn entries(&self) -> Result<&[(Yaml, Yaml)]> {
        match &self.content {
            Content::Map(entries) => Ok(entries),
            _ if self.is_null() => Ok(&[]),
            _ => Err(self.error("expected `key: value` pairs here")),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Yaml> {
        let found = self.entries().ok()?.iter().find(|(name, _)| name.text().is_ok_and(|name| name == key));
        found.map(|(_, value)| value).filter(|value| !value.is_null())
    }

    /// The entries under `key`, none if it is absent.
    pub fn section(&self, key: &str) -> Result<&[(Yaml, Yaml)]> {
        self.get(key).map_or(Ok(&[]), Yaml::entries)
    }

    pub fn expect_keys(&self, what: &str, known: &[&str]) -> Result<()> {
        let checks = self.entries()?.iter().map(|(key, _)| match key.text()? {
            name if known.contains(&name) => Ok(()),
            name => Err(key.error(unknown(what, name, known.iter().copied()))),
        });
        wasteopt_base::collect_all(checks).map(drop)
    }
}

/// A list or map that is still being read.
struct Open {
    spot: Spot,
    anchor: usize,
    nodes_before: usize,
    items: Vec<Yaml>,
}

pub fn parse(text: &str, file: &str) -> Result<Yaml> {
    let file: Rc<str> = file.into();
    let spot_at =
        |line: usize, column: usize| Spot { file: file.clone(), line: line as u32, column: column as u32 + 1 };
    let (mut open, mut root, mut nodes) = (Vec::<Open>::new(), None, 0);
    let mut anchors = FxHashMap::<usize, (Yaml, usize)>::default();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|cause| match text.lines().position(|line| line.contains(":\u{a0}")) {
            Some(line) if line < cause.marker().line() => {
                Error::at(spot_at(line + 1, 0), "a no-break space follows a colon in this line; type an ordinary space")
            }
            _ => Error::at(spot_at(cause.marker().line(), cause.marker().col()), cause.info()),
        })?;
        let spot = spot_at(span.start.line(), span.start.col());
        let (node, anchor, size) = match event {
            Event::Scalar { value, style, anchor_id, .. } => {
                let null = matches!(style, ScalarStyle::Plain { .. }) && matches!(&*value, "~" | "null");
                // A long text counts as many nodes, since an alias copies it into a table.
                let size = 1 + value.len() / 64;
                nodes += size;
                (Yaml { content: Content::Text(if null { "" } else { &value }.into()), spot }, anchor_id, size)
            }
            Event::Alias { anchor_id, .. } => {
                let (node, size) =
                    anchors.get(&anchor_id).ok_or_else(|| Error::at(&spot, "this alias refers to itself"))?;
                nodes += size;
                (node.clone(), 0, *size)
            }
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                if open.len() >= limits::YAML_DEPTH {
                    return Err(Error::too_large(format!(
                        "{spot}: nested deeper than the limit of {} levels",
                        limits::YAML_DEPTH
                    )));
                }
                open.push(Open { spot, anchor: anchor_id, nodes_before: nodes, items: Vec::new() });
                nodes += 1;
                continue;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(Open { spot, anchor, nodes_before, items }) = open.pop() else { continue };
                let content = if matches!(event, Event::MappingEnd { .. }) {
                    pair_up(&items)?
                } else {
                    Content::List(items.into())
                };
                (Yaml { content, spot }, anchor, nodes - nodes_before)
            }
            _ => continue,
        };
        if nodes > limits::YAML_NODES {
            let limit = limits::YAML_NODES;
            return Err(Error::too_large(format!(
                "{}: over the limit of {limit} values, aliases included; put large tables in CSV files",
                node.spot
            )));
        }
        if anchor != 0 {
            anchors.insert(anchor, (node.clone(), size));
        }
        match open.last_mut() {
            Some(parent) => parent.items.push(node),
            None if root.is_none() => root = Some(node),
            None if node.is_null() => {}
            None => return Err(node.error("a second YAML document; an instance is one")),
        }
    }
    root.ok_or_else(|| Error::at(spot_at(1, 0), "the file is empty"))
}

/// Keys and values in turn as a map, with `<<` merges applied.
fn pair_up(items: &[Yaml]) -> Result<Content> {
    let (mut entries, mut merged, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    for pair in items.chunks_exact(2) {
        let key = pair[0].text()?;
        if key == "<<" {
            merged.extend(pair[1].entries()?);
        } else if seen.insert(key) {
            entries.push((pair[0].clone(), pair[1].clone()));
        } else {
            return Err(pair[0].error(format!("the key {} is given twice", quoted(key))));
        }
    }
    for entry in merged {
        if seen.insert(entry.0.text()?) {
            entries.push(entry.clone());
        }
    }
    Ok(Content::Map(entries.into()))
}
