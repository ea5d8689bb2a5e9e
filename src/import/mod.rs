//! Public benchmark formats as instances.

mod location;
mod points;
mod tokens;

use std::path::Path;

use wasteopt_base::{Error, Remarks, Result, limits};
use wasteopt_data::{Draft, Kind, decode, read_bytes};

use self::tokens::Tokens;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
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
}

#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct Choices {
    /// For orlib-cap: every warehouse's capacity; needed where the file has the word `capacity`
    #[arg(long)]
    pub capacity: Option<f64>,
    /// For tsplib: the number of stations
    #[arg(long)]
    pub stations: Option<usize>,
    /// For solomon: keep only the first customers
    #[arg(long)]
    pub customers: Option<usize>,
}

pub fn import(format: Format, path: &Path, choices: Choices) -> Result<Draft> {
    let given = [
        ("capacity", choices.capacity.is_some(), Format::OrlibCap),
        ("stations", choices.stations.is_some(), Format::Tsplib),
        ("customers", choices.customers.is_some(), Format::Solomon),
    ];
    if let Some((option, ..)) = given.iter().find(|(_, is_given, owner)| *is_given && *owner != format) {
        return Err(Error::input(format!("this format takes no --{option}")));
    }
    if let Some(capacity) = choices.capacity {
        Kind::Amount.admit(capacity).map_err(|problem| Error::at("--capacity", problem))?;
    }
    if let Some(stations) = choices.stations {
        Kind::Count.admit(stations as f64).map_err(|problem| Error::at("--stations", problem))?;
    }
    let (file, bytes) =
        (path.display().to_string(), read_bytes(path, limits::TREE_FILE_BYTES, &mut Remarks::default())?);
    // Some files are padded with zero bytes, and keep stale data beyond them. UTF-16 has no three in a row.
    let end = bytes.windows(3).position(|run| run == [0; 3]).unwrap_or(bytes.len());
    let text = decode(&bytes[..end], None, &file, &mut Remarks::default())?;
    let mut tokens = Tokens::new(&text, &file);
    let draft = match format {
        Format::OrlibCap => location::orlib(&mut tokens, choices.capacity),
        Format::Holmberg => location::holmberg(&mut tokens),
        Format::TwoStage => location::two_stage(&mut tokens),
        Format::Tsplib => points::tsplib(
            &mut tokens,
            choices
                .stations
                .filter(|&count| count > 0)
                .ok_or_else(|| Error::input("tsplib needs --stations, at least 1"))?,
        ),
        Format::Solomon => points::solomon(&mut tokens, choices.customers),
    }?;
    tokens.finish()?;
    Ok(draft.name(&path.file_stem().unwrap_or_default().to_string_lossy()))
}
