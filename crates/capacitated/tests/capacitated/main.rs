//! The capacitated solver against enumeration, and on the cases that small instances do not reach.
#![cfg(feature = "unstable")]

mod enumeration;
mod larger;
mod oracle;
mod random;
mod refusals;
