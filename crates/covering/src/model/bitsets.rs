//! Each site's clients as a row of bits.

use super::cover::Cover;

/// The most words in all rows, 128 MB.
const MAX_WORDS: usize = 1 << 24;

#[derive(Debug)]
pub(crate) struct Bitsets {
    width: usize,
    words: Vec<u64>,
}

impl Bitsets {
    /// There are none if they would take too much memory.
    pub(crate) fn new(cover: &Cover) -> Option<Self> {
        let width = cover.clients().div_ceil(64);
        let size = cover.sites().checked_mul(width).filter(|&size| size <= MAX_WORDS)?;
        let mut words = vec![0; size];
        for site in 0..cover.sites() {
            for client in cover.columns.members(site) {
                words[site * width + client / 64] |= 1 << (client % 64);
            }
        }
        Some(Self { width, words })
    }

    pub(crate) fn get(&self, site: usize) -> &[u64] {
        &self.words[site * self.width..][..self.width]
    }
}
