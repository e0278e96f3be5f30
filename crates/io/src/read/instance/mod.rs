//! From the main file's draft, the further files and the settings to an instance.

mod clients;
mod completion;
mod customers;
mod discrete;
mod index;
mod listing;
mod main_file;
mod outliers;
mod roads;
mod site_amounts;
mod sites;
mod systems;
mod table_doubts;

pub(super) use customers::customers;
pub(super) use discrete::dataset;
