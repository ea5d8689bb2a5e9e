//! What a model gets to read: [`tables`], each a [`table`] of typed [`values`], and the [`legs`] between them.
//!
//! Results carry the [`hash`] of all that, and `wasteopt check` shows the [`reading`]. A report adds the [`particulars`].

pub mod hash;
pub mod legs;
pub mod particulars;
pub mod reading;
pub mod table;
pub mod tables;
pub mod values;
