//! The XML format.

use std::borrow::Cow;
use std::io::{BufReader, Read};
use std::str::FromStr;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Result, limits};

use super::element::{Element, Member, Tags, Wanted};

pub fn read(bytes: impl Read, file: &str, wanted: Wanted, visit: &mut dyn FnMut(Element) -> Result<()>) -> Result<()> {
    let mut reader = Reader::from_reader(BufReader::new(Counted { bytes, total: 0, lines: 0, latest: Vec::new() }));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    let mut open: Option<Open> = None;
    let mut is_whole = false;
    loop {
        buffer.clear();
        let outcome = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => match &mut open {
                Some(open) => open.add(&tag),
                None => Open::new(&tag, wanted).map(|started| open = started),
            },
            Ok(Event::End(tag)) => {
                is_whole |= tag.name().as_ref() == "osm";
                if matches!(tag.name().as_ref(), "node" | "way" | "relation")
                    && let Some(element) = open.take()
                {
                    element.hand_to(visit)?;
                }
                Ok(())
            }
            Ok(Event::Eof) if is_whole => return Ok(()),
            Ok(Event::Eof) => Err("the file is cut short".to_owned()),
            Ok(_) => Ok(()),
            Err(cause) => Err(cause.to_string()),
        };
        if let Err(problem) = outcome {
            return Err(reader.get_ref().get_ref().error(file, reader.get_ref().buffer().len(), &problem));
        }
    }
}

/// Counts the lines, and ends at the limit on bytes.
struct Counted<R> {
    bytes: R,
    total: u64,
    /// Before the latest part.
    lines: usize,
    latest: Vec<u8>,
}

fn line_ends(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, part: &mut [u8]) -> std::io::Result<usize> {
        let length = if self.total > limits::UNPACKED_OSM_BYTES { 0 } else { self.bytes.read(part)? };
        self.total += length as u64;
        self.lines += line_ends(&self.latest);
        part[..length].clone_into(&mut self.latest);
        Ok(length)
    }
}

impl<R> Counted<R> {
    /// The parser has not seen the last `unread` bytes.
    fn error(&self, file: &str, unread: usize, problem: &str) -> Error {
        if self.total > limits::UNPACKED_OSM_BYTES {
            let limit = limits::UNPACKED_OSM_BYTES >> 20;
            return Error::too_large(format!("{file}: unpacked, the file is over the limit of {limit} MiB"));
        }
        let line = 1 + self.lines + line_ends(&self.latest[..self.latest.len().saturating_sub(unread)]);
        Error::at(format!("{file}, line {line}"), problem)
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Node { lon: f64, lat: f64 },
    Way,
    Relation,
}

/// An element whose children are still being read.
struct Open {
    kind: Kind,
    id: i64,
    tags: Vec<(String, String)>,
    nodes: Vec<i64>,
    /// Whether it is a way, its id, and its role.
    members: Vec<(bool, i64, String)>,
}

impl Open {
    /// `None` if it is not wanted, or if an editor has marked it as deleted.
    fn new(tag: &BytesStart, wanted: Wanted) -> Result<Option<Self>, String> {
        let is_deleted = || Ok::<_, String>(text(tag, "action")? == "delete" || text(tag, "visible")? == "false");
        let kind = match (tag.name().as_ref(), wanted) {
            ("node", Wanted::Nodes) if !is_deleted()? => {
                Kind::Node { lon: number(tag, "lon")?, lat: number(tag, "lat")? }
            }
            ("way", Wanted::WaysAndRelations) if !is_deleted()? => Kind::Way,
            ("relation", Wanted::WaysAndRelations) if !is_deleted()? => Kind::Relation,
            _ => return Ok(None),
        };
        Ok(Some(Self { kind, id: number(tag, "id")?, tags: Vec::new(), nodes: Vec::new(), members: Vec::new() }))
    }

    fn add(&mut self, child: &BytesStart) -> Result<(), String> {
        match child.name().as_ref() {
            "tag" => self.tags.push((text(child, "k")?.into_owned(), text(child, "v")?.into_owned())),
            "nd" if matches!(self.kind, Kind::Way) => self.nodes.push(number(child, "ref")?),
            "member" if text(child, "type")? != "relation" => {
                let is_way = text(child, "type")? == "way";
                self.members.push((is_way, number(child, "ref")?, text(child, "role")?.into_owned()));
            }
            _ => {}
        }
        Ok(())
    }

    fn hand_to(self, visit: &mut dyn FnMut(Element) -> Result<()>) -> Result<()> {
        let Self { kind, id, tags, nodes, members } = self;
        let tags: Vec<(&str, &str)> = tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
        let tags = Tags(&tags);
        let members: Vec<Member> =
            members.iter().map(|(is_way, id, role)| Member { is_way: *is_way, id: *id, role }).collect();
        visit(match kind {
            Kind::Node { lon, lat } => Element::Node { id, lon, lat, tags },
            Kind::Way => Element::Way { id, nodes: &nodes, tags },
            Kind::Relation => Element::Relation { members: &members, tags },
        })
    }
}

/// An attribute; empty if it is absent.
fn text<'a>(tag: &'a BytesStart, name: &str) -> Result<Cow<'a, str>, String> {
    let attribute = tag.try_get_attribute(name).map_err(|cause| cause.to_string())?;
    match attribute.map_or(Cow::Borrowed(""), |attribute| attribute.value) {
        value if value.contains('&') => Ok(unescape(&value).map_err(|cause| cause.to_string())?.into_owned().into()),
        value => Ok(value),
    }
}

fn number<T: FromStr>(tag: &BytesStart, name: &str) -> Result<T, String> {
    let text = text(tag, name)?;
    text.trim().parse().map_err(|_| format!("`{name}` must be a number, not {}", quoted(&text)))
}
