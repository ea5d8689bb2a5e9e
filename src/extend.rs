//! A model of your own: implement [`Model`], and add it with [`Models::with`](crate::Models::with).

/// The algebra in which formulations are written.
pub use good_lp;
pub use wasteopt_base::Id;
pub use wasteopt_data::{Field, Geography, Kind, Matrix, Measure, Node, Row, Schema, Table, TableSpec, Tables};
pub use wasteopt_solver::mip::{Encoding, Minimum};
pub use wasteopt_solver::program::{Builder, Values};
pub use wasteopt_solver::run::{Draws, Effort, Phase, Run, Task};

pub use crate::models::contract::{Audit, Drawing, Facility, Model, Objective, Summary};
