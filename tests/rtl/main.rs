//! The example cores in real simulators, through the files that `rastergold kit` writes.
//!
//! Every test needs tools that `.ci/run` installs, and fails without them:
//! `cargo test --test rtl -- --ignored`.

#![cfg(unix)]

mod bench;
mod broken;
mod interface;
mod kit;
mod matching;
mod scenes;
mod suites;
