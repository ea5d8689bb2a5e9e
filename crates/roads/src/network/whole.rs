//! The steps from a file to a network.

use std::path::{Path, PathBuf};

use wasteopt_base::{Error, Result};

use super::extract::Extract;
use super::restrictions::forbidden_runs;
use super::sphere::LonLat;
use super::stops::{Kerbs, Stop};
use super::streets::Streets;
use super::turns::Turns;
use crate::rules::options::Options;

pub struct Network {
    pub streets: Streets,
    pub turns: Turns,
    kerbs: Kerbs,
    path: PathBuf,
}

impl Network {
    pub fn read(path: &Path, options: &Options) -> Result<Self> {
        let extract = Extract::read(path, options)?;
        let streets = Streets::new(&extract, options.by);
        let forbidden = forbidden_runs(&extract, &streets);
        drop(extract);
        let turns = Turns::new(&streets, &forbidden);
        let kerbs = Kerbs::new(&streets, &turns);
        log::info!("{} has {} stretches of usable road", path.display(), streets.stretches.len());
        Ok(Self { streets, turns, kerbs, path: path.to_owned() })
    }

    pub fn stop(&self, place: LonLat) -> Result<Stop> {
        self.kerbs.stop(place, &self.streets, &self.turns).ok_or_else(|| {
            Error::at(self.path.display(), "it has no road on which this truck can stop, drive on and come back")
        })
    }

    pub fn stops(&self, places: &[LonLat]) -> Result<Vec<Stop>> {
        places.iter().map(|&place| self.stop(place)).collect()
    }
}
