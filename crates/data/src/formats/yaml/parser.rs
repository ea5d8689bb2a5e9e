//! From the events of a YAML parser to a tree, within limits on its depth and on its size with all aliases expanded.

use std::rc::Rc;

use granit_parser::{Event, Parser, ScalarStyle};
use rustc_hash::{FxHashMap, FxHashSet};
use wasteopt_base::{Error, Result, limits};

use super::{Content, Spot, Yaml};
use crate::formats::spelling::FENCE;

/// A long text counts as one more node for this many bytes, since each alias of it is copied into a table.
const TEXT_BYTES_PER_NODE: usize = 64;
/// The parser's id for the anchor of a node that has none.
const NO_ANCHOR: usize = 0;

pub fn parse(text: &str, file: &str) -> Result<Yaml> {
    let text = without_fence(text);
    let file: Rc<str> = file.into();
    // The parser counts lines from 1 and columns from 0.
    let spot_at =
        |line: usize, column: usize| Spot { file: file.clone(), line: line as u32, column: column as u32 + 1 };
    let mut tree = Tree::default();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|cause| match line_with_no_break_space(text) {
            Some(line) if line <= cause.marker().line() => {
                Error::at(spot_at(line, 0), "a no-break space follows a colon in this line; type an ordinary space")
            }
            _ => Error::at(spot_at(cause.marker().line(), cause.marker().col()), cause.info()),
        })?;
        let spot = spot_at(span.start.line(), span.start.col());
        match event {
            Event::Scalar { value, style, anchor_id, .. } => {
                let is_null = matches!(style, ScalarStyle::Plain { .. }) && matches!(&*value, "~" | "null");
                tree.add_text(if is_null { "" } else { &value }, spot, anchor_id)?;
            }
            Event::Alias { anchor_id, .. } => tree.add_alias(anchor_id, &spot)?,
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                tree.open(spot, anchor_id)?;
            }
            Event::SequenceEnd { .. } => {
                tree.close(|items, spot| Ok(Yaml { content: Content::List(items.into()), spot }))?
            }
            Event::MappingEnd { .. } => tree.close(|items, spot| pair_up(&items, spot))?,
            _ => {}
        }
    }
    tree.root.ok_or_else(|| Error::at(spot_at(1, 0), "the file is empty"))
}

/// What stands inside a fence, with the line end of its opening so that the lines keep their numbers.
fn without_fence(text: &str) -> &str {
    let Some(start) = text.find('\n').filter(|_| text.starts_with(FENCE)) else { return text };
    text[start..].trim_end().strip_suffix(FENCE).unwrap_or(text)
}

/// Text that was copied from a page has them, and the parser stumbles only further down.
fn line_with_no_break_space(text: &str) -> Option<usize> {
    text.lines().position(|line| line.contains(":\u{a0}")).map(|index| index + 1)
}

/// A list or map that is still being read.
struct Open {
    spot: Spot,
    anchor: usize,
    nodes_before: usize,
    items: Vec<Yaml>,
}

/// A finished node, and how many it counts as.
#[derive(Clone)]
struct Counted {
    node: Yaml,
    size: usize,
}

/// A tree that is being read.
#[derive(Default)]
struct Tree {
    root: Option<Yaml>,
    /// The innermost last.
    open: Vec<Open>,
    anchors: FxHashMap<usize, Counted>,
    nodes: usize,
}

impl Tree {
    fn add_text(&mut self, text: &str, spot: Spot, anchor: usize) -> Result<()> {
        let size = 1 + text.len() / TEXT_BYTES_PER_NODE;
        self.nodes += size;
        self.attach(Counted { node: Yaml { content: Content::Text(text.into()), spot }, size }, anchor)
    }

    fn add_alias(&mut self, anchor: usize, spot: &Spot) -> Result<()> {
        let target = self.anchors.get(&anchor).ok_or_else(|| Error::at(spot, "this alias refers to itself"))?.clone();
        self.nodes += target.size;
        self.attach(target, NO_ANCHOR)
    }

    fn open(&mut self, spot: Spot, anchor: usize) -> Result<()> {
        let limit = limits::YAML_DEPTH;
        if self.open.len() >= limit {
            return Err(Error::too_large(format!("{spot}: nested deeper than the limit of {limit} levels")));
        }
        self.open.push(Open { spot, anchor, nodes_before: self.nodes, items: Vec::new() });
        self.nodes += 1;
        Ok(())
    }

    fn close(&mut self, make_node: fn(Vec<Yaml>, Spot) -> Result<Yaml>) -> Result<()> {
        let Some(Open { spot, anchor, nodes_before, items }) = self.open.pop() else { return Ok(()) };
        let node = make_node(items, spot)?;
        self.attach(Counted { node, size: self.nodes - nodes_before }, anchor)
    }

    /// Puts a finished node into the list or map that is open, or at the root.
    fn attach(&mut self, counted: Counted, anchor: usize) -> Result<()> {
        let limit = limits::YAML_NODES;
        if self.nodes > limit {
            return Err(Error::too_large(format!(
                "{}: over the limit of {limit} values, aliases included; put large tables in CSV files",
                counted.node.spot
            )));
        }
        if anchor != NO_ANCHOR {
            self.anchors.insert(anchor, counted.clone());
        }
        let node = counted.node;
        match self.open.last_mut() {
            Some(parent) => parent.items.push(node),
            None if self.root.is_none() => self.root = Some(node),
            None if node.is_null() => {}
            None => return Err(node.error("a second YAML document; an instance is one")),
        }
        Ok(())
    }
}

/// Keys and values in turn as a map, with `<<` merges applied.
fn pair_up(items: &[Yaml], spot: Spot) -> Result<Yaml> {
    let (pairs, _) = items.as_chunks();
    let mut entries = Vec::new();
    let mut merged = Vec::new();
    for [key, value] in pairs {
        if key.text()? == "<<" {
            merged.extend(value.entries()?);
        } else {
            entries.push((key.clone(), value.clone()));
        }
    }
    if !merged.is_empty() {
        let mut seen: FxHashSet<&str> = pairs.iter().map(|[key, _]| key.text()).collect::<Result<_>>()?;
        for (key, value) in merged {
            if seen.insert(key.text()?) {
                entries.push((key.clone(), value.clone()));
            }
        }
    }
    Yaml::map(entries, spot)
}
