//! Branch-and-cut for choosing items that hit weighted sets.
//!
//! **This crate is internal to facloc's solvers: any release may change its API.**
//!
//! A `Program` pays for each item that it chooses, and for each set in which it chooses none.
//! Set covering and maximal covering have this form. So has any problem in which a client pays for
//! the cheapest chosen item: its sets are nested.
//!
//! `Search` keeps in its LP only the sets whose duals are in doubt, and tightens it with local
//! mod-k cuts. It takes no bound from the LP solver on trust: each is recomputed from the duals,
//! with room for rounding errors.
//!
//! ```
//! use setcover::{Budget, Guide, Program, Search};
//!
//! /// Rounds up, which hits every set.
//! struct Fewest(f64);
//!
//! impl Guide for Fewest {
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
//! let (mut search, mut fewest) = (Search::new(&program)?, Fewest(5.0));
//! search.run(&mut fewest, usize::MAX, &Budget::unlimited())?;
//! assert!(search.is_closed() && fewest.0 == 3.0);
//! # Ok::<(), setcover::Error>(())
//! ```

mod branching;
mod cuts;
mod program;
mod relaxation;
mod search;
mod sum;

#[doc(hidden)]
pub use location_control::Budget;
#[doc(hidden)]
pub use location_lp::Error;
#[doc(hidden)]
pub use program::Program;
#[doc(hidden)]
pub use search::{Guide, Search};
