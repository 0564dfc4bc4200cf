//! The `rastergold` command.

fn main() {}
