//! The best ways between stops: a [`search`] from each, for their [`drives`] or for their [`courses`] on the map.

pub mod courses;
pub mod drives;
mod search;
