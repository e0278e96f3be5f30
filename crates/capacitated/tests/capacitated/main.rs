//! The capacitated solver against enumeration, and on the cases that small instances do not reach.
#![cfg(feature = "unstable")]

mod enumeration;
mod oracle;
mod random;
