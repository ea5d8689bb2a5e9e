//! An answer in words.

use serde::Serialize;

use crate::solve::Stopped;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Telling {
    /// A sentence without its full stop.
    pub headline: String,
    pub sentences: Vec<String>,
    /// The exact figures, which stand one step away on the page.
    pub details: Vec<String>,
}

impl Telling {
    pub fn new(headline: String) -> Self {
        Self { headline, ..Self::default() }
    }
}

/// A sentence to append, with its leading space.
pub fn because(stopped: Option<Stopped>) -> &'static str {
    match stopped {
        Some(Stopped::Time) => " The time limit stopped the search.",
        Some(Stopped::Interrupt) => " The search was interrupted.",
        Some(Stopped::Gap) => " That is as close as was asked for.",
        _ => "",
    }
}
