//! The tree against enumeration.

mod hooks;
mod parts;
mod search;
