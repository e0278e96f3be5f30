//! Every discrete method against enumeration and against published values.

mod agreement;
mod cases;
mod certificates;
mod columns;
mod enumeration;
mod extremes;
mod failures;
mod reference;
mod refusals;
mod rules;
