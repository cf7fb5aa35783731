//! Everything that touches files and processes: settings, inputs, the cache, run folders, resuming.
//!
//! A [`Pipeline`] has one method for each thing that the `rank3` command does. It prints nothing;
//! messages and progress go to an [`Observer`].
//!
//! ```
//! use rank3_pipeline::{Pipeline, Settings};
//!
//! let mut settings = Settings::default();
//! settings.cache = false;
//! let function = Pipeline::new(settings, &()).direct(6)?;
//! assert_eq!(function.counts().nth(6), Some(1384u32.into()));
//! # Ok::<(), rank3_pipeline::Error>(())
//! ```

mod context;
mod cost;
mod counts;
mod error;
mod graphs;
mod lattices;
mod memo;
mod observer;
mod pace;
mod parallel;
mod pieces;
mod pipeline;
mod plan;
mod questions;
mod run;
mod settings;
mod share;
mod store;
mod system;

pub use counts::verdict::{Counts, Verdict};
pub use error::{Error, ErrorKind};
pub use observer::{Observer, Unit};
pub use pipeline::Pipeline;
pub use run::{Preparation, Request, Status, Summary};
pub use settings::{
    Bytes, Compression, GeneratorKind, MAX_ATOMS, MAX_PARTS, MAX_THREADS, Method, Rank4Settings,
    Settings, Slurm,
};
pub use store::census_file::CensusFile;

// Shared between the rank3 crates only, and no part of the stable interface.
#[doc(hidden)]
pub use {
    lattices::{Choice, Expectation, Lattices, Population},
    memo::Memo,
    questions::offers::{Offer, Question},
    questions::sequence::MOST_TERMS_IN_CLASS,
    questions::stacks::Extent,
    questions::totals::{of_rank, write_by_rank},
    rank3_symmetry::simd_in_use,
    run::{GradedSummary, Job, JobCommand, Outcome, Rank4Summary},
    store::manifest::Subject,
    system::peak_memory,
};
