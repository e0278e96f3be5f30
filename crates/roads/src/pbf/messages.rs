//! The fields of OpenStreetMap's protocol buffers that roads need. The decoder skips all others.

use prost::Message;
use prost::bytes::Bytes;

#[derive(Message)]
pub(crate) struct BlobHeader {
    #[prost(string, tag = "1")]
    pub(crate) kind: String,
    #[prost(uint32, tag = "3")]
    pub(crate) size: u32,
}

/// It has neither kind of data if it is compressed in another way.
#[derive(Message)]
pub(crate) struct Blob {
    #[prost(bytes = "bytes", optional, tag = "1")]
    pub(crate) raw: Option<Bytes>,
    #[prost(bytes = "bytes", optional, tag = "3")]
    pub(crate) zlib: Option<Bytes>,
}

#[derive(Message)]
pub(crate) struct FileHeader {
    #[prost(message, optional, tag = "1")]
    pub(crate) bounds: Option<Bounds>,
    #[prost(string, repeated, tag = "4")]
    pub(crate) required_features: Vec<String>,
}

/// In nanodegrees.
#[derive(Message)]
pub(crate) struct Bounds {
    #[prost(sint64, tag = "1")]
    pub(crate) west: i64,
    #[prost(sint64, tag = "2")]
    pub(crate) east: i64,
    #[prost(sint64, tag = "3")]
    pub(crate) north: i64,
    #[prost(sint64, tag = "4")]
    pub(crate) south: i64,
}

/// A coordinate in nanodegrees is its offset plus its value times the granularity.
#[derive(Message)]
pub(crate) struct Block {
    #[prost(message, optional, tag = "1")]
    pub(crate) strings: Option<Strings>,
    #[prost(message, repeated, tag = "2")]
    pub(crate) groups: Vec<Group>,
    #[prost(int32, optional, tag = "17")]
    pub(crate) granularity: Option<i32>,
    #[prost(int64, tag = "19")]
    pub(crate) latitude_offset: i64,
    #[prost(int64, tag = "20")]
    pub(crate) longitude_offset: i64,
}

#[derive(Message)]
pub(crate) struct Strings {
    #[prost(bytes = "bytes", repeated, tag = "1")]
    pub(crate) all: Vec<Bytes>,
}

/// Its members stay encoded until a pass needs them.
#[derive(Message)]
pub(crate) struct Group {
    #[prost(bytes = "bytes", repeated, tag = "1")]
    pub(crate) nodes: Vec<Bytes>,
    #[prost(bytes = "bytes", repeated, tag = "2")]
    pub(crate) dense_nodes: Vec<Bytes>,
    #[prost(bytes = "bytes", repeated, tag = "3")]
    pub(crate) ways: Vec<Bytes>,
}

#[derive(Message)]
pub(crate) struct Node {
    #[prost(sint64, tag = "1")]
    pub(crate) id: i64,
    #[prost(sint64, tag = "8")]
    pub(crate) latitude: i64,
    #[prost(sint64, tag = "9")]
    pub(crate) longitude: i64,
}

/// Each number is the difference from the one before.
#[derive(Message)]
pub(crate) struct DenseNodes {
    #[prost(sint64, repeated, tag = "1")]
    pub(crate) ids: Vec<i64>,
    #[prost(sint64, repeated, tag = "8")]
    pub(crate) latitudes: Vec<i64>,
    #[prost(sint64, repeated, tag = "9")]
    pub(crate) longitudes: Vec<i64>,
}

/// Tags are indices of strings. Nodes are differences, and so are their optional coordinates.
#[derive(Message)]
pub(crate) struct Way {
    #[prost(uint32, repeated, tag = "2")]
    pub(crate) keys: Vec<u32>,
    #[prost(uint32, repeated, tag = "3")]
    pub(crate) values: Vec<u32>,
    #[prost(sint64, repeated, tag = "8")]
    pub(crate) nodes: Vec<i64>,
    #[prost(sint64, repeated, tag = "9")]
    pub(crate) latitudes: Vec<i64>,
    #[prost(sint64, repeated, tag = "10")]
    pub(crate) longitudes: Vec<i64>,
}
