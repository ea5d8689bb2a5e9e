//! The elements of an OpenStreetMap file, as PBF or as XML, which may be packed with gzip.

mod element;
mod pbf;
mod xml;

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;
use wasteopt_base::files::gzip;
use wasteopt_base::{Error, Result, limits};

pub use self::element::{Element, Member, Tags, Wanted};

/// A PBF file names its first block at this offset.
const PBF_MARK: (usize, &[u8]) = (6, b"OSMHeader");
/// The root of an XML file stands within this many bytes, after a declaration and perhaps a comment.
const SAMPLE_BYTES: u64 = 4096;

#[derive(Clone, Copy)]
enum Format {
    Pbf,
    Xml,
    PackedXml,
}

/// Told from the content, since extensions are often wrong.
fn format_of(path: &Path) -> Option<Format> {
    let sample = |reader: &mut dyn Read| {
        let mut start = Vec::new();
        // What was read before a fault is enough, and the fault is met again later.
        drop(reader.take(SAMPLE_BYTES).read_to_end(&mut start));
        start
    };
    let is_xml = |start: &[u8]| {
        let text = String::from_utf8_lossy(start);
        text.trim_start_matches('\u{feff}').trim_start().starts_with('<')
            && ["<osm ", "<osm>", "<osm\n", "<osm\r"].iter().any(|root| text.contains(root))
    };
    // A pipe could not be read a second time.
    let open = || path.is_file().then(|| File::open(path).ok()).flatten();
    let start = sample(&mut open()?);
    let (offset, mark) = PBF_MARK;
    if start.get(offset..).is_some_and(|rest| rest.starts_with(mark)) {
        Some(Format::Pbf)
    } else if start.starts_with(&gzip::MARK) {
        is_xml(&sample(&mut MultiGzDecoder::new(BufReader::new(open()?)))).then_some(Format::PackedXml)
    } else {
        is_xml(&start).then_some(Format::Xml)
    }
}

pub fn is_osm(path: &Path) -> bool {
    format_of(path).is_some()
}

/// Refuses a file that is over the limit, or of another kind.
fn checked_format(path: &Path) -> Result<Format> {
    if open(path)?.metadata().is_ok_and(|file| file.len() > limits::OSM_FILE_BYTES) {
        return Err(Error::too_large(format!(
            "{}: the file is over the limit of {} MiB; cut out your region, for example with `osmium extract`",
            path.display(),
            limits::OSM_FILE_BYTES >> 20
        )));
    }
    format_of(path)
        .ok_or_else(|| Error::at(path.display(), "this is no OpenStreetMap file (.osm.pbf, .osm or .osm.gz)"))
}

fn open(path: &Path) -> Result<File> {
    File::open(path).map_err(|cause| Error::input(format!("cannot read {}: {cause}", path.display())))
}

/// Hands a file's bytes to `take`, part by part.
pub(crate) fn read_bytes(path: &Path, mut take: impl FnMut(&[u8])) -> Result<()> {
    checked_format(path)?;
    let mut reader = BufReader::new(open(path)?);
    loop {
        let part = reader.fill_buf().map_err(|cause| Error::at(path.display(), cause))?;
        if part.is_empty() {
            return Ok(());
        }
        take(part);
        let length = part.len();
        reader.consume(length);
    }
}

/// Calls `visit` with each wanted element, in the file's order.
pub fn read(path: &Path, wanted: Wanted, visit: &mut dyn FnMut(Element) -> Result<()>) -> Result<()> {
    let format = checked_format(path)?;
    let reader = BufReader::new(open(path)?);
    let file = path.display().to_string();
    match format {
        Format::Pbf => pbf::read(reader, &file, wanted, visit),
        Format::Xml => xml::read(reader, &file, wanted, visit),
        Format::PackedXml => xml::read(MultiGzDecoder::new(reader), &file, wanted, visit),
    }
}
