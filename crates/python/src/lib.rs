//! `rank3._native`: the library `rank3` in Python's types. The package's own face, with its
//! docstrings, is in `python/rank3`.
#![cfg(feature = "extension")]

#[cfg(panic = "abort")]
compile_error!("a panic would end Python itself: build this with --profile wheel");

mod counts;
mod crossing;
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
        count_files, counts, formula, linear_spaces, provenance, table, totals, value,
    };
    #[pymodule_export]
    use crate::crossing::{digraph6, dot, dual, svg, tikz};
    #[pymodule_export]
    use crate::formulas::{ClosedForm, Rank4Formula};
    #[pymodule_export]
    use crate::lattices::{Listing, Request, index, indices, lattice};
    #[pymodule_export]
    use crate::options::Options;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const MOST_PICTURED: usize = rank3_formats::MOST_PICTURED;

    #[pyfunction]
    fn command(words: Vec<OsString>, program: Option<PathBuf>) -> u8 {
        rank3::command::main(&Invocation { words, program })
    }
}
