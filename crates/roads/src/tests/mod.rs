//! Each rule on a small network, and whole matrices against a plain Dijkstra.

mod files;
mod map;
mod matrices;
mod rules;
