//! The `wasteopt` command.

fn main() {
    wasteopt::run_command(&wasteopt::Models::default())
}
