//! What sizing adds to the shared location methods. Start reading at `strategy`.

mod openings;
pub mod strategy;
mod tuning;
