//! Runs the README's Rust code as a doctest.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
