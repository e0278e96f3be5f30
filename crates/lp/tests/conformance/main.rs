//! One suite, run on every back end of the build.

mod input;
mod limits;
mod lp;
mod mip;
mod models;
mod process;
