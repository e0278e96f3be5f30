//! The random problems and the enumeration of the crate's outer tests, for those of its parts.

#[path = "../tests/capacitated/oracle.rs"]
pub(crate) mod oracle;
#[path = "../tests/capacitated/random.rs"]
pub(crate) mod random;
