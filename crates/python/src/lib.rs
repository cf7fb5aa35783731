//! `rank3._native`: the library `rank3` in Python's types. The package's own face, with its
//! docstrings, is in `python/rank3`.
#![cfg(feature = "extension")]

mod counts;
mod errors;
mod formulas;
mod lattices;
mod options;
mod progress;
mod slot;
mod spelling;
mod worker;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;
    use rank3::command::Invocation;

    #[pymodule_export]
    use crate::counts::{
        antidiagonals, count_files, counts, linear_spaces, rank4_table, totals, totals_by_rank,
        value,
    };
    #[pymodule_export]
    use crate::formulas::{ClosedForm, Format, Rank4Formula};
    #[pymodule_export]
    use crate::lattices::{Listing, Request, index, indices, lattice, svg};
    #[pymodule_export]
    use crate::options::Options;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn command(words: Vec<OsString>, program: Option<PathBuf>) -> u8 {
        rank3::command::main(&Invocation { words, program })
    }
}
