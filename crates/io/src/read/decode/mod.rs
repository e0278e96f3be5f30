//! From a path to bytes without their compression, and to text without its encoding.

mod archive;
mod file;
mod signature;
mod text;

pub(crate) use archive::Archive;
pub(crate) use file::{read_bytes, sibling, split_part};
pub(crate) use signature::{Signature, is_pbf, signature};
#[cfg(feature = "shapefile")]
pub(crate) use text::code_page;
pub(crate) use text::{decode, normalized};
