//! Public benchmark formats as instances.

mod customers;
mod kim;
mod location;
mod pvrpif;
mod solomon;
mod solution;
mod tokens;
mod tsplib;
mod vrplib;

use std::path::Path;

use wasteopt_base::{Error, Remarks, Result, limits};
use wasteopt_data::{Draft, Kind, decode, read_bytes};

pub use self::customers::Rounding;
pub(crate) use self::solution::NumberedTrips;
use self::tokens::Tokens;

/// The format of a public benchmark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum ImportFormat {
    /// Beasley's capacitated warehouse location, as station-placement with split sources
    OrlibCap,
    /// Holmberg, Rönnqvist and Yuan's single-source location, as station-placement
    Holmberg,
    /// Fernandes et al.'s two-stage location, as three-stage
    TwoStage,
    /// Reinelt's TSPLIB points, as free station-placement
    Tsplib,
    /// Solomon's routing with time windows, as routing
    Solomon,
    /// VRPLIB's routing from one depot, and Gehring and Homberger's, as routing
    Vrplib,
    /// Kim, Kim and Sahoo's days with landfills and a break, as collection
    Kim,
    /// Taverna and Tilk's weeks with intermediate facilities, as collection
    Pvrpif,
}

/// The options of `wasteopt import`. Start from [`ImportOptions::default`]. A format refuses those of the others.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// For `OrlibCap`: every warehouse's capacity. It is needed where the file has the word `capacity`.
    pub capacity: Option<f64>,
    /// For `Tsplib`, which needs it: the number of stations.
    pub stations: Option<usize>,
    /// For `Solomon`: keep only this many of the first customers.
    pub customers: Option<usize>,
    /// For `Vrplib`: `Tenths` if absent and the file has windows, and otherwise `Nearest`.
    pub rounding: Option<Rounding>,
    /// For `Kim`: the number of trucks; no limit if absent.
    pub vehicles: Option<usize>,
}

impl ImportOptions {
    fn validate(&self, format: ImportFormat) -> Result<()> {
        for (option, is_given, owner) in [
            ("capacity", self.capacity.is_some(), ImportFormat::OrlibCap),
            ("stations", self.stations.is_some(), ImportFormat::Tsplib),
            ("customers", self.customers.is_some(), ImportFormat::Solomon),
            ("rounding", self.rounding.is_some(), ImportFormat::Vrplib),
            ("vehicles", self.vehicles.is_some(), ImportFormat::Kim),
        ] {
            if is_given && owner != format {
                return Err(Error::input(format!("this format takes no --{option}")));
            }
        }
        if let Some(capacity) = self.capacity {
            Kind::Amount.admit(capacity).map_err(|problem| Error::at("--capacity", problem))?;
        }
        for (option, count) in [("--stations", self.stations), ("--vehicles", self.vehicles)] {
            Kind::Count.admit(count.unwrap_or(0) as f64).map_err(|problem| Error::at(option, problem))?;
        }
        Ok(())
    }
}

/// Reads a public benchmark as an instance, to [`build`](crate::Instance::build) or to [`save`](crate::Models::save).
///
/// ```
/// use wasteopt::{ImportFormat, ImportOptions, Instance, Options};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let file = folder.path().join("tiny.txt");
/// // Two facilities with their capacity and cost, two demands, and each facility's cost of serving each.
/// std::fs::write(&file, "2 2\n6 5\n9 6\n4 5\n1 2\n7 30\n").unwrap();
/// let draft = wasteopt::import(ImportFormat::Holmberg, &file, &ImportOptions::default())?;
///
/// assert_eq!(Instance::build(&draft)?.solve(&Options::default())?.value, Some(5.0 + 6.0 + 2.0 + 7.0));
/// # Ok::<(), wasteopt::Error>(())
/// ```
pub fn import(format: ImportFormat, file: impl AsRef<Path>, options: &ImportOptions) -> Result<Draft> {
    options.validate(format)?;
    let path = file.as_ref();
    let file = path.display().to_string();
    let text = read_without_padding(path, &file)?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut tokens = Tokens::new(&text, &file);
    let draft = match format {
        ImportFormat::OrlibCap => location::orlib(&mut tokens, options.capacity)?,
        ImportFormat::Holmberg => location::holmberg(&mut tokens)?,
        ImportFormat::TwoStage => location::two_stage(&mut tokens)?,
        ImportFormat::Tsplib => tsplib::read(&mut tokens, options.stations)?,
        ImportFormat::Solomon => solomon::read(&mut tokens, options.customers, Rounding::Tenths)?,
        ImportFormat::Vrplib if solomon::is_format_of(&text) => {
            solomon::read(&mut tokens, None, options.rounding.unwrap_or(Rounding::Tenths))?
        }
        ImportFormat::Vrplib => vrplib::read(&mut tokens, options.rounding)?,
        ImportFormat::Kim => kim::read(&mut tokens, options.vehicles)?,
        ImportFormat::Pvrpif => return Ok(pvrpif::read(&text, &file)?.name(&name)),
    };
    tokens.finish()?;
    Ok(draft.name(&name))
}

/// Some files are padded with zero bytes, and keep stale data beyond them. Decoding drops shorter padding at the end.
fn read_without_padding(path: &Path, file: &str) -> Result<String> {
    /// Text has no such run, not even in UTF-16.
    const PADDING: [u8; 3] = [0; 3];
    let bytes = read_bytes(path, limits::TREE_FILE_BYTES, &mut Remarks::default())?;
    let end = bytes.windows(PADDING.len()).position(|run| run == PADDING).unwrap_or(bytes.len());
    // An editor may have put a line end after the old mark for the end of a file.
    let end = bytes[..end].trim_ascii_end().strip_suffix(b"\x1a").map_or(end, <[u8]>::len);
    decode(&bytes[..end], None, file, &mut Remarks::default())
}
