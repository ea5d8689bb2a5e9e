//! The names that users give to things.

use std::sync::Arc;

/// A user's name for a row. Always text: `007` is not `7`.
pub type Id = Arc<str>;
