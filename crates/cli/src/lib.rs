//! Counts graded lattices exactly, up to isomorphism, and gives their closed forms and the lattices
//! themselves. The `rank3` command and the Python package are built on these functions.
//!
//! Each takes a [`Pipeline`], which holds the [`Settings`], an [`Observer`] of progress and a
//! [`Cancellation`]. Sizes go from the coatoms down to the atoms. The module [`in_class`] has the same for modular
//! lattices and their kin. [`Pipeline::answer`] takes any [`Question`] that the command can ask.
//!
//! ```
//! use rank3::{OpenSizes, Pipeline, Settings};
//!
//! let mut settings = Settings::default();
//! settings.cache = false;
//! let pipeline = Pipeline::new(settings, &());
//!
//! assert_eq!(rank3::value(&pipeline, &[6u8.into(), 6u8.into()])?, 1384u32.into());
//!
//! let formula = rank3::formula_by_sizes(&pipeline, &OpenSizes::new([5u8], []))?;
//! assert_eq!(formula.value(&1_000_000u32.into())?.to_string(), "911451918774522871241702");
//! assert_eq!(formula.series().recurrence().len(), 15);
//!
//! assert_eq!(rank3::totals(&pipeline, 12, None)?[12], 7528u32.into());
//! # Ok::<(), rank3::Error>(())
//! ```
#![warn(missing_docs)]

// For the binary and for bindings, and no part of the stable interface.
#[doc(hidden)]
pub mod command;
mod counts;
pub mod in_class;
mod lattices;
mod pipeline;

pub use counts::{counts_by_sizes, formula_by_sizes, totals, value};
pub use lattices::{each_lattice, each_lattice_by_elements, index};
pub use num_bigint::{BigInt, BigUint};
pub use pipeline::Pipeline;
pub use rank3_aggregator::{
    BigRational, ClosedForm, Format, OpenSizes, Quasipolynomial, Rank4Formula, Series, Wave,
};
pub use rank3_context::{Bytes, Compression, GeneratorKind, Method, Observer, Settings, Unit};
pub use rank3_core::{
    Cancellation, Error, ErrorKind, GradedLattice, Lattice, LatticeClass, Part, petgraph,
};
pub use rank3_lattices::Selection;
pub use rank3_pipeline::{Request, Summary};
pub use rank3_solver::{Answer, Counts, Graphs, Question, Verdict};
pub use rank3_store::Subject;
