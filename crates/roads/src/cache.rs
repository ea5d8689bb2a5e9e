//! Keeps drives on disk for the next run. A file that is missing, damaged or cannot be written only costs time.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use etcetera::BaseStrategy;
use sha2::{Digest, Sha256};
use wasteopt_base::files;

/// Names the folder, or is `off`.
const VARIABLE: &str = "WASTEOPT_CACHE";
const EXTENSION: &str = "drives";
/// Beyond this, the files that were used longest ago are removed. It holds four legs of the largest size.
const MOST_BYTES: u64 = 1 << 30;
const DIGEST_BYTES: usize = 32;

fn folder() -> Option<PathBuf> {
    match std::env::var_os(VARIABLE).filter(|value| !value.is_empty()) {
        Some(value) => (value != "off").then(|| value.into()),
        None => Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("wasteopt")),
    }
}

fn path_of(key: &str) -> Option<PathBuf> {
    Some(folder()?.join(key).with_extension(EXTENSION))
}

/// It covers the key, so that a file under another's name is not taken.
fn seal(key: &str, body: &[u8]) -> [u8; DIGEST_BYTES] {
    Sha256::new().chain_update(key).chain_update(body).finalize().into()
}

pub fn read(key: &str) -> Option<Vec<u64>> {
    let path = path_of(key)?;
    let bytes = std::fs::read(&path).ok()?;
    let (body, digest) = bytes.split_last_chunk()?;
    if seal(key, body) != *digest {
        return None;
    }
    drop(File::open(&path).and_then(|file| file.set_modified(SystemTime::now())));
    Some(body.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect())
}

pub fn write(key: &str, words: &[u64]) {
    let Some(path) = path_of(key) else { return };
    let mut bytes = Vec::with_capacity(size_of_val(words) + DIGEST_BYTES);
    bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    bytes.extend(seal(key, &bytes));
    match files::write(&path, &bytes, &[]) {
        Ok(()) => path.parent().map_or((), make_room),
        Err(cause) => log::info!("the distances are not kept: {cause}"),
    }
}

fn make_room(folder: &Path) {
    let mut kept = Vec::new();
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        let is_own = path.extension().is_some_and(|extension| extension == EXTENSION)
            && path.file_stem().is_some_and(|key| key.len() == 2 * DIGEST_BYTES);
        if is_own && let Ok(file) = entry.metadata() {
            kept.push((file.modified().ok(), file.len(), path));
        }
    }
    kept.sort();
    let mut total = 0;
    for (_, bytes, path) in kept.into_iter().rev() {
        total += bytes;
        if total > MOST_BYTES {
            drop(std::fs::remove_file(path));
        }
    }
}
