//! Branch-and-price for any problem that [`colgen`] can bound.
//!
//! Implement [`Branching`] on a [`Pricing`](colgen::Pricing), and [`Tree`] searches for the best
//! solution, with a valid bound whenever it stops. For set partitioning, [`Pair`] is the rule of
//! Ryan and Foster (1981), and [`Pairs`] prices under it. Any other rule is a [`Decision`] that bars
//! columns, adds a row, or both.
//!
//! Cuts, reduced-cost fixing, strong branching, diving and solutions from heuristics are optional
//! methods of [`Branching`]. A [`Session`] searches in turns, and on several threads.
//!
//! ```
//! use bnp::colgen::{Block, Budget, ColGen, Column, Goal, Master, Model, Pricing, Request, Row};
//! use bnp::{Branching, Node, Pair, Tree};
//!
//! /// Split three items into sets of at most two, at a cost of 1 a set.
//! struct TwoAtMost {
//!     pairs: Vec<Pair>,
//! }
//!
//! impl Pricing for TwoAtMost {
//!     type Data = ();
//!
//!     fn price(&self, request: &Request<'_>, found: &mut Vec<Column<()>>) -> f64 {
//!         let sets = (1..7).map(|bits| (0..3).filter(move |item| bits >> item & 1 == 1));
//!         found.extend(sets.map(|set| Column::set(1.0, set, ())));
//!         found.retain(|column| self.pairs.iter().all(|pair| pair.allows(column)));
//!         let paid = |set: &Column<()>| set.entries().iter().map(|e| request.duals()[e.0]).sum();
//!         1.0 - found.iter().map(paid).fold(f64::NEG_INFINITY, f64::max)
//!     }
//! }
//!
//! impl Branching for TwoAtMost {
//!     type Decision = Pair;
//!
//!     fn enter(&mut self, node: &mut Node<'_, Self>) {
//!         self.pairs = node.decisions().copied().collect();
//!     }
//!     fn branch(&mut self, support: &[(&Column<()>, f64)]) -> Vec<Pair> {
//!         Pair::most_fractional(support, 3).map_or(Vec::new(), Vec::from)
//!     }
//! }
//!
//! let model = Model::new(3.0).rows([Row::partitioning(1.0); 3]).block(Block::at_most(3));
//! let mut problem = TwoAtMost { pairs: Vec::new() };
//! let mut tree = Tree::new(ColGen::new(), Goal::minimize());
//! let search = tree.search(&mut Master::new(model)?, &mut problem, &Budget::unlimited())?;
//! assert_eq!(search.cost(), 2.0); // the LP bound is 1.5
//! assert_eq!(search.status(), bnp::Status::Optimal);
//! # Ok::<(), bnp::colgen::ColGenError>(())
//! ```

mod branching;
mod candidate;
mod node;
mod order;
mod pair;
mod pairs;
mod path;
mod pseudocosts;
mod result;
mod session;
mod state;
mod tree;
mod tuning;
mod worker;

pub use branching::{Branching, Decision};
pub use candidate::Candidate;
pub use colgen;
pub use colgen::{Budget, Goal, Options, Outcome, Progress, Status};
pub use node::Node;
pub use order::Order;
pub use pair::Pair;
pub use pairs::Pairs;
pub use result::Search;
pub use session::Session;
pub use tree::Tree;
