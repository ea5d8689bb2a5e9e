//! What one solve is asked, and the board on which its methods meet.

mod board;
mod phase;
mod point;
mod task;
mod typed;

pub use board::{Board, Random};
pub use phase::Phase;
pub use point::{AnyPlan, Point};
pub use task::{Affine, Goal, Task, is_optimal, relative_gap};
pub use typed::{Effort, Run};
