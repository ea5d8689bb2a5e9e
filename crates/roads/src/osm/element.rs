//! What an OpenStreetMap file holds, whatever its format.

/// A file need not be sorted, so nodes and what refers to them are read in separate passes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Nodes,
    WaysAndRelations,
}

/// Keys with their values.
#[derive(Clone, Copy)]
pub struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(name, _)| *name == key).map(|(_, value)| value.trim())
    }

    /// The value of the first of these keys that is present.
    pub fn first_of(self, keys: &[&str]) -> Option<&'a str> {
        keys.iter().find_map(|key| self.get(key))
    }
}

/// A node or a way in a relation.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub is_way: bool,
    pub id: i64,
    pub role: &'a str,
}

pub enum Element<'a> {
    Node { id: i64, lon: f64, lat: f64, tags: Tags<'a> },
    Way { id: i64, nodes: &'a [i64], tags: Tags<'a> },
    Relation { members: &'a [Member<'a>], tags: Tags<'a> },
}
