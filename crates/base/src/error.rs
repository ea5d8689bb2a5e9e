//! The one error type.

use std::fmt;
use std::path::Path;

/// How many faults one error lists before it only counts the rest.
const LISTED_FAULTS: usize = 50;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Bad input or usage.
    Input,
    /// The input is sound, but past one of the documented limits.
    TooLarge,
    /// A file could not be written.
    Output,
    /// A fault in wasteopt or its solver.
    Internal,
}

/// What went wrong, one line per fault, with file, line and column where there are any.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    /// Bad input or usage.
    pub fn input(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    /// Whose fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    #[doc(hidden)]
    pub fn too_large(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::TooLarge, message)
    }

    #[doc(hidden)]
    pub fn internal(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Internal, message)
    }

    #[doc(hidden)]
    pub fn output(path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Output, format!("cannot write {}: {cause}", path.display()))
    }

    #[doc(hidden)]
    pub fn at(place: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self::input(format!("{place}: {message}"))
    }

    fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string() }
    }
}

/// Collects faults, so that users mend all their bad rows in one go.
#[derive(Debug, Default)]
pub struct Faults {
    listed: Vec<Error>,
    unlisted: usize,
}

impl Faults {
    pub fn add(&mut self, fault: Error) {
        if self.listed.len() < LISTED_FAULTS {
            self.listed.push(fault);
        } else {
            self.unlisted += 1;
        }
    }

    /// The value, or `None` with the fault noted.
    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|fault| self.add(fault)).ok()
    }

    /// Whether a further fault would only be counted, so that a costly message can be skipped.
    pub fn is_full(&self) -> bool {
        self.listed.len() >= LISTED_FAULTS
    }

    pub fn finish(&mut self) -> Result<()> {
        let Self { listed, unlisted } = std::mem::take(self);
        let Some(first) = listed.first() else { return Ok(()) };
        let mut lines: Vec<String> = listed.iter().map(Error::to_string).collect();
        if unlisted > 0 {
            lines.push(format!("… and {unlisted} more"));
        }
        Err(Error::new(first.kind, lines.join("\n")))
    }
}

/// Gathers every error of a sequence instead of stopping at the first.
pub fn collect_all<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut faults = Faults::default();
    let values = results.into_iter().filter_map(|result| faults.keep(result)).collect();
    faults.finish().map(|()| values)
}
