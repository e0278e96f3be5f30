//! What can be wrong with an extract or a profile.

/// Why there are no roads. A message about a file continues a sentence that starts with its name.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The system could not read the file.
    #[error("cannot be read: {0}")]
    Io(#[from] std::io::Error),
    /// The file ends within the block that starts at this byte.
    #[error("is truncated: it ends within the block at byte {0}; download it again")]
    Truncated(u64),
    /// The block at this byte cannot be decoded.
    #[error("is damaged in the block at byte {0} ({1}); download it again")]
    Damaged(u64, String),
    /// The file uses a part of the format that is not read.
    #[error("uses {0}, which is not supported; write a plain extract with `osmium cat`")]
    Unsupported(String),
    /// No way may be used, or none leads there and back.
    #[error(
        "has no usable roads for {mode} among its {ways} ways; check that it is a complete \
         extract with its highways and their nodes, or travel in another way"
    )]
    NoRoads {
        /// The mode in words.
        mode: &'static str,
        /// The ways of any kind.
        ways: usize,
    },
    /// A speed names no class of road, or is not positive.
    #[error("{0}")]
    Speed(String),
}
