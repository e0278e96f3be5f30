//! Branch-and-cut for choosing items that hit weighted sets.
//!
//! **This crate is empty without the `unstable` feature, and any release may change it.**
#![cfg(feature = "unstable")]
//!
//! A [`Program`] pays for each item that it chooses, and for each set in which it chooses none.
//! Set covering and maximal covering have this form. So has any problem in which a client pays for
//! the cheapest chosen item: its sets are nested. A set of infinite weight must be hit. Other
//! constraints are [`Row`]s, given beforehand or [separated](Callbacks::separate) by the caller.
//!
//! [`BranchAndCut`] keeps in its LP only the sets whose duals are in doubt, and tightens it with local
//! mod-k cuts. It takes no bound from the LP solver on trust: each is recomputed from the duals,
//! with room for rounding errors.
//!
//! ```
//! use setcover::{Budget, Callbacks, Program, BranchAndCut};
//!
//! /// Rounds up, which hits every set.
//! struct Smallest(f64);
//!
//! impl Callbacks for Smallest {
//!     fn round(&mut self, values: &[f64]) {
//!         let hits = |set: usize| values[set] + values[(set + 1) % 5] > 0.0;
//!         if (0..5).all(hits) {
//!             self.0 = self.0.min(values.iter().map(|value| value.ceil()).sum());
//!         }
//!     }
//!     fn cutoff(&self) -> f64 {
//!         self.0 - 0.99
//!     }
//! }
//!
//! // Hit the five edges of a cycle with the fewest corners.
//! let mut program = Program::priced(vec![1.0; 5]);
//! for corner in 0..5 {
//!     program.add_set(&[corner, (corner + 1) % 5], 2.0, 0.5);
//! }
//! let (mut search, mut smallest) = (BranchAndCut::new(&program)?, Smallest(5.0));
//! search.run(&mut smallest, usize::MAX, &Budget::unlimited())?;
//! assert!(search.is_closed() && smallest.0 == 3.0);
//! # Ok::<(), setcover::Error>(())
//! ```

mod branching;
mod cliques;
mod cuts;
mod program;
mod relaxation;
mod row;
mod search;
mod sum;
mod tuning;

pub use cliques::violated_cliques;
pub use cuts::Derivation;
pub use location_control::Budget;
pub use location_lp::Error;
pub use program::Program;
pub use relaxation::Duals;
pub use row::Row;
pub use search::{BranchAndCut, Callbacks, NodeBound, Split};
