//! The blocks of a PBF file, a few at a time, unpacked in parallel.

pub(crate) mod messages;

use crate::error::Error;
use crate::sphere::Position;
use crate::tuning::BLOCKS_PER_THREAD;
use flate2::read::ZlibDecoder;
use messages::{Blob, BlobHeader, Block, FileHeader};
use prost::Message;
use prost::bytes::Bytes;
use rayon::prelude::*;
use std::io::{Read, Seek, SeekFrom};

/// The format's limits on a block's header and on its data, packed or not.
const MOST_HEADER: u32 = 64 << 10;
const MOST_DATA: u32 = 32 << 20;
const FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

/// Where a block lies in the file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    start: u64,
    data: u64,
    pub(crate) size: u32,
}

#[derive(Debug)]
pub(crate) struct File<R> {
    source: R,
    pub(crate) headers: Vec<FileHeader>,
    pub(crate) blocks: Vec<Span>,
}

impl<R: Read + Seek> File<R> {
    /// Finds the blocks without reading their data, so that a truncated file is refused at once.
    pub(crate) fn open(mut source: R) -> Result<Self, Error> {
        let (end, mut start) = (source.seek(SeekFrom::End(0))?, 0);
        let mut file = Self { source, headers: Vec::new(), blocks: Vec::new() };
        while start < end || start == 0 {
            let damaged = |why: String| Error::Damaged(start, why);
            let span = |data: u64, size: u32, most: u32| match size {
                size if size > most => Err(damaged(format!("it claims {size} bytes"))),
                size if data + u64::from(size) > end => Err(Error::Truncated(start)),
                size => Ok(Span { start, data, size }),
            };
            let length = file.bytes(span(start, 4, 4)?)?;
            let length = length.iter().fold(0, |sum, &byte| sum << 8 | u32::from(byte));
            let header = file.bytes(span(start + 4, length, MOST_HEADER)?)?;
            let header = BlobHeader::decode(header).map_err(|why| damaged(why.to_string()))?;
            let span = span(start + 4 + u64::from(length), header.size, MOST_DATA)?;
            match header.kind.as_str() {
                "OSMHeader" => {
                    let header: FileHeader = unpack(span, file.bytes(span)?)?;
                    let is_unknown = |feature: &&String| !FEATURES.contains(&feature.as_str());
                    if let Some(feature) = header.required_features.iter().find(is_unknown) {
                        return Err(Error::Unsupported(format!("the feature {feature:?}")));
                    }
                    file.headers.push(header);
                }
                "OSMData" => file.blocks.push(span),
                // A download that was given its full size in advance ends in zeros. Skipping what
                // is unknown would also drop the roads of a block whose name is damaged.
                _ => return Err(damaged("it is neither a header nor data".into())),
            }
            start = span.data + u64::from(span.size);
        }
        Ok(file)
    }

    fn bytes(&mut self, span: Span) -> Result<Bytes, Error> {
        let mut bytes = vec![0; span.size as usize];
        self.source.seek(SeekFrom::Start(span.data))?;
        self.source.read_exact(&mut bytes)?;
        Ok(bytes.into())
    }

    /// Applies `work` to each of these blocks, and hands the results to `take` in order.
    pub(crate) fn scan<T: Send>(
        &mut self,
        spans: &[Span],
        work: impl Fn(&Block) -> Result<T, String> + Sync,
        mut take: impl FnMut(Span, T),
    ) -> Result<(), Error> {
        for spans in spans.chunks(BLOCKS_PER_THREAD * rayon::current_num_threads()) {
            let packed: Vec<_> =
                spans.iter().map(|&at| self.bytes(at)).collect::<Result<_, _>>()?;
            let results = spans.par_iter().zip(packed).map(|(&span, packed)| {
                work(&unpack(span, packed)?).map_err(|why| Error::Damaged(span.start, why))
            });
            for (&span, result) in spans.iter().zip(results.collect::<Vec<_>>()) {
                take(span, result?);
            }
        }
        Ok(())
    }
}

fn unpack<T: Message + Default>(span: Span, packed: Bytes) -> Result<T, Error> {
    let damaged = |why: String| Error::Damaged(span.start, why);
    let bytes = match decode(&packed).map_err(damaged)? {
        Blob { raw: Some(raw), .. } => raw,
        Blob { zlib: Some(zlib), .. } => {
            let mut bytes = Vec::new();
            let mut stream = ZlibDecoder::new(&zlib[..]).take(u64::from(MOST_DATA) + 1);
            stream.read_to_end(&mut bytes).map_err(|why| damaged(why.to_string()))?;
            if bytes.len() > MOST_DATA as usize {
                return Err(damaged("it unpacks to more than 32 MiB".into()));
            }
            bytes.into()
        }
        _ => return Err(Error::Unsupported("a compression other than zlib".into())),
    };
    decode(&bytes).map_err(damaged)
}

pub(crate) fn decode<T: Message + Default>(bytes: &Bytes) -> Result<T, String> {
    T::decode(bytes.clone()).map_err(|why| why.to_string())
}

/// The numbers whose differences these are.
pub(crate) fn running_sums(differences: &[i64]) -> impl Iterator<Item = i64> {
    differences.iter().scan(0_i64, |sum, &step| {
        *sum = sum.wrapping_add(step);
        Some(*sum)
    })
}

impl Block {
    /// The position of a stored latitude and longitude, unless that is not on the globe.
    pub(crate) fn position(&self, latitude: i64, longitude: i64) -> Option<Position> {
        let steps = |value: i64, offset: i64, most: i64| {
            let nanodegrees = value.checked_mul(self.granularity.unwrap_or(100).into())?;
            let steps = nanodegrees.checked_add(offset)? / 100;
            (steps.abs() <= most * 10_000_000).then_some(steps as i32)
        };
        let latitude = steps(latitude, self.latitude_offset, 90)?;
        Some([latitude, steps(longitude, self.longitude_offset, 180)?])
    }
}
