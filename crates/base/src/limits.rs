//! Sizes past which input is refused before it can exhaust memory. docs/input.md lists them.

/// A file is read whole, and its table takes several times as much.
pub const FILE_BYTES: u64 = 200 << 20;
/// YAML and GeoJSON become trees, which take many times their file's size.
pub const TREE_FILE_BYTES: u64 = 32 << 20;
/// A small archive can unpack to any size.
pub const UNPACKED_WORKBOOK_BYTES: u64 = 250 << 20;
/// An OpenStreetMap file is read as a stream, so this limits the time and not the memory.
pub const OSM_FILE_BYTES: u64 = 500 << 20;
pub const UNPACKED_OSM_BYTES: u64 = 2048 << 20;
/// The straight pieces of all usable roads. A million take up to half a gigabyte.
pub const ROAD_SEGMENTS: usize = 5_000_000;
/// Of one table, without its header. A table at this limit loads in 1 GB.
pub const ROWS: usize = 5_000_000;
/// As many as a sheet of Excel has.
pub const COLUMNS: usize = 16_384;
/// Of one table: as many as a leg may have pairs.
pub const CELLS: usize = 30_000_000;
/// Far more than an instance needs, and little enough for the stack.
pub const YAML_DEPTH: usize = 32;
/// Counted with every alias expanded.
pub const YAML_NODES: usize = 1_000_000;
/// Pairs on one leg of a model, such as sources × stations.
pub const PAIRS: usize = 30_000_000;
/// Variables, rows and coefficients of one MILP together.
pub const MILP_SIZE: usize = 8_000_000;
/// HiGHS takes 10²⁰ for infinity, and products of inputs must stay finite.
pub const LARGEST_NUMBER: f64 = 1e18;
/// Of a whole number, such as a count of vehicles.
pub const LARGEST_COUNT: f64 = 1e9;
