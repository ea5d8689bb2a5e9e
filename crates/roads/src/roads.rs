//! One file with one truck. Its network is built only when something is asked that was not kept.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, Weak};

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};
use wasteopt_base::parallel::lock;
use wasteopt_base::{Result, files, limits};

use crate::network::cost::Drive;
use crate::network::sphere::LonLat;
use crate::network::streets::Piece;
use crate::network::whole::Network;
use crate::routing::courses::courses;
use crate::routing::drives::Drives;
use crate::rules::options::Options;
use crate::{cache, osm};

/// Raise this with any change to the rules or the searches, so that nothing from the cache outlives them.
const REVISION: u32 = 2;

/// Those that some instance still holds. A sweep reads its instance again for each run, and finds its roads here.
static IN_USE: Mutex<Vec<Weak<Roads>>> = Mutex::new(Vec::new());

pub struct Roads {
    path: PathBuf,
    options: Options,
    digest: String,
    network: OnceLock<Result<Network>>,
    /// The oldest first.
    legs: Mutex<VecDeque<Leg>>,
}

struct Leg {
    key: String,
    rows: Positions,
    columns: Positions,
    drives: Arc<Drives>,
}

/// By the bits of a place.
type Positions = FxHashMap<[u64; 2], usize>;

fn positions(places: &[LonLat]) -> Positions {
    places.iter().map(|place| place.map(f64::to_bits)).zip(0..).collect()
}

impl std::fmt::Debug for Roads {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Roads").field("path", &self.path).field("options", &self.options).finish_non_exhaustive()
    }
}

impl Roads {
    pub fn open(path: &Path, options: Options) -> Result<Arc<Self>> {
        let mut digest = Sha256::new().chain_update(format!("{options:?}"));
        osm::read_bytes(path, |part| digest.update(part))?;
        let digest = files::hex(&digest.finalize());
        let mut in_use = lock(&IN_USE);
        in_use.retain(|roads| roads.strong_count() > 0);
        let is_same = |roads: &Arc<Self>| roads.digest == digest && roads.path == path;
        if let Some(roads) = in_use.iter().filter_map(Weak::upgrade).find(is_same) {
            return Ok(roads);
        }
        let roads = Self { path: path.to_owned(), options, digest, network: OnceLock::new(), legs: Mutex::default() };
        let roads = Arc::new(roads);
        in_use.push(Arc::downgrade(&roads));
        Ok(roads)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Of the file's content and the options.
    pub fn digest(&self) -> &str {
        &self.digest
    }

    fn network(&self) -> Result<&Network> {
        self.network.get_or_init(|| Network::read(&self.path, &self.options)).as_ref().map_err(Clone::clone)
    }

    fn key(&self, from: &[LonLat], to: &[LonLat]) -> String {
        let version = env!("CARGO_PKG_VERSION");
        let mut key = Sha256::new().chain_update(format!("{version} {REVISION} {} {}", self.digest, from.len()));
        for degrees in from.iter().chain(to).flatten() {
            key.update(degrees.to_le_bytes());
        }
        files::hex(&key.finalize())
    }

    /// All pairs, from memory, from the cache, or found on this many threads.
    pub fn drives(&self, from: &[LonLat], to: &[LonLat], threads: usize) -> Result<Arc<Drives>> {
        let key = self.key(from, to);
        // Held throughout, so that the runs of a sweep wait for a leg, and do not each find it.
        let mut legs = lock(&self.legs);
        if let Some(leg) = legs.iter().find(|leg| leg.key == key) {
            return Ok(leg.drives.clone());
        }
        let by = self.options.by;
        let pairs = from.len() * to.len();
        let drives =
            if let Some(kept) = cache::read(&key).and_then(|words| Drives::of_words(by, from.len(), to.len(), words)) {
                log::info!("{pairs} drives are taken from the cache");
                kept
            } else {
                let found = Drives::find(self.network()?, by, from, to, threads)?;
                log::info!("{pairs} drives were found along the roads");
                cache::write(&key, found.words());
                found
            };
        while legs.iter().map(|leg| leg.drives.words().len()).sum::<usize>() > limits::PAIRS {
            legs.pop_front();
        }
        let drives = Arc::new(drives);
        legs.push_back(Leg { key, rows: positions(from), columns: positions(to), drives: drives.clone() });
        Ok(drives)
    }

    /// One pair, with the km by which the further of its places lies off its road.
    pub fn drive(&self, from: LonLat, to: LonLat) -> Option<(Drive, f64)> {
        let pick = |drives: &Drives, row: usize, column: usize| {
            Some((drives.at(row, column)?, drives.km_off_start(row).max(drives.km_off_end(column))))
        };
        for leg in lock(&self.legs).iter() {
            if let Some(&row) = leg.rows.get(&from.map(f64::to_bits))
                && let Some(&column) = leg.columns.get(&to.map(f64::to_bits))
            {
                return pick(&leg.drives, row, column);
            }
        }
        pick(&Drives::find(self.network().ok()?, self.options.by, &[from], &[to], 1).ok()?, 0, 0)
    }

    pub fn atlas(&self) -> Result<Atlas<'_>> {
        self.network().map(Atlas)
    }
}

/// The streets as they are drawn.
#[derive(Clone, Copy)]
pub struct Atlas<'a>(&'a Network);

impl Atlas<'_> {
    /// For each pair of places, the pieces of its best way in driving order.
    pub fn courses(self, pairs: &[[LonLat; 2]]) -> Result<Vec<Vec<Piece>>> {
        courses(self.0, pairs)
    }

    pub fn shape(self, piece: Piece) -> Vec<LonLat> {
        self.0.streets.shape(piece)
    }

    /// Every usable street, with its position in [`CLASSES`](crate::CLASSES).
    pub fn streets(self) -> impl Iterator<Item = (usize, Vec<LonLat>)> {
        let streets = &self.0.streets;
        // The stretches of one way stand next to each other, and make one line unless the extract's edge parts them.
        let ways = streets.stretches.chunk_by(|a, b| a.way == b.way && a.ends[1] == b.ends[0]);
        let mut edge = 0;
        ways.map(move |way| {
            let class = usize::from(streets.road(edge).class);
            edge += 2 * way.len() as u32;
            let mut shape =
                streets.shapes[way[0].points.start as usize..way[way.len() - 1].points.end as usize].to_vec();
            shape.dedup();
            (class, shape)
        })
    }
}
