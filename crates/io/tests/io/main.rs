//! Reading and writing files.

mod benchmarks;
