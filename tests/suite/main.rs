//! The integration tests, in one binary so that HiGHS is linked once.

mod algorithms;
mod checkers;
mod command;
mod compatibility;
mod desk;
mod docs;
mod every_model;
mod explanations;
mod folders;
mod free_placement;
mod fronts;
mod input;
mod lean_plans;
mod library;
mod logging;
mod milp_files;
mod outputs;
mod page;
mod processes;
mod progress;
mod proofs;
mod scores;
mod sixth_model;
mod solving;
mod support;
mod tiny;
