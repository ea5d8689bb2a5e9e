//! Writing files whole or not at all, and never over an input.

pub mod gzip;
mod lock;
mod seal;

use std::io::Write;
use std::path::{Path, PathBuf};

pub use lock::Locked;
pub use seal::{sealed, unseal};
use sha2::{Digest, Sha256};

use crate::error::{Error, Result};

/// The SHA-256 of a content, as `sha256sum` prints it.
pub fn digest(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn refuse_if_input(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    let target = path.canonicalize().ok();
    if target.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == target) {
        return Err(Error::at(
            path.display(),
            "this is an input, and is never overwritten; choose another place for the output",
        ));
    }
    Ok(())
}

/// Writes beside the target and then renames, so that a crash or a full disk leaves the old file.
pub fn write(path: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Result<()> {
    refuse_if_input(path, inputs)?;
    let attempt = || -> std::io::Result<()> {
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        // Opened as any new file is, since a temporary one would be private to its owner.
        let mut draft =
            tempfile::Builder::new().prefix(".wasteopt-").make_in(folder, |path| std::fs::File::create_new(path))?;
        draft.write_all(bytes)?;
        draft.as_file().sync_data()?;
        draft.persist(path).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|cause| Error::output(path, cause))
}

/// Writes the files of a new instance, unless any of them exists with other content.
pub fn create(folder: &Path, files: &[(String, Vec<u8>)]) -> Result<()> {
    let differs = |(name, bytes): &&(String, Vec<u8>)| {
        folder.join(name).exists() && std::fs::read(folder.join(name)).ok().as_ref() != Some(bytes)
    };
    if let Some((name, _)) = files.iter().find(differs) {
        return Err(Error::at(
            folder.join(name).display(),
            "this file exists and would be lost; choose an empty folder",
        ));
    }
    files.iter().try_for_each(|(name, bytes)| write(&folder.join(name), bytes, &[]))
}
