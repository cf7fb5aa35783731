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

mod archives;
mod certification;
mod direct;
mod error;
mod genbgl;
mod inputs;
mod lattices;
mod listing;
mod observer;
mod parallel;
mod run;
mod scan;
mod settings;
mod store;
mod system;

pub use certification::{Counts, Verdict};
pub use error::Error;
pub use observer::{Observer, Unit};
pub use run::{Preparation, Request, Status, Summary};
pub use settings::{
    Bytes, GeneratorKind, MAX_ATOMS, MAX_PARTS, MAX_THREADS, Method, Settings, Slurm,
};
pub use store::census_file::CensusFile;

/// Settings and an observer, and all that can be done with them.
pub struct Pipeline<'a> {
    settings: Settings,
    observer: &'a dyn Observer,
}

impl<'a> Pipeline<'a> {
    /// A pipeline that reports to `observer`. For silence, pass `&()`.
    pub fn new(settings: Settings, observer: &'a dyn Observer) -> Self {
        Self { settings, observer }
    }
}
