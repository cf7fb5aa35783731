//! Counts graded lattices exactly, up to isomorphism, and gives their closed forms and the lattices
//! themselves. The `rank3` command and the Python package are built on these functions.
//!
//! Each takes a [`Pipeline`], which holds the [`Settings`], an [`Observer`] of progress and a
//! [`Cancellation`], and has methods of its own for graphs, censuses and run folders. Sizes go from
//! the coatoms down to the atoms. The module [`in_class`] has the same for modular lattices and their kin.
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

// For the binary and for bindings, and no part of the stable interface.
#[doc(hidden)]
pub mod command;
mod counts;
pub mod in_class;
mod lattices;

pub use counts::{
    Table, count_files, counts, counts_by_sizes, formula, formula_by_sizes, formula_of_files,
    rank4_formula, rank4_table, table, totals, totals_by_rank, value,
};
pub use lattices::{Selection, each_lattice, each_lattice_by_elements, index, lattices};
pub use num_bigint::{BigInt, BigUint};
pub use rank3_aggregator::{
    BigRational, ClosedForm, Format, GeneratingFunction, OpenSizes, Quasipolynomial, Rank4Formula,
    Sequence, Series, Wave,
};
pub use rank3_core::{
    Cancellation, DiagramError, GradedLattice, Lattice, LatticeClass, Part, UnknownClass, petgraph,
};
pub use rank3_pipeline::{
    Bytes, CensusFile, Compression, Counts, Error, ErrorKind, GeneratorKind, Method, Observer,
    Pipeline, Preparation, Request, Settings, Status, Summary, Unit, Verdict,
};
