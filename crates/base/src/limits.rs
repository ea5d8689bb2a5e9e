//! Sizes past which input is refused before it can exhaust memory. docs/input.md lists them.

pub const FILE_BYTES: u64 = 200 << 20;
/// YAML and GeoJSON become trees, which take many times their file's size.
pub const TREE_FILE_BYTES: u64 = 32 << 20;
pub const UNPACKED_WORKBOOK_BYTES: u64 = 250 << 20;
pub const ROWS: usize = 5_000_000;
pub const COLUMNS: usize = 16_384;
pub const CELLS: usize = 30_000_000;
pub const YAML_DEPTH: usize = 32;
/// Counted with every alias expanded.
pub const YAML_NODES: usize = 1_000_000;
/// Pairs on one leg of a model, such as sources × stations.
pub const PAIRS: usize = 30_000_000;
/// Variables, rows and coefficients of one MILP together.
pub const MILP_SIZE: usize = 8_000_000;
/// HiGHS takes 10²⁰ for infinity, and products of inputs must stay finite.
pub const LARGEST_NUMBER: f64 = 1e18;
pub const LARGEST_COUNT: f64 = 1e9;
